/* Sizing the rows of a matrix, and filling in what does not depend on its direction. */
#include "solvers/exact/rows.h"

#include <math.h>
#include <string.h>

static size_t most_axes(size_t most_states) { return (size_t)ilogb((double)most_states); }

static size_t whole_blocks(size_t lanes)
{
    return (lanes + TTMI_BLOCK - 1) / TTMI_BLOCK * TTMI_BLOCK;
}

void ttmi_rows_init(ttmi_lane_rows *rows, size_t per_axis, size_t most_states, ttci_pool *pool)
{
    size_t count = TTMI_SHARED_ROWS + per_axis * most_axes(most_states);
    size_t longest = whole_blocks(ttci_min(most_states, TTMI_MAX_LANES));
    rows->per_axis = per_axis;
    rows->entries = ttci_take(pool, count * longest, sizeof *rows->entries);
}

void ttmi_start_rows(ttmi_lane_rows *rows, const ttmi_box_rates *folded)
{
    size_t axes = folded->box->axis_count;
    rows->length = whole_blocks(folded->tiling.lanes);
    memset(rows->entries, 0, ttmi_row_number(rows, axes, 0) * rows->length * sizeof *rows->entries);
    double *ones = ttmi_lane_row(rows, TTMI_ONES_ROW);
    for (size_t lane = 0; lane < folded->tiling.lanes; lane++)
        ones[lane] = 1;
    for (size_t axis = 0; axis < axes; axis++)
        if (folded->axes[axis].susceptible)
            ttmi_lane_force(folded, axis, ttmi_axis_row(rows, axis, TTMI_ONWARD_ROW));
}

/* A high axis has one move for each tile, and a low one may have two. */
size_t ttmi_most_tile_moves(size_t most_states)
{
    size_t axes = most_axes(most_states);
    return ttmi_most_tiles(most_states) * (axes + ttci_min(axes, TTMI_MAX_LOW_AXES));
}
