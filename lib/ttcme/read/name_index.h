/* Finding the data's nodes and groups by the names that a file gives. */
#ifndef TTMI_NAME_INDEX_H
#define TTMI_NAME_INDEX_H

#include "data/data.h"
#include "read/table.h"

#define TTMI_NOT_FOUND SIZE_MAX

typedef struct {
    ttci_hash_table names; /* numbers the distinct names */
    ttci_hash_table keys;  /* numbers the pairs of a scope and the number of a name */
    size_t *values;        /* for each key, its node or group */
    size_t group_count;
} ttmi_name_index;

/* The index must be freed even after an error. */
ttc_status ttmi_name_index_build(ttmi_name_index *index, const ttcme_data *data);
void ttmi_name_index_free(ttmi_name_index *index);

/* The number, among all the data's, of the group's node with this name; or TTMI_NOT_FOUND. */
size_t ttmi_find_node(const ttmi_name_index *index, size_t group, const char *name);

/* The groups from `first` up to, but without, `end`. */
typedef struct {
    size_t first, end;
} ttmi_group_range;

/* The groups that a row of a table is about: the one with this name, or for NULL all of them. */
ttc_status ttmi_find_groups(const ttmi_name_index *index, const ttmi_table *table, size_t row,
                            const char *name, ttmi_group_range *groups);

#endif
