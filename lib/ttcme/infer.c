/* ttcme_infer(): the most probable network, with the unknown rates.
 *
 * It finds a network to start from. Each round then screens and searches every group, and fits the
 * rates, until the network stands still. Last come the link probabilities, if they are wanted.
 */
#include "base/error.h"
#include "base/platform/floating.h"
#include "infer_rounds.h"
#include "infer_start.h"
#include "network/solver_choice.h"
#include "sampler/sampler.h"

static ttc_status find_probabilities(ttmi_inference *run)
{
    ttmi_estimation *estimation = &run->estimation;
    ttcme_result *result = estimation->result;
    ttc_status status = ttmi_result_reserve_probabilities(result, run->data);
    if (status)
        return status;
    for (size_t g = 0; g < run->data->group_count && !ttmi_is_stopped(run); g++) {
        const ttmi_links links = ttmi_inferred_links(run, g);
        /* A search alone may not have seen a pair at its best, so its margins may be too wide. */
        if (!run->screened[g])
            ttmi_clear_margins(&links);
        bool approximated = run->screened[g] && ttmi_may_approximate(&estimation->likelihood, g);
        const ttmi_sampler_settings settings = {.solver = estimation->solvers[g],
                                                .screened = approximated,
                                                .seed = estimation->options->search.seed};
        double *probabilities = result->probabilities + run->data->groups[g].first_pair;
        status =
            ttmi_sample_links(&estimation->likelihood, g, &links, &settings, &estimation->progress,
                              probabilities, &run->sampled_approximately);
        if (status)
            return status;
    }
    result->has_probabilities = !ttmi_is_stopped(run);
    return TTC_OK;
}

static ttc_status infer(ttmi_inference *run)
{
    ttmi_estimation *estimation = &run->estimation;
    ttc_status status = ttmi_inference_set_up(run);
    if (status)
        return status;
    status = ttmi_find_start(run);
    if (status)
        return status;
    status = ttmi_run_rounds(run);
    if (status)
        return status;
    status = ttmi_estimation_finish_fit(estimation);
    if (status)
        return status;
    if (estimation->options->probabilities && !ttmi_is_stopped(run)) {
        status = find_probabilities(run);
        if (status)
            return status;
    }

    /* Even if nothing was in doubt, the final network is about to be evaluated. */
    if (estimation->progress.evaluations == 0)
        estimation->progress.evaluations = 1;
    const ttmi_search_summary summary = {.links = &run->links,
                                         .rates_fitted = estimation->any_unknown,
                                         .limit = ttmi_last_limit(run),
                                         .sampled_approximately = run->sampled_approximately,
                                         .refusals = estimation->progress.refusals};
    return ttmi_estimation_conclude(estimation, &summary);
}

ttc_status ttcme_infer(const ttcme_data *data, const ttcme_model *model, const ttcme_options *o,
                       ttcme_result **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    ttmi_inference run = {0};
    ttc_status status = ttmi_estimation_open(&run.estimation, data, model, NULL, o);
    if (status)
        goto out;
    run.data = run.estimation.study.data;
    status = infer(&run);
out:
    return ttmi_estimation_close(&run.estimation, status, out);
}
