/* ttcme_sample(): the joint posterior of the links, the parameters and the hidden paths. */
#include "base/error.h"
#include "base/platform/floating.h"
#include "data/networks.h"
#include "handles/notes.h"
#include "handles/options.h"
#include "handles/sample_notes.h"
#include "sampler/chains.h"
#include "sampler/untouched.h"

#include <string.h>

enum { MAX_PAIRS = 50000000 };

typedef struct {
    const ttcme_options *options;
    ttmi_study study;
    ttmi_sampling sampling;
    ttmi_prior_range ranges[TTMI_MAX_PARAMETERS];
    ttmi_chains chains;
    ttmi_progress progress;
    ttcme_result *result;
} sample_run;

static bool report_progress(void *user)
{
    const sample_run *run = user;
    ttcme_result *result = run->result;
    result->evaluations = run->chains.sweeps;
    int stop;
    TTCI_CALL_HOST(stop = run->options->progress(result, run->options->progress_user));
    return !stop;
}

static ttc_status set_parameter_prior(sample_run *run, const ttmi_parameter_prior *prior)
{
    const ttmi_model *model = &run->study.model;
    for (size_t i = 0; i < ttmi_parameter_count(model); i++) {
        if (strcmp(prior->name, ttmi_parameter_name(&run->study, i)) != 0 ||
            (i < TTMI_RATES && !ttmi_has_rate(model, (ttcme_rate)i)))
            continue;
        if (!isnan(model->parameters[i]))
            return ttci_invalid("%s has a prior, but it is not sampled: its value is fixed at %g",
                                prior->name, model->parameters[i]);
        run->ranges[i] = (ttmi_prior_range){.low = prior->low, .high = prior->high};
        return TTC_OK;
    }
    return ttci_invalid("there is a prior for '%s', but the model has no such parameter",
                        prior->name);
}

static ttc_status set_link_priors(sample_run *run)
{
    const ttcme_data *data = run->study.data;
    if (data->pairs > MAX_PAIRS)
        return ttmi_refuse_pairs(data, "the sampler", MAX_PAIRS,
                                 "give the network, or split the nodes into groups");
    double *log_odds = ttci_take(&run->sampling.pool, data->pairs, sizeof *log_odds);
    if (!log_odds)
        return ttci_no_memory();
    run->sampling.log_odds = log_odds;
    const ttcme_options *options = run->options;
    return ttmi_prior_odds(options, data, options->has_prior ? options->prior : NAN, log_odds);
}

static ttc_status open_sampling(sample_run *run, const ttcme_network *network)
{
    const ttmi_study *study = &run->study;
    run->sampling = (ttmi_sampling){
        .data = study->data, .model = study->model, .network = network, .ranges = run->ranges};
    ttc_status status = ttmi_check_intervals(study->data);
    if (status)
        return status;
    status = network ? ttmi_check_network(network, study->data) : set_link_priors(run);
    for (size_t i = 0; !status && i < run->options->parameter_prior_count; i++)
        status = set_parameter_prior(run, &run->options->parameter_priors[i]);
    if (status)
        return status;
    status = ttmi_sampling_open(&run->sampling);
    if (status)
        return status;

    bool untouched[TTMI_MAX_PARAMETERS];
    ttmi_fix_untouched(&run->sampling, untouched);
    for (size_t i = 0; i < ttmi_parameter_count(&study->model); i++)
        if (untouched[i])
            run->result->uncertainties[i].standing = TTMI_UNTOUCHED;
    bool beta_sampled = isnan(run->sampling.model.parameters[TTCME_RATE_BETA]);
    run->sampling.transmission_prior = beta_sampled ? run->options->transmission_prior : 1;
    return TTC_OK;
}

/* An array for each series' chances of being infectious; NULL if memory runs out. */
static float **take_infected(ttcme_result *result, const ttcme_data *data)
{
    size_t *first = ttci_take(&result->pool, data->group_count + 1, sizeof *first);
    if (!first)
        return NULL;
    result->first_series = first;
    for (size_t g = 0; g < data->group_count; g++)
        first[g + 1] = first[g] + data->groups[g].series_count;
    float **infected = ttci_take(&result->pool, first[data->group_count], sizeof *infected);
    float *cells = ttci_take(&result->pool, ttmi_cell_count(data), sizeof *cells);
    if (result->pool.failed)
        return NULL;
    for (size_t g = 0; g < data->group_count; g++)
        for (size_t s = 0; s < data->groups[g].series_count; s++) {
            infected[first[g] + s] = cells;
            cells += data->groups[g].series[s].length * data->groups[g].nodes;
        }
    return infected;
}

static ttc_status run_chains(sample_run *run)
{
    const ttcme_options *options = run->options;
    ttcme_result *result = run->result;
    ttc_status status = run->sampling.network
                            ? ttmi_network_copy(run->sampling.network, &result->network)
                            : ttmi_result_reserve_probabilities(result, run->study.data);
    if (status)
        return status;
    result->summary = ttci_take(&result->pool, 1, sizeof *result->summary);
    float **infected = take_infected(result, run->study.data);
    if (!infected)
        return ttci_no_memory();
    result->summary->transmission_probability = NAN;

    run->progress =
        (ttmi_progress){.callback = options->progress ? report_progress : NULL, .user = run};
    run->chains = (ttmi_chains){.sampling = &run->sampling,
                                .seed = options->search.seed,
                                .threads = options->settings.threads,
                                .schedule = {.chains = options->chains,
                                             .effective_draws = options->effective_draws,
                                             .max_sweeps = options->search.max_sweeps},
                                .progress = &run->progress,
                                .summary = result->summary,
                                .summary_pool = &result->pool,
                                .probabilities = result->probabilities,
                                .infected = infected};
    status = ttmi_run_chains(&run->chains);
    result->infected = infected;
    result->evaluations = run->chains.sweeps;
    result->stop = run->chains.stop;
    return status;
}

static ttc_status keep_likely_links(ttcme_result *result, const ttcme_data *data)
{
    ttmi_link_list list = {0};
    const double *probability = result->probabilities;
    for (const ttmi_group *group = data->groups; group < data->groups + data->group_count; group++)
        for (size_t b = 1; b < group->nodes; b++)
            for (size_t a = 0; a < b; a++)
                if (*probability++ > 0.5)
                    ttmi_add_link(&list, group->first + a, group->first + b);
    result->has_probabilities = true;
    return ttmi_finish_links(&list, data->nodes, &result->network);
}

static ttc_status sample(sample_run *run, const ttcme_network *network)
{
    const ttmi_likelihood likelihood = ttmi_likelihood_of(&run->study, NULL);
    ttc_status status = ttmi_result_create(&run->study, &likelihood, &run->result);
    if (status)
        return status;
    status = open_sampling(run, network);
    if (status)
        return status;
    status = run_chains(run);
    if (status)
        return status;
    status = network ? TTC_OK : keep_likely_links(run->result, run->study.data);
    if (status)
        return status;
    status = ttmi_note_sample(run->result, &run->chains);
    if (status)
        return status;
    return ttmi_note_likelihood(run->result, &likelihood);
}

ttc_status ttcme_sample(const ttcme_data *data, const ttcme_model *model,
                        const ttcme_network *network, const ttcme_options *o, ttcme_result **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    sample_run run = {.options = ttmi_options(o)};
    ttc_status status = ttmi_study_open(&run.study, data, model);
    if (!status)
        status = sample(&run, network);
    ttmi_sampling_close(&run.sampling);
    ttmi_study_close(&run.study);
    if (status)
        ttcme_result_destroy(run.result);
    else
        *out = run.result;
    return status;
}
