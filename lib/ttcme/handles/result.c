/* Making a result, and reading it. */
#include "handles/result.h"

#include "base/error.h"
#include "base/platform/floating.h"
#include "base/utf8.h"
#include "model/scales.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

ttc_status ttmi_result_create(const ttmi_study *study, const ttmi_likelihood *likelihood,
                              ttcme_result **out)
{
    ttcme_result r = {.model = ttmi_uncentred(&likelihood->model),
                      .total = {.value = NAN, .solver = likelihood->settings.solver},
                      .group_count = likelihood->data->group_count,
                      .aic = NAN,
                      .weighed_transmission = NAN,
                      .transmission = {.null_log_likelihood = NAN, .p_value = NAN}};
    r.groups = ttci_take(&r.pool, r.group_count, sizeof *r.groups);
    for (size_t i = 0; i < ttmi_parameter_count(&r.model); i++)
        r.names[i] = ttci_take_text(&r.pool, ttmi_parameter_name(study, i));
    *out = ttci_take(&r.pool, 1, sizeof r);
    if (!*out) {
        ttci_pool_free(&r.pool);
        return ttci_no_memory();
    }
    for (size_t g = 0; g < r.group_count; g++)
        r.groups[g].value = NAN;
    for (int i = 0; i < TTMI_MAX_PARAMETERS; i++)
        r.uncertainties[i] = (ttmi_uncertainty){.error = NAN, .low = NAN, .high = NAN};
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
    ttci_mend_utf8(text);
    const char *note = ttci_take_text(&r->pool, text);
    if (!note)
        return ttci_no_memory();
    if (r->note_count < TTMI_MAX_NOTES)
        r->notes[r->note_count++] = note;
    return TTC_OK;
}

ttc_status ttmi_result_evaluate_parts(ttcme_result *r, const ttmi_likelihood *likelihood,
                                      const ttmi_parts *parts)
{
    ttmi_estimate total;
    ttc_status status = ttmi_sum_parts(likelihood, parts, &total, r->groups);
    if (status)
        return status;
    r->model = ttmi_uncentred(&likelihood->model);
    r->total = total;
    return TTC_OK;
}

ttc_status ttmi_result_evaluate(ttcme_result *r, const ttmi_likelihood *likelihood,
                                const ttcme_solver *solvers)
{
    ttmi_parts parts = {0};
    ttc_status status = ttmi_split_data(likelihood, r->network, solvers, TTMI_USED_ONCE, &parts);
    if (!status)
        status = ttmi_result_evaluate_parts(r, likelihood, &parts);
    ttmi_parts_free(&parts);
    return status;
}

ttc_status ttmi_result_reserve_probabilities(ttcme_result *r, const ttcme_data *data)
{
    r->probabilities = ttci_take(&r->pool, data->pairs, sizeof *r->probabilities);
    r->rows = ttci_take(&r->pool, data->nodes, sizeof *r->rows);
    if (r->pool.failed)
        return ttci_no_memory();
    for (size_t node = 0; node < data->nodes; node++) {
        const ttmi_group *group = &data->groups[data->members[node].group];
        size_t earlier_pairs = ttmi_pairs_among(node - group->first);
        r->rows[node] = (ttmi_pair_row){.first_node = group->first,
                                        .first_pair = group->first_pair + earlier_pairs};
    }
    return TTC_OK;
}

double ttcme_result_log_likelihood(const ttcme_result *r)
{
    TTCI_GUARD_FLOATING();
    return r ? r->total.value : NAN;
}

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
    TTCI_GUARD_FLOATING();
    return r && group < r->group_count ? r->groups[group].value : NAN;
}

double ttcme_result_aic(const ttcme_result *r)
{
    TTCI_GUARD_FLOATING();
    return r ? r->aic : NAN;
}

double ttcme_result_null_log_likelihood(const ttcme_result *r)
{
    TTCI_GUARD_FLOATING();
    return r ? r->transmission.null_log_likelihood : NAN;
}

double ttcme_result_transmission_p_value(const ttcme_result *r)
{
    TTCI_GUARD_FLOATING();
    return r ? r->transmission.p_value : NAN;
}

double ttcme_result_link_probability(const ttcme_result *r, size_t a, size_t b)
{
    TTCI_GUARD_FLOATING();
    size_t low = ttci_min(a, b), high = ttci_max(a, b);
    if (!r || !r->has_probabilities || high >= r->network->nodes)
        return NAN;
    const ttmi_pair_row *row = &r->rows[high];
    if (low == high || low < row->first_node)
        return 0; /* a node has no link to itself, or into another group */
    return r->probabilities[row->first_pair + low - row->first_node];
}

double ttcme_result_transmission_probability(const ttcme_result *r)
{
    TTCI_GUARD_FLOATING();
    if (!r)
        return NAN;
    return r->summary ? r->summary->transmission_probability : r->weighed_transmission;
}

const float *ttcme_result_infected_chances(const ttcme_result *r, size_t group, size_t series)
{
    if (!r || !r->infected || group >= r->group_count)
        return NULL;
    size_t first = r->first_series[group];
    return series < r->first_series[group + 1] - first ? r->infected[first + series] : NULL;
}

size_t ttcme_result_chain_count(const ttcme_result *r)
{
    return r && r->summary ? r->summary->chain_count : 0;
}

size_t ttcme_result_draw_count(const ttcme_result *r)
{
    return r && r->summary ? r->summary->draw_count : 0;
}

const char *ttcme_result_note(const ttcme_result *r, size_t i)
{
    return i < ttcme_result_note_count(r) ? r->notes[i] : NULL;
}
