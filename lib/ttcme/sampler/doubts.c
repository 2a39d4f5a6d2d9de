/* Summing the doubts, and drawing from them. */
#include "sampler/doubts.h"

/* A node whose pairs have this much doubt in a pass tries a flip in every sweep. It is tiny, since
 * the links that most need flips are those that hardly ever change given the paths. */
#define AMPLE_DOUBT 0.002

/* More doubt is asked for, if more than this share of the nodes would try a flip. */
#define SHARE_OF_FLIPS 0.25

void ttmi_doubts_open(ttmi_doubts *doubts, const ttmi_sampling *sampling, ttci_pool *pool)
{
    *doubts = (ttmi_doubts){.node_count = sampling->data->nodes};
    /* Where cells show the true states, the paths have little room to adapt to the links. */
    if (ttmi_states_are_true(&sampling->model))
        return;
    doubts->of_pairs = ttci_take(pool, sampling->data->pairs, sizeof *doubts->of_pairs);
    doubts->of_nodes = ttci_take(pool, doubts->node_count, sizeof *doubts->of_nodes);
}

void ttmi_add_doubt(ttmi_doubts *doubts, ttmi_pair pair, double chance)
{
    if (!doubts->of_pairs)
        return;
    double doubt = chance * (1 - chance);
    doubts->of_pairs[pair.number] += (float)doubt;
    doubts->of_nodes[pair.group->first + pair.a] += doubt;
    doubts->of_nodes[pair.group->first + pair.b] += doubt;
    doubts->of_mean_node += 2 * doubt / (double)doubts->node_count;
}

uint32_t ttmi_doubtful_partner(const ttmi_doubts *doubts, const ttmi_group *group, uint32_t node,
                               ttci_random *random)
{
    if (doubts->of_mean_node == 0)
        return node;
    double own = doubts->of_nodes[group->first + node];
    double ample =
        fmax(AMPLE_DOUBT * (double)doubts->passes, doubts->of_mean_node / SHARE_OF_FLIPS);
    double left = ttci_uniform(random) * fmax(own, ample);
    if (left >= own)
        return node;
    for (uint32_t partner = 0; partner < group->nodes; partner++) {
        if (partner == node)
            continue;
        left -= doubts->of_pairs[group->first_pair + ttmi_pair_number(node, partner)];
        if (left < 0)
            return partner;
    }
    return node;
}
