/* ttcme_fit(): the unknown parameters, for a given network. */
#include "base/error.h"
#include "base/platform/floating.h"
#include "estimation.h"
#include "fit/transmission.h"

static ttc_status fit(ttmi_estimation *estimation, const ttcme_network *network)
{
    ttcme_result *result = estimation->result;
    ttc_status status = ttmi_network_copy(network, &result->network);
    if (status)
        return status;
    status = ttmi_fix_solvers(&estimation->likelihood, network, estimation->solvers);
    if (status)
        return status;
    status = ttmi_estimation_fit_rates(estimation, TTMI_FINE_FIT);
    if (status)
        return status;
    status = ttmi_estimation_finish_fit(estimation);
    if (status)
        return status;
    status =
        ttmi_test_transmission(&estimation->fit, &estimation->study.model, &result->transmission);
    if (status)
        return status;
    status = ttmi_estimation_conclude(estimation, NULL);
    if (status)
        return status;
    result->aic = 2 * ((double)ttmi_fit_dimension(&estimation->fit) - result->total.value);
    return TTC_OK;
}

ttc_status ttcme_fit(const ttcme_data *data, const ttcme_model *model, const ttcme_network *network,
                     const ttcme_options *o, ttcme_result **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    if (!network)
        return ttci_null("network");
    ttmi_estimation estimation;
    ttc_status status = ttmi_estimation_open(&estimation, data, model, network, o);
    if (status)
        goto out;
    status = fit(&estimation, network);
out:
    return ttmi_estimation_close(&estimation, status, out);
}
