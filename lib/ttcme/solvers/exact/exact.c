/* The exact solver, which holds a probability for every state of the network, as solver.h sees it.
 *
 * Its parts, each of which uses only those below it:
 *
 *     steps, filter        complete and incomplete data
 *     pruned, propagate    short gaps, and gaps of any length
 *     workspace, chain     the vectors, and the jump matrix of uniformisation
 *     dispatch, kernel     their product, for each level of processor
 */
#include "solvers/solver.h"

#include "base/error.h"
#include "solvers/exact/dispatch.h"
#include "solvers/exact/filter.h"
#include "solvers/exact/propagate.h"
#include "solvers/exact/steps.h"

#include <math.h>

/* The time for each start, term, node and state, fitted to the solvers benchmark. */
#define SECONDS_PER_ENTRY 2e-10

/* A longer gap is taken to cost no more, since the distribution becomes stationary. */
#define MAX_COSTED_JUMPS 1e4

static ttc_status cost(const ttmi_system *system, const ttmi_tally *tally, double *seconds)
{
    if (!ttmi_is_plain(system))
        return ttci_fail(TTC_ERROR_UNSUPPORTED, "the exact solver takes plain models only");
    double nodes = (double)system->network->nodes, links = (double)system->network->links;
    if (nodes > TTMI_EXACT_MAX_NODES)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "the exact solver takes at most %d nodes, and there are %g; "
                         "try the tt or the approx solver",
                         TTMI_EXACT_MAX_NODES, nodes);
    double duration = 0, intervals = 0;
    for (size_t i = 0; i < tally->gap_count; i++) {
        duration += (double)tally->gaps[i].count * tally->gaps[i].length;
        intervals += (double)tally->gaps[i].count;
    }

    /* The rate of events with half the nodes infected, and an infected end on every link. */
    ttmi_sis sis = ttmi_compile_sis(system->model);
    double rate = nodes * (sis.recovery.spontaneous + sis.infection.spontaneous) / 2 +
                  sis.infection.per_contact * links;
    double mean_jumps = rate * duration / fmax(intervals, 1);
    double terms = 2 + 2 * fmin(mean_jumps, MAX_COSTED_JUMPS);
    *seconds = SECONDS_PER_ENTRY * (double)tally->state_count * terms * nodes * exp2(nodes);
    return TTC_OK;
}

static ttc_status steps(const ttmi_system *system, const ttmi_tally *tally, double *logs)
{
    double work;
    return ttmi_exact_steps(system, ttmi_best_kernel(), tally, logs, &work);
}

static double share_of_state(const double *distribution, size_t states, size_t node, int8_t wanted)
{
    double masses[TTMI_SIS_STATES] = {0};
    for (size_t state = 0; state < states; state++)
        masses[state >> node & 1] += distribution[state];
    return masses[wanted] / (masses[TTCME_SUSCEPTIBLE] + masses[TTCME_INFECTED]);
}

static ttc_status forecast(const ttmi_system *system, const int8_t *from, double gap, int8_t state,
                           double *probabilities)
{
    ttmi_exact_propagator propagator;
    ttmi_workspace space;
    const ttmi_chain *chain = &propagator.chain;
    ttc_status status = ttmi_exact_open(&propagator, &space, system, gap, 1);
    if (status)
        goto out;
    ttmi_start_in_state(&space, chain, ttmi_pack_state(from, chain->nodes));
    status = ttmi_exact_propagate(&propagator, &space, gap);
    if (status)
        goto out;
    for (size_t node = 0; node < chain->nodes; node++)
        probabilities[node] = share_of_state(space.distribution, chain->states, node, state);
out:
    ttmi_exact_propagator_free(&propagator);
    return status;
}

const ttmi_solver ttmi_exact_solver = {.id = TTCME_SOLVER_EXACT,
                                       .max_nodes = TTMI_EXACT_MAX_NODES,
                                       .cost = cost,
                                       .steps = steps,
                                       .incomplete = ttmi_exact_incomplete,
                                       .forecast = forecast};
