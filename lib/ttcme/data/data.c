/* Building a data handle from arrays, and reading its groups, names and series back. */
#include "data/data.h"

#include "base/error.h"
#include "base/platform/floating.h"
#include "model/network.h"

#include <stdio.h>
#include <stdlib.h>

/* Nodes and groups are named "1", "2", ... until they are given names. */
enum { DEFAULT_NAME_SIZE = 12 };

ttc_status ttcme_data_create(size_t nodes, ttcme_data **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    ttcme_data *data = calloc(1, sizeof *data);
    if (!data)
        return ttci_no_memory();
    ttc_status status = ttcme_data_add_group(data, nodes);
    if (status) {
        ttcme_data_destroy(data);
        return status;
    }
    *out = data;
    return TTC_OK;
}

void ttcme_data_destroy(ttcme_data *data)
{
    if (!data)
        return;
    for (size_t g = 0; g < data->group_count; g++) {
        free(data->groups[g].series);
        ttmi_tally_free(&data->groups[g].tally);
    }
    free(data->groups);
    free(data->members);
    free(data->reading.columns);
    free(data->covariates);
    ttci_pool_free(&data->pool);
    free(data);
}

/* Reports a lack of memory, and clears the pool's failure so that the handle stays usable. */
static ttc_status report_no_memory(ttcme_data *data)
{
    data->pool.failed = false;
    return ttci_no_memory();
}

ttc_status ttcme_data_add_group(ttcme_data *data, size_t nodes)
{
    TTCI_GUARD_FLOATING();
    if (!data)
        return ttci_null("data");
    if (nodes == 0)
        return ttci_invalid("argument 'nodes' is 0; it must be at least 1");
    if (nodes > TTMI_MAX_GROUP_NODES || data->nodes + nodes > TTMI_MAX_NODES)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "too many nodes: the limit is %d in a group, and %d in all",
                         TTMI_MAX_GROUP_NODES, TTMI_MAX_NODES);
    size_t group = data->group_count;
    /* There is a name for each node, and a last one for the group. */
    char(*names)[DEFAULT_NAME_SIZE] = ttci_take(&data->pool, nodes + 1, sizeof *names);
    if (!names)
        return report_no_memory(data);
    if (!ttci_reserve(&data->groups, &data->group_capacity, group + 1, sizeof *data->groups))
        return report_no_memory(data);
    if (!ttci_reserve(&data->members, &data->member_capacity, data->nodes + nodes,
                      sizeof *data->members))
        return report_no_memory(data);

    snprintf(names[nodes], sizeof *names, "%u", (unsigned)group + 1);
    data->groups[group] = (ttmi_group){.name = names[nodes],
                                       .first = data->nodes,
                                       .nodes = nodes,
                                       .first_pair = data->pairs,
                                       .tally.nodes = nodes};
    for (unsigned n = 0; n < nodes; n++) {
        snprintf(names[n], sizeof *names, "%u", n + 1);
        data->members[data->nodes + n] = (ttmi_member){.name = names[n], .group = group};
    }
    data->group_count++;
    data->nodes += nodes;
    data->pairs += ttmi_pairs_among(nodes);
    return TTC_OK;
}

/* An error unless there are data, and the argument called `name` is below `count`. */
static ttc_status check_index(const ttcme_data *data, const char *name, size_t index, size_t count)
{
    if (!data)
        return ttci_null("data");
    if (index >= count)
        return ttci_invalid("argument '%s' is %zu; it must be below %zu", name, index, count);
    return TTC_OK;
}

ttc_status ttmi_check_series(const ttcme_data *data, size_t group, size_t series)
{
    ttc_status status = check_index(data, "group", group, ttcme_data_group_count(data));
    if (status)
        return status;
    return check_index(data, "series", series, data->groups[group].series_count);
}

static ttc_status check_new_series(const ttmi_group *group, size_t snapshots, const double *times,
                                   const int8_t *states)
{
    ttc_status status = ttmi_check_times(times, snapshots);
    if (status)
        return status;
    status = ttmi_check_cells(states, snapshots * group->nodes);
    if (status)
        return status;
    if (group->snapshots + snapshots > TTMI_MAX_SNAPSHOTS)
        return ttci_fail(TTC_ERROR_LIMIT, "a group may have %d snapshots", TTMI_MAX_SNAPSHOTS);
    return TTC_OK;
}

/* If memory runs out, this returns false and the group is as it was. */
static bool append_series(ttmi_group *group, ttci_pool *pool, size_t snapshots, const double *times,
                          const int8_t *states)
{
    ttmi_series series = {.length = snapshots};
    series.times = ttci_take_copy(pool, times, snapshots, sizeof *times);
    series.states = ttci_take_copy(pool, states, snapshots, group->nodes);
    if (pool->failed)
        return false;
    if (!ttci_reserve(&group->series, &group->series_capacity, group->series_count + 1,
                      sizeof series))
        return false;
    if (!ttmi_tally_add(&group->tally, snapshots, times, states))
        return false;
    group->series[group->series_count++] = series;
    group->snapshots += snapshots;
    return true;
}

static void note_cell_kinds(ttcme_data *data, ttmi_group *group, const int8_t *cells, size_t count)
{
    unsigned kinds = 0;
    for (size_t i = 0; i < count; i++)
        kinds |= ttmi_cell_bit(cells[i]);
    data->cell_kinds |= kinds;
    if (kinds & ttmi_cell_bit(TTCME_AWAY))
        group->rates_vary = true;
    if (!ttmi_is_complete(cells, count))
        group->has_missing = true;
}

ttc_status ttcme_data_add_series(ttcme_data *data, size_t group, size_t snapshots,
                                 const double *times, const int8_t *states)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = check_index(data, "group", group, ttcme_data_group_count(data));
    if (status)
        return status;
    status = check_new_series(&data->groups[group], snapshots, times, states);
    if (status)
        return status;
    if (!append_series(&data->groups[group], &data->pool, snapshots, times, states))
        return report_no_memory(data);
    note_cell_kinds(data, &data->groups[group], states, snapshots * data->groups[group].nodes);
    return TTC_OK;
}

static ttc_status set_name(ttcme_data *data, const char **place, const char *name)
{
    if (!name)
        return ttci_null("name");
    const char *copy = ttci_take_text(&data->pool, name);
    if (!copy)
        return report_no_memory(data);
    *place = copy;
    return TTC_OK;
}

ttc_status ttcme_data_set_node_name(ttcme_data *data, size_t node, const char *name)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = check_index(data, "node", node, ttcme_data_node_count(data));
    if (status)
        return status;
    return set_name(data, &data->members[node].name, name);
}

ttc_status ttcme_data_set_group_name(ttcme_data *data, size_t group, const char *name)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = check_index(data, "group", group, ttcme_data_group_count(data));
    if (status)
        return status;
    return set_name(data, &data->groups[group].name, name);
}

size_t ttmi_data_pair(const ttcme_data *data, size_t a, size_t b)
{
    const ttmi_group *group = &data->groups[data->members[a].group];
    return group->first_pair + ttmi_pair_number(a - group->first, b - group->first);
}

size_t ttcme_data_node_count(const ttcme_data *data) { return data ? data->nodes : 0; }
int ttcme_data_has_dates(const ttcme_data *data) { return data && data->dated; }
size_t ttcme_data_group_count(const ttcme_data *data) { return data ? data->group_count : 0; }

const char *ttcme_data_node_name(const ttcme_data *data, size_t node)
{
    return node < ttcme_data_node_count(data) ? data->members[node].name : NULL;
}

size_t ttcme_data_node_group(const ttcme_data *data, size_t node)
{
    return node < ttcme_data_node_count(data) ? data->members[node].group : 0;
}

/* A group or a series that does not exist reads as an empty one, so its getters give 0 or NULL. */
static const ttmi_group *group_at(const ttcme_data *data, size_t group)
{
    static const ttmi_group none;
    return group < ttcme_data_group_count(data) ? &data->groups[group] : &none;
}

static const ttmi_series *series_at(const ttcme_data *data, size_t group, size_t series)
{
    static const ttmi_series none;
    const ttmi_group *owner = group_at(data, group);
    return series < owner->series_count ? &owner->series[series] : &none;
}

const char *ttcme_data_group_name(const ttcme_data *data, size_t group)
{
    return group_at(data, group)->name;
}

size_t ttcme_data_group_first(const ttcme_data *data, size_t group)
{
    return group_at(data, group)->first;
}

size_t ttcme_data_group_size(const ttcme_data *data, size_t group)
{
    return group_at(data, group)->nodes;
}

size_t ttcme_data_series_count(const ttcme_data *data, size_t group)
{
    return group_at(data, group)->series_count;
}

size_t ttcme_data_series_length(const ttcme_data *data, size_t group, size_t series)
{
    return series_at(data, group, series)->length;
}

const double *ttcme_data_series_times(const ttcme_data *data, size_t group, size_t series)
{
    return series_at(data, group, series)->times;
}

const int8_t *ttcme_data_series_states(const ttcme_data *data, size_t group, size_t series)
{
    return series_at(data, group, series)->states;
}
