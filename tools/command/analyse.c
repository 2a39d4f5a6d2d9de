/* The commands that read snapshots. */
#include "command.h"

#include <string.h>
#include <time.h>

static double now(void)
{
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

static ttc_status set_start(const char *start, const ttcme_data *data, ttcme_options *o)
{
    if (strcmp(start, "score") == 0)
        return ttcme_options_set_start(o, TTCME_START_SCORE);
    ttcme_network *network = NULL;
    ttc_status status = load_network(start, data, &network);
    status = status ? status : ttcme_options_set_start_network(o, network);
    ttcme_network_destroy(network);
    return status;
}

static ttc_status set_options(const request *r, const ttcme_data *data, ttcme_options *o)
{
    ttc_status status = ttcme_options_set_solver(o, (ttcme_solver)r->solver);
    status = status ? status : ttcme_options_set_method(o, (ttc_method)r->method);
    status = status ? status : ttcme_options_set_temperature(o, r->temperature);
    status = status ? status : ttcme_options_set_seed(o, r->seed);
    if (!status && r->threads)
        status = ttcme_options_set_threads(o, (size_t)r->threads);
    if (!status && r->sweeps)
        status = ttcme_options_set_max_sweeps(o, (size_t)r->sweeps);
    if (!status && r->max_evaluations)
        status = ttcme_options_set_max_evaluations(o, r->max_evaluations);
    if (!status && r->start)
        status = set_start(r->start, data, o);
    return status;
}

static ttc_status compute(outcome *o)
{
    const request *r = o->request;
    ttcme_model *model = NULL;
    ttcme_network *network = NULL;
    ttcme_options *options;
    ttc_status status = ttcme_options_create(&options);
    status = status ? status : set_options(r, o->data, options);
    status = status ? status : load_model(r, &model);
    if (!status && r->network)
        status = load_network(r->network, o->data, &network);
    double begun = now();
    if (!status && r->verb == LOGLIK)
        status = ttcme_evaluate(o->data, model, network, options, &o->result);
    if (!status && r->verb == INFER)
        status = ttcme_infer(o->data, model, options, &o->result);
    o->seconds = now() - begun;
    ttcme_network_destroy(network);
    ttcme_model_destroy(model);
    ttcme_options_destroy(options);
    return status;
}

static ttc_status show(const outcome *o)
{
    for (size_t i = 0; i < ttcme_result_note_count(o->result); i++)
        fprintf(stderr, "ttcme: note: %s\n", ttcme_result_note(o->result, i));
    if (o->request->json)
        return print_json(o);
    print_text(o);
    return TTC_OK;
}

ttc_status run_analysis(const request *r)
{
    outcome o = {.request = r};
    ttc_status status = ttcme_data_read(r->snapshots, &o.data);
    if (!status && r->truth)
        status = load_network(r->truth, o.data, &o.truth);
    status = status ? status : compute(&o);
    status = status ? status : show(&o);
    ttcme_result_destroy(o.result);
    ttcme_network_destroy(o.truth);
    ttcme_data_destroy(o.data);
    return status;
}
