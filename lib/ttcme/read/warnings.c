/* Looking for names that differ only in case or say "missing", nodes seen just once, a time far
 * from the rest, times with and without a zone, and nodes that start at different times. Each check
 * adds a note about the first case that it finds. */
#include "read/warnings.h"

#include "base/error.h"
#include "data/calendar.h"
#include "data/reading.h"
#include "read/cells.h"
#include "read/codes.h"
#include "read/dates.h"
#include "read/guesses.h"
#include "read/header_doubts.h"
#include "read/odd_nodes.h"

#include <stdio.h>
#include <string.h>

enum {
    MAX_COMPARED_LENGTH = 60, /* Longer names are not compared. */
    MIN_SNAPSHOTS = 4,        /* With fewer, nothing stands out from the rest. */
    MIN_COHORT_NODES = 8,     /* Fewer may well be a household that was swabbed in turn. */
    LONG_GAP_RATIO = 20,      /* A gap is long at over so many times the mean of the others. */
};

/* The names of all nodes are numbered first, and then those of the groups. */
static const char *name_of(const ttcme_data *data, size_t i)
{
    return i < data->nodes ? data->members[i].name : data->groups[i - data->nodes].name;
}

/* Two names are compared only if they have the same scope. The nodes of a group share one, and so
 * do all the groups. A name that is too long to compare has a scope to itself. */
static size_t scope_of(const ttcme_data *data, size_t i)
{
    if (strlen(name_of(data, i)) > MAX_COMPARED_LENGTH)
        return SIZE_MAX - 1 - i;
    return i < data->nodes ? data->members[i].group : SIZE_MAX;
}

/* Adds a key of name i's scope and its text in lower case. Returns the number of the key. */
static uint32_t add_lower_case_name(ttci_hash_table *seen, const ttcme_data *data, size_t i)
{
    size_t scope = scope_of(data, i), size = sizeof scope;
    char key[sizeof scope + MAX_COMPARED_LENGTH];
    memcpy(key, &scope, sizeof scope);
    for (const char *letter = name_of(data, i); *letter && size < sizeof key; letter++)
        key[size++] = ttmi_lower(*letter);
    return ttci_hash_table_add(seen, key, size);
}

static ttc_status warn_of_similar_names(ttcme_data *data)
{
    ttc_status status = TTC_OK;
    ttci_hash_table seen = {0};
    for (size_t i = 0; i < data->nodes + data->group_count; i++) {
        /* Until one is repeated, each key has the number of its name. */
        uint32_t first = add_lower_case_name(&seen, data, i);
        if (first == TTCI_NO_KEY) {
            status = ttci_no_memory();
            break;
        }
        if (first < i) {
            status = ttmi_add_file_note(
                data, "\"%s\" and \"%s\" are read as two %s: check their spelling.",
                name_of(data, first), name_of(data, i), i < data->nodes ? "nodes" : "groups");
            break;
        }
    }
    ttci_hash_table_free(&seen);
    return status;
}

/* R writes NA for an id that is missing. It may also be someone's initials, so it is not refused.
 */
static ttc_status warn_of_missing_name(ttcme_data *data)
{
    for (size_t i = 0; i < data->nodes + data->group_count; i++)
        if (ttmi_is_missing_value(name_of(data, i)))
            return ttmi_add_file_note(data,
                                      "\"%s\" is read as the name of a %s: if it means that the "
                                      "name is missing, fill it in or remove those rows.",
                                      name_of(data, i), i < data->nodes ? "node" : "group");
    return TTC_OK;
}

/* `node` is counted within the group. */
static bool is_seen_once(const ttmi_group *group, size_t node)
{
    size_t observations = 0;
    for (size_t s = 0; s < group->series_count; s++) {
        const ttmi_series *series = &group->series[s];
        for (size_t i = 0; i < series->length; i++) {
            if (series->states[i * group->nodes + node] != TTCME_MISSING)
                observations++;
            if (observations > 1)
                return false;
        }
    }
    return observations == 1;
}

static ttc_status warn_of_node_seen_once(ttcme_data *data)
{
    bool grouped = data->group_count > 1;
    for (size_t node = 0; node < data->nodes; node++) {
        const ttmi_group *group = &data->groups[data->members[node].group];
        if (group->snapshots < MIN_SNAPSHOTS || !is_seen_once(group, node - group->first))
            continue;
        return ttmi_add_file_note(
            data, "Node %.200s%s%.200s is seen in only one of %zu snapshots: check that row.",
            data->members[node].name, grouped ? " of group " : "", grouped ? group->name : "",
            group->snapshots);
    }
    return TTC_OK;
}

/* The times at the two ends of the first long gap, or NULL if there is none. */
static const double *find_long_gap(const ttmi_series *series)
{
    if (series->length < MIN_SNAPSHOTS)
        return NULL;
    double duration = series->times[series->length - 1] - series->times[0];
    double other_gaps = (double)(series->length - 2);
    for (size_t i = 0; i + 1 < series->length; i++) {
        double gap = series->times[i + 1] - series->times[i];
        if (gap > LONG_GAP_RATIO * (duration - gap) / other_gaps)
            return &series->times[i];
    }
    return NULL;
}

static ttc_status warn_of_long_gap(ttcme_data *data)
{
    for (size_t g = 0; g < data->group_count; g++) {
        const ttmi_group *group = &data->groups[g];
        for (size_t s = 0; s < group->series_count; s++) {
            const double *ends = find_long_gap(&group->series[s]);
            if (!ends)
                continue;
            char from[TTMI_TIME_TEXT_SIZE], to[TTMI_TIME_TEXT_SIZE];
            ttmi_format_time(ends[0], data->dated, from);
            ttmi_format_time(ends[1], data->dated, to);
            return ttmi_add_file_note(
                data,
                "The gap from time %s to %s is over %d times the mean of the others: check "
                "them.",
                from, to, LONG_GAP_RATIO);
        }
    }
    return TTC_OK;
}

static ttc_status warn_of_mixed_zones(const ttmi_file_layout *layout, ttcme_data *data)
{
    const char *with_zone = NULL, *without_zone = NULL;
    for (size_t i = 0; i < ttmi_data_row_count(layout); i++) {
        const char *time =
            ttmi_data_cell(layout, layout->header + 1 + i, layout->columns[TTCME_COLUMN_TIME]);
        if (ttmi_has_time_zone(time))
            with_zone = time;
        else
            without_zone = time;
        if (with_zone && without_zone) {
            return ttmi_add_file_note(
                data,
                "The time \"%.60s\" has a zone, and \"%.60s\" has none, so it is taken as "
                "UTC: give all a zone, or none.",
                with_zone, without_zone);
        }
    }
    return TTC_OK;
}

/* A cohort whose members enter at their own times is easily read as one group by mistake. */
static ttc_status warn_of_late_starts(ttcme_data *data)
{
    const ttmi_group *group = &data->groups[0];
    size_t late = 0;
    for (size_t node = 0; node < group->nodes; node++)
        late += group->series[0].states[node] == TTCME_MISSING;
    if (group->nodes < MIN_COHORT_NODES || 2 * late <= group->nodes)
        return TTC_OK;
    char note[TTCI_MESSAGE_SIZE];
    snprintf(note, sizeof note,
             "%zu of the %zu nodes are not seen in the first snapshot, but count as present "
             "from then on: for late entry give each a first row with an --away code, or if "
             "they have no contact name their column with --group.",
             late, group->nodes);
    data->reading.notes.late_starts = ttci_take_text(&data->pool, note);
    return data->reading.notes.late_starts ? TTC_OK : ttci_no_memory();
}

ttc_status ttmi_find_warnings(const ttmi_file_layout *layout, ttcme_data *data)
{
    ttc_status status = ttmi_note_header_doubt(layout, data);
    if (status)
        return status;
    status = ttmi_note_guesses(layout, data);
    if (status)
        return status;
    status = ttmi_is_long(layout) ? TTC_OK : ttmi_note_odd_nodes(layout, data);
    if (status)
        return status;
    status = warn_of_similar_names(data);
    if (status)
        return status;
    status = warn_of_missing_name(data);
    if (status)
        return status;
    status = warn_of_node_seen_once(data);
    if (status)
        return status;
    status = warn_of_long_gap(data);
    if (status)
        return status;
    status = data->dated ? warn_of_mixed_zones(layout, data) : TTC_OK;
    if (status)
        return status;
    if (ttmi_is_long(layout) && data->group_count == 1 && !ttmi_is_plain_format(layout->format))
        return warn_of_late_starts(data);
    return TTC_OK;
}
