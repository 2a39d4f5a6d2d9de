/* The exact solver's way with exchangeable nodes: it holds how many are in each state, not which.
 *
 * Its parts, each of which uses only those below it:
 *
 *     solve, hidden        all the steps of a plan; the gaps beside missing cells
 *     series, long_gaps    one start: uniformisation and its adjoint; gaps of any length
 *     plan, generator      the distinct lumped steps; the jump matrix of one start
 *     lumps, product       the states, and the products for each level of processor
 *     classes              which nodes are exchangeable
 *
 * A job may be asked for only if its cost is finite. Otherwise the jobs are as in solver.h.
 */
#ifndef TTMI_COUNTS_H
#define TTMI_COUNTS_H

#include "solvers/solver.h"

/* The time for the steps of a tally; and unless `incomplete` is NULL, for the rest of its group. It
 * is infinite if counting cannot do that, or surely saves little. */
ttc_status ttmi_counts_cost(const ttmi_system *system, const ttmi_tally *tally,
                            const ttmi_group *incomplete, double *seconds);

ttc_status ttmi_counts_steps(const ttmi_system *system, const ttmi_tally *tally, double *logs);

ttc_status ttmi_counts_incomplete(const ttmi_system *system, const ttmi_group *group, double *sum,
                                  ttmi_obstacle *obstacle);

ttc_status ttmi_counts_differentiate(const ttmi_system *system, const ttmi_group *group,
                                     double *value, double *by_parameter);

/* This one may always be asked for. It clears `done` instead if counting cannot do it, or saves
 * little on the `node_states` that lie ahead. */
ttc_status ttmi_counts_forecast(const ttmi_system *system, const int8_t *from, double gap,
                                int8_t state, double node_states, double *probabilities,
                                bool *done);

#endif
