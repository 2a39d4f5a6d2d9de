/* Checking a guessed column against the data, and finding others that could fill its role. A rival
 * needs cells that suit the role. It is likely if its header, or a doubt about the chosen column,
 * speaks for it too, and it would give other data. So age, sex and site are no rivals. */
#include "read/rivals.h"

#include "read/column_facts.h"
#include "read/headers.h"

#define NONE TTMI_NO_COLUMN

/* The share of rows that counts as all of them, since a real file has a few duplicates. */
static const double NEARLY_ALL = 0.9;

/* With fewer repeated observations, it is no surprise that no state changes. */
enum { MIN_REPEATS = 6 };

typedef struct {
    const ttmi_file_layout *layout;
    ttmi_row_counter counter;
    size_t time, node, series; /* the columns with those roles */
    size_t chosen;             /* the column that is weighed, or NONE */
    ttmi_doubt doubt;          /* about it */
} contest;

static bool is_in_doubt(const contest *c) { return c->doubt != TTMI_NO_DOUBT || c->chosen == NONE; }

static bool has_hint(const contest *c, size_t column, ttcme_column role)
{
    return ttmi_hints_at_role(ttmi_column_name(c->layout, column), role);
}

/* Whether the values of a column come back, as a node's name does at each time. */
static bool recurs(contest *c, size_t column)
{
    return ttmi_distinct_share(&c->counter, column, NONE, NONE) <= NEARLY_ALL;
}

/* Whether a column tells apart the rows of each snapshot. */
static bool tells_rows_apart(contest *c, size_t column)
{
    return ttmi_distinct_share(&c->counter, c->series, c->time, column) > NEARLY_ALL;
}

static ttmi_doubt doubt_node(contest *c)
{
    if (!recurs(c, c->chosen))
        return ttmi_varies_within(&c->counter, c->time, NONE) ? TTMI_NODES_SEEN_ONCE
                                                              : TTMI_NO_DOUBT;
    return tells_rows_apart(c, c->chosen) ? TTMI_NO_DOUBT : TTMI_NODES_SHARED;
}

static ttmi_rivalry weigh_node(contest *c, size_t column)
{
    bool hinted =
        has_hint(c, column, TTCME_COLUMN_NODE) || column == c->layout->columns[TTCME_COLUMN_GROUP];
    if (!hinted && (!is_in_doubt(c) || ttmi_mostly_holds(c->layout, column, TTMI_DATES) ||
                    ttmi_mostly_holds(c->layout, column, TTMI_STATE_CODES)))
        return TTMI_NO_RIVAL;
    if (!recurs(c, column) || !tells_rows_apart(c, column))
        return TTMI_NO_RIVAL;
    if (is_in_doubt(c))
        return hinted ? TTMI_LIKELY_RIVAL : TTMI_POSSIBLE_RIVAL;
    if (ttmi_has_role(c->layout, column))
        return TTMI_NO_RIVAL;

    /* A column that only renames the nodes, or puts them in sets, does not show them to be wrong.
     */
    if (ttmi_varies_within(&c->counter, column, c->chosen))
        return TTMI_LIKELY_RIVAL;
    return ttmi_varies_within(&c->counter, c->chosen, column) ? TTMI_NO_RIVAL : TTMI_POSSIBLE_RIVAL;
}

static ttmi_doubt doubt_state(contest *c)
{
    if (!ttmi_mostly_holds(c->layout, c->chosen, TTMI_STATE_CODES))
        return TTMI_STATES_UNKNOWN;
    if (ttmi_varies_within(&c->counter, c->chosen, c->node))
        return TTMI_NO_DOUBT;
    ttmi_row_counts nodes = ttmi_count_rows(&c->counter, c->chosen, c->node, NONE, NONE);
    return nodes.rows >= nodes.distinct + MIN_REPEATS ? TTMI_STATES_NEVER_CHANGE : TTMI_NO_DOUBT;
}

static ttmi_rivalry weigh_state(contest *c, size_t column)
{
    bool hinted = has_hint(c, column, TTCME_COLUMN_STATE);
    if (!ttmi_mostly_holds(c->layout, column, TTMI_STATE_CODES))
        return hinted && c->doubt == TTMI_STATES_NEVER_CHANGE ? TTMI_POSSIBLE_RIVAL : TTMI_NO_RIVAL;
    if (!ttmi_varies_within(&c->counter, column, c->node))
        return hinted ? TTMI_POSSIBLE_RIVAL : TTMI_NO_RIVAL;
    if (ttmi_have_same_states(c->layout, column, c->chosen))
        return TTMI_POSSIBLE_RIVAL;
    if (hinted || c->doubt == TTMI_STATES_NEVER_CHANGE ||
        ttmi_mostly_holds(c->layout, column, TTMI_TEST_WORDS))
        return TTMI_LIKELY_RIVAL;
    return TTMI_POSSIBLE_RIVAL;
}

/* A date of birth is no rival, since it stays the same for a node. Nor is a count of visits likely
 * to be meant where the chosen column has dates. */
static ttmi_rivalry weigh_time(contest *c, size_t column)
{
    bool dated = ttmi_mostly_holds(c->layout, column, TTMI_DATES);
    bool counted = has_hint(c, column, TTCME_COLUMN_TIME) &&
                   ttmi_mostly_holds(c->layout, column, TTMI_NUMBERS);
    if (!(dated || counted) || !ttmi_varies_within(&c->counter, column, c->node))
        return TTMI_NO_RIVAL;
    if (!dated && ttmi_mostly_holds(c->layout, c->chosen, TTMI_DATES))
        return TTMI_POSSIBLE_RIVAL;
    return ttmi_have_same_times(c->layout, column, c->chosen) ? TTMI_POSSIBLE_RIVAL
                                                              : TTMI_LIKELY_RIVAL;
}

/* This needs the rivals, so it comes after them. */
static ttmi_doubt doubt_time(contest *c, const ttmi_guess *guess)
{
    if (guess->rival_count > 0 && !ttmi_varies_within(&c->counter, c->chosen, c->node))
        return TTMI_TIMES_NEVER_CHANGE;
    for (size_t i = 0; i < guess->rival_count; i++) {
        size_t rival = guess->rivals[i];
        if (ttmi_mostly_holds(c->layout, rival, TTMI_DATES) &&
            ttmi_count_rows(&c->counter, rival, c->series, c->chosen, rival).distinct >
                ttmi_count_rows(&c->counter, rival, c->series, c->chosen, NONE).distinct)
            return TTMI_TIMES_SPAN_DATES;
    }
    return TTMI_NO_DOUBT;
}

/* A laboratory's "run" is a batch of tests, and not an epidemic. */
static ttmi_doubt doubt_series(contest *c)
{
    bool splits_times = ttmi_varies_within(&c->counter, c->time, NONE) &&
                        !ttmi_varies_within(&c->counter, c->time, c->chosen);
    return splits_times ? TTMI_SERIES_OF_ONE_TIME : TTMI_NO_DOUBT;
}

static ttmi_doubt doubt_chosen(contest *c, ttcme_column role)
{
    if (c->chosen == NONE || role == TTCME_COLUMN_TIME)
        return TTMI_NO_DOUBT;
    if (role == TTCME_COLUMN_NODE)
        return doubt_node(c);
    return role == TTCME_COLUMN_STATE ? doubt_state(c) : doubt_series(c);
}

/* The group's column may be the node's too, as in a cohort. */
static ttmi_rivalry weigh_column(contest *c, size_t column, ttcme_column role)
{
    bool is_group = column == c->layout->columns[TTCME_COLUMN_GROUP];
    if (column == c->chosen ||
        !(ttmi_is_node_column(c->layout, column) || (is_group && role == TTCME_COLUMN_NODE)))
        return TTMI_NO_RIVAL;
    if (role == TTCME_COLUMN_TIME)
        return weigh_time(c, column);
    if (role == TTCME_COLUMN_NODE)
        return weigh_node(c, column);
    if (role == TTCME_COLUMN_STATE)
        return weigh_state(c, column);
    return has_hint(c, column, role) ? TTMI_POSSIBLE_RIVAL : TTMI_NO_RIVAL;
}

static void add_rival(ttmi_guess *guess, size_t column, ttmi_rivalry rivalry)
{
    if (rivalry > guess->rivalry) {
        guess->rivalry = rivalry;
        guess->rival_count = 0;
    }
    if (rivalry != TTMI_NO_RIVAL && rivalry == guess->rivalry &&
        guess->rival_count < TTMI_MAX_RIVALS)
        guess->rivals[guess->rival_count++] = column;
}

ttc_status ttmi_weigh_guess(const ttmi_file_layout *layout, ttcme_column role, ttmi_guess *guess)
{
    contest c = {.layout = layout,
                 .counter = {.layout = layout},
                 .time = layout->columns[TTCME_COLUMN_TIME],
                 .node = layout->columns[TTCME_COLUMN_NODE],
                 .series = layout->columns[TTCME_COLUMN_SERIES],
                 .chosen = layout->columns[role]};
    c.doubt = doubt_chosen(&c, role);
    *guess = (ttmi_guess){.doubt = c.doubt};
    for (size_t column = 0; column < ttmi_column_count(layout); column++)
        add_rival(guess, column, weigh_column(&c, column, role));
    if (role == TTCME_COLUMN_TIME && c.chosen != NONE)
        guess->doubt = doubt_time(&c, guess);

    /* Without a rival, these are faults of some rows, and reading those gives a clearer message. */
    bool needs_rival = c.doubt == TTMI_NODES_SHARED || c.doubt == TTMI_STATES_UNKNOWN;
    if (needs_rival && guess->rivalry != TTMI_LIKELY_RIVAL)
        guess->doubt = TTMI_NO_DOUBT;
    return c.counter.failed ? ttci_no_memory() : TTC_OK;
}
