/* Each node's chance of a state after a gap, by the exact solver. */
#ifndef TTMI_EXACT_FORECAST_H
#define TTMI_EXACT_FORECAST_H

#include "solvers/solver.h"

/* The exact solver's `forecast`: see solver.h. */
ttc_status ttmi_exact_forecast(const ttmi_system *system, const int8_t *from, double gap,
                               int8_t state, double *probabilities);

#endif
