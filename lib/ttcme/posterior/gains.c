/* Measuring what a flip or a swap gains at one node. */
#include "posterior/gains.h"

static double prior_of_link(const ttmi_posterior *posterior, size_t node, size_t other,
                            double share)
{
    if (other == TTMI_NO_NODE || share == 0)
        return 0;
    return share * posterior->log_odds[ttmi_pair_number(node, other)];
}

double ttmi_node_gain(ttmi_posterior *posterior, ttmi_swap swap, double prior_share)
{
    size_t pairs[2];
    size_t count = ttmi_swap_pairs(swap, pairs);
    double before = ttmi_posterior_node_term(posterior, swap.node) +
                    prior_of_link(posterior, swap.node, swap.dropped, prior_share);
    ttmi_posterior_flip_all(posterior, pairs, count);
    double after = ttmi_posterior_node_term(posterior, swap.node);
    ttmi_posterior_flip_all(posterior, pairs, count);
    return after - before + prior_of_link(posterior, swap.node, swap.added, prior_share);
}
