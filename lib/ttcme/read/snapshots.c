/* Reading snapshots, wide or long. The rows are sorted by group, series and time, and nodes that
 * have no column of their own by name, so that the order of the rows has no effect. */
#include "data/data.h"
#include "read/cells.h"
#include "read/oddities.h"
#include "read/sheet.h"

#include <stdlib.h>
#include <string.h>

#define MAX_STATES 2e8 /* snapshots times nodes */

typedef struct {
    const char *group, *series;
    double time;
    size_t row;
} entry;

typedef struct {
    ttmi_sheet sheet;
    ttcme_data *data;
    double states; /* so far */

    /* The current group's nodes, and in a wide file their columns. */
    const char **names;
    size_t *columns, nodes;
    ttci_hash_table numbers;
} reader;

static int compare_names(const char *a, const char *b)
{
    return strcmp(a, b) == 0 ? 0 : ttmi_by_name(&a, &b);
}

static int by_entry(const void *left, const void *right)
{
    const entry *a = left, *b = right;
    int order = compare_names(a->group, b->group);
    order = order ? order : compare_names(a->series, b->series);
    order = order ? order : (a->time > b->time) - (a->time < b->time);
    return order ? order : (a->row > b->row) - (a->row < b->row);
}

static const char *name_in(const reader *r, size_t row, ttcme_column role)
{
    return ttmi_plain_name(ttmi_sheet_cell(&r->sheet, row, r->sheet.columns[role]));
}

/* Lists a name unless it is listed already. */
static ttc_status list_name(reader *r, const char *name, bool *is_new)
{
    uint32_t number = ttci_hash_table_add(&r->numbers, name, strlen(name));
    *is_new = number == r->nodes;
    if (*is_new)
        r->names[r->nodes++] = name;
    return number == TTCI_NO_KEY ? ttci_no_memory() : TTC_OK;
}

static ttc_status list_long_nodes(reader *r, const entry *first, const entry *end)
{
    ttc_status status = TTC_OK;
    bool is_new;
    for (const entry *e = first; e < end && !status; e++)
        status = list_name(r, name_in(r, e->row, TTCME_COLUMN_NODE), &is_new);
    qsort((void *)r->names, r->nodes, sizeof *r->names, ttmi_by_name);
    size_t count = r->nodes;
    ttci_hash_table_free(&r->numbers);
    for (r->nodes = 0; r->nodes < count && !status;)
        status = list_name(r, r->names[r->nodes], &is_new);
    return status;
}

/* Groups may differ in size, so a column that is blank throughout a group is not one of its nodes.
 */
static ttc_status list_wide_nodes(reader *r, const entry *first, const entry *end)
{
    const ttmi_sheet *s = &r->sheet;
    bool grouped = s->columns[TTCME_COLUMN_GROUP] != TTMI_NO_COLUMN, is_new;
    for (size_t column = 0; column < s->table->rows[s->header].filled; column++) {
        const char *name = ttmi_plain_name(ttmi_cell(s->table, s->header, column));
        const entry *used = first;
        while (used < end && !*ttmi_sheet_cell(s, used->row, column))
            used++;
        if (!ttmi_is_node_column(s, column) || (used == end && (grouped || !*name)))
            continue;
        r->columns[r->nodes] = column;
        ttc_status status = list_name(r, name, &is_new);
        if (status)
            return status;
        if (!*name || !is_new)
            return ttmi_bad_row(s->table, s->header,
                                "column %zu %s; give each node a name of its own", column + 1,
                                *name ? "repeats a name" : "has no name");
    }
    if (r->nodes == 0)
        return ttmi_bad_row(s->table, first->row,
                            "no column holds a node; add some, or check the separator");
    return TTC_OK;
}

static size_t node_of(const reader *r, size_t row)
{
    const char *name = name_in(r, row, TTCME_COLUMN_NODE);
    return ttci_hash_table_find(&r->numbers, name, strlen(name));
}

static ttc_status refuse_state(const reader *r, size_t row, size_t column)
{
    const ttmi_sheet *s = &r->sheet;
    const char *text = ttmi_sheet_cell(s, row, column);
    return ttmi_bad_row(s->table, row,
                        "\"%.60s\" in column \"%.60s\" is not a known state; list the "
                        "codes with --infected, --susceptible or --missing%s%s",
                        text, ttmi_cell(s->table, s->header, column),
                        ttmi_is_listed(text, "1,2") ? " (states coded 1/2 could mean either)" : "",
                        ttmi_is_long(s) ? ""
                                        : ", or if it is no node, name it with --group, --series, "
                                          "--node or --state");
}

/* Puts one cell into a snapshot, whose earlier rows start at `first`. */
static ttc_status take_state(const reader *r, const entry *first, const entry *e, size_t node,
                             size_t column, int8_t *snapshot)
{
    const ttmi_sheet *s = &r->sheet;
    int8_t state;
    if (!ttmi_parse_state(s->format, ttmi_sheet_cell(s, e->row, column), &state))
        return refuse_state(r, e->row, column);
    if (state == TTCME_MISSING || snapshot[node] != 1 - state) {
        snapshot[node] = (int8_t)(state == TTCME_MISSING ? snapshot[node] : state);
        return TTC_OK;
    }
    while ((ttmi_is_long(s) && node_of(r, first->row) != node) ||
           !ttmi_parse_state(s->format, ttmi_sheet_cell(s, first->row, column), &state) ||
           state == TTCME_MISSING)
        first++;
    return ttmi_bad_row(s->table, e->row,
                        "node \"%.60s\" at time %.60s disagrees with line %u; remove one "
                        "of the duplicates, or tell them apart with --group or --series",
                        r->names[node], name_in(r, e->row, TTCME_COLUMN_TIME),
                        s->table->rows[first->row].line);
}

static ttc_status fill_series(const reader *r, const entry *first, const entry *end, double *times,
                              int8_t *states)
{
    ttc_status status = TTC_OK;
    for (const entry *e = first; e < end && !status; e++) {
        if (e->time != first->time) {
            first = e;
            times++;
            states += r->nodes;
        }
        *times = e->time;
        if (ttmi_is_long(&r->sheet))
            status = take_state(r, first, e, node_of(r, e->row),
                                r->sheet.columns[TTCME_COLUMN_STATE], states);
        for (size_t n = 0; !ttmi_is_long(&r->sheet) && n < r->nodes && !status; n++)
            status = take_state(r, first, e, n, r->columns[n], states);
    }
    return status;
}

static ttc_status read_series(reader *r, const entry *first, const entry *end)
{
    size_t snapshots = 1;
    for (const entry *e = first + 1; e < end; e++)
        snapshots += e->time != e[-1].time;
    r->states += (double)snapshots * (double)r->nodes;
    if (r->states > MAX_STATES)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "%s: times by nodes are past the limit of %.0e; round the "
                         "times, so that nodes share snapshots",
                         r->sheet.table->name, MAX_STATES);
    ttci_pool pool = {0};
    double *times = ttci_take(&pool, snapshots, sizeof *times);
    int8_t *states = ttci_take(&pool, snapshots, r->nodes);
    ttc_status status = states ? fill_series(r, first, end, times,
                                             memset(states, TTCME_MISSING, snapshots * r->nodes))
                               : ttci_no_memory();
    status =
        status ? status
               : ttcme_data_add_series(r->data, r->data->group_count - 1, snapshots, times, states);
    ttci_pool_free(&pool);
    return status;
}

static ttc_status read_group(reader *r, const entry *first, const entry *end)
{
    r->nodes = 0;
    ttci_hash_table_free(&r->numbers);
    ttc_status status =
        (ttmi_is_long(&r->sheet) ? list_long_nodes : list_wide_nodes)(r, first, end);
    if (status)
        return status;
    status =
        r->data ? ttcme_data_add_group(r->data, r->nodes) : ttcme_data_create(r->nodes, &r->data);
    if (status)
        return ttci_fail(status, "%s: %s", r->sheet.table->name, ttc_last_error());
    if (*first->group)
        status = ttcme_data_set_group_name(r->data, r->data->group_count - 1, first->group);
    for (size_t n = 0; n < r->nodes && !status; n++)
        status = ttcme_data_set_node_name(r->data, r->data->nodes - r->nodes + n, r->names[n]);
    for (const entry *e = first; first < end && !status; first = e) {
        while (e < end && strcmp(e->series, first->series) == 0)
            e++;
        status = read_series(r, first, e);
    }
    return status;
}

static ttc_status list_entries(const reader *r, const double *times, entry *entries, size_t count)
{
    static const ttcme_column named[] = {TTCME_COLUMN_NODE, TTCME_COLUMN_GROUP,
                                         TTCME_COLUMN_SERIES};
    const ttmi_sheet *s = &r->sheet;
    for (size_t i = 0, row = s->header + 1; i < count; i++, row++) {
        for (size_t j = 0; j < sizeof named / sizeof *named; j++)
            if (s->columns[named[j]] != TTMI_NO_COLUMN && !*name_in(r, row, named[j]))
                return ttmi_bad_row(s->table, row,
                                    "the cell in column \"%.60s\" is empty; fill it in",
                                    ttmi_cell(s->table, s->header, s->columns[named[j]]));
        entries[i] = (entry){name_in(r, row, TTCME_COLUMN_GROUP),
                             name_in(r, row, TTCME_COLUMN_SERIES), times[i], row};
    }
    qsort(entries, count, sizeof *entries, by_entry);
    return TTC_OK;
}

static ttc_status read_sheet(reader *r, ttci_pool *pool)
{
    const ttmi_sheet *s = &r->sheet;
    size_t count = s->table->row_count - s->header - 1, width = s->table->rows[s->header].filled;
    double *times = ttci_take(pool, count, sizeof *times);
    entry *entries = ttci_take(pool, count, sizeof *entries);
    r->names = ttci_take(pool, ttmi_is_long(s) ? count : width, sizeof *r->names);
    r->columns = ttci_take(pool, width, sizeof *r->columns);
    ttc_status status = pool->failed ? ttci_no_memory() : ttmi_read_times(&r->sheet, times);
    status = status ? status : list_entries(r, times, entries, count);
    for (size_t first = 0, end = 0; first < count && !status; first = end) {
        while (end < count && strcmp(entries[end].group, entries[first].group) == 0)
            end++;
        status = read_group(r, entries + first, entries + end);
    }
    if (!status && r->data)
        r->data->dated = s->dated;
    return status;
}

ttc_status ttcme_data_read(const char *path, const ttcme_format *format, ttcme_data **out)
{
    static const ttcme_format usual;
    if (!out)
        return ttci_null("out");
    ttmi_table table;
    ttci_pool pool = {0};
    reader r = {.sheet = {.table = &table, .format = format ? format : &usual}};
    ttc_status status = ttmi_table_read(path, &table);
    status = status ? status : ttmi_find_columns(&r.sheet);
    status = status ? status : read_sheet(&r, &pool);
    status = status ? status : ttmi_find_oddities(r.data);
    *out = status ? NULL : r.data;
    if (status)
        ttcme_data_destroy(r.data);
    ttci_hash_table_free(&r.numbers);
    ttci_pool_free(&pool);
    ttmi_table_free(&table);
    return status;
}
