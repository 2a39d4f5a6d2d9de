/* The rows of a file of snapshots, sorted by group, series and time. */
#ifndef TTMI_SORTED_ROWS_H
#define TTMI_SORTED_ROWS_H

#include "read/layout.h"

/* A row of data, with the keys that it is sorted by. */
typedef struct {
    const char *group, *series; /* "" if the file has no such column */
    double time;
    size_t row; /* in the table */

    /* The row is about the nodes of its group from `first_node` up to, but without, `end_node`: all
     * of them in a wide file, and one in a long file. ttmi_list_nodes() sets these. */
    uint32_t first_node, end_node;
} ttmi_keyed_row;

/* The sorted rows from `first` up to, but without, `end`. */
typedef struct {
    ttmi_keyed_row *first, *end;
} ttmi_row_range;

/* `times` and `rows` have an entry for each row of data. */
ttc_status ttmi_sort_rows(const ttmi_file_layout *layout, const double *times,
                          ttmi_keyed_row *rows);

bool ttmi_same_group(const ttmi_keyed_row *a, const ttmi_keyed_row *b);
bool ttmi_same_series(const ttmi_keyed_row *a, const ttmi_keyed_row *b);
bool ttmi_same_time(const ttmi_keyed_row *a, const ttmi_keyed_row *b);

/* Removes from the front of `rest`, which must not be empty, the rows that are like its first, and
 * returns them. */
ttmi_row_range ttmi_take_rows(ttmi_row_range *rest,
                              bool (*alike)(const ttmi_keyed_row *, const ttmi_keyed_row *));

#endif
