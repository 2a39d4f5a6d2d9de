/* Finding the shape of an adjacency matrix, matching its rows to its columns, and reading it. */
#include "read/adjacency_matrix.h"

#include "base/hash_table.h"
#include "read/cells.h"
#include "read/commas.h"

#include <stdio.h>
#include <string.h>

enum { NUMBER_TEXT_SIZE = 12 };

typedef struct {
    const ttmi_table *table;
    size_t top;   /* the table's row at which the matrix, or its header, starts */
    size_t width; /* the cells of that row, without padding */
    size_t nodes;
    bool has_header, has_row_labels;
    const char **names; /* [nodes], in the order of the columns */
    size_t *rows;       /* [nodes]: the table's row for each of those nodes */
} adjacency_matrix;

static bool is_link_code(const char *text)
{
    return ttmi_parse_link_code(text) != TTMI_BAD_LINK_CODE;
}

static bool is_number(const char *text)
{
    double number;
    return ttmi_parse_number(text, &number);
}

/* A file that is read for its nodes may come with no format, so there a header of names must tell a
 * matrix of two nodes from pairs of numbers. */
static bool may_hold_weights(const ttmi_named_links *file, size_t top)
{
    if (file->purpose != TTMI_FOR_NODES)
        return ttmi_has_weights(file);
    return !is_number(ttmi_cell(&file->table, top, 1)) &&
           is_number(ttmi_cell(&file->table, file->table.row_count - 1, 0));
}

bool ttmi_looks_like_matrix(const ttmi_named_links *file, size_t top)
{
    const ttmi_table *table = &file->table;
    if (table->rows[top].filled > 2)
        return true;
    /* Two columns are a matrix only if they are the two rows of one, perhaps below a header: these
     * have zeros on the diagonal, and may start with a label. */
    size_t rows = table->row_count - top, last = table->row_count - 1;
    if (rows != 2 && rows != 3)
        return false;
    size_t first_column = table->rows[last].filled == 3 ? 1 : 0;
    return strcmp(ttmi_cell(table, last - 1, first_column), "0") == 0 &&
           strcmp(ttmi_cell(table, last, first_column + 1), "0") == 0 &&
           (may_hold_weights(file, top) || is_link_code(ttmi_cell(table, last, first_column)));
}

/* Sets the width, the number of nodes, and whether there are a header and labels. Returns false if
 * the table is not square. */
static bool find_shape(adjacency_matrix *matrix)
{
    const ttmi_table *table = matrix->table;
    const ttmi_row *top_row = &table->rows[matrix->top];
    size_t rows = table->row_count - matrix->top;

    /* Empty cells at the end of the top row are padding, as far as they exceed a square. */
    size_t width = top_row->width;
    while (width > rows && width > top_row->filled)
        width--;
    const char *corner = ttmi_cell(table, matrix->top, 0);
    bool starts_with_entry = *corner != '\0' && is_link_code(corner);

    matrix->width = width;
    matrix->has_header = rows != width || !starts_with_entry;
    matrix->nodes = rows - matrix->has_header;
    if (matrix->nodes == 0 || (width != matrix->nodes && width != matrix->nodes + 1))
        return false;
    /* The header has a corner cell above the labels, or else is shorter than the rows. */
    if (matrix->has_header)
        matrix->has_row_labels =
            width > matrix->nodes || table->rows[matrix->top + 1].width > top_row->width;
    return true;
}

/* Takes the names from the header, or makes them "1", "2", ... if there is none. */
static ttc_status name_nodes(adjacency_matrix *matrix, ttci_pool *pool)
{
    if (matrix->has_header) {
        size_t first_column = matrix->width - matrix->nodes;
        for (size_t i = 0; i < matrix->nodes; i++)
            matrix->names[i] =
                ttmi_unescaped_name(ttmi_cell(matrix->table, matrix->top, first_column + i));
        return TTC_OK;
    }
    char(*numbers)[NUMBER_TEXT_SIZE] = ttci_take(pool, matrix->nodes, sizeof *numbers);
    if (!numbers)
        return ttci_no_memory();
    for (unsigned i = 0; i < matrix->nodes; i++) {
        snprintf(numbers[i], sizeof *numbers, "%u", i + 1);
        matrix->names[i] = numbers[i];
    }
    return TTC_OK;
}

/* The table's row that holds row i of the matrix, as it was written. */
static size_t written_row(const adjacency_matrix *matrix, size_t i)
{
    return matrix->top + matrix->has_header + i;
}

static const char *row_label(const adjacency_matrix *matrix, size_t i)
{
    return ttmi_unescaped_name(ttmi_cell(matrix->table, written_row(matrix, i), 0));
}

/* Whether the labels are the numbers first, first + 1, ... */
static bool labels_count_from(const adjacency_matrix *matrix, size_t first)
{
    for (size_t i = 0; i < matrix->nodes; i++) {
        double number;
        if (!ttmi_parse_number(row_label(matrix, i), &number) || number != (double)(first + i))
            return false;
    }
    return true;
}

/* Sets each node's row to the one with its name for a label. `*unmatched` is NULL if that pairs the
 * nodes and the rows one to one, and otherwise the name of a node to report. */
static ttc_status match_labels(adjacency_matrix *matrix, const char **unmatched)
{
    ttc_status status = TTC_OK;
    ttci_hash_table labels = {0};
    *unmatched = NULL;
    for (size_t i = 0; i < matrix->nodes; i++) {
        const char *label = row_label(matrix, i);
        if (ttci_hash_table_add(&labels, label, strlen(label)) == TTCI_NO_KEY) {
            status = ttci_no_memory();
            goto out;
        }
    }
    bool labels_repeat = labels.count < matrix->nodes;
    for (size_t node = 0; node < matrix->nodes; node++) {
        const char *name = matrix->names[node];
        uint32_t label = ttci_hash_table_find(&labels, name, strlen(name));
        if (label == TTCI_NO_KEY || labels_repeat)
            *unmatched = name;
        else
            matrix->rows[node] = written_row(matrix, label);
    }
out:
    ttci_hash_table_free(&labels);
    return status;
}

/* Rows that are labelled with names may come in any order. Rows without labels, or with labels that
 * only count them, are in the order of the columns. `*unmatched` is NULL, or a node with no row. */
static ttc_status find_rows(adjacency_matrix *matrix, const char **unmatched)
{
    *unmatched = NULL;
    if (matrix->has_row_labels) {
        ttc_status status = match_labels(matrix, unmatched);
        if (status || !*unmatched)
            return status;
        if (labels_count_from(matrix, 0) || labels_count_from(matrix, 1))
            *unmatched = NULL;
    }
    for (size_t node = 0; node < matrix->nodes; node++)
        matrix->rows[node] = written_row(matrix, node);
    return TTC_OK;
}

/* Gives each node of a square table its name and its row. */
static ttc_status lay_out(adjacency_matrix *matrix, ttci_pool *pool, const char **unmatched)
{
    matrix->names = ttci_take(pool, matrix->nodes, sizeof *matrix->names);
    matrix->rows = ttci_take(pool, matrix->nodes, sizeof *matrix->rows);
    if (pool->failed)
        return ttci_no_memory();
    ttc_status status = name_nodes(matrix, pool);
    if (status)
        return status;
    return find_rows(matrix, unmatched);
}

/* Checks that a node's row is complete, and adds the node. */
static ttc_status add_node(ttmi_named_links *file, const adjacency_matrix *matrix, size_t node)
{
    const ttmi_row *row = &matrix->table->rows[matrix->rows[node]];
    size_t cells = matrix->has_row_labels + matrix->nodes;
    if (row->width < cells || row->filled > cells)
        return ttmi_bad_row(matrix->table, matrix->rows[node],
                            "the row has %u cells, not %zu; make the matrix square", row->width,
                            cells);
    return ttmi_named_links_add(
        file, (ttmi_named_link){.ends = {matrix->names[node]}, .row = matrix->top, .weight = 1});
}

static const char *entry_at(const adjacency_matrix *matrix, size_t i, size_t j)
{
    return ttmi_cell(matrix->table, matrix->rows[i], matrix->has_row_labels + j);
}

/* An empty entry is no link, and so is a missing value on the diagonal. */
static ttc_status read_weight(const ttmi_named_links *file, const adjacency_matrix *matrix,
                              size_t i, size_t j, double *weight)
{
    const char *text = entry_at(matrix, i, j);
    *weight = 0;
    if (*text == '\0' || (i == j && ttmi_is_listed(text, "na,nan")))
        return TTC_OK;
    if (ttmi_has_weights(file))
        return ttmi_read_weight(matrix->table, matrix->rows[i], text, weight);
    ttmi_link_code code = ttmi_parse_link_code(text);
    if (code == TTMI_BAD_LINK_CODE)
        return ttmi_bad_row(matrix->table, matrix->rows[i],
                            "the entry \"%.60s\" is not 0 or 1, and links have no weights unless "
                            "asked; to read a weighted matrix, give --weights weight",
                            text);
    *weight = code == TTMI_LINKED;
    return TTC_OK;
}

/* Checks entry (i, j). Links that go both ways are added once, from the lower triangle. */
static ttc_status read_entry(ttmi_named_links *file, const adjacency_matrix *matrix, size_t i,
                             size_t j)
{
    ttmi_named_link link = {.ends = {matrix->names[i], matrix->names[j]}, .row = matrix->rows[i]};
    ttc_status status = read_weight(file, matrix, i, j, &link.weight);
    if (status)
        return status;
    bool directed = file->format->directed;
    if (!directed && j < i) {
        double mirrored;
        status = read_weight(file, matrix, j, i, &mirrored);
        if (status)
            return status;
        if (mirrored != link.weight)
            return ttmi_bad_row(matrix->table, matrix->rows[i],
                                "the matrix is asymmetric at \"%.60s\" and \"%.60s\"; make it "
                                "symmetric, or with --directed let each row infect the columns",
                                matrix->names[i], matrix->names[j]);
    }
    if (link.weight == 0 || (!directed && j > i))
        return TTC_OK;
    return ttmi_named_links_add(file, link);
}

static ttc_status add_nodes_and_links(ttmi_named_links *file, const adjacency_matrix *matrix)
{
    for (size_t node = 0; node < matrix->nodes; node++) {
        ttc_status status = add_node(file, matrix, node);
        if (status)
            return status;
    }
    if (file->purpose == TTMI_FOR_NODES)
        return TTC_OK;
    for (size_t i = 0; i < matrix->nodes; i++) {
        for (size_t j = 0; j < matrix->nodes; j++) {
            ttc_status status = read_entry(file, matrix, i, j);
            if (status)
                return status;
        }
    }
    return ttmi_check_commas(matrix->table, written_row(matrix, 0), matrix->has_row_labels,
                             matrix->nodes, "weights");
}

ttc_status ttmi_confirm_matrix(ttmi_named_links *file, size_t top, bool *is_matrix)
{
    adjacency_matrix matrix = {.table = &file->table, .top = top};
    *is_matrix = find_shape(&matrix);
    if (!*is_matrix)
        return TTC_OK;
    const char *unmatched;
    ttc_status status = lay_out(&matrix, &file->pool, &unmatched);
    if (status)
        return status;
    bool has_known_names = matrix.has_header, has_empty_diagonal = !unmatched, is_binary = true;
    for (size_t i = 0; i < matrix.nodes; i++) {
        const char *entry = entry_at(&matrix, i, i);
        has_known_names &= ttmi_is_known_node(file, matrix.names[i]) && !is_number(matrix.names[i]);
        has_empty_diagonal &=
            ttmi_parse_link_code(entry) == TTMI_UNLINKED || ttmi_is_listed(entry, "na,nan");
        for (size_t j = 0; j < matrix.nodes && is_binary; j++)
            is_binary = is_link_code(entry_at(&matrix, i, j));
    }
    /* A faulty matrix is one too, so that its fault is named; but a filled corner may be a time. */
    bool has_corner = matrix.width > matrix.nodes && *ttmi_cell(&file->table, top, 0) != '\0';
    *is_matrix = has_empty_diagonal || (!has_corner && (has_known_names || is_binary));
    return TTC_OK;
}

ttc_status ttmi_read_matrix(ttmi_named_links *file, size_t top)
{
    adjacency_matrix matrix = {.table = &file->table, .top = top};
    if (!find_shape(&matrix))
        return ttmi_bad_row(&file->table, top,
                            "this is neither a square matrix nor a list of links; for a list, "
                            "name two columns source and target%s",
                            file->table.separator == ' ' ? ", and quote names with spaces" : "");
    file->unnamed_nodes = matrix.has_header ? 0 : matrix.nodes;
    const char *unmatched;
    ttc_status status = lay_out(&matrix, &file->pool, &unmatched);
    if (status)
        return status;
    if (unmatched)
        return ttmi_bad_row(
            &file->table, top,
            "node \"%.60s\" needs exactly one row; give the rows the names of the columns",
            unmatched);
    return add_nodes_and_links(file, &matrix);
}
