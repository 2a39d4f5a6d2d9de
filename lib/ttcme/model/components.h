/* The connected components of a network. */
#ifndef TTMI_COMPONENTS_H
#define TTMI_COMPONENTS_H

#include "model/network.h"

/* They are in the order of their lowest nodes. Component c has the nodes members[first[c]] to
 * members[first[c + 1] - 1], in increasing order. */
typedef struct {
    size_t count;
    size_t *first;    /* [count + 1] */
    int32_t *members; /* [nodes] */
    int32_t *places;  /* [nodes]: each node's place among the members of its component */
} ttmi_components;

/* The arrays are taken from the pool, which the caller must check for failure. */
ttmi_components ttmi_find_components(const ttcme_network *network, ttci_pool *pool);

/* The network of one component, with its nodes numbered by their places. */
ttc_status ttmi_component_network(const ttcme_network *network, const ttmi_components *components,
                                  size_t component, ttcme_network **out);

#endif
