/* Folding the nodes that a box holds still into the rates of its axes. */
#include "solvers/exact/box_rates.h"

#include <math.h>
#include <string.h>

static void describe_axis(const ttmi_box *box, const ttmi_axis *axis, const ttmi_node_rates *own,
                          ttmi_axis_rates *out)
{
    const int8_t *states = box->table->states + axis->low;
    out->susceptible = states[0] == TTCME_SUSCEPTIBLE;
    out->infectious_digit = TTMI_NO_DIGIT;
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

static ttmi_axis_rates *axis_or_null(ttmi_box_rates *folded, size_t node)
{
    const ttmi_box *box = folded->box;
    return box->low[node] == box->high[node] ? NULL : &folded->axes[ttmi_axis_of(box, node)];
}

/* Adds the infection of a node that starts as S. If the box holds it still, that is a loss. */
static void add_contacts(ttmi_box_rates *folded, const ttcme_network *network,
                         const ttmi_node_rates *rates, size_t node)
{
    const ttmi_box *box = folded->box;
    ttmi_axis_rates *target = axis_or_null(folded, node);
    for (size_t j = network->first[node]; j < network->first[node + 1]; j++) {
        size_t neighbour = (size_t)network->neighbours[j];
        double rate = rates[node].susceptibility * ttmi_entry_weight(network, j) *
                      rates[neighbour].infectivity;
        ttmi_axis_rates *source = axis_or_null(folded, neighbour);
        if (!source) {
            if (ttmi_is_infectious(box->table->states[box->low[neighbour]]))
                *(target ? &target->onward[0] : &folded->steady_loss) += rate;
        } else if (source->infectious_digit != TTMI_NO_DIGIT) {
            *(target ? &target->contact[source - folded->axes]
                     : &source->lost[source->infectious_digit]) += rate;
        }
    }
}

/* A loss that all states share only scales the distribution, so the chain can leave it out. That
 * keeps its rate low and its masses in range, however many nodes are held still. */
static void take_out_steady_loss(ttmi_box_rates *folded, size_t axis)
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

void ttmi_fold_rates(ttmi_box_rates *folded, const ttmi_box *box, const ttcme_network *network,
                     const ttmi_node_rates *rates)
{
    folded->box = box;
    folded->tiling = ttmi_tiling_of(box);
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

double ttmi_sum_of_rates(const ttmi_box_rates *folded)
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

/* `sums` holds a value for each state of the axes before this one. Extends it over this axis, whose
 * digits each add a term. */
static void extend_sums(double *sums, const ttmi_axis *axis, const double *terms)
{
    for (size_t digit = axis->radix; digit-- > 0;)
        for (size_t i = 0; i < axis->stride; i++)
            sums[digit * axis->stride + i] = sums[i] + terms[digit];
}

void ttmi_lane_force(const ttmi_box_rates *folded, size_t axis, double *row)
{
    for (size_t b = 0; b < folded->tiling.low_axes; b++) {
        double terms[TTMI_NO_DIGIT + 1] = {0};
        terms[folded->axes[b].infectious_digit] = folded->axes[axis].contact[b];
        extend_sums(row, &folded->box->axes[b], terms);
    }
}

double ttmi_tile_force(const ttmi_box_rates *folded, size_t axis, const size_t *digits)
{
    double force = 0;
    for (size_t b = folded->tiling.low_axes; b < folded->box->axis_count; b++)
        if (digits[b] == folded->axes[b].infectious_digit)
            force += folded->axes[axis].contact[b];
    return force;
}

void ttmi_fill_losses(const ttmi_box_rates *folded, double *lost)
{
    lost[0] = 0;
    for (size_t a = 0; a < folded->box->axis_count; a++)
        extend_sums(lost, &folded->box->axes[a], folded->axes[a].lost);
}
