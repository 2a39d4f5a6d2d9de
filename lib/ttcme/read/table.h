/* A delimited text file, split into rows of trimmed cells. Rows with nothing in them are left out.
 */
#ifndef TTMI_TABLE_H
#define TTMI_TABLE_H

#include "base/error.h"

#include <stdbool.h>

typedef struct {
    uint32_t first;  /* its first entry in `cells` */
    uint32_t width;  /* its cells */
    uint32_t filled; /* its cells, up to the last that is not empty */
    uint32_t line;
} ttmi_row;

typedef struct {
    const char *name;
    char *text;
    uint32_t *cells; /* offsets into the text */
    ttmi_row *rows;
    size_t row_count, cell_count, row_capacity, cell_capacity;
    char separator;
} ttmi_table;

/* The table must be freed even after an error. */
ttc_status ttmi_table_read(const char *path, ttmi_table *t);
void ttmi_table_free(ttmi_table *t);

/* "" past the end of the row. */
static inline const char *ttmi_cell(const ttmi_table *t, size_t row, size_t column)
{
    return column < t->rows[row].width ? t->text + t->cells[t->rows[row].first + column] : "";
}

/* Sets a message that starts with the file and a row's line. */
void ttmi_set_row_message(const ttmi_table *t, size_t row, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#define ttmi_bad_row(...) (ttmi_set_row_message(__VA_ARGS__), (ttc_status)TTC_ERROR_FORMAT)

#endif
