/* The rules by which a solver is chosen. */
#include "solvers/choice.h"

#include "base/error.h"

#include <math.h>

/* An exact solve that is quicker than this is taken without pricing the tensor-train solver. */
#define QUICK_SECONDS 0.1

/* Past this time, the automatic choice gives up accuracy for the approximate solver. */
#define SLOWEST_SECONDS 600.0

/* The time that the forward algorithm takes for each snapshot, node and state of the network. */
#define FILTER_SECONDS 2e-8

const char *ttcme_solver_name(ttcme_solver solver)
{
    static const char *const names[] = {[TTCME_SOLVER_AUTO] = "auto",
                                        [TTCME_SOLVER_EXACT] = "exact",
                                        [TTCME_SOLVER_TT] = "tt",
                                        [TTCME_SOLVER_APPROX] = "approx"};
    return (size_t)solver < sizeof names / sizeof *names ? names[solver] : NULL;
}

static ttc_status choose_cheaper(const ttmi_system *system, const ttmi_tally *tally,
                                 const ttmi_solver **solver, double *seconds)
{
    *solver = &ttmi_exact_solver;
    bool exact_can = ttmi_exact_solver.cost(system, tally, seconds) == TTC_OK;
    if (exact_can && *seconds < QUICK_SECONDS)
        return TTC_OK;

    double tt_seconds;
    ttc_status status = ttmi_tt_solver.cost(system, tally, &tt_seconds);
    if (status == TTC_ERROR_MEMORY)
        return status;
    if (status)
        return exact_can ? TTC_OK : status;
    if (exact_can && *seconds <= tt_seconds)
        return TTC_OK;
    *solver = &ttmi_tt_solver;
    *seconds = tt_seconds;
    return TTC_OK;
}

ttc_status ttmi_choose_solver(const ttmi_system *system, const ttmi_tally *tally,
                              const ttmi_solver **solver, double *seconds)
{
    static const ttmi_solver *const solvers[] = {[TTCME_SOLVER_EXACT] = &ttmi_exact_solver,
                                                 [TTCME_SOLVER_TT] = &ttmi_tt_solver,
                                                 [TTCME_SOLVER_APPROX] = &ttmi_approx_solver};
    if (system->settings->solver == TTCME_SOLVER_AUTO)
        return choose_cheaper(system, tally, solver, seconds);
    *solver = solvers[system->settings->solver];
    return (*solver)->cost(system, tally, seconds);
}

static ttc_status choose_for_complete(const ttmi_system *system, const ttmi_tally *tally,
                                      const ttmi_solver **solver, double *seconds)
{
    ttc_status status = ttmi_choose_solver(system, tally, solver, seconds);
    if (system->settings->solver != TTCME_SOLVER_AUTO)
        return status;
    if (status && status != TTC_ERROR_LIMIT)
        return status;
    if (status == TTC_OK && *seconds <= SLOWEST_SECONDS)
        return TTC_OK;
    *solver = &ttmi_approx_solver;
    return ttmi_approx_solver.cost(system, tally, seconds);
}

static ttc_status choose_for_incomplete(const ttmi_system *system, const ttmi_group *group,
                                        const ttmi_solver **solver, double *seconds)
{
    ttcme_solver wanted = system->settings->solver;
    const char *need =
        group->has_missing ? "sum over missing cells" : "allow for an imperfect test";
    *solver = &ttmi_exact_solver;
    if (wanted != TTCME_SOLVER_AUTO && wanted != TTCME_SOLVER_EXACT)
        return ttci_fail(TTC_ERROR_UNSUPPORTED, "the %s solver cannot %s; the exact solver can",
                         ttcme_solver_name(wanted), need);
    if (ttmi_exact_solver.cost(system, &group->tally, seconds))
        return ttci_fail(TTC_ERROR_LIMIT,
                         "only the exact solver can %s, and %zu nodes are past its "
                         "limit of %zu; split the data into smaller groups",
                         need, group->nodes, ttmi_exact_solver.max_nodes);
    double cells = (double)(group->snapshots * group->nodes);
    *seconds += FILTER_SECONDS * cells * exp2((double)group->nodes);
    return TTC_OK;
}

ttc_status ttmi_choose_for_group(const ttmi_system *system, const ttmi_group *group,
                                 const ttmi_solver **solver, double *seconds)
{
    if (ttmi_is_incomplete(system->model, group))
        return choose_for_incomplete(system, group, solver, seconds);
    return choose_for_complete(system, &group->tally, solver, seconds);
}

bool ttmi_falls_back(const ttmi_solver **solver, const ttmi_system *system, ttc_status status)
{
    bool gave_up = status == TTC_ERROR_LIMIT || status == TTC_ERROR_NUMERIC;
    if (!gave_up || *solver != &ttmi_tt_solver || system->settings->named)
        return false;
    if (system->network->nodes > ttmi_exact_solver.max_nodes)
        return false;
    *solver = &ttmi_exact_solver;
    return true;
}
