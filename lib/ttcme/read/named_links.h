/* The links that a network file lists, by the names of their ends. The reader of each kind of file
 * fills this in, and knows of the snapshots only the names of their nodes. */
#ifndef TTMI_NAMED_LINKS_H
#define TTMI_NAMED_LINKS_H

#include "base/hash_table.h"
#include "base/memory.h"
#include "model/network.h"
#include "read/format.h"
#include "read/table.h"

typedef enum {
    TTMI_FOR_NETWORK,
    TTMI_FOR_PRIORS, /* The file must be a list, with a probability for each link. */
    TTMI_FOR_NODES   /* Only names are wanted, so links may have any weight or direction. */
} ttmi_link_purpose;

typedef struct {
    /* A matrix also names nodes that have no links, so each of its nodes gets an entry of its own,
     * whose second end is NULL. */
    const char *ends[2];
    const char *group;  /* NULL if the link is for every group */
    size_t row;         /* in the table, for messages */
    double weight;      /* 1 unless the file is read with weights */
    double probability; /* if the file is read for priors */
} ttmi_named_link;

typedef struct {
    const ttcme_format *format;
    ttmi_link_purpose purpose;
    ttci_hash_table known_nodes; /* the names in the snapshots, of all groups together */
    bool names_have_spaces;
    ttmi_table table; /* The names point into its text, or into the pool. */
    ttci_pool pool;
    ttmi_named_link *links; /* [count] */
    size_t count, capacity;

    /* The size of a matrix without a header, whose nodes are called "1", "2", ... and are matched
     * by their place. It is 0 for any other file. */
    size_t unnamed_nodes;

    bool is_timed;     /* The rows are contacts, which may involve others than the nodes. */
    bool sums_weights; /* A pair's weight is the sum over its rows, which otherwise must agree. */
    ttmi_network_notes notes; /* in the pool */
} ttmi_named_links;

static inline bool ttmi_has_weights(const ttmi_named_links *file)
{
    return file->purpose == TTMI_FOR_NETWORK && file->format->weights;
}

/* Whether the user asked for the weights "count", which need no column. */
bool ttmi_asks_for_counts(const ttmi_named_links *file);

bool ttmi_is_known_node(const ttmi_named_links *file, const char *name);

/* Adds a note, which starts with the file's name. */
ttc_status ttmi_note_links(ttmi_named_links *file, const char *format, ...) TTCI_PRINTF(2, 3);

/* Appends a link. An empty name, or a self-link whose weight is not 0, is an error in its row. */
ttc_status ttmi_named_links_add(ttmi_named_links *file, ttmi_named_link link);

void ttmi_named_links_free(ttmi_named_links *file);

typedef enum { TTMI_UNLINKED, TTMI_LINKED, TTMI_BAD_LINK_CODE } ttmi_link_code;

/* Reads a cell that says whether two nodes are linked. It has the usual codes of a state, such as
 * 1 and 0, or yes and no. An empty cell means no link. */
ttmi_link_code ttmi_parse_link_code(const char *text);

/* Reads a cell of a row that holds a weight. */
ttc_status ttmi_read_weight(const ttmi_table *table, size_t row, const char *text, double *weight);

#endif
