/* A hash table from the names of nodes and groups to their numbers. */
#include "read/name_index.h"

#include <stdlib.h>
#include <string.h>

/* A node's name is looked up in the scope of its group's number, and a group's name in this one. */
#define SCOPE_OF_GROUPS SIZE_MAX

static size_t look_up(const ttmi_name_index *index, size_t scope, const char *name)
{
    const size_t key[2] = {scope, ttci_hash_table_find(&index->names, name, strlen(name))};
    uint32_t number = ttci_hash_table_find(&index->keys, key, sizeof key);
    return number == TTCI_NO_KEY ? TTMI_NOT_FOUND : index->values[number];
}

/* Returns false if memory ran out. */
static bool add_name(ttmi_name_index *index, size_t scope, const char *name, size_t value)
{
    uint32_t name_number = ttci_hash_table_add(&index->names, name, strlen(name));
    if (name_number == TTCI_NO_KEY)
        return false;
    const size_t key[2] = {scope, name_number};
    uint32_t number = ttci_hash_table_add(&index->keys, key, sizeof key);
    if (number == TTCI_NO_KEY)
        return false;
    index->values[number] = value;
    return true;
}

ttc_status ttmi_name_index_build(ttmi_name_index *index, const ttcme_data *data)
{
    *index = (ttmi_name_index){.group_count = data->group_count};
    index->values = malloc((data->nodes + data->group_count) * sizeof *index->values);
    if (!index->values)
        return ttci_no_memory();
    for (size_t node = 0; node < data->nodes; node++)
        if (!add_name(index, data->members[node].group, data->members[node].name, node))
            return ttci_no_memory();
    for (size_t group = 0; group < data->group_count; group++)
        if (!add_name(index, SCOPE_OF_GROUPS, data->groups[group].name, group))
            return ttci_no_memory();
    return TTC_OK;
}

void ttmi_name_index_free(ttmi_name_index *index)
{
    ttci_hash_table_free(&index->names);
    ttci_hash_table_free(&index->keys);
    free(index->values);
}

size_t ttmi_find_node(const ttmi_name_index *index, size_t group, const char *name)
{
    return look_up(index, group, name);
}

ttc_status ttmi_find_groups(const ttmi_name_index *index, const ttmi_table *table, size_t row,
                            const char *name, ttmi_group_range *groups)
{
    *groups = (ttmi_group_range){.first = 0, .end = index->group_count};
    if (!name)
        return TTC_OK;
    size_t group = look_up(index, SCOPE_OF_GROUPS, name);
    if (group == TTMI_NOT_FOUND)
        return ttmi_bad_row(table, row,
                            "group \"%.60s\" is not in the snapshots; check it, and --group", name);
    *groups = (ttmi_group_range){.first = group, .end = group + 1};
    return TTC_OK;
}
