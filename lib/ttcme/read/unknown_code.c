/* Refusing a cell that is no known state. Either the file has codes of its own, or the column was
 * never meant to hold states. */
#include "read/unknown_code.h"

#include "read/column_facts.h"

#include <stdio.h>
#include <string.h>

enum { REMEDY_SIZE = 640, LIST_SIZE = 400, LONGEST_NAME = 60 };

static bool is_plain_word(const char *name)
{
    for (const char *at = name; *at; at++)
        if (!ttmi_is_letter(*at) && !ttmi_is_digit(*at) && !strchr("_.", *at))
            return false;
    return true;
}

/* Lists this column, and the others of a wide file that hold no states, as a shell can take them.
 * One with an awkward name goes by its number. */
static void list_extra_columns(const ttmi_file_layout *layout, size_t refused, char list[LIST_SIZE])
{
    size_t used = 0;
    for (size_t column = refused;
         column < ttmi_column_count(layout) && used + LONGEST_NAME + 2 < LIST_SIZE; column++) {
        if (column != refused &&
            (!ttmi_is_node_column(layout, column) || ttmi_is_blank_column(layout, column) ||
             ttmi_mostly_holds(layout, column, TTMI_STATE_CODES)))
            continue;
        const char *name = ttmi_column_name(layout, column), *comma = used ? "," : "";
        if (*name && strlen(name) <= LONGEST_NAME && is_plain_word(name))
            snprintf(list + used, LIST_SIZE - used, "%s%s", comma, name);
        else
            snprintf(list + used, LIST_SIZE - used, "%s%zu", comma, column + 1);
        used = strlen(list);
    }
}

static void advise_on_wide(const ttmi_file_layout *layout, size_t column, char remedy[REMEDY_SIZE])
{
    char extra[LIST_SIZE] = "";
    list_extra_columns(layout, column, extra);
    snprintf(remedy, REMEDY_SIZE,
             ", or if it is no node, leave it out with --ignore %s, or name it with --group or "
             "--series; if each row is about one node, give --node and --state",
             extra);
}

static void advise_on_long(const ttmi_file_layout *layout, char remedy[REMEDY_SIZE])
{
    const ttmi_guess *guess = &layout->guesses[TTCME_COLUMN_STATE];
    if (guess->rival_count > 0)
        snprintf(remedy, REMEDY_SIZE, ", or if the state is in \"%.60s\", choose it with --state",
                 ttmi_column_name(layout, guess->rivals[0]));
}

ttc_status ttmi_refuse_unknown_code(const ttmi_file_layout *layout, size_t row, size_t column)
{
    char remedy[REMEDY_SIZE] = "";
    if (ttmi_is_long(layout))
        advise_on_long(layout, remedy);
    else
        advise_on_wide(layout, column, remedy);
    const char *text = ttmi_data_cell(layout, row, column);
    return ttmi_bad_row(
        layout->table, row,
        "\"%.60s\" in column \"%.60s\" is not a known state; list the codes with --infected, "
        "--susceptible, --missing or --away%s%s",
        text, ttmi_column_name(layout, column),
        ttmi_is_listed(text, "1,2") ? " (states coded 1/2 could mean either)" : "", remedy);
}
