/* The commands that read snapshots. */
#include "command.h"

#include <stdlib.h>
#include <string.h>

static ttc_status set_start(const char *start, const outcome *run, ttcme_options *o)
{
    if (strcmp(start, "score") == 0 || strcmp(start, "relaxed") == 0)
        return ttcme_options_set_start(o, *start == 's' ? TTCME_START_SCORE : TTCME_START_RELAXED);
    ttcme_network *network = NULL;
    ttc_status status = load_network(start, run->format, run->data, &network);
    status = status ? status : ttcme_options_set_start_network(o, network);
    ttcme_network_destroy(network);
    return status;
}

static ttc_status set_priors(const outcome *run, ttcme_options *o)
{
    const request *r = run->request;
    ttcme_network *known[2] = {NULL, NULL};
    size_t link[2];
    ttc_status status = r->prior > 0 ? ttcme_options_set_prior(o, r->prior) : TTC_OK;
    if (!status && r->priors)
        status = ttcme_options_read_priors(o, r->priors, run->format, run->data);
    for (int state = 0; state < 2; state++) {
        if (!status && r->known[state])
            status = load_network(r->known[state], run->format, run->data, &known[state]);
        for (size_t i = 0; !status && next_link(known[state], NULL, &i, link);)
            status = ttcme_network_has_link(known[1 - state], link[0], link[1])
                         ? failure(TTC_ERROR_ARGUMENT,
                                   "the link %s -- %s is both --present and --absent",
                                   ttcme_data_node_name(run->data, link[0]),
                                   ttcme_data_node_name(run->data, link[1]))
                         : ttcme_options_set_pair_prior(o, link[0], link[1], state);
    }
    ttcme_network_destroy(known[0]);
    ttcme_network_destroy(known[1]);
    return status;
}

static ttc_status set_options(outcome *run, ttcme_options *o)
{
    const request *r = run->request;
    ttc_status status = ttcme_options_set_solver(o, (ttcme_solver)r->solver);
    status = status ? status : ttcme_options_set_method(o, (ttc_method)r->method);
    status = status ? status : ttcme_options_set_temperature(o, r->temperature);
    status = status ? status : ttcme_options_set_seed(o, r->seed);
    status = status ? status : ttcme_options_set_probabilities(o, r->probabilities);
    status = status ? status : ttcme_options_set_journal(o, r->journal);
    status = status ? status : set_priors(run, o);
    if (!status && r->threads)
        status = ttcme_options_set_threads(o, (size_t)r->threads);
    if (!status && r->sweeps)
        status = ttcme_options_set_max_sweeps(o, (size_t)r->sweeps);
    if (!status && r->max_evaluations)
        status = ttcme_options_set_max_evaluations(o, r->max_evaluations);
    if (!status && r->start)
        status = set_start(r->start, run, o);
    return status ? status : ttcme_options_set_progress(o, watch, run);
}

static ttc_status compute(outcome *o)
{
    const request *r = o->request;
    ttcme_model *model = NULL;
    ttcme_network *network = NULL;
    ttcme_options *options;
    ttc_status status = ttcme_options_create(&options);
    status = status ? status : set_options(o, options);
    status = status ? status : load_model(r, &model);
    if (!status && r->network)
        status = load_network(r->network, o->format, o->data, &network);
    begin_watching(o);
    if (!status && r->verb == LOGLIK)
        status = ttcme_loglik(o->data, model, network, options, &o->result);
    if (!status && r->verb == FIT)
        status = ttcme_fit(o->data, model, network, options, &o->result);
    if (!status && r->verb == INFER)
        status = ttcme_infer(o->data, model, options, &o->result);
    end_watching(o);
    ttcme_network_destroy(network);
    ttcme_model_destroy(model);
    ttcme_options_destroy(options);
    return status;
}

/* A failure to write one thing does not lose the others. */
static ttc_status show(const outcome *o)
{
    const request *r = o->request;
    for (size_t i = 0; i < ttcme_result_note_count(o->result); i++) {
        fputs("ttcme: note: ", stderr);
        put_plain(stderr, ttcme_result_note(o->result, i));
        fputc('\n', stderr);
    }
    ttc_status output = r->output ? write_file(r->output, network_writer(r->output), o) : TTC_OK;
    ttc_status report = r->report ? write_file(r->report, write_report, o) : TTC_OK;
    ttc_status printed = r->json ? print_json(o) : TTC_OK;
    if (!r->json)
        print_text(o);
    return printed ? printed : report ? report : output;
}

ttc_status run_analysis(const request *r)
{
    outcome o = {.request = r};
    ttc_status status = check_destinations(r);
    status = status ? status : load_format(r, &o.format);
    status = status ? status : ttcme_data_read(r->snapshots, o.format, &o.data);
    if (!status && r->truth)
        status = load_network(r->truth, o.format, o.data, &o.truth);
    status = status ? status : compute(&o);
    ttc_status shown = o.result ? show(&o) : TTC_OK; /* the best so far, even after an error */
    free(o.history);
    ttcme_result_destroy(o.result);
    ttcme_network_destroy(o.truth);
    ttcme_data_destroy(o.data);
    ttcme_format_destroy(o.format);
    return shown ? shown : status;
}
