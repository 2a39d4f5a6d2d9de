/* How much each link was in doubt during the warm-up, which decides the flips of the path step. */
#ifndef TTMI_DOUBTS_H
#define TTMI_DOUBTS_H

#include "sampler/shortlist.h"

/* A pair's doubt is chance * (1 - chance). These are its sums over the passes. */
typedef struct {
    float *of_pairs;  /* NULL if no flips are to be tried */
    double *of_nodes; /* over each node's pairs */
    double of_mean_node;
    size_t node_count, passes;
} ttmi_doubts;

/* Takes its arrays from `pool`, which the caller must check. */
void ttmi_doubts_open(ttmi_doubts *doubts, const ttmi_sampling *sampling, ttci_pool *pool);

/* Notes a pair's chance of being linked in one pass. The caller counts the passes. */
void ttmi_add_doubt(ttmi_doubts *doubts, ttmi_pair pair, double chance);

/* Draws a partner for a node, in proportion to the doubts. It is the node itself for no flip. */
uint32_t ttmi_doubtful_partner(const ttmi_doubts *doubts, const ttmi_group *group, uint32_t node,
                               ttci_random *random);

#endif
