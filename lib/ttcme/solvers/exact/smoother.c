/* Taking the filter's steps in reverse: the snapshot, the gap, and the change of box. */
#include "solvers/exact/smoother.h"

#include "base/error.h"
#include "model/derivatives.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_HISTORY = 1 << 27 }; /* a gigabyte */
enum { ENTRIES_PER_WORKSPACE_STATE = 8 };

size_t ttmi_smoother_size(size_t most_states, double total_states)
{
    return ttmi_adjoint_size(most_states) +
           (size_t)fmin(total_states, MAX_HISTORY) / ENTRIES_PER_WORKSPACE_STATE;
}

ttc_status ttmi_smoother_init(ttmi_smoother *smoother, const ttmi_belief *belief,
                              size_t most_states)
{
    ttc_status status = ttmi_adjoint_init(&smoother->adjoint, belief->system, most_states);
    if (status)
        return status;
    ttci_pool *pool = &smoother->adjoint.pool;
    smoother->dual = ttci_take(pool, most_states, sizeof *smoother->dual);
    smoother->scratch = ttci_take(pool, most_states, sizeof *smoother->scratch);
    if (belief->stationary)
        smoother->stationary = ttci_take(pool, most_states, sizeof *smoother->stationary);
    return pool->failed ? ttci_no_memory() : TTC_OK;
}

void ttmi_smoother_free(ttmi_smoother *smoother)
{
    free(smoother->history);
    ttmi_adjoint_free(&smoother->adjoint);
}

ttc_status ttmi_smoother_record(ttmi_smoother *smoother, const ttmi_belief *belief)
{
    size_t states = belief->propagator.chain.box.states, end = smoother->used + 1 + states;
    if (end > MAX_HISTORY)
        return TTMI_DECLINED;
    if (!ttci_reserve(&smoother->history, &smoother->capacity, end, sizeof *smoother->history))
        return ttci_no_memory();
    if (smoother->used == 0 && belief->has_stationary)
        memcpy(smoother->stationary, belief->stationary, states * sizeof *belief->stationary);
    double *record = smoother->history + smoother->used;
    record[0] = belief->weighed_mass;
    memcpy(record + 1, belief->space.distribution, states * sizeof *record);
    smoother->used = end;
    return TTC_OK;
}

/* The derivative by the test's accuracy is the mean of that of each cell's log-probability, under
 * the distribution that is the product of `masses` and the dual. */
static void add_tests(ttmi_smoother *smoother, const ttmi_box *box, const double *masses,
                      const int8_t *snapshot)
{
    const ttmi_model *model = smoother->adjoint.origin.system->model;
    if (ttmi_is_perfect(model))
        return;
    for (size_t state = 0; state < box->states; state++)
        smoother->scratch[state] = masses[state] * smoother->dual[state];
    ttmi_marginals sums;
    ttmi_find_marginals(smoother->adjoint.loops, box, smoother->scratch, &sums);
    for (size_t node = 0, axis = 0; node < box->nodes; node++) {
        size_t low = box->low[node], high = box->high[node];
        const double *chances = low == high ? &sums.total : sums.by_digit[axis++];
        for (size_t place = low; place <= high; place++)
            ttmi_add_observation_derivatives(model, snapshot[node], box->table->states[place],
                                             chances[place - low],
                                             smoother->adjoint.out->by_parameter);
    }
}

/* The likelihood is conditional on the first snapshot, so the derivative of that snapshot's own
 * log-probability comes off. This is for nodes that start independently. */
static void take_off_first_tests(ttmi_smoother *smoother, const ttmi_belief *belief,
                                 const int8_t *snapshot)
{
    const ttmi_box *box = &belief->propagator.chain.box;
    for (size_t node = 0; node < box->nodes; node++) {
        const double *chances = ttmi_factors_of_cell(&belief->first_chances, snapshot[node]);
        for (size_t place = 0; place < box->table->count; place++)
            ttmi_add_observation_derivatives(belief->system->model, snapshot[node],
                                             box->table->states[place], -chances[place],
                                             smoother->adjoint.out->by_parameter);
    }
}

/* `start` is the belief given the first snapshot of a series. */
static ttc_status pull_back_first_state(ttmi_smoother *smoother, const ttmi_belief *belief,
                                        const double *start, const int8_t *snapshot)
{
    const ttmi_box *box = &belief->propagator.chain.box;
    if (!smoother->stationary) {
        add_tests(smoother, box, start, snapshot);
        take_off_first_tests(smoother, belief, snapshot);
        return TTC_OK;
    }
    /* The dual of the first snapshot's own log-probability is the same for every state. */
    for (size_t state = 0; state < box->states; state++)
        smoother->dual[state] -= 1 / TTMI_MASS;
    add_tests(smoother, box, start, snapshot);
    for (size_t state = 0; state < box->states; state++)
        smoother->dual[state] *= start[state] / smoother->stationary[state];
    return ttmi_pull_back_stationary(&smoother->adjoint, smoother->stationary, smoother->dual);
}

/* Moves the dual back over snapshot i, which left `weighed_mass`, and over the gap before it. */
static ttc_status pull_back_gap(ttmi_smoother *smoother, ttmi_belief *belief,
                                const ttmi_series *series, size_t i, const double *start,
                                double weighed_mass)
{
    const ttmi_model *model = belief->system->model;
    const ttmi_chain *chain = &belief->propagator.chain;
    size_t nodes = chain->box.nodes;
    const double *covariates = ttmi_covariates_at(model, series, nodes, i - 1);
    ttmi_rates_of_nodes(model, nodes, covariates, series->states + (i - 1) * nodes,
                        belief->next_rates);
    ttc_status status =
        ttmi_adjoint_enter(&smoother->adjoint, chain, belief->next_rates, covariates);
    if (status)
        return status;
    ttmi_fill_factors(&belief->factors, &chain->box, &belief->chances, series->states + i * nodes);
    belief->loops->weigh(&belief->factors, TTMI_MASS / weighed_mass, smoother->dual);
    ttmi_series_end end = {.gap = series->times[i] - series->times[i - 1],
                           .count = 1,
                           .scale = 1,
                           .values = smoother->dual};
    return ttmi_pull_back(&smoother->adjoint, chain, &belief->space, start, &end, 1,
                          smoother->dual);
}

/* Moves the dual and the belief's chain back to the gap that ends at snapshot i. */
static ttc_status return_to_gap(ttmi_smoother *smoother, ttmi_belief *belief,
                                const ttmi_bounds *bounds, const ttmi_series *series, size_t i)
{
    ttmi_box box;
    ttmi_box_of_gap(bounds, i, &box);
    if (!box.table->cyclic) {
        ttmi_move_to_box(&belief->propagator.chain.box, smoother->dual, &box, smoother->scratch);
        memcpy(smoother->dual, smoother->scratch, box.states * sizeof *smoother->dual);
    }
    return ttmi_belief_enter(belief, &box, series, i - 1, false);
}

ttc_status ttmi_smooth(ttmi_smoother *smoother, ttmi_belief *belief, const ttmi_bounds *bounds,
                       ttmi_stretch stretch)
{
    const ttmi_series *series = stretch.series;
    const ttmi_box *box = &belief->propagator.chain.box;
    for (size_t state = 0; state < box->states; state++)
        smoother->dual[state] = 1 / TTMI_MASS;
    const double *masses = belief->space.distribution, *record = smoother->history + smoother->used;
    double weighed_mass = belief->weighed_mass;
    for (size_t i = stretch.last; i > stretch.first; i--) {
        add_tests(smoother, box, masses, series->states + i * box->nodes);
        ttc_status status =
            i < stretch.last ? return_to_gap(smoother, belief, bounds, series, i) : TTC_OK;
        if (status)
            return status;
        record -= 1 + box->states;
        masses = record + 1;
        status = pull_back_gap(smoother, belief, series, i, masses, weighed_mass);
        if (status)
            return status;
        weighed_mass = record[0];
    }
    if (stretch.starts_known)
        return TTC_OK;
    return pull_back_first_state(smoother, belief, masses, series->states);
}
