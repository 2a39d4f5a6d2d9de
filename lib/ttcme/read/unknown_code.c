/* Refusing a cell that is no known state. Either the file has codes of its own, or the column was
 * never meant to hold states. */
#include "read/unknown_code.h"

#include "read/column_facts.h"
#include "read/headers.h"
#include "read/rivals.h"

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

/* A long file whose headers are not recognised is taken for a wide one. It shows by a column that
 * is named like the nodes', and differs among the rows of one time. */
static bool seems_to_name_nodes(ttmi_row_counter *counter, size_t column)
{
    const ttmi_file_layout *layout = counter->layout;
    return !ttmi_is_long(layout) && layout->format->layout == TTCME_LAYOUT_AUTO &&
           ttmi_hints_at_role(ttmi_column_name(layout, column), TTCME_COLUMN_NODE) &&
           !ttmi_mostly_holds(layout, column, TTMI_STATE_CODES) &&
           ttmi_varies_within(counter, column, layout->columns[TTCME_COLUMN_TIME]);
}

static ttc_status refuse_as_long(const ttmi_file_layout *wide, size_t node)
{
    ttmi_file_layout layout = *wide;
    layout.columns[TTCME_COLUMN_NODE] = node;
    ttmi_guess state;
    ttc_status status = ttmi_weigh_guess(&layout, TTCME_COLUMN_STATE, &state);
    if (status)
        return status;
    bool found = state.rival_count > 0;
    return ttmi_bad_row(wide->table, wide->header,
                        "each row seems to be about the node in \"%.60s\"%s%.60s%s, but the header "
                        "of the node or the state is not recognised; give the columns with --node "
                        "and --state, or if "
                        "that one holds groups, name it with --group",
                        ttmi_column_name(wide, node), found ? ", with its state in \"" : "",
                        found ? ttmi_column_name(wide, state.rivals[0]) : "", found ? "\"" : "");
}

ttc_status ttmi_refuse_unknown_code(const ttmi_file_layout *layout, size_t row, size_t column)
{
    ttmi_row_counter counter = {.layout = layout};
    for (size_t other = 0; other < ttmi_column_count(layout); other++)
        if (ttmi_is_node_column(layout, other) && seems_to_name_nodes(&counter, other))
            return refuse_as_long(layout, other);
    if (counter.failed)
        return ttci_no_memory();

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
