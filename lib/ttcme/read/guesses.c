/* Refusing the guesses that are unsafe, and putting the others into words. */
#include "read/guesses.h"

#include "data/reading.h"
#include "read/rivals.h"
#include "read/roles.h"

#include <stdio.h>
#include <string.h>

enum { RIVALS_SIZE = 256, FINDINGS_SIZE = 512 };

/* A wrong node would make the other columns look wrong too, so it is checked first. */
static const ttcme_column guessed_roles[] = {TTCME_COLUMN_NODE, TTCME_COLUMN_STATE,
                                             TTCME_COLUMN_TIME, TTCME_COLUMN_SERIES};
enum { GUESSED_ROLES = sizeof guessed_roles / sizeof *guessed_roles };

static const char *const doubts[] = {
    [TTMI_NO_DOUBT] = "",
    [TTMI_NODES_SEEN_ONCE] = "its values are seen once each, like the numbers of samples",
    [TTMI_NODES_SHARED] = "its values repeat within a time",
    [TTMI_STATES_UNKNOWN] = "its values are not known states",
    [TTMI_STATES_NEVER_CHANGE] = "it never changes within a node",
    [TTMI_TIMES_NEVER_CHANGE] = "it never changes within a node",
    [TTMI_TIMES_SPAN_DATES] = "its values repeat across different dates",
    [TTMI_SERIES_OF_ONE_TIME] = "each series then has only one time",
};

static const char *chosen_name(const ttmi_file_layout *layout, ttcme_column role)
{
    return ttmi_column_name(layout, layout->columns[role]);
}

static bool is_guessed(const ttmi_file_layout *layout, ttcme_column role)
{
    return !layout->format->columns[role] && ttmi_has_column(layout, role);
}

/* A node's column that is the group's too was named by the user. */
static bool is_partial(const ttmi_file_layout *layout, ttcme_column role)
{
    return layout->columns[role] != layout->columns[TTCME_COLUMN_GROUP] &&
           ttmi_is_partial_match(chosen_name(layout, role), role);
}

static void list_rivals(const ttmi_file_layout *layout, const ttmi_guess *guess,
                        char text[RIVALS_SIZE])
{
    *text = '\0';
    for (size_t i = 0; i < guess->rival_count; i++) {
        size_t used = strlen(text);
        snprintf(text + used, RIVALS_SIZE - used, "%s\"%.60s\"", i ? " or " : "",
                 ttmi_column_name(layout, guess->rivals[i]));
    }
}

/* Writes a clause that starts ", but", or nothing if there is neither a doubt nor a rival. */
static void describe_findings(const ttmi_file_layout *layout, ttcme_column role,
                              char text[FINDINGS_SIZE])
{
    const ttmi_guess *guess = &layout->guesses[role];
    bool doubted = guess->doubt != TTMI_NO_DOUBT;
    char rivals[RIVALS_SIZE];
    list_rivals(layout, guess, rivals);
    if (*rivals)
        snprintf(text, FINDINGS_SIZE, ", but %s%s%s could be the %s too", doubts[guess->doubt],
                 doubted ? ", and " : "", rivals, ttmi_role_name(role));
    else
        snprintf(text, FINDINGS_SIZE, "%s%s", doubted ? ", but " : "", doubts[guess->doubt]);
}

static ttc_status refuse_guess(const ttmi_file_layout *layout, ttcme_column role)
{
    char findings[FINDINGS_SIZE];
    describe_findings(layout, role, findings);
    return ttmi_bad_row(layout->table, layout->header,
                        "part of the header \"%.60s\" suggests the %s%s; choose with --%s",
                        chosen_name(layout, role), ttmi_role_name(role), findings,
                        ttmi_role_name(role));
}

/* Whether the cells show a guess to be wrong. A rival alone does not, and nor does a doubt alone,
 * unless the nodes are seen once each: from those, no rate can be estimated. */
static bool is_refuted(const ttmi_guess *guess, const char *header)
{
    switch (guess->doubt) {
    case TTMI_NODES_SEEN_ONCE:
        return true;
    case TTMI_NO_DOUBT:
    case TTMI_TIMES_SPAN_DATES: /* The samples of one planned day may be taken on several dates. */
        return false;
    case TTMI_STATES_NEVER_CHANGE: /* In a small study, it may be that no one's test changes. */
        return guess->rivalry == TTMI_LIKELY_RIVAL && !ttmi_hints_at_test(header);
    default:
        return guess->rivalry == TTMI_LIKELY_RIVAL;
    }
}

ttc_status ttmi_check_guesses(ttmi_file_layout *layout)
{
    /* In a wide file every other column is a node, so there are no rivals. */
    if (!ttmi_is_long(layout))
        return TTC_OK;
    for (size_t i = 0; i < GUESSED_ROLES; i++) {
        ttcme_column role = guessed_roles[i];
        if (!is_guessed(layout, role))
            continue;
        ttmi_guess guess;
        ttc_status status = ttmi_weigh_guess(layout, role, &guess);
        if (status)
            return status;
        layout->guesses[role] = guess;
        if (is_partial(layout, role) && is_refuted(&guess, chosen_name(layout, role)))
            return refuse_guess(layout, role);
    }
    return TTC_OK;
}

ttc_status ttmi_note_guesses(const ttmi_file_layout *layout, ttcme_data *data)
{
    for (size_t i = 0; i < GUESSED_ROLES; i++) {
        ttcme_column role = guessed_roles[i];
        if (!is_guessed(layout, role))
            continue;
        char findings[FINDINGS_SIZE];
        describe_findings(layout, role, findings);
        if (!*findings && !is_partial(layout, role))
            continue;
        ttc_status status = ttmi_add_file_note(
            data, "The %s is read from \"%.60s\"%s%s: %s with --%s%s.", ttmi_role_name(role),
            chosen_name(layout, role), is_partial(layout, role) ? ", for part of its header" : "",
            findings, *findings ? "choose" : "confirm it", ttmi_role_name(role),
            role == TTCME_COLUMN_SERIES ? ", or leave it out with --ignore" : "");
        if (status)
            return status;
    }
    return TTC_OK;
}

ttc_status ttmi_refuse_unrecognised(const ttmi_file_layout *layout, ttcme_column role)
{
    ttmi_guess guess;
    ttc_status status = ttmi_weigh_guess(layout, role, &guess);
    if (status)
        return status;
    if (guess.rival_count == 0)
        return ttmi_check_role(layout, role, TTMI_NO_COLUMN);
    char rivals[RIVALS_SIZE];
    list_rivals(layout, &guess, rivals);
    return ttmi_bad_row(layout->table, layout->header,
                        "no column is recognised as the %s, though %s could be; give its name or "
                        "number with --%s",
                        ttmi_role_name(role), rivals, ttmi_role_name(role));
}
