/* Starting a layout, telling which of its columns are still free, and checking its rows. */
#include "read/layout.h"

#include <string.h>

/* A covariate's column has its name, perhaps in another case. */
static size_t find_covariate(const ttmi_file_layout *layout, const char *name)
{
    size_t found = TTMI_NO_COLUMN;
    for (size_t column = 0; column < ttmi_column_count(layout); column++) {
        const char *header = ttmi_column_name(layout, column);
        if (strcmp(header, name) == 0)
            return column;
        if (found == TTMI_NO_COLUMN && ttmi_equal_ignoring_case(header, name))
            found = column;
    }
    return found;
}

void ttmi_start_layout(ttmi_file_layout *layout, const ttmi_table *table,
                       const ttcme_format *format, size_t header)
{
    *layout = (ttmi_file_layout){.table = table,
                                 .format = format,
                                 .header = header,
                                 .has_row_names = ttmi_has_row_names(table, header)};
    for (int role = 0; role < TTMI_ROLES; role++)
        layout->columns[role] = TTMI_NO_COLUMN;
    for (size_t i = 0; i < format->model.covariate_count; i++)
        layout->covariates[i] = find_covariate(layout, format->model.covariates[i]);
    ttmi_find_listed_columns(table, header, format->ignored, &layout->ignored);
}

static bool is_among(size_t column, const size_t *columns, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (columns[i] == column)
            return true;
    return false;
}

bool ttmi_is_covariate_column(const ttmi_file_layout *layout, size_t column)
{
    return is_among(column, layout->covariates, layout->format->model.covariate_count);
}

bool ttmi_has_role(const ttmi_file_layout *layout, size_t column)
{
    return is_among(column, layout->columns, TTMI_ROLES) ||
           ttmi_lists_column(&layout->tests, column);
}

bool ttmi_is_free_column(const ttmi_file_layout *layout, size_t column)
{
    return !ttmi_has_role(layout, column) && !ttmi_is_covariate_column(layout, column) &&
           !ttmi_lists_column(&layout->ignored, column);
}

ttc_status ttmi_check_ignored(const ttmi_file_layout *layout)
{
    for (size_t i = 0; i < layout->ignored.count; i++) {
        size_t column = layout->ignored.columns[i];
        if (ttmi_has_role(layout, column) || ttmi_is_covariate_column(layout, column))
            return ttmi_bad_row(layout->table, layout->header,
                                "column \"%.60s\" is both used and ignored; check --ignore",
                                ttmi_column_name(layout, column));
    }
    return ttmi_check_column_list(layout->table, layout->header, &layout->ignored, "ignore");
}

static ttc_status check_covariates(const ttmi_file_layout *layout)
{
    for (size_t i = 0; i < layout->format->model.covariate_count; i++) {
        size_t column = layout->covariates[i];
        if (column == TTMI_NO_COLUMN)
            continue;
        const char *name = ttmi_column_name(layout, column);
        for (size_t later = column + 1; later < ttmi_column_count(layout); later++)
            if (strcmp(ttmi_column_name(layout, later), name) == 0)
                return ttmi_bad_row(layout->table, layout->header,
                                    "two columns are named \"%.60s\"; rename one", name);
    }
    return TTC_OK;
}

ttc_status ttmi_check_rows(const ttmi_file_layout *layout, const char *contents)
{
    const ttmi_table *table = layout->table;
    if (ttmi_data_row_count(layout) == 0)
        return ttmi_bad_row(table, layout->header,
                            "there are no %s below the header; add some rows", contents);
    size_t width = ttmi_column_count(layout) + layout->has_row_names;
    for (size_t row = layout->header + 1; row < table->row_count; row++)
        if (table->rows[row].filled > width || table->rows[row].width < width)
            return ttmi_bad_row(
                table, row,
                "the row has %u cells, but the header has %zu; complete a "
                "cut row, remove a footnote, and quote any cell that holds the separator",
                table->rows[row].width, width);
    return check_covariates(layout);
}

/* R and pandas write a first column that numbers the rows, and has no name. When such a file is
 * read and written again, pandas calls that column "Unnamed: 0", and readr calls it "...1". */
static bool is_index_name(const char *name)
{
    static const char pandas_prefix[] = "Unnamed: ";
    return *name == '\0' || strncmp(name, pandas_prefix, strlen(pandas_prefix)) == 0 ||
           strcmp(name, "...1") == 0;
}

bool ttmi_is_node_column(const ttmi_file_layout *layout, size_t column)
{
    if (!ttmi_is_free_column(layout, column))
        return false;
    bool is_leading = column == 0 || column < layout->columns[TTCME_COLUMN_TIME];
    return !(is_leading && is_index_name(ttmi_column_name(layout, column)));
}
