/* Setting up an inference, and keeping its solvers and its result up to date. */
#include "inference.h"

#include "base/error.h"
#include "data/networks.h"
#include "network/solver_choice.h"
#include "sampler/chains.h"

enum { MAX_PAIRS = 5000000 };

ttc_status ttmi_choose_search_solver(ttmi_inference *run, size_t group)
{
    const ttmi_links links = ttmi_inferred_links(run, group);
    return ttmi_affordable_solver(&run->estimation.likelihood, group, &links,
                                  &run->estimation.solvers[group]);
}

ttc_status ttmi_publish_network(ttmi_inference *run)
{
    ttcme_result *result = run->estimation.result;
    ttcme_network *network;
    ttc_status status =
        ttcme_network_create_from_index(run->data, run->links.bits, run->links.pairs, &network);
    if (status)
        return status;
    ttcme_network_destroy(result->network);
    result->network = network;
    return TTC_OK;
}

ttc_status ttmi_sample_links(ttmi_inference *run, const ttmi_sampling *sampling,
                             ttmi_summary *summary)
{
    ttmi_estimation *estimation = &run->estimation;
    ttcme_result *result = estimation->result;
    const ttcme_options *options = estimation->options;
    ttmi_chains chains = {
        .sampling = sampling,
        .start = result->network,
        .seed = options->search.seed,
        .threads = options->settings.threads,
        .schedule = {.chains = options->chains, .effective_draws = options->effective_draws},
        .progress = &estimation->progress,
        .summary = summary,
        .summary_pool = &estimation->pool,
        .probabilities = result->probabilities};
    ttc_status status = ttmi_run_chains(&chains);
    if (status)
        return status;
    result->has_probabilities = !ttmi_is_stopped(run);
    bool rough =
        result->has_probabilities && !ttmi_links_converged(summary, options->effective_draws);
    run->link_error = rough ? summary->link_error : 0;
    return TTC_OK;
}

ttc_status ttmi_inference_set_up(ttmi_inference *run)
{
    const ttcme_options *options = run->estimation.options;
    ttci_pool *pool = &run->estimation.pool;
    size_t pairs = run->data->pairs;
    if (pairs > MAX_PAIRS)
        return ttmi_refuse_pairs(run->data, "inference", MAX_PAIRS, "split the nodes into groups");
    double *log_odds = ttci_take(pool, pairs, sizeof *log_odds);
    run->links = (ttmi_links){.pairs = pairs,
                              .log_odds = log_odds,
                              .has_prior = options->has_prior || options->pair_prior_count > 0};
    run->links.bits = ttci_take(pool, pairs, sizeof *run->links.bits);
    run->links.margins = ttci_take(pool, pairs, sizeof *run->links.margins);
    run->earlier_bits = ttci_take(pool, pairs, sizeof *run->earlier_bits);
    run->weights = ttci_take(pool, pairs, sizeof *run->weights);
    run->screened = ttci_take(pool, run->data->group_count, sizeof *run->screened);
    run->limits = ttci_take(pool, run->data->group_count, sizeof *run->limits);
    if (pool->failed)
        return ttci_no_memory();
    ttc_status status = ttmi_prior_odds(options, run->data, options->prior, log_odds);
    if (status)
        return status;

    /* A solver that cannot take the data is reported before any time is spent. */
    for (size_t g = 0; g < run->data->group_count; g++) {
        run->limits[g] = TTC_STOP_NONE;
        status = ttmi_choose_search_solver(run, g);
        if (status)
            return status;
    }
    return TTC_OK;
}
