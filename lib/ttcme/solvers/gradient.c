/* Derivatives of the log-likelihood, by central differences. */
#include "solvers/gradient.h"

#include "base/error.h"
#include "model/scales.h"

#include <math.h>

/* In units. It is long enough for the tensor-train solver's error not to swamp a difference. */
#define DIFFERENCE_STEP 0.004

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

static ttc_status differentiate(const ttmi_likelihood *likelihood,
                                const ttmi_gradient_request *request, size_t parameter,
                                double *derivative)
{
    double scaled = ttmi_to_scale(parameter, likelihood->model.parameters[parameter]);
    double step = DIFFERENCE_STEP * request->units[parameter];
    ttmi_likelihood moved = *likelihood;
    double values[2];
    for (int side = 0; side < 2; side++) {
        moved.model.parameters[parameter] =
            ttmi_from_scale(parameter, side == 0 ? scaled - step : scaled + step);
        ttc_status status = evaluate(&moved, request, &values[side]);
        if (status)
            return status;
        if (isinf(values[side]))
            return ttci_fail(TTC_ERROR_NUMERIC, "the likelihood is too small to differentiate");
    }
    *derivative = (values[1] - values[0]) / (2 * DIFFERENCE_STEP);
    return TTC_OK;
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
        status = differentiate(likelihood, request, i, &derivatives[i]);
        if (status)
            return status;
        if (isnan(derivatives[i]))
            *value = NAN;
    }
    return TTC_OK;
}
