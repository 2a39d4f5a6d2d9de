/* Putting into words how the snapshots were read, in the same way for every output. */
#include "summary/reading.h"

#include <string.h>

enum {
    TEXT_SIZE = 2048,
    LONGEST_NAME = 60,      /* in bytes; a longer one is cut */
    MOST_NAMED_COLUMNS = 20 /* of one role */
};

static const struct {
    const char *name, *meaning;
} layouts[] = {
    [TTCME_LAYOUT_AUTO] = {"auto", "not read from a file"},
    [TTCME_LAYOUT_WIDE] = {"wide", "a row for each time, and a column for each node"},
    [TTCME_LAYOUT_LONG] = {"long", "a row for each node at each time"},
    [TTCME_LAYOUT_INDIVIDUALS] = {"individuals", "a row for each node, and a column for each time"},
    [TTCME_LAYOUT_CHANGES] = {"changes", "a row for each change of state"},
};

const char *layout_name(const ttcme_data *data) { return layouts[ttcme_data_layout(data)].name; }

static bool continues_character(char byte) { return ((unsigned char)byte & 0xC0) == 0x80; }

/* Appends at most `most` bytes, and never a part of a UTF-8 character. */
static void append_cut(char text[TEXT_SIZE], const char *more, size_t most)
{
    size_t used = strlen(text), length = strlen(more);
    if (most > TEXT_SIZE - 1 - used)
        most = TEXT_SIZE - 1 - used;
    if (length > most)
        length = most;
    while (length > 0 && continues_character(more[length]))
        length--;
    memcpy(text + used, more, length);
    text[used + length] = '\0';
}

static void append(char text[TEXT_SIZE], const char *more) { append_cut(text, more, TEXT_SIZE); }

static void append_name(char text[TEXT_SIZE], const char *name)
{
    append_cut(text, *name ? name : "(no name)", LONGEST_NAME);
    if (strlen(name) > LONGEST_NAME)
        append(text, "...");
}

static void append_rest(char text[TEXT_SIZE], size_t count, size_t named)
{
    char rest[LONGEST_NAME];
    snprintf(rest, sizeof rest, " and %zu more", count - named);
    if (count > named)
        append(text, rest);
}

/* Appends the names of the columns that have a role, after `opening` if there are any. */
static void append_columns(char text[TEXT_SIZE], const ttcme_data *data, ttcme_role role,
                           const char *opening, size_t most)
{
    size_t count = 0;
    for (size_t i = 0; i < ttcme_data_column_count(data); i++) {
        if (ttcme_data_column_role(data, i) != role)
            continue;
        if (count < most) {
            append(text, count == 0 ? opening : role == TTCME_ROLE_STATE ? " or " : ", ");
            append_name(text, ttcme_data_column_name(data, i));
        }
        count++;
    }
    append_rest(text, count, most);
}

static void describe_roles(char text[TEXT_SIZE], const ttcme_data *data)
{
    static const struct {
        ttcme_role role;
        const char *first_opening, *opening;
        size_t most;
    } roles[] = {
        {TTCME_ROLE_TIME, "time: ", "; time: ", 1},
        {TTCME_ROLE_TIME_STATES, "times: ", "; times: ", 3},
        {TTCME_ROLE_NODE, "node: ", "; node: ", 1},
        {TTCME_ROLE_STATE, "state: ", "; state: ", MOST_NAMED_COLUMNS},
        {TTCME_ROLE_GROUP, "group: ", "; group: ", 1},
        {TTCME_ROLE_SERIES, "series: ", "; series: ", 1},
        {TTCME_ROLE_COVARIATE, "covariates: ", "; covariates: ", MOST_NAMED_COLUMNS},
    };
    *text = '\0';
    for (size_t i = 0; i < sizeof roles / sizeof *roles; i++)
        append_columns(text, data, roles[i].role, *text ? roles[i].opening : roles[i].first_opening,
                       roles[i].most);
}

/* Whether a group's name is shown before this node. In a cohort that would only repeat the node's.
 */
static bool opens_group(const outcome *run, size_t node)
{
    const ttcme_data *data = run->data;
    size_t group = ttcme_data_node_group(data, node);
    if (!is_grouped(run) || (node > 0 && ttcme_data_node_group(data, node - 1) == group))
        return false;
    return ttcme_data_group_size(data, group) > 1 ||
           strcmp(ttcme_data_node_name(data, node), node_group_name(run, node)) != 0;
}

static void describe_nodes(char text[TEXT_SIZE], const outcome *run)
{
    const ttcme_data *data = run->data;
    size_t count = ttcme_data_node_count(data);
    *text = '\0';
    for (size_t node = 0; node < count && node < MOST_NAMED_NODES; node++) {
        if (opens_group(run, node)) {
            append(text, node > 0 ? "; group " : "group ");
            append_name(text, node_group_name(run, node));
            append(text, ": ");
        } else if (node > 0) {
            append(text, ", ");
        }
        append_name(text, ttcme_data_node_name(data, node));
    }
    append_rest(text, count, MOST_NAMED_NODES);
}

void put_reading_rows(FILE *file, row_writer put_row, const outcome *run)
{
    char text[TEXT_SIZE];
    snprintf(text, sizeof text, "%s: %s", layout_name(run->data),
             layouts[ttcme_data_layout(run->data)].meaning);
    put_row(file, "layout", text);
    describe_roles(text, run->data);
    put_row(file, "columns", text);
    *text = '\0';
    append_columns(text, run->data, TTCME_ROLE_IGNORED, "", MOST_NAMED_COLUMNS);
    if (*text)
        put_row(file, "ignored", text);
    describe_nodes(text, run);
    put_row(file, "nodes", text);
}
