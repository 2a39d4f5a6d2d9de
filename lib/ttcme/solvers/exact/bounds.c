/* Bounding each node's place by its own cells: the earlier ones from below, and the later ones from
 * above. */
#include "solvers/exact/bounds.h"

void ttmi_bounds_init(ttmi_bounds *bounds, const ttmi_model *model, const ttmi_group *group,
                      ttci_pool *pool)
{
    *bounds = (ttmi_bounds){
        .model = model, .table = ttmi_table_of(model->compartments), .nodes = group->nodes};
    if (bounds->table->cyclic)
        return;
    size_t longest = 0;
    for (size_t s = 0; s < group->series_count; s++)
        longest = ttci_max(longest, group->series[s].length);
    bounds->low = ttci_take(pool, longest, group->nodes);
    bounds->high = ttci_take(pool, longest, group->nodes);
}

static bool allows(const ttmi_bounds *bounds, int8_t cell, size_t place)
{
    return ttmi_observation_chance(bounds->model, cell, bounds->table->states[place]) > 0;
}

bool ttmi_bound_series(ttmi_bounds *bounds, const ttmi_series *series, ttmi_obstacle *obstacle)
{
    if (bounds->table->cyclic)
        return true;
    size_t nodes = bounds->nodes, cells = series->length * nodes, places = bounds->table->count;
    for (size_t i = 0; i < cells; i++) {
        size_t place = i < nodes ? 0 : bounds->low[i - nodes];
        while (place < places && !allows(bounds, series->states[i], place))
            place++;
        if (place == places) {
            *obstacle = (ttmi_obstacle){.series = series, .snapshot = i / nodes, .node = i % nodes};
            return false;
        }
        bounds->low[i] = (uint8_t)place;
    }
    /* The lower bounds are themselves a path that the cells allow, so this search ends at them. */
    for (size_t i = cells; i-- > 0;) {
        size_t place = i + nodes < cells ? bounds->high[i + nodes] : places - 1;
        while (!allows(bounds, series->states[i], place))
            place--;
        bounds->high[i] = (uint8_t)place;
    }
    return true;
}

void ttmi_box_of_gap(const ttmi_bounds *bounds, size_t snapshot, ttmi_box *box)
{
    size_t nodes = bounds->nodes;
    if (bounds->table->cyclic)
        ttmi_whole_box(box, bounds->table, nodes);
    else
        ttmi_box_between(box, bounds->table, nodes, bounds->low + (snapshot - 1) * nodes,
                         bounds->high + snapshot * nodes);
}

double ttmi_size_of_gap(const ttmi_bounds *bounds, size_t snapshot)
{
    size_t nodes = bounds->nodes;
    if (bounds->table->cyclic)
        return ttmi_whole_size(bounds->table, nodes);
    return ttmi_box_size(nodes, bounds->low + (snapshot - 1) * nodes,
                         bounds->high + snapshot * nodes);
}
