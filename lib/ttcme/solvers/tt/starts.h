/* Transitions by tAMEn, from one start state at a time. */
#ifndef TTMI_STARTS_H
#define TTMI_STARTS_H

#include "solvers/tt/generator.h"

/* Fills in the entries of `logs` that are NaN, sharing the start states among threads. */
ttc_status ttmi_solve_starts(const ttmi_layout *layout, const ttmi_settings *settings,
                             const ttmi_tally *tally, double *logs);

#endif
