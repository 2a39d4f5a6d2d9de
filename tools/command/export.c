/* The network as CSV, GraphML or DOT. */
#include "command.h"

#include <math.h>
#include <string.h>
#include <strings.h>

typedef void (*escaper)(FILE *file, const char *name);

static const char *group_of(const outcome *o, size_t node)
{
    return ttcme_data_group_name(o->data, ttcme_data_node_group(o->data, node));
}

/* A node's name; with groups, where names repeat, "number of the group/name". */
static void put_id(FILE *file, const outcome *o, size_t node, escaper put)
{
    fputc('"', file);
    if (is_grouped(o))
        fprintf(file, "%zu/", ttcme_data_node_group(o->data, node) + 1);
    put(file, ttcme_data_node_name(o->data, node));
    fputc('"', file);
}

/* Writes a link's probability between two texts, if it has one. */
static void put_probability(FILE *file, const outcome *o, const size_t link[2], const char *before,
                            const char *after)
{
    double probability = ttcme_result_link_probability(o->result, link[0], link[1]);
    if (!isnan(probability))
        fprintf(file, "%s%.6f%s", before, probability, after);
}

static bool write_csv(FILE *file, const outcome *o)
{
    size_t link[2];
    fprintf(file, "%ssource,target%s\n", is_grouped(o) ? "group," : "",
            has_probabilities(o) ? ",probability" : "");
    for (size_t i = 0; next_link(ttcme_result_network(o->result), NULL, &i, link);) {
        if (is_grouped(o)) {
            put_csv_name(file, group_of(o, link[0]));
            fputc(',', file);
        }
        put_csv_name(file, ttcme_data_node_name(o->data, link[0]));
        fputc(',', file);
        put_csv_name(file, ttcme_data_node_name(o->data, link[1]));
        put_probability(file, o, link, ",", "");
        fputc('\n', file);
    }
    return true;
}

static bool write_graphml(FILE *file, const outcome *o)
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
    for (size_t n = 0; n < ttcme_data_node_count(o->data); n++) {
        fputs("    <node id=", file);
        put_id(file, o, n, put_markup);
        fputs("><data key=\"name\">", file);
        put_markup(file, ttcme_data_node_name(o->data, n));
        if (is_grouped(o)) {
            fputs("</data><data key=\"group\">", file);
            put_markup(file, group_of(o, n));
        }
        fputs("</data></node>\n", file);
    }
    for (size_t i = 0; next_link(ttcme_result_network(o->result), NULL, &i, link);) {
        fputs("    <edge source=", file);
        put_id(file, o, link[0], put_markup);
        fputs(" target=", file);
        put_id(file, o, link[1], put_markup);
        fputc('>', file);
        put_probability(file, o, link, "<data key=\"probability\">", "</data>");
        fputs("</edge>\n", file);
    }
    fputs("  </graph>\n</graphml>\n", file);
    return true;
}

/* Graphviz reads entities in a label, so an ampersand is written as one. */
static void put_label(FILE *file, const char *name)
{
    fputs("label=\"", file);
    for (; *name; name++)
        put_dot(file, *name == '&' ? "&amp;" : (char[]){*name, '\0'});
    fputc('"', file);
}

static bool write_dot(FILE *file, const outcome *o)
{
    size_t link[2];
    fputs("graph contacts {\n", file);
    for (size_t g = 0; g < ttcme_data_group_count(o->data); g++) {
        size_t first = ttcme_data_group_first(o->data, g);
        if (is_grouped(o)) {
            fprintf(file, "subgraph cluster_%zu {\n  ", g + 1);
            put_label(file, ttcme_data_group_name(o->data, g));
            fputs(";\n", file);
        }
        for (size_t n = first; n < first + ttcme_data_group_size(o->data, g); n++) {
            fputs("  ", file);
            put_id(file, o, n, put_dot);
            fputs(" [", file);
            put_label(file, ttcme_data_node_name(o->data, n));
            fputs("];\n", file);
        }
        fputs(is_grouped(o) ? "}\n" : "", file);
    }
    for (size_t i = 0; next_link(ttcme_result_network(o->result), NULL, &i, link);) {
        fputs("  ", file);
        put_id(file, o, link[0], put_dot);
        fputs(" -- ", file);
        put_id(file, o, link[1], put_dot);
        put_probability(file, o, link, " [probability=", "]");
        fputs(";\n", file);
    }
    fputs("}\n", file);
    return true;
}

writer network_writer(const char *path)
{
    const char *dot = strrchr(path, '.'), *extension = dot ? dot + 1 : "";
    if (strcasecmp(extension, "csv") == 0)
        return write_csv;
    if (strcasecmp(extension, "graphml") == 0)
        return write_graphml;
    return strcasecmp(extension, "dot") == 0 || strcasecmp(extension, "gv") == 0 ? write_dot : NULL;
}
