/* The result, as one JSON object. Its keys are part of the stable interface. */
#include "command.h"

#include <jansson.h>
#include <math.h>

/* Jansson's setters take a NULL value as a failure, so one flag gathers every lack of memory. */
typedef struct {
    const outcome *outcome;
    bool failed;
} builder;

static void set(builder *b, json_t *object, const char *key, json_t *value)
{
    b->failed |= json_object_set_new(object, key, value) != 0;
}

static void append(builder *b, json_t *array, json_t *value)
{
    b->failed |= json_array_append_new(array, value) != 0;
}

static json_t *number(double value) { return isfinite(value) ? json_real(value) : json_null(); }

/* The object for what belongs to a group. */
static json_t *owner(const builder *b, json_t *root, size_t group)
{
    json_t *groups = json_object_get(root, "groups");
    return groups ? json_object_get(groups, ttcme_data_group_name(b->outcome->data, group)) : root;
}

static void add_links(builder *b, json_t *root, const char *key, const ttcme_network *network,
                      const ttcme_network *other)
{
    const ttcme_data *data = b->outcome->data;
    size_t link[2];
    for (size_t g = 0; g < ttcme_data_group_count(data); g++)
        set(b, owner(b, root, g), key, json_array());
    for (size_t i = 0; next_link(network, other, &i, link);)
        append(b, json_object_get(owner(b, root, ttcme_data_node_group(data, link[0])), key),
               json_pack("[ss]", ttcme_data_node_name(data, link[0]),
                         ttcme_data_node_name(data, link[1])));
}

static void add_groups(builder *b, json_t *root)
{
    const outcome *o = b->outcome;
    json_t *groups = json_object();
    for (size_t g = 0; g < ttcme_data_group_count(o->data); g++)
        set(b, groups, ttcme_data_group_name(o->data, g),
            json_pack("{so}", "log_likelihood",
                      number(ttcme_result_group_log_likelihood(o->result, g))));
    set(b, root, "groups", groups);
}

static void add_probabilities(builder *b, json_t *root)
{
    const outcome *o = b->outcome;
    for (size_t g = 0; g < ttcme_data_group_count(o->data); g++)
        set(b, owner(b, root, g), "link_probabilities", json_array());
    for (size_t pair[2] = {0, 0}; next_pair(o->data, pair);)
        append(b,
               json_object_get(owner(b, root, ttcme_data_node_group(o->data, pair[0])),
                               "link_probabilities"),
               json_pack("{ssssso}", "source", ttcme_data_node_name(o->data, pair[0]), "target",
                         ttcme_data_node_name(o->data, pair[1]), "probability",
                         number(ttcme_result_link_probability(o->result, pair[0], pair[1]))));
}

static void add_search(builder *b, json_t *root)
{
    const outcome *o = b->outcome;
    const ttcme_network *found = ttcme_result_network(o->result);
    set(b, root, "evaluations", json_integer((json_int_t)ttcme_result_evaluations(o->result)));
    set(b, root, "stop", json_string(ttc_stop_name(ttcme_result_stop(o->result))));
    add_links(b, root, "links", found, NULL);
    if (has_probabilities(o))
        add_probabilities(b, root);
    if (o->truth) {
        size_t wrong = count_links(found, o->truth) + count_links(o->truth, found);
        set(b, root, "wrong_links", json_integer((json_int_t)wrong));
        add_links(b, root, "missed_links", o->truth, found);
        add_links(b, root, "false_links", found, o->truth);
    }
}

ttc_status print_json(const outcome *o)
{
    const ttcme_result *r = o->result;
    builder b = {.outcome = o};
    json_t *root = json_object(), *rates = json_object(), *notes = json_array(),
           *errors = json_object();
    for (int i = 0; i < RATE_COUNT; i++)
        if (isnan(o->request->rates[i]))
            set(&b, errors, rate_names[i], number(ttcme_result_standard_error(r, (ttcme_rate)i)));
    for (int i = 0; i < RATE_COUNT; i++)
        set(&b, rates, rate_names[i], number(ttcme_result_rate(r, (ttcme_rate)i)));
    for (size_t i = 0; i < ttcme_result_note_count(r); i++)
        append(&b, notes, json_string(ttcme_result_note(r, i)));
    set(&b, root, "log_likelihood", number(ttcme_result_log_likelihood(r)));
    set(&b, root, "solver", json_string(ttcme_solver_name(ttcme_result_solver(r))));
    set(&b, root, "seconds", number(o->seconds));
    set(&b, root, "rates", rates);
    set(&b, root, "standard_errors", errors);
    set(&b, root, "notes", notes);
    if (is_grouped(o))
        add_groups(&b, root);
    if (o->request->verb == INFER)
        add_search(&b, root);
    if (!b.failed) {
        json_dumpf(root, stdout, JSON_REAL_PRECISION(15));
        putchar('\n');
    }
    json_decref(root);
    return b.failed ? failure(TTC_ERROR_MEMORY, "out of memory") : TTC_OK;
}
