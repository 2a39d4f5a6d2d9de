/* The layout of a file of snapshots: which row is the header, and which column has each role.
 * A long file has a row for each node at each time, with a node and a state column. A wide file has
 * a row for each time, and a column for each node. */
#ifndef TTMI_READ_LAYOUT_H
#define TTMI_READ_LAYOUT_H

#include "read/format.h"
#include "read/table.h"

/* Columns are counted as in the header, so the names of rows are not a column. */
typedef struct {
    const ttmi_table *table;
    const ttcme_format *format;
    size_t header;              /* the row of the header; all rows below it are data */
    bool has_row_names;         /* see ttmi_has_row_names() */
    size_t columns[TTMI_ROLES]; /* the column for each ttcme_column, or TTMI_NO_COLUMN */
} ttmi_file_layout;

/* On success there is a time column and at least one row of data, and every such row is as wide as
 * the header. The layout borrows the table and the format. */
ttc_status ttmi_find_layout(const ttmi_table *table, const ttcme_format *format,
                            ttmi_file_layout *layout);

static inline bool ttmi_has_column(const ttmi_file_layout *layout, ttcme_column role)
{
    return layout->columns[role] != TTMI_NO_COLUMN;
}

static inline bool ttmi_is_long(const ttmi_file_layout *layout)
{
    return ttmi_has_column(layout, TTCME_COLUMN_NODE);
}

static inline size_t ttmi_data_row_count(const ttmi_file_layout *layout)
{
    return layout->table->row_count - layout->header - 1;
}

static inline size_t ttmi_column_count(const ttmi_file_layout *layout)
{
    return layout->table->rows[layout->header].filled;
}

static inline const char *ttmi_column_name(const ttmi_file_layout *layout, size_t column)
{
    return ttmi_cell(layout->table, layout->header, column);
}

/* The cell of a table's row that belongs to a column of the header, or "" for TTMI_NO_COLUMN. */
static inline const char *ttmi_data_cell(const ttmi_file_layout *layout, size_t row, size_t column)
{
    if (column == TTMI_NO_COLUMN)
        return "";
    return ttmi_cell(layout->table, row, column + layout->has_row_names);
}

/* Whether a column of a wide file may hold a node: it has no role, and does not number the rows. */
bool ttmi_is_node_column(const ttmi_file_layout *layout, size_t column);

#endif
