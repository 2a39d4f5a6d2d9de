/* A network as SVG, with a line for each link. */
#ifndef TTCME_COMMAND_DRAW_NETWORK_H
#define TTCME_COMMAND_DRAW_NETWORK_H

#include "report/link_view.h"

/* These two write a whole figure, and return false if memory ran out. */
bool draw_network(FILE *file, const link_view *view);

/* Draws some small groups side by side. `all` views every node, and `lead` begins the caption. */
bool draw_groups(FILE *file, const link_view *all, const size_t *groups, size_t count,
                 const char *lead);

#endif
