/* The inside of a network, which never changes once made.
 *
 * A network can also be given by its link bits: a 0 or 1 for each pair of nodes, in the paper's
 * order g12, g13, g23, g14, ...
 */
#ifndef TTMI_NETWORK_H
#define TTMI_NETWORK_H

#include "base/memory.h"

#include <ttcross/ttcme.h>

enum { TTMI_MAX_NODES = 1000000, TTMI_MAX_NETWORK_NOTES = 8 };

/* What the reader of a network's file has to say about it. */
typedef struct {
    const char *texts[TTMI_MAX_NETWORK_NOTES];
    size_t count;
} ttmi_network_notes;

struct ttcme_network {
    ttci_pool pool;
    size_t nodes, links;
    int32_t *pairs;      /* [links][2]: sorted, each with its lower node first */
    size_t *first;       /* [nodes + 1]: where each node's neighbours start */
    int32_t *neighbours; /* [2 * links]: in increasing order for each node */

    /* [2 * links]: the weight with which each entry of `neighbours` infects the node that lists it,
     * which is 0 against the direction of a link. NULL if they are all 1. */
    double *weights;

    ttmi_network_notes notes;
};

/* The range of a weight that is not 0. */
#define TTMI_MIN_WEIGHT 1e-100
#define TTMI_MAX_WEIGHT 1e100

static inline bool ttmi_is_weight(double weight)
{
    return weight == 0 || (weight >= TTMI_MIN_WEIGHT && weight <= TTMI_MAX_WEIGHT);
}

static inline double ttmi_entry_weight(const ttcme_network *network, size_t entry)
{
    return network->weights ? network->weights[entry] : 1;
}

static inline size_t ttmi_degree(const ttcme_network *network, size_t node)
{
    return network->first[node + 1] - network->first[node];
}

#define TTMI_NOT_LINKED SIZE_MAX

/* The index in `neighbours` at which `node` lists `neighbour`, or TTMI_NOT_LINKED. */
size_t ttmi_neighbour_entry(const ttcme_network *network, size_t node, size_t neighbour);

/* The weight with which `source` infects `target`; 0 if it cannot. */
double ttmi_link_weight(const ttcme_network *network, size_t source, size_t target);

/* The sum of the weights of all links, in both directions. */
double ttmi_total_weight(const ttcme_network *network);

static inline size_t ttmi_pairs_among(size_t nodes) { return nodes * (nodes - 1) / 2; }

/* The place among the link bits of a pair of distinct nodes. */
static inline size_t ttmi_pair_number(size_t a, size_t b)
{
    return a < b ? ttmi_pairs_among(b) + a : ttmi_pairs_among(a) + b;
}

/* The inverse of ttmi_pair_number(). The lower node comes first. */
void ttmi_pair_ends(size_t pair, size_t ends[2]);

/* An error unless there are a valid number of nodes, and each pair joins two of them. */
ttc_status ttmi_check_pairs(size_t nodes, const int32_t *pairs, size_t links);

/* Links being gathered for a new network. Start from {0}, and end with ttmi_finish_links(). */
typedef struct {
    int32_t *pairs; /* [count][2] */
    size_t count, capacity;
    bool failed; /* memory ran out */
} ttmi_link_list;

void ttmi_add_link(ttmi_link_list *list, size_t a, size_t b);

/* Adds the links among nodes first .. first + nodes - 1 whose link bits are set. */
void ttmi_add_link_bits(ttmi_link_list *list, size_t first, size_t nodes, const int32_t *bits);

/* Makes the network, or reports that memory ran out on the way. Frees the list in either case. */
ttc_status ttmi_finish_links(ttmi_link_list *list, size_t nodes, ttcme_network **out);

/* The network that has these link bits. */
ttc_status ttmi_network_of_bits(size_t nodes, const int32_t *bits, ttcme_network **out);

/* Adds a copy of `text`, which `pool` owns. Notes past the last that fits are dropped. */
ttc_status ttmi_add_network_note(ttmi_network_notes *notes, ttci_pool *pool, const char *text);

/* Copies notes into a network that has just been made. On failure it destroys the network. */
ttc_status ttmi_give_notes(const ttmi_network_notes *notes, ttcme_network **network);

/* A copy, or a part, keeps the weights. A copy also keeps the notes. */
ttc_status ttmi_network_copy(const ttcme_network *network, ttcme_network **out);

/* The network among nodes first .. first + nodes - 1, numbered from 0. */
ttc_status ttmi_network_part(const ttcme_network *network, size_t first, size_t nodes,
                             ttcme_network **out);

#endif
