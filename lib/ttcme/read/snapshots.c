/* Reading a file of snapshots, wide or long, into a data handle. The rows are sorted by group,
 * series and time, and the nodes of a long file by name, so the order of the rows has no effect. */
#include "base/platform/floating.h"
#include "data/data.h"
#include "read/cells.h"
#include "read/layout.h"
#include "read/times.h"
#include "read/warnings.h"

#include <stdlib.h>
#include <string.h>

/* The limit on snapshots times nodes, summed over all series. */
static const double MAX_STATES = 2e8;

/* A row of data, with the keys that it is sorted by. */
typedef struct {
    const char *group, *series; /* "" if the file has no such column */
    double time;
    size_t row; /* in the table */
} keyed_row;

/* The sorted rows from `first` up to, but without, `end`. */
typedef struct {
    const keyed_row *first, *end;
} row_range;

/* The nodes of one group. */
typedef struct {
    size_t count;
    const char **names;      /* [count] */
    size_t *columns;         /* [count]: the column of each, in a wide file */
    ttci_hash_table numbers; /* from a name to its place in `names` */
} node_list;

typedef struct {
    ttmi_file_layout layout;
    ttci_pool pool;     /* owns the sorted rows and the arrays of `nodes` */
    node_list nodes;    /* of the group that is being read */
    double state_count; /* snapshots times nodes, so far */
    ttcme_data *data;   /* NULL until the first group is added */
} snapshot_reader;

static const char *name_in(const ttmi_file_layout *layout, size_t row, ttcme_column role)
{
    return ttmi_unescaped_name(ttmi_data_cell(layout, row, layout->columns[role]));
}

static int compare_rows(const void *left, const void *right)
{
    const keyed_row *a = left, *b = right;
    int order = ttmi_compare_names(a->group, b->group);
    if (order)
        return order;
    order = ttmi_compare_names(a->series, b->series);
    if (order)
        return order;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return (a->row > b->row) - (a->row < b->row);
}

static ttc_status check_names_present(const ttmi_file_layout *layout, size_t row)
{
    static const ttcme_column roles[] = {TTCME_COLUMN_NODE, TTCME_COLUMN_GROUP,
                                         TTCME_COLUMN_SERIES};
    for (size_t i = 0; i < sizeof roles / sizeof *roles; i++)
        if (ttmi_has_column(layout, roles[i]) && *name_in(layout, row, roles[i]) == '\0')
            return ttmi_bad_row(layout->table, row,
                                "the cell in column \"%.60s\" is empty; fill it in",
                                ttmi_column_name(layout, layout->columns[roles[i]]));
    return TTC_OK;
}

/* `times` and `rows` have an entry for each row of data. */
static ttc_status sort_rows(const ttmi_file_layout *layout, const double *times, keyed_row *rows)
{
    size_t count = ttmi_data_row_count(layout);
    for (size_t i = 0; i < count; i++) {
        size_t row = layout->header + 1 + i;
        ttc_status status = check_names_present(layout, row);
        if (status)
            return status;
        rows[i] = (keyed_row){.group = name_in(layout, row, TTCME_COLUMN_GROUP),
                              .series = name_in(layout, row, TTCME_COLUMN_SERIES),
                              .time = times[i],
                              .row = row};
    }
    qsort(rows, count, sizeof *rows, compare_rows);
    return TTC_OK;
}

static bool same_group(const keyed_row *a, const keyed_row *b)
{
    return strcmp(a->group, b->group) == 0;
}

static bool same_series(const keyed_row *a, const keyed_row *b)
{
    return strcmp(a->series, b->series) == 0;
}

static bool same_time(const keyed_row *a, const keyed_row *b) { return a->time == b->time; }

/* Removes from the front of `rest`, which must not be empty, the rows that are like its first, and
 * returns them. */
static row_range take_rows(row_range *rest, bool (*alike)(const keyed_row *, const keyed_row *))
{
    row_range taken = {.first = rest->first, .end = rest->first + 1};
    while (taken.end < rest->end && alike(taken.first, taken.end))
        taken.end++;
    rest->first = taken.end;
    return taken;
}

static void clear_nodes(node_list *nodes)
{
    nodes->count = 0;
    ttci_hash_table_free(&nodes->numbers);
}

/* Adds a node, unless the list has one of that name. */
static ttc_status add_node(node_list *nodes, const char *name)
{
    uint32_t number = ttci_hash_table_add(&nodes->numbers, name, strlen(name));
    if (number == TTCI_NO_KEY)
        return ttci_no_memory();
    if (number == nodes->count)
        nodes->names[nodes->count++] = name;
    return TTC_OK;
}

static uint32_t find_node(const node_list *nodes, const char *name)
{
    return ttci_hash_table_find(&nodes->numbers, name, strlen(name));
}

static ttc_status list_long_nodes(const ttmi_file_layout *layout, row_range group, node_list *nodes)
{
    for (const keyed_row *at = group.first; at < group.end; at++) {
        ttc_status status = add_node(nodes, name_in(layout, at->row, TTCME_COLUMN_NODE));
        if (status)
            return status;
    }
    /* The names are added again, so that their numbers follow the sorted order. */
    size_t count = nodes->count;
    ttmi_sort_names(nodes->names, count);
    clear_nodes(nodes);
    for (size_t node = 0; node < count; node++) {
        ttc_status status = add_node(nodes, nodes->names[node]);
        if (status)
            return status;
    }
    return TTC_OK;
}

static bool is_blank_column(const ttmi_file_layout *layout, row_range rows, size_t column)
{
    for (const keyed_row *at = rows.first; at < rows.end; at++)
        if (*ttmi_data_cell(layout, at->row, column))
            return false;
    return true;
}

static ttc_status list_wide_nodes(const ttmi_file_layout *layout, row_range group, node_list *nodes)
{
    bool grouped = ttmi_has_column(layout, TTCME_COLUMN_GROUP);
    for (size_t column = 0; column < ttmi_column_count(layout); column++) {
        if (!ttmi_is_node_column(layout, column))
            continue;
        const char *name = ttmi_unescaped_name(ttmi_column_name(layout, column));
        bool unnamed = *name == '\0';
        /* Groups may differ in size, so a column that is blank throughout one is not its node. */
        if ((grouped || unnamed) && is_blank_column(layout, group, column))
            continue;
        if (unnamed || find_node(nodes, name) != TTCI_NO_KEY)
            return ttmi_bad_row(layout->table, layout->header,
                                "column %zu %s; give each node a name of its own", column + 1,
                                unnamed ? "has no name" : "repeats a name");
        nodes->columns[nodes->count] = column;
        ttc_status status = add_node(nodes, name);
        if (status)
            return status;
    }
    if (nodes->count == 0)
        return ttmi_bad_row(layout->table, group.first->row,
                            "no column holds a node; add some, or check the separator");
    return TTC_OK;
}

/* The node that a row of a long file is about. */
static size_t node_of_row(const snapshot_reader *reader, size_t row)
{
    return find_node(&reader->nodes, name_in(&reader->layout, row, TTCME_COLUMN_NODE));
}

static size_t state_column(const snapshot_reader *reader, size_t node)
{
    if (ttmi_is_long(&reader->layout))
        return reader->layout.columns[TTCME_COLUMN_STATE];
    return reader->nodes.columns[node];
}

static ttc_status refuse_code(const ttmi_file_layout *layout, size_t row, size_t column)
{
    const char *text = ttmi_data_cell(layout, row, column);
    const char *coding_hint =
        ttmi_is_listed(text, "1,2") ? " (states coded 1/2 could mean either)" : "";
    const char *column_hint =
        ttmi_is_long(layout)
            ? ""
            : ", or if it is no node, name it with --group, --series, --node or --state";
    return ttmi_bad_row(layout->table, row,
                        "\"%.60s\" in column \"%.60s\" is not a known state; list the codes with "
                        "--infected, --susceptible or --missing%s%s",
                        text, ttmi_column_name(layout, column), coding_hint, column_hint);
}

/* Whether a row gives the node a state that is not missing. */
static bool observes(const snapshot_reader *reader, size_t row, size_t node)
{
    const ttmi_file_layout *layout = &reader->layout;
    if (ttmi_is_long(layout) && node_of_row(reader, row) != node)
        return false;
    const char *text = ttmi_data_cell(layout, row, state_column(reader, node));
    int8_t state;
    return ttmi_parse_state(layout->format, text, &state) && state != TTCME_MISSING;
}

/* Refuses a row that contradicts an earlier one among the rows of a snapshot. */
static ttc_status refuse_conflict(const snapshot_reader *reader, row_range rows, size_t row,
                                  size_t node)
{
    const ttmi_file_layout *layout = &reader->layout;
    const keyed_row *earlier = rows.first;
    while (!observes(reader, earlier->row, node))
        earlier++;
    return ttmi_bad_row(layout->table, row,
                        "node \"%.60s\" at time %.60s disagrees with line %u; remove one of the "
                        "duplicates, or tell them apart with --group or --series",
                        reader->nodes.names[node], name_in(layout, row, TTCME_COLUMN_TIME),
                        layout->table->rows[earlier->row].line);
}

/* Reads the rows of one time into a state for each node. Rows may repeat a node, if they agree. */
static ttc_status read_snapshot(const snapshot_reader *reader, row_range rows, int8_t *snapshot)
{
    const ttmi_file_layout *layout = &reader->layout;
    memset(snapshot, TTCME_MISSING, reader->nodes.count);
    for (const keyed_row *at = rows.first; at < rows.end; at++) {
        /* A row of a wide file covers every node, and a row of a long file just one. */
        size_t first_node = 0, end_node = reader->nodes.count;
        if (ttmi_is_long(layout)) {
            first_node = node_of_row(reader, at->row);
            end_node = first_node + 1;
        }
        for (size_t node = first_node; node < end_node; node++) {
            size_t column = state_column(reader, node);
            int8_t state;
            if (!ttmi_parse_state(layout->format, ttmi_data_cell(layout, at->row, column), &state))
                return refuse_code(layout, at->row, column);
            if (state == TTCME_MISSING)
                continue;
            if (snapshot[node] != TTCME_MISSING && snapshot[node] != state)
                return refuse_conflict(reader, rows, at->row, node);
            snapshot[node] = state;
        }
    }
    return TTC_OK;
}

static size_t count_snapshots(row_range series)
{
    size_t count = 0;
    for (; series.first < series.end; count++)
        take_rows(&series, same_time);
    return count;
}

/* Adds a series to the data's last group. */
static ttc_status read_series(snapshot_reader *reader, row_range series)
{
    size_t snapshots = count_snapshots(series), nodes = reader->nodes.count;
    reader->state_count += (double)snapshots * (double)nodes;
    if (reader->state_count > MAX_STATES)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "%s: times by nodes are past the limit of %.0e; round the times, so that "
                         "nodes share snapshots",
                         reader->layout.table->name, MAX_STATES);
    ttc_status status;
    ttci_pool pool = {0};
    double *times = ttci_take(&pool, snapshots, sizeof *times);
    int8_t *states = ttci_take(&pool, snapshots, nodes);
    if (pool.failed) {
        status = ttci_no_memory();
        goto out;
    }
    for (size_t i = 0; i < snapshots; i++) {
        row_range rows = take_rows(&series, same_time);
        times[i] = rows.end[-1].time;
        status = read_snapshot(reader, rows, states + i * nodes);
        if (status)
            goto out;
    }
    size_t group = reader->data->group_count - 1;
    status = ttcme_data_add_series(reader->data, group, snapshots, times, states);
out:
    ttci_pool_free(&pool);
    return status;
}

/* Adds the listed nodes to the data, as a new group. An empty name keeps the group's default. */
static ttc_status add_group(snapshot_reader *reader, const char *name)
{
    const node_list *nodes = &reader->nodes;
    ttc_status status = reader->data ? ttcme_data_add_group(reader->data, nodes->count)
                                     : ttcme_data_create(nodes->count, &reader->data);
    if (status)
        return ttci_fail(status, "%s: %s", reader->layout.table->name, ttc_last_error());
    ttcme_data *data = reader->data;
    size_t group = data->group_count - 1;
    if (*name) {
        status = ttcme_data_set_group_name(data, group, name);
        if (status)
            return status;
    }
    for (size_t n = 0; n < nodes->count; n++) {
        status = ttcme_data_set_node_name(data, data->groups[group].first + n, nodes->names[n]);
        if (status)
            return status;
    }
    return TTC_OK;
}

static ttc_status read_group(snapshot_reader *reader, row_range group)
{
    const ttmi_file_layout *layout = &reader->layout;
    clear_nodes(&reader->nodes);
    ttc_status status = ttmi_is_long(layout) ? list_long_nodes(layout, group, &reader->nodes)
                                             : list_wide_nodes(layout, group, &reader->nodes);
    if (status)
        return status;
    status = add_group(reader, group.first->group);
    if (status)
        return status;
    while (group.first < group.end) {
        status = read_series(reader, take_rows(&group, same_series));
        if (status)
            return status;
    }
    return TTC_OK;
}

static ttc_status read_rows(snapshot_reader *reader)
{
    const ttmi_file_layout *layout = &reader->layout;
    size_t row_count = ttmi_data_row_count(layout), column_count = ttmi_column_count(layout);
    size_t most_nodes = ttmi_is_long(layout) ? row_count : column_count;
    double *times = ttci_take(&reader->pool, row_count, sizeof *times);
    keyed_row *rows = ttci_take(&reader->pool, row_count, sizeof *rows);
    reader->nodes.names = ttci_take(&reader->pool, most_nodes, sizeof *reader->nodes.names);
    reader->nodes.columns = ttci_take(&reader->pool, column_count, sizeof *reader->nodes.columns);
    if (reader->pool.failed)
        return ttci_no_memory();

    bool dated;
    ttc_status status = ttmi_read_times(layout, times, &dated);
    if (status)
        return status;
    status = sort_rows(layout, times, rows);
    if (status)
        return status;
    row_range rest = {.first = rows, .end = rows + row_count};
    do {
        status = read_group(reader, take_rows(&rest, same_group));
        if (status)
            return status;
    } while (rest.first < rest.end);
    reader->data->dated = dated;
    return TTC_OK;
}

ttc_status ttcme_data_read(const char *path, const ttcme_format *format, ttcme_data **out)
{
    TTCI_GUARD_FLOATING();
    static const ttcme_format default_format;
    if (!out)
        return ttci_null("out");
    *out = NULL;
    snapshot_reader reader = {0};
    ttmi_table table;
    ttc_status status = ttmi_table_read(path, &table);
    if (status)
        goto out;
    status = ttmi_find_layout(&table, format ? format : &default_format, &reader.layout);
    if (status)
        goto out;
    status = read_rows(&reader);
    if (status)
        goto out;
    status = ttmi_find_warnings(&reader.layout, reader.data);
    if (status)
        goto out;
    *out = reader.data;
    reader.data = NULL;
out:
    ttcme_data_destroy(reader.data);
    clear_nodes(&reader.nodes);
    ttci_pool_free(&reader.pool);
    ttmi_table_free(&table);
    return status;
}
