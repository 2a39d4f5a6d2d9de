/* Choosing a grid of times for a log of changes, and moving the log's rows onto it. */
#include "read/changes.h"

#include "data/reading.h"
#include "read/codes.h"
#include "read/row_state.h"

#include <math.h>
#include <stdlib.h>

/* A quarter of the stays in a state are shorter than some time, and that time gets at least so many
 * steps. The mean stay then has over 100, and under 1% of stays fall between two snapshots. */
static const double STEPS_PER_SHORT_STAY = 32;

/* The step is lengthened to keep the snapshots of all series, and their cells, near these. */
static const double MAX_GRID_SNAPSHOTS = 5e5, MAX_GRID_CELLS = 2e7;

/* The step is at least this share of any time, so that its multiples are exact; and never tiny. */
static const double LEAST_RELATIVE_STEP = 1e-13, LEAST_STEP = 1e-90;

/* What the choice of a grid needs to know of the log. */
typedef struct {
    const ttmi_file_layout *layout;
    const ttmi_keyed_row **entered; /* [nodes]: the row in which each took its present state */
    double *stays;                  /* [stay_count]: how long each state that was left had lasted */
    size_t stay_count, series_count;
    double duration, node_time; /* summed over the series; the second times their nodes */
    double farthest;            /* the largest size of a time */
    size_t late_nodes, unmarked_ends;
} log_survey;

/* A code that is not known counts as missing here, and is refused when the states are read. */
static int8_t cell_of(const ttmi_file_layout *layout, const ttmi_keyed_row *at)
{
    int8_t cell;
    const char *text = ttmi_data_cell(layout, at->row, ttmi_state_column(layout, at->row));
    if (!ttmi_parse_state(layout->format, text, &cell))
        return TTCME_MISSING;
    return cell;
}

static void survey_series(log_survey *survey, ttmi_row_range series, size_t nodes)
{
    double start = series.first->time, end = series.end[-1].time;
    bool end_is_marked = false;
    for (const ttmi_keyed_row *at = series.first; at < series.end; at++)
        survey->entered[at->first_node] = NULL;
    for (const ttmi_keyed_row *at = series.first; at < series.end; at++) {
        const ttmi_keyed_row *entered = survey->entered[at->first_node];
        int8_t cell = cell_of(survey->layout, at);
        bool repeats = entered && cell == cell_of(survey->layout, entered);
        bool is_unseen = cell == TTCME_MISSING || cell == TTCME_AWAY;
        end_is_marked |= at->time == end && (repeats || is_unseen);
        survey->late_nodes += !entered && at->time > start && !is_unseen;
        if (repeats)
            continue;
        if (entered && at->time > entered->time)
            survey->stays[survey->stay_count++] = at->time - entered->time;
        survey->entered[at->first_node] = at;
    }
    survey->series_count++;
    survey->unmarked_ends += !end_is_marked;
    survey->duration += end - start;
    survey->node_time += (end - start) * (double)nodes;
    survey->farthest = fmax(survey->farthest, fmax(fabs(start), fabs(end)));
}

static ttc_status survey_log(log_survey *survey, ttmi_node_list *nodes, ttmi_row_range rows)
{
    while (rows.first < rows.end) {
        ttmi_row_range group = ttmi_take_rows(&rows, ttmi_same_group);
        ttc_status status = ttmi_list_nodes(survey->layout, group, nodes);
        if (status)
            return status;
        while (group.first < group.end)
            survey_series(survey, ttmi_take_rows(&group, ttmi_same_series), nodes->count);
    }
    return TTC_OK;
}

static int compare_stays(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* The step is a power of 2, so that all gaps are exactly equal and the solvers tally them. A log of
 * first infections has no stay with both ends, and goes by the mean time between its rows. */
static ttmi_log_grid choose_grid(log_survey *survey, size_t row_count)
{
    qsort(survey->stays, survey->stay_count, sizeof *survey->stays, compare_stays);
    double short_stay = survey->stay_count ? survey->stays[survey->stay_count / 4]
                                           : survey->duration / (double)row_count;
    double wanted = exp2(floor(log2(fmax(short_stay / STEPS_PER_SHORT_STAY, LEAST_STEP))));
    double least = fmax(survey->duration / MAX_GRID_SNAPSHOTS, survey->node_time / MAX_GRID_CELLS);
    least = fmax(least, fmax(LEAST_RELATIVE_STEP * survey->farthest, LEAST_STEP));
    return (ttmi_log_grid){.step = fmax(wanted, exp2(ceil(log2(least)))),
                           .is_coarse = least > wanted && survey->duration > 0,
                           .late_nodes = survey->late_nodes,
                           .unmarked_ends = survey->unmarked_ends};
}

/* Writes the rows of one snapshot at `out`, and returns their end. Of the rows that have come since
 * the last snapshot, it keeps those at each node's latest time. `latest` is scratch, by node. */
static ttmi_keyed_row *write_snapshot(ttmi_row_range since, double time,
                                      const ttmi_keyed_row **latest, ttmi_keyed_row *out)
{
    for (const ttmi_keyed_row *at = since.first; at < since.end; at++)
        latest[at->first_node] = at;
    for (const ttmi_keyed_row *at = since.first; at < since.end; at++) {
        if (at->time < latest[at->first_node]->time)
            continue;
        *out = *at;
        out++->time = time;
    }
    return out;
}

/* The snapshots are at the first and the last time of the series, and at the multiples of the step
 * between them. One in which nothing has changed repeats the latest row, which still holds. */
static ttmi_keyed_row *write_series(ttmi_row_range series, double step,
                                    const ttmi_keyed_row **latest, ttmi_keyed_row *out)
{
    double time = series.first->time, end = series.end[-1].time;
    ttmi_keyed_row *next = series.first;
    while (next < series.end) {
        ttmi_row_range since = {.first = next, .end = next};
        while (since.end < series.end && since.end->time <= time)
            since.end++;
        next = since.end;
        if (since.first == since.end)
            since.first--;
        out = write_snapshot(since, time, latest, out);
        time = fmin((floor(time / step) + 1) * step, end);
    }
    return out;
}

ttc_status ttmi_move_changes_to_grid(const ttmi_file_layout *layout, ttmi_node_list *nodes,
                                     ttci_pool *pool, ttmi_row_range *rows, ttmi_log_grid *grid)
{
    size_t row_count = (size_t)(rows->end - rows->first);
    log_survey survey = {.layout = layout,
                         .entered = ttci_take(pool, row_count, sizeof(ttmi_keyed_row *)),
                         .stays = ttci_take(pool, row_count, sizeof *survey.stays)};
    if (pool->failed)
        return ttci_no_memory();
    ttc_status status = survey_log(&survey, nodes, *rows);
    if (status)
        return status;
    *grid = choose_grid(&survey, row_count);

    /* A series has at most one more multiple of the step than its duration has whole steps. */
    size_t repeats = (size_t)ceil(survey.duration / grid->step) + survey.series_count;
    ttmi_keyed_row *moved = ttci_take(pool, row_count + repeats, sizeof *moved), *end = moved;
    if (!moved)
        return ttci_no_memory();
    while (rows->first < rows->end) {
        ttmi_row_range group = ttmi_take_rows(rows, ttmi_same_group);
        while (group.first < group.end)
            end = write_series(ttmi_take_rows(&group, ttmi_same_series), grid->step, survey.entered,
                               end);
    }
    *rows = (ttmi_row_range){.first = moved, .end = end};
    return TTC_OK;
}

int8_t ttmi_cell_before(int8_t first)
{
    if (first == TTCME_MISSING || first == TTCME_AWAY)
        return first;
    return first == TTCME_RECOVERED ? TTCME_INFECTED : TTCME_SUSCEPTIBLE;
}

ttc_status ttmi_note_log_grid(const ttmi_log_grid *grid, ttcme_data *data)
{
    ttc_status status =
        ttmi_add_file_note(data, "The log of changes is read as snapshots %.3g%s apart, %s.",
                           grid->step, data->dated ? " days" : "",
                           grid->is_coarse ? "the closest that its size allows, so the intervals "
                                             "may be a little wider than the whole log would give"
                                           : "which is close enough to miss almost nothing");
    if (!status && grid->late_nodes > 0)
        status = ttmi_add_file_note(data,
                                    "Nodes with no row at the start of their log (%zu) are taken "
                                    "as susceptible until their first row, or as infectious if "
                                    "that is R: to say otherwise, give them a row at the start.",
                                    grid->late_nodes);
    if (!status && grid->unmarked_ends > 0)
        status = ttmi_add_file_note(
            data, "A log is taken to end at its last row: if the nodes were watched for longer, "
                  "repeat a node's state in a row at the true end, or the rates will be too high.");
    return status;
}
