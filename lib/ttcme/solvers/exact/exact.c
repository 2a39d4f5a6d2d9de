/* The exact solver's general method, which holds a probability for every state that matters.
 *
 * Its parts, each of which uses only those below it:
 *
 *     step_adjoint                  the derivatives of complete data
 *     steps, box_steps, forecast    complete data, under cyclic tables and the others; forecasts
 *     filter, smoother, pieces      incomplete data, their derivatives, and work for threads
 *     belief, bounds, stationary    the filter's distribution, its boxes, and its first state
 *     adjoint, flows, transpose     the derivatives of one series
 *     pruned, chebyshev, propagate  short and medium gaps of plain SIS, and gaps of any length
 *     workspace, general, chain     the vectors, and the jump matrices of uniformisation
 *     rows, box_rates               the rows of those matrices on a box, and the box's rates
 *     factors                       what a snapshot says of a box's states
 *     box, tiles, node_order        the states
 *     dispatch, kernel, loops       the inner loops, for each level of processor
 */
#include "solvers/exact/exact.h"

#include "base/error.h"
#include "solvers/choice.h"
#include "solvers/exact/adjoint.h"
#include "solvers/exact/box.h"
#include "solvers/exact/box_steps.h"
#include "solvers/exact/chain.h"
#include "solvers/exact/dispatch.h"
#include "solvers/exact/filter.h"
#include "solvers/exact/forecast.h"
#include "solvers/exact/pieces.h"
#include "solvers/exact/step_adjoint.h"
#include "solvers/exact/steps.h"
#include "solvers/impossible.h"

#include <math.h>

/* The time for each start, term, node and state of plain SIS, fitted to the solvers benchmark. */
#define SECONDS_PER_ENTRY 2e-10

/* The same for a general chain. Its series is not pruned, and so has more terms. */
#define SECONDS_PER_GENERAL_ENTRY 3e-10
#define UNPRUNED_TERMS 20

/* The time to make the chain of one step's box, for each node and link of the group. */
#define SECONDS_PER_LINK 2e-8

/* The time that the forward algorithm takes for each snapshot, node and state. */
#define FILTER_SECONDS 2e-8

/* A longer gap is taken to cost no more, since the distribution becomes stationary. */
#define MAX_COSTED_JUMPS 1e4

/* The rate of events with the nodes spread evenly over the states, and an infectious end on every
 * link. */
static double typical_rate(const ttmi_system *system)
{
    const ttcme_network *network = system->network;
    const ttmi_model *model = system->model;
    double places = (double)ttmi_table_of(model->compartments)->count, rate = 0;
    for (size_t node = 0; node < network->nodes; node++) {
        const double *own =
            system->covariates ? system->covariates + node * model->effect_count : NULL;
        ttmi_node_rates rates = ttmi_rates_of_node(model, own, false);
        for (int state = 0; state < TTMI_STATES; state++)
            rate += rates.spontaneous[state] / places;
        for (size_t j = network->first[node]; j < network->first[node + 1]; j++)
            rate += rates.susceptibility * ttmi_entry_weight(network, j) * rates.infectivity / 2;
    }
    return rate;
}

static double typical_terms(const ttmi_system *system, const ttmi_tally *tally)
{
    double duration = 0, intervals = 0;
    for (size_t i = 0; i < tally->gap_count; i++) {
        duration += (double)tally->gaps[i].count * tally->gaps[i].length;
        intervals += (double)tally->gaps[i].count;
    }
    if (intervals == 0)
        return 0;
    return 2 + 2 * fmin(typical_rate(system) * duration / intervals, MAX_COSTED_JUMPS);
}

static ttc_status cost(const ttmi_system *system, const ttmi_tally *tally, double *seconds)
{
    const ttmi_state_table *table = ttmi_table_of(system->model->compartments);
    size_t nodes = system->network->nodes;
    double largest = ttmi_whole_size(table, nodes), total = largest * (double)tally->state_count;
    if (!table->cyclic)
        ttmi_measure_step_boxes(table, tally, &largest, &total);
    ttc_status status = ttmi_check_box_size(table, nodes, largest);
    if (status)
        return status;

    double terms = typical_terms(system, tally), entries = total * log2(largest);
    if (ttmi_has_plain_chain(system))
        *seconds = SECONDS_PER_ENTRY * terms * entries;
    else
        *seconds = SECONDS_PER_GENERAL_ENTRY * (terms + UNPRUNED_TERMS) * entries;
    if (!table->cyclic)
        *seconds +=
            SECONDS_PER_LINK * (double)(tally->step_count * (nodes + system->network->links));
    return TTC_OK;
}

static ttc_status incomplete_cost(const ttmi_system *system, const ttmi_group *group,
                                  double *seconds)
{
    double largest, total;
    ttc_status status = ttmi_measure_filter_boxes(system->model, group, &largest, &total);
    if (status)
        return status;
    status = ttmi_check_box_size(ttmi_table_of(system->model->compartments), group->nodes, largest);
    if (status)
        return status;
    status = cost(system, &group->tally, seconds);
    if (status)
        return status;
    *seconds += FILTER_SECONDS * total * log2(largest);
    return TTC_OK;
}

static ttc_status steps(const ttmi_system *system, const ttmi_tally *tally, double *logs)
{
    if (!ttmi_table_of(system->model->compartments)->cyclic)
        return ttmi_box_steps(system, ttmi_best_kernel(), tally, logs);
    double work;
    return ttmi_exact_steps(system, ttmi_best_kernel(), tally, logs, &work);
}

/* The sum is -inf if a step is impossible. */
static ttc_status differentiate_tally(const ttmi_system *system, const ttmi_tally *tally,
                                      double *sum, ttmi_derivatives *derivatives, ttci_pool *pool)
{
    double *logs = ttci_take(pool, tally->step_count, sizeof *logs);
    int32_t *scratch = ttci_take(pool, 2 * tally->nodes, sizeof *scratch);
    if (pool->failed)
        return ttci_no_memory();
    *sum = -INFINITY;
    if (!ttmi_are_steps_possible(system, tally, scratch))
        return TTC_OK;
    ttc_status status = steps(system, tally, logs);
    if (status)
        return status;
    *sum = 0;
    for (size_t i = 0; i < tally->step_count; i++)
        *sum += tally->steps[i].count * logs[i];
    return ttmi_differentiate_steps(system, tally, logs, derivatives);
}

static bool are_finite(const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return false;
    return true;
}

/* The derivatives go first to a copy, since those of the tally are of no use if the
 * filter then declines. */
static ttc_status differentiate_group(const ttmi_system *system, const ttmi_group *group,
                                      double *value, ttmi_derivatives *derivatives, ttci_pool *pool)
{
    size_t nodes = group->nodes;
    ttmi_derivatives *own = ttmi_take_derivatives(pool, 1, nodes, derivatives);
    if (pool->failed)
        return ttci_no_memory();
    double tallied = 0, filtered = 0;
    if (ttmi_uses_tally(system->model, group) && group->tally.step_count > 0) {
        ttc_status status = differentiate_tally(system, &group->tally, &tallied, own, pool);
        if (status)
            return status;
    }
    if (ttmi_is_incomplete(system->model, group)) {
        ttc_status status = ttmi_differentiate_incomplete(system, group, &filtered, own);
        if (status)
            return status;
    }
    if (isfinite(tallied + filtered) && are_finite(own->by_parameter, TTMI_MAX_PARAMETERS) &&
        are_finite(own->by_weight, own->by_weight ? nodes * nodes : 0)) {
        *value = tallied + filtered;
        ttmi_sum_derivatives(derivatives, own, 1, nodes);
    }
    return TTC_OK;
}

static ttc_status differentiate(const ttmi_system *system, const ttmi_group *group, double *value,
                                ttmi_derivatives *derivatives)
{
    *value = NAN;
    /* Plain SIS has three rates, and its pruned series makes their differences the cheaper way. */
    if (ttmi_has_plain_chain(system) && !ttmi_is_incomplete(system->model, group) &&
        !derivatives->by_weight)
        return TTC_OK;
    ttci_pool pool = {0};
    ttc_status status = differentiate_group(system, group, value, derivatives, &pool);
    ttci_pool_free(&pool);
    return status == TTMI_DECLINED ? TTC_OK : status;
}

const ttmi_solver ttmi_exact_by_node = {.id = TTCME_SOLVER_EXACT,
                                        .cost = cost,
                                        .steps = steps,
                                        .incomplete_cost = incomplete_cost,
                                        .incomplete = ttmi_exact_incomplete,
                                        .differentiate = differentiate,
                                        .forecast = ttmi_exact_forecast};
