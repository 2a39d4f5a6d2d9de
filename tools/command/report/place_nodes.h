/* Where the nodes go in a drawing of a network. */
#ifndef TTCME_COMMAND_PLACE_NODES_H
#define TTCME_COMMAND_PLACE_NODES_H

#include "report/link_view.h"

enum { NODE_HEIGHT = 22 };

/* A node's label is a box NODE_HEIGHT high. The caller sets its width; x and y are its centre. */
typedef struct {
    double x, y, width;
} node_box;

/* Puts the nodes in order round an ellipse that fills this area. */
void place_on_ring(node_box *boxes, size_t nodes, double width, double height);

/* Puts linked nodes near each other, in an area of this width, and gives the height that they need.
 * It takes time of order nodes^3, and returns false if memory ran out. */
bool place_by_links(node_box *boxes, const link_view *view, double width, double *height);

#endif
