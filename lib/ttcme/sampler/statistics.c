/* Gathering the statistics, in one walk along each path and one along each link's two paths. */
#include "sampler/statistics.h"

#include <stdlib.h>
#include <string.h>

/* The paths of one series. */
typedef struct {
    const ttmi_draw *draw;
    const ttmi_path *paths;        /* [nodes of the group] */
    const ttmi_contacts *contacts; /* likewise */
    double end;
} series_view;

static double end_of(const ttmi_spell *spell, const ttmi_spell *last, double end)
{
    return spell < last ? spell[1].start : end;
}

/* The spell that holds just before `time`. */
static const ttmi_spell *spell_before(const ttmi_path *path, double time)
{
    const ttmi_spell *spell = path->spells;
    for (size_t count = path->count; count > 1; count -= count / 2)
        spell += spell[count / 2].start < time ? count / 2 : 0;
    return spell;
}

static bool list_sources(ttmi_statistics *statistics, const series_view *view, size_t node,
                         double time, ttmi_infection_term *infection)
{
    const ttmi_contacts *contacts = &view->contacts[node];
    if (!ttci_reserve(&statistics->sources, &statistics->source_capacity,
                      statistics->source_count + contacts->count, sizeof(ttmi_source_term)))
        return false;
    for (size_t i = 0; i < contacts->count; i++) {
        const ttmi_spell *spell = spell_before(&view->paths[contacts->list[i].node], time);
        if (!ttmi_is_infectious(spell->state))
            continue;
        statistics->sources[statistics->source_count++] =
            (ttmi_source_term){.weight = contacts->list[i].inward, .profile = spell->profile};
        infection->source_count++;
    }
    return true;
}

static bool add_path(ttmi_statistics *statistics, const series_view *view, size_t node)
{
    const ttmi_path *path = &view->paths[node];
    size_t most = statistics->infection_count + path->count;
    if (most > statistics->infection_capacity &&
        !ttci_reserve(&statistics->infections, &statistics->infection_capacity, most,
                      sizeof(ttmi_infection_term)))
        return false;
    const ttmi_spell *last = path->spells + path->count - 1;
    for (const ttmi_spell *spell = path->spells; spell <= last; spell++) {
        ttmi_profile_totals *totals = &statistics->totals[spell->profile];
        totals->time[spell->state] += end_of(spell, last, view->end) - spell->start;
        if (spell->starts_with_move)
            totals->moves[spell[-1].state]++;
        if (!ttmi_starts_with_infection(spell))
            continue;
        ttmi_infection_term *infection = &statistics->infections[statistics->infection_count++];
        *infection = (ttmi_infection_term){.pressure = spell->pressure > 0 ? spell->pressure : 0,
                                           .profile = spell->profile};
        if (statistics->by_source && !list_sources(statistics, view, node, spell->start, infection))
            return false;
    }
    return true;
}

/* There must be room. The two directions of a link alternate, so the last two are tried first. */
static void list_exposure(ttmi_statistics *statistics, ttmi_exposure_term exposure)
{
    size_t count = statistics->exposure_count;
    for (size_t back = 1; back <= ttci_min(count, 2); back++) {
        ttmi_exposure_term *earlier = &statistics->exposures[count - back];
        if (earlier->target == exposure.target && earlier->source == exposure.source) {
            earlier->amount += exposure.amount;
            return;
        }
    }
    statistics->exposures[statistics->exposure_count++] = exposure;
}

static inline void add_exposure(ttmi_statistics *statistics, const ttmi_draw *draw,
                                const ttmi_spell *target, const ttmi_spell *source, double amount)
{
    /* No branch could be predicted on this. */
    int exposed = (target->state == TTCME_SUSCEPTIBLE) & ttmi_is_infectious(source->state);
    statistics->totals[target->profile].exposure +=
        exposed * amount * draw->rates[source->profile].infectivity;
    if (statistics->by_source && exposed)
        list_exposure(statistics, (ttmi_exposure_term){.amount = amount,
                                                       .target = target->profile,
                                                       .source = source->profile});
}

static bool add_link(ttmi_statistics *statistics, const series_view *view, size_t node,
                     const ttmi_contact *contact)
{
    const ttmi_path *own = &view->paths[node], *other = &view->paths[contact->node];
    if (statistics->by_source &&
        !ttci_reserve(&statistics->exposures, &statistics->exposure_capacity,
                      statistics->exposure_count + own->count + other->count,
                      sizeof(ttmi_exposure_term)))
        return false;
    const ttmi_spell *a = own->spells, *last_a = a + own->count - 1;
    const ttmi_spell *b = other->spells, *last_b = b + other->count - 1;
    for (double time = a->start; time < view->end;) {
        double end_a = end_of(a, last_a, view->end), end_b = end_of(b, last_b, view->end);
        double next = end_a < end_b ? end_a : end_b;
        add_exposure(statistics, view->draw, a, b, contact->inward * (next - time));
        add_exposure(statistics, view->draw, b, a, contact->outward * (next - time));
        a += end_a <= end_b;
        b += end_b <= end_a;
        time = next;
    }
    return true;
}

static bool add_series(ttmi_statistics *statistics, const series_view *view, size_t nodes)
{
    for (size_t node = 0; node < nodes; node++) {
        if (!add_path(statistics, view, node))
            return false;
        const ttmi_contacts *contacts = &view->contacts[node];
        for (size_t i = 0; i < contacts->count; i++)
            if (contacts->list[i].node < node &&
                !add_link(statistics, view, node, &contacts->list[i]))
                return false;
    }
    return true;
}

bool ttmi_gather_statistics(ttmi_statistics *statistics, const ttmi_draw *draw)
{
    const ttmi_sampling *sampling = draw->sampling;
    size_t bytes = ttci_product(sampling->profile_count, sizeof *statistics->totals);
    if (!statistics->totals)
        statistics->totals = malloc(bytes);
    if (!statistics->totals)
        return false;
    memset(statistics->totals, 0, bytes);
    statistics->infection_count = statistics->source_count = statistics->exposure_count = 0;
    for (size_t g = 0; g < sampling->data->group_count; g++) {
        const ttmi_group *group = &sampling->data->groups[g];
        for (size_t s = 0; s < group->series_count; s++) {
            series_view view = {.draw = draw,
                                .paths = draw->paths + ttmi_first_track(sampling, g, s),
                                .contacts = draw->contacts + group->first,
                                .end = group->series[s].times[group->series[s].length - 1]};
            if (!add_series(statistics, &view, group->nodes))
                return false;
        }
    }
    return true;
}

void ttmi_weigh_sources(ttmi_statistics *statistics, const ttmi_node_rates *rates, size_t profiles)
{
    if (!statistics->by_source)
        return;
    for (size_t p = 0; p < profiles; p++)
        statistics->totals[p].exposure = 0;
    for (size_t i = 0; i < statistics->exposure_count; i++) {
        const ttmi_exposure_term *exposure = &statistics->exposures[i];
        statistics->totals[exposure->target].exposure +=
            exposure->amount * rates[exposure->source].infectivity;
    }
    size_t source = 0;
    for (size_t i = 0; i < statistics->infection_count; i++) {
        ttmi_infection_term *infection = &statistics->infections[i];
        infection->pressure = 0;
        for (size_t end = source + infection->source_count; source < end; source++)
            infection->pressure += statistics->sources[source].weight *
                                   rates[statistics->sources[source].profile].infectivity;
    }
}

void ttmi_statistics_free(ttmi_statistics *statistics)
{
    free(statistics->totals);
    free(statistics->infections);
    free(statistics->sources);
    free(statistics->exposures);
}
