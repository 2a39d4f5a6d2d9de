/* ttcme_loglik(): the log-likelihood of a given network and given rates. */
#include "base/error.h"
#include "base/platform/floating.h"
#include "data/networks.h"
#include "data/subgroup.h"
#include "handles/notes.h"
#include "handles/options.h"
#include "handles/result.h"

static ttc_status evaluate(ttcme_result *result, const ttmi_likelihood *likelihood,
                           const ttcme_network *network)
{
    ttc_status status = ttmi_network_copy(network, &result->network);
    if (status)
        return status;
    status = ttmi_result_evaluate(result, likelihood, NULL);
    if (status == TTC_ERROR_LIMIT)
        return ttci_fail(status,
                         "%s; or estimate the rates with 'ttcme sample', which needs no solver and "
                         "takes large groups",
                         ttc_last_error());
    if (status)
        return status;
    return ttmi_note_likelihood(result, likelihood);
}

static ttc_status loglik(const ttmi_study *study, const ttcme_network *network,
                         const ttcme_options *o, ttcme_result **out)
{
    ttc_status status = ttmi_check_known(study);
    if (status)
        return status;
    status = ttmi_check_network(network, study->data);
    if (status)
        return status;

    ttmi_likelihood likelihood = ttmi_likelihood_of(study, o);
    likelihood.is_cohort = ttmi_is_cohort(study->data, network);
    ttcme_result *result;
    status = ttmi_result_create(study, &likelihood, &result);
    if (status)
        return status;
    status = evaluate(result, &likelihood, network);
    if (status) {
        ttcme_result_destroy(result);
        return status;
    }
    result->stop = TTC_STOP_COMPLETE;
    *out = result;
    return TTC_OK;
}

ttc_status ttcme_loglik(const ttcme_data *data, const ttcme_model *model,
                        const ttcme_network *network, const ttcme_options *o, ttcme_result **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    ttmi_study study;
    ttc_status status = ttmi_study_open(&study, data, model);
    if (status)
        goto out;
    status = loglik(&study, network, o, out);
out:
    ttmi_study_close(&study);
    return status;
}
