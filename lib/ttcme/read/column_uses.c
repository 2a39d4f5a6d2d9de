/* Recording what each column of a wide or a long file was taken for. */
#include "read/column_uses.h"

#include "data/reading.h"
#include "read/column_facts.h"

/* A blank column is a node that is never seen, unless it has no name or there are groups. */
static bool holds_a_node(const ttmi_file_layout *layout, size_t column)
{
    if (ttmi_is_long(layout) || !ttmi_is_node_column(layout, column))
        return false;
    if (*ttmi_column_name(layout, column) && !ttmi_has_column(layout, TTCME_COLUMN_GROUP))
        return true;
    return !ttmi_is_blank_column(layout, column);
}

ttc_status ttmi_record_column(const ttmi_file_layout *layout, size_t column, ttcme_role otherwise,
                              ttcme_data *data)
{
    ttcme_role roles[TTMI_ROLES + 1];
    size_t count = 0;
    for (int role = 0; role < TTMI_ROLES; role++)
        if (layout->columns[role] == column ||
            (role == TTCME_COLUMN_STATE && ttmi_lists_column(&layout->tests, column)))
            roles[count++] = (ttcme_role)role;
    if (ttmi_is_covariate_column(layout, column))
        roles[count++] = TTCME_ROLE_COVARIATE;
    if (count == 0)
        roles[count++] = otherwise;
    for (size_t i = 0; i < count; i++) {
        ttc_status status = ttmi_add_column_use(data, ttmi_column_name(layout, column), roles[i]);
        if (status)
            return status;
    }
    return TTC_OK;
}

ttc_status ttmi_record_columns(const ttmi_file_layout *layout, ttcme_data *data)
{
    data->reading.layout = ttmi_is_long(layout) ? TTCME_LAYOUT_LONG : TTCME_LAYOUT_WIDE;
    if (layout->format->layout == TTCME_LAYOUT_CHANGES)
        data->reading.layout = TTCME_LAYOUT_CHANGES;
    for (size_t column = 0; column < ttmi_column_count(layout); column++) {
        ttcme_role otherwise =
            holds_a_node(layout, column) ? TTCME_ROLE_NODE_STATES : TTCME_ROLE_IGNORED;
        ttc_status status = ttmi_record_column(layout, column, otherwise, data);
        if (status)
            return status;
    }
    return TTC_OK;
}
