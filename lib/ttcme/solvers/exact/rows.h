/* The rows of a jump matrix on a box, or of its transpose: what the two layouts share. */
#ifndef TTMI_ROWS_H
#define TTMI_ROWS_H

#include "base/memory.h"
#include "solvers/exact/box_rates.h"

/* The first rows of each axis are for moving on to the next digit, and for wrapping round from the
 * last to the first. A matrix adds its own masks after them. */
enum { TTMI_ONWARD_ROW, TTMI_WRAP_ROW, TTMI_RATE_ROWS };

/* Makes room for boxes of up to `most_states`. The pool fails if memory runs out. */
void ttmi_rows_init(ttmi_lane_rows *rows, size_t per_axis, size_t most_states, ttci_pool *pool);

/* Lays the rows out for a box. Each onward row gets its axis's force of infection from the low
 * axes, and the other rows of the axes are cleared. */
void ttmi_start_rows(ttmi_lane_rows *rows, const ttmi_box_rates *folded);

/* The most ways into all the tiles of such a box, or out of them. */
size_t ttmi_most_tile_moves(size_t most_states);

static inline uint8_t ttmi_row_number(const ttmi_lane_rows *rows, size_t axis, size_t kind)
{
    return (uint8_t)(TTMI_SHARED_ROWS + rows->per_axis * axis + kind);
}

static inline double *ttmi_axis_row(const ttmi_lane_rows *rows, size_t axis, size_t kind)
{
    return ttmi_lane_row(rows, ttmi_row_number(rows, axis, kind));
}

#endif
