/* A delimited text file, split into rows of cells. The cells have lost their quotes and the spaces
 * round them, and blank rows are left out. Nothing here knows what the cells mean. */
#ifndef TTMI_TABLE_H
#define TTMI_TABLE_H

#include "base/error.h"
#include "base/platform/printf.h"

#include <stdbool.h>
#include <ttcross/ttcme.h>

/* A header is looked for in so many rows, since titles may come before it. */
enum { TTMI_MAX_TITLE_ROWS = 50 };

#define TTMI_NO_COLUMN SIZE_MAX

typedef struct {
    uint32_t first;  /* the place of its first cell in the table's `cells` */
    uint32_t width;  /* the number of its cells */
    uint32_t filled; /* the same, without the empty cells at its end */
    uint32_t line;   /* the line of the file on which it starts, counted from 1 */
} ttmi_row;

typedef struct {
    const char *name; /* what messages call the file */
    char *text;       /* the file's text, with a NUL after each cell */
    uint32_t *cells;  /* [cell_count]: where each cell starts in `text` */
    ttmi_row *rows;   /* [row_count] */
    size_t row_count, cell_count, row_capacity, cell_capacity;
    char separator;
} ttmi_table;

/* On success the table has at least one row. It must be freed even after an error. `format`, which
 * may be NULL, can hold a text in place of the file. */
ttc_status ttmi_table_read(const char *path, const ttcme_format *format, ttmi_table *table);

/* The same for a network file. Its cells may also be parted by spaces, with comments after # or %,
 * and a row may end with a dictionary of attributes. */
ttc_status ttmi_table_read_links(const char *path, const ttcme_format *format, ttmi_table *table);

void ttmi_table_free(ttmi_table *table);

/* The text of a cell, which is "" past the end of the row. */
static inline const char *ttmi_cell(const ttmi_table *table, size_t row, size_t column)
{
    if (column >= table->rows[row].width)
        return "";
    return table->text + table->cells[table->rows[row].first + column];
}

/* Whether the rows below a header start with a cell that the header leaves out, as R writes the
 * names of rows. */
bool ttmi_has_row_names(const ttmi_table *table, size_t header);

/* Sets a message that starts with the file's name and the row's line. */
void ttmi_set_row_message(const ttmi_table *table, size_t row, const char *format, ...)
    TTCI_PRINTF(3, 4);

/* Sets such a message, and has the value TTC_ERROR_FORMAT. */
#define ttmi_bad_row(...) (ttmi_set_row_message(__VA_ARGS__), (ttc_status)TTC_ERROR_FORMAT)

#endif
