/* Finding a file's separator, and splitting its text into cells in place. */
#include "read/table.h"

#include "base/memory.h"
#include "read/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    SAMPLE_ROWS = 200, /* The separator is chosen from so many rows. */
    MAX_CELLS = 200000000
};

typedef struct {
    char *at;
    char separator;
    uint32_t line;
} text_cursor;

static bool at_cell_end(const text_cursor *cursor)
{
    char next = *cursor->at;
    return next == '\0' || next == '\n' || next == '\r' || next == cursor->separator;
}

/* A line ends with LF, CR LF or CR. This is true at the last byte of any of them. */
static bool at_line_end(const char *at) { return *at == '\n' || (*at == '\r' && at[1] != '\n'); }

/* The length in bytes of the space, tab or no-break space that starts here, or 0 if none does. */
static size_t space_length(const char *at)
{
    if (*at == ' ' || *at == '\t')
        return 1;
    return at[0] == '\xc2' && at[1] == '\xa0' ? 2 : 0;
}

static void skip_spaces(text_cursor *cursor)
{
    while (space_length(cursor->at) > 0 && *cursor->at != cursor->separator)
        cursor->at += space_length(cursor->at);
}

/* Moves over one cell, and gives the length of its text without quotes and outer spaces. Unless
 * `out` is NULL, that text is written there, with no NUL; `out` may be where the cell starts.
 * Returns false if a quote is never closed. */
static bool scan_cell(text_cursor *cursor, char *out, size_t *length)
{
    skip_spaces(cursor);
    bool quoted = *cursor->at == '"';
    if (quoted)
        cursor->at++;
    size_t written = 0; /* Unlike `*length`, this counts trailing spaces. */
    *length = 0;
    while (quoted ? *cursor->at != '\0' : !at_cell_end(cursor)) {
        if (quoted && *cursor->at == '"') {
            /* A doubled quote stands for one, and a single one ends the quoted part. */
            cursor->at++;
            quoted = *cursor->at == '"';
            if (!quoted)
                continue;
        }
        if (at_line_end(cursor->at))
            cursor->line++;
        size_t space = space_length(cursor->at);
        if (space > 0 && written == 0) {
            cursor->at += space;
            continue;
        }
        size_t size = space > 0 ? space : 1;
        if (out)
            memmove(out + written, cursor->at, size);
        written += size;
        cursor->at += size;
        if (space == 0)
            *length = written;
    }
    return !quoted;
}

/* Moves over the separator or the line end after a cell. Returns whether the row goes on. */
static bool next_cell(text_cursor *cursor)
{
    if (*cursor->at == '\0')
        return false;
    if (*cursor->at == cursor->separator) {
        cursor->at++;
        return true;
    }
    cursor->at += at_line_end(cursor->at) ? 1 : 2;
    cursor->line++;
    return false;
}

/* Counts the cells in each of the first rows that are not blank. Returns the number of rows. */
static size_t sample_widths(text_cursor cursor, size_t widths[SAMPLE_ROWS])
{
    size_t rows = 0;
    while (*cursor.at && rows < SAMPLE_ROWS) {
        size_t width = 0, total_length = 0;
        do {
            size_t length;
            scan_cell(&cursor, NULL, &length);
            total_length += length;
            width++;
        } while (next_cell(&cursor));
        if (total_length > 0)
            widths[rows++] = width;
    }
    return rows;
}

/* The largest number of sampled rows that the cursor's separator splits into the same number of
 * cells, which must be at least two. */
static size_t count_agreeing_rows(text_cursor start)
{
    size_t widths[SAMPLE_ROWS], most = 0;
    size_t rows = sample_widths(start, widths);
    for (size_t first = 0; first < rows; first++) {
        if (widths[first] < 2)
            continue;
        size_t agreeing = 0;
        for (size_t row = first; row < rows; row++) {
            /* The row below a header may have one more cell, for the name of the row. */
            bool has_row_name = row == first + 1 && widths[row] == widths[first] + 1;
            if (widths[row] == widths[first] || has_row_name)
                agreeing++;
        }
        most = ttci_max(most, agreeing);
    }
    return most;
}

/* A tie goes to the tab, and then to the semicolon, since a comma may be a decimal mark. */
static char find_separator(char *text)
{
    char best = ',';
    size_t most = 0;
    for (const char *candidate = "\t;,"; *candidate; candidate++) {
        size_t rows = count_agreeing_rows((text_cursor){.at = text, .separator = *candidate});
        if (rows > most) {
            most = rows;
            best = *candidate;
        }
    }
    return best;
}

static ttc_status append_cell(ttmi_table *table, const char *cell)
{
    if (table->cell_count == MAX_CELLS)
        return ttci_fail(TTC_ERROR_LIMIT, "%s: past the limit of %d cells; thin or split it",
                         table->name, MAX_CELLS);
    if (!ttci_reserve(&table->cells, &table->cell_capacity, table->cell_count + 1,
                      sizeof *table->cells))
        return ttci_no_memory();
    table->cells[table->cell_count++] = (uint32_t)(cell - table->text);
    return TTC_OK;
}

static ttc_status split_row(ttmi_table *table, text_cursor *cursor)
{
    ttmi_row row = {.first = (uint32_t)table->cell_count, .line = cursor->line};
    bool more = true;
    while (more) {
        char *cell = cursor->at;
        uint32_t line = cursor->line;
        size_t length;
        if (!scan_cell(cursor, cell, &length))
            return ttci_fail(TTC_ERROR_FORMAT,
                             "%s, line %u: a quote is never closed; close or remove it",
                             table->name, line);
        /* The NUL may overwrite the separator, so the cursor passes that first. */
        more = next_cell(cursor);
        cell[length] = '\0';
        ttc_status status = append_cell(table, cell);
        if (status)
            return status;
        row.width++;
        if (length > 0)
            row.filled = row.width;
    }
    if (row.filled == 0) {
        table->cell_count = row.first; /* A blank row is dropped, with its cells. */
        return TTC_OK;
    }
    if (!ttci_reserve(&table->rows, &table->row_capacity, table->row_count + 1, sizeof row))
        return ttci_no_memory();
    table->rows[table->row_count++] = row;
    return TTC_OK;
}

ttc_status ttmi_table_read(const char *path, const ttcme_format *format, ttmi_table *table)
{
    *table = (ttmi_table){0};
    if (!path)
        return ttci_null("path");
    table->name = ttmi_file_name(path);
    ttc_status status = ttmi_text_read(path, format, &table->text);
    if (status)
        return status;
    table->separator = find_separator(table->text);
    text_cursor cursor = {.at = table->text, .separator = table->separator, .line = 1};
    while (*cursor.at) {
        status = split_row(table, &cursor);
        if (status)
            return status;
    }
    if (table->row_count == 0)
        return ttci_fail(TTC_ERROR_FORMAT, "%s: the file is empty; it needs a header row",
                         table->name);
    return TTC_OK;
}

void ttmi_table_free(ttmi_table *table)
{
    free(table->text);
    free(table->cells);
    free(table->rows);
}

bool ttmi_has_row_names(const ttmi_table *table, size_t header)
{
    return header + 1 < table->row_count &&
           table->rows[header + 1].filled == table->rows[header].width + 1;
}

void ttmi_set_row_message(const ttmi_table *table, size_t row, const char *format, ...)
{
    char text[TTCI_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    ttci_set_message("%s, line %u: %s", table->name, table->rows[row].line, text);
}
