/* Gathering the infections from the paths, and comparing the paths of two nodes. */
#include "sampler/evidence.h"

#include <stdlib.h>

#define NO_INFECTION SIZE_MAX
#define LARGE_PRODUCT 1e150

/* A spell, with its rates looked up. */
struct ttmi_stretch {
    double end;                         /* infinite for the last of a path */
    double susceptibility, infectivity; /* 0 unless the node is in S, or in I */
    size_t infection;                   /* the one that ends it, or NO_INFECTION */
};

static void update_inverse(const ttmi_evidence *evidence, ttmi_infection *infection)
{
    infection->inverse = 1 / (evidence->outside_weight * infection->outside + infection->pressure);
}

static size_t add_infection(ttmi_evidence *evidence, const ttmi_node_rates *rates)
{
    if (rates->susceptibility == 0) {
        evidence->outside_infections++;
        return NO_INFECTION;
    }
    ttmi_infection *infection = &evidence->infections[evidence->infection_count];
    *infection =
        (ttmi_infection){.outside = rates->spontaneous[TTCME_SUSCEPTIBLE] / rates->susceptibility};
    update_inverse(evidence, infection);
    return evidence->infection_count++;
}

static void gather_track(ttmi_evidence *evidence, size_t track, double series_end)
{
    const ttmi_draw *draw = evidence->draw;
    const ttmi_path *path = &draw->paths[track];
    ttmi_stretch *stretch = evidence->stretches + evidence->first_stretch[track];
    for (size_t i = 0; i < path->count; i++, stretch++) {
        const ttmi_spell *spell = &path->spells[i];
        bool last = i + 1 == path->count;
        *stretch = (ttmi_stretch){.end = last ? INFINITY : spell[1].start,
                                  .infectivity = ttmi_infectivity_in(draw, spell),
                                  .infection = NO_INFECTION};
        if (spell->state != TTCME_SUSCEPTIBLE)
            continue;
        const ttmi_node_rates *rates = &draw->rates[spell->profile];
        stretch->susceptibility = rates->susceptibility;
        evidence->outside_exposure += rates->spontaneous[TTCME_SUSCEPTIBLE] *
                                      ((last ? series_end : spell[1].start) - spell->start);
        if (!last && spell[1].starts_with_move)
            stretch->infection = add_infection(evidence, &draw->rates[spell[1].profile]);
    }
}

static bool make_room(ttmi_evidence *evidence)
{
    const ttmi_draw *draw = evidence->draw;
    size_t tracks = draw->sampling->track_count, spells = 0;
    if (!ttci_reserve(&evidence->first_stretch, &evidence->track_capacity, tracks + 1,
                      sizeof *evidence->first_stretch))
        return false;
    for (size_t track = 0; track < tracks; track++) {
        evidence->first_stretch[track] = spells;
        spells += draw->paths[track].count;
    }
    evidence->first_stretch[tracks] = spells;

    /* Each infection has a spell of S before it, and one of another state after it. */
    return ttci_reserve(&evidence->stretches, &evidence->stretch_capacity, spells,
                        sizeof *evidence->stretches) &&
           ttci_reserve(&evidence->infections, &evidence->infection_capacity, spells / 2 + 1,
                        sizeof *evidence->infections);
}

static double end_of(const ttmi_series *series) { return series->times[series->length - 1]; }

bool ttmi_gather_evidence(ttmi_evidence *evidence)
{
    if (!make_room(evidence))
        return false;
    evidence->beta_factor = evidence->outside_weight = 1;
    evidence->outside_exposure = 0;
    evidence->outside_infections = evidence->infection_count = evidence->encounter_count = 0;
    const ttcme_data *data = evidence->draw->sampling->data;
    size_t track = 0;
    for (const ttmi_group *group = data->groups; group < data->groups + data->group_count; group++)
        for (size_t s = 0; s < group->series_count; s++)
            for (size_t node = 0; node < group->nodes; node++)
                gather_track(evidence, track++, end_of(&group->series[s]));
    return true;
}

void ttmi_evidence_free(ttmi_evidence *evidence)
{
    free(evidence->infections);
    free(evidence->encounters);
    free(evidence->stretches);
    free(evidence->first_stretch);
}

static double rate_between(const ttmi_stretch *a, const ttmi_stretch *b)
{
    return a->susceptibility * b->infectivity + b->susceptibility * a->infectivity;
}

/* Walks two tracks of a series in step. Which of them moves next cannot be predicted, so the loop
 * has no branches: it always writes an encounter, and keeps it only if it is one. */
static bool compare_tracks(ttmi_evidence *evidence, size_t track_a, size_t track_b,
                           double series_end, double *exposure)
{
    const size_t *first = evidence->first_stretch;
    size_t steps = first[track_a + 1] - first[track_a] + first[track_b + 1] - first[track_b] - 2;
    if (!ttci_reserve(&evidence->encounters, &evidence->encounter_capacity,
                      evidence->encounter_count + steps + 1, sizeof *evidence->encounters))
        return false;
    const ttmi_stretch *a = evidence->stretches + first[track_a];
    const ttmi_stretch *b = evidence->stretches + first[track_b];
    ttmi_encounter *next = evidence->encounters + evidence->encounter_count;
    double time = evidence->draw->paths[track_a].spells[0].start, sum = 0;
    for (size_t step = 0; step < steps; step++) {
        const ttmi_stretch *both[2] = {a, b};
        size_t side = b->end < a->end;
        const ttmi_stretch *ending = both[side], *other = both[1 - side];
        sum += rate_between(a, b) * (ending->end - time);
        time = ending->end;
        *next = (ttmi_encounter){.infectivity = other->infectivity, .infection = ending->infection};
        next += (ending->infection != NO_INFECTION) & (other->infectivity > 0);
        a += 1 - side;
        b += side;
    }
    *exposure += sum + rate_between(a, b) * (series_end - time);
    evidence->encounter_count = (size_t)(next - evidence->encounters);
    return true;
}

bool ttmi_weigh_pair(ttmi_evidence *evidence, size_t group, size_t a, size_t b,
                     ttmi_pair_evidence *pair)
{
    const ttmi_sampling *sampling = evidence->draw->sampling;
    const ttmi_group *members = &sampling->data->groups[group];
    *pair = (ttmi_pair_evidence){.first = evidence->encounter_count};
    for (size_t s = 0; s < members->series_count; s++) {
        size_t first = ttmi_first_track(sampling, group, s);
        if (!compare_tracks(evidence, first + a, first + b, end_of(&members->series[s]),
                            &pair->exposure))
            return false;
    }
    pair->last = evidence->encounter_count;
    return true;
}

static double pressure_without(const ttmi_infection *infection, double infectivity)
{
    double rest = infection->pressure - infectivity;
    return infection->sources > 1 && rest > 0 ? rest : 0;
}

double ttmi_likelihood_ratio(const ttmi_evidence *evidence, const ttmi_pair_evidence *pair,
                             bool linked)
{
    double product = 1, exponent = -evidence->beta_factor * pair->exposure;
    for (size_t i = pair->first; i < pair->last; i++) {
        const ttmi_encounter *encounter = &evidence->encounters[i];
        const ttmi_infection *infection = &evidence->infections[encounter->infection];
        double inverse = linked ? 1 / (evidence->outside_weight * infection->outside +
                                       pressure_without(infection, encounter->infectivity))
                                : infection->inverse;
        product *= 1 + encounter->infectivity * inverse;
        if (product > LARGE_PRODUCT) {
            exponent += log(product);
            product = 1;
        }
    }
    return product * exp(exponent);
}

void ttmi_set_evidence_link(ttmi_evidence *evidence, const ttmi_pair_evidence *pair, bool linked)
{
    for (size_t i = pair->first; i < pair->last; i++) {
        const ttmi_encounter *encounter = &evidence->encounters[i];
        ttmi_infection *infection = &evidence->infections[encounter->infection];
        if (linked) {
            infection->pressure += encounter->infectivity;
            infection->sources++;
        } else {
            infection->pressure = pressure_without(infection, encounter->infectivity);
            infection->sources--;
        }
        update_inverse(evidence, infection);
    }
}

void ttmi_set_outside_weight(ttmi_evidence *evidence, double weight)
{
    evidence->outside_weight = weight;
    for (size_t i = 0; i < evidence->infection_count; i++)
        update_inverse(evidence, &evidence->infections[i]);
}

void ttmi_adopt_pressures(ttmi_draw *draw, const ttmi_evidence *evidence)
{
    if (evidence->outside_infections > 0) {
        ttmi_draw_update_pressures(draw);
        return;
    }
    const ttmi_stretch *stretch = evidence->stretches;
    for (ttmi_path *path = draw->paths; path < draw->paths + draw->sampling->track_count; path++)
        for (size_t i = 0; i < path->count; i++, stretch++)
            if (stretch->infection != NO_INFECTION)
                path->spells[i + 1].pressure = evidence->infections[stretch->infection].pressure;
}
