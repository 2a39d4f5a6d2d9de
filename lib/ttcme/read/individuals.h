/* Recognising a file with a row for each individual and a column for each time, and finding the
 * roles of its columns. */
#ifndef TTMI_INDIVIDUALS_H
#define TTMI_INDIVIDUALS_H

#include "read/layout.h"
#include "read/time_headers.h"

/* Start from {0}, and free the pool. */
typedef struct {
    ttci_pool pool;
    bool found;              /* the file has this layout; otherwise the rest means nothing */
    ttmi_file_layout layout; /* it has no column of times or of states */
    bool node_is_guessed;    /* the header of the nodes' column is not a known one */

    ttmi_time_header *headers; /* [columns]; the time is empty unless the column has no other use */
    bool *holds_states;        /* [columns]: it has no role, and most of its values are states */
    size_t first_time;         /* the first column of a time, or TTMI_NO_COLUMN */
} ttmi_individuals;

/* `other` is what ttmi_find_snapshot_layout() made of the file, and is sound if that succeeded. The
 * message of its failure stays, unless this fails too. The layout borrows its table and format. */
ttc_status ttmi_find_individuals(const ttmi_file_layout *other, bool other_is_sound,
                                 ttmi_individuals *file);

static inline bool ttmi_is_time_column(const ttmi_individuals *file, size_t column)
{
    return ttmi_are_alike(&file->headers[file->first_time], &file->headers[column]);
}

/* Whether a column is not a time's, has no role, and was not left out by the user. */
static inline bool ttmi_is_spare_column(const ttmi_individuals *file, size_t column)
{
    return ttmi_is_node_column(&file->layout, column) && !ttmi_is_time_column(file, column);
}

#endif
