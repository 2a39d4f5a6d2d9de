/* Where things are in a table of snapshots, and its times. */
#ifndef TTMI_SHEET_H
#define TTMI_SHEET_H

#include "read/format.h"
#include "read/table.h"

#define TTMI_NO_COLUMN SIZE_MAX

typedef struct {
    const ttmi_table *table;
    const ttcme_format *format;
    size_t header;              /* its row */
    size_t shift;               /* 1 if the rows start with an index that the header leaves out */
    size_t columns[TTMI_ROLES]; /* by ttcme_column, as the header counts them */
    bool dated;
} ttmi_sheet;

ttc_status ttmi_find_columns(ttmi_sheet *s);

static inline bool ttmi_is_long(const ttmi_sheet *s)
{
    return s->columns[TTCME_COLUMN_NODE] != TTMI_NO_COLUMN;
}

/* "" for TTMI_NO_COLUMN. */
static inline const char *ttmi_sheet_cell(const ttmi_sheet *s, size_t row, size_t column)
{
    return column == TTMI_NO_COLUMN ? "" : ttmi_cell(s->table, row, column + s->shift);
}

/* In a wide file: whether a column of the header may hold a node. */
bool ttmi_is_node_column(const ttmi_sheet *s, size_t column);

/* A time for each row after the header. */
ttc_status ttmi_read_times(ttmi_sheet *s, double *times);

#endif
