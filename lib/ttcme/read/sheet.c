/* Finding the header and the columns. */
#include "read/sheet.h"

#include "data/calendar.h"
#include "read/cells.h"

#include <string.h>

enum { TITLE_ROWS = 50, TIERS = 3 };

static const char *const flags[TTMI_ROLES] = {"time", "node", "state", "group", "series"};

/* Usual names, the surest first. Those of the last tier may be one word of a longer name. A group
 * changes the model, so it is never assumed. */
static const char *const usual[TTMI_ROLES][TIERS] = {
    {"time", "t,day,days,date,datetime,timestamp,week,month,year,hour,visit",
     "time,date,day,days,week"},
    {"node", "animal,individual,subject,person,host,patient,participant,cow",
     "id,name,node,animal,individual,subject,person,host,patient"},
    {"state,status", "infected,infection,result,positive,outcome",
     "state,status,result,test,value"},
    {"", "", ""},
    {"series", "run,replicate", ""},
};

static bool has_word(const char *name, const char *list)
{
    char words[TTMI_WORD_SIZE], word[TTMI_WORD_SIZE];
    size_t length = 0;
    for (; name[length] && length + 1 < sizeof words; length++)
        words[length] =
            (char)(ttmi_is_letter(name[length]) || ttmi_is_digit(name[length]) ? name[length]
                                                                               : ',');
    words[length] = '\0';
    for (const char *rest = words; ttmi_next_word(&rest, word);)
        if (ttmi_is_listed(word, list))
            return true;
    return false;
}

static bool is_taken(const ttmi_sheet *s, size_t column)
{
    for (int role = 0; role < TTMI_ROLES; role++)
        if (s->columns[role] == column)
            return true;
    return false;
}

static bool matches(const ttmi_sheet *s, int role, int tier, size_t column)
{
    const char *name = ttmi_cell(s->table, s->header, column), *given = s->format->columns[role];
    double number;
    if (!given)
        return tier + 1 < TIERS ? ttmi_is_listed(name, usual[role][tier])
                                : has_word(name, usual[role][tier]);
    if (tier == 2)
        return ttmi_parse_number(given, &number) && number == (double)column + 1;
    return tier == 0 ? strcmp(name, given) == 0 : ttmi_same_text(name, given);
}

/* Sets a role's column, and returns a second that fits as well, if there is one. */
static size_t find_role(ttmi_sheet *s, int role)
{
    size_t found = TTMI_NO_COLUMN, rival = TTMI_NO_COLUMN;
    for (int tier = 0; tier < TIERS && found == TTMI_NO_COLUMN; tier++)
        for (size_t column = s->table->rows[s->header].filled; column-- > 0;)
            if (!is_taken(s, column) && matches(s, role, tier, column)) {
                rival = found;
                found = column;
            }
    s->columns[role] = found;
    return rival;
}

static void try_header(ttmi_sheet *s, size_t row, size_t rivals[TTMI_ROLES])
{
    const ttmi_table *t = s->table;
    s->header = row;
    s->shift = row + 1 < t->row_count && t->rows[row + 1].filled == t->rows[row].width + 1;
    for (int role = 0; role < TTMI_ROLES; role++)
        s->columns[role] = TTMI_NO_COLUMN;
    for (int named = 1; named >= 0; named--)
        for (int role = 0; role < TTMI_ROLES; role++)
            if ((s->format->columns[role] != NULL) == named)
                rivals[role] = find_role(s, role);
}

static bool is_time(const char *text)
{
    double time;
    return ttmi_parse_number(text, &time) || ttmi_parse_date(text, TTCME_DATE_DMY, &time) ||
           ttmi_parse_date(text, TTCME_DATE_MDY, &time);
}

/* The header is the first row that names a time with a time below it. Failing that, the errors are
 * about the first row that names one, or else the first that could be a header. */
static void find_header(ttmi_sheet *s, size_t rivals[TTMI_ROLES])
{
    const ttmi_table *t = s->table;
    size_t likeliest = 0;
    for (size_t row = 0, best = 0; row < t->row_count && row < TITLE_ROWS && best < 3; row++) {
        try_header(s, row, rivals);
        size_t time = s->columns[TTCME_COLUMN_TIME], signs = t->rows[row].filled > 1;
        signs += signs && time != TTMI_NO_COLUMN && !is_time(ttmi_cell(t, row, time));
        signs += signs == 2 && row + 1 < t->row_count && is_time(ttmi_sheet_cell(s, row + 1, time));
        likeliest = signs > best ? row : likeliest;
        best = signs > best ? signs : best;
    }
    try_header(s, likeliest, rivals);
}

static ttc_status check_rows(const ttmi_sheet *s)
{
    const ttmi_table *t = s->table;
    size_t width = t->rows[s->header].filled + s->shift;
    if (s->header + 1 == t->row_count)
        return ttmi_bad_row(t, s->header, "there are no snapshots below the header; add some rows");
    for (size_t row = s->header + 1; row < t->row_count; row++)
        if (t->rows[row].filled > width || t->rows[row].width < width)
            return ttmi_bad_row(t, row,
                                "the row has %u cells, but the header has %zu; complete a "
                                "cut row, and quote any cell that holds the separator",
                                t->rows[row].width, width);
    return TTC_OK;
}

ttc_status ttmi_find_columns(ttmi_sheet *s)
{
    size_t rivals[TTMI_ROLES] = {0}, *columns = s->columns;
    find_header(s, rivals);
    bool is_long = s->format->columns[TTCME_COLUMN_NODE] ||
                   s->format->columns[TTCME_COLUMN_STATE] ||
                   (ttmi_is_long(s) && columns[TTCME_COLUMN_STATE] != TTMI_NO_COLUMN);
    for (int role = 0; role < TTMI_ROLES; role++) {
        const char *given = s->format->columns[role];
        bool of_long = role == TTCME_COLUMN_NODE || role == TTCME_COLUMN_STATE;
        if (of_long && !is_long)
            columns[role] = TTMI_NO_COLUMN;
        else if (columns[role] == TTMI_NO_COLUMN && given)
            return ttmi_bad_row(s->table, s->header,
                                "the header has no column \"%.60s\"; check --%s", given,
                                flags[role]);
        else if (columns[role] == TTMI_NO_COLUMN && (of_long || role == TTCME_COLUMN_TIME))
            return ttmi_bad_row(
                s->table, s->header,
                "no column is recognised as the %s; give its "
                "name or number with --%s%s",
                flags[role], flags[role],
                of_long ? "" : ", or if times run along the header, transpose the table");
        else if (rivals[role] != TTMI_NO_COLUMN)
            return ttmi_bad_row(s->table, s->header,
                                "either \"%.60s\" or \"%.60s\" could be the %s; "
                                "choose with --%s",
                                ttmi_cell(s->table, s->header, columns[role]),
                                ttmi_cell(s->table, s->header, rivals[role]), flags[role],
                                flags[role]);
    }
    return check_rows(s);
}

bool ttmi_is_node_column(const ttmi_sheet *s, size_t column)
{
    const char *name = ttmi_cell(s->table, s->header, column);
    /* R and pandas write their index first; read and written again, it gets a name. */
    bool before_time = column < s->columns[TTCME_COLUMN_TIME];
    bool index = !*name || strncmp(name, "Unnamed: ", 9) == 0 || strcmp(name, "...1") == 0;
    return !is_taken(s, column) && !(index && (before_time || column == 0));
}
