/* Writing the nodes and the edges of a graph as text in memory. */
#include "graphml/graphml_tables.h"

#include "common/failure.h"
#include "common/names.h"
#include "graphml/graphml_names.h"

#include <stdlib.h>
#include <string.h>

/* Appends a quoted cell, which NULL leaves empty, and then `after`. */
static void append_cell(buffer *table, const char *text, const char *after)
{
    text = text ? text : "";
    append_text(table, "\"");
    /* The readers take an apostrophe off a name that a spreadsheet would run. */
    if (*text == '\'' && strspn(text + strspn(text, "'"), "=+-@\t\r") > 0)
        append_text(table, "'");
    for (; *text; text++)
        append_bytes(table, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    append_text(table, "\"");
    append_text(table, after);
}

static ttc_status add_table(const graphml *graph, const buffer *table, const char *path,
                            ttcme_format *format)
{
    if (table->failed)
        return failure(TTC_ERROR_MEMORY, "%s: out of memory, or past the limit of %d MiB as a list",
                       graph->file_name, MAX_BUFFER_BYTES >> 20);
    return ttcme_format_add_text(format, path, table->bytes, table->size);
}

ttc_status read_graph_nodes(const graphml *graph, ttcme_data **out)
{
    buffer table = {0};
    ttcme_format *format = NULL;
    node_name *names = NULL;
    ttc_status status = name_graph_nodes(graph, NULL, &names);
    if (status)
        goto out;
    append_text(&table, *names->group ? "group,node\n" : "node\n");
    for (size_t i = 0; i < element_count(&graph->nodes); i++) {
        if (*names->group)
            append_cell(&table, names[i].group, ",");
        append_cell(&table, names[i].name, "\n");
    }
    status = ttcme_format_create(&format);
    if (status)
        goto out;
    status = add_table(graph, &table, graph->file_name, format);
    if (status)
        goto out;
    status = ttcme_data_read_members(graph->file_name, format, out);
out:
    ttcme_format_destroy(format);
    free(names);
    free(table.bytes);
    return status;
}

/* The last column of the list. */
typedef enum { PROBABILITIES, WEIGHTS, UNUSED_WEIGHTS } last_column;

/* Weights that were not asked for go as NetworkX's attributes, on which the library writes a note.
 */
static void append_last_cell(buffer *table, const graph_element *edge, last_column kind)
{
    const char *value = edge->values[kind == PROBABILITIES ? GRAPH_PROBABILITY : GRAPH_WEIGHT];
    if (kind != UNUSED_WEIGHTS) {
        append_cell(table, value, "");
    } else if (value && value[strspn(value, "0123456789+-.eE")] == '\0') {
        append_text(table, "{'weight': ");
        append_text(table, value);
        append_text(table, "}");
    } else {
        append_text(table, "{}");
    }
}

/* Each row goes on the line that its edge has in the file, where it can, so that the library's
 * messages point there. */
static ttc_status append_edges(buffer *table, const graphml *graph, const node_name *names,
                               last_column kind)
{
    const graph_element *edges = graph->edges.bytes;
    unsigned long line = 1;
    for (size_t i = 0; i < element_count(&graph->edges); i++) {
        const node_name *source = &names[find_graph_node(graph, edges[i].ends[0])];
        const node_name *target = &names[find_graph_node(graph, edges[i].ends[1])];
        if (strcmp(source->group, target->group) != 0)
            return failure(TTC_ERROR_FORMAT,
                           "%s, line %lu: \"%.60s\" and \"%.60s\" are in different groups, which "
                           "have no contact; remove the edge, or --group",
                           graph->file_name, edges[i].line, source->name, target->name);
        do
            append_text(table, "\n");
        while (++line < edges[i].line);
        if (*source->group)
            append_cell(table, source->group, " ");
        append_cell(table, source->name, " ");
        append_cell(table, target->name, " ");
        append_cell(table, edges[i].direction, " ");
        append_last_cell(table, &edges[i], kind);
    }
    return TTC_OK;
}

ttc_status add_graph_links(const graphml *graph, const ttcme_data *data, bool as_priors,
                           const char *path, ttcme_format *format)
{
    const char *key = graph->weight_key;
    if (key && !graph->has_weights && !equal_but_for_case(key, "count"))
        return failure(TTC_ERROR_FORMAT,
                       "%s: the edges have no attribute \"%.60s\"; check --weights",
                       graph->file_name, key);
    buffer table = {0};
    node_name *names = NULL;
    ttc_status status = name_graph_nodes(graph, data, &names);
    if (status)
        goto out;

    /* The cells are parted by spaces, since only such a list may give nodes by their places. */
    append_text(&table, *names->group ? "group source target type " : "source target type ");
    last_column kind = as_priors ? PROBABILITIES : key ? WEIGHTS : UNUSED_WEIGHTS;
    if (as_priors)
        append_text(&table, "probability");
    else
        append_cell(&table, key && graph->has_weights ? key : "attributes", "");
    status = append_edges(&table, graph, names, kind);
    if (status)
        goto out;
    status = add_table(graph, &table, path, format);
out:
    free(names);
    free(table.bytes);
    return status;
}
