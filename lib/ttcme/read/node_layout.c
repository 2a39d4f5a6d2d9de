/* The layout of a file with a row for each node: its header, and its columns of nodes and groups.
 */
#include "read/node_layout.h"

#include "read/roles.h"

bool ttmi_find_node_header(const ttmi_table *table, const ttcme_format *format,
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

/* Gives a role to the column with this name, if there is one. A number is the place of a column
 * among the snapshots, and says nothing of this file. */
static void assign_by_name(ttmi_file_layout *layout, ttcme_column role, const char *name)
{
    double number;
    if (name && !ttmi_has_column(layout, role) && !ttmi_parse_number(name, &number))
        ttmi_assign_role(layout, role, name);
}

ttc_status ttmi_assign_node_roles(ttmi_file_layout *layout, bool may_be_grouped)
{
    char *const *given = layout->format->columns;
    layout->ignored = (ttmi_column_list){0}; /* Those are columns of the snapshots. */
    assign_by_name(layout, TTCME_COLUMN_NODE, given[TTCME_COLUMN_NODE]);
    assign_by_name(layout, TTCME_COLUMN_GROUP, given[TTCME_COLUMN_GROUP]);
    if (!ttmi_has_column(layout, TTCME_COLUMN_GROUP) &&
        (given[TTCME_COLUMN_GROUP] || may_be_grouped)) {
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

ttc_status ttmi_refuse_second_row(const ttmi_file_layout *layout, const char *node, size_t earlier,
                                  size_t row)
{
    const ttmi_table *table = layout->table;
    return ttmi_bad_row(table, row,
                        "node \"%.60s\" already has a row, on line %u; remove one, or tell them "
                        "apart by a column that %s names",
                        node, table->rows[earlier].line,
                        ttmi_has_column(layout, TTCME_COLUMN_NODE) ? "--group" : "--node");
}
