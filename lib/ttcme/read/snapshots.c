/* Reading a file of snapshots, in any layout, into a data handle. The rows are sorted by group,
 * series and time, and the nodes of a long file by name, so the order of the rows has no effect. */
#include "base/platform/floating.h"
#include "data/data.h"
#include "read/change_signs.h"
#include "read/changes.h"
#include "read/column_uses.h"
#include "read/header_doubts.h"
#include "read/individual_notes.h"
#include "read/long_table.h"
#include "read/row_covariates.h"
#include "read/series_states.h"
#include "read/snapshot_layout.h"
#include "read/times.h"
#include "read/warnings.h"

/* The limit on snapshots times nodes, summed over all series. */
static const double MAX_STATES = 2e8;

typedef struct {
    ttmi_file_layout layout; /* wide or long */

    /* A file with a row for each individual is read through a long table. */
    ttmi_individuals individuals;
    ttmi_long_table long_table;

    ttmi_log_grid grid;   /* of a log of changes */
    ttci_pool pool;       /* owns the sorted rows and the arrays of `nodes` */
    ttmi_node_list nodes; /* of the group that is being read */
    double state_count;   /* snapshots times nodes, so far */
    ttcme_data *data;     /* NULL until the first group is added */
} snapshot_reader;

static size_t count_snapshots(ttmi_row_range series)
{
    size_t count = 0;
    for (; series.first < series.end; count++)
        ttmi_take_rows(&series, ttmi_same_time);
    return count;
}

/* Adds a series to the data's last group. */
static ttc_status read_series(snapshot_reader *reader, ttmi_row_range series)
{
    size_t snapshots = count_snapshots(series), nodes = reader->nodes.count;
    reader->state_count += (double)snapshots * (double)nodes;
    if (reader->state_count > MAX_STATES)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "%s: times by nodes are past the limit of %.0e; round the times, so that "
                         "nodes share snapshots, or for a log of changes give --layout changes",
                         reader->layout.table->name, MAX_STATES);
    ttc_status status;
    ttci_pool pool = {0};
    double *times = ttci_take(&pool, snapshots, sizeof *times);
    int8_t *states = ttci_take(&pool, snapshots, nodes);
    if (pool.failed) {
        status = ttci_no_memory();
        goto out;
    }
    status = ttmi_read_series_states(&reader->layout, &reader->nodes, series, states);
    if (status)
        goto out;
    for (size_t i = 0; i < snapshots; i++)
        times[i] = ttmi_take_rows(&series, ttmi_same_time).end[-1].time;
    size_t group = reader->data->group_count - 1;
    status = ttcme_data_add_series(reader->data, group, snapshots, times, states);
out:
    ttci_pool_free(&pool);
    return status;
}

/* Adds the listed nodes to the data, as a new group. An empty name keeps the group's default. */
static ttc_status add_group(snapshot_reader *reader, const char *name)
{
    const ttmi_node_list *nodes = &reader->nodes;
    ttc_status status = reader->data ? ttcme_data_add_group(reader->data, nodes->count)
                                     : ttcme_data_create(nodes->count, &reader->data);
    if (status == TTC_ERROR_LIMIT)
        return ttci_fail(status,
                         "%s: %s%.200s%s%s; split the nodes into smaller groups with --group",
                         reader->layout.table->name, *name ? "group " : "", name, *name ? ": " : "",
                         ttc_last_error());
    if (status)
        return status;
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

static ttc_status read_group(snapshot_reader *reader, ttmi_row_range group)
{
    ttc_status status = ttmi_list_nodes(&reader->layout, group, &reader->nodes);
    if (status)
        return status;
    status = add_group(reader, group.first->group);
    if (status)
        return status;
    while (group.first < group.end) {
        status = read_series(reader, ttmi_take_rows(&group, ttmi_same_series));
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
    ttmi_keyed_row *rows = ttci_take(&reader->pool, row_count, sizeof *rows);
    reader->nodes.names = ttci_take(&reader->pool, most_nodes, sizeof *reader->nodes.names);
    reader->nodes.columns = ttci_take(&reader->pool, column_count, sizeof *reader->nodes.columns);
    if (reader->pool.failed)
        return ttci_no_memory();

    bool dated;
    ttc_status status = ttmi_read_times(layout, times, &dated);
    if (status)
        return status;
    status = ttmi_sort_rows(layout, times, rows);
    if (status)
        return status;
    ttmi_row_range all = {.first = rows, .end = rows + row_count};
    if (layout->format->layout == TTCME_LAYOUT_CHANGES) {
        status =
            ttmi_move_changes_to_grid(layout, &reader->nodes, &reader->pool, &all, &reader->grid);
        if (status)
            return status;
    }
    ttmi_row_range rest = all;
    do {
        status = read_group(reader, ttmi_take_rows(&rest, ttmi_same_group));
        if (status)
            return status;
    } while (rest.first < rest.end);
    reader->data->dated = dated;
    reader->data->read_for_sis = layout->format->model.compartments == TTCME_SIS;
    return ttmi_add_row_covariates(layout, all, reader->data);
}

static ttc_status find_layout(snapshot_reader *reader, const ttmi_table *table,
                              const ttcme_format *format)
{
    ttc_status usual = ttmi_find_snapshot_layout(table, format, &reader->layout);
    if (usual == TTC_ERROR_MEMORY)
        return usual;
    ttc_status status =
        ttmi_find_individuals(&reader->layout, usual == TTC_OK, &reader->individuals);
    if (status)
        return status;
    if (reader->individuals.found)
        return ttmi_make_long_table(&reader->individuals, &reader->long_table, &reader->layout);
    return usual;
}

/* Tells the data how they were read. A long file may turn out to be a log of changes. */
static ttc_status record_layout(const snapshot_reader *reader)
{
    const ttmi_file_layout *layout = &reader->layout;
    if (reader->individuals.found)
        return ttmi_record_individuals(&reader->individuals, reader->data);
    ttc_status status = ttmi_record_columns(layout, reader->data);
    if (status)
        return status;
    if (layout->format->layout == TTCME_LAYOUT_CHANGES)
        return ttmi_note_log_grid(&reader->grid, reader->data);
    if (layout->format->layout == TTCME_LAYOUT_AUTO && ttmi_is_long(layout))
        return ttmi_check_for_changes(layout->table->name, reader->data);
    return TTC_OK;
}

ttc_status ttcme_data_read(const char *path, const ttcme_format *format, ttcme_data **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    snapshot_reader reader = {0};
    ttmi_table table;
    ttc_status status = ttmi_table_read(path, format, &table);
    if (status)
        goto out;
    status = find_layout(&reader, &table, ttmi_format_or_default(format));
    if (status)
        goto out;
    status = read_rows(&reader);
    if (status)
        goto out;
    status = record_layout(&reader);
    if (status)
        goto out;
    status = ttmi_find_warnings(&reader.layout, reader.data);
    if (status)
        goto out;
    *out = reader.data;
    reader.data = NULL;
out:
    if (status == TTC_ERROR_FORMAT && reader.layout.table)
        ttmi_add_header_doubt(reader.individuals.found ? &reader.individuals.layout
                                                       : &reader.layout);
    ttcme_data_destroy(reader.data);
    ttci_hash_table_free(&reader.nodes.numbers);
    ttci_pool_free(&reader.pool);
    ttci_pool_free(&reader.individuals.pool);
    ttmi_table_free(&reader.long_table.table);
    ttmi_table_free(&table);
    return status;
}
