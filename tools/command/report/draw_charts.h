/* The report's charts, as SVG. */
#ifndef TTCME_COMMAND_DRAW_CHARTS_H
#define TTCME_COMMAND_DRAW_CHARTS_H

#include "front/outcome.h"

#include <stdio.h>

enum { MOST_RASTER_ROWS = 40 };

/* Draws one series of snapshots as a heat map, with a row for each of the first nodes. */
void draw_series(FILE *file, const outcome *run, size_t group, size_t series);

/* Draws the best log-likelihood against the number of evaluations. */
void draw_history(FILE *file, const outcome *run);

#endif
