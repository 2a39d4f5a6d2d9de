/* Derivatives of the log-likelihood: from the solvers that give them, and by finite differences
 * for the other parts. */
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

bool ttmi_is_noisy(const ttmi_part *parts, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (parts[i].solver->id == TTCME_SOLVER_TT)
            return true;
    return false;
}

/* The sum is NaN once the work is abandoned. */
static ttc_status evaluate(const ttmi_likelihood *likelihood, ttmi_evaluation *evaluation)
{
    evaluation->sum = NAN;
    if (!evaluation->continues(evaluation->user))
        return TTC_OK;
    return ttmi_evaluate_parts(likelihood, evaluation);
}

/* `step` is on the parameter's scale. */
static ttc_status evaluate_moved(const ttmi_likelihood *likelihood, ttmi_evaluation *evaluation,
                                 size_t parameter, double step, double *value)
{
    ttmi_likelihood moved = *likelihood;
    double *entry = &moved.model.parameters[parameter];
    *entry = ttmi_from_scale(parameter, ttmi_to_scale(parameter, *entry) + step);
    ttc_status status = evaluate(&moved, evaluation);
    *value = evaluation->sum;
    if (!status && isinf(*value))
        return ttci_fail(TTC_ERROR_NUMERIC, "the likelihood is too small to differentiate");
    return status;
}

/* `value` is the sum of the evaluation's parts. */
static ttc_status add_difference(const ttmi_likelihood *likelihood, ttmi_evaluation *evaluation,
                                 size_t parameter, double unit, double value, double *derivative)
{
    bool central = ttmi_is_noisy(evaluation->parts, evaluation->count);
    double step = central ? CENTRAL_STEP : FORWARD_STEP * sqrt(fmax(fabs(value), LEAST_MAGNITUDE));
    double above, below = value;
    ttc_status status = evaluate_moved(likelihood, evaluation, parameter, step * unit, &above);
    if (status)
        return status;
    if (central)
        status = evaluate_moved(likelihood, evaluation, parameter, -step * unit, &below);
    *derivative += (above - below) / (central ? 2 * step : step);
    return status;
}

/* Adds the derivatives of the parts that have only a value. `rest` has room for all the parts. */
static ttc_status add_differences(const ttmi_likelihood *likelihood,
                                  const ttmi_gradient_request *request,
                                  const ttmi_evaluation *solved, ttmi_part *rest,
                                  double *derivatives)
{
    ttmi_evaluation evaluation = {.parts = rest,
                                  .continues = request->continues,
                                  .user = request->user,
                                  .terms = solved->terms};
    double value = 0;
    for (size_t i = 0; i < solved->count; i++) {
        if (solved->terms[i].differentiated)
            continue;
        rest[evaluation.count++] = solved->parts[i];
        value += solved->terms[i].value;
    }
    for (size_t i = 0; evaluation.count > 0 && i < ttmi_parameter_count(&likelihood->model); i++) {
        if (!request->wanted[i])
            continue;
        ttc_status status =
            add_difference(likelihood, &evaluation, i, request->units[i], value, &derivatives[i]);
        if (status)
            return status;
    }
    return TTC_OK;
}

static void sum_derivatives(const ttmi_gradient_request *request, const ttmi_evaluation *solved,
                            size_t parameters, double *derivatives)
{
    for (size_t j = 0; j < parameters; j++) {
        derivatives[j] = 0;
        for (size_t i = 0; request->wanted[j] && i < solved->count; i++)
            if (solved->terms[i].differentiated)
                derivatives[j] += request->units[j] * solved->derivatives[i * parameters + j];
    }
}

ttc_status ttmi_gradient(const ttmi_likelihood *likelihood, const ttmi_gradient_request *request,
                         double *value, double *derivatives)
{
    size_t count = request->parts->count, parameters = ttmi_parameter_count(&likelihood->model);
    ttci_pool pool = {0};
    ttmi_evaluation evaluation = {.parts = request->parts->list,
                                  .count = count,
                                  .continues = request->continues,
                                  .user = request->user};
    evaluation.terms = ttci_take(&pool, count, sizeof *evaluation.terms);
    if (request->threshold < INFINITY)
        evaluation.derivatives = ttci_take(&pool, count, parameters * sizeof(double));
    ttmi_part *rest = ttci_take(&pool, count, sizeof *rest);
    ttc_status status = pool.failed ? ttci_no_memory() : evaluate(likelihood, &evaluation);
    *value = status ? NAN : evaluation.sum;
    if (!(*value > request->threshold))
        goto out;
    sum_derivatives(request, &evaluation, parameters, derivatives);
    status = add_differences(likelihood, request, &evaluation, rest, derivatives);
    for (size_t i = 0; i < parameters; i++)
        if (isnan(derivatives[i]))
            *value = NAN;
out:
    ttci_pool_free(&pool);
    return status;
}
