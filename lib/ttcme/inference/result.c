/* Results, and the evaluation of a given network. */
#include "inference/result.h"

#include "base/error.h"
#include "data/networks.h"
#include "inference/options.h"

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
        r.parts[g].value = NAN;
    for (int i = 0; i < TTMI_RATES; i++)
        r.errors[i] = NAN;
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

/* Notes the first group whose data are impossible, and whether any is too coarse for the
 * approximation that it got. */
static ttc_status note_groups(ttcme_result *r, const ttmi_likelihood *l)
{
    ttc_status status = TTC_OK;
    bool impossible = false, coarse = false;
    for (size_t g = 0; g < r->groups && !status; g++) {
        char text[TTCI_MESSAGE_SIZE];
        ttcme_network *own;
        status =
            ttmi_network_part(r->network, l->data->groups[g].first, l->data->groups[g].nodes, &own);
        if (!status && r->parts[g].value == -INFINITY && !impossible) {
            impossible = true;
            status = ttmi_explain_impossible(l, g, own, text, sizeof text);
            status = status ? status : ttmi_result_note(r, "%s", text);
        }
        coarse |= !status && r->parts[g].solver == TTCME_SOLVER_APPROX &&
                  !ttmi_is_well_sampled(l, g, own);
        ttcme_network_destroy(own);
    }
    return status || !coarse
               ? status
               : ttmi_result_note(r, "Warning: the snapshots are too far apart for the approximate "
                                     "solver, so the result may be badly biased.");
}

ttc_status ttmi_result_evaluate(ttcme_result *r, const ttmi_likelihood *l,
                                const ttcme_solver *solvers)
{
    ttmi_estimate total;
    ttc_status status = ttmi_total_likelihood(l, r->network, solvers, &total, r->parts);
    if (status)
        return status;
    r->model = l->model;
    r->total = total;
    bool approximate = total.solver == TTCME_SOLVER_APPROX;
    if (approximate)
        status = ttmi_result_note(r, "The result rests on the approximate solver.");
    if (!status && (approximate || total.value == -INFINITY))
        status = note_groups(r, l);
    if (!status && l->model.sensitivity + l->model.specificity <= 1)
        status = ttmi_result_note(
            r, "The test is no better than chance: check its sensitivity and specificity.");
    for (size_t i = 0; i < TTMI_WARNING_KINDS && !status; i++)
        if (l->data->warnings[i])
            status = ttmi_result_note(r, "%s", l->data->warnings[i]);
    return status;
}

ttc_status ttcme_loglik(const ttcme_data *data, const ttcme_model *model,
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
    status = status ? status : ttmi_result_evaluate(r, &l, NULL);
    if (status) {
        ttcme_result_destroy(r);
        return status;
    }
    r->stop = TTC_STOP_COMPLETE;
    *out = r;
    return TTC_OK;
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
    return r && group < r->groups ? r->parts[group].value : NAN;
}

double ttcme_result_rate(const ttcme_result *r, ttcme_rate rate)
{
    return r && (unsigned)rate < TTMI_RATES ? r->model.rates[rate] : NAN;
}

double ttcme_result_standard_error(const ttcme_result *r, ttcme_rate rate)
{
    return r && (unsigned)rate < TTMI_RATES ? r->errors[rate] : NAN;
}

double ttcme_result_link_probability(const ttcme_result *r, size_t a, size_t b)
{
    size_t low = ttci_min(a, b), high = ttci_max(a, b);
    if (!r || !r->has_probabilities || high >= r->network->nodes)
        return NAN;
    const ttmi_pair_row *row = &r->rows[high];
    return low == high || low < row->first_node
               ? 0
               : r->probabilities[row->first_pair + low - row->first_node];
}

const char *ttcme_result_note(const ttcme_result *r, size_t i)
{
    return i < ttcme_result_note_count(r) ? r->notes[i] : NULL;
}
