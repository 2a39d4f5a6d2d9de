/* Splitting groups into parts, and owning what is made for them. */
#include "solvers/parts.h"

#include "base/error.h"
#include "data/subgroup.h"
#include "model/components.h"
#include "model/possible.h"

#include <stdlib.h>

typedef struct ttmi_part_storage {
    ttcme_network *network;
    ttmi_group observed;
    struct ttmi_part_storage *older;
} storage;

/* NULL if memory ran out. */
static storage *new_storage(ttmi_parts *parts)
{
    storage *made = ttci_take(&parts->pool, 1, sizeof *made);
    if (!made)
        return NULL;
    made->older = parts->storage;
    parts->storage = made;
    return made;
}

void ttmi_parts_free(ttmi_parts *parts)
{
    for (storage *made = parts->storage; made; made = made->older) {
        ttcme_network_destroy(made->network);
        ttmi_tally_free(&made->observed.tally);
    }
    free(parts->list);
    ttci_pool_free(&parts->pool);
    *parts = (ttmi_parts){0};
}

static ttc_status append(ttmi_parts *parts, ttmi_part part)
{
    if (!ttci_reserve(&parts->list, &parts->capacity, parts->count + 1, sizeof part))
        return ttci_no_memory();
    parts->list[parts->count++] = part;
    return TTC_OK;
}

ttc_status ttmi_add_whole_group(ttmi_parts *parts, size_t group, const ttmi_group *observed,
                                const ttcme_network *network)
{
    return append(parts, (ttmi_part){.group = group, .observed = observed, .network = network});
}

static ttc_status add_component(ttmi_parts *parts, const ttmi_part *whole, ttmi_selection selection,
                                const ttmi_components *components, size_t component)
{
    storage *made = new_storage(parts);
    if (!made)
        return ttci_no_memory();
    ttc_status status =
        ttmi_component_network(whole->network, components, component, &made->network);
    if (status)
        return status;
    selection.nodes = made->network->nodes;
    selection.members =
        ttci_take_copy(&parts->pool, components->members + components->first[component],
                       selection.nodes, sizeof *selection.members);
    if (!selection.members)
        return ttci_no_memory();
    if (!ttmi_take_subgroup(whole->observed, &selection, &parts->pool, &made->observed))
        return ttci_no_memory();
    return append(parts, (ttmi_part){.group = whole->group,
                                     .members = selection.members,
                                     .observed = &made->observed,
                                     .network = made->network});
}

/* The model's first state applies unless a first snapshot shows every true state. If it rules out a
 * cell there, the group must stay whole, or a part that is all seen would escape it. */
static bool first_state_binds_group(const ttmi_model *model, const ttmi_group *group)
{
    bool allows_all = model->first == TTCME_FIRST_UNIFORM ||
                      (model->first == TTCME_FIRST_STATIONARY && ttmi_is_irreducible(model));
    if (allows_all || !ttmi_states_are_true(model))
        return false;
    for (size_t s = 0; s < group->series_count; s++) {
        const int8_t *cells = group->series[s].states;
        if (group->series[s].length == 1 || ttmi_is_complete(cells, group->nodes))
            continue;
        for (size_t node = 0; node < group->nodes; node++)
            if (ttmi_is_state(cells[node]) && ttmi_lone_first_chance(model, cells[node]) == 0)
                return true;
    }
    return false;
}

ttc_status ttmi_add_components(ttmi_parts *parts, const ttmi_model *model, size_t group,
                               const ttmi_group *observed, const ttcme_network *network,
                               bool own_starts)
{
    const ttmi_selection selection = {.effects = model->effect_count, .own_starts = own_starts};
    const ttmi_part whole = {.group = group, .observed = observed, .network = network};
    ttci_pool pool = {0};
    ttmi_components components = ttmi_find_components(network, &pool);
    ttc_status status = TTC_OK;
    if (pool.failed)
        status = ttci_no_memory();
    else if (components.count == 1 || (!own_starts && first_state_binds_group(model, observed)))
        status = append(parts, whole);
    else
        for (size_t c = 0; c < components.count && !status; c++)
            status = add_component(parts, &whole, selection, &components, c);
    ttci_pool_free(&pool);
    return status;
}

ttc_status ttmi_keep_group_network(ttmi_parts *parts, const ttmi_group *observed,
                                   const ttcme_network *whole, const ttcme_network **out)
{
    storage *made = new_storage(parts);
    if (!made)
        return ttci_no_memory();
    ttc_status status = ttmi_network_part(whole, observed->first, observed->nodes, &made->network);
    *out = made->network;
    return status;
}

ttmi_group *ttmi_keep_empty_group(ttmi_parts *parts, const ttmi_group *like)
{
    storage *made = new_storage(parts);
    if (!made)
        return NULL;
    made->observed = (ttmi_group){
        .name = like->name, .first = like->first, .nodes = like->nodes, .tally.nodes = like->nodes};
    return &made->observed;
}
