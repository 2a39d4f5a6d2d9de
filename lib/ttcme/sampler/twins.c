/* Finding twins, and averaging over them. */
#include "sampler/twins.h"

#include "base/random.h"

static void hash_cells(const ttmi_group *group, ttmi_twins *twins)
{
    for (const ttmi_series *series = group->series; series < group->series + group->series_count;
         series++)
        for (size_t i = 0; i < series->length; i++)
            for (size_t node = 0; node < group->nodes; node++)
                twins[node].hash = ttci_mix(twins[node].hash + 1 +
                                            (uint8_t)series->states[i * group->nodes + node]);
}

static bool have_same_epochs(const ttmi_track *a, const ttmi_track *b)
{
    if (a->epoch_count != b->epoch_count)
        return false;
    for (size_t i = 0; i < a->epoch_count; i++)
        if (a->epochs[i].start != b->epochs[i].start ||
            a->epochs[i].profile != b->epochs[i].profile)
            return false;
    return true;
}

static bool are_twins(const ttmi_sampling *sampling, size_t g, size_t a, size_t b)
{
    const ttmi_group *group = &sampling->data->groups[g];
    const double *log_odds = sampling->log_odds + group->first_pair;
    for (size_t other = 0; other < group->nodes; other++) {
        if (other == a || other == b)
            continue;
        double of_a = log_odds[ttmi_pair_number(a, other)];
        double of_b = log_odds[ttmi_pair_number(b, other)];
        if (of_a != of_b && !(isnan(of_a) && isnan(of_b)))
            return false;
    }
    for (size_t s = 0; s < group->series_count; s++) {
        const ttmi_track *tracks = sampling->tracks + ttmi_first_track(sampling, g, s);
        if (!have_same_epochs(&tracks[a], &tracks[b]))
            return false;
        const int8_t *cells = group->series[s].states;
        for (size_t i = 0; i < group->series[s].length; i++, cells += group->nodes)
            if (cells[a] != cells[b])
                return false;
    }
    return true;
}

void ttmi_find_twins(const ttmi_sampling *sampling, ttmi_twins *twins)
{
    for (size_t g = 0; g < sampling->data->group_count; g++) {
        const ttmi_group *group = &sampling->data->groups[g];
        ttmi_twins *own = twins + group->first;
        hash_cells(group, own);
        for (size_t node = 0; node < group->nodes; node++) {
            size_t first = 0;
            while (first < node && !(own[first].count > 0 && own[first].hash == own[node].hash &&
                                     are_twins(sampling, g, first, node)))
                first++;
            own[node].first = first;
            if (++own[first].count == 2)
                own[first].second = node;
        }
    }
}

/* The first of the pairs that exchanges make of a and b, and how many those are. */
static size_t first_pair_like(const ttmi_twins *twins, size_t a, size_t b, size_t *count)
{
    a = twins[a].first;
    b = twins[b].first;
    *count = a == b ? ttmi_pairs_among(twins[a].count) : twins[a].count * twins[b].count;
    return ttmi_pair_number(a, a == b ? twins[a].second : b);
}

/* The first pair of each kind gathers the mean, and then the others copy it. */
static void average_group(size_t nodes, const ttmi_twins *twins, double *values)
{
    size_t count;
    for (size_t b = 1, pair = 0; b < nodes; b++)
        for (size_t a = 0; a < b; a++, pair++) {
            size_t first = first_pair_like(twins, a, b, &count);
            values[first] = (first == pair ? 0 : values[first]) + values[pair] / (double)count;
        }
    for (size_t b = 1, pair = 0; b < nodes; b++)
        for (size_t a = 0; a < b; a++, pair++)
            values[pair] = fmin(values[first_pair_like(twins, a, b, &count)], 1);
}

void ttmi_average_over_twins(const ttcme_data *data, const ttmi_twins *twins, double *values)
{
    for (const ttmi_group *group = data->groups; group < data->groups + data->group_count; group++)
        average_group(group->nodes, twins + group->first, values + group->first_pair);
}
