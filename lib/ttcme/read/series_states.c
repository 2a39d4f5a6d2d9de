/* Reading the cells of a series a snapshot at a time, and checking each against the node's past. */
#include "read/series_states.h"

#include "read/changes.h"
#include "read/codes.h"
#include "read/row_state.h"
#include "read/unknown_code.h"

#include <stdlib.h>
#include <string.h>

/* The cell of a node that has no row in a snapshot, until it is known whether the node is away. */
enum { NO_ROW = TTCME_AWAY - 1 };

/* What a node's rows have said so far. */
typedef struct {
    size_t cell_row;  /* the last row with a cell that is not missing */
    size_t state_row; /* the last row with a state */
    int place;        /* that state's place in the model's table, or 0 if there is none yet */
    size_t test_row;  /* the last row with a perfect test that showed its state */
    int test_place;   /* as `place`, for that state */
} node_history;

typedef struct {
    const ttmi_file_layout *layout;
    const ttmi_node_list *nodes;
    const ttmi_state_table *table;
    double first_time;
    node_history *histories; /* [nodes] */
} series_reader;

static size_t state_column(const series_reader *reader, size_t row, size_t node)
{
    if (ttmi_is_long(reader->layout))
        return ttmi_state_column(reader->layout, row);
    return reader->nodes->columns[node];
}

static ttc_status refuse_lacking_state(const series_reader *reader, size_t row, size_t column,
                                       int8_t state)
{
    const ttmi_file_layout *layout = reader->layout;
    return ttmi_bad_row(layout->table, row,
                        "\"%.60s\" in column \"%.60s\" is the state %c, which the model %s lacks; "
                        "choose a model that has it, such as --model %s, or list the code with "
                        "--infected, --susceptible or --missing",
                        ttmi_data_cell(layout, row, column), ttmi_column_name(layout, column),
                        ttmi_state_letter(state), reader->table->name,
                        state == TTCME_EXPOSED ? "seir" : "sir");
}

static ttc_status refuse_conflict(const series_reader *reader, size_t row, size_t node)
{
    const ttmi_file_layout *layout = reader->layout;
    return ttmi_bad_row(layout->table, row,
                        "node \"%.60s\" at time %.60s disagrees with line %u; remove one of the "
                        "duplicates, or tell them apart with --group or --series",
                        reader->nodes->names[node], ttmi_name_in(layout, row, TTCME_COLUMN_TIME),
                        layout->table->rows[reader->histories[node].cell_row].line);
}

static ttc_status refuse_step_back(const series_reader *reader, size_t row, size_t node,
                                   int8_t state)
{
    const ttmi_table *file = reader->layout->table;
    const node_history *history = &reader->histories[node];
    return ttmi_bad_row(file, row,
                        "node \"%.60s\" is %c after %c on line %u, and the model %s cannot reach "
                        "that state again; correct one of them, or choose --model %ss",
                        reader->nodes->names[node], ttmi_state_letter(state),
                        ttmi_state_letter(reader->table->states[history->place]),
                        file->rows[history->state_row].line, reader->table->name,
                        reader->table->name);
}

/* An error unless the model can bring the node to this state. The state is added to its history. */
static ttc_status enter_state(series_reader *reader, const ttmi_keyed_row *at, size_t node,
                              int8_t state)
{
    int place = ttmi_place_of_state(reader->table, state);
    if (place == TTMI_NO_STATE)
        return refuse_lacking_state(reader, at->row, state_column(reader, at->row, node), state);
    bool starts_as_s_or_i = reader->layout->format->model.first == TTCME_FIRST_PREVALENCE;
    if (starts_as_s_or_i && at->time == reader->first_time && state != TTCME_SUSCEPTIBLE &&
        state != TTCME_INFECTED)
        return ttmi_bad_row(reader->layout->table, at->row,
                            "node \"%.60s\" is %c in the first snapshot, but with a first "
                            "prevalence every node starts as S or I; choose --first uniform",
                            reader->nodes->names[node], ttmi_state_letter(state));
    node_history *history = &reader->histories[node];
    if (!reader->table->cyclic && place < history->place)
        return refuse_step_back(reader, at->row, node, state);
    history->place = place;
    history->state_row = at->row;
    return TTC_OK;
}

/* An error if a perfect test says that the node has gone back, under a model that never does. A
 * negative after a positive puts it in the state that follows I. */
static ttc_status follow_test(series_reader *reader, size_t row, size_t node, int8_t result)
{
    const ttmi_state_table *table = reader->table;
    if (table->cyclic || reader->layout->format->model.tests_err)
        return TTC_OK;
    node_history *history = &reader->histories[node];
    int infected = ttmi_place_of_state(table, TTCME_INFECTED);
    bool positive = result == TTCME_POSITIVE;
    bool by_test = history->test_place > history->place;
    int reached = by_test ? history->test_place : history->place;
    if (!positive && reached != infected)
        return TTC_OK;
    int place = positive ? infected : infected + 1;
    if (place < reached || place == (int)table->count)
        return ttmi_bad_row(
            reader->layout->table, row,
            "node \"%.60s\" tests %s after %s on line %u, which the model %s does not allow; "
            "correct one of them, choose --model %ss, or allow for errors with --sensitivity and "
            "--specificity",
            reader->nodes->names[node], positive ? "positive" : "negative",
            positive ? "its recovery" : "it is infected",
            reader->layout->table->rows[by_test ? history->test_row : history->state_row].line,
            table->name, table->name);
    history->test_place = place;
    history->test_row = row;
    return TTC_OK;
}

/* Reads what a row says of a node into the node's cell of a snapshot. Rows may repeat a node, if
 * they agree. An empty cell of a wide file is like an absent row of a long one. */
static ttc_status read_cell(series_reader *reader, const ttmi_keyed_row *at, size_t node,
                            int8_t *cell)
{
    const ttmi_file_layout *layout = reader->layout;
    size_t column = state_column(reader, at->row, node);
    const char *text = ttmi_data_cell(layout, at->row, column);
    int8_t found;
    if (!ttmi_parse_state(layout->format, text, &found))
        return ttmi_refuse_unknown_code(layout, at->row, column);
    if (found == TTCME_MISSING) {
        if (*cell == NO_ROW && (*text || ttmi_is_long(layout)))
            *cell = TTCME_MISSING;
        return TTC_OK;
    }
    if (*cell == found)
        return TTC_OK;
    if (*cell != NO_ROW && *cell != TTCME_MISSING)
        return refuse_conflict(reader, at->row, node);
    *cell = found;
    reader->histories[node].cell_row = at->row;
    if (found == TTCME_NEGATIVE || found == TTCME_POSITIVE)
        return follow_test(reader, at->row, node, found);
    return ttmi_is_state(found) ? enter_state(reader, at, node, found) : TTC_OK;
}

static ttc_status read_snapshot(series_reader *reader, ttmi_row_range rows, int8_t *snapshot)
{
    memset(snapshot, NO_ROW, reader->nodes->count);
    for (const ttmi_keyed_row *at = rows.first; at < rows.end; at++) {
        for (size_t node = at->first_node; node < at->end_node; node++) {
            ttc_status status = read_cell(reader, at, node, &snapshot[node]);
            if (status)
                return status;
        }
    }
    return TTC_OK;
}

/* Where a node has no row, it is away if its last row says so, or before any its first. Otherwise
 * it is missing. `cells` is the node's column of the states. */
static void fill_absent_rows(int8_t *cells, size_t snapshots, size_t nodes)
{
    size_t first = 0;
    while (first < snapshots && cells[first * nodes] == NO_ROW)
        first++;
    bool away = first < snapshots && cells[first * nodes] == TTCME_AWAY;
    for (size_t i = 0; i < snapshots; i++) {
        int8_t *cell = &cells[i * nodes];
        if (*cell == NO_ROW)
            *cell = away ? TTCME_AWAY : TTCME_MISSING;
        away = *cell == TTCME_AWAY;
    }
}

/* In a log of changes, a node's cell holds until its next row. */
static void hold_cells(int8_t *cells, size_t snapshots, size_t nodes)
{
    size_t first = 0;
    while (first < snapshots && cells[first * nodes] == NO_ROW)
        first++;
    int8_t held = TTCME_MISSING;
    if (first < snapshots)
        held = ttmi_cell_before(cells[first * nodes]);
    for (size_t i = 0; i < snapshots; i++) {
        if (cells[i * nodes] != NO_ROW)
            held = cells[i * nodes];
        cells[i * nodes] = held;
    }
}

ttc_status ttmi_read_series_states(const ttmi_file_layout *layout, const ttmi_node_list *nodes,
                                   ttmi_row_range series, int8_t *states)
{
    series_reader reader = {.layout = layout,
                            .nodes = nodes,
                            .table = ttmi_table_of(layout->format->model.compartments),
                            .first_time = series.first->time,
                            .histories = calloc(nodes->count, sizeof *reader.histories)};
    if (!reader.histories)
        return ttci_no_memory();
    ttc_status status = TTC_OK;
    size_t snapshots = 0;
    for (; series.first < series.end; snapshots++) {
        ttmi_row_range rows = ttmi_take_rows(&series, ttmi_same_time);
        status = read_snapshot(&reader, rows, states + snapshots * nodes->count);
        if (status)
            goto out;
    }
    for (size_t node = 0; node < nodes->count; node++) {
        if (layout->format->layout == TTCME_LAYOUT_CHANGES)
            hold_cells(states + node, snapshots, nodes->count);
        else
            fill_absent_rows(states + node, snapshots, nodes->count);
    }
out:
    free(reader.histories);
    return status;
}
