/* Reading a network: a header, then a row for each link. */
#include "data/data.h"
#include "data/read/table.h"

#include <stdlib.h>
#include <string.h>

ttc_status ttcme_data_read_nodes(const char *path, ttcme_data **out)
{
    if (!out)
        return ttci_null("out");
    *out = NULL;
    ttmi_table t;
    ttmi_catalogue names = {0};
    ttc_status status = ttmi_table_read(path, &t);
    for (size_t i = 2; i < 2 * t.row_count && !status; i++) {
        const char *name = ttmi_cell(&t, i / 2, i % 2);
        if (ttmi_catalogue_add(&names, name, strlen(name) + 1) == TTMI_ABSENT)
            status = ttci_no_memory();
    }
    status = status ? status : ttcme_data_create(names.count, out);
    for (size_t n = 0; n < names.count && !status; n++)
        status = ttcme_data_set_node_name(*out, n, ttmi_catalogue_key(&names, n));
    ttmi_catalogue_free(&names);
    ttmi_table_free(&t);
    return status;
}

static ttc_status find_node(const ttmi_table *t, size_t row, size_t column, const ttcme_data *data,
                            int32_t *node)
{
    for (*node = 0; (size_t)*node < data->nodes; ++*node)
        if (strcmp(data->members[*node].name, ttmi_cell(t, row, column)) == 0)
            return TTC_OK;
    return ttmi_bad_row(t, row, "node \"%.40s\" is not in the data", ttmi_cell(t, row, column));
}

ttc_status ttcme_network_read(const char *path, const ttcme_data *data, ttcme_network **out)
{
    if (!out || !data)
        return ttci_null(!out ? "out" : "data");
    *out = NULL;
    ttmi_table t;
    ttc_status status = ttmi_table_read(path, &t);
    int32_t *pairs = calloc(2 * t.row_count + 1, sizeof *pairs);
    status = status || pairs ? status : ttci_no_memory();
    for (size_t i = 2; i < 2 * t.row_count && !status; i++)
        status = find_node(&t, i / 2, i % 2, data, &pairs[i - 2]);
    status = status ? status : ttcme_network_create(data->nodes, pairs, t.row_count - 1, out);
    free(pairs);
    ttmi_table_free(&t);
    return status;
}
