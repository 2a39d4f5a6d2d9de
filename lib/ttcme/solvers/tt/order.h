/* The order of the nodes in a train. */
#ifndef TTMI_ORDER_H
#define TTMI_ORDER_H

#include "model/network.h"

/* Lists the nodes one connected component after another, each sorted by its Fiedler vector. That
 * keeps linked nodes close together, and so keeps the ranks low. */
ttc_status ttmi_fiedler_order(const ttcme_network *network, size_t *node_at);

#endif
