/* Giving roles to the columns that the header of a list of links names. */
#include "read/edge_header.h"

#include "read/attributes.h"
#include "read/cells.h"
#include "read/codes.h"

static const char source_names[] = "source,from,node1,node_1,node 1,node_a,node a,id1,animal1,ego";
static const char target_names[] = "target,to,node2,node_2,node 2,node_b,node b,id2,animal2,alter";

/* These may also be nodes in the header of a matrix. */
static const char first_names[] = "i,u,v1,id_1,id_a,ind1,person1,person_1,person_a,user_a";
static const char second_names[] = "j,v,v2,id_2,id_b,ind2,person2,person_2,person_b,user_b";

static const char time_names[] = "time,t,timestamp,datetime,date,day,hour,week,contact_time,start";

/* The place, in the rows below a header, of the first column that has one of these names; or
 * TTMI_NO_COLUMN. */
static size_t find_column(const ttmi_table *table, size_t header, const char *names)
{
    for (size_t column = 0; column < table->rows[header].filled; column++)
        if (ttmi_is_listed(ttmi_cell(table, header, column), names))
            return column + ttmi_has_row_names(table, header);
    return TTMI_NO_COLUMN;
}

bool ttmi_find_edge_header(const ttmi_table *table, size_t *header, ttmi_edge_columns *columns)
{
    *columns = ttmi_pair_columns();
    for (*header = 0; *header < table->row_count && *header < TTMI_MAX_TITLE_ROWS; ++*header) {
        columns->source = find_column(table, *header, source_names);
        columns->target = find_column(table, *header, target_names);
        if (columns->source != TTMI_NO_COLUMN && columns->target != TTMI_NO_COLUMN)
            return true;
    }
    return false;
}

bool ttmi_is_pair_header(const ttmi_named_links *file, size_t row, ttmi_edge_columns *columns)
{
    const ttmi_table *table = &file->table;
    *columns = ttmi_pair_columns();
    columns->source = find_column(table, row, first_names);
    columns->target = find_column(table, row, second_names);
    if (columns->source == TTMI_NO_COLUMN || columns->target == TTMI_NO_COLUMN)
        return false;
    /* Without snapshots, only a column of times shows that the row holds no nodes. */
    if (file->purpose == TTMI_FOR_NODES)
        return table->rows[row].filled + 2 < table->row_count - row &&
               find_column(table, row, time_names) != TTMI_NO_COLUMN;
    for (size_t column = 0; column < table->rows[row].filled; column++)
        if (ttmi_is_known_node(file, ttmi_cell(table, row, column)))
            return false;
    return true;
}

/* The column may have the name that it has in the snapshots, or be called "group". */
static size_t find_group_column(const ttmi_table *table, size_t header, const ttcme_format *format)
{
    if (format->columns[TTCME_COLUMN_GROUP]) {
        size_t column = find_column(table, header, format->columns[TTCME_COLUMN_GROUP]);
        if (column != TTMI_NO_COLUMN)
            return column;
    }
    return find_column(table, header, "group");
}

/* Finds the column that the user named. One called "weight" is then no switch, and nor is this one.
 */
static ttc_status find_weights(const ttmi_named_links *file, size_t header,
                               ttmi_edge_columns *columns)
{
    const ttmi_table *table = &file->table;
    const char *name = file->format->weights;
    size_t column = 0, count = table->rows[header].filled;
    while (column < count && !ttmi_equal_ignoring_case(ttmi_cell(table, header, column), name))
        column++;
    if (column < count)
        columns->weight = column + ttmi_has_row_names(table, header);
    else if (columns->attributes == TTMI_NO_COLUMN && !ttmi_asks_for_counts(file))
        return ttmi_bad_row(table, header,
                            "the header has no column \"%.60s\"; check --weights, or give "
                            "--weights count to count each pair's rows",
                            name);
    columns->linked = find_column(table, header, "linked,link");
    if (columns->linked == columns->weight)
        columns->linked = TTMI_NO_COLUMN;
    return TTC_OK;
}

/* The first row that says 0 or "no" in a column of amounts, or of yes and no. Otherwise 0. */
static size_t find_zero(const ttmi_table *table, size_t header, size_t column)
{
    size_t found = 0;
    for (size_t row = header + 1; row < table->row_count; row++) {
        const char *text = ttmi_cell(table, row, column);
        ttmi_link_code code = ttmi_parse_link_code(text);
        double number;
        if (code == TTMI_BAD_LINK_CODE && !ttmi_is_missing_value(text) &&
            !ttmi_parse_number(text, &number))
            return 0;
        if (code == TTMI_UNLINKED && *text != '\0' && !found)
            found = row;
    }
    return found;
}

/* A column that is not read may have been meant to say that some rows are no links. */
static ttc_status note_zeros(ttmi_named_links *file, size_t header,
                             const ttmi_edge_columns *columns)
{
    const ttmi_table *table = &file->table;
    for (size_t cell = 0; cell < table->rows[header].filled; cell++) {
        size_t column = cell + ttmi_has_row_names(table, header);
        const char *name = ttmi_cell(table, header, cell);
        if (column == columns->source || column == columns->target || column == columns->group ||
            *name == '\0' || ttmi_is_listed(name, time_names) || ttmi_is_listed(name, "id,index"))
            continue;
        size_t row = find_zero(table, header, column);
        if (row)
            return ttmi_note_links(
                file,
                "the column \"%.60s\" is not used, so line %u is a link although it has %.20s "
                "there. If that means no link, remove such rows, or name the column with "
                "--weights.",
                name, table->rows[row].line, ttmi_cell(table, row, column));
    }
    return TTC_OK;
}

ttc_status ttmi_read_named_columns(ttmi_named_links *file, size_t header, ttmi_edge_columns columns)
{
    const ttmi_table *table = &file->table;
    columns.group = find_group_column(table, header, file->format);
    columns.linked = find_column(table, header, "weight,linked,link");
    columns.probability = find_column(table, header, "probability,prior");
    columns.type = find_column(table, header, "type");
    columns.width = (size_t)table->rows[header].filled + ttmi_has_row_names(table, header);
    if (columns.time == TTMI_NO_COLUMN)
        columns.time = find_column(table, header, time_names);
    if (ttmi_is_attributes(ttmi_cell(table, table->row_count - 1, columns.width - 1)))
        columns.attributes = columns.width - 1;
    ttc_status status = TTC_OK;
    if (ttmi_has_weights(file))
        status = find_weights(file, header, &columns);
    else if (file->purpose == TTMI_FOR_NETWORK && columns.linked == TTMI_NO_COLUMN)
        status = note_zeros(file, header, &columns);
    if (status)
        return status;
    return ttmi_read_edges(file, header + 1, &columns);
}
