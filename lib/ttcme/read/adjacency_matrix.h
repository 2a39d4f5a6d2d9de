/* Reading a network file that holds a matrix of 0 and 1, or of weights. It is symmetric, unless
 * links are directed: a row's node then infects a column's. The matrix may have a header of names,
 * and then also a label at the start of each row. `top` is the first row after any titles. */
#ifndef TTMI_ADJACENCY_MATRIX_H
#define TTMI_ADJACENCY_MATRIX_H

#include "read/named_links.h"

/* Tells a matrix from a list of bare pairs of names. */
bool ttmi_looks_like_matrix(const ttmi_named_links *file, size_t top);

/* Tells it from a list with three or more columns, which may happen to be square. */
ttc_status ttmi_confirm_matrix(ttmi_named_links *file, size_t top, bool *is_matrix);

/* Adds an entry for each node, in the order of the columns, and then the links. */
ttc_status ttmi_read_matrix(ttmi_named_links *file, size_t top);

#endif
