/* Making a data handle, without snapshots, from a file with a row for each node. */
#include "base/platform/floating.h"
#include "read/node_layout.h"
#include "read/roles.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *group; /* "" if the file has no such column */
    const char *node;
    size_t row;
} member;

/* Groups and nodes sort as in a long file of snapshots, so a chain or a ring is the same in both.
 */
static int by_names(const void *left, const void *right)
{
    const member *a = left, *b = right;
    int order = ttmi_compare_names(a->group, b->group);
    if (order == 0)
        order = ttmi_compare_names(a->node, b->node);
    return order != 0 ? order : (a->row > b->row) - (a->row < b->row);
}

static ttc_status find_layout(const ttmi_table *table, const ttcme_format *format,
                              ttmi_file_layout *layout)
{
    if (!ttmi_find_node_header(table, format, layout))
        ttmi_start_layout(layout, table, format, 0);
    ttc_status status = ttmi_assign_node_roles(layout, true);
    if (status)
        return status;
    status = ttmi_check_role(layout, TTCME_COLUMN_NODE, TTMI_NO_COLUMN);
    if (status)
        return status;
    status = ttmi_check_role(layout, TTCME_COLUMN_GROUP, TTMI_NO_COLUMN);
    if (status)
        return status;
    return ttmi_check_rows(layout, "nodes");
}

static ttc_status list_members(const ttmi_file_layout *layout, member *members, size_t count)
{
    const ttmi_table *table = layout->table;
    bool grouped = ttmi_has_column(layout, TTCME_COLUMN_GROUP);
    for (size_t i = 0; i < count; i++) {
        size_t row = layout->header + 1 + i;
        members[i] = (member){.group = ttmi_name_in(layout, row, TTCME_COLUMN_GROUP),
                              .node = ttmi_name_in(layout, row, TTCME_COLUMN_NODE),
                              .row = row};
        if (!*members[i].node || (grouped && !*members[i].group))
            return ttmi_bad_row(table, row, "the %s has no name; fill it in",
                                *members[i].node ? "group" : "node");
    }
    qsort(members, count, sizeof *members, by_names);
    for (const member *at = members + 1; at < members + count; at++)
        if (strcmp(at[-1].group, at->group) == 0 && strcmp(at[-1].node, at->node) == 0)
            return ttmi_refuse_second_row(layout, at->node, at[-1].row, at->row);
    return TTC_OK;
}

/* Adds a group to `*data`, or makes the data if that is NULL. */
static ttc_status add_group(const member *members, size_t count, ttcme_data **data)
{
    size_t group = ttcme_data_group_count(*data), first = ttcme_data_node_count(*data);
    ttc_status status = *data ? ttcme_data_add_group(*data, count) : ttcme_data_create(count, data);
    for (size_t i = 0; i < count && !status; i++)
        status = ttcme_data_set_node_name(*data, first + i, members[i].node);
    if (status || !*members->group)
        return status;
    return ttcme_data_set_group_name(*data, group, members->group);
}

static ttc_status read_members(const ttmi_file_layout *layout, ttcme_data **data)
{
    size_t count = ttmi_data_row_count(layout);
    member *members = calloc(count, sizeof *members);
    if (!members)
        return ttci_no_memory();
    ttc_status status = list_members(layout, members, count);
    for (size_t first = 0, end = 0; first < count && !status; first = end) {
        while (end < count && strcmp(members[end].group, members[first].group) == 0)
            end++;
        status = add_group(members + first, end - first, data);
    }
    free(members);
    return status;
}

ttc_status ttcme_data_read_members(const char *path, const ttcme_format *format, ttcme_data **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    ttmi_table table;
    ttmi_file_layout layout;
    ttc_status status = ttmi_table_read(path, format, &table);
    if (status)
        goto out;
    status = find_layout(&table, ttmi_format_or_default(format), &layout);
    if (status)
        goto out;
    status = read_members(&layout, out);
    if (status) {
        ttcme_data_destroy(*out);
        *out = NULL;
    }
out:
    ttmi_table_free(&table);
    return status;
}
