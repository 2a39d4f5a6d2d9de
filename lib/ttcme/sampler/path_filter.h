/* Redrawing one node's states on a grid of times, by forward filtering and backward sampling. */
#ifndef TTMI_PATH_FILTER_H
#define TTMI_PATH_FILTER_H

#include "sampler/path_grid.h"
#include "sampler/scene.h"

/* Working memory. Start from {0}. */
typedef struct {
    struct ttmi_interval *intervals;
    struct ttmi_nearby_infection *infections;
    uint32_t *starts; /* the points at which the new spells start */
    size_t infection_count;
    size_t interval_capacity, infection_capacity, start_capacity;
} ttmi_path_filter;

/* Replaces a node's path, and brings its own and its neighbours' pressures up to date. The grid
 * must be laid over that path, at a rate above any at which the node can leave a state, counting in
 * state I the rate at which it infects others. False if memory runs out. */
bool ttmi_redraw_on_grid(ttmi_path_filter *filter, const ttmi_path_grid *grid,
                         const ttmi_scene *scene, size_t node);

void ttmi_path_filter_close(ttmi_path_filter *filter);

#endif
