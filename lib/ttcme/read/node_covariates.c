/* Reading constant covariates from a file with a row for each node. A file with no column of groups
 * is about the nodes with those names in every group. One with groups but no column of nodes gives
 * its values to all the nodes of each group. */
#include "base/platform/floating.h"
#include "data/data.h"
#include "read/covariate_column.h"
#include "read/name_index.h"
#include "read/node_layout.h"

#include <string.h>

typedef struct {
    ttcme_data *data;
    ttmi_file_layout layout;
    ttci_pool pool;
    size_t *rows; /* [nodes]: each node's row in the table, or 0 if none has been found */
} node_file;

/* Whether the data have the covariate, or values of it as a category. */
static bool has_covariate(const ttcme_data *data, const char *name)
{
    size_t length = strlen(name);
    for (size_t c = 0; c < data->covariate_count; c++) {
        const char *other = data->covariates[c].name;
        if (strncmp(other, name, length) == 0 && (other[length] == '\0' || other[length] == ':'))
            return true;
    }
    return false;
}

/* A file with none of the model's covariates is a mistake if the data still lack one. */
static ttc_status check_none_needed(const ttmi_table *table, const ttmi_format_model *model,
                                    const ttcme_data *data)
{
    for (size_t i = 0; i < model->covariate_count; i++)
        if (!has_covariate(data, model->covariates[i]))
            return ttmi_bad_row(table, 0,
                                "the header has no column \"%.60s\" beside one of nodes; check "
                                "the covariate's name",
                                model->covariates[i]);
    return TTC_OK;
}

static ttc_status give_row(node_file *file, size_t node, size_t row)
{
    size_t earlier = file->rows[node];
    file->rows[node] = row;
    if (!earlier)
        return TTC_OK;
    return ttmi_refuse_second_row(&file->layout, file->data->members[node].name, earlier, row);
}

/* Gives a row to the nodes of a group that it is about, and counts them. */
static ttc_status match_in_group(node_file *file, const ttmi_name_index *index, size_t row,
                                 size_t group, size_t *matches)
{
    size_t first = file->data->groups[group].first, count = file->data->groups[group].nodes;
    if (ttmi_has_column(&file->layout, TTCME_COLUMN_NODE)) {
        first = ttmi_find_node(index, group, ttmi_name_in(&file->layout, row, TTCME_COLUMN_NODE));
        count = first != TTMI_NOT_FOUND;
    }
    *matches += count;
    for (size_t i = 0; i < count; i++) {
        ttc_status status = give_row(file, first + i, row);
        if (status)
            return status;
    }
    return TTC_OK;
}

static ttc_status match_row(node_file *file, const ttmi_name_index *index, size_t row)
{
    const ttmi_file_layout *layout = &file->layout;
    const char *group_name = ttmi_has_column(layout, TTCME_COLUMN_GROUP)
                                 ? ttmi_name_in(layout, row, TTCME_COLUMN_GROUP)
                                 : NULL;
    ttmi_group_range groups;
    ttc_status status = ttmi_find_groups(index, layout->table, row, group_name, &groups);
    if (status)
        return status;
    size_t matches = 0;
    for (size_t group = groups.first; group < groups.end; group++) {
        status = match_in_group(file, index, row, group, &matches);
        if (status)
            return status;
    }
    if (matches == 0)
        return ttmi_bad_row(layout->table, row,
                            "unknown node \"%.60s\": the %s not have it%s; check its spelling, or "
                            "remove the row",
                            ttmi_name_in(layout, row, TTCME_COLUMN_NODE),
                            file->data->groups[0].series_count ? "snapshots do" : "network does",
                            group_name ? " in this group" : "");
    return TTC_OK;
}

static ttc_status check_every_node_has_row(const node_file *file)
{
    const ttcme_data *data = file->data;
    bool grouped = data->group_count > 1;
    for (size_t node = 0; node < data->nodes; node++)
        if (!file->rows[node])
            return ttmi_bad_row(
                file->layout.table, file->layout.header,
                "node \"%.60s\"%s%.60s has no row, so its covariates are missing; add one",
                data->members[node].name, grouped ? " of group " : "",
                grouped ? data->groups[data->members[node].group].name : "");
    return TTC_OK;
}

static ttc_status match_rows(node_file *file)
{
    ttmi_name_index index;
    ttc_status status = ttmi_name_index_build(&index, file->data);
    if (status)
        goto out;
    for (size_t row = file->layout.header + 1; row < file->layout.table->row_count; row++) {
        status = match_row(file, &index, row);
        if (status)
            goto out;
    }
    status = check_every_node_has_row(file);
out:
    ttmi_name_index_free(&index);
    return status;
}

/* `entries` has room for one for each node. */
static ttc_status add_column(node_file *file, size_t i, double *entries)
{
    const ttmi_file_layout *layout = &file->layout;
    const char *name = layout->format->model.covariates[i];
    if (has_covariate(file->data, name))
        return ttmi_bad_row(layout->table, layout->header,
                            "the covariate \"%.60s\" is both here and in the snapshots; remove or "
                            "rename one of its columns",
                            name);
    ttmi_covariate_column column;
    ttc_status status = ttmi_read_covariate_column(layout, i, &file->pool, &column);
    if (status)
        return status;
    for (size_t node = 0; node < file->data->nodes; node++)
        entries[node] = column.entries[file->rows[node]];
    status = ttmi_set_constant_covariates(&column, entries, file->data);
    if (status)
        return status;
    return ttmi_record_reference(&column, file->data);
}

/* The columns that say which node a row is about are in both files, so they are no second source.
 */
static bool is_to_be_read(const node_file *file, size_t i)
{
    const ttmi_file_layout *layout = &file->layout;
    size_t column = layout->covariates[i];
    if (column == TTMI_NO_COLUMN)
        return false;
    bool is_key = column == layout->columns[TTCME_COLUMN_GROUP] ||
                  column == layout->columns[TTCME_COLUMN_NODE];
    return !is_key || !has_covariate(file->data, layout->format->model.covariates[i]);
}

static ttc_status read_file(node_file *file, const ttmi_table *table, const ttcme_format *format)
{
    ttmi_file_layout *layout = &file->layout;
    if (!ttmi_find_node_header(table, format, layout))
        return check_none_needed(table, &format->model, file->data);
    ttc_status status = ttmi_assign_node_roles(layout, file->data->group_count > 1);
    if (status)
        return status;
    status = ttmi_check_rows(layout, "nodes");
    if (status)
        return status;
    file->rows = ttci_take(&file->pool, file->data->nodes, sizeof *file->rows);
    double *entries = ttci_take(&file->pool, file->data->nodes, sizeof *entries);
    if (file->pool.failed)
        return ttci_no_memory();
    status = match_rows(file);
    for (size_t i = 0; i < format->model.covariate_count && !status; i++)
        if (is_to_be_read(file, i))
            status = add_column(file, i, entries);
    return status;
}

ttc_status ttcme_data_read_covariates(const char *path, const ttcme_format *format,
                                      ttcme_data *data)
{
    TTCI_GUARD_FLOATING();
    if (!data)
        return ttci_null("data");
    node_file file = {.data = data};
    size_t covariates_before = data->covariate_count;
    ttmi_table table;
    ttc_status status = ttmi_table_read(path, format, &table);
    if (status)
        goto out;
    status = read_file(&file, &table, ttmi_format_or_default(format));
    if (status)
        data->covariate_count = covariates_before; /* a file is taken whole, or not at all */
out:
    ttci_pool_free(&file.pool);
    ttmi_table_free(&table);
    return status;
}
