/* Running the sampler's chains from the inferred network, with nothing but the links unknown. */
#include "infer_probabilities.h"

#include "sampler/chains.h"

static ttc_status run_chains(ttmi_inference *run, ttmi_sampling *sampling)
{
    ttmi_estimation *estimation = &run->estimation;
    ttcme_result *result = estimation->result;
    const ttcme_options *options = estimation->options;
    ttmi_summary summary = {0};
    ttmi_chains chains = {
        .sampling = sampling,
        .start = result->network,
        .seed = options->search.seed,
        .threads = options->settings.threads,
        .schedule = {.chains = options->chains, .effective_draws = options->effective_draws},
        .progress = &estimation->progress,
        .summary = &summary,
        .summary_pool = &estimation->pool,
        .probabilities = result->probabilities};
    ttc_status status = ttmi_run_chains(&chains);
    if (status)
        return status;
    result->has_probabilities = !ttmi_is_stopped(run);
    if (result->has_probabilities && !ttmi_links_converged(&summary, options->effective_draws))
        run->link_error = summary.link_error;
    return TTC_OK;
}

ttc_status ttmi_find_probabilities(ttmi_inference *run)
{
    ttc_status status = ttmi_result_reserve_probabilities(run->estimation.result, run->data);
    if (status)
        return status;
    ttmi_sampling sampling = {.data = run->data,
                              .model = run->estimation.likelihood.model,
                              .log_odds = run->links.log_odds,
                              .transmission_prior = 1};
    sampling.model.first_chosen = true; /* so that it is the likelihood's, and is not learnt */
    status = ttmi_sampling_open(&sampling);
    if (!status)
        status = run_chains(run, &sampling);
    ttmi_sampling_close(&sampling);
    return status;
}
