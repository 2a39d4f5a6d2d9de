/* Matching the names in a header with the roles of columns, and with covariates. */
#include "read/layout.h"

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

bool ttmi_suggests_role(const char *name, ttcme_column role)
{
    for (match_level level = STRICT_MATCH; level < MATCH_LEVELS; level++)
        if (matches_usual(name, &roles[role], level))
            return true;
    return false;
}

/* A covariate's column has its name, perhaps in another case. */
static size_t find_covariate(const ttmi_file_layout *layout, const char *name)
{
    for (match_level level = STRICT_MATCH; level <= CLOSE_MATCH; level++)
        for (size_t column = 0; column < ttmi_column_count(layout); column++)
            if (matches_given(ttmi_column_name(layout, column), column, name, level))
                return column;
    return TTMI_NO_COLUMN;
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

static bool is_unused(const ttmi_file_layout *layout, size_t column)
{
    return !is_among(column, layout->columns, TTMI_ROLES) &&
           !ttmi_is_covariate_column(layout, column);
}

/* The user may name a covariate's column for a role. The node's may also be the group's, which
 * makes each node a group of its own. */
static bool can_be_named(const ttmi_file_layout *layout, size_t column, ttcme_column role)
{
    if (role == TTCME_COLUMN_GROUP && column == layout->columns[TTCME_COLUMN_NODE])
        return true;
    return !is_among(column, layout->columns, TTMI_ROLES);
}

/* The first column, from `first` on, that is free and matches the role; or TTMI_NO_COLUMN. */
static size_t find_match(const ttmi_file_layout *layout, ttcme_column role, const char *given,
                         match_level level, size_t first)
{
    for (size_t column = first; column < ttmi_column_count(layout); column++) {
        const char *name = ttmi_column_name(layout, column);
        if (given && can_be_named(layout, column, role) &&
            matches_given(name, column, given, level))
            return column;
        if (!given && is_unused(layout, column) && matches_usual(name, &roles[role], level))
            return column;
    }
    return TTMI_NO_COLUMN;
}

size_t ttmi_assign_role(ttmi_file_layout *layout, ttcme_column role, const char *given)
{
    for (match_level level = STRICT_MATCH; level < MATCH_LEVELS; level++) {
        size_t column = find_match(layout, role, given, level, 0);
        if (column != TTMI_NO_COLUMN) {
            layout->columns[role] = column;
            return find_match(layout, role, given, level, column + 1);
        }
    }
    return TTMI_NO_COLUMN;
}

ttc_status ttmi_check_role(const ttmi_file_layout *layout, ttcme_column role, size_t second_match)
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
            return ttmi_bad_row(table, row,
                                "the row has %u cells, but the header has %zu; complete a "
                                "cut row, and quote any cell that holds the separator",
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
    if (!is_unused(layout, column))
        return false;
    bool is_leading = column == 0 || column < layout->columns[TTCME_COLUMN_TIME];
    return !(is_leading && is_index_name(ttmi_column_name(layout, column)));
}
