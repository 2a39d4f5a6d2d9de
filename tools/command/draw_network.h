/* The report's picture of a network, as SVG. */
#ifndef TTCME_COMMAND_DRAW_NETWORK_H
#define TTCME_COMMAND_DRAW_NETWORK_H

#include "outcome.h"

#include <stdio.h>

/* Draws one group's links. It returns false if memory ran out. */
bool draw_network(FILE *file, const outcome *o, size_t group);

#endif
