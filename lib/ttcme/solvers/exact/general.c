/* Building the jump matrix of any model on a box, in the general kernel's form.
 *
 * The nodes that the box holds still are first folded into the rates of its axes. The first few
 * axes are the low ones, whose digits number the lanes of a tile. The force of infection on a node
 * is a sum over its sources, so it splits into a part by lane and a part by tile.
 */
#include "solvers/exact/general.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

/* The largest sum of rates. Its product with any gap is finite. */
#define MAX_TOTAL_RATE 1e200

enum { NO_DIGIT = TTMI_STATES };

/* The rows of the matrix: two that all axes share, and then three for each axis. */
enum { ZEROS_ROW, ONES_ROW, SHARED_ROWS };
enum { ONWARD_ROW, WRAP_ROW, INFECTED_ROW, ROWS_PER_AXIS };

/* How one axis moves. */
typedef struct {
    double onward[TTMI_STATES];    /* by digit: the rate to the next digit, apart from `contact` */
    double lost[TTMI_STATES];      /* by digit: what it adds to the rate of leaving the box */
    bool susceptible;              /* whether digit 0 is the state S */
    size_t infectious_digit;       /* or NO_DIGIT */
    double contact[TTMI_MAX_AXES]; /* what each other axis adds to onward[0] while infectious */
} axis_rates;

typedef struct {
    const ttmi_box *box;
    axis_rates axes[TTMI_MAX_AXES];
    double steady_loss; /* the rate of leaving the box that all its states share */
    size_t low_axes;
} box_rates;

static size_t whole_blocks(size_t lanes)
{
    return (lanes + TTMI_BLOCK - 1) / TTMI_BLOCK * TTMI_BLOCK;
}

void ttmi_general_chain_init(ttmi_chain *chain, const ttmi_kernel *kernel, size_t most_states,
                             ttci_pool *pool)
{
    *chain = (ttmi_chain){.kernel = kernel, .states = most_states + 1};
    size_t axes = (size_t)ilogb((double)most_states);
    size_t tiles = most_states / (TTMI_MAX_LANES / TTMI_STATES) + 1;
    size_t inflows_per_tile = axes + ttci_min(axes, TTMI_MAX_LOW_AXES);
    size_t row_length = whole_blocks(ttci_min(most_states, TTMI_MAX_LANES));
    ttmi_general_matrix *matrix = &chain->general;
    matrix->diagonal = ttmi_take_with_margins(pool, chain->states);
    matrix->lost = ttci_take(pool, most_states, sizeof *matrix->lost);
    matrix->rows = ttci_take(pool, SHARED_ROWS + ROWS_PER_AXIS * axes, row_length * sizeof(double));
    matrix->inflows = ttci_take(pool, tiles * inflows_per_tile, sizeof *matrix->inflows);
    matrix->first_inflow = ttci_take(pool, tiles + 1, sizeof *matrix->first_inflow);
}

/* The rates of the axes */

static void describe_axis(const ttmi_box *box, const ttmi_axis *axis, const ttmi_node_rates *own,
                          axis_rates *out)
{
    const int8_t *states = box->table->states + axis->low;
    out->susceptible = states[0] == TTCME_SUSCEPTIBLE;
    out->infectious_digit = NO_DIGIT;
    for (size_t digit = 0; digit < axis->radix; digit++) {
        bool leaves_box = digit + 1 == axis->radix && !box->table->cyclic;
        double rate = own->spontaneous[states[digit]];
        out->onward[digit] = leaves_box ? 0 : rate;
        out->lost[digit] = leaves_box ? rate : 0;
        if (ttmi_is_infectious(states[digit]))
            out->infectious_digit = digit;
    }
    memset(out->contact, 0, box->axis_count * sizeof *out->contact);
}

static axis_rates *axis_or_null(box_rates *folded, size_t node)
{
    const ttmi_box *box = folded->box;
    return box->low[node] == box->high[node] ? NULL : &folded->axes[ttmi_axis_of(box, node)];
}

/* Adds the infection of a node that starts as S. If the box holds it still, that is a loss. */
static void add_contacts(box_rates *folded, const ttcme_network *network,
                         const ttmi_node_rates *rates, size_t node)
{
    const ttmi_box *box = folded->box;
    axis_rates *target = axis_or_null(folded, node);
    for (size_t j = network->first[node]; j < network->first[node + 1]; j++) {
        size_t neighbour = (size_t)network->neighbours[j];
        double rate = rates[node].susceptibility * ttmi_entry_weight(network, j) *
                      rates[neighbour].infectivity;
        axis_rates *source = axis_or_null(folded, neighbour);
        if (!source) {
            if (ttmi_is_infectious(box->table->states[box->low[neighbour]]))
                *(target ? &target->onward[0] : &folded->steady_loss) += rate;
        } else if (source->infectious_digit != NO_DIGIT) {
            *(target ? &target->contact[source - folded->axes]
                     : &source->lost[source->infectious_digit]) += rate;
        }
    }
}

/* A loss that all states share only scales the distribution, so the chain can leave it out. That
 * keeps its rate low and its masses in range, however many nodes are held still. */
static void take_out_steady_loss(box_rates *folded, size_t axis)
{
    double *lost = folded->axes[axis].lost;
    size_t radix = folded->box->axes[axis].radix;
    double least = INFINITY;
    for (size_t digit = 0; digit < radix; digit++)
        if (lost[digit] < least)
            least = lost[digit];
    for (size_t digit = 0; digit < radix; digit++)
        lost[digit] -= least;
    folded->steady_loss += least;
}

static void fold_rates(box_rates *folded, const ttmi_box *box, const ttcme_network *network,
                       const ttmi_node_rates *rates)
{
    folded->box = box;
    folded->steady_loss = 0;
    for (size_t a = 0; a < box->axis_count; a++)
        describe_axis(box, &box->axes[a], &rates[box->axes[a].node], &folded->axes[a]);
    for (size_t node = 0; node < box->nodes; node++) {
        int8_t state = box->table->states[box->low[node]];
        if (box->low[node] == box->high[node])
            folded->steady_loss += rates[node].spontaneous[state];
        if (state == TTCME_SUSCEPTIBLE)
            add_contacts(folded, network, rates, node);
    }
    for (size_t a = 0; a < box->axis_count; a++)
        take_out_steady_loss(folded, a);
}

/* It is NaN if any rate is. */
static double total_rate(const box_rates *folded)
{
    const ttmi_box *box = folded->box;
    double total = folded->steady_loss;
    for (size_t a = 0; a < box->axis_count; a++) {
        for (size_t digit = 0; digit < box->axes[a].radix; digit++)
            total += folded->axes[a].onward[digit] + folded->axes[a].lost[digit];
        for (size_t b = 0; b < box->axis_count; b++)
            total += folded->axes[a].contact[b];
    }
    return total;
}

/* The rows */

/* `sums` holds a value for each state of the axes before this one. Extends it over this axis, whose
 * digits each add a term. */
static void extend_sums(double *sums, const ttmi_axis *axis, const double *terms)
{
    for (size_t digit = axis->radix; digit-- > 0;)
        for (size_t i = 0; i < axis->stride; i++)
            sums[digit * axis->stride + i] = sums[i] + terms[digit];
}

static uint8_t row_number(size_t axis, size_t kind)
{
    return (uint8_t)(SHARED_ROWS + ROWS_PER_AXIS * axis + kind);
}

static double *row_of(const ttmi_general_matrix *matrix, size_t axis, size_t kind)
{
    return matrix->rows + row_number(axis, kind) * matrix->row_length;
}

/* The force of infection on an axis from the low axes, in each lane. */
static void fill_lane_force(const box_rates *folded, size_t axis, double *row)
{
    for (size_t b = 0; b < folded->low_axes; b++) {
        double terms[NO_DIGIT + 1] = {0};
        terms[folded->axes[b].infectious_digit] = folded->axes[axis].contact[b];
        extend_sums(row, &folded->box->axes[b], terms);
    }
}

/* Turns a low axis's onward row from its force of infection into the rate of entering each lane. */
static void fill_low_rows(const ttmi_general_matrix *matrix, const box_rates *folded, size_t a)
{
    const ttmi_axis *axis = &folded->box->axes[a];
    const axis_rates *rates = &folded->axes[a];
    double *onward = row_of(matrix, a, ONWARD_ROW), *wrap = row_of(matrix, a, WRAP_ROW);
    double *infected = row_of(matrix, a, INFECTED_ROW);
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

static void fill_rows(ttmi_general_matrix *matrix, const box_rates *folded)
{
    size_t axes = folded->box->axis_count;
    memset(matrix->rows, 0, row_number(axes, 0) * matrix->row_length * sizeof *matrix->rows);
    for (size_t lane = 0; lane < matrix->lanes; lane++)
        matrix->rows[ONES_ROW * matrix->row_length + lane] = 1;
    for (size_t a = 0; a < axes; a++) {
        if (folded->axes[a].susceptible)
            fill_lane_force(folded, a, row_of(matrix, a, ONWARD_ROW));
        if (a < folded->low_axes)
            fill_low_rows(matrix, folded, a);
    }
}

/* The inflows */

/* The force of infection on an axis from the high axes, which have these digits. */
static double tile_force(const box_rates *folded, size_t axis, const size_t *digits)
{
    double force = 0;
    for (size_t b = folded->low_axes; b < folded->box->axis_count; b++)
        if (digits[b] == folded->axes[b].infectious_digit)
            force += folded->axes[axis].contact[b];
    return force;
}

/* Writes the ways in which one axis enters a tile, and returns their end. */
static ttmi_inflow *list_inflows(const box_rates *folded, size_t a, const size_t *digits,
                                 ttmi_inflow *next)
{
    const ttmi_axis *axis = &folded->box->axes[a];
    const double *onward = folded->axes[a].onward;
    int32_t step = (int32_t)axis->stride, wrap = -(int32_t)((axis->radix - 1) * axis->stride);
    bool cyclic = folded->box->table->cyclic;
    if (a < folded->low_axes) {
        *next++ = (ttmi_inflow){.offset = step,
                                .by_lane = row_number(a, ONWARD_ROW),
                                .mask = row_number(a, INFECTED_ROW),
                                .by_tile = tile_force(folded, a, digits)};
        if (cyclic)
            *next++ = (ttmi_inflow){.offset = wrap, .by_lane = row_number(a, WRAP_ROW)};
    } else if (digits[a] == 1) {
        *next++ = (ttmi_inflow){.offset = step,
                                .by_lane = row_number(a, ONWARD_ROW),
                                .mask = ONES_ROW,
                                .by_tile = onward[0] + tile_force(folded, a, digits)};
    } else if (digits[a] > 1) {
        *next++ = (ttmi_inflow){.offset = step, .mask = ONES_ROW, .by_tile = onward[digits[a] - 1]};
    } else if (cyclic) {
        *next++ =
            (ttmi_inflow){.offset = wrap, .mask = ONES_ROW, .by_tile = onward[axis->radix - 1]};
    }
    return next;
}

static void fill_inflows(ttmi_general_matrix *matrix, const box_rates *folded)
{
    const ttmi_box *box = folded->box;
    ttmi_inflow *next = matrix->inflows;
    for (size_t tile = 0; tile < matrix->tiles; tile++) {
        size_t digits[TTMI_MAX_AXES];
        for (size_t a = folded->low_axes; a < box->axis_count; a++)
            digits[a] = tile * matrix->lanes / box->axes[a].stride % box->axes[a].radix;
        for (size_t a = 0; a < box->axis_count; a++)
            next = list_inflows(folded, a, digits, next);
        matrix->first_inflow[tile + 1] = (uint32_t)(next - matrix->inflows);
    }
}

/* The diagonal */

static void fill_losses(ttmi_general_matrix *matrix, const box_rates *folded)
{
    const ttmi_box *box = folded->box;
    matrix->leaks = !box->table->cyclic;
    matrix->lost[0] = 0;
    for (size_t a = 0; a < box->axis_count; a++)
        extend_sums(matrix->lost, &box->axes[a], folded->axes[a].lost);
}

/* Writes on the diagonal the rate of leaving each state: its loss, and all that flows from it. */
static void sum_outflows(ttmi_general_matrix *matrix, size_t states)
{
    memcpy(matrix->diagonal, matrix->lost, states * sizeof *matrix->lost);
    memset(matrix->diagonal + states, 0, TTMI_BLOCK * sizeof *matrix->diagonal);
    for (size_t tile = 0; tile < matrix->tiles; tile++) {
        for (size_t i = matrix->first_inflow[tile]; i < matrix->first_inflow[tile + 1]; i++) {
            const ttmi_inflow inflow = matrix->inflows[i];
            const double *by_lane = matrix->rows + inflow.by_lane * matrix->row_length;
            const double *mask = matrix->rows + inflow.mask * matrix->row_length;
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
        divide(row_of(matrix, a, ONWARD_ROW), matrix->lanes, chain->rate);
        divide(row_of(matrix, a, WRAP_ROW), matrix->lanes, chain->rate);
    }
    for (size_t i = 0; i < matrix->first_inflow[matrix->tiles]; i++)
        matrix->inflows[i].by_tile /= chain->rate;
}

/* Takes as many low axes as fit in a tile. */
static void cut_into_tiles(ttmi_general_matrix *matrix, box_rates *folded)
{
    const ttmi_box *box = folded->box;
    size_t axes = 0, lanes = 1;
    while (axes < box->axis_count && lanes * box->axes[axes].radix <= TTMI_MAX_LANES)
        lanes *= box->axes[axes++].radix;
    folded->low_axes = axes;
    matrix->lanes = lanes;
    matrix->row_length = whole_blocks(lanes);
    matrix->tiles = box->states / lanes;
}

ttc_status ttmi_general_chain_fill(ttmi_chain *chain, const ttmi_box *box,
                                   const ttcme_network *network, const ttmi_node_rates *rates)
{
    box_rates folded;
    fold_rates(&folded, box, network, rates);
    if (!(total_rate(&folded) <= MAX_TOTAL_RATE))
        return ttci_fail(TTC_ERROR_NUMERIC,
                         "a node's rate is above 1e200, which is out of range; check the effects "
                         "and the weights, and centre or rescale the covariates");
    chain->box = *box;
    chain->states = box->states + 1;
    chain->steady_loss = folded.steady_loss;
    ttmi_general_matrix *matrix = &chain->general;
    cut_into_tiles(matrix, &folded);
    fill_rows(matrix, &folded);
    fill_inflows(matrix, &folded);
    fill_losses(matrix, &folded);
    sum_outflows(matrix, box->states);
    uniformise(chain);
    return TTC_OK;
}
