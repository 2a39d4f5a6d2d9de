/* Cutting a box into tiles. The first few axes are the low ones, whose digits number the lanes of a
 * tile. The digits of the others, the high axes, number the tiles. */
#ifndef TTMI_TILES_H
#define TTMI_TILES_H

#include "solvers/exact/box.h"
#include "solvers/exact/kernel.h"

typedef struct {
    size_t low_axes, lanes, tiles;
} ttmi_tiling;

/* Takes as many low axes as fit in a tile. */
static inline ttmi_tiling ttmi_tiling_of(const ttmi_box *box)
{
    size_t axes = 0, lanes = 1;
    while (axes < box->axis_count && lanes * box->axes[axes].radix <= TTMI_MAX_LANES)
        lanes *= box->axes[axes++].radix;
    return (ttmi_tiling){.low_axes = axes, .lanes = lanes, .tiles = box->states / lanes};
}

/* A bound for any box of up to this many states. */
static inline size_t ttmi_most_tiles(size_t states)
{
    return states / (TTMI_MAX_LANES / TTMI_STATES) + 1;
}

/* Moves the digits of the high axes on to those of the next tile. */
static inline void ttmi_next_tile(const ttmi_box *box, size_t low_axes, size_t *digits)
{
    for (size_t a = low_axes; a < box->axis_count && ++digits[a] == box->axes[a].radix; a++)
        digits[a] = 0;
}

#endif
