/* The time of a whole fit, and the parts for which the approximate solver can stand in. */
#include "fit/slow_parts.h"

/* A fit takes about so many gradients to climb, and one for each parameter for the curvature. */
#define CLIMBING_GRADIENTS 7.0

/* A solver's own derivatives take about as long as so many values. */
#define VALUES_PER_ADJOINT 3.0

/* A solver without derivatives gets central differences. */
static double seconds_to_fit(const ttmi_part *part, size_t dimension)
{
    double values = part->solver->differentiate ? VALUES_PER_ADJOINT : 1 + 2 * (double)dimension;
    return part->seconds * values * (CLIMBING_GRADIENTS + (double)dimension);
}

static ttmi_system system_of(const ttmi_likelihood *likelihood, const ttmi_part *part)
{
    return ttmi_part_system(part, &likelihood->model, &likelihood->settings);
}

/* Leaves the part as it is, unless the approximate solver suits it and gives it a value. Without
 * infection from outside, that solver refuses an infection whose source was not seen. */
static ttc_status try_to_approximate(const ttmi_likelihood *likelihood, ttmi_part *part)
{
    const ttmi_system system = system_of(likelihood, part);
    if (!ttmi_suits_approximation(&system, part->observed))
        return TTC_OK;
    const ttmi_solver *solver = &ttmi_approx_solver;
    double seconds, value;
    ttc_status status = solver->cost(&system, &part->observed->tally, &seconds);
    if (!status)
        status = ttmi_sum_steps(&solver, &system, &part->observed->tally, &value);
    if (status)
        return ttmi_is_refusal(status) ? TTC_OK : status;
    part->solver = solver;
    part->seconds = seconds;
    return TTC_OK;
}

ttc_status ttmi_approximate_slow_parts(const ttmi_likelihood *likelihood,
                                       const ttcme_solver *solvers, size_t dimension,
                                       ttmi_parts *parts, ttmi_fit_time *time)
{
    time->spared_seconds = 0;
    double total = 0;
    for (size_t i = 0; i < parts->count; i++)
        total += seconds_to_fit(&parts->list[i], dimension);
    if (total <= time->affordable_seconds)
        return TTC_OK;

    for (size_t i = 0; i < parts->count; i++) {
        ttmi_part *part = &parts->list[i];
        ttcme_solver wanted = solvers ? solvers[part->group] : likelihood->settings.solver;
        double seconds = seconds_to_fit(part, dimension);
        if (wanted != TTCME_SOLVER_AUTO || part->solver == &ttmi_approx_solver ||
            seconds * (double)parts->count <= time->affordable_seconds)
            continue;
        ttc_status status = try_to_approximate(likelihood, part);
        if (status)
            return status;
        if (part->solver == &ttmi_approx_solver)
            time->spared_seconds += seconds;
    }
    return TTC_OK;
}

bool ttmi_approximates_coarse_part(const ttmi_likelihood *likelihood, const ttmi_parts *parts)
{
    for (size_t i = 0; i < parts->count; i++) {
        const ttmi_part *part = &parts->list[i];
        const ttmi_system system = system_of(likelihood, part);
        if (part->solver == &ttmi_approx_solver &&
            !ttmi_suits_approximation(&system, part->observed))
            return true;
    }
    return false;
}
