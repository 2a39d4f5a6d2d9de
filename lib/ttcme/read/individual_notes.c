/* Recording the columns of a file with a row for each individual, and noting what may be a slip. */
#include "read/individual_notes.h"

#include "data/reading.h"
#include "read/codes.h"
#include "read/column_uses.h"
#include "read/headers.h"

/* Names the column of the nodes if its header is not a usual one, or if another's could be. */
static ttc_status note_node_column(const ttmi_individuals *file, ttcme_data *data)
{
    const ttmi_file_layout *layout = &file->layout;
    size_t node = layout->columns[TTCME_COLUMN_NODE];
    const char *name = ttmi_column_name(layout, node);
    if (layout->format->columns[TTCME_COLUMN_NODE] || node == layout->columns[TTCME_COLUMN_GROUP])
        return TTC_OK;
    for (size_t column = 0; column < ttmi_column_count(layout); column++) {
        const char *rival = ttmi_column_name(layout, column);
        if (ttmi_is_spare_column(file, column) &&
            ttmi_match_header(rival, TTCME_COLUMN_NODE) != TTMI_NO_MATCH)
            return ttmi_add_file_note(data,
                                      "The node is read from \"%.60s\", but \"%.60s\" could be the "
                                      "node too: choose with --node.",
                                      name, rival);
    }
    if (!file->node_is_guessed && !ttmi_is_partial_match(name, TTCME_COLUMN_NODE))
        return TTC_OK;
    return ttmi_add_file_note(
        data, "The node is read from column %zu, \"%.60s\": confirm it with --node.", node + 1,
        name);
}

static bool has_result(const ttmi_individuals *file, size_t row)
{
    const ttmi_file_layout *layout = &file->layout;
    for (size_t column = file->first_time; column < ttmi_column_count(layout); column++) {
        int8_t cell;
        if (ttmi_is_time_column(file, column) &&
            ttmi_parse_state(layout->format, ttmi_data_cell(layout, row, column), &cell) &&
            cell != TTCME_MISSING)
            return true;
    }
    return false;
}

/* A row of totals, or a footnote, has the shape of an individual. */
static ttc_status note_odd_row(const ttmi_individuals *file, ttcme_data *data)
{
    const ttmi_file_layout *layout = &file->layout;
    for (size_t row = layout->header + 1; row < layout->table->row_count; row++) {
        const char *name = ttmi_name_in(layout, row, TTCME_COLUMN_NODE);
        bool is_seen = has_result(file, row);
        if (!is_seen || ttmi_is_listed(name, "total,totals,sum,mean,prevalence"))
            return ttmi_add_file_note(data,
                                      "\"%.60s\" on line %u is read as a node%s: if it is no "
                                      "individual, remove that row.",
                                      name, layout->table->rows[row].line,
                                      is_seen ? "" : " that is never seen");
    }
    return TTC_OK;
}

/* A column such as "baseline", next to those of the times, may be one of them. */
static ttc_status note_stray_states(const ttmi_individuals *file, ttcme_data *data)
{
    const ttmi_file_layout *layout = &file->layout;
    size_t columns = ttmi_column_count(layout);
    if (layout->format->columns[TTCME_COLUMN_STATE])
        return TTC_OK;
    for (size_t column = 0; column < columns; column++) {
        bool is_beside = (column > 0 && ttmi_is_time_column(file, column - 1)) ||
                         (column + 1 < columns && ttmi_is_time_column(file, column + 1));
        if (is_beside && file->holds_states[column] && ttmi_is_spare_column(file, column))
            return ttmi_add_file_note(data,
                                      "Column \"%.60s\" could hold states, but names no time, so "
                                      "it is ignored: to use it, write its header like \"%.60s\".",
                                      ttmi_column_name(layout, column),
                                      ttmi_column_name(layout, file->first_time));
    }
    return TTC_OK;
}

ttc_status ttmi_record_individuals(const ttmi_individuals *file, ttcme_data *data)
{
    const ttmi_file_layout *layout = &file->layout;
    data->reading.layout = TTCME_LAYOUT_INDIVIDUALS;
    ttc_status status = TTC_OK;
    for (size_t column = 0; column < ttmi_column_count(layout) && !status; column++)
        status = ttmi_record_column(
            layout, column,
            ttmi_is_time_column(file, column) ? TTCME_ROLE_TIME_STATES : TTCME_ROLE_IGNORED, data);
    if (status)
        return status;
    status = note_node_column(file, data);
    if (status)
        return status;
    status = note_odd_row(file, data);
    if (status)
        return status;
    return note_stray_states(file, data);
}
