/* Laying out the result as a tree of values. Its keys are part of the stable interface. */
#include "output/result_tree.h"

#include "common/failure.h"
#include "front/links.h"
#include "front/model.h"
#include "summary/quantity.h"
#include "summary/reading.h"

#include <math.h>
#include <string.h>

/* `sample` takes groups with millions of pairs, so it leaves out those that are less probable. */
#define LEAST_SAMPLED_PROBABILITY 0.001

/* set() and append() only record a failure, and it is checked once, at the end. */
typedef struct {
    const outcome *run;
    const tree_maker *make;
    void *root;
    bool failed;
} builder;

/* The object takes over `value`. */
static void set(builder *tree, void *object, const char *key, void *value)
{
    if (!tree->make->set(object, key, value))
        tree->failed = true;
}

/* The list takes over `value`. */
static void append(builder *tree, void *list, void *value)
{
    if (!tree->make->append(list, value))
        tree->failed = true;
}

/* The object that holds a group's lists: its entry under "groups", or the root without --group. */
static void *group_object(const builder *tree, size_t group)
{
    void *groups = tree->make->get(tree->root, "groups");
    if (!groups)
        return tree->root;
    return tree->make->get(groups, ttcme_data_group_name(tree->run->data, group));
}

/* Gives every group an empty list under `key`. */
static void add_group_lists(builder *tree, const char *key)
{
    for (size_t group = 0; group < ttcme_data_group_count(tree->run->data); group++)
        set(tree, group_object(tree, group), key, tree->make->list());
}

/* Appends to the list under `key` of the group that `node` is in. */
static void append_to_group(builder *tree, const char *key, size_t node, void *value)
{
    size_t group = ttcme_data_node_group(tree->run->data, node);
    append(tree, tree->make->get(group_object(tree, group), key), value);
}

/* Lists the links of `network` that are not in `except`. */
static void add_links(builder *tree, const char *key, const ttcme_network *network,
                      const ttcme_network *except)
{
    const ttcme_data *data = tree->run->data;
    size_t link[2];
    add_group_lists(tree, key);
    for (size_t cursor = 0; next_link(network, except, &cursor, link);) {
        void *ends = tree->make->list();
        append(tree, ends, tree->make->text(ttcme_data_node_name(data, link[0])));
        append(tree, ends, tree->make->text(ttcme_data_node_name(data, link[1])));
        append_to_group(tree, key, link[0], ends);
    }
}

static void add_probabilities(builder *tree)
{
    const outcome *run = tree->run;
    const char *key = "link_probabilities";
    add_group_lists(tree, key);
    for (size_t pair[2] = {0, 0}; next_pair(run->data, pair);) {
        double probability = ttcme_result_link_probability(run->result, pair[0], pair[1]);
        if (run->request->command == SAMPLE && !(probability >= LEAST_SAMPLED_PROBABILITY))
            continue;
        void *entry = tree->make->object();
        set(tree, entry, "source", tree->make->text(ttcme_data_node_name(run->data, pair[0])));
        set(tree, entry, "target", tree->make->text(ttcme_data_node_name(run->data, pair[1])));
        set(tree, entry, "probability", tree->make->number(probability));
        append_to_group(tree, key, pair[0], entry);
    }
}

static void add_found_links(builder *tree)
{
    const outcome *run = tree->run;
    const ttcme_network *found = ttcme_result_network(run->result);
    add_links(tree, "links", found, NULL);
    if (has_probabilities(run) || run->request->command == SAMPLE)
        add_probabilities(tree);
    if (run->truth) {
        size_t wrong = count_links(found, run->truth) + count_links(run->truth, found);
        set(tree, tree->root, "wrong_links", tree->make->count(wrong));
        add_links(tree, "missed_links", run->truth, found);
        add_links(tree, "false_links", found, run->truth);
    }
}

/* Sets a member of the root's object `key`. */
static void set_under(builder *tree, const char *key, const char *name, void *value)
{
    set(tree, tree->make->get(tree->root, key), name, value);
}

static void add_quantity(builder *tree, const quantity *q)
{
    if (q->kind == TTCME_QUANTITY_RATE) {
        set_under(tree, "rates", q->name, tree->make->number(q->value));
    } else if (q->kind == TTCME_QUANTITY_EFFECT) {
        set_under(tree, "effects", q->name, tree->make->number(q->value));
        set_under(tree, "hazard_ratios", q->name, tree->make->number(exp(q->value)));
    } else {
        /* The key "links" holds the list of them. */
        const char *key = strcmp(q->name, "links") == 0 ? "expected_links" : q->name;
        set(tree, tree->root, key, tree->make->number(q->value));
    }
    if (q->given)
        return;

    if (tree->run->request->command == SAMPLE) {
        set_under(tree, "rhat", q->name, tree->make->number(q->rhat));
        set_under(tree, "effective_draws", q->name, tree->make->number(q->effective_draws));
    } else if (q->kind != TTCME_QUANTITY_DERIVED) {
        /* Only parameters have errors: under plain SIS, scripts look each name up in "rates". */
        set_under(tree, "standard_errors", q->name, tree->make->number(q->error));
    }
    void *interval = tree->make->list();
    append(tree, interval, tree->make->number(q->low));
    append(tree, interval, tree->make->number(q->high));
    set_under(tree, "intervals", q->name, interval);
}

static void add_model(builder *tree)
{
    static const char *const keys[] = {"rates", "effects", "hazard_ratios", "intervals"};
    set(tree, tree->root, "model", tree->make->text(model_name(tree->run->request)));
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        set(tree, tree->root, keys[i], tree->make->object());
    if (tree->run->request->command == SAMPLE) {
        set(tree, tree->root, "rhat", tree->make->object());
        set(tree, tree->root, "effective_draws", tree->make->object());
    } else {
        set(tree, tree->root, "standard_errors", tree->make->object());
    }
    for (size_t i = 0; i < ttcme_result_quantity_count(tree->run->result); i++) {
        quantity q = quantity_at(tree->run, i);
        add_quantity(tree, &q);
    }
}

static void add_fit(builder *tree)
{
    const ttcme_result *result = tree->run->result;
    set(tree, tree->root, "aic", tree->make->number(ttcme_result_aic(result)));
    double p_value = ttcme_result_transmission_p_value(result);
    if (isnan(p_value))
        return;
    void *test = tree->make->object();
    set(tree, test, "log_likelihood", tree->make->number(ttcme_result_null_log_likelihood(result)));
    set(tree, test, "p_value", tree->make->number(p_value));
    set(tree, tree->root, "no_transmission", test);
}

static void add_notes(builder *tree)
{
    const ttcme_result *result = tree->run->result;
    void *notes = tree->make->list();
    for (size_t i = 0; i < ttcme_result_note_count(result); i++)
        append(tree, notes, tree->make->text(ttcme_result_note(result, i)));
    set(tree, tree->root, "notes", notes);
}

/* The headers of the columns that have a role. */
static void *column_list(builder *tree, ttcme_role role)
{
    const ttcme_data *data = tree->run->data;
    void *names = tree->make->list();
    for (size_t i = 0; i < ttcme_data_column_count(data); i++)
        if (ttcme_data_column_role(data, i) == role)
            append(tree, names, tree->make->text(ttcme_data_column_name(data, i)));
    return names;
}

static void *column_or_null(const builder *tree, ttcme_role role)
{
    const ttcme_data *data = tree->run->data;
    for (size_t i = 0; i < ttcme_data_column_count(data); i++)
        if (ttcme_data_column_role(data, i) == role)
            return tree->make->text(ttcme_data_column_name(data, i));
    return tree->make->null();
}

static void add_columns(builder *tree)
{
    const ttcme_data *data = tree->run->data;
    void *columns = tree->make->object(), *nodes = tree->make->list();
    set(tree, columns, "layout", tree->make->text(layout_name(data)));
    set(tree, columns, "time", column_or_null(tree, TTCME_ROLE_TIME));
    set(tree, columns, "times", column_list(tree, TTCME_ROLE_TIME_STATES));
    set(tree, columns, "node", column_or_null(tree, TTCME_ROLE_NODE));
    set(tree, columns, "state", column_list(tree, TTCME_ROLE_STATE));
    set(tree, columns, "group", column_or_null(tree, TTCME_ROLE_GROUP));
    set(tree, columns, "series", column_or_null(tree, TTCME_ROLE_SERIES));
    set(tree, columns, "covariates", column_list(tree, TTCME_ROLE_COVARIATE));
    set(tree, columns, "ignored", column_list(tree, TTCME_ROLE_IGNORED));
    size_t count = ttcme_data_node_count(data);
    for (size_t node = 0; node < count && node < MOST_NAMED_NODES; node++)
        append(tree, nodes, tree->make->text(ttcme_data_node_name(data, node)));
    set(tree, columns, "node_count", tree->make->count(count));
    set(tree, columns, "nodes", nodes);
    set(tree, tree->root, "columns", columns);
}

static void add_groups(builder *tree)
{
    const outcome *run = tree->run;
    void *groups = tree->make->object();
    for (size_t group = 0; group < ttcme_data_group_count(run->data); group++) {
        double log_likelihood = ttcme_result_group_log_likelihood(run->result, group);
        void *entry = tree->make->object();
        if (run->request->command != SAMPLE)
            set(tree, entry, "log_likelihood", tree->make->number(log_likelihood));
        set(tree, groups, ttcme_data_group_name(run->data, group), entry);
    }
    set(tree, tree->root, "groups", groups);
}

ttc_status build_result_tree(const outcome *run, const tree_maker *make, void **out)
{
    const ttcme_result *result = run->result;
    void *root = make->object();
    builder tree = {.run = run, .make = make, .root = root};
    command_id command = run->request->command;
    if (command != SAMPLE) {
        set(&tree, root, "log_likelihood", make->number(ttcme_result_log_likelihood(result)));
        set(&tree, root, "solver", make->text(ttcme_solver_name(ttcme_result_solver(result))));
    }
    set(&tree, root, "seconds", make->number(run->progress.seconds));
    add_model(&tree);
    if (command == FIT)
        add_fit(&tree);
    if (command == SAMPLE || !isnan(ttcme_result_transmission_probability(result)))
        set(&tree, root, "transmission_probability",
            make->number(ttcme_result_transmission_probability(result)));
    add_columns(&tree);
    add_notes(&tree);
    if (is_grouped(run))
        add_groups(&tree);
    if (command == INFER)
        set(&tree, root, "evaluations", make->count(ttcme_result_evaluations(result)));
    if (command == INFER || command == SAMPLE)
        set(&tree, root, "stop", make->text(ttc_stop_name(ttcme_result_stop(result))));
    if (seeks_links(run->request))
        add_found_links(&tree);

    *out = root;
    return tree.failed ? failure(TTC_ERROR_MEMORY, "out of memory") : TTC_OK;
}
