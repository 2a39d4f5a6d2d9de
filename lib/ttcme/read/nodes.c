/* Making a data handle, without snapshots, from the nodes that a network file names. */
#include "base/hash_table.h"
#include "base/platform/floating.h"
#include "read/cells.h"
#include "read/network_file.h"

#include <string.h>
#include <ttcross/ttcme.h>

/* Lists the distinct names in the order of their first appearance. */
static ttc_status list_names(const ttmi_named_links *file, const char **names, size_t *count)
{
    ttc_status status = TTC_OK;
    ttci_hash_table seen = {0};
    for (size_t link = 0; link < file->count; link++) {
        for (size_t end = 0; end < 2; end++) {
            const char *name = file->links[link].ends[end];
            if (!name)
                continue;
            uint32_t number = ttci_hash_table_add(&seen, name, strlen(name));
            if (number == TTCI_NO_KEY) {
                status = ttci_no_memory();
                goto out;
            }
            names[number] = name;
        }
    }
out:
    *count = seen.count;
    ttci_hash_table_free(&seen);
    return status;
}

static ttc_status create_named_nodes(const char *const *names, size_t count, ttcme_data **out)
{
    ttcme_data *data;
    ttc_status status = ttcme_data_create(count, &data);
    if (status)
        return status;
    for (size_t node = 0; node < count; node++) {
        status = ttcme_data_set_node_name(data, node, names[node]);
        if (status) {
            ttcme_data_destroy(data);
            return status;
        }
    }
    *out = data;
    return TTC_OK;
}

/* The nodes of a matrix keep their order, and those of an edge list are sorted by name. */
static ttc_status create_nodes_of_file(ttmi_named_links *file, ttcme_data **out)
{
    if (file->count == 0)
        return ttmi_bad_row(&file->table, 0, "the file names no node; add links, or use a matrix");
    const char **names = ttci_take(&file->pool, 2 * file->count, sizeof *names);
    if (!names)
        return ttci_no_memory();
    size_t count;
    ttc_status status = list_names(file, names, &count);
    if (status)
        return status;
    bool is_matrix = file->links[0].ends[1] == NULL;
    if (!is_matrix)
        ttmi_sort_names(names, count);
    return create_named_nodes(names, count, out);
}

ttc_status ttcme_data_read_network_nodes(const char *path, const ttcme_format *format,
                                         ttcme_data **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    ttmi_named_links file;
    ttc_status status = ttmi_read_network_file(path, format, TTMI_FOR_NODES, NULL, &file);
    if (status)
        goto out;
    status = create_nodes_of_file(&file, out);
out:
    ttmi_named_links_free(&file);
    return status;
}

ttc_status ttcme_data_read_nodes(const char *path, ttcme_data **out)
{
    TTCI_GUARD_FLOATING();
    return ttcme_data_read_network_nodes(path, NULL, out);
}
