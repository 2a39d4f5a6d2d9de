/* Trying each place in which programs put a node's name against the names of the snapshots. */
#include "graphml/graphml_names.h"

#include "common/failure.h"

#include <stdlib.h>
#include <string.h>

/* In the order of preference. NetworkX puts the name in the id, igraph in an attribute "name", and
 * Gephi in "label". Only the escaped id that --output writes can hold control characters. For a
 * graph without names, igraph's ids n0, n1, ... give the nodes' places. */
typedef enum { BY_NAME, BY_LABEL, BY_ID, BY_UNESCAPED_ID, BY_PLACE } naming;

static const char *const naming_words[] = {"names", "labels", "ids", "unescaped ids"};

typedef struct {
    const graphml *graph;
    const graph_element *nodes; /* [count] */
    size_t count;
    bool has_groups;
    node_name *known; /* [known_count]: the data's, sorted, and with no groups */
    size_t known_count;
} namer;

static int by_group_and_name(const void *left, const void *right)
{
    const node_name *a = left, *b = right;
    int order = strcmp(a->group, b->group);
    return order ? order : strcmp(a->name, b->name);
}

static size_t count_digits(const char *text) { return strspn(text, "0123456789"); }

/* The length of the "2:" with which --output starts an id in a group, or 0. */
static size_t group_number_length(const char *id)
{
    size_t digits = count_digits(id);
    return digits > 0 && strspn(id + digits, ":/") > 0 ? digits + 1 : 0;
}

static const char *group_of(const graph_element *node)
{
    const char *chosen = node->values[GRAPH_CHOSEN_GROUP];
    return chosen ? chosen : node->values[GRAPH_GROUP];
}

/* An attribute "group" often marks communities. It parts the nodes only with --group, or where
 * their ids start with a group's number, as --output writes them. */
static bool has_groups(const namer *state)
{
    for (size_t i = 0; i < state->count; i++) {
        bool is_numbered = group_number_length(state->nodes[i].id) > 0;
        if (!group_of(&state->nodes[i]) || (!state->graph->group_key && !is_numbered))
            return false;
    }
    return true;
}

/* NULL if the node has no such name. */
static const char *name_by(const namer *state, size_t i, naming way)
{
    const graph_element *node = &state->nodes[i];
    if (way == BY_NAME || way == BY_LABEL)
        return node->values[way == BY_NAME ? GRAPH_NAME : GRAPH_LABEL];
    if (way == BY_ID)
        return node->id;
    if (way == BY_UNESCAPED_ID)
        return node->unescaped_id + (state->has_groups ? group_number_length(node->id) : 0);
    const char *number = node->id + 1;
    return node->id[0] == 'n' && *number && !number[count_digits(number)] ? number : NULL;
}

/* Returns false unless every node has such a name. */
static bool fill_names(const namer *state, naming way, node_name *names)
{
    for (size_t i = 0; i < state->count; i++) {
        names[i].group = state->has_groups ? group_of(&state->nodes[i]) : "";
        names[i].name = name_by(state, i, way);
        if (!names[i].name)
            return false;
    }
    return true;
}

/* Whether every node has such a name, and shares it with no other. `room` has a place for each. */
static bool tells_nodes_apart(const namer *state, naming way, node_name *room)
{
    if (!fill_names(state, way, room))
        return false;
    qsort(room, state->count, sizeof *room, by_group_and_name);
    for (size_t i = 1; i < state->count; i++)
        if (by_group_and_name(&room[i - 1], &room[i]) == 0)
            return false;
    return true;
}

static size_t count_known(const namer *state, naming way)
{
    size_t count = 0;
    for (size_t i = 0; i < state->count; i++) {
        node_name wanted = {"", name_by(state, i, way)};
        count += bsearch(&wanted, state->known, state->known_count, sizeof wanted,
                         by_group_and_name) != NULL;
    }
    return count;
}

static bool namings_differ(const namer *state, naming a, naming b)
{
    for (size_t i = 0; i < state->count; i++)
        if (strcmp(name_by(state, i, a), name_by(state, i, b)) != 0)
            return true;
    return false;
}

static ttc_status choose_names(const namer *state, node_name *names)
{
    naming best = BY_PLACE; /* Ids tell nodes apart, so the loop replaces this. */
    size_t most = 0;
    for (naming way = BY_NAME; way < BY_PLACE; way++) {
        if (!tells_nodes_apart(state, way, names))
            continue;
        size_t known = count_known(state, way);
        if (known == state->count && most == known && namings_differ(state, best, way))
            return failure(TTC_ERROR_FORMAT,
                           "%s: the nodes' %s and their %s both match the snapshots, but differ; "
                           "make them agree, or remove the attribute",
                           state->graph->file_name, naming_words[best], naming_words[way]);
        if (best == BY_PLACE || known > most) {
            best = way;
            most = known;
        }
    }
    bool matches_nothing = best == BY_ID && most == 0 && state->known_count > 0;
    if (!matches_nothing || !fill_names(state, BY_PLACE, names))
        fill_names(state, best, names);
    return TTC_OK;
}

ttc_status name_graph_nodes(const graphml *graph, const ttcme_data *data, node_name **out)
{
    namer state = {.graph = graph,
                   .nodes = graph->nodes.bytes,
                   .count = element_count(&graph->nodes),
                   .known_count = ttcme_data_node_count(data)};
    state.has_groups = has_groups(&state);
    *out = calloc(state.count + state.known_count, sizeof **out);
    if (!*out)
        return failure(TTC_ERROR_MEMORY, "out of memory");
    state.known = *out + state.count;
    for (size_t node = 0; node < state.known_count; node++)
        state.known[node] = (node_name){"", ttcme_data_node_name(data, node)};
    qsort(state.known, state.known_count, sizeof *state.known, by_group_and_name);
    return choose_names(&state, *out);
}
