/* Results, and the evaluation of a given network. */
#include "inference/result.h"

#include "inference/options.h"
#include "support/error.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

ttc_status ttmi_result_create(const ttmi_likelihood *l, ttcme_result **out)
{
    ttcme_result r = {
        .model = l->model, .total = {NAN, l->settings.solver}, .groups = l->data->group_count};
    r.parts = ttci_take(&r.pool, r.groups, sizeof *r.parts);
    *out = ttci_take(&r.pool, 1, sizeof r);
    if (!*out) {
        ttci_pool_free(&r.pool);
        return ttci_no_memory();
    }
    for (size_t g = 0; g < r.groups; g++)
        r.parts[g] = NAN;
    **out = r;
    return TTC_OK;
}

void ttcme_result_destroy(ttcme_result *r)
{
    if (!r)
        return;
    ttcme_network_destroy(r->network);
    ttci_pool_free(&r->pool);
}

ttc_status ttmi_result_note(ttcme_result *r, const char *format, ...)
{
    char text[TTCI_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    const char *note = ttci_take_text(&r->pool, text);
    if (!note)
        return ttci_no_memory();
    if (r->note_count < TTMI_MAX_NOTES)
        r->notes[r->note_count++] = note;
    return TTC_OK;
}

ttc_status ttmi_result_evaluate(ttcme_result *r, const ttmi_likelihood *l)
{
    ttmi_estimate total;
    ttc_status status = ttmi_total_likelihood(l, r->network, &total, r->parts);
    if (status)
        return status;
    r->model = l->model;
    r->total = total;
    if (total.value > -INFINITY)
        return TTC_OK;
    size_t g = 0;
    while (r->parts[g] > -INFINITY)
        g++;
    char text[TTCI_MESSAGE_SIZE];
    ttcme_network *own;
    status =
        ttmi_network_part(r->network, l->data->groups[g].first, l->data->groups[g].nodes, &own);
    status = status ? status : ttmi_explain_impossible(l, g, own, text, sizeof text);
    ttcme_network_destroy(own);
    return status ? status : ttmi_result_note(r, "%s", text);
}

ttc_status ttcme_evaluate(const ttcme_data *data, const ttcme_model *model,
                          const ttcme_network *network, const ttcme_options *o, ttcme_result **out)
{
    if (!out)
        return ttci_null("out");
    *out = NULL;
    ttc_status status = data ? ttmi_check_known(model) : ttci_null("data");
    status = status ? status : ttmi_check_network(network, data);
    if (status)
        return status;
    ttmi_likelihood l = ttmi_likelihood_of(data, model, o);
    ttcme_result *r;
    status = ttmi_result_create(&l, &r);
    status = status ? status : ttmi_network_copy(network, &r->network);
    status = status ? status : ttmi_result_evaluate(r, &l);
    if (status)
        ttcme_result_destroy(r);
    else
        *out = r;
    return status;
}

double ttcme_result_log_likelihood(const ttcme_result *r) { return r ? r->total.value : NAN; }
const ttcme_network *ttcme_result_network(const ttcme_result *r) { return r ? r->network : NULL; }
uint64_t ttcme_result_evaluations(const ttcme_result *r) { return r ? r->evaluations : 0; }
ttc_stop ttcme_result_stop(const ttcme_result *r) { return r ? r->stop : TTC_STOP_NONE; }
size_t ttcme_result_note_count(const ttcme_result *r) { return r ? r->note_count : 0; }

ttcme_solver ttcme_result_solver(const ttcme_result *r)
{
    return r ? r->total.solver : TTCME_SOLVER_AUTO;
}

double ttcme_result_group_log_likelihood(const ttcme_result *r, size_t group)
{
    return r && group < r->groups ? r->parts[group] : NAN;
}

double ttcme_result_rate(const ttcme_result *r, ttcme_rate rate)
{
    return r && (unsigned)rate < TTMI_RATES ? r->model.rates[rate] : NAN;
}

const char *ttcme_result_note(const ttcme_result *r, size_t i)
{
    return i < ttcme_result_note_count(r) ? r->notes[i] : NULL;
}
