/* The score of a pair counts the infections that may have passed over it. A node that has left S
 * gives 1 / I to its pair with each of the I nodes that were infectious at the start of the
 * interval. Tests are taken at their word. The pairs that score above the mean are linked. */
#include "network/score_start.h"

#include "base/error.h"
#include "model/network.h"
#include "network/history.h"

static bool looks_infected(int8_t before, int8_t after)
{
    bool may_be_susceptible = before == TTCME_SUSCEPTIBLE || before == TTCME_NEGATIVE;
    bool has_left = after == TTCME_POSITIVE || (ttmi_is_state(after) && after != TTCME_SUSCEPTIBLE);
    return may_be_susceptible && has_left;
}

static void score_interval(const int8_t *from, const int8_t *to, size_t nodes, double *scores)
{
    double infectious = 0;
    for (size_t source = 0; source < nodes; source++)
        infectious += ttmi_looks_infectious(from[source]);
    for (size_t node = 0; node < nodes; node++) {
        if (!looks_infected(from[node], to[node]))
            continue;
        for (size_t source = 0; source < nodes; source++)
            if (ttmi_looks_infectious(from[source]))
                scores[ttmi_pair_number(source, node)] += 1 / infectious;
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
