/* Copying the columns of some nodes out of a group's series. */
#include "data/subgroup.h"

#include "model/model.h"

#include <string.h>

/* Release 1.0 takes groups of up to 24 nodes with missing cells, and all their nodes start at the
 * group's first snapshot. Those values are kept. */
enum { MIN_COHORT_NODES = 25 };

/* Some columns of one series. */
typedef struct {
    const ttmi_series *series;
    size_t width; /* the number of nodes in the whole group */
    const int32_t *members;
    size_t nodes, effects;
    bool own_starts;
} columns;

static int8_t cell_at(const columns *chosen, size_t snapshot, size_t member)
{
    return chosen->series->states[snapshot * chosen->width + (size_t)chosen->members[member]];
}

static const double *covariates_at(const columns *chosen, size_t snapshot, size_t member)
{
    size_t row = chosen->series->covariates_change ? snapshot : 0;
    size_t node = (size_t)chosen->members[member];
    return chosen->series->covariates + (row * chosen->width + node) * chosen->effects;
}

static bool has_observation(const columns *chosen, size_t snapshot)
{
    for (size_t member = 0; member < chosen->nodes; member++)
        if (ttmi_is_observed(cell_at(chosen, snapshot, member)))
            return true;
    return false;
}

static bool is_all_missing(const columns *chosen, size_t snapshot)
{
    for (size_t member = 0; member < chosen->nodes; member++)
        if (cell_at(chosen, snapshot, member) != TTCME_MISSING)
            return false;
    return true;
}

/* The next two compare a snapshot with the one before it. */
static bool covariates_change_at(const columns *chosen, size_t snapshot)
{
    for (size_t member = 0; chosen->series->covariates_change && member < chosen->nodes; member++)
        if (memcmp(covariates_at(chosen, snapshot, member),
                   covariates_at(chosen, snapshot - 1, member),
                   chosen->effects * sizeof(double)) != 0)
            return true;
    return false;
}

static bool presence_changes_at(const columns *chosen, size_t snapshot)
{
    for (size_t member = 0; member < chosen->nodes; member++)
        if ((cell_at(chosen, snapshot, member) == TTCME_AWAY) !=
            (cell_at(chosen, snapshot - 1, member) == TTCME_AWAY))
            return true;
    return false;
}

/* Lists the snapshots that the likelihood depends on, and returns how many there are. */
static size_t list_telling_snapshots(const columns *chosen, size_t *snapshots, bool *changing)
{
    size_t end = chosen->series->length, start = 0, count = 0;
    while (end > 1 && !has_observation(chosen, end - 1))
        end--;
    while (chosen->own_starts && start + 1 < end && is_all_missing(chosen, start))
        start++;
    snapshots[count++] = start;
    for (size_t i = start + 1; i < end; i++) {
        bool changes = covariates_change_at(chosen, i);
        *changing |= changes;
        if (changes || has_observation(chosen, i) || presence_changes_at(chosen, i))
            snapshots[count++] = i;
    }
    return count;
}

/* `snapshots` is scratch space, with room for the length of the series. */
static ttmi_series copy_columns(const columns *chosen, size_t *snapshots, ttci_pool *pool)
{
    ttmi_series copy = {0};
    copy.length = list_telling_snapshots(chosen, snapshots, &copy.covariates_change);
    size_t nodes = chosen->nodes, effects = chosen->effects;
    size_t rows = copy.covariates_change ? copy.length : 1;
    double *times = ttci_take(pool, copy.length, sizeof *times);
    int8_t *cells = ttci_take(pool, copy.length, nodes);
    double *covariates = effects ? ttci_take(pool, rows * nodes, effects * sizeof(double)) : NULL;
    if (pool->failed)
        return copy;

    for (size_t i = 0; i < copy.length; i++) {
        times[i] = chosen->series->times[snapshots[i]];
        for (size_t member = 0; member < nodes; member++)
            cells[i * nodes + member] = cell_at(chosen, snapshots[i], member);
    }
    for (size_t i = 0; covariates && i < rows; i++)
        for (size_t member = 0; member < nodes; member++)
            memcpy(covariates + (i * nodes + member) * effects,
                   covariates_at(chosen, snapshots[i], member), effects * sizeof(double));
    copy.times = times;
    copy.states = cells;
    copy.covariates = covariates;
    return copy;
}

static bool append_series(ttmi_group *group, const ttmi_series *series, size_t effects)
{
    size_t cells = series->length * group->nodes;
    group->series[group->series_count++] = *series;
    group->snapshots += series->length;
    group->has_missing |= !ttmi_is_complete(series->states, cells);
    group->rates_vary |= series->covariates_change;
    group->rates_vary |= memchr(series->states, TTCME_AWAY, cells) != NULL;
    if (series->covariates)
        group->rates_vary |= memcmp(series->covariates, group->series[0].covariates,
                                    group->nodes * effects * sizeof(double)) != 0;
    return ttmi_tally_add(&group->tally, series->length, series->times, series->states);
}

bool ttmi_take_subgroup(const ttmi_group *group, const ttmi_selection *selection, ttci_pool *pool,
                        ttmi_group *subgroup)
{
    size_t nodes = selection->nodes, effects = selection->effects;
    *subgroup = (ttmi_group){
        .name = group->name, .first = group->first, .nodes = nodes, .tally.nodes = nodes};
    ttci_pool scratch = {0};
    size_t *snapshots = ttci_take(&scratch, group->snapshots, sizeof *snapshots);
    subgroup->series = ttci_take(pool, group->series_count, sizeof *subgroup->series);
    bool copied = snapshots && subgroup->series;
    for (size_t s = 0; copied && s < group->series_count; s++) {
        const columns chosen = {.series = &group->series[s],
                                .width = group->nodes,
                                .members = selection->members,
                                .nodes = nodes,
                                .effects = effects,
                                .own_starts = selection->own_starts};
        ttmi_series series = copy_columns(&chosen, snapshots, pool);
        copied = !pool->failed && append_series(subgroup, &series, effects);
    }
    ttci_pool_free(&scratch);
    return copied;
}

bool ttmi_is_cohort(const ttcme_data *data, const ttcme_network *network)
{
    const ttmi_group *group = &data->groups[0];
    if (network->links > 0 || data->group_count > 1 || group->nodes < MIN_COHORT_NODES)
        return false;
    size_t late = 0;
    for (size_t s = 0; s < group->series_count; s++)
        for (size_t node = 0; node < group->nodes; node++)
            late += group->series[s].states[node] == TTCME_MISSING;
    return 2 * late > group->series_count * group->nodes;
}
