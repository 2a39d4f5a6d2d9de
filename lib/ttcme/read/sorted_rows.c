/* Sorting the rows of a file of snapshots, and taking them in runs. */
#include "read/sorted_rows.h"

#include <stdlib.h>
#include <string.h>

static int compare_rows(const void *left, const void *right)
{
    const ttmi_keyed_row *a = left, *b = right;
    int order = ttmi_compare_names(a->group, b->group);
    if (order)
        return order;
    order = ttmi_compare_names(a->series, b->series);
    if (order)
        return order;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return (a->row > b->row) - (a->row < b->row);
}

static ttc_status check_names_present(const ttmi_file_layout *layout, size_t row)
{
    static const ttcme_column roles[] = {TTCME_COLUMN_NODE, TTCME_COLUMN_GROUP,
                                         TTCME_COLUMN_SERIES};
    for (size_t i = 0; i < sizeof roles / sizeof *roles; i++)
        if (ttmi_has_column(layout, roles[i]) && *ttmi_name_in(layout, row, roles[i]) == '\0')
            return ttmi_bad_row(layout->table, row,
                                "the cell in column \"%.60s\" is empty; fill it in",
                                ttmi_column_name(layout, layout->columns[roles[i]]));
    return TTC_OK;
}

ttc_status ttmi_sort_rows(const ttmi_file_layout *layout, const double *times, ttmi_keyed_row *rows)
{
    size_t count = ttmi_data_row_count(layout);
    for (size_t i = 0; i < count; i++) {
        size_t row = layout->header + 1 + i;
        ttc_status status = check_names_present(layout, row);
        if (status)
            return status;
        rows[i] = (ttmi_keyed_row){.group = ttmi_name_in(layout, row, TTCME_COLUMN_GROUP),
                                   .series = ttmi_name_in(layout, row, TTCME_COLUMN_SERIES),
                                   .time = times[i],
                                   .row = row};
    }
    qsort(rows, count, sizeof *rows, compare_rows);
    return TTC_OK;
}

bool ttmi_same_group(const ttmi_keyed_row *a, const ttmi_keyed_row *b)
{
    return strcmp(a->group, b->group) == 0;
}

bool ttmi_same_series(const ttmi_keyed_row *a, const ttmi_keyed_row *b)
{
    return strcmp(a->series, b->series) == 0;
}

bool ttmi_same_time(const ttmi_keyed_row *a, const ttmi_keyed_row *b) { return a->time == b->time; }

ttmi_row_range ttmi_take_rows(ttmi_row_range *rest,
                              bool (*alike)(const ttmi_keyed_row *, const ttmi_keyed_row *))
{
    ttmi_row_range taken = {.first = rest->first, .end = rest->first + 1};
    while (taken.end < rest->end && alike(taken.first, taken.end))
        taken.end++;
    rest->first = taken.end;
    return taken;
}
