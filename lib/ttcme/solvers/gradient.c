/* Derivatives of the log-likelihood: from the solvers that give them, and by finite differences
 * for the other parts. */
#include "solvers/gradient.h"

#include "base/error.h"
#include "model/scales.h"

#include <math.h>
#include <string.h>

/* Steps, in units. The truncation errors of the exact and tensor-train solvers would swamp a short
 * one, and spoil the curvature, so they get central differences. The approximate solver is smooth
 * to rounding, and one side will do: that step is multiplied by the root of the log-likelihood,
 * whose rounding error grows with it. */
#define CENTRAL_STEP 0.004
#define FORWARD_STEP 2e-7
#define LEAST_MAGNITUDE 100.0

/* The scatter is trusted if there are so many parts for each parameter, and if no parameter's
 * rests on less than so many equal parts. */
#define PARTS_PER_PARAMETER 12
#define LEAST_EFFECTIVE_PARTS 5.0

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

/* The parts that have only a value. */
typedef struct {
    ttmi_evaluation moved; /* of these parts, with one parameter moved */
    size_t *numbers;       /* [count]: their places in the list of all parts */
    double step;           /* in units */
    bool central;
} differences;

static ttc_status refuse_vanishing_part(const ttmi_likelihood *likelihood,
                                        const ttmi_evaluation *evaluation)
{
    size_t i = 0;
    while (i + 1 < evaluation->count && !isinf(evaluation->terms[i].value))
        i++;
    ttci_set_message("the likelihood is too small to differentiate; check the rates that were "
                     "given and the units of the times, or run 'ttcme sample'");
    return ttmi_name_group(likelihood->data, evaluation->parts[i].group, TTC_ERROR_NUMERIC);
}

/* Takes a step of one parameter, forwards if `sign` is 1, and adds to each part's derivative. */
static ttc_status add_change(const ttmi_likelihood *likelihood, differences *rest, size_t parameter,
                             double unit, int sign, ttmi_evaluation *all)
{
    ttmi_likelihood moved = *likelihood;
    double *entry = &moved.model.parameters[parameter], step = sign * rest->step * unit;
    *entry = ttmi_from_scale(parameter, ttmi_to_scale(parameter, *entry) + step);
    ttc_status status = evaluate(&moved, &rest->moved);
    if (status)
        return status;
    if (isinf(rest->moved.sum))
        return refuse_vanishing_part(likelihood, &rest->moved);
    if (isnan(rest->moved.sum)) {
        all->sum = NAN;
        return TTC_OK;
    }
    size_t parameters = ttmi_parameter_count(&likelihood->model);
    for (size_t k = 0; k < rest->moved.count; k++) {
        size_t i = rest->numbers[k];
        double change = rest->moved.terms[k].value - all->terms[i].value;
        all->derivatives[i * parameters + parameter] += change / (rest->central ? 2 * step : step);
    }
    return TTC_OK;
}

/* Gives derivatives to the parts that lack them. The sum becomes NaN if the work is abandoned. */
static ttc_status take_differences(const ttmi_likelihood *likelihood,
                                   const ttmi_gradient_request *request, ttmi_evaluation *all,
                                   ttci_pool *pool)
{
    size_t parameters = ttmi_parameter_count(&likelihood->model);
    ttmi_part *parts = ttci_take(pool, all->count, sizeof *parts);
    differences rest = {
        .moved = {.parts = parts, .continues = request->continues, .user = request->user}};
    rest.moved.terms = ttci_take(pool, all->count, sizeof *rest.moved.terms);
    rest.numbers = ttci_take(pool, all->count, sizeof *rest.numbers);
    if (pool->failed)
        return ttci_no_memory();
    double magnitude = 0;
    for (size_t i = 0; i < all->count; i++) {
        if (all->terms[i].differentiated)
            continue;
        memset(all->derivatives + i * parameters, 0, parameters * sizeof(double));
        rest.numbers[rest.moved.count] = i;
        parts[rest.moved.count++] = all->parts[i];
        magnitude += fabs(all->terms[i].value);
        rest.central |= all->parts[i].solver->id != TTCME_SOLVER_APPROX;
    }
    rest.step = rest.central ? CENTRAL_STEP : FORWARD_STEP * sqrt(fmax(magnitude, LEAST_MAGNITUDE));

    ttc_status status = TTC_OK;
    for (size_t j = 0; j < parameters && !status; j++) {
        if (!request->wanted[j])
            continue;
        status = add_change(likelihood, &rest, j, request->units[j], 1, all);
        if (!status && rest.central)
            status = add_change(likelihood, &rest, j, request->units[j], -1, all);
    }
    return status;
}

static bool are_all_differentiated(const ttmi_evaluation *evaluation)
{
    for (size_t i = 0; i < evaluation->count; i++)
        if (!evaluation->terms[i].differentiated)
            return false;
    return true;
}

/* Puts each part's derivatives in units, and sums them. */
static void sum_derivatives(const ttmi_gradient_request *request, ttmi_evaluation *all,
                            size_t parameters, double *sums)
{
    memset(sums, 0, parameters * sizeof *sums);
    for (size_t i = 0; i < all->count; i++) {
        double *row = all->derivatives + i * parameters;
        for (size_t j = 0; j < parameters; j++) {
            row[j] = request->wanted[j] ? row[j] * request->units[j] : 0;
            sums[j] += row[j];
        }
    }
}

/* Away from the maximum, a part's derivatives have a mean that grows with its amount of data. */
static double size_of(const ttmi_part *part)
{
    const ttmi_group *observed = part->observed;
    return (double)(observed->nodes * (observed->snapshots - observed->series_count));
}

/* Returns whether the scatter can be trusted. The number of parts that it effectively rests on is
 * (the sum of squares)^2 / (the sum of fourth powers). */
static bool find_scatter(const ttmi_gradient_request *request, const ttmi_evaluation *all,
                         size_t parameters, const double *sums, double *scatter)
{
    double total_size = 0, fourth_powers[TTMI_MAX_PARAMETERS] = {0};
    for (size_t i = 0; i < all->count; i++)
        total_size += size_of(&all->parts[i]);
    memset(scatter, 0, parameters * parameters * sizeof *scatter);
    for (size_t i = 0; i < all->count; i++) {
        double share = size_of(&all->parts[i]) / total_size, excess[TTMI_MAX_PARAMETERS];
        for (size_t j = 0; j < parameters; j++)
            excess[j] = all->derivatives[i * parameters + j] - share * sums[j];
        for (size_t j = 0; j < parameters; j++) {
            fourth_powers[j] += excess[j] * excess[j] * excess[j] * excess[j];
            for (size_t k = 0; request->wanted[j] && k < parameters; k++)
                scatter[j * parameters + k] += excess[j] * excess[k];
        }
    }
    size_t dimension = 0;
    for (size_t j = 0; j < parameters; j++) {
        double squares = scatter[j * parameters + j];
        dimension += request->wanted[j];
        if (request->wanted[j] && !(squares * squares > LEAST_EFFECTIVE_PARTS * fourth_powers[j]))
            return false;
    }
    return all->count >= PARTS_PER_PARAMETER * dimension;
}

static ttc_status complete_gradient(const ttmi_likelihood *likelihood,
                                    const ttmi_gradient_request *request, ttmi_evaluation *all,
                                    ttci_pool *pool, ttmi_gradient_result *result)
{
    if (!all->derivatives || !isfinite(all->sum))
        return TTC_OK;
    if (!are_all_differentiated(all)) {
        if (all->sum <= request->threshold)
            return TTC_OK;
        ttc_status status = take_differences(likelihood, request, all, pool);
        if (status || isnan(all->sum))
            return status;
    }
    size_t parameters = ttmi_parameter_count(&likelihood->model);
    sum_derivatives(request, all, parameters, result->derivatives);
    result->has_derivatives = true;
    if (result->scatter)
        result->has_scatter =
            find_scatter(request, all, parameters, result->derivatives, result->scatter);
    return TTC_OK;
}

ttc_status ttmi_gradient(const ttmi_likelihood *likelihood, const ttmi_gradient_request *request,
                         ttmi_gradient_result *result)
{
    size_t count = request->parts->count, parameters = ttmi_parameter_count(&likelihood->model);
    result->has_derivatives = result->has_scatter = false;
    ttci_pool pool = {0};
    ttmi_evaluation all = {.parts = request->parts->list,
                           .count = count,
                           .continues = request->continues,
                           .user = request->user,
                           .sum = NAN};
    all.terms = ttci_take(&pool, count, sizeof *all.terms);
    if (request->threshold < INFINITY)
        all.derivatives = ttci_take(&pool, count, parameters * sizeof(double));
    ttc_status status = pool.failed ? ttci_no_memory() : evaluate(likelihood, &all);
    if (!status)
        status = complete_gradient(likelihood, request, &all, &pool, result);
    result->value = all.sum;
    ttci_pool_free(&pool);
    return status;
}
