/* Crossing one gap by uniformisation, forward and backward.
 *
 * With M as in products.h, term j + 1 is term j times M * gap / (j + 1). The sum of the terms is
 * the distribution after the gap, times exp(uniform_rate * gap). Each lane stops by its own test,
 * and has terms of 0 from then on, so its sum does not depend on the other lanes.
 */
#ifndef TTMI_LANES_SERIES_H
#define TTMI_LANES_SERIES_H

#include "solvers/lanes/chain.h"

#define ttmi_lane_series_forward TTMI_AT_LEVEL(ttmi_lane_series_forward)
#define ttmi_lane_series_backward TTMI_AT_LEVEL(ttmi_lane_series_backward)

/* A lane is declined if it expects more jumps in a gap, or if it needs more terms. */
enum { TTMI_MAX_LANE_JUMPS = 128, TTMI_MAX_LANE_TERMS = 300 };

typedef struct {
    vector gap;
    lane_mask is_last;     /* where only the sum's product with `chances` matters */
    const vector *chances; /* [states]: of the snapshot after the gap */

    /* [][states + 1]: each term, and the factor that leads to the next. The caller sets the first.
     * Unless `keeps_terms`, there is room for two, which take turns. */
    vector *terms;
    bool keeps_terms;
    size_t products; /* how many the forward pass took */
} ttmi_lane_series;

/* Writes the sum. Returns the lanes that were declined. */
lane_mask ttmi_lane_series_forward(const ttmi_lane_chain *chain, ttmi_lane_series *series,
                                   vector *sum);

/* `seed` has the derivatives of a number by the sum. Writes those by the first term, and adds those
 * by the rates to the chain's `by_tables`. All three arrays are [states]. */
void ttmi_lane_series_backward(const ttmi_lane_chain *chain, const ttmi_lane_series *series,
                               const vector *seed, vector *by_first, vector *scratch);

#endif
