/* The links that a network file lists, by the names of their ends. The reader of each kind of file
 * fills this in, and knows nothing of the snapshots that the names refer to. */
#ifndef TTMI_NAMED_LINKS_H
#define TTMI_NAMED_LINKS_H

#include "base/memory.h"
#include "read/table.h"

typedef struct {
    /* A matrix also names nodes that have no links, so each of its nodes gets an entry of its own,
     * whose second end is NULL. */
    const char *ends[2];
    const char *group;  /* NULL if the link is for every group */
    size_t row;         /* in the table, for messages */
    double probability; /* NaN unless the file is read for priors */
} ttmi_named_link;

typedef struct {
    ttmi_table table; /* The names point into its text, or into the pool. */
    ttci_pool pool;
    ttmi_named_link *links; /* [count] */
    size_t count, capacity;

    /* The size of a matrix without a header, whose nodes are called "1", "2", ... and are matched
     * by their place. It is 0 for any other file. */
    size_t unnamed_nodes;
} ttmi_named_links;

/* Appends a link with no probability. An empty name or a self-link is an error in that row. */
ttc_status ttmi_named_links_add(ttmi_named_links *file, size_t row, const char *source,
                                const char *target, const char *group);

void ttmi_named_links_free(ttmi_named_links *file);

typedef enum { TTMI_UNLINKED, TTMI_LINKED, TTMI_BAD_LINK_CODE } ttmi_link_code;

/* Reads a cell that says whether two nodes are linked. It has the usual codes of a state, such as
 * 1 and 0, or yes and no. An empty cell means no link. */
ttmi_link_code ttmi_parse_link_code(const char *text);

#endif
