/* The layout of a file of snapshots or nodes: which row is the header, and which column has each
 * role. A long file has a row for each node at each time, with a node and a state column. A wide
 * file has a row for each time, and a column for each node. */
#ifndef TTMI_READ_LAYOUT_H
#define TTMI_READ_LAYOUT_H

#include "read/cells.h"
#include "read/column_list.h"
#include "read/format.h"
#include "read/guess.h"
#include "read/table.h"

/* Columns are counted as in the header, so the names of rows are not a column. */
typedef struct {
    const ttmi_table *table;
    const ttcme_format *format;
    size_t header;              /* the row of the header; all rows below it are data */
    bool has_row_names;         /* see ttmi_has_row_names() */
    size_t columns[TTMI_ROLES]; /* the column for each ttcme_column, or TTMI_NO_COLUMN */

    /* The column for each covariate of the format's model, or TTMI_NO_COLUMN. */
    size_t covariates[TTMI_MAX_EFFECTS];

    ttmi_column_list tests; /* if the user lists the state's columns; the first is in `columns` */
    ttmi_column_list ignored;
    ttmi_guess guesses[TTMI_ROLES]; /* see ttmi_check_guesses() */
} ttmi_file_layout;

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

/* The name that a row has in the column with this role, or "" if there is no such column. */
static inline const char *ttmi_name_in(const ttmi_file_layout *layout, size_t row,
                                       ttcme_column role)
{
    return ttmi_unescaped_name(ttmi_data_cell(layout, row, layout->columns[role]));
}

/* Starts a layout that takes this row for its header. It finds the covariates and the columns to
 * ignore, and gives no column a role. The layout borrows the table and the format. */
void ttmi_start_layout(ttmi_file_layout *layout, const ttmi_table *table,
                       const ttcme_format *format, size_t header);

/* An error if the file lacks a column that is to be ignored, or if one is also to be used. */
ttc_status ttmi_check_ignored(const ttmi_file_layout *layout);

/* An error unless there are rows of data, each as wide as the header, and no covariate has two
 * columns. `contents` is what the rows are called, in the plural. */
ttc_status ttmi_check_rows(const ttmi_file_layout *layout, const char *contents);

bool ttmi_is_covariate_column(const ttmi_file_layout *layout, size_t column);

bool ttmi_has_role(const ttmi_file_layout *layout, size_t column);

/* Whether a column has no role, is no covariate, and is not to be ignored. */
bool ttmi_is_free_column(const ttmi_file_layout *layout, size_t column);

/* Whether a column may hold a node: it is free, and does not number the rows. */
bool ttmi_is_node_column(const ttmi_file_layout *layout, size_t column);

#endif
