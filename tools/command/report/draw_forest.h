/* A forest plot on a log scale, drawn a row at a time so that it can be a column of a table. */
#ifndef TTCME_COMMAND_DRAW_FOREST_H
#define TTCME_COMMAND_DRAW_FOREST_H

#include "report/axis.h"
#include "summary/quantity.h"

#include <stdio.h>

typedef struct {
    bool of_ratios; /* so it has a line at 1 */
    axis line;      /* its coordinates are percentages of the width */
} forest;

forest begin_forest(bool of_ratios);

/* Widens the axis to hold a quantity. Every row must be added before any is drawn. */
void add_to_forest(forest *plot, const quantity *q);

/* Whether no row has anything to draw. */
bool is_forest_empty(const forest *plot);

/* Draws a dot and its interval. An end that is open, or off the scale, gets an arrow. */
void draw_forest_row(FILE *file, const forest *plot, const quantity *q);

/* Draws the labels of the scale. */
void draw_forest_scale(FILE *file, const forest *plot);

#endif
