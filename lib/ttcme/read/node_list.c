/* Listing the nodes of a group, from the rows of a long file or the columns of a wide one. */
#include "read/node_list.h"

#include <string.h>

static void clear_nodes(ttmi_node_list *nodes)
{
    nodes->count = 0;
    ttci_hash_table_free(&nodes->numbers);
}

/* Adds a node, unless the list has one of that name. */
static ttc_status add_node(ttmi_node_list *nodes, const char *name)
{
    uint32_t number = ttci_hash_table_add(&nodes->numbers, name, strlen(name));
    if (number == TTCI_NO_KEY)
        return ttci_no_memory();
    if (number == nodes->count)
        nodes->names[nodes->count++] = name;
    return TTC_OK;
}

static uint32_t find_node(const ttmi_node_list *nodes, const char *name)
{
    return ttci_hash_table_find(&nodes->numbers, name, strlen(name));
}

static ttc_status list_long_nodes(const ttmi_file_layout *layout, ttmi_row_range group,
                                  ttmi_node_list *nodes)
{
    for (const ttmi_keyed_row *at = group.first; at < group.end; at++) {
        ttc_status status = add_node(nodes, ttmi_name_in(layout, at->row, TTCME_COLUMN_NODE));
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

static bool is_blank_column(const ttmi_file_layout *layout, ttmi_row_range rows, size_t column)
{
    for (const ttmi_keyed_row *at = rows.first; at < rows.end; at++)
        if (*ttmi_data_cell(layout, at->row, column))
            return false;
    return true;
}

static ttc_status list_wide_nodes(const ttmi_file_layout *layout, ttmi_row_range group,
                                  ttmi_node_list *nodes)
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

ttc_status ttmi_list_nodes(const ttmi_file_layout *layout, ttmi_row_range group,
                           ttmi_node_list *nodes)
{
    clear_nodes(nodes);
    bool is_long = ttmi_is_long(layout);
    ttc_status status =
        is_long ? list_long_nodes(layout, group, nodes) : list_wide_nodes(layout, group, nodes);
    if (status)
        return status;
    for (ttmi_keyed_row *at = group.first; at < group.end; at++) {
        at->first_node =
            is_long ? find_node(nodes, ttmi_name_in(layout, at->row, TTCME_COLUMN_NODE)) : 0;
        at->end_node = is_long ? at->first_node + 1 : (uint32_t)nodes->count;
    }
    return TTC_OK;
}
