/* Redrawing the rates given the effects, and whether the links transmit at all. The sources of the
 * infections are summed out. */
#ifndef TTMI_RATES_H
#define TTMI_RATES_H

#include "sampler/statistics.h"

enum { TTMI_PRESSURE_BINS = 64 };

/* The paths' likelihood as a function of the rates alone. Up to a factor, it is
 *
 *     product over rates of exp(-rate * at_risk[rate]), times
 *     product over gamma, sigma and omega of rate ^ moves[rate], times
 *     product over infections of (epsilon + beta * ratio).
 *
 * Start from {0}, and free `ratios` and `factors` in the end. */
typedef struct {
    double at_risk[TTMI_RATES];
    double moves[TTMI_RATES]; /* those of both beta and epsilon are all the infections */

    /* Without weights and effects, a ratio is the number of infectious neighbours. So small whole
     * ratios are counted, and only the others are listed. */
    double histogram[TTMI_PRESSURE_BINS];
    size_t bins;
    double *ratios;
    size_t ratio_count, ratio_capacity;

    double *factors; /* [profiles]: the ratio for each unit of pressure */
    size_t factor_capacity;
} ttmi_rate_likelihood;

/* False if memory runs out. */
bool ttmi_set_rate_likelihood(ttmi_rate_likelihood *likelihood, const ttmi_draw *draw,
                              const ttmi_statistics *statistics);

/* These two change the draw's model, and leave its `rates` to be updated. */
void ttmi_redraw_rates(ttmi_draw *draw, const ttmi_rate_likelihood *likelihood, bool warming_up);

/* For a draw whose beta is sampled. */
void ttmi_redraw_transmits(ttmi_draw *draw, const ttmi_rate_likelihood *likelihood);

#endif
