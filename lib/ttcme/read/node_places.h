/* Reading the ids of an edge list as places in the order of the nodes, which is how igraph writes
 * them. */
#ifndef TTMI_NODE_PLACES_H
#define TTMI_NODE_PLACES_H

#include "read/named_links.h"

/* If the ids cannot be names, and can be places in just one way, this gives the links the names of
 * the nodes at those places, and adds a note. */
ttc_status ttmi_name_places(ttmi_named_links *file, const ttcme_data *data);

#endif
