/* The long table has a time, a state, and the columns of the file that have a role. */
#include "read/long_table.h"

#include "base/hash_table.h"
#include "read/codes.h"
#include "read/snapshot_layout.h"
#include "read/unknown_code.h"

#include <stdio.h>
#include <string.h>

enum { MAX_LONG_CELLS = 200000000, TIME_AND_STATE = 2, MAX_KEPT = TTMI_ROLES + TTMI_MAX_EFFECTS };

/* The brackets keep these apart from the names of covariates. */
static const char time_name[] = "(time)", state_name[] = "(state)", unnamed_node[] = "(node)";

typedef struct {
    const ttmi_individuals *file;
    ttmi_table *table;
    size_t text_size, text_capacity;
    bool failed; /* memory has run out */

    size_t kept[MAX_KEPT]; /* [kept_count]: the file's columns that are copied */
    size_t kept_count;
    uint32_t cells[TIME_AND_STATE + MAX_KEPT]; /* of the next row, as places in the table's text */
    uint32_t *times;                           /* [file's columns]: the place of each one's time */

    /* For each series, by its group and its name, a column in which some node of it is seen. */
    ttci_hash_table series;
    size_t *seen_columns; /* [file's rows] */
} table_builder;

static uint32_t add_text(table_builder *builder, const char *text)
{
    size_t place = builder->text_size, size = strlen(text) + 1;
    builder->failed |=
        !ttci_reserve(&builder->table->text, &builder->text_capacity, place + size, 1);
    if (builder->failed)
        return 0;
    memcpy(builder->table->text + place, text, size);
    builder->text_size += size;
    return (uint32_t)place;
}

/* Copies the cells of the kept columns, for the rows that follow. */
static void use_row(table_builder *builder, size_t row)
{
    for (size_t i = 0; i < builder->kept_count; i++)
        builder->cells[TIME_AND_STATE + i] =
            add_text(builder, ttmi_data_cell(&builder->file->layout, row, builder->kept[i]));
}

static void add_row(table_builder *builder, size_t row, uint32_t time, const char *state)
{
    ttmi_table *table = builder->table;
    size_t width = TIME_AND_STATE + builder->kept_count;
    builder->cells[0] = time;
    builder->cells[1] = add_text(builder, state);
    builder->failed |= !ttci_reserve(&table->cells, &table->cell_capacity,
                                     table->cell_count + width, sizeof *table->cells) ||
                       !ttci_reserve(&table->rows, &table->row_capacity, table->row_count + 1,
                                     sizeof *table->rows);
    if (builder->failed)
        return;
    memcpy(table->cells + table->cell_count, builder->cells, width * sizeof *table->cells);
    table->rows[table->row_count++] =
        (ttmi_row){.first = (uint32_t)table->cell_count,
                   .width = (uint32_t)width,
                   .filled = (uint32_t)width,
                   .line = builder->file->layout.table->rows[row].line};
    table->cell_count += width;
}

static const char *header_of(const ttmi_file_layout *layout, size_t column)
{
    const char *name = ttmi_column_name(layout, column);
    return *name ? name : unnamed_node;
}

static void add_header(table_builder *builder)
{
    const ttmi_individuals *file = builder->file;
    const ttmi_file_layout *layout = &file->layout;
    size_t columns = ttmi_column_count(layout);
    for (size_t column = 0; column < columns; column++) {
        if (ttmi_has_role(layout, column) || ttmi_is_covariate_column(layout, column)) {
            builder->cells[TIME_AND_STATE + builder->kept_count] =
                add_text(builder, header_of(layout, column));
            builder->kept[builder->kept_count++] = column;
        } else if (ttmi_is_time_column(file, column)) {
            const ttmi_time_header *header = &file->headers[column];
            char time[TTMI_WORD_SIZE + 1];
            snprintf(time, sizeof time, "%s%s",
                     ttmi_is_negative(header, file->headers, columns) ? "-" : "", header->time);
            builder->times[column] = add_text(builder, time);
        }
    }
    add_row(builder, layout->header, add_text(builder, time_name), state_name);
}

/* The entry of `seen_columns` for a row's series, which starts as 0; NULL if memory ran out. */
static size_t *seen_column_of(table_builder *builder, size_t row)
{
    const ttmi_file_layout *layout = &builder->file->layout;
    char key[4 * TTMI_WORD_SIZE];
    snprintf(key, sizeof key, "%.120s\n%.120s", ttmi_name_in(layout, row, TTCME_COLUMN_GROUP),
             ttmi_name_in(layout, row, TTCME_COLUMN_SERIES));
    uint32_t number = ttci_hash_table_add(&builder->series, key, strlen(key));
    builder->failed |= number == TTCI_NO_KEY;
    return builder->failed ? NULL : &builder->seen_columns[number];
}

/* Adds a row for each cell that is not missing, and says whether there was one. */
static ttc_status add_observations(table_builder *builder, size_t row, bool *is_seen)
{
    const ttmi_file_layout *layout = &builder->file->layout;
    size_t *seen_column = seen_column_of(builder, row);
    if (!seen_column)
        return ttci_no_memory();
    use_row(builder, row);
    for (size_t column = 0; column < ttmi_column_count(layout); column++) {
        if (!ttmi_is_time_column(builder->file, column))
            continue;
        const char *text = ttmi_data_cell(layout, row, column);
        int8_t cell;
        if (!ttmi_parse_state(layout->format, text, &cell))
            return ttmi_refuse_unknown_code(layout, row, column);
        if (cell == TTCME_MISSING)
            continue;
        add_row(builder, row, builder->times[column], text);
        *is_seen = true;
        *seen_column = column;
    }
    return TTC_OK;
}

/* A node that is never seen still needs a row, at a time that its series has anyway. */
static void add_unseen_node(table_builder *builder, size_t row)
{
    const size_t *seen_column = seen_column_of(builder, row);
    if (!seen_column)
        return;
    use_row(builder, row);
    add_row(builder, row, builder->times[ttci_max(*seen_column, builder->file->first_time)], "");
}

static ttc_status add_rows(table_builder *builder, bool *is_seen)
{
    const ttmi_file_layout *layout = &builder->file->layout;
    add_header(builder);
    for (size_t row = layout->header + 1; row < layout->table->row_count; row++) {
        ttc_status status = add_observations(builder, row, &is_seen[row]);
        if (status)
            return status;
        if (builder->table->cell_count > MAX_LONG_CELLS)
            return ttci_fail(TTC_ERROR_LIMIT,
                             "%s: as a long file it would be past the limit of %d cells; split it",
                             layout->table->name, MAX_LONG_CELLS);
    }
    for (size_t row = layout->header + 1; row < layout->table->row_count; row++)
        if (!is_seen[row])
            add_unseen_node(builder, row);
    return builder->failed ? ttci_no_memory() : TTC_OK;
}

/* The names point into the table's own text. */
static void name_columns(const table_builder *builder, ttcme_format *format)
{
    const ttmi_file_layout *layout = &builder->file->layout;
    ttmi_table *table = builder->table;
    *format = *layout->format;
    format->layout = TTCME_LAYOUT_LONG;
    format->ignored = NULL;
    format->columns[TTCME_COLUMN_TIME] = table->text + table->cells[0];
    format->columns[TTCME_COLUMN_STATE] = table->text + table->cells[1];
    for (size_t i = 0; i < builder->kept_count; i++)
        for (int role = 0; role < TTMI_ROLES; role++)
            if (layout->columns[role] == builder->kept[i])
                format->columns[role] = table->text + table->cells[TIME_AND_STATE + i];
}

ttc_status ttmi_make_long_table(const ttmi_individuals *file, ttmi_long_table *out,
                                ttmi_file_layout *layout)
{
    const ttmi_table *original = file->layout.table;
    out->table = (ttmi_table){.name = original->name, .separator = original->separator};
    ttci_pool pool = {0};
    table_builder builder = {
        .file = file,
        .table = &out->table,
        .times = ttci_take(&pool, ttmi_column_count(&file->layout), sizeof *builder.times),
        .seen_columns = ttci_take(&pool, original->row_count, sizeof *builder.seen_columns)};
    bool *is_seen = ttci_take(&pool, original->row_count, sizeof *is_seen);
    ttc_status status = pool.failed ? ttci_no_memory() : add_rows(&builder, is_seen);
    ttci_hash_table_free(&builder.series);
    ttci_pool_free(&pool);
    if (status)
        return status;
    name_columns(&builder, &out->format);
    return ttmi_find_snapshot_layout(&out->table, &out->format, layout);
}
