/* Running the sampler's chains from the inferred network, with the rates at their estimates. */
#include "infer_probabilities.h"

#include "infer_evidence.h"

static ttc_status sample_given_rates(ttmi_inference *run, ttmi_summary *summary)
{
    ttmi_sampling sampling = {.data = run->data,
                              .model = run->estimation.likelihood.model,
                              .log_odds = run->links.log_odds,
                              .transmission_prior = 1};
    sampling.model.first_chosen = true; /* so that it is the likelihood's, and is not learnt */
    ttc_status status = ttmi_sampling_open(&sampling);
    if (!status)
        status = ttmi_sample_links(run, &sampling, summary);
    ttmi_sampling_close(&sampling);
    return status;
}

ttc_status ttmi_find_probabilities(ttmi_inference *run)
{
    /* The sampler would fail on impossible data. The result explains them in a note instead. */
    ttmi_estimate total;
    ttc_status status =
        ttmi_sum_parts(&run->estimation.likelihood, &run->estimation.fit.parts, &total, NULL);
    if (status || total.value == -INFINITY)
        return status;

    ttcme_result *result = run->estimation.result;
    status = ttmi_result_reserve_probabilities(result, run->data);
    if (status)
        return status;
    status = ttmi_weigh_evidence(run);
    if (status || ttmi_is_stopped(run) || ttmi_is_ruled_against(&run->evidence))
        return status;
    ttmi_summary summary = {0};
    if (!ttmi_is_beta_unbounded(result))
        return sample_given_rates(run, &summary);
    /* Weighing the evidence may have sampled them already. */
    return result->has_probabilities ? TTC_OK : ttmi_sample_with_rates(run, &summary);
}
