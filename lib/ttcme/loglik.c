/* ttcme_loglik(): the log-likelihood of a given network and given rates. */
#include "base/error.h"
#include "base/platform/floating.h"
#include "data/networks.h"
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
    if (status)
        return status;
    return ttmi_note_likelihood(result, likelihood);
}

ttc_status ttcme_loglik(const ttcme_data *data, const ttcme_model *model,
                        const ttcme_network *network, const ttcme_options *o, ttcme_result **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    if (!data)
        return ttci_null("data");
    ttc_status status = ttmi_check_known(model);
    if (status)
        return status;
    status = ttmi_check_network(network, data);
    if (status)
        return status;

    const ttmi_likelihood likelihood = ttmi_likelihood_of(data, model, o);
    ttcme_result *result;
    status = ttmi_result_create(&likelihood, &result);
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
