/* Parsing GraphML into its nodes and edges. */
#ifndef TTCME_COMMAND_GRAPHML_H
#define TTCME_COMMAND_GRAPHML_H

#include "common/buffer.h"

#include <ttcross/ttcross.h>

/* The attributes that are kept. */
typedef enum {
    GRAPH_NAME,
    GRAPH_LABEL,
    GRAPH_CHOSEN_GROUP, /* the one that --group names */
    GRAPH_GROUP,
    GRAPH_WEIGHT, /* the one that --weights names, or else "weight" */
    GRAPH_PROBABILITY,
    GRAPH_ATTRIBUTES
} graph_attribute;

/* A node, which has an id, or an edge, which has the ids of its ends. */
typedef struct {
    const char *id, *ends[2];
    const char *unescaped_id;
    const char *direction;                /* "directed", "undirected", or "" if nothing says */
    const char *values[GRAPH_ATTRIBUTES]; /* NULL for those that it lacks */
    unsigned long line;
} graph_element;

typedef struct {
    /* The caller sets these three. The last two may be NULL. */
    const char *file_name, *weight_key, *group_key;

    bool is_graphml;
    bool has_weights;    /* It declares the attribute GRAPH_WEIGHT. */
    buffer nodes, edges; /* of graph_element; the nodes are sorted by id */
    buffer texts;        /* of the pointers to all their strings */
} graphml;

static inline size_t element_count(const buffer *elements)
{
    return elements->size / sizeof(graph_element);
}

/* A NUL follows the bytes. If they are not GraphML, that is no error, and `is_graphml` stays false.
 * The graph must be freed even after an error. */
ttc_status parse_graphml(const char *bytes, size_t size, graphml *graph);

/* The place among the nodes of the one with this id, or SIZE_MAX. */
size_t find_graph_node(const graphml *graph, const char *id);

void free_graphml(graphml *graph);

#endif
