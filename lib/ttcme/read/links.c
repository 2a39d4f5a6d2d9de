/* Reading a network over the data's nodes, by looking up the names that its file gives. */
#include "read/links.h"

#include "base/platform/floating.h"
#include "data/data.h"
#include "model/network.h"
#include "read/network_file.h"

#include <stdlib.h>
#include <string.h>

/* The limit on links, when each link of a file is made in every group. */
static const double MAX_LINKS = 5e7;

#define NOT_FOUND SIZE_MAX

/* A node's name is looked up in the scope of its group's number, and a group's name in this one. */
#define SCOPE_OF_GROUPS SIZE_MAX

/* Finds the data's nodes and groups by name. */
typedef struct {
    ttci_hash_table names; /* numbers the distinct names */
    ttci_hash_table keys;  /* numbers the pairs of a scope and the number of a name */
    size_t *values;        /* for each key, its node or group */
} name_index;

static size_t look_up(const name_index *index, size_t scope, const char *name)
{
    const size_t key[2] = {scope, ttci_hash_table_find(&index->names, name, strlen(name))};
    uint32_t number = ttci_hash_table_find(&index->keys, key, sizeof key);
    return number == TTCI_NO_KEY ? NOT_FOUND : index->values[number];
}

/* Returns false if memory ran out. */
static bool add_name(name_index *index, size_t scope, const char *name, size_t value)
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

static ttc_status build_index(name_index *index, const ttcme_data *data)
{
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

static void free_index(name_index *index)
{
    ttci_hash_table_free(&index->names);
    ttci_hash_table_free(&index->keys);
    free(index->values);
}

typedef struct {
    const ttcme_data *data;
    ttmi_named_links file;
    name_index index;
    ttmi_link_callback take;
    void *context;
} link_reader;

/* What the groups that were searched have of one entry of the file. */
typedef struct {
    bool source, target; /* whether some group has that end */
    bool whole;          /* whether one group has every end */
} link_matches;

static size_t find_node(const link_reader *reader, size_t group, const char *name)
{
    /* A matrix without a header calls its nodes by their places in the group, counted from 1. */
    if (reader->file.unnamed_nodes)
        return reader->data->groups[group].first + strtoul(name, NULL, 10) - 1;
    return look_up(&reader->index, group, name);
}

/* Passes the link on if this group has both its ends, and notes what the group has. */
static ttc_status resolve_in_group(const link_reader *reader, const ttmi_named_link *link,
                                   size_t group, link_matches *found)
{
    size_t unnamed_nodes = reader->file.unnamed_nodes, nodes = reader->data->groups[group].nodes;
    if (unnamed_nodes && unnamed_nodes != nodes)
        return ttmi_bad_row(&reader->file.table, link->row,
                            "the matrix has %zu nodes, but the snapshots have %zu; give it a "
                            "header of names",
                            unnamed_nodes, nodes);
    size_t source = find_node(reader, group, link->ends[0]);
    if (!link->ends[1]) {
        /* The entry is a node of a matrix, which need only exist. */
        found->whole |= source != NOT_FOUND;
        return TTC_OK;
    }
    size_t target = find_node(reader, group, link->ends[1]);
    found->source |= source != NOT_FOUND;
    found->target |= target != NOT_FOUND;
    if (source == NOT_FOUND || target == NOT_FOUND)
        return TTC_OK;
    found->whole = true;
    return reader->take(reader->context, source, target, link->probability);
}

static ttc_status refuse_link(const ttmi_table *table, const ttmi_named_link *link,
                              link_matches found)
{
    if (found.source && found.target)
        return ttmi_bad_row(table, link->row,
                            "\"%.60s\" and \"%.60s\" are in different groups, which have no "
                            "contact; remove the link, or --group",
                            link->ends[0], link->ends[1]);
    const char *unknown = found.source ? link->ends[1] : link->ends[0];
    return ttmi_bad_row(table, link->row,
                        "unknown node \"%.60s\": the snapshots do not have it%s; check its "
                        "spelling, or if this is a header, write source,target",
                        unknown, link->group ? " in this group" : "");
}

/* A link that names no group is made in every group that has both its ends. */
static ttc_status resolve_link(const link_reader *reader, const ttmi_named_link *link)
{
    size_t first_group = 0, end_group = reader->data->group_count;
    if (link->group) {
        first_group = look_up(&reader->index, SCOPE_OF_GROUPS, link->group);
        if (first_group == NOT_FOUND)
            return ttmi_bad_row(&reader->file.table, link->row,
                                "group \"%.60s\" is not in the snapshots; check it, and --group",
                                link->group);
        end_group = first_group + 1;
    }
    link_matches found = {0};
    for (size_t group = first_group; group < end_group; group++) {
        ttc_status status = resolve_in_group(reader, link, group, &found);
        if (status)
            return status;
    }
    if (!found.whole)
        return refuse_link(&reader->file.table, link, found);
    return TTC_OK;
}

static ttc_status resolve_links(link_reader *reader)
{
    const ttmi_named_links *file = &reader->file;
    bool in_every_group = file->count > 0 && !file->links[0].group;
    if (in_every_group && (double)file->count * (double)reader->data->group_count > MAX_LINKS)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "%s: links by groups are past the limit of %.0e; add a group column",
                         file->table.name, MAX_LINKS);
    ttc_status status = build_index(&reader->index, reader->data);
    if (status)
        return status;
    for (size_t i = 0; i < file->count; i++) {
        status = resolve_link(reader, &file->links[i]);
        if (status)
            return status;
    }
    return TTC_OK;
}

ttc_status ttmi_read_links(const char *path, const ttcme_format *format, bool priors,
                           const ttcme_data *data, ttmi_link_callback take, void *context)
{
    if (!data)
        return ttci_null("data");
    link_reader reader = {.data = data, .take = take, .context = context};
    ttc_status status = ttmi_read_network_file(path, format, priors, &reader.file);
    if (status)
        goto out;
    status = resolve_links(&reader);
out:
    free_index(&reader.index);
    ttmi_named_links_free(&reader.file);
    return status;
}

static ttc_status add_to_list(void *list, size_t a, size_t b, double probability)
{
    (void)probability;
    ttmi_add_link(list, a, b);
    return TTC_OK;
}

ttc_status ttcme_network_read(const char *path, const ttcme_format *format, const ttcme_data *data,
                              ttcme_network **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    ttmi_link_list list = {0};
    ttc_status status = ttmi_read_links(path, format, false, data, add_to_list, &list);
    if (status) {
        free(list.pairs);
        return status;
    }
    return ttmi_finish_links(&list, data->nodes, out);
}
