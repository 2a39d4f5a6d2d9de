/* The elimination of Grassmann, Taksar and Heyman, which never subtracts, in every lane at once.
 *
 * For the stationary masses p and a function g with p.g = 0, a change dA of the generator changes
 * p.g by p dA h, where h solves the Poisson equation -A h = g. The same factors give h.
 */
#include "solvers/lanes/stationary.h"

#include "solvers/lanes/products.h"

#include <string.h>

/* h is measured from state 0. Its error is about the square of the rounding unit, divided by the
 * mass of that state. */
#define LEAST_MASS_OF_ORIGIN 1e-18

/* The rows of so many states stay in the nearest cache while they are removed. */
enum { STATES_PER_PASS = 4 };

void ttmi_lane_stationary_init(ttmi_lane_stationary *stationary, const ttmi_lane_chain *chain,
                               ttci_pool *pool)
{
    size_t states = chain->states, nodes = chain->nodes;
    stationary->masses = ttci_take(pool, states, sizeof(vector));
    stationary->factors = ttci_take(pool, states * states, sizeof(vector));
    stationary->scratch = ttci_take(pool, states, sizeof(vector));
    stationary->rates = ttci_take(pool, nodes, sizeof *stationary->rates);
    stationary->weights = ttci_take(pool, nodes * nodes, sizeof(vector));
}

/* Writes the rates [from][to]. The diagonal is not used. */
static void fill_rates(ttmi_lane_stationary *stationary, const ttmi_lane_chain *chain)
{
    const ttmi_lane_products *products = ttmi_lane_products_for(chain);
    vector *unit = stationary->scratch, *unused_sum = stationary->masses;
    memset(unit, 0, chain->states * sizeof *unit);
    for (size_t from = 0; from < chain->states; from++) {
        unit[from] = in_all_lanes(1);
        products->forward(chain, in_all_lanes(1), unit, stationary->factors + from * chain->states,
                          unused_sum);
        unit[from] = (vector){0};
    }
}

/* Turns the rates from a state to those from `first` on that precede it into chances. The diagonal
 * receives the mean time until it is left for one of them. */
static void normalise_exits(vector *exits, size_t first, size_t state)
{
    vector stay = 1 / sum_of(exits + first, state - first);
    for (size_t to = first; to < state; to++)
        exits[to] *= stay;
    exits[state] = stay;
}

/* Sends what one row has entering a state to where that state leads. */
static void bypass(vector *row, const vector *exits, size_t first, size_t state)
{
    vector entering = row[state];
    if (!any_lane(entering != 0))
        return;
#pragma GCC unroll 4
    for (size_t to = first; to < state; to++)
        row[to] += entering * exits[to];
}

/* Removes the states from the last to the second, a few in each pass over the rows. No move changes
 * the number of a state by more than `reach`, and the elimination keeps that band. */
static void eliminate(vector *rates, size_t states, size_t reach)
{
    for (size_t end = states, begin; end > 1; end = begin) {
        begin = end > STATES_PER_PASS ? end - STATES_PER_PASS : 1;
        size_t first = begin > reach ? begin - reach : 0;
        for (size_t from = end; from-- > first;) {
            vector *row = rates + from * states;
            for (size_t state = end - 1; state > from && state >= begin; state--)
                bypass(row, rates + state * states, first, state);
            if (from >= begin)
                normalise_exits(row, first, from);
        }
    }
}

/* Puts the states back in order, each with the mass that balances its flows. */
static void balance(const vector *factors, size_t states, vector *masses)
{
    memset(masses, 0, states * sizeof *masses);
    masses[0] = in_all_lanes(1);
    for (size_t from = 0; from < states; from++) {
        const vector *row = factors + from * states;
        if (from > 0)
            masses[from] *= row[from];
        for (size_t to = from + 1; to < states; to++)
            masses[to] += masses[from] * row[to];
    }
    vector scale = 1 / sum_of(masses, states);
    for (size_t x = 0; x < states; x++)
        masses[x] *= scale;
}

void ttmi_lane_stationary_find(ttmi_lane_stationary *stationary, const ttmi_lane_chain *chain)
{
    size_t rate_bytes = chain->nodes * sizeof *chain->rates;
    size_t weight_bytes = chain->nodes * chain->nodes * sizeof *chain->weights;
    if (memcmp(stationary->rates, chain->rates, rate_bytes) == 0 &&
        memcmp(stationary->weights, chain->weights, weight_bytes) == 0)
        return;
    memcpy(stationary->rates, chain->rates, rate_bytes);
    memcpy(stationary->weights, chain->weights, weight_bytes);
    fill_rates(stationary, chain);
    eliminate(stationary->factors, chain->states,
              (chain->radix - 1) * chain->strides[chain->nodes - 1]);
    balance(stationary->factors, chain->states, stationary->masses);
}

lane_mask ttmi_lane_stationary_backward(const ttmi_lane_stationary *stationary,
                                        const ttmi_lane_chain *chain, vector *by_masses)
{
    size_t states = chain->states;
    vector *h = by_masses;
    for (size_t x = states - 1; x > 0; x--) {
        const vector *row = stationary->factors + x * states;
        vector sum = h[x];
        for (size_t to = x + 1; to < states; to++)
            sum += row[to] * h[to];
        h[x] = sum * row[x];
    }
    h[0] = (vector){0};
    for (size_t x = 1; x < states; x++) {
        const vector *row = stationary->factors + x * states;
        vector sum = h[x];
        for (size_t to = 1; to < x; to++)
            sum += row[to] * h[to];
        h[x] = sum;
    }
    ttmi_lane_products_for(chain)->backward(chain, in_all_lanes(1), stationary->masses, h, h,
                                            stationary->scratch);
    return ~(stationary->masses[0] >= LEAST_MASS_OF_ORIGIN);
}
