/* Running the simulator through the times of one series. */
#ifndef TTMI_SERIES_RUN_H
#define TTMI_SERIES_RUN_H

#include "data/data.h"
#include "model/simulate.h"

/* Writes the true states at each time of the series. If `first` is NULL, the first are drawn. The
 * fields of `sim` up to `random` must be set, and its arrays come from `pool`. */
ttc_status ttmi_run_series(ttmi_simulation *sim, ttci_pool *pool, const ttmi_series *series,
                           bool is_cohort, const int8_t *first, int8_t *states);

#endif
