/* Making boxes of states, and numbering what is in them. */
#include "solvers/exact/box.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <string.h>

double ttmi_box_size(size_t nodes, const uint8_t *low, const uint8_t *high)
{
    double states = 1;
    for (size_t node = 0; node < nodes; node++)
        states *= high[node] - low[node] + 1;
    return states;
}

double ttmi_whole_size(const ttmi_state_table *table, size_t nodes)
{
    return pow((double)table->count, (double)nodes);
}

ttc_status ttmi_check_box_size(const ttmi_state_table *table, size_t nodes, double states)
{
    if (states <= TTMI_EXACT_MAX_STATES)
        return TTC_OK;
    int most_nodes = (int)(TTMI_MAX_AXES / log2((double)table->count));
    if (table->cyclic)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "the exact solver takes at most %d nodes under %s (2^%d states), and "
                         "there are %zu",
                         most_nodes, table->name, TTMI_MAX_AXES, nodes);
    return ttci_fail(TTC_ERROR_LIMIT,
                     "the exact solver takes at most 2^%d states, as when %d nodes may each be in "
                     "any state of %s, and within one gap these %zu nodes may pass through more",
                     TTMI_MAX_AXES, most_nodes, table->name, nodes);
}

void ttmi_box_between(ttmi_box *box, const ttmi_state_table *table, size_t nodes,
                      const uint8_t *low, const uint8_t *high)
{
    box->table = table;
    box->nodes = nodes;
    box->low = low;
    box->high = high;
    box->states = 1;
    box->axis_count = 0;
    for (size_t node = 0; node < nodes; node++) {
        if (low[node] == high[node])
            continue;
        size_t radix = (size_t)high[node] - low[node] + 1;
        box->axes[box->axis_count++] =
            (ttmi_axis){.node = node, .low = low[node], .radix = radix, .stride = box->states};
        box->states *= radix;
    }
}

#define SIX_TIMES(place) place, place, place, place, place, place
#define FOR_EACH_AXIS(place) SIX_TIMES(place), SIX_TIMES(place), SIX_TIMES(place), SIX_TIMES(place)

void ttmi_whole_box(ttmi_box *box, const ttmi_state_table *table, size_t nodes)
{
    static const uint8_t all_in_place[TTMI_STATES][TTMI_MAX_AXES] = {
        {FOR_EACH_AXIS(0)}, {FOR_EACH_AXIS(1)}, {FOR_EACH_AXIS(2)}, {FOR_EACH_AXIS(3)}};
    ttmi_box_between(box, table, nodes, all_in_place[0], all_in_place[table->count - 1]);
}

void ttmi_places_of(const ttmi_state_table *table, const int8_t *states, size_t nodes,
                    uint8_t *places)
{
    uint8_t place_of[TTMI_STATES] = {0};
    for (size_t place = 0; place < table->count; place++)
        place_of[table->states[place]] = (uint8_t)place;
    for (size_t node = 0; node < nodes; node++)
        places[node] = place_of[states[node]];
}

uint32_t ttmi_box_number(const ttmi_box *box, const int8_t *states)
{
    size_t number = 0;
    for (const ttmi_axis *axis = box->axes; axis < box->axes + box->axis_count; axis++) {
        size_t place = (size_t)ttmi_place_of_state(box->table, states[axis->node]);
        number += (place - axis->low) * axis->stride;
    }
    return (uint32_t)number;
}

size_t ttmi_axis_of(const ttmi_box *box, size_t node)
{
    size_t axis = 0;
    while (box->axes[axis].node != node)
        axis++;
    return axis;
}

/* An axis of the overlap of two boxes, and the digit that a walk over the overlap has reached. */
typedef struct {
    size_t radix, digit, from_stride, to_stride;
} shared_axis;

void ttmi_move_to_box(const ttmi_box *from, const double *in, const ttmi_box *to, double *out)
{
    memset(out, 0, to->states * sizeof *out);
    for (const ttmi_axis *axis = to->axes; axis < to->axes + to->axis_count; axis++)
        if (from->low[axis->node] > axis->low)
            out += (from->low[axis->node] - axis->low) * axis->stride;
    shared_axis shared[TTMI_MAX_AXES];
    size_t count = 0;
    for (const ttmi_axis *axis = from->axes; axis < from->axes + from->axis_count; axis++) {
        size_t low = ttci_max(axis->low, to->low[axis->node]);
        size_t high = ttci_min(axis->low + axis->radix - 1, to->high[axis->node]);
        in += (low - axis->low) * axis->stride;
        if (high > low)
            shared[count++] =
                (shared_axis){.radix = high - low + 1,
                              .from_stride = axis->stride,
                              .to_stride = to->axes[ttmi_axis_of(to, axis->node)].stride};
    }
    for (;;) {
        *out = *in;
        shared_axis *axis = shared;
        for (; axis < shared + count && axis->digit + 1 == axis->radix; axis++) {
            in -= axis->digit * axis->from_stride;
            out -= axis->digit * axis->to_stride;
            axis->digit = 0;
        }
        if (axis == shared + count)
            return;
        axis->digit++;
        in += axis->from_stride;
        out += axis->to_stride;
    }
}
