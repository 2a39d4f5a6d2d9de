/* Finding the columns of a list of links that has no header, or one with unknown names. */
#ifndef TTMI_BARE_LIST_H
#define TTMI_BARE_LIST_H

#include "read/named_links.h"

/* Whether the rows from `top` on can be pairs with a weight or attributes, or timed contacts. */
bool ttmi_looks_like_bare_list(const ttmi_named_links *file, size_t top);

/* Adds the links of such rows, or of rows that hold just two names. */
ttc_status ttmi_read_bare_list(ttmi_named_links *file, size_t top);

#endif
