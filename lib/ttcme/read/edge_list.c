/* Reading the rows of a list of links, once its columns are known. */
#include "read/edge_list.h"

#include "read/attributes.h"
#include "read/cells.h"
#include "read/commas.h"

typedef struct {
    ttmi_named_links *file;
    const ttmi_edge_columns *columns;
    bool drops_weights, drops_directions; /* The file has them, but they were not asked for. */
} edge_reader;

ttmi_edge_columns ttmi_pair_columns(void)
{
    return (ttmi_edge_columns){
        .source = 0,
        .target = 1,
        .group = TTMI_NO_COLUMN,
        .probability = TTMI_NO_COLUMN,
        .weight = TTMI_NO_COLUMN,
        .attributes = TTMI_NO_COLUMN,
        .linked = TTMI_NO_COLUMN,
        .time = TTMI_NO_COLUMN,
        .type = TTMI_NO_COLUMN,
        .width = 2,
    };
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

/* Unless weights were asked for, a weight is 0 or else counts as 1. */
static ttc_status read_weight(edge_reader *reader, size_t row, double *weight)
{
    const ttmi_named_links *file = reader->file;
    const ttmi_edge_columns *columns = reader->columns;
    const char *text = ttmi_cell(&file->table, row, columns->weight);
    char attribute[TTMI_WORD_SIZE];
    if (columns->weight == TTMI_NO_COLUMN) {
        if (columns->attributes == TTMI_NO_COLUMN)
            return TTC_OK;
        const char *key = ttmi_has_weights(file) ? file->format->weights : "weight";
        ttmi_find_attribute(ttmi_cell(&file->table, row, columns->attributes), key, attribute);
        if (*attribute == '\0' && ttmi_has_weights(file))
            return ttmi_bad_row(&file->table, row,
                                "the link has no attribute '%.60s'; add it, or check --weights",
                                key);
        text = attribute;
    }
    if (ttmi_has_weights(file))
        return ttmi_read_weight(&file->table, row, text, weight);
    double number;
    if (ttmi_parse_number(text, &number)) {
        *weight = number != 0;
        reader->drops_weights |= number != 1;
    } else if (columns->weight != TTMI_NO_COLUMN && *text != '\0') {
        return ttmi_bad_row(&file->table, row,
                            "the third cell, \"%.60s\", is no weight; give each row two names, in "
                            "quotes if they hold the separator",
                            text);
    }
    return TTC_OK;
}

/* With directed links, a row that says it is undirected gives one each way. */
static ttc_status add_links(edge_reader *reader, ttmi_named_link link)
{
    ttmi_named_links *file = reader->file;
    const char *type = ttmi_cell(&file->table, link.row, reader->columns->type);
    ttc_status status = ttmi_named_links_add(file, link);
    if (status)
        return status;
    if (!file->format->directed) {
        reader->drops_directions |= ttmi_equal_ignoring_case(type, "directed");
        return TTC_OK;
    }
    if (!ttmi_equal_ignoring_case(type, "undirected"))
        return TTC_OK;
    ttmi_named_link reverse = link;
    reverse.ends[0] = link.ends[1];
    reverse.ends[1] = link.ends[0];
    return ttmi_named_links_add(file, reverse);
}

static ttc_status read_row(edge_reader *reader, size_t row)
{
    const ttmi_named_links *file = reader->file;
    const ttmi_edge_columns *columns = reader->columns;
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
    else if (file->purpose == TTMI_FOR_NETWORK)
        status = read_weight(reader, row, &link.weight);
    if (status)
        return status;
    return add_links(reader, link);
}

/* Checks that the weights that were asked for are there, and says how a pair's rows combine. */
static ttc_status plan_weights(ttmi_named_links *file, size_t first_row,
                               const ttmi_edge_columns *columns)
{
    file->sums_weights = file->is_timed;
    if (columns->weight != TTMI_NO_COLUMN)
        return ttmi_check_commas(&file->table, first_row, columns->weight, 1, "weights");
    if (columns->attributes != TTMI_NO_COLUMN)
        return TTC_OK;
    file->sums_weights = true;
    if (ttmi_asks_for_counts(file))
        return TTC_OK;
    return ttmi_bad_row(&file->table, first_row,
                        "weights need the columns source, target and \"%.60s\"; name them so, or "
                        "give --weights count to count each pair's rows",
                        file->format->weights);
}

static ttc_status note_unused(const edge_reader *reader)
{
    if (reader->drops_weights) {
        ttc_status status = ttmi_note_links(
            reader->file,
            "the links have weights%s, which are not used: 0 is no link, and any "
            "other counts as 1. --weights weight uses them.",
            reader->columns->weight == TTMI_NO_COLUMN ? "" : " in the third column");
        if (status)
            return status;
    }
    if (!reader->drops_directions)
        return TTC_OK;
    return ttmi_note_links(reader->file, "the graph is directed, but without --directed each link "
                                         "goes both ways.");
}

ttc_status ttmi_read_edges(ttmi_named_links *file, size_t first_row,
                           const ttmi_edge_columns *columns)
{
    file->is_timed = columns->time != TTMI_NO_COLUMN && file->purpose == TTMI_FOR_NETWORK;
    ttc_status status = ttmi_has_weights(file) ? plan_weights(file, first_row, columns) : TTC_OK;
    if (status)
        return status;
    edge_reader reader = {.file = file, .columns = columns};
    for (size_t row = first_row; row < file->table.row_count; row++) {
        status = read_row(&reader, row);
        if (status)
            return status;
    }
    return note_unused(&reader);
}
