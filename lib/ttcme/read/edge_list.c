/* Finding the columns of an edge list, and reading its rows. */
#include "read/edge_list.h"

#include "read/cells.h"
#include "read/commas.h"

static const char source_names[] = "source,from,node1,node_1,node 1,node_a,node a,id1,animal1,ego";
static const char target_names[] = "target,to,node2,node_2,node 2,node_b,node b,id2,animal2,alter";

/* Where the cells of a row are. Any but the source and the target may be TTMI_NO_COLUMN. */
typedef struct {
    size_t source, target, group, weight, probability;
    size_t linked; /* 0 or 1, which switches the row off or on */
    size_t width;  /* the most cells that a row may fill */
} edge_columns;

/* The place, in the rows below a header, of the first column that has one of these names; or
 * TTMI_NO_COLUMN. */
static size_t find_column(const ttmi_table *table, size_t header, const char *names)
{
    for (size_t column = 0; column < table->rows[header].filled; column++)
        if (ttmi_is_listed(ttmi_cell(table, header, column), names))
            return column + ttmi_has_row_names(table, header);
    return TTMI_NO_COLUMN;
}

bool ttmi_find_edge_list_header(const ttmi_table *table, size_t *header)
{
    for (size_t row = 0; row < table->row_count && row < TTMI_MAX_TITLE_ROWS; row++) {
        if (find_column(table, row, source_names) != TTMI_NO_COLUMN &&
            find_column(table, row, target_names) != TTMI_NO_COLUMN) {
            *header = row;
            return true;
        }
    }
    return false;
}

/* The column may have the name that it has in the snapshots, or be called "group". */
static size_t find_group_column(const ttmi_table *table, size_t header, const ttcme_format *format)
{
    if (format->columns[TTCME_COLUMN_GROUP]) {
        size_t column = find_column(table, header, format->columns[TTCME_COLUMN_GROUP]);
        if (column != TTMI_NO_COLUMN)
            return column;
    }
    return find_column(table, header, "group");
}

static ttc_status read_linked(const ttmi_named_links *file, size_t row, size_t column, bool *linked)
{
    *linked = true;
    if (column == TTMI_NO_COLUMN)
        return TTC_OK;
    const char *text = ttmi_cell(&file->table, row, column);
    ttmi_link_code code = ttmi_parse_link_code(text);
    if (code != TTMI_BAD_LINK_CODE && *text != '\0')
        *linked = code == TTMI_LINKED;
    else if (file->purpose != TTMI_FOR_NODES)
        return ttmi_bad_row(&file->table, row,
                            "the weight \"%.60s\" is not 0 or 1; links have no weights unless "
                            "--weights names their column, so name it, or remove it",
                            text);
    return TTC_OK;
}

static ttc_status read_probability(const ttmi_table *table, size_t row, size_t column,
                                   double *probability)
{
    const char *text = column == TTMI_NO_COLUMN ? "" : ttmi_cell(table, row, column);
    if (ttmi_parse_number(text, probability) && *probability >= 0 && *probability <= 1)
        return TTC_OK;
    return ttmi_bad_row(table, row,
                        "\"%.60s\" is not a probability; give each pair one from 0 to 1, in a "
                        "column named probability",
                        text);
}

/* NULL for TTMI_NO_COLUMN. */
static const char *name_at(const ttmi_table *table, size_t row, size_t column)
{
    return column == TTMI_NO_COLUMN ? NULL : ttmi_unescaped_name(ttmi_cell(table, row, column));
}

static ttc_status read_row(ttmi_named_links *file, size_t row, const edge_columns *columns)
{
    const ttmi_table *table = &file->table;
    if (table->rows[row].filled > columns->width)
        return ttmi_bad_row(
            table, row, "the row has %u cells, not %zu; quote any name that holds the separator",
            table->rows[row].filled, columns->width);
    bool linked;
    ttc_status status = read_linked(file, row, columns->linked, &linked);
    if (status)
        return status;
    if (!linked)
        return TTC_OK;
    ttmi_named_link link = {
        .ends = {name_at(table, row, columns->source), name_at(table, row, columns->target)},
        .group = name_at(table, row, columns->group),
        .row = row,
        .weight = 1};
    if (file->purpose == TTMI_FOR_PRIORS)
        status = read_probability(table, row, columns->probability, &link.probability);
    else if (columns->weight != TTMI_NO_COLUMN)
        status = ttmi_read_weight(table, row, ttmi_cell(table, row, columns->weight), &link.weight);
    if (status)
        return status;
    return ttmi_named_links_add(file, link);
}

static ttc_status read_rows(ttmi_named_links *file, size_t first_row, const edge_columns *columns)
{
    for (size_t row = first_row; row < file->table.row_count; row++) {
        ttc_status status = read_row(file, row, columns);
        if (status)
            return status;
    }
    return TTC_OK;
}

/* Finds the column that the user named. One called "weight" is then no switch, and nor is this one.
 */
static ttc_status find_weights(const ttmi_named_links *file, size_t header, edge_columns *columns)
{
    const ttmi_table *table = &file->table;
    const char *name = file->format->weights;
    size_t column = 0, count = table->rows[header].filled;
    while (column < count && !ttmi_equal_ignoring_case(ttmi_cell(table, header, column), name))
        column++;
    if (column == count)
        return ttmi_bad_row(table, header, "the header has no column \"%.60s\"; check --weights",
                            name);
    columns->weight = column + ttmi_has_row_names(table, header);
    columns->linked = find_column(table, header, "linked,link");
    if (columns->linked == columns->weight)
        columns->linked = TTMI_NO_COLUMN;
    return ttmi_check_commas(table, header + 1, columns->weight, 1, "weights");
}

ttc_status ttmi_read_edge_list(ttmi_named_links *file, size_t header)
{
    const ttmi_table *table = &file->table;
    edge_columns columns = {
        .source = find_column(table, header, source_names),
        .target = find_column(table, header, target_names),
        .group = find_group_column(table, header, file->format),
        .weight = TTMI_NO_COLUMN,
        .linked = find_column(table, header, "weight,linked,link"),
        .probability = find_column(table, header, "probability,prior"),
        .width = (size_t)table->rows[header].filled + ttmi_has_row_names(table, header),
    };
    if (ttmi_has_weights(file)) {
        ttc_status status = find_weights(file, header, &columns);
        if (status)
            return status;
    }
    return read_rows(file, header + 1, &columns);
}

ttc_status ttmi_read_bare_pairs(ttmi_named_links *file, size_t first_row)
{
    static const edge_columns columns = {
        .source = 0,
        .target = 1,
        .group = TTMI_NO_COLUMN,
        .weight = TTMI_NO_COLUMN,
        .linked = TTMI_NO_COLUMN,
        .probability = TTMI_NO_COLUMN,
        .width = 2,
    };
    return read_rows(file, first_row, &columns);
}
