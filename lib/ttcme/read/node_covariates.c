/* Reading constant covariates from a file with a row for each node. A file with no column of groups
 * is about the nodes with those names in every group. One with groups but no column of nodes gives
 * its values to all the nodes of each group. */
#include "base/platform/floating.h"
#include "data/data.h"
#include "read/covariate_column.h"
#include "read/name_index.h"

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

/* The header is the first row that names a covariate. Returns false if there is none. */
static bool find_header(const ttmi_table *table, const ttcme_format *format,
                        ttmi_file_layout *layout)
{
    for (size_t row = 0; row < table->row_count && row < TTMI_MAX_TITLE_ROWS; row++) {
        ttmi_start_layout(layout, table, format, row);
        for (size_t i = 0; i < format->model.covariate_count; i++)
            if (layout->covariates[i] != TTMI_NO_COLUMN && ttmi_column_count(layout) > 1)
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

/* Gives a role to the column with this name, if there is one. A number is the place of a column
 * among the snapshots, and says nothing of this file. */
static void assign_by_name(ttmi_file_layout *layout, ttcme_column role, const char *name)
{
    double number;
    if (name && !ttmi_has_column(layout, role) && !ttmi_parse_number(name, &number))
        ttmi_assign_role(layout, role, name);
}

/* The columns have the names that they have among the snapshots, or else the usual ones. Failing
 * that, the nodes are in the first column. */
static ttc_status assign_roles(ttmi_file_layout *layout, const ttcme_data *data)
{
    char *const *given = layout->format->columns;
    assign_by_name(layout, TTCME_COLUMN_NODE, given[TTCME_COLUMN_NODE]);
    assign_by_name(layout, TTCME_COLUMN_GROUP, given[TTCME_COLUMN_GROUP]);
    if (!ttmi_has_column(layout, TTCME_COLUMN_GROUP) &&
        (given[TTCME_COLUMN_GROUP] || data->group_count > 1)) {
        assign_by_name(layout, TTCME_COLUMN_GROUP, "group");
        if (ttmi_is_covariate_column(layout, layout->columns[TTCME_COLUMN_GROUP]))
            layout->columns[TTCME_COLUMN_GROUP] = TTMI_NO_COLUMN;
    }
    if (ttmi_has_column(layout, TTCME_COLUMN_NODE))
        return TTC_OK;
    size_t second_match = ttmi_assign_role(layout, TTCME_COLUMN_NODE, NULL);
    if (!ttmi_has_column(layout, TTCME_COLUMN_NODE)) {
        if (ttmi_has_column(layout, TTCME_COLUMN_GROUP))
            return TTC_OK;
        if (!ttmi_is_covariate_column(layout, 0))
            layout->columns[TTCME_COLUMN_NODE] = 0;
    }
    return ttmi_check_role(layout, TTCME_COLUMN_NODE, second_match);
}

static ttc_status give_row(node_file *file, size_t node, size_t row)
{
    const ttmi_table *table = file->layout.table;
    size_t earlier = file->rows[node];
    file->rows[node] = row;
    if (!earlier)
        return TTC_OK;
    return ttmi_bad_row(table, row,
                        "node \"%.60s\" already has a row, on line %u; remove one, or tell them "
                        "apart by a column that %s names",
                        file->data->members[node].name, table->rows[earlier].line,
                        ttmi_has_column(&file->layout, TTCME_COLUMN_NODE) ? "--group" : "--node");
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
    return ttmi_set_constant_covariates(&column, entries, file->data);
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
    if (!find_header(table, format, layout))
        return check_none_needed(table, &format->model, file->data);
    ttc_status status = assign_roles(layout, file->data);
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
    ttc_status status = ttmi_table_read(path, &table);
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
