/* Choosing what the nodes of a GraphML file are called: by their ids, or by an attribute. */
#ifndef TTCME_COMMAND_GRAPHML_NAMES_H
#define TTCME_COMMAND_GRAPHML_NAMES_H

#include "graphml/graphml.h"

#include <ttcross/ttcme.h>

typedef struct {
    const char *group; /* "" unless the graph has groups */
    const char *name;
} node_name;

/* Gives each of the graph's nodes a name, in the way that matches most names in `data`, which may
 * be NULL. The caller frees `*out`, even after an error. */
ttc_status name_graph_nodes(const graphml *graph, const ttcme_data *data, node_name **out);

#endif
