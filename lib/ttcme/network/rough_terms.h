/* A rough log-likelihood for any model: a sum over the nodes, in which each is a chain of two
 * states that is driven by the estimated histories of its neighbours. It is too biased to rank
 * networks, but it shows well how far one link can stand in for another. */
#ifndef TTMI_ROUGH_TERMS_H
#define TTMI_ROUGH_TERMS_H

#include "network/history.h"

/* Bit k is set if node k is in the set. */
typedef uint64_t ttmi_node_set;

enum { TTMI_MAX_SET_NODES = 64 };

static inline ttmi_node_set ttmi_set_of_node(size_t node) { return (ttmi_node_set)1 << node; }

typedef struct {
    ttci_pool pool;
    const ttmi_model *model;
    size_t nodes;
    ttmi_history history;
    double *infectiousness; /* [node][interval]: the exposure that it gives a neighbour */
    double *exposures;      /* [interval]: scratch space */

    /* The terms that have been computed, by node and neighbours. */
    ttci_hash_table keys;
    double *values; /* [keys.count] */
    size_t capacity;
    bool failed; /* memory ran out; the terms are still right */
} ttmi_rough_terms;

/* The group has at most TTMI_MAX_SET_NODES. The terms must be closed even if this fails. */
ttc_status ttmi_rough_terms_open(ttmi_rough_terms *terms, const ttmi_group *group,
                                 const ttmi_model *model);
void ttmi_rough_terms_close(ttmi_rough_terms *terms);

/* A node's term, if it has these neighbours. It is finite. */
double ttmi_rough_term(ttmi_rough_terms *terms, size_t node, ttmi_node_set neighbours);

/* Adds to slopes[other] the term's derivative by the weight of the link from each other node. */
void ttmi_add_rough_slopes(ttmi_rough_terms *terms, size_t node, ttmi_node_set neighbours,
                           double *slopes);

#endif
