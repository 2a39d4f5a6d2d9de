/* Summing the series of one gap, and its adjoint by Horner's rule.
 *
 * Going forward, a later snapshot may favour any state, so each needs its own relative accuracy. If
 * term j is at most TOLERANCE times the sum in every state, then all later terms together are at
 * most (j + 1) * TOLERANCE times the whole sum, in every state. Before the last snapshot of a
 * segment it is enough that the mass of the later terms is small beside the chance of the snapshot.
 *
 * Going backward, the terms are made again, which is quicker than reading them from memory. Fewer
 * are needed, since it is now known what each adds to the likelihood.
 */
#include "solvers/lanes/series.h"

#include "solvers/lanes/products.h"

#include <string.h>

#define TOLERANCE 3e-10

/* The share of the likelihood that the derivatives of one gap may take from the last term, in place
 * of later ones. */
#define ADJOINT_TOLERANCE 3e-6

/* The last term stands for the later ones only if their ratio to it is less than this many times
 * its ratio to the term before. */
#define MAX_SLOWING 4

/* The share of the mass in the last term of a rough series. */
#define ROUGH_TOLERANCE 1e-2

/* The ratios of the masses after term n + 1 are jumps / (n + 2), jumps / (n + 3) and so on. This
 * stands for the 2, the 3 and the rest. */
#define MEAN_TAIL_PLACE 2.25

/* The progress of a sum. */
typedef struct {
    const vector *term; /* the last that was added */
    size_t number;      /* of that term */
    vector mass, total_mass;
    lane_mask running;
} progress;

static progress begin(const ttmi_lane_chain *chain, const ttmi_lane_series *series,
                      lane_mask running)
{
    memcpy(series->sum, series->start, chain->states * sizeof *series->sum);
    return (progress){.term = series->start,
                      .mass = in_all_lanes(1),
                      .total_mass = in_all_lanes(1),
                      .running = running};
}

static vector next_factor(const ttmi_lane_series *series, const progress *at)
{
    return only_where(at->running, series->gap * (1 / (double)(at->number + 1)));
}

static vector next_mass(const ttmi_lane_chain *chain, const ttmi_lane_series *series,
                        const progress *at)
{
    return at->mass * (next_factor(series, at) * chain->uniform_rate);
}

static inline void add_term(const ttmi_lane_chain *chain, const ttmi_lane_series *series,
                            progress *at, size_t row, vector factor)
{
    vector *next = series->terms + row * (chain->states + 1);
    next[chain->states] = factor;
    ttmi_lane_products_for(chain)->forward(chain, factor, at->term, next, series->sum);
    at->mass = next_mass(chain, series, at);
    at->total_mass += at->mass;
    at->term = next;
    at->number++;
}

/* The factor of the next term of a rough series; it stops the lanes where that is the last. It goes
 * on until every state has been reached. The masses after the last term fall about geometrically,
 * and it is scaled up to their sum. */
static vector next_rough_factor(const ttmi_lane_chain *chain, const ttmi_lane_series *series,
                                progress *at)
{
    vector factor = next_factor(series, at);
    if (at->number + 1 < chain->nodes * (chain->radix - 1))
        return factor;
    lane_mask ends =
        at->running & (next_mass(chain, series, at) <= ROUGH_TOLERANCE * at->total_mass);
    at->running &= ~ends;
    vector ratio = chain->uniform_rate * series->gap / ((double)at->number + MEAN_TAIL_PLACE);
    return factor / (1 - only_where(ends, ratio));
}

static bool goes_on(const progress *at)
{
    return at->number < TTMI_MAX_LANE_TERMS && any_lane(at->running);
}

/* The lanes where the term is negligible in every state. */
static lane_mask is_negligible(const vector *term, const vector *sum, size_t states)
{
    lane_mask matters = {0};
    for (size_t x = 0; x < states; x++)
        matters |= term[x] > TOLERANCE * sum[x];
    return ~matters;
}

lane_mask ttmi_lane_series_forward(const ttmi_lane_chain *chain, const ttmi_lane_series *series,
                                   const vector *chances, lane_mask is_last)
{
    lane_mask has_gap = series->gap > 0;
    lane_mask in_range = (chain->uniform_rate * series->gap <= (double)TTMI_MAX_LANE_JUMPS) &
                         (chain->least_rate * series->gap >= TTMI_LEAST_LANE_RATE) &
                         (chain->least_rate >= TTMI_LEAST_LANE_RATE);
    progress at = begin(chain, series, has_gap & in_range);
    while (goes_on(&at)) {
        if (series->rough) {
            add_term(chain, series, &at, at.number % 2, next_rough_factor(chain, series, &at));
            continue;
        }
        add_term(chain, series, &at, at.number % 2, next_factor(series, &at));

        /* The tests read every state, so they wait until they can pass. */
        lane_mask may_stop = at.running & (at.mass <= TOLERANCE * at.total_mass);
        if (!any_lane(may_stop))
            continue;
        lane_mask accurate = is_negligible(at.term, series->sum, chain->states);
        if (any_lane(may_stop & is_last & ~accurate)) {
            vector observed = dot_product(chances, series->sum, chain->states);
            accurate |= is_last & (next_mass(chain, series, &at) <= TOLERANCE * observed);
        }
        at.running &= ~(may_stop & accurate);
    }
    return at.running | (has_gap & ~in_range);
}

/* Term j of a backward pass, which keeps them all. */
static const vector *stored_term(const ttmi_lane_series *series, size_t states, size_t j)
{
    return j > 0 ? series->terms + (j - 1) * (states + 1) : series->start;
}

/* Of the `candidates`, finds the lanes where the backward pass has terms enough. There it scales up
 * the factor of the last term, so that it also gives what later ones would add to the value. They
 * are much like it, so most of their derivatives are then counted too.
 *
 * M is about 0 on the diagonal of the state that is left fastest, and its derivatives are not. So a
 * term may add almost nothing to the value and yet much to the derivatives, and what it adds to
 * those must be judged by the term before it. */
static lane_mask end_backward_sum(const ttmi_lane_chain *chain, const ttmi_lane_series *series,
                                  const progress *at, const vector *seed, vector value,
                                  lane_mask candidates)
{
    size_t states = chain->states;
    vector allowed = ADJOINT_TOLERANCE * value;
    vector left_out = value - dot_product(seed, series->sum, states);
    candidates &= ~(left_out > allowed);
    if (!any_lane(candidates))
        return candidates;
    vector last = dot_product(seed, at->term, states);
    lane_mask ends = candidates & ~(last * next_factor(series, at) * chain->uniform_rate > allowed);
    if (!any_lane(ends))
        return ends;

    vector before_last = dot_product(seed, stored_term(series, states, at->number - 1), states);
    vector share = left_out / last;
    lane_mask is_alike = (share > 0) & (share < 1) & (share * before_last < MAX_SLOWING * last);
    vector *factor = series->terms + at->number * (states + 1) - 1;
    *factor *= 1 + only_where(ends & is_alike, share);
    return ends;
}

lane_mask ttmi_lane_series_backward(const ttmi_lane_chain *chain, const ttmi_lane_series *series,
                                    const vector *seed, vector value, vector *by_start)
{
    size_t states = chain->states;
    progress at = begin(chain, series, series->gap > 0);
    while (goes_on(&at)) {
        if (series->rough) {
            /* Of the last term, only the factor is needed. */
            vector factor = next_rough_factor(chain, series, &at);
            if (any_lane(at.running))
                add_term(chain, series, &at, at.number, factor);
            else
                series->terms[at.number++ * (states + 1) + states] = factor;
            continue;
        }
        add_term(chain, series, &at, at.number, next_factor(series, &at));
        lane_mask may_stop =
            at.running & (next_mass(chain, series, &at) <= ADJOINT_TOLERANCE * at.total_mass);
        if (any_lane(may_stop))
            at.running &= ~end_backward_sum(chain, series, &at, seed, value, may_stop);
    }

    const vector *later = seed;
    for (size_t j = at.number; j-- > 0;) {
        const vector *term = stored_term(series, states, j);
        const vector *next = stored_term(series, states, j + 1);
        vector *earlier = j % 2 == 0 ? by_start : series->sum;
        ttmi_lane_products_for(chain)->backward(chain, next[states], term, later, seed, earlier);
        later = earlier;
    }
    if (at.number == 0)
        memcpy(by_start, seed, states * sizeof *seed);
    return at.running;
}
