/* Derivatives of the log-likelihood, by finite differences. */
#include "solvers/gradient.h"

#include "base/error.h"
#include "model/scales.h"

#include <math.h>

/* Steps, in units. The tensor-train solver's error would swamp a short one, so it gets central
 * differences. The others are smooth to rounding, and one side will do: that step is multiplied by
 * the root of the log-likelihood, whose rounding error grows with it. */
#define CENTRAL_STEP 0.004
#define FORWARD_STEP 2e-7
#define LEAST_MAGNITUDE 100.0

bool ttmi_is_noisy(const ttcme_data *data, const ttcme_solver *solvers)
{
    for (size_t g = 0; g < data->group_count; g++)
        if (solvers[g] == TTCME_SOLVER_TT)
            return true;
    return false;
}

/* NaN once the work is abandoned. */
static ttc_status evaluate(const ttmi_likelihood *likelihood, const ttmi_gradient_request *request,
                           double *value)
{
    *value = NAN;
    if (!request->continues(request->user))
        return TTC_OK;
    ttmi_estimate total;
    ttc_status status =
        ttmi_total_likelihood(likelihood, request->network, request->solvers, &total, NULL);
    if (status)
        return status;
    *value = total.value;
    return TTC_OK;
}

static ttc_status evaluate_moved(const ttmi_likelihood *likelihood,
                                 const ttmi_gradient_request *request, size_t parameter,
                                 double step, double *value)
{
    ttmi_likelihood moved = *likelihood;
    double *entry = &moved.model.parameters[parameter];
    *entry = ttmi_from_scale(parameter,
                             ttmi_to_scale(parameter, *entry) + step * request->units[parameter]);
    ttc_status status = evaluate(&moved, request, value);
    if (!status && isinf(*value))
        return ttci_fail(TTC_ERROR_NUMERIC, "the likelihood is too small to differentiate");
    return status;
}

static ttc_status differentiate(const ttmi_likelihood *likelihood,
                                const ttmi_gradient_request *request, size_t parameter,
                                double value, double *derivative)
{
    bool central = ttmi_is_noisy(likelihood->data, request->solvers);
    double step = central ? CENTRAL_STEP : FORWARD_STEP * sqrt(fmax(fabs(value), LEAST_MAGNITUDE));
    double above, below = value;
    ttc_status status = evaluate_moved(likelihood, request, parameter, step, &above);
    if (status)
        return status;
    if (central)
        status = evaluate_moved(likelihood, request, parameter, -step, &below);
    *derivative = (above - below) / (central ? 2 * step : step);
    return status;
}

ttc_status ttmi_gradient(const ttmi_likelihood *likelihood, const ttmi_gradient_request *request,
                         double *value, double *derivatives)
{
    ttc_status status = evaluate(likelihood, request, value);
    if (status)
        return status;
    for (size_t i = 0; i < ttmi_parameter_count(&likelihood->model); i++) {
        if (!(*value > request->threshold))
            break;
        derivatives[i] = 0;
        if (!request->wanted[i])
            continue;
        status = differentiate(likelihood, request, i, *value, &derivatives[i]);
        if (status)
            return status;
        if (isnan(derivatives[i]))
            *value = NAN;
    }
    return TTC_OK;
}
