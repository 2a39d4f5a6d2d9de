/* The beginning and the end of an estimation, and the bridge from its stages to the user's progress
 * callback. */
#include "estimation.h"

#include "base/error.h"
#include "base/platform/floating.h"
#include "data/networks.h"
#include "data/subgroup.h"
#include "handles/fit_notes.h"
#include "model/scales.h"
#include "solvers/records.h"

#include <math.h>

/* Brings the result up to date, and shows it to the user. */
static bool report_progress(void *user)
{
    const ttmi_estimation *estimation = user;
    ttcme_result *result = estimation->result;
    result->evaluations = estimation->progress.evaluations;
    result->total.value = 0;
    for (size_t g = 0; g < result->group_count; g++)
        result->total.value += result->groups[g].value;
    /* A fit without a search has no terms for the groups until it ends. */
    if (isnan(result->total.value) && estimation->fit.ascent.best.has_gradient)
        result->total.value = estimation->fit.ascent.best.value;
    const ttcme_options *options = estimation->options;
    int stop;
    TTCI_CALL_HOST(stop = options->progress(result, options->progress_user));
    return !stop;
}

ttc_status ttmi_estimation_open(ttmi_estimation *estimation, const ttcme_data *data,
                                const ttcme_model *model, const ttcme_network *network,
                                const ttcme_options *o)
{
    const ttcme_options *options = ttmi_options(o);
    *estimation = (ttmi_estimation){.options = options};
    ttc_status status = ttmi_study_open(&estimation->study, data, model);
    if (status)
        return status;
    status = ttmi_check_intervals(data);
    if (status)
        return status;

    estimation->likelihood = ttmi_likelihood_of(&estimation->study, options);
    status = network ? ttmi_check_network(network, data) : TTC_OK;
    if (status)
        return status;
    estimation->likelihood.is_cohort = network && ttmi_is_cohort(data, network);
    status = ttmi_fit_open(&estimation->fit, &estimation->pool, &estimation->likelihood, network,
                           &estimation->progress);
    if (status)
        return status;
    estimation->unknown = estimation->fit.design.unknown;
    for (size_t i = 0; i < TTMI_MAX_PARAMETERS; i++)
        estimation->any_unknown |= estimation->unknown[i];

    estimation->solvers =
        ttci_take(&estimation->pool, data->group_count, sizeof *estimation->solvers);
    if (!estimation->solvers)
        return ttci_no_memory();
    status = ttmi_result_create(&estimation->study, &estimation->likelihood, &estimation->result);
    if (status)
        return status;
    estimation->progress = (ttmi_progress){.callback = options->progress ? report_progress : NULL,
                                           .user = estimation,
                                           .groups = estimation->result->groups};
    if (!options->journal)
        return TTC_OK;
    return ttmi_records_open(&estimation->likelihood, &estimation->study.model, options->journal);
}

ttc_status ttmi_estimation_fit_rates(ttmi_estimation *estimation, double tolerance)
{
    ttcme_result *result = estimation->result;
    ttc_status status =
        ttmi_fit_climb(&estimation->fit, result->network, estimation->solvers, tolerance);
    result->model = ttmi_uncentred(&estimation->likelihood.model);
    return status;
}

ttc_status ttmi_estimation_finish_fit(ttmi_estimation *estimation)
{
    ttc_status status = ttmi_fit_finish(&estimation->fit);
    estimation->result->model = ttmi_uncentred(&estimation->likelihood.model);
    if (status || estimation->progress.stopped)
        return status;
    status = ttmi_find_uncertainties(&estimation->fit, estimation->result->uncertainties);
    if (status)
        return status;
    return ttmi_compare_first_states(&estimation->fit, &estimation->first_state);
}

static ttc_stop reason_for_stopping(const ttmi_progress *progress,
                                    const ttmi_search_summary *search)
{
    if (progress->stopped)
        return TTC_STOP_REQUEST;
    if (search && search->limit != TTC_STOP_NONE)
        return search->limit;
    return TTC_STOP_COMPLETE;
}

ttc_status ttmi_estimation_conclude(ttmi_estimation *estimation, const ttmi_search_summary *search)
{
    const ttmi_likelihood *likelihood = &estimation->likelihood;
    ttcme_result *result = estimation->result;
    result->stop = reason_for_stopping(&estimation->progress, search);

    /* A solver that the user named has the last word, even if a cheaper one was in use at a stop.
     */
    const ttcme_solver *solvers = likelihood->settings.named ? NULL : estimation->solvers;
    ttc_status status =
        search ? ttmi_result_evaluate(result, likelihood, solvers)
               : ttmi_result_evaluate_parts(result, likelihood, &estimation->fit.parts);
    if (status)
        return status;
    status = ttmi_note_likelihood(result, likelihood);
    if (status)
        return status;
    if (!(result->total.value > -INFINITY))
        return TTC_OK; /* with impossible data, there is no more to say */
    status = search ? ttmi_note_network(result, search)
                    : ttmi_note_spared_time(result, &estimation->fit.time);
    if (status)
        return status;
    status = ttmi_note_estimates(result, &estimation->fit);
    if (status)
        return status;
    return ttmi_note_first_state(result, &estimation->first_state);
}

ttc_status ttmi_estimation_close(ttmi_estimation *estimation, ttc_status status, ttcme_result **out)
{
    ttc_status journal_status = ttci_journal_close(estimation->likelihood.journal);
    if (status == TTC_OK)
        status = journal_status;
    ttmi_fit_close(&estimation->fit);
    ttci_pool_free(&estimation->pool);
    ttmi_study_close(&estimation->study);

    ttcme_result *result = estimation->result;
    if (!result)
        return status;

    /* The study has been accepted, so a limit is a solver's or the search's. */
    if (status == TTC_ERROR_LIMIT)
        ttci_set_message("%s; or run 'ttcme sample', which needs no solver and takes large groups",
                         ttc_last_error());
    if (status && estimation->progress.evaluations == 0) {
        ttcme_result_destroy(result);
        return status;
    }
    result->evaluations = estimation->progress.evaluations;
    if (status)
        result->stop = TTC_STOP_ERROR;
    *out = result;
    return status;
}
