/* Cutting each node's series into epochs, and numbering the distinct profiles. */
#include "sampler/sampling.h"

#include "base/error.h"
#include "base/hash_table.h"

#include <stdlib.h>
#include <string.h>

static ttmi_profile profile_at(const ttmi_model *model, const ttmi_group *group,
                               const ttmi_series *series, size_t snapshot, size_t node)
{
    const double *row = ttmi_covariates_at(model, series, group->nodes, snapshot);
    return (ttmi_profile){.covariates = row ? row + node * model->effect_count : NULL,
                          .away = series->states[snapshot * group->nodes + node] == TTCME_AWAY};
}

typedef struct {
    ttmi_sampling *sampling;
    ttci_hash_table keys; /* of the profiles */
    size_t profile_capacity;
    ttmi_epoch *epochs; /* room for those of one track */
    size_t epoch_capacity;
} builder;

/* False if memory runs out. */
static bool number_profile(builder *build, ttmi_profile profile, uint32_t *number)
{
    ttmi_sampling *sampling = build->sampling;
    size_t effects = sampling->model.effect_count;
    double key[1 + TTMI_MAX_EFFECTS];
    key[0] = profile.away;
    if (profile.covariates)
        memcpy(key + 1, profile.covariates, effects * sizeof *key);
    uint32_t entry = ttci_hash_table_add(&build->keys, key, (1 + effects) * sizeof *key);
    if (entry == TTCI_NO_KEY || !ttci_reserve(&sampling->profiles, &build->profile_capacity,
                                              (size_t)entry + 1, sizeof profile))
        return false;
    if (entry == sampling->profile_count)
        sampling->profiles[sampling->profile_count++] = profile;
    *number = entry;
    return true;
}

static bool fill_track(builder *build, const ttmi_group *group, const ttmi_series *series,
                       size_t node, ttmi_track *track)
{
    ttmi_sampling *sampling = build->sampling;
    size_t rows = group->rates_vary ? ttci_max(series->length - 1, 1) : 1, count = 0;
    if (!ttci_reserve(&build->epochs, &build->epoch_capacity, rows, sizeof *build->epochs))
        return false;
    for (size_t i = 0; i < rows; i++) {
        uint32_t profile;
        if (!number_profile(build, profile_at(&sampling->model, group, series, i, node), &profile))
            return false;
        sampling->profiles[profile].share += (double)(series->length - 1) / (double)rows;
        if (count == 0 || build->epochs[count - 1].profile != profile)
            build->epochs[count++] = (ttmi_epoch){.start = series->times[i], .profile = profile};
    }
    track->epochs = ttci_take_copy(&sampling->pool, build->epochs, count, sizeof *build->epochs);
    track->epoch_count = count;
    return track->epochs != NULL;
}

static bool fill_tracks(builder *build)
{
    const ttcme_data *data = build->sampling->data;
    ttmi_track *track = build->sampling->tracks;
    for (const ttmi_group *group = data->groups; group < data->groups + data->group_count; group++)
        for (size_t s = 0; s < group->series_count; s++)
            for (size_t node = 0; node < group->nodes; node++)
                if (!fill_track(build, group, &group->series[s], node, track++))
                    return false;
    return true;
}

/* Turns the profiles' counts of gaps into shares. */
static void normalise_shares(ttmi_profile *profiles, size_t count)
{
    double all = 0, present = 0;
    for (size_t p = 0; p < count; p++) {
        all += profiles[p].share;
        present += profiles[p].away ? 0 : profiles[p].share;
    }
    for (size_t p = 0; p < count; p++) {
        profiles[p].present_share = profiles[p].away ? 0 : profiles[p].share / fmax(present, 1);
        profiles[p].share /= fmax(all, 1);
    }
}

ttc_status ttmi_sampling_open(ttmi_sampling *sampling)
{
    const ttcme_data *data = sampling->data;
    ttmi_set_priors(&sampling->priors, data, &sampling->model, sampling->network, sampling->ranges);
    sampling->first_track = ttci_take(&sampling->pool, data->group_count, sizeof(size_t));
    if (!sampling->first_track)
        return ttci_no_memory();
    for (size_t g = 0; g < data->group_count; g++) {
        sampling->first_track[g] = sampling->track_count;
        sampling->track_count += data->groups[g].series_count * data->groups[g].nodes;
    }
    sampling->tracks = ttci_take(&sampling->pool, sampling->track_count, sizeof(ttmi_track));
    builder build = {.sampling = sampling};
    bool filled = sampling->tracks && fill_tracks(&build);
    normalise_shares(sampling->profiles, sampling->profile_count);
    free(build.epochs);
    ttci_hash_table_free(&build.keys);
    return filled ? TTC_OK : ttci_no_memory();
}

void ttmi_sampling_close(ttmi_sampling *sampling)
{
    free(sampling->profiles);
    ttci_pool_free(&sampling->pool);
}

ttmi_node_rates ttmi_rates_of_profiles(const ttmi_sampling *sampling, const ttmi_model *model,
                                       ttmi_node_rates *rates)
{
    ttmi_node_rates means = {0};
    for (size_t p = 0; p < sampling->profile_count; p++) {
        const ttmi_profile *profile = &sampling->profiles[p];
        rates[p] = ttmi_rates_of_node(model, profile->covariates, profile->away);
        for (int state = 0; state < TTMI_STATES; state++)
            means.spontaneous[state] += profile->share * rates[p].spontaneous[state];
        means.susceptibility += profile->present_share * rates[p].susceptibility;
        means.infectivity += profile->present_share * rates[p].infectivity;
    }
    return means;
}
