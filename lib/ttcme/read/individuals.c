/* The columns of times are the largest set whose headers are alike, and which hold states. A file
 * that can be read as a wide or a long one is not taken for this layout, unless the user says so.
 */
#include "read/individuals.h"

#include "read/codes.h"
#include "read/column_facts.h"
#include "read/roles.h"

#include <string.h>

/* The search for like headers tries so many kinds, which keeps it linear in the columns. */
enum { MAX_KINDS = 200 };

enum { MIN_TIMES = 2, RUN_OF_TIMES = 3, MAX_COLUMNS = 20000 };

/* A column is judged by so many of its cells that are not missing. */
enum { JUDGED_CELLS = 50 };

typedef struct {
    size_t states, others; /* cells that are not missing */
} cell_counts;

static cell_counts count_cells(const ttmi_file_layout *layout, size_t column)
{
    cell_counts counts = {0};
    for (size_t row = layout->header + 1; row < layout->table->row_count; row++) {
        int8_t cell;
        if (!ttmi_parse_state(layout->format, ttmi_data_cell(layout, row, column), &cell))
            counts.others++;
        else
            counts.states += cell != TTCME_MISSING;
        if (counts.states + counts.others == JUDGED_CELLS)
            break;
    }
    return counts;
}

/* The user may choose among several tests by a word of their headers, as in --state pcr. */
static bool is_wanted(const ttcme_format *format, const ttmi_time_header *header)
{
    const char *given = format->columns[TTCME_COLUMN_STATE];
    return !given || ttmi_is_listed(given, header->words);
}

static void parse_headers(ttmi_individuals *file)
{
    const ttmi_file_layout *layout = &file->layout;
    for (size_t column = 0; column < ttmi_column_count(layout); column++) {
        ttmi_time_header *header = &file->headers[column];
        ttmi_parse_time_header(ttmi_column_name(layout, column), header);
        bool is_free = ttmi_is_node_column(layout, column);
        if (!is_free || !is_wanted(layout->format, header))
            *header->time = '\0';
        cell_counts counts = is_free ? count_cells(layout, column) : (cell_counts){0};
        file->holds_states[column] = counts.states > counts.others;
    }
}

/* Columns that hold states count for more than any number of others. The latter are still taken if
 * there are no better, so that the error is about their codes. */
static void choose_times(ttmi_individuals *file)
{
    size_t columns = ttmi_column_count(&file->layout), best = 0, kinds = 0;
    file->first_time = TTMI_NO_COLUMN;
    for (size_t first = 0; first < columns && kinds < MAX_KINDS; first++) {
        const ttmi_time_header *header = &file->headers[first];
        if (!*header->time || (first > 0 && ttmi_are_alike(header, header - 1)))
            continue;
        kinds++;
        size_t count = 0, with_states = 0;
        for (size_t column = first; column < columns; column++) {
            bool is_alike = ttmi_are_alike(header, &file->headers[column]);
            count += is_alike;
            with_states += is_alike && file->holds_states[column];
        }
        size_t score = with_states * columns + count;
        if (count >= MIN_TIMES && score > best) {
            best = score;
            file->first_time = first;
        }
    }
}

/* Without a known header, the nodes are in the first column before the times that has no other use;
 * or else in a first one with no header, or in that of the groups. */
static size_t guess_node_column(const ttmi_individuals *file)
{
    const ttmi_file_layout *layout = &file->layout;
    for (size_t column = 0; column < file->first_time; column++)
        if (ttmi_is_spare_column(file, column) && !file->holds_states[column])
            return column;
    if (file->first_time > 0 && *ttmi_column_name(layout, 0) == '\0')
        return 0;
    return layout->columns[TTCME_COLUMN_GROUP];
}

/* Takes a row for the header. `second_matches` is as from ttmi_assign_role(), by role. */
static void use_header(ttmi_individuals *file, const ttmi_table *table, const ttcme_format *format,
                       size_t row, size_t second_matches[TTMI_ROLES])
{
    static const ttcme_column roles[] = {TTCME_COLUMN_NODE, TTCME_COLUMN_GROUP,
                                         TTCME_COLUMN_SERIES};
    ttmi_file_layout *layout = &file->layout;
    ttmi_start_layout(layout, table, format, row);
    for (size_t i = 0; i < sizeof roles / sizeof *roles; i++)
        if (format->columns[roles[i]])
            second_matches[roles[i]] =
                ttmi_assign_role(layout, roles[i], format->columns[roles[i]]);
    for (size_t i = 0; i < sizeof roles / sizeof *roles; i++)
        if (!format->columns[roles[i]])
            second_matches[roles[i]] = ttmi_assign_role(layout, roles[i], NULL);

    size_t *node = &layout->columns[TTCME_COLUMN_NODE], group = layout->columns[TTCME_COLUMN_GROUP];
    bool is_sought = *node == TTMI_NO_COLUMN && !format->columns[TTCME_COLUMN_NODE];
    if (is_sought && group != TTMI_NO_COLUMN &&
        ttmi_match_header(ttmi_column_name(layout, group), TTCME_COLUMN_NODE) != TTMI_NO_MATCH)
        *node = group;
    parse_headers(file);
    choose_times(file);
    file->node_is_guessed = is_sought && *node == TTMI_NO_COLUMN;
    if (file->node_is_guessed && file->first_time != TTMI_NO_COLUMN)
        *node = guess_node_column(file);
}

/* Whether the header has something other than states, over a row that mostly has them. A run of
 * plain times is a header over any codes, so that the error can name the code that is unknown. */
static bool heads_states(const ttmi_individuals *file)
{
    const ttmi_file_layout *layout = &file->layout;
    bool differs = false, has_state = false;
    size_t times = 0, known = 0;
    if (ttmi_data_row_count(layout) == 0)
        return false;
    for (size_t column = 0; column < ttmi_column_count(layout); column++) {
        int8_t cell;
        if (!ttmi_is_time_column(file, column))
            continue;
        times++;
        known += ttmi_parse_state(layout->format,
                                  ttmi_data_cell(layout, layout->header + 1, column), &cell);
        has_state |= file->holds_states[column];
        differs |= !ttmi_parse_state(layout->format, ttmi_column_name(layout, column), &cell);
    }
    if (times >= RUN_OF_TIMES && ttmi_is_plainly_a_time(&file->headers[file->first_time]))
        return true;
    return has_state && differs && 2 * known > times;
}

static bool names_a_time(const char *name)
{
    ttmi_time_header header;
    ttmi_parse_time_header(name, &header);
    return *header.time;
}

/* A row of a long file such as "3, animal 4, 1" has two numbers and a word for a node too. */
static bool is_header(const ttmi_individuals *file)
{
    const ttmi_file_layout *layout = &file->layout;
    if (file->first_time == TTMI_NO_COLUMN)
        return false;
    if (file->node_is_guessed || !ttmi_has_column(layout, TTCME_COLUMN_NODE))
        return heads_states(file);
    return !names_a_time(ttmi_column_name(layout, layout->columns[TTCME_COLUMN_NODE])) ||
           heads_states(file);
}

/* Whether the first row's group comes back at another time. */
static bool first_group_recurs(const ttmi_file_layout *layout)
{
    size_t first = layout->header + 1;
    const char *group = ttmi_name_in(layout, first, TTCME_COLUMN_GROUP);
    const char *time = ttmi_name_in(layout, first, TTCME_COLUMN_TIME);
    for (size_t row = first + 1; row < layout->table->row_count; row++)
        if (strcmp(ttmi_name_in(layout, row, TTCME_COLUMN_GROUP), group) == 0 &&
            strcmp(ttmi_name_in(layout, row, TTCME_COLUMN_TIME), time) != 0)
            return true;
    return false;
}

/* Whether a wide layout has a good use for the column that would name the individuals: it holds the
 * times, the numbers of the rows, or groups that are seen at several times. */
static bool explains_column(const ttmi_file_layout *wide, size_t column)
{
    if (column == wide->columns[TTCME_COLUMN_GROUP])
        return first_group_recurs(wide);
    bool is_index = ttmi_is_free_column(wide, column) && !ttmi_is_node_column(wide, column);
    return is_index || column == wide->columns[TTCME_COLUMN_TIME];
}

/* Whether this layout fits a header better than a wide or a long one that has found a column of
 * times in it. That column may be "day 3", or a date of birth. */
static bool fits_better(const ttmi_individuals *file, const ttmi_file_layout *other)
{
    size_t node = file->layout.columns[TTCME_COLUMN_NODE], time = other->columns[TTCME_COLUMN_TIME];
    if (!is_header(file) || node == TTMI_NO_COLUMN)
        return false;
    if (ttmi_is_time_column(file, time))
        return true;
    if (count_cells(&file->layout, node).others == 0)
        return false;
    bool is_long = ttmi_is_long(other) && ttmi_has_column(other, TTCME_COLUMN_STATE);
    if (!is_long && explains_column(other, node))
        return false;
    if (!is_long && names_a_time(ttmi_column_name(other, time)))
        return true;
    if (file->node_is_guessed || !ttmi_is_plainly_a_time(&file->headers[file->first_time]))
        return false;
    return !is_long || other->guesses[TTCME_COLUMN_NODE].doubt == TTMI_NODES_SEEN_ONCE;
}

/* Headers such as 1, 2, 3 over a first column of numbers may be a wide file's nodes and times. */
static ttc_status check_not_wide(const ttmi_individuals *file)
{
    const ttmi_file_layout *layout = &file->layout;
    const ttmi_time_header *header = &file->headers[file->first_time];
    if (!file->node_is_guessed || ttmi_is_plainly_a_time(header))
        return TTC_OK;
    ttmi_time_header cell;
    ttmi_parse_time_header(
        ttmi_data_cell(layout, layout->header + 1, layout->columns[TTCME_COLUMN_NODE]), &cell);
    bool may_be_time = *cell.time && (!*cell.words || ttmi_is_plainly_a_time(&cell));
    bool is_number = !*header->words || strcmp(header->words, "x,") == 0;
    if (is_number && !may_be_time)
        return TTC_OK;
    return ttmi_bad_row(
        layout->table, layout->header,
        "no column is recognised as the time, and headers such as \"%.60s\" could be nodes or "
        "times; if they are nodes, give the name or number of the times' column with --time, and "
        "if they are times, give --layout individuals",
        ttmi_column_name(layout, file->first_time));
}

/* States under another kind of time would be lost if they were ignored. */
static ttc_status check_other_times(const ttmi_individuals *file)
{
    const ttmi_file_layout *layout = &file->layout;
    for (size_t column = 0; column < ttmi_column_count(layout); column++)
        if (*file->headers[column].time && file->holds_states[column] &&
            ttmi_is_spare_column(file, column))
            return ttmi_bad_row(
                layout->table, layout->header,
                "\"%.60s\" and \"%.60s\" both hold states, but do not name their times alike; "
                "write all the times in one way, choose a test by a word of its headers with "
                "--state, or leave columns out with --ignore",
                ttmi_column_name(layout, file->first_time), ttmi_column_name(layout, column));
    return TTC_OK;
}

/* Animals that are numbered within their pens would otherwise be merged, unless they disagree. */
static ttc_status check_one_row_each(const ttmi_file_layout *layout)
{
    size_t node = layout->columns[TTCME_COLUMN_NODE];
    ttmi_row_counter counter = {.layout = layout};
    ttmi_row_counts counts =
        ttmi_count_rows(&counter, node, node, layout->columns[TTCME_COLUMN_SERIES], TTMI_NO_COLUMN);
    if (counter.failed)
        return ttci_no_memory();
    if (layout->format->columns[TTCME_COLUMN_NODE] || 2 * counts.distinct > counts.rows)
        return TTC_OK;
    return ttmi_bad_row(
        layout->table, layout->header,
        "each row should be another individual, but the names in \"%.60s\" repeat; choose their "
        "column with --node, or tell them apart with --group or --series",
        ttmi_column_name(layout, node));
}

static ttc_status check_columns(const ttmi_individuals *file, const size_t *second_matches)
{
    const ttmi_file_layout *layout = &file->layout;
    ttc_status status = ttmi_check_ignored(layout);
    if (!status && layout->format->layout == TTCME_LAYOUT_AUTO)
        status = check_not_wide(file);
    for (int role = 0; role < TTMI_ROLES && !status; role++)
        if (role != TTCME_COLUMN_TIME && role != TTCME_COLUMN_STATE)
            status = ttmi_check_role(layout, (ttcme_column)role, second_matches[role]);
    if (status)
        return status;
    status = check_other_times(file);
    if (status)
        return status;
    status = ttmi_check_rows(layout, "individuals");
    if (status)
        return status;
    return check_one_row_each(layout);
}

static size_t widest_header(const ttmi_table *table)
{
    size_t widest = 0;
    for (size_t row = 0; row < table->row_count && row < TTMI_MAX_TITLE_ROWS; row++)
        widest = ttci_max(widest, table->rows[row].filled);
    return widest;
}

/* Below a row that is as wide, two numbers are more likely data than times. Such a row is a header
 * only if it says which column holds the nodes. */
static bool may_be_data(const ttmi_individuals *file, size_t widest_above)
{
    const ttmi_file_layout *layout = &file->layout;
    if (ttmi_column_count(layout) > widest_above)
        return false;
    return file->node_is_guessed || !ttmi_has_column(layout, TTCME_COLUMN_NODE) ||
           names_a_time(ttmi_column_name(layout, layout->columns[TTCME_COLUMN_NODE]));
}

/* If the file has a sound wide or long layout, only its header is a candidate. */
static void find_header(const ttmi_file_layout *other, bool other_is_sound, ttmi_individuals *file,
                        size_t second_matches[TTMI_ROLES])
{
    const ttmi_table *table = other->table;
    size_t rejected = SIZE_MAX, widest = 0;
    if (other->format->layout == TTCME_LAYOUT_AUTO && ttmi_has_column(other, TTCME_COLUMN_TIME)) {
        use_header(file, table, other->format, other->header, second_matches);
        file->found = fits_better(file, other);
        if (other_is_sound)
            return;
        rejected = other->header;
    }
    for (size_t row = 0; row < table->row_count && row < TTMI_MAX_TITLE_ROWS && !file->found;
         row++) {
        use_header(file, table, other->format, row, second_matches);
        file->found = row != rejected && is_header(file) && !may_be_data(file, widest);
        widest = ttci_max(widest, table->rows[row].filled);
    }
}

ttc_status ttmi_find_individuals(const ttmi_file_layout *other, bool other_is_sound,
                                 ttmi_individuals *file)
{
    const ttmi_table *table = other->table;
    const ttcme_format *format = other->format;
    bool is_named = format->layout == TTCME_LAYOUT_INDIVIDUALS;
    if (!is_named && (format->layout != TTCME_LAYOUT_AUTO || format->columns[TTCME_COLUMN_TIME]))
        return TTC_OK;
    size_t columns = widest_header(table), second_matches[TTMI_ROLES] = {0};
    if (columns > MAX_COLUMNS)
        return is_named ? ttci_fail(TTC_ERROR_LIMIT,
                                    "%s: with a column for each time, the limit is %d columns; "
                                    "write a long file",
                                    table->name, MAX_COLUMNS)
                        : TTC_OK;
    file->headers = ttci_take(&file->pool, columns, sizeof *file->headers);
    file->holds_states = ttci_take(&file->pool, columns, sizeof *file->holds_states);
    if (file->pool.failed)
        return ttci_no_memory();
    find_header(other, other_is_sound, file, second_matches);
    if (file->found)
        return check_columns(file, second_matches);
    if (is_named)
        return ttmi_bad_row(
            table, 0,
            "no header has two times over columns of states; write them as dates, as numbers, or "
            "as one word with a number, such as \"day 3\", or check --layout and --state; "
            "states with codes of their own need --infected and --susceptible");
    return TTC_OK;
}
