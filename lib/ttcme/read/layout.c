/* Finding the header of a file of snapshots, and the column for each role. */
#include "read/layout.h"

#include "read/cells.h"
#include "read/dates.h"

#include <string.h>

/* A column is looked for in three passes, from the surest kind of match to the loosest. */
typedef enum { STRICT_MATCH, CLOSE_MATCH, LOOSE_MATCH, MATCH_LEVELS } match_level;

/* The lists are separated by commas, and may be NULL. */
typedef struct {
    const char *flag;     /* what the command's flag and the messages call the role */
    const char *names;    /* the standard names of its column */
    const char *synonyms; /* other whole names */
    const char *keywords; /* words that may be part of a longer name */
} role_names;

static const role_names roles[TTMI_ROLES] = {
    [TTCME_COLUMN_TIME] = {.flag = "time",
                           .names = "time",
                           .synonyms =
                               "t,day,days,date,datetime,timestamp,week,month,year,hour,visit",
                           .keywords = "time,date,day,days,week"},
    [TTCME_COLUMN_NODE] = {.flag = "node",
                           .names = "node",
                           .synonyms =
                               "animal,individual,subject,person,host,patient,participant,cow",
                           .keywords =
                               "id,name,node,animal,individual,subject,person,host,patient"},
    [TTCME_COLUMN_STATE] = {.flag = "state",
                            .names = "state,status",
                            .synonyms = "infected,infection,result,positive,outcome",
                            .keywords = "state,status,result,test,value"},
    /* Groups change the model, so their column is never guessed. */
    [TTCME_COLUMN_GROUP] = {.flag = "group"},
    [TTCME_COLUMN_SERIES] = {.flag = "series", .names = "series", .synonyms = "run,replicate"},
};

/* Whether a word of the name is in the list. Anything but a letter or a digit ends a word. */
static bool has_keyword(const char *name, const char *keywords)
{
    char words[TTMI_WORD_SIZE];
    size_t length = 0;
    for (; name[length] && length + 1 < sizeof words; length++) {
        words[length] = name[length];
        if (!ttmi_is_letter(name[length]) && !ttmi_is_digit(name[length]))
            words[length] = ',';
    }
    words[length] = '\0';
    char word[TTMI_WORD_SIZE];
    for (const char *rest = words; ttmi_next_word(&rest, word);)
        if (ttmi_is_listed(word, keywords))
            return true;
    return false;
}

static bool matches_usual(const char *name, const role_names *usual, match_level level)
{
    if (level == STRICT_MATCH)
        return ttmi_is_listed(name, usual->names);
    if (level == CLOSE_MATCH)
        return ttmi_is_listed(name, usual->synonyms);
    return has_keyword(name, usual->keywords);
}

/* The user gives a column's name, perhaps in another case, or else its number, counted from 1. */
static bool matches_given(const char *name, size_t column, const char *given, match_level level)
{
    if (level == STRICT_MATCH)
        return strcmp(name, given) == 0;
    if (level == CLOSE_MATCH)
        return ttmi_equal_ignoring_case(name, given);
    double number;
    return ttmi_parse_number(given, &number) && number == (double)column + 1;
}

static bool has_role(const ttmi_file_layout *layout, size_t column)
{
    for (int role = 0; role < TTMI_ROLES; role++)
        if (layout->columns[role] == column)
            return true;
    return false;
}

/* The first column, from `first` on, that has no role yet and matches this one; or TTMI_NO_COLUMN.
 */
static size_t find_match(const ttmi_file_layout *layout, int role, match_level level, size_t first)
{
    const char *given = layout->format->columns[role];
    for (size_t column = first; column < ttmi_column_count(layout); column++) {
        if (has_role(layout, column))
            continue;
        const char *name = ttmi_column_name(layout, column);
        bool matches = given ? matches_given(name, column, given, level)
                             : matches_usual(name, &roles[role], level);
        if (matches)
            return column;
    }
    return TTMI_NO_COLUMN;
}

/* Gives a role to the column that matches it best, if any does. Returns a second column that
 * matches as well, or TTMI_NO_COLUMN. */
static size_t assign_role(ttmi_file_layout *layout, int role)
{
    for (match_level level = STRICT_MATCH; level < MATCH_LEVELS; level++) {
        size_t column = find_match(layout, role, level, 0);
        if (column != TTMI_NO_COLUMN) {
            layout->columns[role] = column;
            return find_match(layout, role, level, column + 1);
        }
    }
    return TTMI_NO_COLUMN;
}

/* Takes a row for the header, and assigns the roles. Those that the user named choose first. */
static void use_header(ttmi_file_layout *layout, size_t row, size_t second_matches[TTMI_ROLES])
{
    layout->header = row;
    layout->has_row_names = ttmi_has_row_names(layout->table, row);
    for (int role = 0; role < TTMI_ROLES; role++)
        layout->columns[role] = second_matches[role] = TTMI_NO_COLUMN;
    for (int role = 0; role < TTMI_ROLES; role++)
        if (layout->format->columns[role])
            second_matches[role] = assign_role(layout, role);
    for (int role = 0; role < TTMI_ROLES; role++)
        if (!layout->format->columns[role])
            second_matches[role] = assign_role(layout, role);
}

static bool is_time(const char *text)
{
    double time;
    return ttmi_parse_number(text, &time) || ttmi_parse_date(text, TTCME_DATE_DMY, &time) ||
           ttmi_parse_date(text, TTCME_DATE_MDY, &time);
}

/* How much a row looks like the header. Each level includes those before it. */
typedef enum { NO_EVIDENCE, SEVERAL_CELLS, NAMES_A_TIME, HAS_TIME_BELOW } header_evidence;

static header_evidence weigh_header(const ttmi_file_layout *layout)
{
    if (ttmi_column_count(layout) < 2)
        return NO_EVIDENCE;
    size_t column = layout->columns[TTCME_COLUMN_TIME];
    if (column == TTMI_NO_COLUMN || is_time(ttmi_column_name(layout, column)))
        return SEVERAL_CELLS;
    if (ttmi_data_row_count(layout) == 0 ||
        !is_time(ttmi_data_cell(layout, layout->header + 1, column)))
        return NAMES_A_TIME;
    return HAS_TIME_BELOW;
}

/* The header is the first row with the most evidence. A doubtful one is still returned, so that the
 * error that follows is about the row that the user most likely meant. */
static size_t find_header(const ttmi_table *table, const ttcme_format *format)
{
    ttmi_file_layout trial = {.table = table, .format = format};
    size_t header = 0;
    header_evidence best = NO_EVIDENCE;
    for (size_t row = 0; row < table->row_count && row < TTMI_MAX_TITLE_ROWS; row++) {
        size_t second_matches[TTMI_ROLES];
        use_header(&trial, row, second_matches);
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

/* An error if a role that is needed or named has no column, or if two columns match it equally. */
static ttc_status check_role(const ttmi_file_layout *layout, int role, size_t second_match)
{
    const ttmi_table *table = layout->table;
    const char *given = layout->format->columns[role], *flag = roles[role].flag;
    size_t column = layout->columns[role];
    bool optional = role == TTCME_COLUMN_GROUP || role == TTCME_COLUMN_SERIES;
    if (column == TTMI_NO_COLUMN && given)
        return ttmi_bad_row(table, layout->header, "the header has no column \"%.60s\"; check --%s",
                            given, flag);
    if (column == TTMI_NO_COLUMN && !optional) {
        const char *hint = role == TTCME_COLUMN_TIME
                               ? ", or if times run along the header, transpose the table"
                               : "";
        return ttmi_bad_row(
            table, layout->header,
            "no column is recognised as the %s; give its name or number with --%s%s", flag, flag,
            hint);
    }
    if (second_match != TTMI_NO_COLUMN)
        return ttmi_bad_row(table, layout->header,
                            "either \"%.60s\" or \"%.60s\" could be the %s; choose with --%s",
                            ttmi_column_name(layout, column),
                            ttmi_column_name(layout, second_match), flag, flag);
    return TTC_OK;
}

static ttc_status check_rows(const ttmi_file_layout *layout)
{
    const ttmi_table *table = layout->table;
    if (ttmi_data_row_count(layout) == 0)
        return ttmi_bad_row(table, layout->header,
                            "there are no snapshots below the header; add some rows");
    size_t width = ttmi_column_count(layout) + layout->has_row_names;
    for (size_t row = layout->header + 1; row < table->row_count; row++)
        if (table->rows[row].filled > width || table->rows[row].width < width)
            return ttmi_bad_row(table, row,
                                "the row has %u cells, but the header has %zu; complete a "
                                "cut row, and quote any cell that holds the separator",
                                table->rows[row].width, width);
    return TTC_OK;
}

/* A file is long if the user names a node or a state column, or if both are recognised. */
static bool is_meant_as_long(const ttmi_file_layout *layout)
{
    const ttcme_format *format = layout->format;
    if (format->columns[TTCME_COLUMN_NODE] || format->columns[TTCME_COLUMN_STATE])
        return true;
    return ttmi_has_column(layout, TTCME_COLUMN_NODE) &&
           ttmi_has_column(layout, TTCME_COLUMN_STATE);
}

ttc_status ttmi_find_layout(const ttmi_table *table, const ttcme_format *format,
                            ttmi_file_layout *layout)
{
    *layout = (ttmi_file_layout){.table = table, .format = format};
    size_t second_matches[TTMI_ROLES];
    use_header(layout, find_header(table, format), second_matches);
    bool is_long = is_meant_as_long(layout);
    for (int role = 0; role < TTMI_ROLES; role++) {
        if (!is_long && (role == TTCME_COLUMN_NODE || role == TTCME_COLUMN_STATE)) {
            layout->columns[role] = TTMI_NO_COLUMN;
            continue;
        }
        ttc_status status = check_role(layout, role, second_matches[role]);
        if (status)
            return status;
    }
    return check_rows(layout);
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
    if (has_role(layout, column))
        return false;
    bool is_leading = column == 0 || column < layout->columns[TTCME_COLUMN_TIME];
    return !(is_leading && is_index_name(ttmi_column_name(layout, column)));
}
