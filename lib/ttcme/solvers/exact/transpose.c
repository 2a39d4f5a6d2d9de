/* Listing the ways out of each tile of a box, as general.c lists the ways into it. */
#include "solvers/exact/transpose.h"

#include "solvers/exact/box_rates.h"

#include <math.h>
#include <string.h>

/* The rows of each axis: the chances of moving on and of wrapping round, and then masks of the
 * lanes whose digit is the first, is not the last, and is the last. A high axis has one row only.
 */
enum { ONWARD_ROW, WRAP_ROW, FIRST_ROW, NOT_LAST_ROW, LAST_ROW, ROWS_PER_AXIS };

void ttmi_transpose_init(ttmi_transpose *matrix, size_t most_states, ttci_pool *pool)
{
    size_t axes = (size_t)ilogb((double)most_states), tiles = ttmi_most_tiles(most_states);
    size_t outflows_per_tile = axes + ttci_min(axes, TTMI_MAX_LOW_AXES);
    size_t row_length = ttmi_whole_blocks(ttci_min(most_states, TTMI_MAX_LANES));
    matrix->diagonal = ttmi_take_with_margins(pool, most_states);
    matrix->rows =
        ttci_take(pool, TTMI_SHARED_ROWS + ROWS_PER_AXIS * axes, row_length * sizeof(double));
    matrix->outflows = ttci_take(pool, tiles * outflows_per_tile, sizeof *matrix->outflows);
    matrix->first_outflow = ttci_take(pool, tiles + 1, sizeof *matrix->first_outflow);
}

static uint8_t row_number(size_t axis, size_t kind)
{
    return (uint8_t)(TTMI_SHARED_ROWS + ROWS_PER_AXIS * axis + kind);
}

static double *row_of(const ttmi_transpose *matrix, size_t axis, size_t kind)
{
    return matrix->rows + row_number(axis, kind) * matrix->row_length;
}

/* On entry the axis's onward row has its force of infection. */
static void fill_low_rows(const ttmi_transpose *matrix, const ttmi_box_rates *folded, size_t a)
{
    const ttmi_axis *axis = &folded->box->axes[a];
    const double *rates = folded->axes[a].onward;
    double *onward = row_of(matrix, a, ONWARD_ROW), *wrap = row_of(matrix, a, WRAP_ROW);
    double *is_first = row_of(matrix, a, FIRST_ROW), *is_last = row_of(matrix, a, LAST_ROW);
    double *is_not_last = row_of(matrix, a, NOT_LAST_ROW);
    for (size_t lane = 0; lane < matrix->lanes;) {
        for (size_t digit = 0; digit < axis->radix; digit++) {
            bool last = digit + 1 == axis->radix;
            for (size_t end = lane + axis->stride; lane < end; lane++) {
                double chance = rates[digit] + (digit == 0 ? onward[lane] : 0);
                onward[lane] = last && !matrix->flips ? 0 : chance;
                wrap[lane] = last ? rates[digit] : 0;
                is_first[lane] = digit == 0;
                is_not_last[lane] = !last;
                is_last[lane] = last;
            }
        }
    }
}

static void fill_rows(ttmi_transpose *matrix, const ttmi_box_rates *folded)
{
    size_t axes = folded->box->axis_count;
    memset(matrix->rows, 0, row_number(axes, 0) * matrix->row_length * sizeof *matrix->rows);
    for (size_t lane = 0; lane < matrix->lanes; lane++)
        matrix->rows[TTMI_ONES_ROW * matrix->row_length + lane] = 1;
    for (size_t a = 0; a < axes; a++) {
        if (folded->axes[a].susceptible)
            ttmi_lane_force(folded, a, row_of(matrix, a, ONWARD_ROW));
        if (a < folded->tiling.low_axes)
            fill_low_rows(matrix, folded, a);
    }
}

/* Writes the ways in which one axis leaves a tile, and returns their end. */
static ttmi_outflow *list_outflows(const ttmi_box_rates *folded, size_t a, const size_t *digits,
                                   bool flips, ttmi_outflow *next)
{
    const ttmi_axis *axis = &folded->box->axes[a];
    int32_t step = (int32_t)axis->stride, wrap = -(int32_t)((axis->radix - 1) * axis->stride);
    bool cyclic = folded->box->table->cyclic;
    if (a < folded->tiling.low_axes) {
        *next++ = (ttmi_outflow){.axis = (uint8_t)a,
                                 .offset = step,
                                 .by_lane = row_number(a, ONWARD_ROW),
                                 .mask = row_number(a, FIRST_ROW),
                                 .exists = row_number(a, NOT_LAST_ROW),
                                 .by_tile = ttmi_tile_force(folded, a, digits)};
        if (cyclic && !flips)
            *next++ = (ttmi_outflow){.axis = (uint8_t)a,
                                     .offset = wrap,
                                     .by_lane = row_number(a, WRAP_ROW),
                                     .exists = row_number(a, LAST_ROW)};
        return next;
    }
    bool last = digits[a] + 1 == axis->radix;
    if (last && !cyclic)
        return next;
    *next = (ttmi_outflow){.axis = (uint8_t)a,
                           .offset = last ? wrap : step,
                           .mask = TTMI_ONES_ROW,
                           .exists = TTMI_ONES_ROW,
                           .by_tile = folded->axes[a].onward[digits[a]]};
    if (digits[a] == 0) {
        next->by_lane = row_number(a, ONWARD_ROW);
        next->by_tile += ttmi_tile_force(folded, a, digits);
    }
    return next + 1;
}

static void fill_outflows(ttmi_transpose *matrix, const ttmi_box_rates *folded)
{
    ttmi_outflow *next = matrix->outflows;
    size_t digits[TTMI_MAX_AXES] = {0};
    for (size_t tile = 0; tile < matrix->tiles; tile++) {
        for (size_t a = 0; a < folded->box->axis_count; a++)
            next = list_outflows(folded, a, digits, matrix->flips, next);
        ttmi_next_tile(folded->box, folded->tiling.low_axes, digits);
        matrix->first_outflow[tile + 1] = (uint32_t)(next - matrix->outflows);
    }
}

/* Turns all the rates into chances of one jump. */
static void divide_rates(ttmi_box_rates *folded, double rate)
{
    size_t axes = folded->box->axis_count;
    for (ttmi_axis_rates *axis = folded->axes; axis < folded->axes + axes; axis++) {
        for (size_t digit = 0; digit < folded->box->axes[axis - folded->axes].radix; digit++) {
            axis->onward[digit] /= rate;
            axis->lost[digit] /= rate;
        }
        for (size_t b = 0; b < axes; b++)
            axis->contact[b] /= rate;
    }
}

void ttmi_transpose_fill(ttmi_transpose *matrix, const ttmi_loops *loops, const ttmi_chain *chain,
                         const ttcme_network *network, const ttmi_node_rates *rates,
                         double *const *scratch)
{
    ttmi_box_rates folded;
    ttmi_fold_rates(&folded, &chain->box, network, rates);
    divide_rates(&folded, chain->rate);
    matrix->lanes = folded.tiling.lanes;
    matrix->tiles = folded.tiling.tiles;
    matrix->row_length = ttmi_whole_blocks(matrix->lanes);
    const ttmi_state_table *table = chain->box.table;
    matrix->flips = table->cyclic && table->count == 2 && matrix->lanes == TTMI_MAX_LANES;
    fill_rows(matrix, &folded);
    fill_outflows(matrix, &folded);

    /* With the losses on the diagonal, the sum of each row is the chance of leaving its state. */
    double *ones = scratch[0], *leaving = scratch[1];
    size_t states = chain->box.states;
    ttmi_fill_losses(&folded, matrix->diagonal);
    for (size_t state = 0; state < states; state++)
        ones[state] = 1;
    loops->multiply(matrix, ones, leaving);
    for (size_t state = 0; state < states; state++)
        matrix->diagonal[state] = leaving[state] < 1 ? 1 - leaving[state] : 0;
}
