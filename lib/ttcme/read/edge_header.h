/* Finding the columns of a list of links by the names in its header. */
#ifndef TTMI_EDGE_HEADER_H
#define TTMI_EDGE_HEADER_H

#include "read/edge_list.h"

/* Looks for a row that names a source and a target column, and sets those two of `columns`.
 * Returns false if there is none. */
bool ttmi_find_edge_header(const ttmi_table *table, size_t *header, ttmi_edge_columns *columns);

/* The same for one row, and for less telling names, such as i and j. */
bool ttmi_is_pair_header(const ttmi_named_links *file, size_t row, ttmi_edge_columns *columns);

/* Adds the links below a header. `columns` has the source and the target, and the header names the
 * rest. */
ttc_status ttmi_read_named_columns(ttmi_named_links *file, size_t header,
                                   ttmi_edge_columns columns);

#endif
