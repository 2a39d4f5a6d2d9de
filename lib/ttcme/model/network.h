/* The inside of a network, which never changes once made. */
#ifndef TTMI_NETWORK_H
#define TTMI_NETWORK_H

#include "base/memory.h"

#include <ttcross/ttcme.h>

enum { TTMI_MAX_NODES = 1000000 };

struct ttcme_network {
    ttci_pool pool;
    size_t nodes, links;
    int32_t *pairs;      /* [links][2] */
    size_t *first;       /* [nodes + 1]: where each node's neighbours start */
    int32_t *neighbours; /* in increasing order for each node */
};

static inline size_t ttmi_degree(const ttcme_network *network, size_t node)
{
    return network->first[node + 1] - network->first[node];
}

/* Where in `neighbours` a node has this one, which it must. */
static inline size_t ttmi_neighbour_entry(const ttcme_network *network, size_t node,
                                          size_t neighbour)
{
    size_t j = network->first[node];
    while ((size_t)network->neighbours[j] != neighbour)
        j++;
    return j;
}

static inline size_t ttmi_pairs_among(size_t nodes) { return nodes * (nodes - 1) / 2; }

/* The place of a pair of distinct nodes of one group in the paper's order g12, g13, g23, ... */
static inline size_t ttmi_pair_number(size_t a, size_t b)
{
    return a < b ? ttmi_pairs_among(b) + a : ttmi_pairs_among(a) + b;
}

/* Links being gathered. Start from {0}; finishing frees them, and reports a lack of memory. */
typedef struct {
    int32_t *pairs;
    size_t count, capacity;
    bool failed;
} ttmi_link_list;

void ttmi_add_link(ttmi_link_list *list, size_t a, size_t b);

/* Adds the links among nodes first .. first + nodes - 1 whose bits, in the paper's order, are set.
 */
void ttmi_add_link_bits(ttmi_link_list *list, size_t first, size_t nodes, const int32_t *bits);
ttc_status ttmi_finish_links(ttmi_link_list *list, size_t nodes, ttcme_network **out);

void ttmi_pair_ends(size_t pair, size_t ends[2]);

/* From the link bits of one group. */
ttc_status ttmi_network_of_bits(size_t nodes, const int32_t *bits, ttcme_network **out);

ttc_status ttmi_network_copy(const ttcme_network *network, ttcme_network **out);

/* The network among nodes first .. first + nodes - 1, numbered from 0. */
ttc_status ttmi_network_part(const ttcme_network *network, size_t first, size_t nodes,
                             ttcme_network **out);

#endif
