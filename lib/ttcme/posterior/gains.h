/* Predicting what a move gains in log-posterior, from what it does at each node.
 *
 * The data fix how many infected neighbours a node has far better than who they are. So the useful
 * moves are alternating paths, which remove and add links in turn: each node inside the path swaps
 * one neighbour for another, and keeps its degree. Pairs interact mostly through a node that they
 * share, so the gains of the single swaps predict the gain of the whole path.
 */
#ifndef TTMI_GAINS_H
#define TTMI_GAINS_H

#include "posterior/posterior.h"

#define TTMI_NO_NODE SIZE_MAX

/* A node drops one neighbour, and adds another. Either may be TTMI_NO_NODE, which leaves a flip. */
typedef struct {
    size_t node, dropped, added;
} ttmi_swap;

/* Lists the pairs that a swap flips, and returns how many they are. */
static inline size_t ttmi_swap_pairs(ttmi_swap swap, size_t pairs[2])
{
    size_t count = 0;
    if (swap.dropped != TTMI_NO_NODE)
        pairs[count++] = ttmi_pair_number(swap.node, swap.dropped);
    if (swap.added != TTMI_NO_NODE)
        pairs[count++] = ttmi_pair_number(swap.node, swap.added);
    return count;
}

/* With the approximate solver only: what a swap gains in its node's term. `prior_share` is the part
 * of each pair's prior that counts with it, or 0 to leave the prior out. */
double ttmi_node_gain(ttmi_posterior *posterior, ttmi_swap swap, double prior_share);

#endif
