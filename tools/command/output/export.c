/* The inferred network as CSV, GraphML or DOT. */
#include "output/export.h"

#include "common/escape.h"
#include "front/inputs.h"
#include "front/links.h"

#include <math.h>

/* Names may repeat between groups, so with groups an identifier starts with the group's number: as
 * in "2:ann" in GraphML, where a slash is not allowed, and "2/ann" in DOT. */
static void put_graphml_id(FILE *file, const outcome *run, size_t node)
{
    fputc('"', file);
    if (is_grouped(run))
        fprintf(file, "%zu:", ttcme_data_node_group(run->data, node) + 1);
    put_name_token(file, ttcme_data_node_name(run->data, node));
    fputc('"', file);
}

static void put_dot_node_id(FILE *file, const outcome *run, size_t node)
{
    char prefix[sizeof "18446744073709551615/"] = "";
    if (is_grouped(run))
        snprintf(prefix, sizeof prefix, "%zu/", ttcme_data_node_group(run->data, node) + 1);
    put_dot_id(file, prefix, ttcme_data_node_name(run->data, node));
}

/* Writes a link's probability between two texts, if it has one. */
static void put_probability(FILE *file, const outcome *run, const size_t link[2],
                            const char *before, const char *after)
{
    double probability = ttcme_result_link_probability(run->result, link[0], link[1]);
    if (!isnan(probability))
        fprintf(file, "%s%.6f%s", before, probability, after);
}

static bool write_csv(FILE *file, const outcome *run)
{
    size_t link[2];
    fprintf(file, "%ssource,target%s\n", is_grouped(run) ? "group," : "",
            has_probabilities(run) ? ",probability" : "");
    for (size_t cursor = 0; next_link(ttcme_result_network(run->result), NULL, &cursor, link);) {
        if (is_grouped(run)) {
            put_csv_name(file, node_group_name(run, link[0]));
            fputc(',', file);
        }
        put_csv_name(file, ttcme_data_node_name(run->data, link[0]));
        fputc(',', file);
        put_csv_name(file, ttcme_data_node_name(run->data, link[1]));
        put_probability(file, run, link, ",", "");
        fputc('\n', file);
    }
    return true;
}

static bool write_graphml(FILE *file, const outcome *run)
{
    size_t link[2];
    fputs(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n"
        "  <key id=\"name\" for=\"node\" attr.name=\"name\" attr.type=\"string\"/>\n"
        "  <key id=\"group\" for=\"node\" attr.name=\"group\" attr.type=\"string\"/>\n"
        "  <key id=\"probability\" for=\"edge\" attr.name=\"probability\" attr.type=\"double\"/>\n"
        "  <graph edgedefault=\"undirected\">\n",
        file);
    for (size_t n = 0; n < ttcme_data_node_count(run->data); n++) {
        fputs("    <node id=", file);
        put_graphml_id(file, run, n);
        fputs("><data key=\"name\">", file);
        put_markup(file, ttcme_data_node_name(run->data, n));
        if (is_grouped(run)) {
            fputs("</data><data key=\"group\">", file);
            put_markup(file, node_group_name(run, n));
        }
        fputs("</data></node>\n", file);
    }
    for (size_t cursor = 0; next_link(ttcme_result_network(run->result), NULL, &cursor, link);) {
        fputs("    <edge source=", file);
        put_graphml_id(file, run, link[0]);
        fputs(" target=", file);
        put_graphml_id(file, run, link[1]);
        fputc('>', file);
        put_probability(file, run, link, "<data key=\"probability\">", "</data>");
        fputs("</edge>\n", file);
    }
    fputs("  </graph>\n</graphml>\n", file);
    return true;
}

static void put_label_attribute(FILE *file, const char *name)
{
    fputs("label=\"", file);
    put_dot_label(file, name);
    fputc('"', file);
}

/* With groups, each is a cluster, which Graphviz draws in a box of its own. */
static void put_dot_nodes(FILE *file, const outcome *run, size_t group)
{
    size_t first = ttcme_data_group_first(run->data, group);
    size_t end = first + ttcme_data_group_size(run->data, group);
    if (is_grouped(run)) {
        fprintf(file, "subgraph cluster_%zu {\n  ", group + 1);
        put_label_attribute(file, ttcme_data_group_name(run->data, group));
        fputs(";\n", file);
    }
    for (size_t node = first; node < end; node++) {
        fputs("  ", file);
        put_dot_node_id(file, run, node);
        fputs(" [", file);
        put_label_attribute(file, ttcme_data_node_name(run->data, node));
        fputs("];\n", file);
    }
    if (is_grouped(run))
        fputs("}\n", file);
}

static bool write_dot(FILE *file, const outcome *run)
{
    size_t link[2];
    fputs("graph contacts {\n", file);
    for (size_t group = 0; group < ttcme_data_group_count(run->data); group++)
        put_dot_nodes(file, run, group);
    for (size_t cursor = 0; next_link(ttcme_result_network(run->result), NULL, &cursor, link);) {
        fputs("  ", file);
        put_dot_node_id(file, run, link[0]);
        fputs(" -- ", file);
        put_dot_node_id(file, run, link[1]);
        put_probability(file, run, link, " [probability=", "]");
        fputs(";\n", file);
    }
    fputs("}\n", file);
    return true;
}

bool write_network(FILE *file, const outcome *run)
{
    network_kind kind = network_kind_of(run->request->output);
    if (kind == GRAPHML_NETWORK)
        return write_graphml(file, run);
    return kind == DOT_NETWORK ? write_dot(file, run) : write_csv(file, run);
}
