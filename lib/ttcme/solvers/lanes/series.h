/* Crossing one gap by uniformisation, forward and backward.
 *
 * With M as in products.h, term j + 1 is term j times M * gap / (j + 1). The sum of the terms is
 * the distribution after the gap, times exp(uniform_rate * gap). Each lane stops by its own test,
 * and has terms of 0 from then on, so its sum does not depend on the other lanes.
 *
 * A rough series stops by the mass of its terms alone, and its last term stands in for the rest. It
 * takes half the time, and usually gives three digits, but nothing bounds its error.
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
    bool rough;
    const vector *start; /* [states]: the first term */

    /* [][states + 1]: room for each term, and for the factor that led to it. Going forward two rows
     * take turns. Going backward needs TTMI_MAX_LANE_TERMS. */
    vector *terms;
    vector *sum; /* [states] */
} ttmi_lane_series;

/* Writes the sum, and returns the lanes that were declined. In the lanes `is_last`, only its
 * product with `chances` [states] needs to be accurate. */
lane_mask ttmi_lane_series_forward(const ttmi_lane_chain *chain, const ttmi_lane_series *series,
                                   const vector *chances, lane_mask is_last);

/* `value` is the product of the sum with `seed` [states]. Writes its derivatives by the first term
 * to `by_start` [states], and adds those by the rates to the chain's `by_tables`. The sum is
 * overwritten. Returns the lanes that were declined. */
lane_mask ttmi_lane_series_backward(const ttmi_lane_chain *chain, const ttmi_lane_series *series,
                                    const vector *seed, vector value, vector *by_start);

#endif
