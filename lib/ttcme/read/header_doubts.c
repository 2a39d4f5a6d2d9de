/* Doubting the header. A file may have none, so that its first row of data is taken for one; or it
 * may have a second row of headings, such as units, which is taken instead of the first. */
#include "read/header_doubts.h"

#include "data/reading.h"
#include "read/codes.h"
#include "read/column_facts.h"
#include "read/dates.h"

/* Whether the header has a time above each time of the next row, and a state above each column of
 * states. */
static bool looks_like_data(const ttmi_file_layout *layout)
{
    if (ttmi_data_row_count(layout) == 0)
        return false;
    bool has_time = false, has_state = false;
    for (size_t column = 0; column < ttmi_column_count(layout); column++) {
        const char *name = ttmi_column_name(layout, column);
        int8_t state;
        if (ttmi_mostly_holds(layout, column, TTMI_STATE_CODES)) {
            if (!ttmi_parse_state(layout->format, name, &state))
                return false;
            has_state = true;
        } else if (ttmi_is_time(ttmi_data_cell(layout, layout->header + 1, column))) {
            if (!ttmi_is_time(name))
                return false;
            has_time = true;
        }
    }
    return has_time && has_state;
}

/* A title is narrower than the header. */
static bool follows_full_row(const ttmi_file_layout *layout)
{
    return layout->header > 0 &&
           layout->table->rows[layout->header - 1].filled >= ttmi_column_count(layout);
}

void ttmi_add_header_doubt(const ttmi_file_layout *layout)
{
    unsigned line = layout->table->rows[layout->header].line;
    if (follows_full_row(layout))
        ttci_set_message("%s. Line %u was taken for the header: if that is wrong, leave one row of "
                         "headings above the data",
                         ttc_last_error(), line);
    else if (looks_like_data(layout))
        ttci_set_message("%s. Line %u was taken for the header, but looks like data: if it is, add "
                         "a row of headings above it",
                         ttc_last_error(), line);
}

ttc_status ttmi_note_header_doubt(const ttmi_file_layout *layout, ttcme_data *data)
{
    if (!ttmi_is_time(ttmi_column_name(layout, layout->columns[TTCME_COLUMN_TIME])) ||
        !looks_like_data(layout))
        return TTC_OK;
    return ttmi_add_file_note(data,
                              "Line %u is read as the header, but looks like data: if it is, add a "
                              "row of headings above it.",
                              layout->table->rows[layout->header].line);
}
