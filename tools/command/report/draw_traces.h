/* The paths of the sampler's chains, as SVG. */
#ifndef TTCME_COMMAND_DRAW_TRACES_H
#define TTCME_COMMAND_DRAW_TRACES_H

#include <stdio.h>
#include <ttcross/ttcme.h>

/* Draws a small chart of the draws of one quantity, with a line for each of the first few chains.
 * It draws nothing for a quantity that was not sampled. */
void draw_trace(FILE *file, const ttcme_result *result, const char *name);

#endif
