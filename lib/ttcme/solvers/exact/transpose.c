/* Listing the ways out of each tile of a box, as general.c lists the ways into it. */
#include "solvers/exact/transpose.h"

#include "solvers/exact/rows.h"

/* After its rates, each low axis has masks of the lanes whose digit is the first, is not the last,
 * and is the last. */
enum { FIRST_ROW = TTMI_RATE_ROWS, NOT_LAST_ROW, LAST_ROW, ROWS_PER_AXIS };

void ttmi_transpose_init(ttmi_transpose *matrix, size_t most_states, ttci_pool *pool)
{
    size_t tiles = ttmi_most_tiles(most_states);
    matrix->diagonal = ttmi_take_with_margins(pool, most_states);
    ttmi_rows_init(&matrix->rows, ROWS_PER_AXIS, most_states, pool);
    matrix->outflows = ttci_take(pool, ttmi_most_tile_moves(most_states), sizeof *matrix->outflows);
    matrix->first_outflow = ttci_take(pool, tiles + 1, sizeof *matrix->first_outflow);
}

/* On entry the axis's onward row has its force of infection. */
static void fill_low_rows(const ttmi_transpose *matrix, const ttmi_box_rates *folded, size_t a)
{
    const ttmi_lane_rows *rows = &matrix->rows;
    const ttmi_axis *axis = &folded->box->axes[a];
    const double *rates = folded->axes[a].onward;
    double *onward = ttmi_axis_row(rows, a, TTMI_ONWARD_ROW);
    double *wrap = ttmi_axis_row(rows, a, TTMI_WRAP_ROW);
    double *is_first = ttmi_axis_row(rows, a, FIRST_ROW);
    double *is_last = ttmi_axis_row(rows, a, LAST_ROW);
    double *is_not_last = ttmi_axis_row(rows, a, NOT_LAST_ROW);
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

/* Writes the ways in which one axis leaves a tile, and returns their end. */
static ttmi_outflow *list_outflows(const ttmi_lane_rows *rows, const ttmi_box_rates *folded,
                                   size_t a, const size_t *digits, bool flips, ttmi_outflow *next)
{
    const ttmi_axis *axis = &folded->box->axes[a];
    int32_t step = (int32_t)axis->stride, wrap = -(int32_t)((axis->radix - 1) * axis->stride);
    bool cyclic = folded->box->table->cyclic;
    if (a < folded->tiling.low_axes) {
        *next++ = (ttmi_outflow){.axis = (uint8_t)a,
                                 .offset = step,
                                 .by_lane = ttmi_row_number(rows, a, TTMI_ONWARD_ROW),
                                 .mask = ttmi_row_number(rows, a, FIRST_ROW),
                                 .exists = ttmi_row_number(rows, a, NOT_LAST_ROW),
                                 .by_tile = ttmi_tile_force(folded, a, digits)};
        if (cyclic && !flips)
            *next++ = (ttmi_outflow){.axis = (uint8_t)a,
                                     .offset = wrap,
                                     .by_lane = ttmi_row_number(rows, a, TTMI_WRAP_ROW),
                                     .exists = ttmi_row_number(rows, a, LAST_ROW)};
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
        next->by_lane = ttmi_row_number(rows, a, TTMI_ONWARD_ROW);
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
            next = list_outflows(&matrix->rows, folded, a, digits, matrix->flips, next);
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
    const ttmi_state_table *table = chain->box.table;
    matrix->flips = table->cyclic && table->count == 2 && matrix->lanes == TTMI_MAX_LANES;
    ttmi_start_rows(&matrix->rows, &folded);
    for (size_t a = 0; a < folded.tiling.low_axes; a++)
        fill_low_rows(matrix, &folded, a);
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
