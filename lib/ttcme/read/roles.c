/* Giving a role to a column, by the user's word or by its header. */
#include "read/roles.h"

#include <string.h>

/* The user gives a column's name, perhaps in another case, or else its number, counted from 1. */
enum { NOT_NAMED, BY_NUMBER, IN_ANOTHER_CASE, EXACTLY };

/* The user may name a covariate's column for a role. The node's may also be the group's, which
 * makes each node a group of its own. */
static bool can_be_named(const ttmi_file_layout *layout, size_t column, ttcme_column role)
{
    if (role == TTCME_COLUMN_GROUP && column == layout->columns[TTCME_COLUMN_NODE])
        return true;
    return !ttmi_has_role(layout, column);
}

/* How well a column matches a role: 0 for not at all, and otherwise more for a surer match. */
static int score_column(const ttmi_file_layout *layout, size_t column, ttcme_column role,
                        const char *given)
{
    const char *name = ttmi_column_name(layout, column);
    if (!given)
        return ttmi_is_free_column(layout, column) ? (int)ttmi_match_header(name, role) : 0;
    if (!can_be_named(layout, column, role))
        return NOT_NAMED;
    if (strcmp(name, given) == 0)
        return EXACTLY;
    if (ttmi_equal_ignoring_case(name, given))
        return IN_ANOTHER_CASE;
    double number;
    return ttmi_parse_number(given, &number) && number == (double)column + 1 ? BY_NUMBER
                                                                             : NOT_NAMED;
}

static void assign_tests(ttmi_file_layout *layout, const char *given)
{
    ttmi_find_listed_columns(layout->table, layout->header, given, &layout->tests);
    if (layout->tests.count > 0)
        layout->columns[TTCME_COLUMN_STATE] = layout->tests.columns[0];
}

size_t ttmi_assign_role(ttmi_file_layout *layout, ttcme_column role, const char *given)
{
    size_t first = TTMI_NO_COLUMN, second = TTMI_NO_COLUMN;
    int best = 0;
    for (size_t column = 0; column < ttmi_column_count(layout); column++) {
        int score = score_column(layout, column, role, given);
        if (score > best) {
            best = score;
            first = column;
            second = TTMI_NO_COLUMN;
        } else if (score > 0 && score == best && second == TTMI_NO_COLUMN) {
            second = column;
        }
    }
    if (first != TTMI_NO_COLUMN)
        layout->columns[role] = first;
    else if (role == TTCME_COLUMN_STATE && given && strchr(given, ','))
        assign_tests(layout, given);
    return second;
}

static ttc_status check_tests(const ttmi_file_layout *layout)
{
    for (int role = 0; role < TTMI_ROLES; role++)
        if (role != TTCME_COLUMN_STATE && ttmi_lists_column(&layout->tests, layout->columns[role]))
            return ttmi_bad_row(layout->table, layout->header,
                                "column \"%.60s\" is the %s, so it cannot be a test; check --state",
                                ttmi_column_name(layout, layout->columns[role]),
                                ttmi_role_name((ttcme_column)role));
    return ttmi_check_column_list(layout->table, layout->header, &layout->tests, "state");
}

static ttc_status refuse_lacking_column(const ttmi_file_layout *layout, ttcme_column role)
{
    const char *given = layout->format->columns[role], *flag = ttmi_role_name(role);
    if (given)
        return ttmi_bad_row(layout->table, layout->header,
                            "the header has no column \"%.60s\"; check --%s", given, flag);
    const char *hint = role == TTCME_COLUMN_TIME
                           ? ", or if times run along the header, use --layout individuals"
                           : "";
    return ttmi_bad_row(layout->table, layout->header,
                        "no column is recognised as the %s; give its name or number with --%s%s",
                        flag, flag, hint);
}

ttc_status ttmi_check_role(const ttmi_file_layout *layout, ttcme_column role, size_t second_match)
{
    ttc_status status = role == TTCME_COLUMN_STATE ? check_tests(layout) : TTC_OK;
    if (status)
        return status;
    bool optional = role == TTCME_COLUMN_GROUP || role == TTCME_COLUMN_SERIES;
    if (!ttmi_has_column(layout, role) && (layout->format->columns[role] || !optional))
        return refuse_lacking_column(layout, role);
    if (second_match == TTMI_NO_COLUMN)
        return TTC_OK;
    return ttmi_bad_row(layout->table, layout->header,
                        "either \"%.60s\" or \"%.60s\" could be the %s; choose with --%s",
                        ttmi_column_name(layout, layout->columns[role]),
                        ttmi_column_name(layout, second_match), ttmi_role_name(role),
                        ttmi_role_name(role));
}
