/* An order of the nodes in which linked ones are near each other. */
#ifndef TTCME_COMMAND_ORDER_NODES_H
#define TTCME_COMMAND_ORDER_NODES_H

#include "report/link_view.h"

/* Gives each node's place, from 0. Groups stay in order, and each connected part stays together.
 * It returns false if memory ran out. */
bool order_nodes(const link_view *view, size_t *places);

#endif
