/* ttcme_fit(): the unknown parameters, for a given network. */
#include "base/error.h"
#include "base/platform/floating.h"
#include "estimation.h"
#include "fit/transmission.h"

#include <math.h>

/* A restart gives the link rate this share of its first guess. */
#define RESTART_SHARE 1e-3

static ttc_status climb_and_test(ttmi_estimation *estimation, double *null_parameters)
{
    estimation->fit.ascent.leaves_short_step = true;
    ttc_status status = ttmi_estimation_fit_rates(estimation, TTMI_FINE_FIT);
    if (status)
        return status;
    status = ttmi_estimation_finish_fit(estimation);
    if (status)
        return status;
    return ttmi_test_transmission(&estimation->fit, &estimation->study.model,
                                  &estimation->result->transmission, null_parameters);
}

/* The model includes the one without transmission. If that fits better, the climb found only a
 * local maximum, as it can when states are hidden and the data are few. */
static void restart_near_null(ttmi_fit *fit, const double *null_parameters)
{
    double *parameters = fit->likelihood->model.parameters;
    for (size_t i = 0; i < fit->ascent.count; i++)
        parameters[i] = null_parameters[i];
    parameters[ttmi_link_rate()] = RESTART_SHARE * exp(fit->ascent.anchor[ttmi_link_rate()]);
}

static ttc_status fit(ttmi_estimation *estimation, const ttcme_network *network)
{
    ttcme_result *result = estimation->result;
    ttc_status status = ttmi_network_copy(network, &result->network);
    if (status)
        return status;
    for (size_t g = 0; g < result->group_count; g++)
        estimation->solvers[g] = estimation->likelihood.settings.solver;
    double null_parameters[TTMI_MAX_PARAMETERS];
    status = climb_and_test(estimation, null_parameters);
    if (status)
        return status;
    if (result->transmission.null_log_likelihood >
        estimation->fit.ascent.best.value + TTMI_ROUGH_FIT) {
        restart_near_null(&estimation->fit, null_parameters);
        status = climb_and_test(estimation, null_parameters);
        if (status)
            return status;
    }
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
