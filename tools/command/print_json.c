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

static json_t *links(builder *b, const ttcme_network *network, const ttcme_network *other)
{
    const ttcme_data *data = b->outcome->data;
    json_t *list = json_array();
    size_t link[2];
    for (size_t i = 0; next_link(network, other, &i, link);)
        append(b, list,
               json_pack("[ss]", ttcme_data_node_name(data, link[0]),
                         ttcme_data_node_name(data, link[1])));
    return list;
}

static void add_search(builder *b, json_t *root)
{
    const outcome *o = b->outcome;
    const ttcme_network *found = ttcme_result_network(o->result);
    set(b, root, "evaluations", json_integer((json_int_t)ttcme_result_evaluations(o->result)));
    set(b, root, "stop", json_string(ttc_stop_name(ttcme_result_stop(o->result))));
    set(b, root, "links", links(b, found, NULL));
    if (o->truth) {
        size_t wrong = count_links(found, o->truth) + count_links(o->truth, found);
        set(b, root, "wrong_links", json_integer((json_int_t)wrong));
        set(b, root, "missed_links", links(b, o->truth, found));
        set(b, root, "false_links", links(b, found, o->truth));
    }
}

ttc_status print_json(const outcome *o)
{
    const ttcme_result *r = o->result;
    builder b = {.outcome = o};
    json_t *root = json_object(), *rates = json_object(), *notes = json_array();
    for (int i = 0; i < RATE_COUNT; i++)
        set(&b, rates, rate_names[i], number(ttcme_result_rate(r, (ttcme_rate)i)));
    for (size_t i = 0; i < ttcme_result_note_count(r); i++)
        append(&b, notes, json_string(ttcme_result_note(r, i)));
    set(&b, root, "log_likelihood", number(ttcme_result_log_likelihood(r)));
    set(&b, root, "solver", json_string(ttcme_solver_name(ttcme_result_solver(r))));
    set(&b, root, "seconds", number(o->seconds));
    set(&b, root, "rates", rates);
    set(&b, root, "notes", notes);
    if (o->request->verb == INFER)
        add_search(&b, root);
    if (!b.failed) {
        json_dumpf(root, stdout, JSON_REAL_PRECISION(15));
        putchar('\n');
    }
    json_decref(root);
    return b.failed ? failure(TTC_ERROR_MEMORY, "out of memory") : TTC_OK;
}
