/* ttcme_fit(): the unknown rates, for a given network. */
#include "base/error.h"
#include "base/platform/floating.h"
#include "data/networks.h"
#include "estimation.h"

static ttc_status fit(ttmi_estimation *estimation, const ttcme_network *network)
{
    ttc_status status = ttmi_check_network(network, estimation->likelihood.data);
    if (status)
        return status;
    status = ttmi_network_copy(network, &estimation->result->network);
    if (status)
        return status;
    status = ttmi_fix_solvers(&estimation->likelihood, network, estimation->solvers);
    if (status)
        return status;
    status = ttmi_estimation_fit_rates(estimation, TTMI_FINE_FIT);
    if (status)
        return status;
    return ttmi_estimation_conclude(estimation, NULL);
}

ttc_status ttcme_fit(const ttcme_data *data, const ttcme_model *model, const ttcme_network *network,
                     const ttcme_options *o, ttcme_result **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    ttmi_estimation estimation;
    ttc_status status = ttmi_estimation_open(&estimation, data, model, o);
    if (status)
        goto out;
    status = fit(&estimation, network);
out:
    return ttmi_estimation_close(&estimation, status, out);
}
