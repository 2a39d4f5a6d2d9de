/* Reading a network file that has a row for each link, or for each contact. */
#ifndef TTMI_EDGE_LIST_H
#define TTMI_EDGE_LIST_H

#include "read/named_links.h"

/* Where the cells of a row are. Any but the source and the target may be TTMI_NO_COLUMN. */
typedef struct {
    size_t source, target, group, probability;
    size_t weight;     /* Unless weights were asked for, it only tells 0 from the rest. */
    size_t attributes; /* a dictionary, which may hold the weight */
    size_t linked;     /* 0 or 1, which switches the row off or on */
    size_t time;       /* If there is one, the rows are contacts, and a pair may have many. */
    size_t type;       /* "directed" or "undirected", as Gephi writes */
    size_t width;      /* the most cells that a row may fill */
} ttmi_edge_columns;

/* The columns of rows that hold a source, a target and nothing else. */
ttmi_edge_columns ttmi_pair_columns(void);

/* Adds the links of the rows from `first_row` on. */
ttc_status ttmi_read_edges(ttmi_named_links *file, size_t first_row,
                           const ttmi_edge_columns *columns);

#endif
