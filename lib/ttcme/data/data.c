/* Data from arrays: groups, names and series. */
#include "data/data.h"

#include "base/error.h"
#include "model/network.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { NUMBER_SIZE = 12 };

ttc_status ttcme_data_create(size_t nodes, ttcme_data **out)
{
    if (!out)
        return ttci_null("out");
    *out = calloc(1, sizeof **out);
    ttc_status status = *out ? ttcme_data_add_group(*out, nodes) : ttci_no_memory();
    if (status) {
        ttcme_data_destroy(*out);
        *out = NULL;
    }
    return status;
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
    ttci_pool_free(&data->pool);
    free(data);
}

/* The handle stays usable after a call has run out of memory. */
static ttc_status recover(ttcme_data *data)
{
    data->pool.failed = false;
    return ttci_no_memory();
}

ttc_status ttcme_data_add_group(ttcme_data *data, size_t nodes)
{
    if (!data)
        return ttci_null("data");
    if (nodes == 0)
        return ttci_invalid("argument 'nodes' is 0; it must be at least 1");
    if (nodes > TTMI_MAX_GROUP_NODES || data->nodes + nodes > TTMI_MAX_NODES)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "too many nodes: the limit is %d in a group, and %d in all",
                         TTMI_MAX_GROUP_NODES, TTMI_MAX_NODES);
    size_t group = data->group_count;
    char(*names)[NUMBER_SIZE] = ttci_take(&data->pool, nodes + 1, sizeof *names);
    if (!names ||
        !ttci_reserve(&data->groups, &data->group_capacity, group + 1, sizeof *data->groups) ||
        !ttci_reserve(&data->members, &data->member_capacity, data->nodes + nodes,
                      sizeof *data->members))
        return recover(data);
    snprintf(names[nodes], sizeof *names, "%u", (unsigned)group + 1);
    data->groups[data->group_count++] = (ttmi_group){.name = names[nodes],
                                                     .first = data->nodes,
                                                     .nodes = nodes,
                                                     .first_pair = data->pairs,
                                                     .tally.nodes = nodes};
    for (unsigned n = 0; n < nodes; n++) {
        snprintf(names[n], sizeof *names, "%u", n + 1);
        data->members[data->nodes++] = (ttmi_member){names[n], group};
    }
    data->pairs += ttmi_pairs_among(nodes);
    return TTC_OK;
}

static ttc_status check_number(const ttcme_data *data, const char *name, size_t value, size_t count)
{
    if (!data)
        return ttci_null("data");
    if (value >= count)
        return ttci_invalid("argument '%s' is %zu; it must be below %zu", name, value, count);
    return TTC_OK;
}

ttc_status ttcme_data_add_series(ttcme_data *data, size_t group, size_t snapshots,
                                 const double *times, const int8_t *states)
{
    ttc_status status = check_number(data, "group", group, ttcme_data_group_count(data));
    if (status)
        return status;
    ttmi_group *g = &data->groups[group];
    status = ttmi_check_times(times, snapshots);
    status = status ? status : ttmi_check_states("states", states, snapshots * g->nodes, true);
    if (status)
        return status;
    if (g->snapshots + snapshots > TTMI_MAX_SNAPSHOTS)
        return ttci_fail(TTC_ERROR_LIMIT, "a group may have %d snapshots", TTMI_MAX_SNAPSHOTS);
    ttmi_series series = {.length = snapshots};
    series.times = ttci_take_copy(&data->pool, times, snapshots, sizeof *times);
    series.states = ttci_take_copy(&data->pool, states, snapshots, g->nodes);
    if (data->pool.failed ||
        !ttci_reserve(&g->series, &g->series_capacity, g->series_count + 1, sizeof series) ||
        !ttmi_tally_add(&g->tally, snapshots, times, states))
        return recover(data);
    g->series[g->series_count++] = series;
    g->snapshots += snapshots;
    g->has_missing |= !ttmi_is_complete(states, snapshots * g->nodes);
    return TTC_OK;
}

static ttc_status set_name(ttcme_data *data, const char **place, const char *name)
{
    if (!name)
        return ttci_null("name");
    const char *copy = ttci_take_text(&data->pool, name);
    if (!copy)
        return recover(data);
    *place = copy;
    return TTC_OK;
}

ttc_status ttcme_data_set_node_name(ttcme_data *data, size_t node, const char *name)
{
    ttc_status status = check_number(data, "node", node, ttcme_data_node_count(data));
    return status ? status : set_name(data, &data->members[node].name, name);
}

ttc_status ttcme_data_set_group_name(ttcme_data *data, size_t group, const char *name)
{
    ttc_status status = check_number(data, "group", group, ttcme_data_group_count(data));
    return status ? status : set_name(data, &data->groups[group].name, name);
}

size_t ttmi_data_pair(const ttcme_data *data, size_t a, size_t b)
{
    const ttmi_group *g = &data->groups[data->members[a].group];
    return g->first_pair + ttmi_pair_number(a - g->first, b - g->first);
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

static const ttmi_group *group_at(const ttcme_data *data, size_t group)
{
    static const ttmi_group none;
    return group < ttcme_data_group_count(data) ? &data->groups[group] : &none;
}

static const ttmi_series *series_at(const ttcme_data *data, size_t group, size_t series)
{
    static const ttmi_series none;
    const ttmi_group *g = group_at(data, group);
    return series < g->series_count ? &g->series[series] : &none;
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
