/* The result, as one JSON object. Its keys are part of the stable interface. */
#include "print_json.h"

#include "common/failure.h"
#include "front/links.h"
#include "front/model.h"
#include "summary/quantity.h"
#include "summary/reading.h"

#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { SIGNIFICANT_DIGITS = 15 };

/* `sample` takes groups with millions of pairs, so it leaves out those that are less probable. */
#define LEAST_SAMPLED_PROBABILITY 0.001

/* Jansson's constructors return NULL when memory runs out, and its setters fail safely on NULL. So
 * set() and append() only record a failure, and it is checked once, before printing. */
typedef struct {
    const outcome *run;
    json_t *root;
    bool failed;
} builder;

/* The object takes over `value`. */
static void set(builder *json, json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new(object, key, value) != 0)
        json->failed = true;
}

/* The array takes over `value`. */
static void append(builder *json, json_t *array, json_t *value)
{
    if (json_array_append_new(array, value) != 0)
        json->failed = true;
}

/* JSON has no infinity and no NaN. */
static json_t *number_or_null(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

/* The object that holds a group's lists: its entry under "groups", or the root without --group. */
static json_t *group_object(const builder *json, size_t group)
{
    json_t *groups = json_object_get(json->root, "groups");
    if (!groups)
        return json->root;
    return json_object_get(groups, ttcme_data_group_name(json->run->data, group));
}

/* Gives every group an empty list under `key`. */
static void add_group_lists(builder *json, const char *key)
{
    for (size_t group = 0; group < ttcme_data_group_count(json->run->data); group++)
        set(json, group_object(json, group), key, json_array());
}

/* Appends to the list under `key` of the group that `node` is in. */
static void append_to_group(builder *json, const char *key, size_t node, json_t *value)
{
    size_t group = ttcme_data_node_group(json->run->data, node);
    append(json, json_object_get(group_object(json, group), key), value);
}

/* Lists the links of `network` that are not in `except`. */
static void add_links(builder *json, const char *key, const ttcme_network *network,
                      const ttcme_network *except)
{
    const ttcme_data *data = json->run->data;
    size_t link[2];
    add_group_lists(json, key);
    for (size_t cursor = 0; next_link(network, except, &cursor, link);) {
        const char *source = ttcme_data_node_name(data, link[0]);
        const char *target = ttcme_data_node_name(data, link[1]);
        append_to_group(json, key, link[0], json_pack("[s, s]", source, target));
    }
}

static void add_probabilities(builder *json)
{
    const outcome *run = json->run;
    const char *key = "link_probabilities";
    add_group_lists(json, key);
    for (size_t pair[2] = {0, 0}; next_pair(run->data, pair);) {
        double probability = ttcme_result_link_probability(run->result, pair[0], pair[1]);
        if (run->request->command == SAMPLE && !(probability >= LEAST_SAMPLED_PROBABILITY))
            continue;
        json_t *entry = json_object();
        set(json, entry, "source", json_string(ttcme_data_node_name(run->data, pair[0])));
        set(json, entry, "target", json_string(ttcme_data_node_name(run->data, pair[1])));
        set(json, entry, "probability", number_or_null(probability));
        append_to_group(json, key, pair[0], entry);
    }
}

static void add_found_links(builder *json)
{
    const outcome *run = json->run;
    const ttcme_network *found = ttcme_result_network(run->result);
    add_links(json, "links", found, NULL);
    if (has_probabilities(run) || run->request->command == SAMPLE)
        add_probabilities(json);
    if (run->truth) {
        size_t wrong = count_links(found, run->truth) + count_links(run->truth, found);
        set(json, json->root, "wrong_links", json_integer((json_int_t)wrong));
        add_links(json, "missed_links", run->truth, found);
        add_links(json, "false_links", found, run->truth);
    }
}

/* Sets a member of the root's object `key`. */
static void set_under(builder *json, const char *key, const char *name, json_t *value)
{
    set(json, json_object_get(json->root, key), name, value);
}

static void add_quantity(builder *json, const quantity *q)
{
    if (q->kind == TTCME_QUANTITY_RATE) {
        set_under(json, "rates", q->name, number_or_null(q->value));
    } else if (q->kind == TTCME_QUANTITY_EFFECT) {
        set_under(json, "effects", q->name, number_or_null(q->value));
        set_under(json, "hazard_ratios", q->name, number_or_null(exp(q->value)));
    } else {
        /* The key "links" holds the list of them. */
        const char *key = strcmp(q->name, "links") == 0 ? "expected_links" : q->name;
        set(json, json->root, key, number_or_null(q->value));
    }
    if (q->given)
        return;

    if (json->run->request->command == SAMPLE) {
        set_under(json, "rhat", q->name, number_or_null(q->rhat));
        set_under(json, "effective_draws", q->name, number_or_null(q->effective_draws));
    } else if (q->kind != TTCME_QUANTITY_DERIVED) {
        /* Only parameters have errors: under plain SIS, scripts look each name up in "rates". */
        set_under(json, "standard_errors", q->name, number_or_null(q->error));
    }
    json_t *interval = json_array();
    append(json, interval, number_or_null(q->low));
    append(json, interval, number_or_null(q->high));
    set_under(json, "intervals", q->name, interval);
}

static void add_model(builder *json)
{
    static const char *const keys[] = {"rates", "effects", "hazard_ratios", "intervals"};
    set(json, json->root, "model", json_string(model_name(json->run->request)));
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        set(json, json->root, keys[i], json_object());
    if (json->run->request->command == SAMPLE) {
        set(json, json->root, "rhat", json_object());
        set(json, json->root, "effective_draws", json_object());
    } else {
        set(json, json->root, "standard_errors", json_object());
    }
    for (size_t i = 0; i < ttcme_result_quantity_count(json->run->result); i++) {
        quantity q = quantity_at(json->run, i);
        add_quantity(json, &q);
    }
}

static void add_fit(builder *json)
{
    const ttcme_result *result = json->run->result;
    set(json, json->root, "aic", number_or_null(ttcme_result_aic(result)));
    double p_value = ttcme_result_transmission_p_value(result);
    if (isnan(p_value))
        return;
    json_t *test = json_object();
    set(json, test, "log_likelihood", number_or_null(ttcme_result_null_log_likelihood(result)));
    set(json, test, "p_value", number_or_null(p_value));
    set(json, json->root, "no_transmission", test);
}

static void add_notes(builder *json)
{
    const ttcme_result *result = json->run->result;
    json_t *notes = json_array();
    for (size_t i = 0; i < ttcme_result_note_count(result); i++)
        append(json, notes, json_string(ttcme_result_note(result, i)));
    set(json, json->root, "notes", notes);
}

/* The headers of the columns that have a role. */
static json_t *column_list(builder *json, ttcme_role role)
{
    const ttcme_data *data = json->run->data;
    json_t *names = json_array();
    for (size_t i = 0; i < ttcme_data_column_count(data); i++)
        if (ttcme_data_column_role(data, i) == role)
            append(json, names, json_string(ttcme_data_column_name(data, i)));
    return names;
}

static json_t *column_or_null(const ttcme_data *data, ttcme_role role)
{
    for (size_t i = 0; i < ttcme_data_column_count(data); i++)
        if (ttcme_data_column_role(data, i) == role)
            return json_string(ttcme_data_column_name(data, i));
    return json_null();
}

static void add_columns(builder *json)
{
    const ttcme_data *data = json->run->data;
    json_t *columns = json_object(), *nodes = json_array();
    set(json, columns, "layout", json_string(layout_name(data)));
    set(json, columns, "time", column_or_null(data, TTCME_ROLE_TIME));
    set(json, columns, "times", column_list(json, TTCME_ROLE_TIME_STATES));
    set(json, columns, "node", column_or_null(data, TTCME_ROLE_NODE));
    set(json, columns, "state", column_list(json, TTCME_ROLE_STATE));
    set(json, columns, "group", column_or_null(data, TTCME_ROLE_GROUP));
    set(json, columns, "series", column_or_null(data, TTCME_ROLE_SERIES));
    set(json, columns, "covariates", column_list(json, TTCME_ROLE_COVARIATE));
    set(json, columns, "ignored", column_list(json, TTCME_ROLE_IGNORED));
    size_t count = ttcme_data_node_count(data);
    for (size_t node = 0; node < count && node < MOST_NAMED_NODES; node++)
        append(json, nodes, json_string(ttcme_data_node_name(data, node)));
    set(json, columns, "node_count", json_integer((json_int_t)count));
    set(json, columns, "nodes", nodes);
    set(json, json->root, "columns", columns);
}

static void add_groups(builder *json)
{
    const outcome *run = json->run;
    json_t *groups = json_object();
    for (size_t group = 0; group < ttcme_data_group_count(run->data); group++) {
        double log_likelihood = ttcme_result_group_log_likelihood(run->result, group);
        json_t *entry = json_object();
        if (run->request->command != SAMPLE)
            set(json, entry, "log_likelihood", number_or_null(log_likelihood));
        set(json, groups, ttcme_data_group_name(run->data, group), entry);
    }
    set(json, json->root, "groups", groups);
}

ttc_status print_json(const outcome *run)
{
    const ttcme_result *result = run->result;
    json_t *root = json_object();
    builder json = {.run = run, .root = root};
    command_id command = run->request->command;
    if (command != SAMPLE) {
        set(&json, root, "log_likelihood", number_or_null(ttcme_result_log_likelihood(result)));
        set(&json, root, "solver", json_string(ttcme_solver_name(ttcme_result_solver(result))));
    }
    set(&json, root, "seconds", number_or_null(run->progress.seconds));
    add_model(&json);
    if (command == FIT)
        add_fit(&json);
    if (command == SAMPLE || !isnan(ttcme_result_transmission_probability(result)))
        set(&json, root, "transmission_probability",
            number_or_null(ttcme_result_transmission_probability(result)));
    add_columns(&json);
    add_notes(&json);
    if (is_grouped(run))
        add_groups(&json);
    if (command == INFER)
        set(&json, root, "evaluations", json_integer((json_int_t)ttcme_result_evaluations(result)));
    if (command == INFER || command == SAMPLE)
        set(&json, root, "stop", json_string(ttc_stop_name(ttcme_result_stop(result))));
    if (seeks_links(run->request))
        add_found_links(&json);

    if (json.failed) {
        json_decref(root);
        return failure(TTC_ERROR_MEMORY, "out of memory");
    }
    json_dumpf(root, stdout, JSON_REAL_PRECISION(SIGNIFICANT_DIGITS));
    putchar('\n');
    json_decref(root);
    return TTC_OK;
}
