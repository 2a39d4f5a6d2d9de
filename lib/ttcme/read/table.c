/* Finding a file's separator, and splitting its text into cells in place. */
#include "read/table.h"

#include "base/memory.h"
#include "read/attributes.h"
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
    char separator;      /* A space stands for any run of spaces and tabs, and allows comments. */
    bool has_attributes; /* A dictionary at the end of a line is one cell. */
    uint32_t line;
} text_cursor;

static bool at_cell_end(const text_cursor *cursor)
{
    char next = *cursor->at;
    return next == '\0' || next == '\n' || next == '\r' || next == cursor->separator ||
           (next == '\t' && cursor->separator == ' ');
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

static size_t rest_of_line(const char *at) { return strcspn(at, "\r\n"); }

/* "#12" is rather the name of a node. */
static bool at_comment(const char *at)
{
    return (*at == '#' && !ttmi_is_digit(at[1])) || *at == '%';
}

static void skip_spaces(text_cursor *cursor)
{
    bool spaced = cursor->separator == ' ';
    while (space_length(cursor->at) > 0 && (spaced || *cursor->at != cursor->separator))
        cursor->at += space_length(cursor->at);
    if (spaced && at_comment(cursor->at))
        cursor->at += rest_of_line(cursor->at);
}

/* The length of the dictionary that starts here and is the last cell of its line, or 0. */
static size_t attributes_length(const text_cursor *cursor)
{
    if (!cursor->has_attributes || !ttmi_is_attributes(cursor->at))
        return 0;
    size_t length = rest_of_line(cursor->at);
    while (length > 0 && cursor->at[length - 1] != '}')
        length--;
    return length;
}

/* Moves over one cell, and gives the length of its text without quotes and outer spaces. Unless
 * `out` is NULL, that text is written there, with no NUL; `out` may be where the cell starts.
 * Returns false if a quote is never closed. */
static bool scan_cell(text_cursor *cursor, char *out, size_t *length)
{
    skip_spaces(cursor);
    const char *attributes_end = cursor->at + attributes_length(cursor);
    bool quoted = *cursor->at == '"';
    if (quoted)
        cursor->at++;
    size_t written = 0; /* Unlike `*length`, this counts trailing spaces. */
    *length = 0;
    while (quoted ? *cursor->at != '\0' : cursor->at < attributes_end || !at_cell_end(cursor)) {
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
    if (cursor->separator == ' ') {
        skip_spaces(cursor);
        if (!at_cell_end(cursor))
            return true;
    }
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
static char find_separator(text_cursor start)
{
    char best = ',';
    size_t most = 0;
    for (const char *candidate = "\t;,"; *candidate; candidate++) {
        start.separator = *candidate;
        size_t rows = count_agreeing_rows(start);
        if (rows > most) {
            most = rows;
            best = *candidate;
        }
    }
    return best;
}

/* Moves over a row, and counts its cells that are not empty. */
static size_t count_cells(text_cursor *cursor)
{
    size_t cells = 0;
    do {
        size_t length;
        scan_cell(cursor, NULL, &length);
        cells += length > 0;
    } while (next_cell(cursor));
    return cells;
}

/* Whether the row at the cursor has a tab, comma or semicolon between cells, outside its quotes,
 * its dictionary and its comment. */
static bool has_separator(text_cursor row)
{
    bool quoted = false;
    for (; *row.at && (quoted || !strchr("\r\n", *row.at)); row.at++) {
        quoted ^= *row.at == '"';
        if (quoted)
            continue;
        if (strchr("\t,;", *row.at))
            return true;
        if (attributes_length(&row) > 0 || strncmp(row.at, " # ", 3) == 0)
            break;
    }
    return false;
}

/* Names may hold spaces, so spaces part the cells only where nothing else does: in most rows, and
 * in the last, which cannot be a title. */
static bool is_spaced(text_cursor cursor)
{
    size_t spaced = 0, separated = 0;
    bool last_is_spaced = false;
    cursor.separator = ' ';
    while (*cursor.at) {
        text_cursor row = cursor;
        size_t cells = count_cells(&cursor);
        if (has_separator(row)) {
            separated += !at_comment(row.at);
            last_is_spaced = false;
        } else if (cells > 1) {
            spaced++;
            last_is_spaced = true;
        }
    }
    return last_is_spaced && spaced >= separated;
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

static ttc_status read_table(const char *path, const ttcme_format *format, bool holds_links,
                             ttmi_table *table)
{
    *table = (ttmi_table){0};
    if (!path)
        return ttci_null("path");
    table->name = ttmi_file_name(path);
    ttc_status status = ttmi_text_read(path, format, &table->text);
    if (status)
        return status;
    text_cursor cursor = {.at = table->text, .has_attributes = holds_links, .line = 1};
    if (holds_links && is_spaced(cursor))
        cursor.separator = ' ';
    else
        cursor.separator = find_separator(cursor);
    table->separator = cursor.separator;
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

ttc_status ttmi_table_read(const char *path, const ttcme_format *format, ttmi_table *table)
{
    return read_table(path, format, false, table);
}

ttc_status ttmi_table_read_links(const char *path, const ttcme_format *format, ttmi_table *table)
{
    return read_table(path, format, true, table);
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
