/* Summing the series of one gap, and its adjoint by Horner's rule.
 *
 * A later snapshot may favour any state, so every state needs its own relative accuracy. If term j
 * is at most TOLERANCE times the sum in every state, then all later terms together are at most
 * (j + 1) * TOLERANCE times the whole sum, in every state. Before the last snapshot of a segment it
 * is enough that the mass of the later terms is small beside the chance of that snapshot.
 */
#include "solvers/lanes/series.h"

#include "solvers/lanes/products.h"

#include <string.h>

#define TOLERANCE 1e-11

/* The lanes whose sums are accurate, given the last term and the mass of the next. */
static lane_mask have_converged(const ttmi_lane_series *series, size_t states, const vector *term,
                                const vector *sum, vector next_mass)
{
    lane_mask moving = {0};
    for (size_t x = 0; x < states; x++)
        moving |= term[x] > TOLERANCE * sum[x];
    if (!any_lane(moving & series->is_last))
        return ~moving;
    vector observed = {0};
    for (size_t x = 0; x < states; x++)
        observed += series->chances[x] * sum[x];
    return ~moving | (series->is_last & (next_mass <= TOLERANCE * observed));
}

lane_mask ttmi_lane_series_forward(const ttmi_lane_chain *chain, ttmi_lane_series *series,
                                   vector *sum)
{
    const ttmi_lane_products products = ttmi_lane_products_for(chain);
    size_t states = chain->states, j = 0;
    lane_mask in_range = (chain->uniform_rate * series->gap <= (double)TTMI_MAX_LANE_JUMPS) &
                         (chain->least_rate * series->gap >= TTMI_LEAST_LANE_RATE) &
                         (chain->least_rate >= TTMI_LEAST_LANE_RATE);
    lane_mask has_gap = series->gap > 0, running = has_gap & in_range;
    vector *term = series->terms;
    vector mass = in_all_lanes(1), total_mass = mass; /* of the term, and of the sum */
    memcpy(sum, term, states * sizeof *sum);
    for (; j + 1 < TTMI_MAX_LANE_TERMS; j++) {
        vector factor = only_where(running, series->gap * (1 / (double)(j + 1)));
        vector next_mass = mass * (factor * chain->uniform_rate);

        /* The test reads every state, so it waits until it can pass, and skips every other term. */
        lane_mask may_stop = running & (mass <= TOLERANCE * total_mass);
        if (j % 2 == 0) {
            if (any_lane(may_stop))
                running &= ~(may_stop & have_converged(series, states, term, sum, next_mass));
            if (!any_lane(running))
                break;
            factor = only_where(running, factor);
        }
        vector *next = series->terms + (series->keeps_terms ? j + 1 : (j + 1) % 2) * (states + 1);
        term[states] = factor;
        products.forward(chain, factor, term, next, sum);
        term = next;
        mass = next_mass;
        total_mass += mass;
    }
    series->products = j;
    return running | (has_gap & ~in_range);
}

void ttmi_lane_series_backward(const ttmi_lane_chain *chain, const ttmi_lane_series *series,
                               const vector *seed, vector *by_first, vector *scratch)
{
    const ttmi_lane_products products = ttmi_lane_products_for(chain);
    size_t states = chain->states;
    const vector *later = seed;
    for (size_t j = series->products; j-- > 0;) {
        const vector *term = series->terms + j * (states + 1);
        vector *earlier = j % 2 == 0 ? by_first : scratch;
        products.backward(chain, term[states], term, later, seed, earlier);
        later = earlier;
    }
    if (series->products == 0)
        memcpy(by_first, seed, states * sizeof *seed);
}
