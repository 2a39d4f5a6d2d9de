/* The elimination of Grassmann, Taksar and Heyman, which never subtracts, once for each distinct
 * chain.
 *
 * For the stationary masses p and a function g with p.g = 0, a change dA of the generator changes
 * p.g by p dA h, where h solves the Poisson equation -A h = g. The same factors give h.
 */
#include "solvers/lanes/stationary.h"

#include "solvers/lanes/products.h"

#include <string.h>

/* h is measured from state 0. The error of a derivative is about the square of the rounding unit,
 * divided by the share of all the chain's moves that leave that state. */
#define LEAST_SHARE_OF_ORIGIN 1e-22

/* The rows of so many states stay in the nearest cache while they are removed. */
enum { STATES_PER_PASS = 4 };

void ttmi_lane_stationary_init(ttmi_lane_stationary *stationary, const ttmi_lane_chain *chain,
                               vector *room, ttci_pool *pool)
{
    size_t states = chain->states, nodes = chain->nodes;
    stationary->masses = ttci_take(pool, states, sizeof(vector));
    stationary->factors = (double *)room;
    stationary->scratch = ttci_take(pool, 2 * states, sizeof(vector));
    stationary->rates = ttci_take(pool, nodes, sizeof *stationary->rates);
    stationary->weights = ttci_take(pool, nodes * nodes, sizeof(vector));
}

static lane_mask lanes_like(const ttmi_lane_chain *chain, size_t lane)
{
    lane_mask same = ~(lane_mask){0};
    for (size_t node = 0; node < chain->nodes; node++) {
        const ttmi_lane_node *rates = &chain->rates[node];
        same &= rates->susceptibility == rates->susceptibility[lane];
        same &= rates->infectivity == rates->infectivity[lane];
        for (size_t digit = 0; digit < chain->radix; digit++)
            same &= rates->spontaneous[digit] == rates->spontaneous[digit][lane];
    }
    for (size_t link = 0; link < chain->nodes * chain->nodes; link++)
        same &= chain->weights[link] == chain->weights[link][lane];
    return same;
}

static void number_chains(ttmi_lane_stationary *stationary, const ttmi_lane_chain *chain)
{
    lane_mask numbered = {0};
    stationary->chains = 0;
    stationary->chain_of = (lane_mask){0};
    for (size_t lane = 0; lane < LANES; lane++) {
        if (numbered[lane])
            continue;
        lane_mask same = lanes_like(chain, lane);
        stationary->chain_of |= same & (int64_t)stationary->chains;
        stationary->first_lanes[stationary->chains++] = lane;
        numbered |= same;
    }
}

/* Writes the rates [chain][from][to]. The diagonal is not used. */
static void fill_rates(ttmi_lane_stationary *stationary, const ttmi_lane_chain *chain)
{
    const ttmi_lane_products *products = ttmi_lane_products_for(chain);
    size_t states = chain->states;
    vector *unit = stationary->scratch, *row = unit + states, *unused_sum = stationary->masses;
    memset(unit, 0, chain->states * sizeof *unit);
    for (size_t from = 0; from < chain->states; from++) {
        unit[from] = in_all_lanes(1);
        products->forward(chain, in_all_lanes(1), unit, row, unused_sum);
        for (size_t c = 0; c < stationary->chains; c++)
            for (size_t to = 0; to < states; to++)
                stationary->factors[(c * states + from) * states + to] =
                    row[to][stationary->first_lanes[c]];
        unit[from] = (vector){0};
    }
}

/* Turns the rates from a state to those from `first` on that precede it into chances. The diagonal
 * receives the mean time until it is left for one of them. */
static void normalise_exits(double *exits, size_t first, size_t state)
{
    double leaving = 0;
    for (size_t to = first; to < state; to++)
        leaving += exits[to];
    double stay = 1 / leaving;
    for (size_t to = first; to < state; to++)
        exits[to] *= stay;
    exits[state] = stay;
}

/* Sends what one row has entering a state to where that state leads. */
static void bypass(double *row, const double *exits, size_t first, size_t state)
{
    double entering = row[state];
    if (entering == 0)
        return;
    size_t to = first;
    for (; to + LANES <= state; to += LANES) {
        vector sums, chances;
        memcpy(&sums, row + to, sizeof sums);
        memcpy(&chances, exits + to, sizeof chances);
        sums += entering * chances;
        memcpy(row + to, &sums, sizeof sums);
    }
    for (; to < state; to++)
        row[to] += entering * exits[to];
}

/* Removes the states from the last to the second, a few in each pass over the rows. No move changes
 * the number of a state by more than `reach`, and the elimination keeps that band. */
static void eliminate(double *rates, size_t states, size_t reach)
{
    for (size_t end = states, begin; end > 1; end = begin) {
        begin = end > STATES_PER_PASS ? end - STATES_PER_PASS : 1;
        size_t first = begin > reach ? begin - reach : 0;
        first -= first % LANES; /* to align the vectors; the extra entries are 0 */
        for (size_t from = end; from-- > first;) {
            double *row = rates + from * states;
            for (size_t state = end - 1; state > from && state >= begin; state--)
                bypass(row, rates + state * states, first, state);
            if (from >= begin)
                normalise_exits(row, first, from);
        }
    }
}

/* Puts the states back in order, each with the mass that balances its flows. */
static void balance(const double *factors, size_t states, vector *masses)
{
    memset(masses, 0, states * sizeof *masses);
    masses[0] = in_all_lanes(1);
    for (size_t from = 0; from < states; from++) {
        const double *row = factors + from * states;
        if (from > 0)
            masses[from] *= row[from];
        for (size_t to = from + 1; to < states; to++)
            masses[to] += masses[from] * row[to];
    }
    vector scale = 1 / sum_of(masses, states);
    for (size_t x = 0; x < states; x++)
        masses[x] *= scale;
}

static void copy_lanes(vector *to, const vector *from, size_t states, lane_mask lanes)
{
    for (size_t x = 0; x < states; x++)
        to[x] = only_where(lanes, from[x]) + only_where(~lanes, to[x]);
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
    number_chains(stationary, chain);
    fill_rates(stationary, chain);
    size_t states = chain->states;
    for (size_t c = 0; c < stationary->chains; c++) {
        double *factors = stationary->factors + c * states * states;
        eliminate(factors, states, (chain->radix - 1) * chain->strides[chain->nodes - 1]);
        balance(factors, states, stationary->scratch);
        copy_lanes(stationary->masses, stationary->scratch, states,
                   stationary->chain_of == (int64_t)c);
    }
}

static void solve_poisson(const double *factors, size_t states, const vector *g, vector *h)
{
    for (size_t x = states - 1; x > 0; x--) {
        const double *row = factors + x * states;
        vector sum = g[x];
        for (size_t to = x + 1; to < states; to++)
            sum += row[to] * h[to];
        h[x] = sum * row[x];
    }
    h[0] = (vector){0};
    for (size_t x = 1; x < states; x++) {
        const double *row = factors + x * states;
        vector sum = h[x];
        for (size_t to = 1; to < x; to++)
            sum += row[to] * h[to];
        h[x] = sum;
    }
}

lane_mask ttmi_lane_stationary_backward(const ttmi_lane_stationary *stationary,
                                        const ttmi_lane_chain *chain, vector *by_masses)
{
    size_t states = chain->states;
    vector *h = by_masses;
    for (size_t c = 0; c < stationary->chains; c++) {
        solve_poisson(stationary->factors + c * states * states, states, by_masses,
                      stationary->scratch);
        copy_lanes(h, stationary->scratch, states, stationary->chain_of == (int64_t)c);
    }
    ttmi_lane_products_for(chain)->backward(chain, in_all_lanes(1), stationary->masses, h, h,
                                            stationary->scratch);
    vector from_origin = {0};
    for (size_t node = 0; node < chain->nodes; node++)
        from_origin += stationary->masses[0] * chain->rates[node].spontaneous[0];
    vector most_from_others = sum_of(stationary->masses + 1, states - 1) * chain->uniform_rate;
    return ~(from_origin >= LEAST_SHARE_OF_ORIGIN * most_from_others);
}
