/* Choosing a solver, ruling out impossible data, and summing over transitions and groups. */
#include "solvers/likelihood.h"

#include "support/error.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

const char *ttcme_solver_name(ttcme_solver solver)
{
    static const char *const names[] = {"auto", "exact", "tt"};
    return (size_t)solver < sizeof names / sizeof *names ? names[solver] : NULL;
}

ttc_status ttmi_choose_solver(const ttmi_system *system, const ttmi_tally *tally,
                              const ttmi_solver **solver, double *seconds)
{
    ttcme_solver named = system->settings->solver;
    *solver = named == TTCME_SOLVER_TT ? &ttmi_tt_solver : &ttmi_exact_solver;
    ttc_status status = (*solver)->cost(system, tally, seconds);
    if (named != TTCME_SOLVER_AUTO || (!status && *seconds < 0.1))
        return status;
    double other;
    ttc_status second = ttmi_tt_solver.cost(system, tally, &other);
    if (second || (!status && *seconds <= other))
        return status || second == TTC_ERROR_MEMORY ? second : TTC_OK;
    *solver = &ttmi_tt_solver;
    *seconds = other;
    return TTC_OK;
}

static bool all_possible(const ttmi_system *system, const ttmi_tally *tally, int32_t *scratch)
{
    if (system->model->gamma > 0 && system->model->epsilon > 0)
        return true;
    for (const ttmi_step *s = tally->steps; s < tally->steps + tally->step_count; s++)
        if (ttmi_blocked_node(system->model, system->network, ttmi_tally_state(tally, s->from),
                              ttmi_tally_state(tally, s->to), scratch) >= 0)
            return false;
    return true;
}

ttc_status ttmi_sum_steps(const ttmi_solver *solver, const ttmi_system *system,
                          const ttmi_tally *tally, double *sum)
{
    ttci_pool pool = {0};
    double *logs = ttci_take(&pool, tally->step_count, sizeof *logs);
    int32_t *scratch = ttci_take(&pool, 2 * tally->nodes, sizeof *scratch);
    ttc_status status = pool.failed ? ttci_no_memory() : TTC_OK;
    *sum = -INFINITY;
    if (!status && all_possible(system, tally, scratch)) {
        status = tally->step_count ? solver->steps(system, tally, logs) : TTC_OK;
        *sum = 0;
        for (size_t i = 0; i < tally->step_count; i++)
            *sum += tally->steps[i].count * logs[i];
    }
    ttci_pool_free(&pool);
    return status;
}

ttc_status ttmi_group_likelihood(const ttmi_likelihood *l, size_t group,
                                 const ttcme_network *network, ttmi_estimate *out)
{
    const ttmi_group *g = &l->data->groups[group];
    const ttmi_solver *solver;
    ttmi_system system = {&l->model, network, &l->settings};
    double seconds;
    if (g->has_missing)
        return ttci_fail(TTC_ERROR_UNSUPPORTED, "the solver cannot sum over missing cells");
    ttc_status status = ttmi_choose_solver(&system, &g->tally, &solver, &seconds);
    out->solver = solver->id;
    return status ? status : ttmi_sum_steps(solver, &system, &g->tally, &out->value);
}

ttc_status ttmi_total_likelihood(const ttmi_likelihood *l, const ttcme_network *network,
                                 ttmi_estimate *out, double *parts)
{
    *out = (ttmi_estimate){0, TTCME_SOLVER_EXACT};
    for (size_t g = 0; g < l->data->group_count; g++) {
        const ttmi_group *group = &l->data->groups[g];
        ttcme_network *own;
        ttmi_estimate part;
        ttc_status status = ttmi_network_part(network, group->first, group->nodes, &own);
        status = status ? status : ttmi_group_likelihood(l, g, own, &part);
        ttcme_network_destroy(own);
        if (status && l->data->group_count > 1)
            return ttci_fail(status, "group %s: %s", group->name, ttc_last_error());
        if (status)
            return status;
        out->value += part.value;
        out->solver = part.solver > out->solver ? part.solver : out->solver;
        if (parts)
            parts[g] = part.value;
    }
    return TTC_OK;
}

ttc_status ttmi_explain_impossible(const ttmi_likelihood *l, size_t group,
                                   const ttcme_network *network, char *text, size_t size)
{
    const ttmi_group *g = &l->data->groups[group];
    int32_t *scratch = malloc(2 * g->nodes * sizeof *scratch), node = -1;
    if (!scratch)
        return ttci_no_memory();
    for (const ttmi_series *s = g->series; s < g->series + g->series_count && node < 0; s++)
        for (size_t i = 1; i < s->length && node < 0; i++) {
            const int8_t *to = s->states + i * g->nodes;
            node = ttmi_blocked_node(&l->model, network, to - g->nodes, to, scratch);
            if (node >= 0)
                snprintf(text, size,
                         "The data are impossible: between times %.12g and %.12g, node %s %s.",
                         s->times[i - 1], s->times[i],
                         l->data->members[g->first + (size_t)node].name,
                         to[node] ? "is infected with no source, and epsilon is 0"
                                  : "recovers, and gamma is 0");
        }
    free(scratch);
    return TTC_OK;
}
