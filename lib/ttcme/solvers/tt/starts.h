/* The probabilities of a tally's steps by tAMEn, from one start state at a time. */
#ifndef TTMI_STARTS_H
#define TTMI_STARTS_H

#include "solvers/solver.h"
#include "solvers/tt/layout.h"

/* `logs` has a log-probability for each step of the tally. This fills in those that are NaN, and
 * shares the start states among threads. */
ttc_status ttmi_solve_starts(const ttmi_layout *layout, const ttmi_settings *settings,
                             const ttmi_tally *tally, double *logs);

#endif
