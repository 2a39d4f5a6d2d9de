/* The nodes of one group of a file of snapshots. Those of a wide file keep the order of their
 * columns, and those of a long file are sorted by name. */
#ifndef TTMI_NODE_LIST_H
#define TTMI_NODE_LIST_H

#include "base/hash_table.h"
#include "read/sorted_rows.h"

typedef struct {
    size_t count;
    const char **names;      /* [count] */
    size_t *columns;         /* [count]: the column of each, in a wide file */
    ttci_hash_table numbers; /* from a name to its place in `names` */
} ttmi_node_list;

/* Replaces the list, whose arrays must be large enough, by the nodes of a group, and tells each of
 * the group's rows which nodes it is about. The caller frees `numbers`. */
ttc_status ttmi_list_nodes(const ttmi_file_layout *layout, ttmi_row_range group,
                           ttmi_node_list *nodes);

#endif
