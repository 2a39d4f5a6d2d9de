/* Choosing which bit of a state stands for each node of plain SIS, to suit the kernel. */
#ifndef TTMI_NODE_ORDER_H
#define TTMI_NODE_ORDER_H

#include "solvers/solver.h"

/* Looks for an order that makes the jump matrix's rows alike (see kernel.h). If there is none,
 * `bit_of_node` is left as it is. */
void ttmi_order_nodes(const ttcme_network *network, uint8_t *bit_of_node);

#endif
