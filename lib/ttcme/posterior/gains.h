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

/* A way to measure what a swap gains. */
typedef struct {
    double (*gain)(void *user, ttmi_swap swap); /* it leaves the network as it was */
    void *user;
    bool symmetric; /* a flip gains the same, whichever of its ends is the swap's node */
} ttmi_gain_measure;

/* The gains of the flips and swaps from one network. A gain is NaN if there is no such move, or if
 * the prior forbids it. */
typedef struct {
    ttci_pool pool;
    const ttmi_posterior *posterior;
    ttmi_gain_measure measure;
    ttcme_network *network; /* as it was when the table was opened */
    double *flips;          /* [node][other node] */
    double *swaps;          /* [entry of network->neighbours that is dropped][node that is added] */
} ttmi_gain_table;

/* Makes room for the gains from the posterior's network. The table must be closed even if this
 * fails. */
ttc_status ttmi_gain_table_open(ttmi_gain_table *table, const ttmi_posterior *posterior,
                                ttmi_gain_measure measure);
void ttmi_gain_table_close(ttmi_gain_table *table);

/* Measures a node's flips. A symmetric measure takes only those with earlier nodes, and enters each
 * for both its ends. */
void ttmi_measure_flips(ttmi_gain_table *table, size_t node);

/* Measures every swap of one of a node's neighbours for another node. */
void ttmi_measure_swaps(ttmi_gain_table *table, size_t node);

static inline double ttmi_flip_gain(const ttmi_gain_table *table, size_t node, size_t other)
{
    return table->flips[node * table->network->nodes + other];
}

/* The gains of dropping the neighbour at this entry of network->neighbours, by the node added. */
static inline const double *ttmi_swap_gains(const ttmi_gain_table *table, size_t entry)
{
    return table->swaps + entry * table->network->nodes;
}

#endif
