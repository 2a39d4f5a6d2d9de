/* A path leaves a node by one of its links, chosen evenly, or by a new one, chosen by affinity. */
#include "sampler/proposals.h"

#include "base/error.h"

#include <math.h>

#define BEST_ODDS 1e5 /* against 1 for the least likely partner; 10,000 nodes fit in 32 bits */

/* Above 1, it evens out the odds of the partners. */
#define TEMPERATURE 3

/* The kinds of path, each listed as often as it is to be drawn. */
static const struct {
    size_t length;
    bool closed;
} shapes[] = {{1, false}, {2, false}, {2, false}, {3, false}, {4, false},
              {4, true},  {4, true},  {4, true},  {6, true},  {6, true}};

static uint32_t odds_of(const ttmi_proposer *proposer, size_t a, size_t b)
{
    size_t pair = ttmi_pair_number(a, b);
    if (a == b || !isfinite(proposer->posterior->log_odds[pair]))
        return 0;
    return 1 +
           (uint32_t)(BEST_ODDS * exp(fmin(proposer->surrogate.affinities[pair], 0) / TEMPERATURE));
}

ttc_status ttmi_proposer_open(ttmi_proposer *proposer, ttmi_posterior *posterior,
                              ttmi_posterior *approximation)
{
    size_t nodes = posterior->nodes;
    ttci_pool *pool = &posterior->pool;
    proposer->posterior = posterior;
    proposer->surrogate.affinities =
        ttci_take(pool, posterior->pairs, sizeof *proposer->surrogate.affinities);
    proposer->surrogate.parabolas = ttci_take(pool, nodes, sizeof *proposer->surrogate.parabolas);
    proposer->degrees = ttci_take(pool, nodes, sizeof *proposer->degrees);
    proposer->neighbours = ttci_take(pool, nodes, nodes * sizeof *proposer->neighbours);
    proposer->cumulative_odds = ttci_take(pool, nodes, nodes * sizeof *proposer->cumulative_odds);
    if (pool->failed)
        return ttci_no_memory();
    for (size_t pair = 0; pair < posterior->pairs; pair++)
        if (posterior->bits[pair])
            ttmi_proposer_flip(proposer, pair);
    if (approximation) {
        ttc_status status = ttmi_fit_surrogate(&proposer->surrogate, approximation);
        if (status)
            return status;
    }
    for (size_t a = 0; a < nodes; a++)
        for (size_t b = 0, i = a * nodes; b < nodes; b++, i++)
            proposer->cumulative_odds[i] =
                (b ? proposer->cumulative_odds[i - 1] : 0) + odds_of(proposer, a, b);
    return TTC_OK;
}

void ttmi_proposer_flip(ttmi_proposer *proposer, size_t pair)
{
    size_t ends[2];
    ttmi_pair_ends(pair, ends);
    for (int end = 0; end < 2; end++) {
        uint16_t *list = proposer->neighbours + ends[end] * proposer->posterior->nodes;
        size_t *degree = &proposer->degrees[ends[end]], i = 0;
        while (i < *degree && list[i] != ends[1 - end])
            i++;
        if (i < *degree)
            list[i] = list[--*degree];
        else
            list[(*degree)++] = (uint16_t)ends[1 - end];
    }
}

/* The node itself if it has nowhere to go. */
static size_t next_node(const ttmi_proposer *proposer, ttci_random *random, size_t node,
                        bool adding)
{
    size_t nodes = proposer->posterior->nodes, low = 0;
    const uint32_t *cumulative = proposer->cumulative_odds + node * nodes;
    if (!adding) {
        size_t degree = proposer->degrees[node];
        if (degree == 0)
            return node;
        return proposer->neighbours[node * nodes + ttci_below(random, degree)];
    }
    size_t drawn = ttci_below(random, cumulative[nodes - 1]);
    for (size_t span = nodes; span > 1; span -= span / 2)
        low += cumulative[low + span / 2 - 1] <= drawn ? span / 2 : 0;
    return cumulative[nodes - 1] ? low : node;
}

static double step_chance(const ttmi_proposer *proposer, size_t from, size_t to, bool adding,
                          size_t degree)
{
    const uint32_t *cumulative = proposer->cumulative_odds + from * proposer->posterior->nodes;
    return adding ? (double)(cumulative[to] - (to ? cumulative[to - 1] : 0)) /
                        cumulative[proposer->posterior->nodes - 1]
                  : 1 / (double)degree;
}

/* The way back is the same path from its other end. A closed path has no choice of its last step.
 */
static void weigh(const ttmi_proposer *proposer, const size_t *path, bool closed,
                  ttmi_proposal *proposal)
{
    const int32_t *bits = proposer->posterior->bits;
    size_t last = proposal->length;
    size_t steps[2] = {bits[proposal->pairs[0]] ? (size_t)-1 : 1,
                       bits[proposal->pairs[last - 1]] ? (size_t)-1 : 1};
    double ratio = 1;
    for (size_t i = 0; i < last; i++) {
        size_t from = path[i], to = path[i + 1];
        size_t later = proposer->degrees[to] + (to == path[0] ? steps[0] : 0) +
                       (to == path[last] ? steps[1] : 0);
        bool adding = !bits[proposal->pairs[i]];
        if (!closed || i + 1 < last)
            ratio /= step_chance(proposer, from, to, adding, proposer->degrees[from]);
        if (!closed || i > 0)
            ratio *= step_chance(proposer, to, from, !adding, later);
    }
    proposal->log_ratio = log(ratio);
    for (int end = 0; end < 2 && !closed; end++) {
        size_t node = path[end ? last : 0];
        size_t degree = proposer->degrees[node] + (end && node == path[0] ? steps[0] : 0);
        proposal->gain += ttmi_degree_gain(&proposer->surrogate.parabolas[node], degree,
                                           steps[end] == 1 ? 1 : -1);
    }
}

bool ttmi_propose(const ttmi_proposer *proposer, ttci_random *random, ttmi_proposal *proposal)
{
    const ttmi_posterior *posterior = proposer->posterior;
    size_t shape = ttci_below(random, sizeof shapes / sizeof *shapes),
           path[TTMI_MAX_PROPOSAL_PAIRS + 1];
    bool closed = shapes[shape].closed, adding = !closed && ttci_bits(random) & 1;
    proposal->length = shapes[shape].length;
    proposal->gain = 0;
    path[0] = ttci_below(random, posterior->nodes);
    for (size_t i = 0; i < proposal->length; i++, adding = !adding) {
        path[i + 1] = closed && i + 1 == proposal->length
                          ? path[0]
                          : next_node(proposer, random, path[i], adding);
        size_t pair = proposal->pairs[i] = ttmi_pair_number(path[i], path[i + 1]);
        if (path[i] == path[i + 1] || posterior->bits[pair] == adding ||
            !isfinite(posterior->log_odds[pair]))
            return false;
        for (size_t j = 0; j < i; j++)
            if (proposal->pairs[j] == pair)
                return false;
        proposal->gain +=
            (adding ? 1 : -1) * (proposer->surrogate.affinities[pair] + posterior->log_odds[pair]);
    }
    weigh(proposer, path, closed, proposal);
    return true;
}
