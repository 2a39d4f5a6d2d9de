/* Building the jump matrix of any model on a box, in the general kernel's form. */
#include "solvers/exact/general.h"

#include "base/error.h"
#include "solvers/exact/rows.h"

#include <string.h>

/* The largest sum of rates. Its product with any gap is finite. */
#define MAX_TOTAL_RATE 1e200

/* After its rates, each axis has a mask of the lanes that are entered by an infection. */
enum { INFECTED_ROW = TTMI_RATE_ROWS, ROWS_PER_AXIS };

void ttmi_general_chain_init(ttmi_chain *chain, const ttmi_kernel *kernel, size_t most_states,
                             ttci_pool *pool)
{
    *chain = (ttmi_chain){.kernel = kernel, .states = most_states + 1};
    size_t tiles = ttmi_most_tiles(most_states);
    ttmi_general_matrix *matrix = &chain->general;
    matrix->diagonal = ttmi_take_with_margins(pool, chain->states);
    matrix->lost = ttci_take(pool, most_states, sizeof *matrix->lost);
    ttmi_rows_init(&matrix->rows, ROWS_PER_AXIS, most_states, pool);
    matrix->inflows = ttci_take(pool, ttmi_most_tile_moves(most_states), sizeof *matrix->inflows);
    matrix->first_inflow = ttci_take(pool, tiles + 1, sizeof *matrix->first_inflow);
}

/* The rows */

/* Turns a low axis's onward row from its force of infection into the rate of entering each lane. */
static void fill_low_rows(const ttmi_general_matrix *matrix, const ttmi_box_rates *folded, size_t a)
{
    const ttmi_lane_rows *rows = &matrix->rows;
    const ttmi_axis *axis = &folded->box->axes[a];
    const ttmi_axis_rates *rates = &folded->axes[a];
    double *onward = ttmi_axis_row(rows, a, TTMI_ONWARD_ROW);
    double *wrap = ttmi_axis_row(rows, a, TTMI_WRAP_ROW);
    double *infected = ttmi_axis_row(rows, a, INFECTED_ROW);
    for (size_t first = 0; first < matrix->lanes; first += axis->radix * axis->stride) {
        for (size_t lane = first; lane < first + axis->stride; lane++) {
            double force = onward[lane];
            onward[lane] = 0;
            wrap[lane] = rates->onward[axis->radix - 1];
            infected[lane + axis->stride] = 1;
            onward[lane + axis->stride] = rates->onward[0] + force;
            for (size_t digit = 2; digit < axis->radix; digit++)
                onward[lane + digit * axis->stride] = rates->onward[digit - 1];
        }
    }
}

/* The inflows */

/* Writes the ways in which one axis enters a tile, and returns their end. */
static ttmi_inflow *list_inflows(const ttmi_lane_rows *rows, const ttmi_box_rates *folded, size_t a,
                                 const size_t *digits, ttmi_inflow *next)
{
    const ttmi_axis *axis = &folded->box->axes[a];
    const double *onward = folded->axes[a].onward;
    int32_t step = (int32_t)axis->stride, wrap = -(int32_t)((axis->radix - 1) * axis->stride);
    bool cyclic = folded->box->table->cyclic;
    if (a < folded->tiling.low_axes) {
        *next++ = (ttmi_inflow){.offset = step,
                                .by_lane = ttmi_row_number(rows, a, TTMI_ONWARD_ROW),
                                .mask = ttmi_row_number(rows, a, INFECTED_ROW),
                                .by_tile = ttmi_tile_force(folded, a, digits)};
        if (cyclic)
            *next++ =
                (ttmi_inflow){.offset = wrap, .by_lane = ttmi_row_number(rows, a, TTMI_WRAP_ROW)};
    } else if (digits[a] == 1) {
        *next++ = (ttmi_inflow){.offset = step,
                                .by_lane = ttmi_row_number(rows, a, TTMI_ONWARD_ROW),
                                .mask = TTMI_ONES_ROW,
                                .by_tile = onward[0] + ttmi_tile_force(folded, a, digits)};
    } else if (digits[a] > 1) {
        *next++ =
            (ttmi_inflow){.offset = step, .mask = TTMI_ONES_ROW, .by_tile = onward[digits[a] - 1]};
    } else if (cyclic) {
        *next++ = (ttmi_inflow){
            .offset = wrap, .mask = TTMI_ONES_ROW, .by_tile = onward[axis->radix - 1]};
    }
    return next;
}

static void fill_inflows(ttmi_general_matrix *matrix, const ttmi_box_rates *folded)
{
    const ttmi_box *box = folded->box;
    ttmi_inflow *next = matrix->inflows;
    size_t digits[TTMI_MAX_AXES] = {0};
    for (size_t tile = 0; tile < matrix->tiles; tile++) {
        for (size_t a = 0; a < box->axis_count; a++)
            next = list_inflows(&matrix->rows, folded, a, digits, next);
        ttmi_next_tile(box, folded->tiling.low_axes, digits);
        matrix->first_inflow[tile + 1] = (uint32_t)(next - matrix->inflows);
    }
}

/* The diagonal */

/* Writes on the diagonal the rate of leaving each state: its loss, and all that flows from it. */
static void sum_outflows(ttmi_general_matrix *matrix, size_t states)
{
    memcpy(matrix->diagonal, matrix->lost, states * sizeof *matrix->lost);
    memset(matrix->diagonal + states, 0, TTMI_BLOCK * sizeof *matrix->diagonal);
    for (size_t tile = 0; tile < matrix->tiles; tile++) {
        for (size_t i = matrix->first_inflow[tile]; i < matrix->first_inflow[tile + 1]; i++) {
            const ttmi_inflow inflow = matrix->inflows[i];
            const double *by_lane = ttmi_lane_row(&matrix->rows, inflow.by_lane);
            const double *mask = ttmi_lane_row(&matrix->rows, inflow.mask);
            double *sources = matrix->diagonal + tile * matrix->lanes - inflow.offset;
            for (size_t lane = 0; lane < matrix->lanes; lane++)
                sources[lane] += by_lane[lane] + inflow.by_tile * mask[lane];
        }
    }
}

static void divide(double *values, size_t count, double divisor)
{
    for (size_t i = 0; i < count; i++)
        values[i] /= divisor;
}

/* Chooses the rate of jumps, and turns the rates in the matrix into chances. */
static void uniformise(ttmi_chain *chain)
{
    ttmi_general_matrix *matrix = &chain->general;
    chain->rate = ttmi_uniformise_diagonal(matrix->diagonal, chain->box.states);
    divide(matrix->lost, chain->box.states, chain->rate);
    for (size_t a = 0; a < chain->box.axis_count; a++) {
        divide(ttmi_axis_row(&matrix->rows, a, TTMI_ONWARD_ROW), matrix->lanes, chain->rate);
        divide(ttmi_axis_row(&matrix->rows, a, TTMI_WRAP_ROW), matrix->lanes, chain->rate);
    }
    for (size_t i = 0; i < matrix->first_inflow[matrix->tiles]; i++)
        matrix->inflows[i].by_tile /= chain->rate;
}

ttc_status ttmi_general_chain_fill(ttmi_chain *chain, const ttmi_box *box,
                                   const ttcme_network *network, const ttmi_node_rates *rates)
{
    ttmi_box_rates folded;
    ttmi_fold_rates(&folded, box, network, rates);
    if (!(ttmi_sum_of_rates(&folded) <= MAX_TOTAL_RATE))
        return ttci_fail(TTC_ERROR_NUMERIC,
                         "a node's rate is above 1e200, which is out of range; check the effects "
                         "and the weights, and centre or rescale the covariates");
    chain->box = *box;
    chain->states = box->states + 1;
    chain->steady_loss = folded.steady_loss;
    ttmi_general_matrix *matrix = &chain->general;
    matrix->lanes = folded.tiling.lanes;
    matrix->tiles = folded.tiling.tiles;
    ttmi_start_rows(&matrix->rows, &folded);
    for (size_t a = 0; a < folded.tiling.low_axes; a++)
        fill_low_rows(matrix, &folded, a);
    fill_inflows(matrix, &folded);
    matrix->leaks = !box->table->cyclic;
    ttmi_fill_losses(&folded, matrix->lost);
    sum_outflows(matrix, box->states);
    uniformise(chain);
    return TTC_OK;
}
