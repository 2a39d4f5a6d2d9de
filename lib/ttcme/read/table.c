/* Finding a file's separator, and splitting it into cells. */
#include "read/table.h"

#include "base/memory.h"
#include "read/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLE_ROWS = 200, MAX_CELLS = 200000000 };

typedef struct {
    char *at;
    char separator;
    uint32_t line;
} cursor;

static bool ends_row(char c) { return c == '\0' || c == '\n' || c == '\r'; }

/* The length of the white space that starts here: a space, a tab or a no-break space. */
static size_t space_at(const char *at, char separator)
{
    if (*at == ' ' || (*at == '\t' && separator != '\t'))
        return 1;
    return at[0] == '\xc2' && at[1] == '\xa0' ? 2 : 0;
}

static void skip_spaces(cursor *c)
{
    while (space_at(c->at, c->separator))
        c->at += space_at(c->at, c->separator);
}

/* Passes over one cell, and says where its text ends. If `out` is not NULL, the text goes there
 * without its quotes; `out` may be the cell's own place. False if a quote is never closed. */
static bool scan_cell(cursor *c, char *out, size_t *length)
{
    skip_spaces(c);
    bool quoted = *c->at == '"';
    size_t written = 0;
    *length = 0;
    for (c->at += quoted; quoted ? *c->at : !ends_row(*c->at) && *c->at != c->separator;) {
        if (quoted && *c->at == '"' && *++c->at != '"') {
            quoted = false;
            continue;
        }
        c->line += *c->at == '\n' || (*c->at == '\r' && c->at[1] != '\n');
        size_t space = space_at(c->at, 0), size = space ? space : 1;
        if (!space || written > 0) {
            if (out)
                memmove(out + written, c->at, size);
            written += size;
        }
        *length = space ? *length : written;
        c->at += size;
    }
    return !quoted;
}

/* Passes over what follows a cell. False if that was the end of the row. */
static bool next_cell(cursor *c)
{
    char after = *c->at;
    if (after == '\0')
        return false;
    c->at += after == '\r' && c->at[1] == '\n' ? 2 : 1;
    c->line += after != c->separator;
    return after == c->separator;
}

/* How many of the first rows agree on a width above 1. */
static size_t agreement(char *text, char separator)
{
    size_t widths[SAMPLE_ROWS], rows = 0, best = 0;
    cursor c = {.separator = separator};
    for (c.at = text; *c.at && rows < SAMPLE_ROWS;) {
        size_t width = 0, length, total = 0;
        do {
            scan_cell(&c, NULL, &length);
            total += length;
            width++;
        } while (next_cell(&c));
        if (total > 0)
            widths[rows++] = width;
    }
    for (size_t i = 0; i < rows; i++) {
        size_t same = 0;
        for (size_t j = i; j < rows && widths[i] > 1; j++)
            same += widths[j] == widths[i] || (j == i + 1 && widths[j] == widths[i] + 1);
        best = ttci_max(best, same);
    }
    return best;
}

/* A tie goes to the tab, and then to the semicolon, since a comma may be a decimal mark. */
static char find_separator(char *text)
{
    char best = ',';
    size_t most = 0;
    for (const char *separator = "\t;,"; *separator; separator++) {
        size_t rows = agreement(text, *separator);
        if (rows > most) {
            most = rows;
            best = *separator;
        }
    }
    return best;
}

static ttc_status split_row(ttmi_table *t, cursor *c)
{
    ttmi_row row = {.first = (uint32_t)t->cell_count, .line = c->line};
    for (bool more = true; more;) {
        char *cell = c->at;
        size_t length;
        uint32_t line = c->line;
        if (!scan_cell(c, cell, &length))
            return ttci_fail(TTC_ERROR_FORMAT,
                             "%s, line %u: a quote is never closed; close or remove it", t->name,
                             line);
        more = next_cell(c);
        cell[length] = '\0';
        if (t->cell_count == MAX_CELLS)
            return ttci_fail(TTC_ERROR_LIMIT, "%s: past the limit of %d cells; thin or split it",
                             t->name, MAX_CELLS);
        if (!ttci_reserve(&t->cells, &t->cell_capacity, t->cell_count + 1, sizeof *t->cells))
            return ttci_no_memory();
        t->cells[t->cell_count++] = (uint32_t)(cell - t->text);
        row.width++;
        row.filled = length ? row.width : row.filled;
    }
    if (row.filled == 0) {
        t->cell_count = row.first;
        return TTC_OK;
    }
    if (!ttci_reserve(&t->rows, &t->row_capacity, t->row_count + 1, sizeof row))
        return ttci_no_memory();
    t->rows[t->row_count++] = row;
    return TTC_OK;
}

ttc_status ttmi_table_read(const char *path, ttmi_table *t)
{
    *t = (ttmi_table){0};
    if (!path)
        return ttci_null("path");
    t->name = ttmi_file_name(path);
    ttc_status status = ttmi_text_read(path, &t->text);
    if (status)
        return status;
    t->separator = find_separator(t->text);
    for (cursor c = {t->text, t->separator, 1}; *c.at && !status;)
        status = split_row(t, &c);
    if (!status && t->row_count == 0)
        return ttci_fail(TTC_ERROR_FORMAT, "%s: the file is empty; it needs a header row", t->name);
    return status;
}

void ttmi_table_free(ttmi_table *t)
{
    free(t->text);
    free(t->cells);
    free(t->rows);
}

void ttmi_set_row_message(const ttmi_table *t, size_t row, const char *format, ...)
{
    char text[TTCI_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    ttci_set_message("%s, line %u: %s", t->name, t->rows[row].line, text);
}
