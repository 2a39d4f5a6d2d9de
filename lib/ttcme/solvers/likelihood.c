/* Summing the solvers' log-probabilities over transitions and groups. */
#include "solvers/likelihood.h"

#include "base/error.h"
#include "solvers/digest.h"
#include "solvers/impossible.h"

#include <math.h>

/* The approximation holds while a node and its links expect at most this many events in a gap. */
#define MAX_EVENTS_PER_GAP 0.7

ttmi_system ttmi_group_system(const ttmi_likelihood *likelihood, size_t group,
                              const ttcme_network *network)
{
    const ttmi_group *observed = &likelihood->data->groups[group];
    return (ttmi_system){.model = &likelihood->model,
                         .network = network,
                         .settings = &likelihood->settings,
                         .covariates =
                             observed->series_count ? observed->series[0].covariates : NULL};
}

/* `logs` has room for a value for each step. */
static ttc_status sum_possible_steps(const ttmi_solver **solver, const ttmi_system *system,
                                     const ttmi_tally *tally, double *logs, double *sum)
{
    if (tally->step_count > 0) {
        ttc_status status = (*solver)->steps(system, tally, logs);
        if (ttmi_falls_back(solver, system, tally, status))
            status = (*solver)->steps(system, tally, logs);
        if (status)
            return status;
    }
    *sum = 0;
    for (size_t i = 0; i < tally->step_count; i++)
        *sum += tally->steps[i].count * logs[i];
    return TTC_OK;
}

ttc_status ttmi_sum_steps(const ttmi_solver **solver, const ttmi_system *system,
                          const ttmi_tally *tally, double *sum)
{
    ttci_pool pool = {0};
    double *logs = ttci_take(&pool, tally->step_count, sizeof *logs);
    int32_t *scratch = ttci_take(&pool, 2 * tally->nodes, sizeof *scratch);
    ttc_status status = TTC_OK;
    *sum = -INFINITY;
    if (pool.failed)
        status = ttci_no_memory();
    else if (ttmi_are_steps_possible(system, tally, scratch))
        status = sum_possible_steps(solver, system, tally, logs, sum);
    ttci_pool_free(&pool);
    return status;
}

bool ttmi_is_well_sampled(const ttmi_likelihood *likelihood, size_t group,
                          const ttcme_network *network)
{
    ttmi_system system = ttmi_group_system(likelihood, group, network);
    if (!ttmi_is_plain(&system) ||
        ttmi_is_incomplete(&likelihood->model, &likelihood->data->groups[group]))
        return false;

    /* The typical gap is squares / duration: the mean of the gaps, weighted by their lengths. */
    const ttmi_tally *tally = &likelihood->data->groups[group].tally;
    double duration = 0, squares = 0;
    for (size_t i = 0; i < tally->gap_count; i++) {
        const ttmi_gap *gap = &tally->gaps[i];
        duration += (double)gap->count * gap->length;
        squares += (double)gap->count * gap->length * gap->length;
    }
    ttmi_sis sis = ttmi_compile_sis(&likelihood->model);
    double mean_degree = 2 * (double)network->links / (double)network->nodes;
    double event_rate = sis.recovery.spontaneous + sis.infection.spontaneous +
                        sis.infection.per_contact * mean_degree;
    return event_rate * squares <= MAX_EVENTS_PER_GAP * duration;
}

ttc_status ttmi_group_solver(const ttmi_likelihood *likelihood, size_t group,
                             const ttcme_network *network, const ttmi_solver **solver,
                             double *seconds)
{
    ttmi_system system = ttmi_group_system(likelihood, group, network);
    return ttmi_choose_for_group(&system, &likelihood->data->groups[group], solver, seconds);
}

/* The tally has the intervals whose ends are both known, if ttmi_uses_tally().
 * The solver's `incomplete` covers all the others. */
static ttc_status solve_group(const ttmi_solver *solver, const ttmi_system *system,
                              const ttmi_group *group, ttmi_estimate *out)
{
    double complete_part = 0, incomplete_part = 0;
    if (ttmi_uses_tally(system->model, group)) {
        ttc_status status = ttmi_sum_steps(&solver, system, &group->tally, &complete_part);
        if (status)
            return status;
    }
    if (ttmi_is_incomplete(system->model, group)) {
        ttmi_obstacle unused;
        ttc_status status = solver->incomplete(system, group, &incomplete_part, &unused);
        if (status)
            return status;
    }
    *out = (ttmi_estimate){.value = complete_part + incomplete_part, .solver = solver->id};
    return TTC_OK;
}

ttc_status ttmi_group_likelihood(const ttmi_likelihood *likelihood, size_t group,
                                 const ttcme_network *network, ttmi_estimate *out)
{
    const ttmi_group *observed = &likelihood->data->groups[group];
    ttmi_system system = ttmi_group_system(likelihood, group, network);
    const ttmi_solver *solver;
    double seconds;
    ttc_status status = ttmi_choose_for_group(&system, observed, &solver, &seconds);
    *out = (ttmi_estimate){.value = 0, .solver = solver->id};
    if (status)
        return status;
    if (!likelihood->journal)
        return solve_group(solver, &system, observed, out);

    int32_t point[TTMI_DIGEST];
    ttmi_record_point(&system, group, solver->id, point);
    ttci_point_table *records = ttci_journal_records(likelihood->journal);
    size_t entry = ttci_point_table_find(records, point);
    if (entry != TTCI_NO_ENTRY) {
        out->value = ttci_point_table_value(records, entry);
        return TTC_OK;
    }
    status = solve_group(solver, &system, observed, out);
    if (status)
        return status;
    return ttci_journal_append(likelihood->journal, point, out->value);
}

ttc_status ttmi_explain_impossible(const ttmi_likelihood *likelihood, size_t group,
                                   const ttcme_network *network, char *text, size_t size)
{
    const ttcme_data *data = likelihood->data;
    const ttmi_group *observed = &data->groups[group];
    ttmi_system system = ttmi_group_system(likelihood, group, network);
    ttmi_obstacle obstacle;
    ttc_status status = ttmi_find_obstacle(&system, observed, &obstacle);
    if (status)
        return status;
    ttmi_describe_obstacle(&likelihood->model, data, observed, &obstacle, text, size);
    return TTC_OK;
}

ttc_status ttmi_fix_solvers(const ttmi_likelihood *likelihood, const ttcme_network *network,
                            ttcme_solver *solvers)
{
    for (size_t group = 0; group < likelihood->data->group_count; group++) {
        const ttmi_group *observed = &likelihood->data->groups[group];
        solvers[group] = TTCME_SOLVER_AUTO;
        ttcme_network *subnetwork;
        ttc_status status =
            ttmi_network_part(network, observed->first, observed->nodes, &subnetwork);
        if (status)
            return status;
        const ttmi_solver *solver;
        double seconds;
        status = ttmi_group_solver(likelihood, group, subnetwork, &solver, &seconds);
        ttcme_network_destroy(subnetwork);
        if (status)
            return status;
        solvers[group] = solver->id;
    }
    return TTC_OK;
}

/* One group's term in the total, from the network of all the groups. */
static ttc_status group_term(const ttmi_likelihood *likelihood, size_t group,
                             const ttcme_network *network, ttmi_estimate *out)
{
    const ttmi_group *observed = &likelihood->data->groups[group];
    ttcme_network *subnetwork;
    ttc_status status = ttmi_network_part(network, observed->first, observed->nodes, &subnetwork);
    if (status)
        return status;
    status = ttmi_group_likelihood(likelihood, group, subnetwork, out);
    ttcme_network_destroy(subnetwork);
    return status;
}

ttc_status ttmi_total_likelihood(const ttmi_likelihood *likelihood, const ttcme_network *network,
                                 const ttcme_solver *solvers, ttmi_estimate *out,
                                 ttmi_estimate *parts)
{
    const ttcme_data *data = likelihood->data;
    ttmi_likelihood with_solver = *likelihood;
    *out = (ttmi_estimate){.value = 0, .solver = TTCME_SOLVER_EXACT};
    for (size_t group = 0; group < data->group_count; group++) {
        if (solvers)
            with_solver.settings.solver = solvers[group];
        ttmi_estimate part;
        ttc_status status = group_term(&with_solver, group, network, &part);
        if (status && data->group_count > 1)
            return ttci_fail(status, "group %.200s: %s", data->groups[group].name,
                             ttc_last_error());
        if (status)
            return status;
        out->value += part.value;
        /* The solvers are numbered from the most exact to the least. */
        if (part.solver > out->solver)
            out->solver = part.solver;
        if (parts)
            parts[group] = part;
    }
    return TTC_OK;
}
