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

    /* By place: the weights of the paths that end there. They were scaled up so many times. */
    double weights[TTMI_STATES];
    size_t scalings;
    bool possible; /* they are not all 0 */
} ttmi_path_filter;

/* Thins the grid, and sums over a node's paths on it. The grid must be laid over the present path,
 * at a rate above any at which the node can leave a state, counting in state I the rate at which it
 * infects others. False if memory runs out. */
bool ttmi_filter_states(ttmi_path_filter *filter, const ttmi_path_grid *grid,
                        const ttmi_scene *scene, size_t node);

/* The logarithm of that sum. Each infection of a neighbour counts with its rate over the rate that
 * it would have if the node were infectious. */
double ttmi_filtered_log_weight(const ttmi_path_filter *filter);

/* After the filter: replaces the node's path, and brings its own and its neighbours' pressures up
 * to date. False if memory runs out. */
bool ttmi_draw_states(ttmi_path_filter *filter, const ttmi_path_grid *grid, const ttmi_scene *scene,
                      size_t node);

/* After a draw: gives the grid the new states, and makes later filters keep the same points. */
void ttmi_fix_thinning(const ttmi_path_filter *filter, ttmi_path_grid *grid);

void ttmi_path_filter_close(ttmi_path_filter *filter);

#endif
