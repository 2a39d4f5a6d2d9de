/* Reading snapshots: a time column, then a 0/1 column for each node. */
#include "data/data.h"
#include "data/read/cells.h"
#include "data/read/table.h"

#include <string.h>

static ttc_status read_row(const ttmi_table *t, size_t row, double *time, int8_t *states)
{
    if (t->rows[row].width != t->rows[0].width)
        return ttmi_bad_row(t, row, "the row has %u cells, but the header has %u",
                            t->rows[row].width, t->rows[0].width);
    if (!ttmi_parse_number(ttmi_cell(t, row, 0), time) || (row > 1 && *time <= time[-1]))
        return ttmi_bad_row(t, row, "the time is not a number above the one before");
    for (size_t column = 1; column < t->rows[0].width; column++) {
        const char *cell = ttmi_cell(t, row, column);
        if (strcmp(cell, "0") != 0 && strcmp(cell, "1") != 0)
            return ttmi_bad_row(t, row, "the state \"%.40s\" is not 0 or 1", cell);
        states[column - 1] = (int8_t)(*cell - '0');
    }
    return TTC_OK;
}

static ttc_status read_table(const ttmi_table *t, ttcme_data **out)
{
    size_t nodes = t->rows[0].width - 1, snapshots = t->row_count - 1;
    ttci_pool pool = {0};
    double *times = ttci_take(&pool, snapshots, sizeof *times);
    int8_t *states = ttci_take(&pool, snapshots, nodes);
    ttc_status status = pool.failed ? ttci_no_memory() : ttcme_data_create(nodes, out);
    for (size_t n = 0; n < nodes && !status; n++)
        status = ttcme_data_set_node_name(*out, n, ttmi_cell(t, 0, n + 1));
    for (size_t i = 0; i < snapshots && !status; i++)
        status = read_row(t, i + 1, times + i, states + i * nodes);
    status = status ? status : ttcme_data_add_series(*out, 0, snapshots, times, states);
    ttci_pool_free(&pool);
    return status;
}

ttc_status ttcme_data_read(const char *path, ttcme_data **out)
{
    if (!out)
        return ttci_null("out");
    *out = NULL;
    ttmi_table table;
    ttc_status status = ttmi_table_read(path, &table);
    status = status ? status : read_table(&table, out);
    ttmi_table_free(&table);
    if (status) {
        ttcme_data_destroy(*out);
        *out = NULL;
    }
    return status;
}
