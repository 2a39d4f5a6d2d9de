/* Telling "node, node, weight" from "time, node, node", by the cells and the names of the nodes. */
#include "read/bare_list.h"

#include "read/attributes.h"
#include "read/cells.h"
#include "read/edge_header.h"

#include <string.h>

enum { PAIR_WIDTH = 2, TRIPLE_WIDTH = 3 };

static bool is_weight(const char *cell)
{
    double number;
    return ttmi_parse_number(cell, &number) || ttmi_is_attributes(cell);
}

/* The time itself is never used, so this need only tell a number or a date from a name. */
static bool is_time(const char *cell)
{
    double number;
    return ttmi_parse_number(cell, &number) ||
           (strpbrk(cell, "0123456789") && (ttmi_is_digit(*cell) || strchr(cell, ' ')) &&
            strpbrk(cell, "-/.: "));
}

static bool has_weight_last(const ttmi_table *table, size_t row)
{
    return table->rows[row].filled == TRIPLE_WIDTH && is_weight(ttmi_cell(table, row, 2));
}

static bool has_time_first(const ttmi_table *table, size_t row)
{
    return table->rows[row].filled >= TRIPLE_WIDTH && is_time(ttmi_cell(table, row, 0)) &&
           !ttmi_is_attributes(ttmi_cell(table, row, 2));
}

static bool is_binary(const ttmi_table *table, size_t row)
{
    for (size_t column = 0; column < table->rows[row].filled; column++)
        if (!ttmi_is_listed(ttmi_cell(table, row, column), "0,1"))
            return false;
    return true;
}

bool ttmi_looks_like_bare_list(const ttmi_named_links *file, size_t top)
{
    const ttmi_table *table = &file->table;
    size_t last = table->row_count - 1;
    /* Many columns and few rows, or rows of 0 and 1, are rather a matrix that has lost a row. */
    bool is_wide = table->rows[top].filled > 2 * TRIPLE_WIDTH &&
                   table->rows[top].filled >= table->row_count - top;
    if (is_wide || (last > top && is_binary(table, last) && is_binary(table, last - 1)))
        return false;
    return has_weight_last(table, last) || has_time_first(table, last);
}

/* What the rows of a list say for each way to read them. */
typedef struct {
    size_t rows;
    bool may_be_weighted, may_be_timed;
    size_t nodes_first, nodes_third;        /* the cells of those columns that name a node */
    bool first_two_repeat, last_two_repeat; /* in some row, which would make a self-link */
} evidence;

static evidence gather_evidence(const ttmi_named_links *file, size_t first_row)
{
    const ttmi_table *table = &file->table;
    evidence found = {.may_be_weighted = true};
    for (size_t row = first_row; row < table->row_count; row++) {
        const char *first = ttmi_cell(table, row, 0), *second = ttmi_cell(table, row, 1),
                   *third = ttmi_cell(table, row, 2);
        if (table->rows[row].filled < TRIPLE_WIDTH)
            continue; /* Reading the row will say what it lacks. */
        found.rows++;
        found.may_be_weighted &= has_weight_last(table, row);
        found.may_be_timed |= has_time_first(table, row); /* Some times may be missing. */
        /* Ids may count from 0 where the nodes' names do not. */
        found.nodes_first += ttmi_is_known_node(file, first) || strcmp(first, "0") == 0;
        found.nodes_third += ttmi_is_known_node(file, third);
        found.first_two_repeat |= strcmp(first, second) == 0;
        found.last_two_repeat |= strcmp(second, third) == 0;
    }
    return found;
}

/* Where all three columns are numbers, the one that names fewer nodes is the weight or the time. */
static ttc_status choose_reading(const ttmi_named_links *file, size_t first_row, bool *timed)
{
    evidence found = gather_evidence(file, first_row);
    /* With numbers for ids, a single bad weight must not turn a list into contacts. */
    *timed = found.may_be_timed && !found.may_be_weighted &&
             (found.nodes_first <= found.nodes_third || file->purpose == TTMI_FOR_NODES);
    if (!found.may_be_timed || !found.may_be_weighted || found.last_two_repeat)
        return TTC_OK;
    if (found.nodes_third == 0 || found.nodes_third < found.nodes_first)
        *timed = found.nodes_first < found.rows && ttmi_asks_for_counts(file);
    else if (found.first_two_repeat || 2 * found.nodes_first <= found.nodes_third)
        *timed = true;
    else if (found.nodes_first < found.rows || ttmi_asks_for_counts(file))
        return ttmi_bad_row(&file->table, first_row,
                            "the three columns could be two nodes and a weight, or a time and two "
                            "nodes; add the header source,target,weight or time,source,target");
    return TTC_OK;
}

/* Without snapshots, the middle column stands for the nodes, since it holds one either way. */
static ttc_status learn_nodes(ttmi_named_links *file, size_t first_row)
{
    for (size_t row = first_row; row < file->table.row_count; row++) {
        const char *name = ttmi_cell(&file->table, row, 1);
        if (ttci_hash_table_add(&file->known_nodes, name, strlen(name)) == TTCI_NO_KEY)
            return ttci_no_memory();
    }
    return TTC_OK;
}

/* A header has a word above the weights or the times, and names no node. */
static bool is_header(const ttmi_named_links *file, size_t row)
{
    const ttmi_table *table = &file->table;
    if (row + 1 == table->row_count || ttmi_is_known_node(file, ttmi_cell(table, row, 1)))
        return false;
    return !has_weight_last(table, row) && !has_time_first(table, row);
}

static ttc_status place_contacts(ttmi_named_links *file, size_t first_row,
                                 ttmi_edge_columns *columns)
{
    const ttmi_table *table = &file->table;
    const char *second = ttmi_cell(table, first_row, 1);
    bool has_time_of_day = ttmi_is_digit(*second) && strchr(second, ':') &&
                           table->rows[first_row].filled > TRIPLE_WIDTH &&
                           !ttmi_is_known_node(file, second);
    columns->time = 0;
    columns->source = has_time_of_day ? 2 : 1;
    columns->target = columns->source + 1;
    columns->width = SIZE_MAX;
    return ttmi_note_links(file,
                           "the rows are read as timed contacts, with the nodes in columns %zu and "
                           "%zu. Each pair is linked at all times%s.",
                           columns->source + 1, columns->target + 1,
                           ttmi_has_weights(file) ? "" : "; --weights count weighs it by its rows");
}

/* Below an unknown header, the nodes could as well be in the second and third columns. */
static ttc_status note_third_column(ttmi_named_links *file, size_t header)
{
    const ttmi_table *table = &file->table;
    evidence found = gather_evidence(file, header + 1);
    const char *third = ttmi_cell(table, header, 2);
    if (found.nodes_third < found.rows || found.last_two_repeat || ttmi_has_weights(file) ||
        ttmi_equal_ignoring_case(third, "weight"))
        return TTC_OK;
    return ttmi_note_links(file,
                           "the nodes are read from the columns \"%.60s\" and \"%.60s\", but "
                           "\"%.60s\" could hold nodes too. Name the right two source and target.",
                           ttmi_cell(table, header, 0), ttmi_cell(table, header, 1), third);
}

/* R and pandas write a first column that numbers the rows, and has no name. */
static ttc_status read_numbered_rows(ttmi_named_links *file, size_t header)
{
    ttmi_edge_columns columns = ttmi_pair_columns();
    columns.source = 1;
    columns.target = 2;
    return ttmi_read_named_columns(file, header, columns);
}

static ttc_status read_triples(ttmi_named_links *file, size_t top)
{
    const ttmi_table *table = &file->table;
    bool has_header = is_header(file, top), timed;
    if (has_header && *ttmi_cell(table, top, 0) == '\0')
        return read_numbered_rows(file, top);
    size_t first_row = top + has_header;
    ttc_status status = file->purpose == TTMI_FOR_NODES ? learn_nodes(file, first_row) : TTC_OK;
    if (status)
        return status;
    status = choose_reading(file, first_row, &timed);
    if (status)
        return status;
    ttmi_edge_columns columns = ttmi_pair_columns();
    if (timed)
        status = place_contacts(file, first_row, &columns);
    else if (has_header)
        status = note_third_column(file, top);
    if (status)
        return status;
    if (has_header)
        return ttmi_read_named_columns(file, top, columns);
    if (!timed) {
        columns.width = TRIPLE_WIDTH;
        if (ttmi_is_attributes(ttmi_cell(table, table->row_count - 1, 2)))
            columns.attributes = 2;
        else
            columns.weight = 2;
    }
    return ttmi_read_edges(file, first_row, &columns);
}

ttc_status ttmi_read_bare_list(ttmi_named_links *file, size_t top)
{
    if (file->table.rows[top].filled > PAIR_WIDTH)
        return read_triples(file, top);
    ttmi_edge_columns columns = ttmi_pair_columns();
    return ttmi_read_edges(file, top, &columns);
}
