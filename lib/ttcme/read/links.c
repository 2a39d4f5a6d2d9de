/* Reading a network: looking up the names in its file. */
#include "data/data.h"
#include "model/network.h"
#include "read/cells.h"
#include "read/named_links.h"

#include <stdlib.h>
#include <string.h>

#define MAX_LINKS 5e7 /* over all groups */

/* A matrix keeps its order, and the names in a list are sorted. */
static ttc_status make_nodes(ttmi_named_links *n, ttcme_data **out)
{
    ttci_hash_table seen = {0};
    const char **names = ttci_take(&n->pool, 2 * n->count, sizeof *names);
    bool failed = !names;
    for (size_t i = 0; i < 2 * n->count && !failed; i++) {
        const char *name = n->links[i / 2].ends[i % 2];
        uint32_t number = name ? ttci_hash_table_add(&seen, name, strlen(name)) : 0;
        failed = number == TTCI_NO_KEY;
        if (name && !failed)
            names[number] = name;
    }
    size_t count = seen.count;
    ttci_hash_table_free(&seen);
    if (failed)
        return ttci_no_memory();
    if (count == 0)
        return ttmi_bad_row(&n->table, 0, "the file names no node; add links, or use a matrix");
    if (n->links[0].ends[1])
        qsort((void *)names, count, sizeof *names, ttmi_by_name);
    ttc_status status = ttcme_data_create(count, out);
    for (size_t i = 0; i < count && !status; i++)
        status = ttcme_data_set_node_name(*out, i, names[i]);
    return status;
}

ttc_status ttcme_data_read_nodes(const char *path, ttcme_data **out)
{
    if (!out)
        return ttci_null("out");
    *out = NULL;
    ttmi_named_links n;
    ttc_status status = ttmi_named_links_read(path, NULL, false, &n);
    status = status ? status : make_nodes(&n, out);
    ttmi_named_links_free(&n);
    if (status) {
        ttcme_data_destroy(*out);
        *out = NULL;
    }
    return status;
}

typedef struct {
    const ttcme_data *data;
    const ttmi_named_links *file;
    ttci_hash_table names; /* of nodes and groups */
    ttci_hash_table keys;  /* a group and the number of a name; a group's own name is in no group */
    size_t *found;         /* for each key, its node or group */
    ttmi_link_taker take;
    void *context;
} resolver;

static size_t look_up(const resolver *r, size_t group, const char *name)
{
    const size_t key[2] = {group, ttci_hash_table_find(&r->names, name, strlen(name))};
    uint32_t number = ttci_hash_table_find(&r->keys, key, sizeof key);
    return number == TTCI_NO_KEY ? SIZE_MAX : r->found[number];
}

static bool enter(resolver *r, size_t group, const char *name, size_t value)
{
    const size_t key[2] = {group, ttci_hash_table_add(&r->names, name, strlen(name))};
    uint32_t number =
        key[1] == TTCI_NO_KEY ? TTCI_NO_KEY : ttci_hash_table_add(&r->keys, key, sizeof key);
    if (number != TTCI_NO_KEY)
        r->found[number] = value;
    return number != TTCI_NO_KEY;
}

static size_t find_node(const resolver *r, size_t group, const char *name)
{
    return r->file->unnamed ? r->data->groups[group].first + strtoul(name, NULL, 10) - 1
                            : look_up(r, group, name);
}

/* A link that names no group is made in every group that has both its ends. */
static ttc_status resolve(resolver *r, const ttmi_named_link *link)
{
    const ttmi_table *t = &r->file->table;
    size_t first = link->group ? look_up(r, SIZE_MAX, link->group) : 0, made = 0;
    bool known[2] = {false, false};
    if (first == SIZE_MAX)
        return ttmi_bad_row(t, link->row,
                            "group \"%.60s\" is not in the snapshots; check it, and --group",
                            link->group);
    for (size_t g = first; g < (link->group ? first + 1 : r->data->group_count); g++) {
        if (r->file->unnamed && r->file->unnamed != r->data->groups[g].nodes)
            return ttmi_bad_row(t, link->row,
                                "the matrix has %zu nodes, but the snapshots have %zu; give "
                                "it a header of names",
                                r->file->unnamed, r->data->groups[g].nodes);
        size_t a = find_node(r, g, link->ends[0]),
               b = link->ends[1] ? find_node(r, g, link->ends[1]) : 0;
        known[0] |= a != SIZE_MAX;
        known[1] |= b != SIZE_MAX;
        made += a != SIZE_MAX && b != SIZE_MAX;
        if (a == SIZE_MAX || b == SIZE_MAX || !link->ends[1])
            continue;
        ttc_status status = r->take(r->context, a, b, link->probability);
        if (status)
            return status;
    }
    if (made > 0)
        return TTC_OK;
    if (known[0] && known[1])
        return ttmi_bad_row(t, link->row,
                            "\"%.60s\" and \"%.60s\" are in different groups, which have no "
                            "contact; remove the link, or --group",
                            link->ends[0], link->ends[1]);
    return ttmi_bad_row(t, link->row,
                        "unknown node \"%.60s\": the snapshots do not have it%s; check its "
                        "spelling, or if this is a header, write source,target",
                        link->ends[known[0]], link->group ? " in this group" : "");
}

static ttc_status resolve_all(resolver *r)
{
    const ttcme_data *data = r->data;
    const ttmi_named_links *file = r->file;
    if (file->count && !file->links->group &&
        (double)file->count * (double)data->group_count > MAX_LINKS)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "%s: links by groups are past the limit of %.0e; add a group "
                         "column",
                         file->table.name, MAX_LINKS);
    r->found = malloc((data->nodes + data->group_count) * sizeof *r->found);
    bool entered = r->found;
    for (size_t n = 0; n < data->nodes && entered; n++)
        entered = enter(r, data->members[n].group, data->members[n].name, n);
    for (size_t g = 0; g < data->group_count && entered; g++)
        entered = enter(r, SIZE_MAX, data->groups[g].name, g);
    ttc_status status = entered ? TTC_OK : ttci_no_memory();
    for (size_t i = 0; i < file->count && !status; i++)
        status = resolve(r, &file->links[i]);
    return status;
}

ttc_status ttmi_read_links(const char *path, const ttcme_format *format, bool priors,
                           const ttcme_data *data, ttmi_link_taker take, void *context)
{
    if (!data)
        return ttci_null("data");
    ttmi_named_links file;
    resolver r = {.data = data, .file = &file, .take = take, .context = context};
    ttc_status status = ttmi_named_links_read(path, format, priors, &file);
    status = status ? status : resolve_all(&r);
    ttci_hash_table_free(&r.names);
    ttci_hash_table_free(&r.keys);
    free(r.found);
    ttmi_named_links_free(&file);
    return status;
}

static ttc_status take_link(void *context, size_t a, size_t b, double probability)
{
    (void)probability;
    ttmi_add_link(context, a, b);
    return TTC_OK;
}

ttc_status ttcme_network_read(const char *path, const ttcme_format *format, const ttcme_data *data,
                              ttcme_network **out)
{
    if (!out)
        return ttci_null("out");
    *out = NULL;
    ttmi_link_list list = {0};
    ttc_status status = ttmi_read_links(path, format, false, data, take_link, &list);
    if (status)
        free(list.pairs);
    return status ? status : ttmi_finish_links(&list, data->nodes, out);
}
