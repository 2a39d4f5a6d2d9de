/* The axis of a chart: where a value goes, and round values to mark. */
#ifndef TTCME_COMMAND_AXIS_H
#define TTCME_COMMAND_AXIS_H

#include <stdio.h>

typedef enum {
    LINEAR_SCALE,
    COUNT_SCALE,   /* only whole numbers are marked */
    PERCENT_SCALE, /* of shares from 0 to 1 */
    LOG_SCALE,     /* of values above 0 */
    DATE_SCALE     /* of days since the start of 1970 */
} axis_scale;

typedef struct {
    axis_scale scale;
    double low, high; /* the finite values at its ends */
    double from, to;  /* their coordinates in the figure */
} axis;

/* A value's coordinate. A value past an end, even an infinite one, goes at that end. */
double axis_position(const axis *line, double value);

enum { MOST_TICKS = 16, LABEL_SIZE = 32 };

typedef struct {
    size_t count;
    double values[MOST_TICKS];
    char labels[MOST_TICKS][LABEL_SIZE];
} tick_list;

/* Round values on the axis, whose coordinates are about `spacing` apart or more. */
tick_list find_ticks(const axis *line, double spacing);

/* Draws a horizontal axis at `y`, with grid lines up to `top`. It needs 22 below it, or 40 with a
 * title. The title may be NULL, and needs no escaping. */
void draw_x_axis(FILE *file, const axis *line, double y, double top, const char *title);

/* Draws a vertical axis at `x`, with grid lines as far as `right`. With a title it needs 64 on its
 * left. */
void draw_y_axis(FILE *file, const axis *line, double x, double right, const char *title);

#endif
