/* Spreading the covariates of a file's rows over the snapshots. One that changes for no node is
 * stored as a constant. */
#include "read/row_covariates.h"

#include "data/data.h"
#include "read/covariate_column.h"

#include <math.h>

/* The limit on the values of covariates that change, which take 8 bytes each. */
static const double MAX_CHANGING_VALUES = 1e8;

typedef struct {
    ttcme_data *data;
    ttmi_row_range rows;
    ttmi_covariate_column column; /* the one that is being read */
    double *first_entries;  /* [nodes]: each node's first, in any series; NaN if it has none */
    double changing_values; /* stored so far */
} covariate_reader;

static void fill_with_nan(double *entries, size_t count)
{
    for (size_t i = 0; i < count; i++)
        entries[i] = NAN;
}

/* Sets the first entries, and returns whether any node has a different one later. */
static bool find_first_entries(covariate_reader *reader)
{
    fill_with_nan(reader->first_entries, reader->data->nodes);
    bool changes = false;
    ttmi_row_range rest = reader->rows;
    for (size_t g = 0; g < reader->data->group_count; g++) {
        double *first = reader->first_entries + reader->data->groups[g].first;
        ttmi_row_range group = ttmi_take_rows(&rest, ttmi_same_group);
        for (const ttmi_keyed_row *at = group.first; at < group.end; at++) {
            double entry = reader->column.entries[at->row];
            for (size_t node = at->first_node; node < at->end_node && !isnan(entry); node++) {
                if (isnan(first[node]))
                    first[node] = entry;
                changes |= first[node] != entry;
            }
        }
    }
    return changes;
}

/* Refuses the row `at`, since an earlier one of the snapshot gave its node another entry. */
static ttc_status refuse_conflict(const ttmi_covariate_column *column, ttmi_row_range snapshot,
                                  const ttmi_keyed_row *at)
{
    const ttmi_table *table = column->layout->table;
    const ttmi_keyed_row *earlier = snapshot.first;
    while (earlier->first_node != at->first_node || isnan(column->entries[earlier->row]))
        earlier++;
    return ttmi_bad_row(table, at->row,
                        "the covariate \"%.60s\" at time %.60s disagrees with line %u; remove one "
                        "of the duplicates",
                        column->name, ttmi_name_in(column->layout, at->row, TTCME_COLUMN_TIME),
                        table->rows[earlier->row].line);
}

/* Writes the entries of the nodes that have one in the rows of a snapshot. The rest stay NaN. */
static ttc_status read_snapshot(const ttmi_covariate_column *column, ttmi_row_range snapshot,
                                double *entries)
{
    for (const ttmi_keyed_row *at = snapshot.first; at < snapshot.end; at++) {
        double entry = column->entries[at->row];
        for (size_t node = at->first_node; node < at->end_node && !isnan(entry); node++) {
            if (!isnan(entries[node]) && entries[node] != entry)
                return refuse_conflict(column, snapshot, at);
            entries[node] = entry;
        }
    }
    return TTC_OK;
}

/* Fills the gaps in a node's column of the entries with the last entry, or before any with the
 * first. A node with none in this series has `otherwise`. */
static void fill_gaps(double *entries, size_t snapshots, size_t nodes, double otherwise)
{
    size_t first = 0;
    while (first < snapshots && isnan(entries[first * nodes]))
        first++;
    double held = first < snapshots ? entries[first * nodes] : otherwise;
    for (size_t i = 0; i < snapshots; i++) {
        if (!isnan(entries[i * nodes]))
            held = entries[i * nodes];
        entries[i * nodes] = held;
    }
}

/* Writes the entries, [snapshots][nodes], of a series of this group. */
static ttc_status read_entries(const covariate_reader *reader, const ttmi_group *group,
                               ttmi_row_range rows, size_t snapshots, double *entries)
{
    fill_with_nan(entries, snapshots * group->nodes);
    for (size_t i = 0; i < snapshots; i++) {
        ttmi_row_range snapshot = ttmi_take_rows(&rows, ttmi_same_time);
        ttc_status status = read_snapshot(&reader->column, snapshot, entries + i * group->nodes);
        if (status)
            return status;
    }
    for (size_t node = 0; node < group->nodes; node++)
        fill_gaps(entries + node, snapshots, group->nodes,
                  reader->first_entries[group->first + node]);
    return TTC_OK;
}

static ttc_status add_to_series(covariate_reader *reader, size_t g, size_t s, ttmi_row_range rows)
{
    const ttmi_covariate_column *column = &reader->column;
    const ttmi_group *group = &reader->data->groups[g];
    size_t snapshots = group->series[s].length, count = snapshots * group->nodes;
    reader->changing_values += (double)count * (double)column->count;
    if (reader->changing_values > MAX_CHANGING_VALUES)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "%s: times by nodes by covariates that change are past the limit of %.0e; "
                         "round the times, so that nodes share snapshots",
                         column->layout->table->name, MAX_CHANGING_VALUES);
    ttc_status status;
    ttci_pool pool = {0};
    double *entries = ttci_take(&pool, count, sizeof *entries);
    double *values = ttci_take(&pool, count, sizeof *values);
    if (pool.failed) {
        status = ttci_no_memory();
        goto out;
    }
    status = read_entries(reader, group, rows, snapshots, entries);
    for (size_t k = 0; k < column->count && !status; k++) {
        ttmi_covariate_values(column, k, entries, count, values);
        status = ttcme_data_set_series_covariate(reader->data, g, s, column->names[k], values);
    }
out:
    ttci_pool_free(&pool);
    return status;
}

static ttc_status add_to_every_series(covariate_reader *reader)
{
    ttmi_row_range rest = reader->rows;
    for (size_t g = 0; g < reader->data->group_count; g++) {
        ttmi_row_range group = ttmi_take_rows(&rest, ttmi_same_group);
        for (size_t s = 0; group.first < group.end; s++) {
            ttc_status status =
                add_to_series(reader, g, s, ttmi_take_rows(&group, ttmi_same_series));
            if (status)
                return status;
        }
    }
    return TTC_OK;
}

static ttc_status add_column(covariate_reader *reader, const ttmi_file_layout *layout, size_t i)
{
    ttci_pool pool = {0};
    ttc_status status = ttmi_read_covariate_column(layout, i, &pool, &reader->column);
    if (status)
        goto out;
    reader->first_entries = ttci_take(&pool, reader->data->nodes, sizeof *reader->first_entries);
    if (!reader->first_entries)
        status = ttci_no_memory();
    else if (find_first_entries(reader))
        status = add_to_every_series(reader);
    else
        status = ttmi_set_constant_covariates(&reader->column, reader->first_entries, reader->data);
    if (status)
        goto out;
    status = ttmi_record_reference(&reader->column, reader->data);
out:
    ttci_pool_free(&pool);
    return status;
}

ttc_status ttmi_add_row_covariates(const ttmi_file_layout *layout, ttmi_row_range rows,
                                   ttcme_data *data)
{
    covariate_reader reader = {.data = data, .rows = rows};
    for (size_t i = 0; i < layout->format->model.covariate_count; i++) {
        if (layout->covariates[i] == TTMI_NO_COLUMN)
            continue;
        ttc_status status = add_column(&reader, layout, i);
        if (status)
            return status;
    }
    return TTC_OK;
}
