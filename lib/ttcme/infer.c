/* ttcme_infer(): the most probable network, with the unknown rates.
 *
 * It finds a network to start from. Each round then screens and searches every group, and fits the
 * rates, until the network stands still. Last come the link probabilities, if they are wanted.
 */
#include "base/error.h"
#include "base/platform/floating.h"
#include "infer_probabilities.h"
#include "infer_rounds.h"
#include "infer_start.h"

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
        status = ttmi_find_probabilities(run);
        if (status)
            return status;
    }

    /* Even if nothing was in doubt, the final network is about to be evaluated. */
    if (estimation->progress.evaluations == 0)
        estimation->progress.evaluations = 1;
    const ttmi_search_summary summary = {.links = &run->links,
                                         .rates_fitted = estimation->any_unknown,
                                         .beta_fitted = estimation->unknown[TTCME_RATE_BETA],
                                         .limit = ttmi_last_limit(run),
                                         .link_error = run->link_error,
                                         .evidence = run->evidence,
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
