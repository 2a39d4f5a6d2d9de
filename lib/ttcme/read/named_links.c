/* Telling a list of links from an adjacency matrix, and reading either. */
#include "read/named_links.h"

#include "base/hash_table.h"
#include "read/cells.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TITLE_ROWS = 50, NUMBER_SIZE = 12 };

#define NONE SIZE_MAX

static ttc_status add(ttmi_named_links *n, const char *a, const char *b, const char *group,
                      size_t row)
{
    if (!*a || (b && !*b))
        return ttmi_bad_row(&n->table, row, "a node's name is missing; fill it in");
    if (b && strcmp(a, b) == 0)
        return ttmi_bad_row(&n->table, row,
                            "node \"%.60s\" is linked to itself; remove the self-link", a);
    if (!ttci_reserve(&n->links, &n->capacity, n->count + 1, sizeof *n->links))
        return ttci_no_memory();
    n->links[n->count++] = (ttmi_named_link){{a, b}, group, row, NAN};
    return TTC_OK;
}

static const char *name_at(const ttmi_table *t, size_t row, size_t column)
{
    return ttmi_plain_name(ttmi_cell(t, row, column));
}

static size_t find_column(const ttmi_table *t, size_t row, const char *names)
{
    for (size_t column = 0; column < t->rows[row].filled; column++)
        if (ttmi_is_listed(ttmi_cell(t, row, column), names))
            return column;
    return NONE;
}

/* 0 or 1, or -1 for anything else. An empty cell is 0. */
static int link_value(const char *text)
{
    static const ttcme_format usual;
    int8_t state;
    return !*text ? 0 : ttmi_parse_state(&usual, text, &state) && state >= 0 ? state == 1 : -1;
}

/* Gives the link added last its probability, if the file is read for priors. */
static ttc_status add_prior(ttmi_named_links *n, size_t row, const char *text)
{
    double *p = &n->links[n->count - 1].probability;
    if (!n->priors || (ttmi_parse_number(text, p) && *p >= 0 && *p <= 1))
        return TTC_OK;
    return ttmi_bad_row(&n->table, row,
                        "\"%.60s\" is not a probability; give each pair one from 0 to 1, in "
                        "a column named probability",
                        text);
}

/* `header` is NONE for a file of bare pairs that start at row `first`. */
static ttc_status read_list(ttmi_named_links *n, const ttcme_format *format, size_t header,
                            size_t first, const size_t ends[2])
{
    const ttmi_table *t = &n->table;
    size_t group = NONE, weight = NONE, prior = NONE, shift = 0, width = 2;
    if (header != NONE) {
        const char *named = format ? format->columns[TTCME_COLUMN_GROUP] : NULL;
        group = named ? find_column(t, header, named) : NONE;
        group = group == NONE ? find_column(t, header, "group") : group;
        weight = find_column(t, header, "weight,linked,link");
        prior = find_column(t, header, "probability,prior");
        shift = first < t->row_count && t->rows[first].filled == t->rows[header].width + 1;
        width = t->rows[header].filled + shift;
    }
    ttc_status status = TTC_OK;
    for (size_t row = first; row < t->row_count && !status; row++) {
        const char *value = weight == NONE ? "1" : ttmi_cell(t, row, weight + shift);
        if (t->rows[row].filled > width)
            return ttmi_bad_row(t, row,
                                "the row has %u cells, not %zu; quote any name that holds "
                                "the separator",
                                t->rows[row].filled, width);
        if (link_value(value) < 0 || !*value)
            return ttmi_bad_row(t, row,
                                "the weight \"%.60s\" is not 0 or 1; links have no weights, "
                                "so remove that column",
                                value);
        if (!link_value(value))
            continue;
        status = add(n, name_at(t, row, ends[0] + shift), name_at(t, row, ends[1] + shift),
                     group == NONE ? NULL : name_at(t, row, group + shift), row);
        status = status ? status
                        : add_prior(n, row, prior == NONE ? "" : ttmi_cell(t, row, prior + shift));
    }
    return status;
}

typedef struct {
    size_t order, first_row, first_column;
    const char **names;
    size_t *rows; /* the row of each column's node */
} matrix;

/* Labelled rows may come in any order. Labels that only count the rows are an index. */
static ttc_status match_rows(const ttmi_table *t, matrix *m)
{
    ttci_hash_table labels = {0};
    size_t counting[2] = {0}, unmatched = NONE;
    bool failed = false;
    for (size_t i = 0; i < m->order; i++) {
        const char *label = name_at(t, m->first_row + i, 0);
        double number = -1;
        ttmi_parse_number(label, &number);
        counting[0] += number == (double)i;
        counting[1] += number == (double)i + 1;
        failed |= ttci_hash_table_add(&labels, label, strlen(label)) == TTCI_NO_KEY;
    }
    for (size_t i = 0; i < m->order; i++) {
        uint32_t row = ttci_hash_table_find(&labels, m->names[i], strlen(m->names[i]));
        unmatched = row == TTCI_NO_KEY || labels.count < m->order ? i : unmatched;
        m->rows[i] = m->first_row + row;
    }
    ttci_hash_table_free(&labels);
    if (failed)
        return ttci_no_memory();
    if (m->first_column && unmatched != NONE && counting[0] < m->order && counting[1] < m->order)
        return ttmi_bad_row(t, m->first_row - 1,
                            "node \"%.60s\" needs exactly one row; give the rows "
                            "the names of the columns",
                            m->names[unmatched]);
    for (size_t i = 0; i < m->order && (!m->first_column || unmatched != NONE); i++)
        m->rows[i] = m->first_row + i;
    return TTC_OK;
}

static ttc_status read_entries(ttmi_named_links *n, const matrix *m)
{
    const ttmi_table *t = &n->table;
    ttc_status status = TTC_OK;
    for (size_t i = 0; i < m->order && !status; i++) {
        const ttmi_row *row = &t->rows[m->rows[i]];
        if (row->width < m->first_column + m->order || row->filled > m->first_column + m->order)
            return ttmi_bad_row(t, m->rows[i],
                                "the row has %u cells, not %zu; make the matrix square", row->width,
                                m->first_column + m->order);
        status = add(n, m->names[i], NULL, NULL, m->first_row - !n->unnamed);
    }
    for (size_t at = 0; at < m->order * m->order && !status; at++) {
        size_t i = at / m->order, j = at % m->order;
        const char *text = ttmi_cell(t, m->rows[i], m->first_column + j);
        int value = i == j && ttmi_is_listed(text, "na,nan") ? 0 : link_value(text);
        if (value < 0)
            return ttmi_bad_row(t, m->rows[i],
                                "the entry \"%.60s\" is not 0 or 1; links have no weights", text);
        if (j < i && value != link_value(ttmi_cell(t, m->rows[j], m->first_column + i)))
            return ttmi_bad_row(t, m->rows[i],
                                "the matrix is asymmetric at \"%.60s\" and \"%.60s\"; links "
                                "go both ways, so make it symmetric",
                                m->names[i], m->names[j]);
        if (value && j <= i)
            status = add(n, m->names[j], m->names[i], NULL, m->rows[i]);
    }
    return status;
}

static ttc_status read_matrix(ttmi_named_links *n, size_t top)
{
    const ttmi_table *t = &n->table;
    size_t rows = t->row_count - top, width = t->rows[top].width;
    while (width > rows && width > t->rows[top].filled)
        width--;
    bool bare = rows == width && *ttmi_cell(t, top, 0) && link_value(ttmi_cell(t, top, 0)) >= 0;
    matrix m = {.order = rows - !bare, .first_row = top + !bare};
    if (m.order == 0 || (width != m.order && width != m.order + 1))
        return ttmi_bad_row(t, top,
                            "this is neither a square matrix nor a list of links; for a list, "
                            "name two columns source and target");
    m.first_column = !bare && (width > m.order || t->rows[top + 1].width > t->rows[top].width);
    m.names = ttci_take(&n->pool, m.order, sizeof *m.names);
    m.rows = ttci_take(&n->pool, m.order, sizeof *m.rows);
    char(*numbers)[NUMBER_SIZE] = ttci_take(&n->pool, m.order, sizeof *numbers);
    if (!numbers)
        return ttci_no_memory();
    for (unsigned i = 0; i < m.order; i++) {
        snprintf(numbers[i], sizeof *numbers, "%u", i + 1);
        m.names[i] = bare ? numbers[i] : name_at(t, top, width - m.order + i);
    }
    n->unnamed = bare ? m.order : 0;
    ttc_status status = match_rows(t, &m);
    return status ? status : read_entries(n, &m);
}

/* Two columns are a matrix only if they end with the two rows of one. */
static bool is_small_matrix(const ttmi_table *t, size_t top)
{
    size_t rows = t->row_count - top, last = t->row_count - 1, skip = t->rows[last].filled == 3;
    return (rows == 2 || rows == 3) && strcmp(ttmi_cell(t, last - 1, skip), "0") == 0 &&
           strcmp(ttmi_cell(t, last, skip + 1), "0") == 0 &&
           link_value(ttmi_cell(t, last, skip)) >= 0;
}

ttc_status ttmi_named_links_read(const char *path, const ttcme_format *format, bool priors,
                                 ttmi_named_links *n)
{
    static const char *const end_names[2] = {
        "source,from,node1,node_1,node 1,node_a,node a,id1,animal1,ego",
        "target,to,node2,node_2,node 2,node_b,node b,id2,animal2,alter"};
    *n = (ttmi_named_links){.priors = priors};
    const ttmi_table *t = &n->table;
    ttc_status status = ttmi_table_read(path, &n->table);
    if (status)
        return status;
    size_t top = 0, last = t->row_count - 1;
    while (top < last && (t->rows[top].filled < 2 || t->rows[top].width + 1 < t->rows[last].filled))
        top++; /* a title */
    for (size_t row = 0; row <= last && row < TITLE_ROWS; row++) {
        size_t ends[2] = {find_column(t, row, end_names[0]), find_column(t, row, end_names[1])};
        if (ends[0] != NONE && ends[1] != NONE)
            return read_list(n, format, row, row + 1, ends);
    }
    if (priors)
        return ttmi_bad_row(t, top,
                            "priors need the columns source, target and probability; name them so");
    if (t->rows[top].filled > 2 || is_small_matrix(t, top))
        return read_matrix(n, top);
    return read_list(n, format, NONE, top, (size_t[]){0, 1});
}

void ttmi_named_links_free(ttmi_named_links *n)
{
    ttmi_table_free(&n->table);
    ttci_pool_free(&n->pool);
    free(n->links);
}
