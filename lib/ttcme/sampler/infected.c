/* Counting the snapshots that the infectious spells cover. */
#include "sampler/infected.h"

size_t ttmi_cell_count(const ttcme_data *data)
{
    size_t cells = 0;
    for (size_t g = 0; g < data->group_count; g++)
        cells += data->groups[g].nodes * data->groups[g].snapshots;
    return cells;
}

void ttmi_infected_take(ttmi_infected_tally *tally, ttci_pool *pool, const ttcme_data *data)
{
    tally->changes = ttci_take(pool, ttmi_cell_count(data), sizeof *tally->changes);
    atomic_init(&tally->draws, 0);
}

/* The first snapshot at `time` or later; or the series' length. It is not before `from`. */
static size_t next_snapshot(const ttmi_series *series, size_t from, double time)
{
    while (from < series->length && series->times[from] < time)
        from++;
    return from;
}

static void count_path(atomic_int *changes, const ttmi_series *series, const ttmi_path *path)
{
    bool infectious = false;
    size_t snapshot = 0;
    for (const ttmi_spell *spell = path->spells; spell < path->spells + path->count; spell++) {
        if (ttmi_is_infectious(spell->state) == infectious)
            continue;
        infectious = !infectious;
        snapshot = next_snapshot(series, snapshot, spell->start);
        if (snapshot < series->length)
            atomic_fetch_add_explicit(&changes[snapshot], infectious ? 1 : -1,
                                      memory_order_relaxed);
    }
}

void ttmi_count_infected(ttmi_infected_tally *tally, const ttmi_draw *draw)
{
    const ttcme_data *data = draw->sampling->data;
    atomic_int *changes = tally->changes;
    const ttmi_path *path = draw->paths;
    for (const ttmi_group *group = data->groups; group < data->groups + data->group_count; group++)
        for (size_t s = 0; s < group->series_count; s++)
            for (size_t node = 0; node < group->nodes; node++) {
                count_path(changes, &group->series[s], path++);
                changes += group->series[s].length;
            }
    atomic_fetch_add(&tally->draws, 1);
}

void ttmi_infected_chances(const ttmi_infected_tally *tally, const ttcme_data *data,
                           float *const *chances)
{
    const atomic_int *change = tally->changes;
    double draws = tally->draws;
    for (const ttmi_group *group = data->groups; group < data->groups + data->group_count; group++)
        for (size_t s = 0; s < group->series_count; s++, chances++)
            for (size_t node = 0; node < group->nodes; node++) {
                int count = 0;
                for (size_t i = 0; i < group->series[s].length; i++) {
                    count += *change++;
                    (*chances)[i * group->nodes + node] = (float)(count / draws);
                }
            }
}
