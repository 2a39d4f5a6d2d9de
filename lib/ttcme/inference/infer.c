/* Inferring the network: a start, and then ttc_maximize() on the likelihood. */
#include "inference/options.h"
#include "inference/result.h"
#include "inference/score.h"
#include "support/error.h"

#include <stdlib.h>

typedef struct {
    const ttcme_options *options;
    ttcme_result *result;
} watcher;

static int report(const ttc_result *so_far, void *user)
{
    const watcher *w = user;
    w->result->evaluations = ttc_result_evaluations(so_far);
    w->result->total.value = ttc_result_value(so_far);
    return w->options->progress && w->options->progress(w->result, w->options->progress_user);
}

static ttc_status find_start(const ttcme_data *data, const ttcme_options *o, int32_t *bits)
{
    ttc_status status = o->start_network ? ttmi_check_network(o->start_network, data) : TTC_OK;
    if (o->start_network && !status)
        ttmi_network_bits(o->start_network, data, bits);
    for (size_t g = 0; g < data->group_count && !o->start_network && !status; g++)
        status = ttmi_score_guess(&data->groups[g], bits + data->groups[g].first_pair);
    return status;
}

static ttc_status search(const ttmi_likelihood *l, watcher *w, const int32_t *start,
                         ttc_result **found)
{
    const ttcme_options *o = w->options;
    ttc_problem *problem = NULL;
    ttc_options *settings;
    ttc_status status = ttc_options_create(&settings);
    status = status ? status : ttc_options_add_start(settings, start, l->data->pairs);
    status = status ? status : ttcme_problem_create(l->data, &l->model, o, &problem);
    if (!status) {
        ttc_options_set_method(settings, o->method);
        ttc_options_set_temperature(settings, o->temperature);
        ttc_options_set_seed(settings, o->seed);
        ttc_options_set_progress(settings, report, w);
        if (o->max_sweeps)
            ttc_options_set_max_sweeps(settings, o->max_sweeps);
        if (o->max_evaluations || !o->max_sweeps)
            ttc_options_set_max_evaluations(settings,
                                            o->max_evaluations ? o->max_evaluations : 2000);
        status = ttc_maximize(problem, settings, found);
    }
    ttc_problem_destroy(problem);
    ttc_options_destroy(settings);
    return status;
}

ttc_status ttcme_infer(const ttcme_data *data, const ttcme_model *model, const ttcme_options *o,
                       ttcme_result **out)
{
    if (!out)
        return ttci_null("out");
    *out = NULL;
    ttc_status status = data ? ttmi_check_known(model) : ttci_null("data");
    if (status)
        return status;
    ttmi_likelihood l = ttmi_likelihood_of(data, model, o);
    watcher w = {.options = ttmi_options(o)};
    ttc_result *found = NULL;
    ttcme_network *best = NULL;
    int32_t *bits = calloc(data->pairs + 1, sizeof *bits);
    status = bits ? ttmi_result_create(&l, &w.result) : ttci_no_memory();
    status = status ? status : find_start(data, w.options, bits);
    status = status ? status
                    : ttcme_network_create_from_index(data, bits, data->pairs, &w.result->network);
    ttmi_estimate first; /* a solver's refusal is reported at once */
    status = status ? status : ttmi_total_likelihood(&l, w.result->network, &first, NULL);
    status = status ? status : search(&l, &w, bits, &found);
    status =
        status ? status
               : ttcme_network_create_from_index(data, ttc_result_index(found), data->pairs, &best);
    if (!status) {
        ttcme_network_destroy(w.result->network);
        w.result->network = best;
        w.result->stop = ttc_result_stop(found);
        status = ttmi_result_evaluate(w.result, &l);
    }
    if (status)
        ttcme_result_destroy(w.result);
    else
        *out = w.result;
    ttc_result_destroy(found);
    free(bits);
    return status;
}
