/* A newly infected node gives 1 / I to its pair with each of the I nodes that were infected at the
 * start of the interval. Pairs above the mean score are linked. */
#include "inference/score.h"

#include "base/error.h"
#include "model/network.h"

#include <stdlib.h>

static void score_interval(const int8_t *from, const int8_t *to, size_t nodes, double *scores)
{
    double infected = 0;
    for (size_t m = 0; m < nodes; m++)
        infected += from[m] == TTCME_INFECTED;
    for (size_t n = 0; n < nodes; n++) {
        if (from[n] != TTCME_SUSCEPTIBLE || to[n] != TTCME_INFECTED)
            continue;
        for (size_t m = 0; m < nodes; m++)
            if (from[m] == TTCME_INFECTED)
                scores[ttmi_pair_number(m, n)] += 1 / infected;
    }
}

ttc_status ttmi_score_guess(const ttmi_group *group, int32_t *bits)
{
    size_t nodes = group->nodes, pairs = ttmi_pairs_among(nodes);
    double *scores = calloc(pairs + 1, sizeof *scores), total = 0;
    if (!scores)
        return ttci_no_memory();
    for (const ttmi_series *s = group->series; s < group->series + group->series_count; s++)
        for (size_t i = 1; i < s->length; i++)
            score_interval(s->states + (i - 1) * nodes, s->states + i * nodes, nodes, scores);
    for (size_t k = 0; k < pairs; k++)
        total += scores[k];
    for (size_t k = 0; k < pairs; k++)
        bits[k] = scores[k] * (double)pairs > total;
    free(scores);
    return TTC_OK;
}
