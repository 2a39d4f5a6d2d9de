/* In a log, nearly every row changes its node's state, at a time that few other nodes share.
 * Between real snapshots a node keeps its state about half the time, or more, however far apart
 * they are. */
#include "read/change_signs.h"

#include "base/error.h"
#include "data/data.h"
#include "data/reading.h"

#include <math.h>

/* With an even chance for each, so many changes in a row come once in 16,000 files, and once in
 * 250. A row that repeats a state cancels several changes. */
enum { CERTAIN_CHANGES = 14, LIKELY_CHANGES = 8, CHANGES_PER_REPEAT = 8 };

/* Of the rows that follow another of the same node. */
typedef struct {
    size_t changes, repeats;
    size_t shared; /* the changes in a snapshot that has several nodes, and most of its group */
} row_counts;

/* Rows that mark the end of a log repeat a state, so they are left out in one of two ways. */
typedef struct {
    double last_time;       /* in any series */
    row_counts before_end;  /* without the rows at that time */
    row_counts before_last; /* without each node's last row */
} log_signs;

static bool is_shared(const int8_t *snapshot, size_t nodes)
{
    size_t seen = 0;
    for (size_t node = 0; node < nodes; node++)
        seen += snapshot[node] != TTCME_MISSING && snapshot[node] != TTCME_AWAY;
    return seen > 1 && 2 * seen > nodes;
}

/* What a node's rows have shown so far. */
typedef struct {
    bool is_seen;
    int8_t cell;
    row_counts last_row; /* not yet counted in `before_last` */
} node_rows;

static void add_counts(row_counts *sum, row_counts more)
{
    sum->changes += more.changes;
    sum->repeats += more.repeats;
    sum->shared += more.shared;
}

static void count_series(const ttmi_series *series, size_t nodes, node_rows *past, log_signs *signs)
{
    for (size_t node = 0; node < nodes; node++)
        past[node] = (node_rows){0};
    for (size_t i = 0; i < series->length; i++) {
        const int8_t *snapshot = series->states + i * nodes;
        bool shared = is_shared(snapshot, nodes);
        for (size_t node = 0; node < nodes; node++) {
            if (snapshot[node] == TTCME_MISSING || snapshot[node] == TTCME_AWAY)
                continue;
            row_counts row = {0};
            if (past[node].is_seen && past[node].cell == snapshot[node])
                row.repeats = 1;
            else if (past[node].is_seen)
                row = (row_counts){.changes = 1, .shared = shared};
            if (series->times[i] < signs->last_time)
                add_counts(&signs->before_end, row);
            add_counts(&signs->before_last, past[node].last_row);
            past[node] = (node_rows){.is_seen = true, .cell = snapshot[node], .last_row = row};
        }
    }
}

static bool looks_like_log(const row_counts *counts, size_t least_changes)
{
    return counts->changes >= least_changes + CHANGES_PER_REPEAT * counts->repeats &&
           2 * counts->shared < counts->changes;
}

static bool has_signs(const log_signs *signs, size_t least_changes)
{
    return looks_like_log(&signs->before_end, least_changes) ||
           looks_like_log(&signs->before_last, least_changes);
}

ttc_status ttmi_check_for_changes(const char *name, ttcme_data *data)
{
    ttci_pool pool = {0};
    node_rows *past = ttci_take(&pool, ttci_min(data->nodes, TTMI_MAX_GROUP_NODES), sizeof *past);
    if (!past)
        return ttci_no_memory();
    log_signs signs = {.last_time = -INFINITY};
    const ttmi_group *end = data->groups + data->group_count;
    for (const ttmi_group *group = data->groups; group < end; group++)
        for (size_t s = 0; s < group->series_count; s++)
            signs.last_time =
                fmax(signs.last_time, group->series[s].times[group->series[s].length - 1]);
    for (const ttmi_group *group = data->groups; group < end; group++)
        for (size_t s = 0; s < group->series_count; s++)
            count_series(&group->series[s], group->nodes, past, &signs);
    ttci_pool_free(&pool);

    if (has_signs(&signs, CERTAIN_CHANGES))
        return ttci_fail(
            TTC_ERROR_FORMAT,
            "%s: this looks like a log of changes, since nearly every row changes its node's state "
            "at a time of its own, and as snapshots it would give rates that are far too high; if "
            "each state holds until the node's next row, give --layout changes, or if the rows are "
            "tests at set times, --layout long",
            name);
    if (has_signs(&signs, LIKELY_CHANGES))
        return ttmi_add_file_note(
            data, "Warning: the rows are read as snapshots, but each changes its node's state. If "
                  "this is a log of changes, the rates are far too high: give --layout changes.");
    return TTC_OK;
}
