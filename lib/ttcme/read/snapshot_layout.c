/* Finding the header of a file of snapshots, and whether the file is wide or long. */
#include "read/snapshot_layout.h"

#include "read/codes.h"
#include "read/dates.h"
#include "read/guesses.h"
#include "read/rivals.h"
#include "read/roles.h"

/* Takes a row for the header, and assigns the roles. Those that the user named choose first. */
static void use_header(ttmi_file_layout *layout, const ttmi_table *table,
                       const ttcme_format *format, size_t row, size_t second_matches[TTMI_ROLES])
{
    ttmi_start_layout(layout, table, format, row);
    for (int role = 0; role < TTMI_ROLES; role++)
        second_matches[role] = TTMI_NO_COLUMN;
    for (int role = 0; role < TTMI_ROLES; role++)
        if (format->columns[role])
            second_matches[role] =
                ttmi_assign_role(layout, (ttcme_column)role, format->columns[role]);
    for (int role = 0; role < TTMI_ROLES; role++)
        if (!format->columns[role])
            second_matches[role] = ttmi_assign_role(layout, (ttcme_column)role, NULL);
}

/* How much a row looks like the header. Each level includes those before it. */
typedef enum { NO_EVIDENCE, SEVERAL_CELLS, NAMES_A_TIME, HAS_TIME_BELOW } header_evidence;

static header_evidence weigh_header(const ttmi_file_layout *layout)
{
    if (ttmi_column_count(layout) < 2)
        return NO_EVIDENCE;
    size_t column = layout->columns[TTCME_COLUMN_TIME];
    if (column == TTMI_NO_COLUMN || ttmi_is_time(ttmi_column_name(layout, column)))
        return SEVERAL_CELLS;
    if (ttmi_data_row_count(layout) == 0 ||
        !ttmi_is_time(ttmi_data_cell(layout, layout->header + 1, column)))
        return NAMES_A_TIME;
    return HAS_TIME_BELOW;
}

/* The header is the first row with the most evidence. A doubtful one is still returned, so that the
 * error that follows is about the row that the user most likely meant. */
static size_t find_header(const ttmi_table *table, const ttcme_format *format)
{
    ttmi_file_layout trial;
    size_t header = 0;
    header_evidence best = NO_EVIDENCE;
    for (size_t row = 0; row < table->row_count && row < TTMI_MAX_TITLE_ROWS; row++) {
        size_t second_matches[TTMI_ROLES];
        use_header(&trial, table, format, row, second_matches);
        header_evidence evidence = weigh_header(&trial);
        if (evidence == HAS_TIME_BELOW)
            return row;
        if (evidence > best) {
            best = evidence;
            header = row;
        }
    }
    return header;
}

/* Whether the columns that have no role could be nodes, since all their cells are S, I or missing.
 */
static bool other_columns_hold_states(const ttmi_file_layout *layout)
{
    for (size_t column = 0; column < ttmi_column_count(layout); column++) {
        if (!ttmi_is_node_column(layout, column))
            continue;
        for (size_t row = layout->header + 1; row < layout->table->row_count; row++) {
            int8_t state;
            if (!ttmi_parse_state(layout->format, ttmi_data_cell(layout, row, column), &state))
                return false;
        }
    }
    return true;
}

/* Whether a file with one column of states is grouped by its only column of nodes, as a cohort is
 * by "person". For a plain format, a file that can be read as a wide one is wide. */
static bool is_grouped_by_node(const ttmi_file_layout *layout, const size_t *second_matches)
{
    const ttcme_format *format = layout->format;
    if (format->columns[TTCME_COLUMN_NODE] || ttmi_has_column(layout, TTCME_COLUMN_NODE))
        return false;
    if (!ttmi_has_column(layout, TTCME_COLUMN_STATE) ||
        second_matches[TTCME_COLUMN_STATE] != TTMI_NO_COLUMN)
        return false;
    size_t group = layout->columns[TTCME_COLUMN_GROUP];
    if (group == TTMI_NO_COLUMN ||
        ttmi_match_header(ttmi_column_name(layout, group), TTCME_COLUMN_NODE) == TTMI_NO_MATCH)
        return false;
    return format->columns[TTCME_COLUMN_STATE] || !ttmi_is_plain_format(format) ||
           !other_columns_hold_states(layout);
}

/* A file is long if the user names a node or a state column, or if both are recognised. */
static bool is_meant_as_long(const ttmi_file_layout *layout)
{
    const ttcme_format *format = layout->format;
    if (format->layout != TTCME_LAYOUT_AUTO)
        return format->layout != TTCME_LAYOUT_WIDE;
    if (format->columns[TTCME_COLUMN_NODE] || format->columns[TTCME_COLUMN_STATE])
        return true;
    return ttmi_has_column(layout, TTCME_COLUMN_NODE) &&
           ttmi_has_column(layout, TTCME_COLUMN_STATE);
}

/* A wide file has no column of nodes or of states, though a node's name may look like one. */
static ttc_status make_wide(ttmi_file_layout *layout, size_t second_matches[TTMI_ROLES])
{
    for (int role = TTCME_COLUMN_NODE; role <= TTCME_COLUMN_STATE; role++) {
        if (layout->format->columns[role])
            return ttmi_bad_row(layout->table, layout->header,
                                "a wide file has no column for the %s; drop --%s or --layout",
                                ttmi_role_name((ttcme_column)role),
                                ttmi_role_name((ttcme_column)role));
        layout->columns[role] = second_matches[role] = TTMI_NO_COLUMN;
    }
    return TTC_OK;
}

/* Of "id" and "sample_id", which match equally, the one that is a whole usual name wins, provided
 * that the data do not speak against it. The other may still be named as its rival. */
static ttc_status break_tie(ttmi_file_layout *layout, ttcme_column role, size_t *second_match)
{
    size_t first = layout->columns[role], whole = TTMI_NO_COLUMN;
    ttmi_match match = ttmi_match_header(ttmi_column_name(layout, first), role);
    for (size_t column = first; column < ttmi_column_count(layout); column++) {
        const char *name = ttmi_column_name(layout, column);
        if ((column != first && !ttmi_is_free_column(layout, column)) ||
            ttmi_match_header(name, role) != match || ttmi_is_partial_match(name, role))
            continue;
        if (whole != TTMI_NO_COLUMN)
            return TTC_OK;
        whole = column;
    }
    if (whole == TTMI_NO_COLUMN)
        return TTC_OK;
    layout->columns[role] = whole;
    if (whole != first)
        *second_match = first;
    ttmi_guess guess;
    ttc_status status = ttmi_weigh_guess(layout, role, &guess);
    if (!status && guess.doubt == TTMI_NO_DOUBT)
        *second_match = TTMI_NO_COLUMN;
    return status;
}

static ttc_status settle_role(ttmi_file_layout *layout, ttcme_column role, size_t second_match)
{
    bool is_guessed = !layout->format->columns[role];
    if (is_guessed && role <= TTCME_COLUMN_STATE && !ttmi_has_column(layout, role))
        return ttmi_refuse_unrecognised(layout, role);
    if (is_guessed && second_match != TTMI_NO_COLUMN) {
        ttc_status status = break_tie(layout, role, &second_match);
        if (status)
            return status;
    }
    return ttmi_check_role(layout, role, second_match);
}

ttc_status ttmi_find_snapshot_layout(const ttmi_table *table, const ttcme_format *format,
                                     ttmi_file_layout *layout)
{
    size_t second_matches[TTMI_ROLES];
    use_header(layout, table, format, find_header(table, format), second_matches);
    if (ttmi_column_count(layout) < 2)
        return ttmi_bad_row(table, layout->header,
                            "the file has only one column; use a comma, a semicolon or a tab as "
                            "the separator");
    ttc_status status = ttmi_check_ignored(layout);
    if (status)
        return status;
    if (is_grouped_by_node(layout, second_matches))
        layout->columns[TTCME_COLUMN_NODE] = layout->columns[TTCME_COLUMN_GROUP];
    bool is_long = is_meant_as_long(layout);
    status = is_long ? TTC_OK : make_wide(layout, second_matches);
    if (status)
        return status;
    for (int role = 0; role < TTMI_ROLES; role++) {
        if (!is_long && (role == TTCME_COLUMN_NODE || role == TTCME_COLUMN_STATE))
            continue;
        status = settle_role(layout, (ttcme_column)role, second_matches[role]);
        if (status)
            return status;
    }
    status = ttmi_check_rows(layout, "snapshots");
    if (status)
        return status;
    return ttmi_check_guesses(layout);
}
