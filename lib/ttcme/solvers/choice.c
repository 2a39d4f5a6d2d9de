/* The rules by which a solver is chosen. */
#include "solvers/choice.h"

#include "base/error.h"
#include "solvers/tt/tt.h"

#include <stdio.h>

enum { REASON_SIZE = 400 };

/* An exact solve that is quicker than this is taken without pricing the tensor-train solver. */
#define QUICK_SECONDS 0.1

/* Past this time, the automatic choice gives up accuracy for the approximate solver. */
#define SLOWEST_SECONDS 600.0

/* Past this time, it takes the tensor-train solver only if that is named. */
#define HOPELESS_SECONDS 3600.0

/* The approximation holds while a node and its links expect at most this many events in a gap. */
#define MAX_EVENTS_PER_GAP 0.7

const char *ttcme_solver_name(ttcme_solver solver)
{
    static const char *const names[] = {[TTCME_SOLVER_AUTO] = "auto",
                                        [TTCME_SOLVER_EXACT] = "exact",
                                        [TTCME_SOLVER_TT] = "tt",
                                        [TTCME_SOLVER_APPROX] = "approx"};
    return (size_t)solver < sizeof names / sizeof *names ? names[solver] : NULL;
}

/* The tensor-train solver has just refused, and so has the exact one: gives both their reasons. */
static ttc_status both_refuse(const ttmi_system *system, const ttmi_tally *tally)
{
    char tt_reason[REASON_SIZE];
    snprintf(tt_reason, sizeof tt_reason, "%s", ttc_last_error());
    double seconds;
    ttc_status status = ttmi_exact_solver.cost(system, tally, &seconds);
    return ttci_fail(status, "%s; and %s", ttc_last_error(), tt_reason);
}

static ttc_status choose_cheaper(const ttmi_system *system, const ttmi_tally *tally,
                                 const ttmi_solver **solver, double *seconds)
{
    *solver = &ttmi_exact_solver;
    ttc_status status = ttmi_exact_solver.cost(system, tally, seconds);
    if (status == TTC_ERROR_MEMORY)
        return status;
    bool exact_can = status == TTC_OK;
    if (exact_can && *seconds < QUICK_SECONDS)
        return TTC_OK;

    double tt_seconds;
    status = ttmi_tt_solver.cost(system, tally, &tt_seconds);
    if (status == TTC_ERROR_MEMORY)
        return status;
    if (status)
        return exact_can ? TTC_OK : both_refuse(system, tally);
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
    ttc_status status = (*solver)->cost(system, tally, seconds);
    if (status == TTC_ERROR_LIMIT && *solver == &ttmi_exact_solver)
        return ttci_fail(status, "%s; try the tt %ssolver", ttc_last_error(),
                         ttmi_is_plain(system) ? "or the approx " : "");
    return status;
}

/* The approximate solver takes plain systems only, so here there is nothing to fall back on. */
static ttc_status choose_for_general(const ttmi_system *system, const ttmi_tally *tally,
                                     const ttmi_solver **solver, double *seconds)
{
    ttc_status status = choose_cheaper(system, tally, solver, seconds);
    if (status || *solver != &ttmi_tt_solver || *seconds <= HOPELESS_SECONDS)
        return status;
    return ttci_fail(TTC_ERROR_LIMIT,
                     "one likelihood would take about %.3g hours by the quickest solver; split the "
                     "data into smaller groups, or name the tt solver to try all the same",
                     *seconds / 3600);
}

static ttc_status choose_for_complete(const ttmi_system *system, const ttmi_tally *tally,
                                      const ttmi_solver **solver, double *seconds)
{
    if (system->settings->solver != TTCME_SOLVER_AUTO)
        return ttmi_choose_solver(system, tally, solver, seconds);
    if (!ttmi_is_plain(system))
        return choose_for_general(system, tally, solver, seconds);
    *solver = &ttmi_exact_solver;
    ttc_status status = ttmi_tt_least_seconds(system, tally) > SLOWEST_SECONDS
                            ? ttmi_exact_solver.cost(system, tally, seconds)
                            : choose_cheaper(system, tally, solver, seconds);
    if (status && status != TTC_ERROR_LIMIT)
        return status;
    if (status == TTC_OK && *seconds <= SLOWEST_SECONDS)
        return TTC_OK;
    *solver = &ttmi_approx_solver;
    return ttmi_approx_solver.cost(system, tally, seconds);
}

/* What an incomplete group needs of a solver. */
static const char *need_of(const ttmi_group *group)
{
    bool tested = false, missing = false;
    for (size_t s = 0; s < group->series_count; s++) {
        const ttmi_series *series = &group->series[s];
        for (size_t i = 0; i < series->length * group->nodes; i++) {
            if (series->states[i] == TTCME_AWAY)
                return "allow for nodes that are away";
            missing |= series->states[i] == TTCME_MISSING;
            tested |= series->states[i] >= TTCME_NEGATIVE;
        }
    }
    if (missing)
        return "sum over missing cells";
    if (group->rates_vary)
        return "follow covariates that change";
    return tested ? "sum over the states that a test leaves open" : "allow for an imperfect test";
}

static ttc_status choose_for_incomplete(const ttmi_system *system, const ttmi_group *group,
                                        const ttmi_solver **solver, double *seconds)
{
    ttcme_solver wanted = system->settings->solver;
    *solver = &ttmi_exact_solver;
    if (wanted != TTCME_SOLVER_AUTO && wanted != TTCME_SOLVER_EXACT)
        return ttci_fail(TTC_ERROR_UNSUPPORTED, "the %s solver cannot %s; the exact solver can",
                         ttcme_solver_name(wanted), need_of(group));
    ttc_status status = ttmi_exact_solver.incomplete_cost(system, group, seconds);
    if (status == TTC_ERROR_LIMIT)
        return ttci_fail(status,
                         "only the exact solver can %s, and the group is past its limit: %s; split "
                         "the data into smaller groups",
                         need_of(group), ttc_last_error());
    return status;
}

ttc_status ttmi_choose_for_group(const ttmi_system *system, const ttmi_group *group,
                                 const ttmi_solver **solver, double *seconds)
{
    if (ttmi_is_incomplete(system->model, group))
        return choose_for_incomplete(system, group, solver, seconds);
    return choose_for_complete(system, &group->tally, solver, seconds);
}

bool ttmi_suits_approximation(const ttmi_system *system, const ttmi_group *group)
{
    if (!ttmi_is_plain(system) || ttmi_is_incomplete(system->model, group))
        return false;

    /* The typical gap is squares / duration: the mean of the gaps, weighted by their lengths. */
    const ttmi_tally *tally = &group->tally;
    double duration = 0, squares = 0;
    for (size_t i = 0; i < tally->gap_count; i++) {
        const ttmi_gap *gap = &tally->gaps[i];
        duration += (double)gap->count * gap->length;
        squares += (double)gap->count * gap->length * gap->length;
    }
    ttmi_sis sis = ttmi_compile_sis(system->model);
    double mean_degree = 2 * (double)system->network->links / (double)system->network->nodes;
    double event_rate = sis.recovery.spontaneous + sis.infection.spontaneous +
                        sis.infection.per_contact * mean_degree;
    return event_rate * squares <= MAX_EVENTS_PER_GAP * duration;
}

bool ttmi_falls_back(const ttmi_solver **solver, const ttmi_system *system, const ttmi_tally *tally,
                     ttc_status status)
{
    if (!ttmi_is_refusal(status) || *solver != &ttmi_tt_solver || system->settings->named)
        return false;
    char reason[REASON_SIZE];
    snprintf(reason, sizeof reason, "%s", ttc_last_error());
    double seconds;
    if (ttmi_exact_solver.cost(system, tally, &seconds)) {
        ttci_set_message("%s", reason);
        return false;
    }
    *solver = &ttmi_exact_solver;
    return true;
}
