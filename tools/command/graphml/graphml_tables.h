/* Handing a GraphML graph to the library as tables, so that it meets the rules of any other file.
 */
#ifndef TTCME_COMMAND_GRAPHML_TABLES_H
#define TTCME_COMMAND_GRAPHML_TABLES_H

#include "graphml/graphml.h"

#include <ttcross/ttcme.h>

/* Makes data that have all the graph's nodes, and their groups. */
ttc_status read_graph_nodes(const graphml *graph, ttcme_data **out);

/* Adds the edges to `format` as a list of links among the nodes of `data`, called `path`. */
ttc_status add_graph_links(const graphml *graph, const ttcme_data *data, bool as_priors,
                           const char *path, ttcme_format *format);

#endif
