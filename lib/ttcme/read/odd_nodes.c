/* Looking among the nodes of a wide file for columns that may be something else. Nodes that are
 * never infected are common, so one with a numbered name, such as "m3" or "c", is never odd. */
#include "read/odd_nodes.h"

#include "data/reading.h"
#include "read/column_facts.h"
#include "read/headers.h"

#include <stdio.h>
#include <string.h>

enum {
    MOST_NAMED = 4,
    LIST_SIZE = 512,
    MIN_NUMBERED = 2, /* So many numbered names make a pattern, if they are most of the names. */
    MIN_REPEATS = 4   /* With fewer repeated observations, it is no surprise that none changes. */
};

static bool is_numbered(const char *name)
{
    return strlen(name) <= 1 || strpbrk(name, "0123456789") != NULL;
}

static bool are_mostly_numbered(const ttmi_file_layout *layout)
{
    size_t numbered = 0, others = 0;
    for (size_t column = 0; column < ttmi_column_count(layout); column++) {
        if (!ttmi_is_node_column(layout, column))
            continue;
        if (is_numbered(ttmi_column_name(layout, column)))
            numbered++;
        else
            others++;
    }
    return numbered >= MIN_NUMBERED && numbered > others;
}

static bool never_changes(ttmi_row_counter *counter, size_t column)
{
    const size_t none = TTMI_NO_COLUMN;
    if (ttmi_varies_within(counter, column, none))
        return false;
    ttmi_row_counts groups = ttmi_count_rows(counter, column, none, none, none);
    return groups.rows >= groups.distinct + MIN_REPEATS;
}

/* Why a node's column is odd, or NULL. */
static const char *find_oddity(ttmi_row_counter *counter, size_t column, bool mostly_numbered)
{
    const char *name = ttmi_column_name(counter->layout, column);
    if (is_numbered(name))
        return NULL;
    if (ttmi_hints_at_covariate(name) ||
        ttmi_match_header(name, TTCME_COLUMN_TIME) >= TTMI_SYNONYM_MATCH)
        return "is named like a covariate";
    if (never_changes(counter, column))
        return "never changes";
    return mostly_numbered ? "is named unlike the others" : NULL;
}

ttc_status ttmi_note_odd_nodes(const ttmi_file_layout *layout, ttcme_data *data)
{
    ttmi_row_counter counter = {.layout = layout};
    bool mostly_numbered = are_mostly_numbered(layout);
    char list[LIST_SIZE] = "";
    size_t count = 0;
    for (size_t column = 0; column < ttmi_column_count(layout) && count < MOST_NAMED; column++) {
        if (!ttmi_is_node_column(layout, column))
            continue;
        const char *oddity = find_oddity(&counter, column, mostly_numbered);
        if (!oddity)
            continue;
        size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, "%s\"%.60s\" %s", count ? ", and " : "",
                 ttmi_column_name(layout, column), oddity);
        count++;
    }
    if (counter.failed)
        return ttci_no_memory();
    if (count == 0)
        return TTC_OK;
    return ttmi_add_file_note(data,
                              "Each column without a role is read as a node, but %s: leave out any "
                              "that is no node with --ignore.",
                              list);
}
