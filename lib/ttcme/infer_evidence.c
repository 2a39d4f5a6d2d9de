/* The network found may be proof enough. Otherwise the sampler decides, with the rates unknown. */
#include "infer_evidence.h"

#include "base/error.h"
#include "fit/transmission.h"
#include "sampler/untouched.h"

/* A gain in log-likelihood that is proof, beyond what the choice of links accounts for. It leaves
 * room for the fitted beta, which costs a few units. */
#define DECISIVE_GAIN 10.0

/* Minus the log of the network's prior probability, if each count of links is as likely as any
 * other, and so is each network with that count. */
static double log_choices(const ttmi_links *links)
{
    size_t pairs = 0, chosen = 0;
    for (size_t pair = 0; pair < links->pairs; pair++) {
        if (!ttmi_is_free(links->log_odds, pair))
            continue;
        pairs++;
        chosen += links->bits[pair] != 0;
    }
    double sum = log((double)pairs + 1);
    for (size_t k = 0; k < chosen; k++)
        sum += log((double)(pairs - k) / (double)(k + 1));
    return sum;
}

/* One network's likelihood times its prior is a lower bound on the evidence for transmission. The
 * question is also left alone if the data cannot be fitted without transmission. */
static ttc_status check_doubt(const ttmi_inference *run, bool *in_doubt)
{
    const ttmi_fit *fit = &run->estimation.fit;
    *in_doubt = run->estimation.result->network->links == 0;
    if (*in_doubt)
        return TTC_OK;
    ttmi_transmission_test test;
    double null_parameters[TTMI_MAX_PARAMETERS];
    ttc_status status =
        ttmi_test_transmission(fit, &run->estimation.study.model, &test, null_parameters);
    double gain = fit->ascent.best.value - test.null_log_likelihood;
    *in_doubt = gain < log_choices(&run->links) + DECISIVE_GAIN;
    return status;
}

ttc_status ttmi_sample_with_rates(ttmi_inference *run, ttmi_summary *summary)
{
    ttmi_estimation *estimation = &run->estimation;
    const ttcme_options *options = estimation->options;
    double *log_odds = ttci_take(&estimation->pool, run->data->pairs, sizeof *log_odds);
    if (!log_odds)
        return ttci_no_memory();
    ttc_status status =
        ttmi_prior_odds(options, run->data, options->has_prior ? options->prior : NAN, log_odds);
    if (status)
        return status;
    ttmi_sampling sampling = {.data = run->data,
                              .model = estimation->study.model,
                              .log_odds = log_odds,
                              .transmission_prior = options->transmission_prior};
    status = ttmi_sampling_open(&sampling);
    if (!status) {
        bool untouched[TTMI_MAX_PARAMETERS];
        ttmi_fix_untouched(&sampling, untouched);
        status = ttmi_sample_links(run, &sampling, summary);
    }
    ttmi_sampling_close(&sampling);
    return status;
}

static ttc_status fit_without_transmission(ttmi_inference *run)
{
    ttmi_estimation *estimation = &run->estimation;
    for (size_t pair = 0; pair < run->links.pairs; pair++)
        run->links.bits[pair] = run->links.log_odds[pair] == INFINITY;
    ttc_status status = ttmi_publish_network(run);
    if (status)
        return status;
    ttmi_fit_close(&estimation->fit);
    estimation->likelihood.model = estimation->study.model;
    estimation->likelihood.model.parameters[TTCME_RATE_BETA] = 0;
    estimation->first_state = (ttmi_first_state_check){0};
    status = ttmi_fit_open(&estimation->fit, &estimation->pool, &estimation->likelihood,
                           estimation->result->network, &estimation->progress);
    if (status)
        return status;
    status = ttmi_estimation_fit_rates(estimation, TTMI_FINE_FIT);
    if (status)
        return status;
    return ttmi_estimation_finish_fit(estimation);
}

ttc_status ttmi_weigh_evidence(ttmi_inference *run)
{
    ttmi_estimation *estimation = &run->estimation;
    double prior = estimation->options->transmission_prior;
    if (!estimation->unknown[TTCME_RATE_BETA] || prior == 1 ||
        !ttmi_fit_has_maximum(&estimation->fit))
        return TTC_OK;
    bool in_doubt;
    ttc_status status = check_doubt(run, &in_doubt);
    if (status || !in_doubt)
        return status;
    ttmi_summary summary = {0};
    status = ttmi_sample_with_rates(run, &summary);
    if (status || ttmi_is_stopped(run))
        return ttmi_is_optional_failure(status) ? TTC_OK : status;
    run->evidence =
        (ttmi_transmission_evidence){.prior = prior, .posterior = summary.transmission_probability};
    estimation->result->weighed_transmission = summary.transmission_probability;
    if (!ttmi_is_ruled_against(&run->evidence))
        return TTC_OK;

    status = fit_without_transmission(run);
    const double *beta = summary.marginals[TTCME_RATE_BETA].statistics;
    estimation->result->uncertainties[TTCME_RATE_BETA] =
        (ttmi_uncertainty){.standing = TTMI_VAGUE,
                           .error = beta[TTCME_STATISTIC_ERROR],
                           .high = beta[TTCME_STATISTIC_HIGH]};
    return status;
}
