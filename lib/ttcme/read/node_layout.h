/* The layout of a file with a row for each node: its header, and its columns of nodes and groups.
 */
#ifndef TTMI_NODE_LAYOUT_H
#define TTMI_NODE_LAYOUT_H

#include "read/layout.h"

/* The header is the first row that names a covariate. Returns false if there is none. */
bool ttmi_find_node_header(const ttmi_table *table, const ttcme_format *format,
                           ttmi_file_layout *layout);

/* The columns have the names that they have among the snapshots, or else the usual ones. Failing
 * that, the nodes are in the first column. If `may_be_grouped`, a column named "group" is used even
 * if the format names none. A file with groups need have no column of nodes. */
ttc_status ttmi_assign_node_roles(ttmi_file_layout *layout, bool may_be_grouped);

/* The error for a node that is in two rows. */
ttc_status ttmi_refuse_second_row(const ttmi_file_layout *layout, const char *node, size_t earlier,
                                  size_t row);

#endif
