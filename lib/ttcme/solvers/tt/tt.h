/* The first stage of the tensor-train solver, which benchmarks and tests can run by itself. */
#ifndef TTMI_TT_H
#define TTMI_TT_H

#include "solvers/solver.h"
#include "solvers/tt/layout.h"

/* Writes a log-probability for each step of the tally that a propagator can vouch for, and NaN for
 * the others, which are left to ttmi_solve_starts(). */
ttc_status ttmi_read_propagators(const ttmi_layout *layout, const ttmi_settings *settings,
                                 const ttmi_tally *tally, double *logs);

/* A lower bound on the solver's estimate of its time. That estimate needs a layout, whose own time
 * grows as the cube of the number of nodes. */
double ttmi_tt_least_seconds(const ttmi_system *system, const ttmi_tally *tally);

#endif
