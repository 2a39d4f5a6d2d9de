/* A binary tree of partial sums, which draws a node by its rate in logarithmic time. */
#ifndef TTMI_RATE_TREE_H
#define TTMI_RATE_TREE_H

#include "base/memory.h"

/* A leaf is the sum of a block of nodes, which saves climbing when many neighbours change. */
enum { TTMI_BLOCK_NODES = 8 };

/* Entry 1 of `sums` is the root, entry i is the sum of entries 2i and 2i + 1, and block b is entry
 * leaves + b. A sum is always made afresh from its parts, so rounding errors do not build up. */
typedef struct {
    double *rates; /* [leaves][TTMI_BLOCK_NODES] */
    double *sums;  /* [2 * leaves] */
    size_t leaves; /* a power of 2 */
    size_t stale;  /* the leaf that was last changed, and is not yet summed; 0 for none */
} ttmi_rate_tree;

/* A tree in which every rate is 0. It is of no use if the pool fails. */
static inline ttmi_rate_tree ttmi_rate_tree_take(ttci_pool *pool, size_t nodes)
{
    ttmi_rate_tree tree = {.leaves = 1};
    while (tree.leaves * TTMI_BLOCK_NODES < nodes)
        tree.leaves *= 2;
    tree.rates = ttci_take(pool, tree.leaves * TTMI_BLOCK_NODES, sizeof *tree.rates);
    tree.sums = ttci_take(pool, 2 * tree.leaves, sizeof *tree.sums);
    return tree;
}

/* Sums the stale leaf and its ancestors, except those that it shares with the leaf `next`, which
 * will be summed in its turn. So setting all the nodes in order takes linear time. */
static inline void ttmi_rate_tree_move_on(ttmi_rate_tree *tree, size_t next)
{
    size_t leaf = tree->stale;
    tree->stale = next;
    if (leaf == 0 || leaf == next)
        return;
    const double *block = tree->rates + (leaf - tree->leaves) * TTMI_BLOCK_NODES;
    double sum = 0;
    for (size_t i = 0; i < TTMI_BLOCK_NODES; i++)
        sum += block[i];
    tree->sums[leaf] = sum;
    for (size_t own = leaf / 2, other = next / 2; own != other; own /= 2, other /= 2)
        tree->sums[own] = tree->sums[2 * own] + tree->sums[2 * own + 1];
}

static inline void ttmi_rate_tree_set(ttmi_rate_tree *tree, size_t node, double rate)
{
    ttmi_rate_tree_move_on(tree, tree->leaves + node / TTMI_BLOCK_NODES);
    tree->rates[node] = rate;
}

static inline double ttmi_rate_tree_total(ttmi_rate_tree *tree)
{
    ttmi_rate_tree_move_on(tree, 0);
    return tree->sums[1];
}

/* The first node at which the running sum of the rates passes `threshold`, a share of the total
 * that was just taken. Despite rounding, it is never a node whose rate is 0. */
static inline size_t ttmi_rate_tree_find(const ttmi_rate_tree *tree, double threshold)
{
    size_t entry = 1;
    while (entry < tree->leaves) {
        entry *= 2;
        if (threshold >= tree->sums[entry] && tree->sums[entry + 1] > 0) {
            threshold -= tree->sums[entry];
            entry++;
        }
    }
    size_t first = (entry - tree->leaves) * TTMI_BLOCK_NODES, found = first;
    for (size_t node = first; node < first + TTMI_BLOCK_NODES && threshold >= 0; node++) {
        if (tree->rates[node] > 0)
            found = node;
        threshold -= tree->rates[node];
    }
    return found;
}

#endif
