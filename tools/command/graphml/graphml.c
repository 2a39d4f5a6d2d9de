/* Following the events of XML through a GraphML file. A file may declare no entities, so nothing
 * outside it is opened, and nothing in it expands. */
#include "graphml/graphml.h"

#include "common/escape.h"
#include "common/failure.h"
#include "common/names.h"
#include "graphml/xml.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_KEYS = 64 };

/* A <key> that declares an attribute which is kept. */
typedef struct {
    const char *id;
    unsigned attributes; /* a bit for each graph_attribute that it gives */
} graph_key;

typedef struct {
    xml_reader xml;
    graphml *graph;
    ttc_status status;
    size_t depth, graphs;

    graph_key keys[MAX_KEYS];
    size_t key_count;
    unsigned open_key;      /* the attributes of the last <key> */
    graph_element defaults; /* for new nodes and edges */
    buffer *open_elements;  /* The <node> or <edge> that is open is the last of these. */

    /* The <data> or <default> that is open. */
    size_t value_depth; /* 0 if there is none */
    unsigned value_attributes;
    bool is_default;
    buffer value;
} graphml_parser;

static void stop(graphml_parser *state, ttc_status status)
{
    state->status = status;
    state->xml.stopped = true;
}

static void refuse(graphml_parser *state, const char *cause)
{
    stop(state, failure(TTC_ERROR_FORMAT, "%s, line %lu: %s", state->graph->file_name,
                        state->xml.line, cause));
}

static void run_out_of_memory(graphml_parser *state)
{
    stop(state, failure(TTC_ERROR_MEMORY, "out of memory"));
}

/* A copy that the graph owns, without the white space around it; NULL if memory ran out,
 * which stops the parser. */
static char *keep(graphml_parser *state, const char *text)
{
    text += strspn(text, " \t\r\n");
    size_t length = strlen(text);
    while (length > 0 && strchr(" \t\r\n", text[length - 1]))
        length--;
    char *copy = copy_name(text, length);
    append_bytes(&state->graph->texts, (const void *)&copy, sizeof copy);
    if (copy && !state->graph->texts.failed)
        return copy;
    free(copy);
    run_out_of_memory(state);
    return NULL;
}

/* The value of an attribute of an XML tag, or "". */
static const char *find(const char **pairs, const char *name)
{
    for (; *pairs; pairs += 2)
        if (strcmp(pairs[0], name) == 0)
            return pairs[1];
    return "";
}

static bool is_tag(const char *tag, const char *name)
{
    const char *colon = strchr(tag, ':');
    return strcmp(colon ? colon + 1 : tag, name) == 0;
}

static void start_key(graphml_parser *state, const char **pairs)
{
    graphml *graph = state->graph;
    const char *const names[GRAPH_ATTRIBUTES] = {
        [GRAPH_NAME] = "name",
        [GRAPH_LABEL] = "label",
        [GRAPH_CHOSEN_GROUP] = graph->group_key,
        [GRAPH_GROUP] = "group",
        [GRAPH_WEIGHT] = graph->weight_key ? graph->weight_key : "weight",
        [GRAPH_PROBABILITY] = "probability",
    };
    const char *id = find(pairs, "id"), *name = find(pairs, "attr.name");
    const char *domain = find(pairs, "for");
    state->open_key = 0;
    for (unsigned attribute = 0; attribute < GRAPH_ATTRIBUTES; attribute++) {
        const char *owner = attribute < GRAPH_WEIGHT ? "node" : "edge";
        bool applies = !*domain || strcmp(domain, "all") == 0 || strcmp(domain, owner) == 0;
        if (applies && names[attribute] && equal_but_for_case(*name ? name : id, names[attribute]))
            state->open_key |= 1U << attribute;
    }
    graph->has_weights |= (state->open_key >> GRAPH_WEIGHT) & 1;
    if (state->open_key && state->key_count == MAX_KEYS)
        refuse(state, "too many keys have the same names; declare each attribute once");
    else if (state->open_key)
        state->keys[state->key_count++] = (graph_key){keep(state, id), state->open_key};
}

static void start_graph(graphml_parser *state, const char **pairs)
{
    if (state->depth == 2 && ++state->graphs > 1)
        refuse(state, "this is a second graph; keep one in the file");
    else if (state->depth == 2)
        state->defaults.direction = keep(state, find(pairs, "edgedefault"));
}

static void start_element(graphml_parser *state, buffer *elements, const char **pairs)
{
    graph_element element = state->defaults;
    element.line = state->xml.line;
    if (elements == &state->graph->nodes) {
        element.id = keep(state, find(pairs, "id"));
        char *unescaped = keep(state, find(pairs, "id"));
        if (unescaped)
            unescape_name_token(unescaped);
        element.unescaped_id = unescaped;
    } else {
        element.ends[0] = keep(state, find(pairs, "source"));
        element.ends[1] = keep(state, find(pairs, "target"));
        const char *directed = find(pairs, "directed");
        if (*directed)
            element.direction = strchr("tT1", *directed) ? "directed" : "undirected";
    }
    append_bytes(elements, &element, sizeof element);
    state->open_elements = elements;
    if (elements->failed)
        run_out_of_memory(state);
}

static void start_value(graphml_parser *state, unsigned attributes, bool is_default)
{
    state->value_depth = state->depth;
    state->value_attributes = attributes;
    state->is_default = is_default;
    state->value.size = 0;
}

static unsigned attributes_of_key(const graphml_parser *state, const char *id)
{
    unsigned attributes = 0;
    for (size_t i = 0; i < state->key_count; i++)
        if (strcmp(state->keys[i].id, id) == 0)
            attributes |= state->keys[i].attributes;
    return attributes;
}

static void end_value(graphml_parser *state)
{
    state->value_depth = 0;
    graph_element *element = &state->defaults;
    if (state->value.size == 0 || (!state->is_default && !state->open_elements))
        return;
    if (!state->is_default) {
        graph_element *elements = state->open_elements->bytes;
        element = &elements[element_count(state->open_elements) - 1];
    }
    const char *value = keep(state, state->value.bytes);
    for (unsigned attribute = 0; attribute < GRAPH_ATTRIBUTES && value && *value; attribute++)
        if ((state->value_attributes >> attribute) & 1)
            element->values[attribute] = value;
}

static void start_root(graphml_parser *state, const char *tag)
{
    state->graph->is_graphml = is_tag(tag, "graphml");
    if (!state->graph->is_graphml)
        stop(state, TTC_OK);
}

static void on_start(void *context, const char *tag, const char **pairs)
{
    graphml_parser *state = context;
    state->depth++;
    if (state->value_depth)
        return;
    if (state->depth == 1)
        start_root(state, tag);
    else if (is_tag(tag, "key"))
        start_key(state, pairs);
    else if (is_tag(tag, "default"))
        start_value(state, state->open_key, true);
    else if (is_tag(tag, "graph"))
        start_graph(state, pairs);
    else if (is_tag(tag, "node"))
        start_element(state, &state->graph->nodes, pairs);
    else if (is_tag(tag, "edge"))
        start_element(state, &state->graph->edges, pairs);
    else if (is_tag(tag, "data"))
        start_value(state, attributes_of_key(state, find(pairs, "key")), false);
    else if (is_tag(tag, "hyperedge"))
        refuse(state, "a hyperedge is no link; write an edge for each pair of its nodes");
    else if (is_tag(tag, "locator"))
        refuse(state, "the graph is kept in another file; give that one");
}

static void on_end(void *context, const char *tag)
{
    graphml_parser *state = context;
    if (state->value_depth == state->depth)
        end_value(state);
    else if (!state->value_depth && (is_tag(tag, "node") || is_tag(tag, "edge")))
        state->open_elements = NULL;
    state->depth--;
}

static void on_text(void *context, const char *text, size_t length)
{
    graphml_parser *state = context;
    if (!state->value_depth || !state->value_attributes)
        return;
    append_bytes(&state->value, text, length);
    if (state->value.failed)
        run_out_of_memory(state);
}

static void on_declarations(void *context, const char *doctype)
{
    if (is_tag(doctype, "graphml"))
        refuse(context, "the DOCTYPE has declarations, such as entities, which are not read; "
                        "remove it");
    else
        stop(context, TTC_OK);
}

static void on_unknown_entity(void *context)
{
    refuse(context, "an entity is declared in another file, which is not read; write it out");
}

static int by_id(const void *left, const void *right)
{
    return strcmp(((const graph_element *)left)->id, ((const graph_element *)right)->id);
}

size_t find_graph_node(const graphml *graph, const char *id)
{
    const graph_element *nodes = graph->nodes.bytes, wanted = {.id = id};
    const graph_element *found =
        bsearch(&wanted, nodes, element_count(&graph->nodes), sizeof wanted, by_id);
    return found ? (size_t)(found - nodes) : SIZE_MAX;
}

/* Sorts the nodes, and checks that ids tell them apart and that the edges join them. */
static ttc_status index_nodes(graphml *graph)
{
    graph_element *nodes = graph->nodes.bytes;
    const graph_element *edges = graph->edges.bytes;
    if (!nodes)
        return failure(TTC_ERROR_FORMAT, "%s: the graph has no nodes; declare them",
                       graph->file_name);
    qsort(nodes, element_count(&graph->nodes), sizeof *nodes, by_id);
    for (size_t i = 0; i < element_count(&graph->nodes); i++)
        if (!*nodes[i].id || (i > 0 && by_id(&nodes[i - 1], &nodes[i]) == 0))
            return failure(TTC_ERROR_FORMAT,
                           "%s, line %lu: the id \"%.60s\" is empty or repeated; give each node "
                           "its own",
                           graph->file_name, nodes[i].line, nodes[i].id);
    for (size_t i = 0; i < 2 * element_count(&graph->edges); i++)
        if (find_graph_node(graph, edges[i / 2].ends[i % 2]) == SIZE_MAX)
            return failure(TTC_ERROR_FORMAT,
                           "%s, line %lu: an edge ends at \"%.60s\", which is the id of no node; "
                           "declare it",
                           graph->file_name, edges[i / 2].line, edges[i / 2].ends[i % 2]);
    return TTC_OK;
}

/* An error before the root is none of GraphML's, unless only its encoding or its tag is at fault.
 */
static ttc_status explain_error(const graphml_parser *state, ttc_status error, const char *bytes)
{
    if (error == TTC_ERROR_MEMORY)
        return failure(TTC_ERROR_MEMORY, "out of memory");
    bool starts_as_graphml = bytes[strspn(bytes, " \t\r\n")] == '<' && strstr(bytes, "<graphml");
    if (!state->graph->is_graphml && !starts_as_graphml)
        return TTC_OK;
    return failure(TTC_ERROR_FORMAT,
                   "%s, line %lu: the GraphML is cut or damaged (%s); export it again, in UTF-8",
                   state->graph->file_name, state->xml.line, state->xml.cause);
}

ttc_status parse_graphml(const char *bytes, size_t size, graphml *graph)
{
    /* A byte order mark outranks the declaration, which an editor leaves as it was. */
    bool is_utf16 = strncmp(bytes, "\xff\xfe", 2) == 0 || strncmp(bytes, "\xfe\xff", 2) == 0;
    graphml_parser state = {.graph = graph, .defaults = {.direction = ""}};
    state.xml = (xml_reader){.on_start = on_start,
                             .on_end = on_end,
                             .on_text = on_text,
                             .on_declarations = on_declarations,
                             .on_unknown_entity = on_unknown_entity,
                             .context = &state,
                             .encoding = is_utf16 ? "UTF-16" : NULL};
    ttc_status error = read_xml(bytes, size, &state.xml);
    if (error)
        state.status = explain_error(&state, error, bytes);
    else if (!state.xml.stopped)
        state.status = index_nodes(graph);
    free(state.value.bytes);
    return state.status;
}

void free_graphml(graphml *graph)
{
    char **texts = (char **)graph->texts.bytes;
    for (size_t i = 0; i < graph->texts.size / sizeof *texts; i++)
        free(texts[i]);
    free(graph->texts.bytes);
    free(graph->nodes.bytes);
    free(graph->edges.bytes);
}
