/* The fit on an empty network, and the p-value of the gain over it. */
#include "fit/transmission.h"

#include "base/error.h"
#include "solvers/approx/approx.h"

#include <math.h>
#include <string.h>

#define SQRT_PI 1.7724538509055160

/* By the recurrence Q(a + 1, y) = Q(a, y) + y^a exp(-y) / Gamma(a + 1) of the incomplete gamma
 * function, with a = degrees / 2 and y = x / 2. */
double ttmi_chi_squared_tail(double x, size_t degrees)
{
    if (isinf(x))
        return 0;
    double y = x / 2;
    bool odd = degrees % 2;
    double tail = odd ? erfc(sqrt(y)) : 0;
    double term = exp(-y) * (odd ? 2 * sqrt(y) / SQRT_PI : 1);
    for (size_t reached = odd; reached < degrees; reached += 2) {
        tail += term;
        term *= y / ((double)reached / 2 + 1);
    }
    return fmin(tail, 1);
}

/* Without transmission the link rate is on its boundary, and half of all fits gain nothing, so the
 * tail is halved (a 50:50 mixture of 0 and chi-squared). Effects that vanish with the rate have no
 * such law: each counts as a full degree of freedom, and the halving is given up to stay on the
 * safe side. */
static double p_value_of(double gain, size_t degrees)
{
    if (gain <= 0)
        return 1;
    return degrees > 1 ? ttmi_chi_squared_tail(2 * gain, degrees)
                       : ttmi_chi_squared_tail(2 * gain, 1) / 2;
}

/* Without links the approximate solver is exact, and by far the cheapest where it applies. */
static void choose_solvers(const ttmi_likelihood *likelihood, ttcme_solver *solvers)
{
    const ttmi_model *model = &likelihood->model;
    if (model->compartments != TTCME_SIS || !ttmi_is_plain_model(model))
        return;
    for (size_t g = 0; g < likelihood->data->group_count; g++) {
        const ttmi_group *group = &likelihood->data->groups[g];
        if (group->nodes <= TTMI_APPROX_MAX_NODES && !ttmi_is_incomplete(model, group))
            solvers[g] = TTCME_SOLVER_APPROX;
    }
}

/* Whether a fitted parameter is a safe start: it has not run off to where its slope vanishes. */
static bool is_well_inside(const ttmi_fit *fit, size_t i)
{
    return fit->ascent.moves[i] && *ttci_entry(fit->ascent.measured, i, i) > 1;
}

static ttc_status fit_null(const ttmi_fit *full, const ttmi_model *given,
                           const ttcme_network *empty, ttci_pool *pool,
                           ttmi_transmission_test *test, double *null_parameters)
{
    ttmi_likelihood likelihood = *full->likelihood;
    likelihood.model = *given;
    likelihood.model.parameters[ttmi_link_rate()] = 0;
    likelihood.settings.solver = TTCME_SOLVER_AUTO;
    likelihood.settings.named = false;
    ttmi_fit *null = ttci_take(pool, 1, sizeof *null);
    ttcme_solver *solvers = ttci_take(pool, likelihood.data->group_count, sizeof *solvers);
    if (pool->failed)
        return ttci_no_memory();
    ttc_status status = ttmi_fit_open(null, pool, &likelihood, empty, full->progress);
    if (status)
        goto out;

    /* Only infection has to be explained anew, so the full fit is the better start for the rest. */
    for (size_t i = 0; i < ttmi_parameter_count(given); i++)
        if (i != ttmi_link_rate() && i != ttmi_outside_rate() && is_well_inside(full, i))
            likelihood.model.parameters[i] = full->likelihood->model.parameters[i];
    choose_solvers(&likelihood, solvers);
    status = ttmi_fit_climb(null, empty, solvers, TTMI_FINE_FIT);
    if (status || full->progress->stopped)
        goto out;
    ttmi_estimate total = {.value = null->ascent.best.value};
    if (ttmi_fit_dimension(null) == 0)
        status = ttmi_sum_parts(&likelihood, &null->parts, &total, NULL);
    if (status)
        goto out;
    memcpy(null_parameters, likelihood.model.parameters, sizeof likelihood.model.parameters);
    test->null_log_likelihood = total.value;
    test->p_value = p_value_of(full->ascent.best.value - total.value,
                               ttmi_fit_dimension(full) - ttmi_fit_dimension(null));
out:
    ttmi_fit_close(null);
    return status;
}

ttc_status ttmi_test_transmission(const ttmi_fit *fit, const ttmi_model *given,
                                  ttmi_transmission_test *test, double *null_parameters)
{
    *test = (ttmi_transmission_test){.null_log_likelihood = NAN, .p_value = NAN};
    if (!fit->ascent.moves[ttmi_link_rate()] || !ttmi_fit_has_maximum(fit))
        return TTC_OK;
    ttcme_network *empty;
    ttc_status status = ttcme_network_create(fit->network->nodes, 0, NULL, &empty);
    if (status)
        return status;
    ttci_pool pool = {0};
    status = fit_null(fit, given, empty, &pool, test, null_parameters);
    ttci_pool_free(&pool);
    ttcme_network_destroy(empty);
    return ttmi_is_optional_failure(status) ? TTC_OK : status;
}
