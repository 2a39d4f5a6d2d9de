/* The score of a pair counts the infections that may have passed over it. A newly infected node
 * gives 1 / I to its pair with each of the I nodes that were infected at the start of the interval.
 * The pairs that score above the mean are linked. */
#include "network/score_start.h"

#include "base/error.h"
#include "model/network.h"

static void score_interval(const int8_t *from, const int8_t *to, size_t nodes, double *scores)
{
    double infected = 0;
    for (size_t source = 0; source < nodes; source++)
        infected += from[source] == TTCME_INFECTED;
    for (size_t node = 0; node < nodes; node++) {
        if (from[node] != TTCME_SUSCEPTIBLE || to[node] != TTCME_INFECTED)
            continue;
        for (size_t source = 0; source < nodes; source++)
            if (from[source] == TTCME_INFECTED)
                scores[ttmi_pair_number(source, node)] += 1 / infected;
    }
}

ttc_status ttmi_score_start(const ttmi_group *group, int32_t *bits)
{
    size_t nodes = group->nodes;
    size_t pairs = ttmi_pairs_among(nodes);
    ttci_pool pool = {0};
    double *scores = ttci_take(&pool, pairs, sizeof *scores);
    if (!scores)
        return ttci_no_memory();
    for (size_t s = 0; s < group->series_count; s++) {
        const int8_t *states = group->series[s].states;
        for (size_t i = 1; i < group->series[s].length; i++)
            score_interval(states + (i - 1) * nodes, states + i * nodes, nodes, scores);
    }
    double total = 0;
    for (size_t pair = 0; pair < pairs; pair++)
        total += scores[pair];
    for (size_t pair = 0; pair < pairs; pair++)
        bits[pair] = scores[pair] * (double)pairs > total;
    ttci_pool_free(&pool);
    return TTC_OK;
}
