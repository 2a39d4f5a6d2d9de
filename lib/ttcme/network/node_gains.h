/* A table of what each node gains by every flip of one of its pairs, and by every swap of one of
 * its neighbours for another node. A gain is that in the node's own term of the approximate
 * likelihood, with half the prior of each pair. It is NaN if there is no such move, or if the prior
 * forbids it. */
#ifndef TTMI_NODE_GAINS_H
#define TTMI_NODE_GAINS_H

#include "posterior/posterior.h"
#include "solvers/approx/signals.h"
#include "solvers/approx/terms.h"

typedef struct {
    ttci_pool pool;
    ttmi_posterior *posterior;
    ttcme_network *network; /* as it was at the last update */

    /* [nodes], each [1 + degree][other node]: the flips, and then the swaps of each neighbour. */
    double **rows;
    bool *current; /* [nodes]: to be cleared when a node's neighbours change */

    /* [nodes], each [2][steps]: whether the node gives an exposure of at least 1, and of 2. */
    ttmi_signal *signals;
    size_t threads;
    ttmi_terms *terms;      /* [threads] */
    ttmi_panel_row *panels; /* [threads][2][steps] */
} ttmi_node_gains;

/* The posterior must have a session. The table must be closed even if this fails, and may be closed
 * if it is all zeros. */
ttc_status ttmi_node_gains_open(ttmi_node_gains *gains, ttmi_posterior *posterior);
void ttmi_node_gains_close(ttmi_node_gains *gains);

/* Measures the nodes that are not current. They all stay as they are if the work is stopped. */
ttc_status ttmi_node_gains_update(ttmi_node_gains *gains);

/* A node's gains by the other end of the pair that is flipped. */
static inline const double *ttmi_node_flips(const ttmi_node_gains *gains, size_t node)
{
    return gains->rows[node];
}

/* Its gains when it drops the neighbour at this entry of network->neighbours, by the node added. */
static inline const double *ttmi_node_swaps(const ttmi_node_gains *gains, size_t node, size_t entry)
{
    return gains->rows[node] + (1 + entry - gains->network->first[node]) * gains->network->nodes;
}

#endif
