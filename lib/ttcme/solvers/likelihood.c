/* Choosing a solver, ruling out impossible data, and summing over transitions and groups. */
#include "solvers/likelihood.h"

#include "base/error.h"
#include "data/calendar.h"
#include "solvers/records.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define SLOWEST_SECONDS 600.0

/* The most events that a node and its links may expect in an interval, for the approximation. */
#define WELL_SAMPLED 0.7

const char *ttcme_solver_name(ttcme_solver solver)
{
    static const char *const names[] = {"auto", "exact", "tt", "approx"};
    return (size_t)solver < sizeof names / sizeof *names ? names[solver] : NULL;
}

ttc_status ttmi_choose_solver(const ttmi_system *system, const ttmi_tally *tally,
                              const ttmi_solver **solver, double *seconds)
{
    ttcme_solver named = system->settings->solver;
    static const ttmi_solver *const solvers[] = {&ttmi_exact_solver, &ttmi_exact_solver,
                                                 &ttmi_tt_solver, &ttmi_approx_solver};
    *solver = solvers[named];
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

bool ttmi_falls_back(const ttmi_solver **solver, const ttmi_system *system, ttc_status status)
{
    bool falls = (status == TTC_ERROR_LIMIT || status == TTC_ERROR_NUMERIC) &&
                 *solver == &ttmi_tt_solver && !system->settings->named &&
                 system->network->nodes <= ttmi_exact_solver.max_nodes;
    *solver = falls ? &ttmi_exact_solver : *solver;
    return falls;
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

ttc_status ttmi_sum_steps(const ttmi_solver **solver, const ttmi_system *system,
                          const ttmi_tally *tally, double *sum)
{
    ttci_pool pool = {0};
    double *logs = ttci_take(&pool, tally->step_count, sizeof *logs);
    int32_t *scratch = ttci_take(&pool, 2 * tally->nodes, sizeof *scratch);
    ttc_status status = pool.failed ? ttci_no_memory() : TTC_OK;
    *sum = -INFINITY;
    if (!status && all_possible(system, tally, scratch)) {
        status = tally->step_count ? (*solver)->steps(system, tally, logs) : TTC_OK;
        if (ttmi_falls_back(solver, system, status))
            status = (*solver)->steps(system, tally, logs);
        *sum = 0;
        for (size_t i = 0; i < tally->step_count; i++)
            *sum += tally->steps[i].count * logs[i];
    }
    ttci_pool_free(&pool);
    return status;
}

bool ttmi_is_well_sampled(const ttmi_likelihood *l, size_t group, const ttcme_network *network)
{
    const ttmi_group *g = &l->data->groups[group];
    double degree = 2 * (double)network->links / (double)network->nodes, time = 0, squares = 0;
    for (const ttmi_gap *gap = g->tally.gaps; gap < g->tally.gaps + g->tally.gap_count; gap++) {
        time += (double)gap->count * gap->length;
        squares += (double)gap->count * gap->length * gap->length;
    }
    return !ttmi_is_incomplete(&l->model, g) &&
           (l->model.gamma + l->model.epsilon + l->model.beta * degree) * squares <=
               WELL_SAMPLED * time;
}

ttc_status ttmi_group_solver(const ttmi_likelihood *l, size_t group, const ttcme_network *network,
                             const ttmi_solver **solver, double *seconds)
{
    const ttmi_group *g = &l->data->groups[group];
    ttmi_settings settings = l->settings;
    ttmi_system system = {&l->model, network, &settings};
    if (!ttmi_is_incomplete(&l->model, g)) {
        ttc_status status = ttmi_choose_solver(&system, &g->tally, solver, seconds);
        if (settings.solver != TTCME_SOLVER_AUTO ||
            (status ? status != TTC_ERROR_LIMIT : *seconds <= SLOWEST_SECONDS))
            return status;
        settings.solver = TTCME_SOLVER_APPROX;
        return ttmi_choose_solver(&system, &g->tally, solver, seconds);
    }
    const char *need = g->has_missing ? "sum over missing cells" : "allow for an imperfect test";
    *solver = &ttmi_exact_solver;
    if (settings.solver > TTCME_SOLVER_EXACT)
        return ttci_fail(TTC_ERROR_UNSUPPORTED, "the %s solver cannot %s; the exact solver can",
                         ttcme_solver_name(settings.solver), need);
    if ((*solver)->cost(&system, &g->tally, seconds))
        return ttci_fail(TTC_ERROR_LIMIT,
                         "only the exact solver can %s, and %zu nodes are past its "
                         "limit of %zu; split the data into smaller groups",
                         need, g->nodes, (*solver)->max_nodes);
    *seconds += 2e-8 * (double)(g->snapshots * g->nodes) * exp2((double)g->nodes);
    return TTC_OK;
}

ttc_status ttmi_group_likelihood(const ttmi_likelihood *l, size_t group,
                                 const ttcme_network *network, ttmi_estimate *out)
{
    const ttmi_group *g = &l->data->groups[group];
    const ttmi_solver *solver;
    ttmi_system system = {&l->model, network, &l->settings};
    double seconds, rest = 0;
    ttc_status status = ttmi_group_solver(l, group, network, &solver, &seconds);
    *out = (ttmi_estimate){0, solver->id};
    int32_t point[TTMI_DIGEST];
    if (!status && l->journal) {
        ttmi_record_point(&system, group, solver->id, point);
        size_t entry = ttci_point_table_find(ttci_journal_records(l->journal), point);
        if (entry != TTCI_NO_ENTRY) {
            out->value = ttci_point_table_value(ttci_journal_records(l->journal), entry);
            return TTC_OK;
        }
    }
    if (!status && ttmi_is_perfect(&l->model))
        status = ttmi_sum_steps(&solver, &system, &g->tally, &out->value);
    if (!status && ttmi_is_incomplete(&l->model, g))
        status = solver->incomplete(&system, g, &rest, &(ttmi_obstacle){0});
    out->value += rest;
    out->solver = solver->id;
    return status || !l->journal ? status : ttci_journal_append(l->journal, point, out->value);
}

ttc_status ttmi_fix_solvers(const ttmi_likelihood *l, const ttcme_network *network,
                            ttcme_solver *solvers)
{
    ttc_status status = TTC_OK;
    for (size_t g = 0; g < l->data->group_count && !status; g++) {
        ttcme_network *own;
        const ttmi_solver *solver;
        double seconds;
        status =
            ttmi_network_part(network, l->data->groups[g].first, l->data->groups[g].nodes, &own);
        status = status ? status : ttmi_group_solver(l, g, own, &solver, &seconds);
        solvers[g] = status ? TTCME_SOLVER_AUTO : solver->id;
        ttcme_network_destroy(own);
    }
    return status;
}

ttc_status ttmi_total_likelihood(const ttmi_likelihood *l, const ttcme_network *network,
                                 const ttcme_solver *solvers, ttmi_estimate *out,
                                 ttmi_estimate *parts)
{
    *out = (ttmi_estimate){0, TTCME_SOLVER_EXACT};
    for (size_t g = 0; g < l->data->group_count; g++) {
        const ttmi_group *group = &l->data->groups[g];
        ttcme_network *own;
        ttmi_estimate part;
        ttmi_likelihood chosen = *l;
        chosen.settings.solver = solvers ? solvers[g] : l->settings.solver;
        ttc_status status = ttmi_network_part(network, group->first, group->nodes, &own);
        status = status ? status : ttmi_group_likelihood(&chosen, g, own, &part);
        ttcme_network_destroy(own);
        if (status && l->data->group_count > 1)
            return ttci_fail(status, "group %s: %s", group->name, ttc_last_error());
        if (status)
            return status;
        out->value += part.value;
        out->solver = part.solver > out->solver ? part.solver : out->solver;
        if (parts)
            parts[g] = part;
    }
    return TTC_OK;
}

static bool find_blocked_step(const ttmi_system *system, const ttmi_group *g, int32_t *scratch,
                              ttmi_obstacle *obstacle)
{
    for (const ttmi_series *s = g->series; s < g->series + g->series_count; s++)
        for (size_t i = 1; i < s->length; i++) {
            const int8_t *to = s->states + i * g->nodes, *from = to - g->nodes;
            int32_t node =
                ttmi_is_complete(from, 2 * g->nodes)
                    ? ttmi_blocked_node(system->model, system->network, from, to, scratch)
                    : -1;
            *obstacle = (ttmi_obstacle){s, i, (size_t)node};
            if (node >= 0)
                return true;
        }
    return false;
}

ttc_status ttmi_explain_impossible(const ttmi_likelihood *l, size_t group,
                                   const ttcme_network *network, char *text, size_t size)
{
    const ttmi_group *g = &l->data->groups[group];
    ttmi_system system = {&l->model, network, &l->settings};
    ttmi_obstacle at;
    double sum;
    int32_t *scratch = malloc(2 * g->nodes * sizeof *scratch);
    if (!scratch)
        return ttci_no_memory();
    bool found = ttmi_is_perfect(&l->model) && find_blocked_step(&system, g, scratch, &at);
    free(scratch);
    ttc_status status = found ? TTC_OK : ttmi_exact_solver.incomplete(&system, g, &sum, &at);
    if (status)
        return status;
    char times[2][32];
    for (size_t i = 0; i < 2; i++)
        ttmi_format_time(at.series->times[at.snapshot - 1 + i], l->data->dated, times[i]);
    bool infected = at.series->states[at.snapshot * g->nodes + at.node] == TTCME_INFECTED;
    bool grouped = l->data->group_count > 1;
    snprintf(text, size, "The data are impossible: between times %s and %s, node %s%s%s %s.",
             times[0], times[1], l->data->members[g->first + at.node].name,
             grouped ? " of group " : "", grouped ? g->name : "",
             infected ? "is infected with no source, and epsilon is 0"
                      : "recovers, and gamma is 0");
    return TTC_OK;
}
