/* Reading a network file that has a row for each link. */
#ifndef TTMI_EDGE_LIST_H
#define TTMI_EDGE_LIST_H

#include "read/named_links.h"

#include <ttcross/ttcme.h>

/* Looks for a row that names a source and a target column. Returns false if there is none. */
bool ttmi_find_edge_list_header(const ttmi_table *table, size_t *header);

/* Adds the links below that header. */
ttc_status ttmi_read_edge_list(ttmi_named_links *file, size_t header);

/* Adds the links of a file without a header, whose rows from `first_row` on each hold two names. */
ttc_status ttmi_read_bare_pairs(ttmi_named_links *file, size_t first_row);

#endif
