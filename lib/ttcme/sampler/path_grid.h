/* The grid of times at which a redrawn path may move (Rao and Teh, JMLR 14, 2013): the starts of
 * its present spells, and the points of a Poisson process. */
#ifndef TTMI_PATH_GRID_H
#define TTMI_PATH_GRID_H

#include "sampler/draw.h"

typedef enum {
    TTMI_POINT_CANDIDATE, /* of the Poisson process */
    TTMI_POINT_MOVE,      /* the present path moves here */
    TTMI_POINT_THINNED,   /* the thinning is over: it is kept, unless its spacing is 0 */
    TTMI_POINT_EPOCH      /* the path starts, or its profile changes; it cannot move here */
} ttmi_point_kind;

/* A point, and the interval from it to the next. */
typedef struct {
    double spacing; /* 1 / the rate of the Poisson process here */
    uint32_t profile;
    int8_t state;
    uint8_t kind;
} ttmi_point;

/* The time between two successive observed cells of a node that differ. The path is likely to move
 * in it, and so the grid is made dense there however low the rates are. */
typedef struct {
    double start, end;
} ttmi_window;

typedef struct {
    const ttmi_window *list;
    size_t count;
    double points; /* of the Poisson process in each, on average and at least */
} ttmi_windows;

enum { TTMI_ZIGGURAT_LAYERS = 256 };

typedef struct {
    size_t count;
    double *times;      /* [count + 1], in order; the last is infinite */
    ttmi_point *points; /* [count] */

    /* The duration is cut into equal buckets. For each: the last point of the buckets before it. */
    uint32_t *buckets;
    double buckets_per_time;

    size_t time_capacity, point_capacity, bucket_capacity;

    /* For exponential variates. A layer's height is exp(-width). */
    double layer_widths[TTMI_ZIGGURAT_LAYERS + 1], layer_heights[TTMI_ZIGGURAT_LAYERS + 1];
} ttmi_path_grid;

void ttmi_path_grid_open(ttmi_path_grid *grid);
void ttmi_path_grid_close(ttmi_path_grid *grid);

/* Lays the grid over a path that lasts until `end`. The Poisson process has at least the rate
 * `rate`, which is positive. False if memory runs out. */
bool ttmi_lay_grid(ttmi_path_grid *grid, const ttmi_path *path, double end, double rate,
                   ttmi_windows windows, ttci_random *random);

static inline size_t ttmi_bucket_of(const ttmi_path_grid *grid, double time)
{
    return (size_t)(int64_t)((time - grid->times[0]) * grid->buckets_per_time);
}

/* The last point at or before a time within the path. */
static inline size_t ttmi_point_before(const ttmi_path_grid *grid, double time)
{
    size_t point = grid->buckets[ttmi_bucket_of(grid, time)];
    /* Two steps without a branch are nearly always enough. */
    point += grid->times[point + 1] <= time;
    point += grid->times[point + 1] <= time;
    while (grid->times[point + 1] <= time)
        point++;
    return point;
}

#endif
