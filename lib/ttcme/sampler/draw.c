/* Making a draw, and keeping its rates, contacts and pressures in step with each other. */
#include "sampler/draw.h"

#include "base/error.h"

#include <stdlib.h>

static bool make_room(ttmi_contacts *contacts, size_t count)
{
    return ttci_reserve(&contacts->list, &contacts->capacity, count, sizeof *contacts->list);
}

static bool copy_links(ttmi_draw *draw, const ttcme_network *network)
{
    const ttcme_data *data = draw->sampling->data;
    for (size_t node = 0; node < data->nodes; node++) {
        ttmi_contacts *contacts = &draw->contacts[node];
        size_t first = data->groups[data->members[node].group].first;
        if (!make_room(contacts, ttmi_degree(network, node)))
            return false;
        for (size_t j = network->first[node]; j < network->first[node + 1]; j++) {
            size_t neighbour = (size_t)network->neighbours[j];
            contacts->list[contacts->count++] =
                (ttmi_contact){.node = (uint32_t)(neighbour - first),
                               .inward = ttmi_entry_weight(network, j),
                               .outward = ttmi_link_weight(network, node, neighbour)};
        }
    }
    return true;
}

ttc_status ttmi_draw_open(ttmi_draw *draw, const ttmi_sampling *sampling, const ttmi_model *model,
                          uint64_t seed)
{
    *draw = (ttmi_draw){
        .sampling = sampling, .random = ttci_seeded(seed), .model = *model, .transmits = true};
    draw->rates = ttci_take(&draw->pool, sampling->profile_count, sizeof *draw->rates);
    draw->contacts = ttci_take(&draw->pool, sampling->data->nodes, sizeof *draw->contacts);
    draw->paths = ttci_take(&draw->pool, sampling->track_count, sizeof *draw->paths);
    if (draw->pool.failed || (sampling->network && !copy_links(draw, sampling->network)))
        return ttci_no_memory();
    for (int state = 0; state < TTMI_STATES; state++)
        draw->first_chances[state] = ttmi_first_chance(model, (int8_t)state);
    ttmi_draw_update_rates(draw);
    return TTC_OK;
}

void ttmi_draw_close(ttmi_draw *draw)
{
    for (size_t node = 0; draw->contacts && node < draw->sampling->data->nodes; node++)
        free(draw->contacts[node].list);
    for (size_t track = 0; draw->paths && track < draw->sampling->track_count; track++)
        free(draw->paths[track].spells);
    ttci_pool_free(&draw->pool);
}

void ttmi_draw_update_rates(ttmi_draw *draw)
{
    const ttmi_sampling *sampling = draw->sampling;
    ttmi_node_rates means = ttmi_rates_of_profiles(sampling, &draw->model, draw->rates);
    for (size_t rate = 0; rate < TTMI_RATES; rate++)
        draw->priors[rate] = ttmi_prior_of(&sampling->priors, &draw->model, &means, rate);
    for (size_t p = 0; !draw->transmits && p < sampling->profile_count; p++)
        draw->rates[p].susceptibility = 0;
}

/* Adds one neighbour's part to the pressure of each infection of a path. */
static void add_pressure(const ttmi_draw *draw, ttmi_path *path, const ttmi_path *source,
                         double weight)
{
    const ttmi_spell *at = source->spells, *last = at + source->count - 1;
    for (ttmi_spell *spell = path->spells; spell < path->spells + path->count; spell++) {
        if (!ttmi_starts_with_infection(spell))
            continue;
        while (at < last && at[1].start < spell->start)
            at++;
        spell->pressure += weight * ttmi_infectivity_in(draw, at);
    }
}

static void sum_pressures(const ttmi_draw *draw, const ttmi_group *group, ttmi_path *paths)
{
    for (size_t node = 0; node < group->nodes; node++) {
        const ttmi_contacts *contacts = &draw->contacts[group->first + node];
        for (size_t i = 0; i < paths[node].count; i++)
            paths[node].spells[i].pressure = 0;
        for (size_t i = 0; i < contacts->count; i++)
            add_pressure(draw, &paths[node], &paths[contacts->list[i].node],
                         contacts->list[i].inward);
    }
}

void ttmi_draw_update_pressures(ttmi_draw *draw)
{
    const ttcme_data *data = draw->sampling->data;
    for (size_t g = 0; g < data->group_count; g++)
        for (size_t s = 0; s < data->groups[g].series_count; s++)
            sum_pressures(draw, &data->groups[g],
                          draw->paths + ttmi_first_track(draw->sampling, g, s));
}

bool ttmi_draw_link(ttmi_draw *draw, const ttmi_group *group, size_t a, size_t b)
{
    ttmi_contacts *of_a = &draw->contacts[group->first + a];
    ttmi_contacts *of_b = &draw->contacts[group->first + b];
    if (!make_room(of_a, of_a->count + 1) || !make_room(of_b, of_b->count + 1))
        return false;
    of_a->list[of_a->count++] = (ttmi_contact){.node = (uint32_t)b, .inward = 1, .outward = 1};
    of_b->list[of_b->count++] = (ttmi_contact){.node = (uint32_t)a, .inward = 1, .outward = 1};
    return true;
}

static void remove_contact(ttmi_contacts *contacts, size_t node)
{
    size_t i = 0;
    while (contacts->list[i].node != node)
        i++;
    contacts->list[i] = contacts->list[--contacts->count];
}

void ttmi_draw_unlink(ttmi_draw *draw, const ttmi_group *group, size_t a, size_t b)
{
    remove_contact(&draw->contacts[group->first + a], b);
    remove_contact(&draw->contacts[group->first + b], a);
}
