/* The steps of the forward filter, with care for masses that are about to underflow. */
#include "solvers/exact/belief.h"

#include "base/error.h"
#include "model/possible.h"
#include "solvers/exact/dispatch.h"
#include "solvers/exact/stationary.h"

#include <math.h>
#include <string.h>

/* A smaller mass is about to underflow. */
#define FLOOR_MASS 0x1p-1020

/* A snapshot is weighed in one pass if no state's factor, and no total, is positive and smaller. */
#define LEAST_SAFE_FACTOR 0x1p-400

static ttmi_cell_factors observation_chances(const ttmi_model *model)
{
    const ttmi_state_table *table = ttmi_table_of(model->compartments);
    ttmi_cell_factors chances = {0};
    for (int cell = TTCME_AWAY; cell <= TTCME_POSITIVE; cell++)
        for (size_t place = 0; place < table->count; place++)
            chances.of_cell[cell - TTCME_AWAY][place] =
                ttmi_observation_chance(model, (int8_t)cell, table->states[place]);
    return chances;
}

/* The chance of each place given a first cell, where the nodes start independently. It is 0 for
 * every place if the cell is impossible. */
static ttmi_cell_factors first_chances(const ttmi_model *model)
{
    const ttmi_state_table *table = ttmi_table_of(model->compartments);
    ttmi_cell_factors chances = observation_chances(model);
    for (int cell = TTCME_AWAY; cell <= TTCME_POSITIVE; cell++) {
        double *of_place = chances.of_cell[cell - TTCME_AWAY], total = 0;
        for (size_t place = 0; place < table->count; place++) {
            of_place[place] *= ttmi_lone_first_chance(model, table->states[place]);
            total += of_place[place];
        }
        for (size_t place = 0; place < table->count && total > 0; place++)
            of_place[place] /= total;
    }
    return chances;
}

ttc_status ttmi_belief_init(ttmi_belief *belief, const ttmi_system *system, const ttmi_group *group,
                            size_t most_states)
{
    *belief = (ttmi_belief){.system = system,
                            .loops = ttmi_best_loops(),
                            .chances = observation_chances(system->model),
                            .first_chances = first_chances(system->model),
                            .irreducible = ttmi_is_irreducible(system->model)};
    ttmi_exact_propagator *propagator = &belief->propagator;
    const ttmi_kernel *kernel = ttmi_best_kernel();
    belief->has_chain = ttmi_has_plain_chain(system) && !group->rates_vary;
    ttc_status status = belief->has_chain
                            ? ttmi_exact_open(propagator, &belief->space, system, kernel)
                            : ttmi_exact_reserve(propagator, &belief->space, kernel, most_states);
    if (status)
        return status;
    ttci_pool *pool = &propagator->pool;
    ttmi_factors_init(&belief->factors, most_states, pool);
    belief->rates = ttci_take(pool, group->nodes, sizeof *belief->rates);
    belief->next_rates = ttci_take(pool, group->nodes, sizeof *belief->next_rates);
    if (system->model->first == TTCME_FIRST_STATIONARY && belief->irreducible)
        belief->stationary = ttci_take(pool, propagator->chain.states, sizeof *belief->stationary);
    return pool->failed ? ttci_no_memory() : TTC_OK;
}

void ttmi_belief_free(ttmi_belief *belief) { ttmi_exact_propagator_free(&belief->propagator); }

ttc_status ttmi_belief_enter(ttmi_belief *belief, const ttmi_box *box, const ttmi_series *series,
                             size_t snapshot, bool keep)
{
    const ttmi_chain *chain = &belief->propagator.chain;
    if (chain->plain)
        return TTC_OK;
    const ttmi_model *model = belief->system->model;
    size_t nodes = box->nodes, bytes = nodes * sizeof *belief->rates;
    ttmi_rates_of_nodes(model, nodes, ttmi_covariates_at(model, series, nodes, snapshot),
                        series->states + snapshot * nodes, belief->next_rates);
    bool same_box = box->table->cyclic;
    if (belief->has_chain && same_box && memcmp(belief->rates, belief->next_rates, bytes) == 0)
        return TTC_OK;

    if (keep && !same_box) {
        ttmi_move_to_box(&chain->box, belief->space.distribution, box,
                         belief->space.next_distribution);
        ttmi_swap_distributions(&belief->space);
    }
    belief->space.distribution[box->states] = 0; /* the sink */
    memcpy(belief->rates, belief->next_rates, bytes);
    belief->has_chain = true;
    belief->has_stationary = false;
    belief->prepared_gap = 0;
    return ttmi_exact_set(&belief->propagator, box, belief->system->network, belief->rates);
}

void ttmi_belief_forget_gaps(ttmi_belief *belief) { belief->prepared_gap = 0; }

ttc_status ttmi_belief_prepare(ttmi_belief *belief, double gap, size_t uses)
{
    if (gap <= belief->prepared_gap)
        return TTC_OK;
    belief->prepared_gap = gap;
    return ttmi_exact_prepare(&belief->propagator, &belief->space, gap, uses);
}

/* What to hold as the mass of a state that is possible. */
static double possible_mass(ttmi_belief *belief, double mass)
{
    if (mass >= FLOOR_MASS)
        return mass;
    belief->reached_floor = true;
    return belief->rounds_up ? FLOOR_MASS : mass;
}

static void mind_small_masses(ttmi_belief *belief)
{
    double *distribution = belief->space.distribution;
    size_t states = belief->propagator.chain.box.states;
    if (!belief->loops->has_between(distribution, states, belief->irreducible ? -1 : 0, FLOOR_MASS))
        return;
    for (size_t state = 0; state < states; state++)
        if (belief->irreducible || distribution[state] > 0)
            distribution[state] = possible_mass(belief, distribution[state]);
}

/* Multiplies each state's mass by the factor for its digit on an axis. Returns the total. */
static double weigh_axis(ttmi_belief *belief, const ttmi_axis *axis, const double *factors)
{
    double *distribution = belief->space.distribution;
    size_t states = belief->propagator.chain.box.states;
    size_t stride = axis->stride, period = stride * axis->radix;
    double total = 0;
    for (size_t digit = 0; digit < axis->radix; digit++) {
        double factor = factors[digit];
        for (size_t first = digit * stride; first < states; first += period) {
            for (size_t state = first; state < first + stride; state++) {
                double mass = distribution[state] * factor;
                if (mass < FLOOR_MASS && distribution[state] > 0 && factor > 0)
                    mass = possible_mass(belief, mass);
                distribution[state] = mass;
                total += mass;
            }
        }
    }
    return total;
}

static bool are_all_one(const double *factors, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (factors[i] != 1)
            return false;
    return true;
}

/* Each of the next two multiplies the distribution by the factors for a snapshot's cells, and
 * scales it back from the total `weighed_mass` to TTMI_MASS. This one takes all the nodes at once.
 * It is false, and leaves the distribution alone, if a mass might come near the floor. */
static bool weigh_at_once(ttmi_belief *belief, const ttmi_cell_factors *by_cell,
                          const int8_t *snapshot)
{
    const ttmi_box *box = &belief->propagator.chain.box;
    double *distribution = belief->space.distribution;
    double least = ttmi_fill_factors(&belief->factors, box, by_cell, snapshot);
    if (least < LEAST_SAFE_FACTOR ||
        belief->loops->has_between(distribution, box->states, 0, FLOOR_MASS / least))
        return false;
    belief->weighed_mass = belief->loops->weighed_sum(&belief->factors, distribution);
    if (belief->weighed_mass < LEAST_SAFE_FACTOR)
        return false;
    belief->loops->weigh(&belief->factors, TTMI_MASS / belief->weighed_mass, distribution);
    return true;
}

/* This one minds each mass. It is false if a node rules out the last of the distribution. */
static bool weigh_node_by_node(ttmi_belief *belief, const ttmi_cell_factors *by_cell,
                               const int8_t *snapshot, size_t *blocked_node)
{
    const ttmi_box *box = &belief->propagator.chain.box;
    double *distribution = belief->space.distribution;
    double total = belief->loops->sum(distribution, box->states);
    const ttmi_axis *axis = box->axes;
    for (size_t node = 0; node < box->nodes; node++) {
        const double *factors = ttmi_factors_of_cell(by_cell, snapshot[node]) + box->low[node];
        bool is_held = box->low[node] == box->high[node];
        if (!is_held) {
            if (!are_all_one(factors, axis->radix))
                total = weigh_axis(belief, axis, factors);
            axis++;
        }
        if (total < TTMI_SMALLEST_MASS || (is_held && factors[0] == 0)) {
            *blocked_node = node;
            return false;
        }
    }
    /* Dividing first would underflow for a probability below 1e-308. */
    for (size_t state = 0; state < box->states; state++)
        distribution[state] = distribution[state] * TTMI_MASS / total;
    belief->weighed_mass = total;
    return true;
}

/* Weighs the distribution by a snapshot. Returns the logarithm of the share that was left. */
static double weigh(ttmi_belief *belief, const ttmi_cell_factors *by_cell, const int8_t *snapshot,
                    size_t *blocked_node)
{
    const ttmi_chain *chain = &belief->propagator.chain;
    const ttmi_box *box = &chain->box;
    double log_of_held = 0; /* the factors of the nodes that have no axis */
    for (size_t node = 0; node < box->nodes; node++)
        if (box->low[node] == box->high[node])
            log_of_held += log(ttmi_factors_of_cell(by_cell, snapshot[node])[box->low[node]]);
    bool done = log_of_held > -INFINITY && weigh_at_once(belief, by_cell, snapshot);
    if (!done && !weigh_node_by_node(belief, by_cell, snapshot, blocked_node))
        return -INFINITY;
    for (size_t state = box->states; state < chain->states; state++)
        belief->space.distribution[state] = 0;
    return log(belief->weighed_mass) - log(TTMI_MASS) + log_of_held;
}

void ttmi_belief_start_known(ttmi_belief *belief, const int8_t *states)
{
    const ttmi_chain *chain = &belief->propagator.chain;
    ttmi_start_in_state(&belief->space, chain, ttmi_box_number(&chain->box, states));
}

static ttc_status start_stationary(ttmi_belief *belief)
{
    const ttmi_chain *chain = &belief->propagator.chain;
    size_t bytes = chain->states * sizeof *belief->stationary;
    if (!belief->has_stationary) {
        ttc_status status = ttmi_find_stationary(chain, &belief->space);
        if (status)
            return status;
        memcpy(belief->stationary, belief->space.distribution, bytes);
        belief->has_stationary = true;
    }
    memcpy(belief->space.distribution, belief->stationary, bytes);
    mind_small_masses(belief);
    return TTC_OK;
}

ttc_status ttmi_belief_start(ttmi_belief *belief, const int8_t *snapshot, double *log_probability,
                             size_t *blocked_node)
{
    const ttmi_model *model = belief->system->model;
    if (belief->stationary) {
        ttc_status status = start_stationary(belief);
        if (status)
            return status;
        bool possible = weigh(belief, &belief->chances, snapshot, blocked_node) > -INFINITY;
        *log_probability = possible ? 0 : -INFINITY;
        return TTC_OK;
    }
    ttc_status status = ttmi_check_first_state(model);
    if (status)
        return status;
    for (size_t state = 0; state < belief->propagator.chain.box.states; state++)
        belief->space.distribution[state] = TTMI_MASS;
    *log_probability = weigh(belief, &belief->first_chances, snapshot, blocked_node);
    return TTC_OK;
}

ttc_status ttmi_belief_advance(ttmi_belief *belief, double gap, const int8_t *snapshot,
                               double *log_probability, size_t *blocked_node)
{
    ttc_status status = ttmi_exact_propagate(&belief->propagator, &belief->space, gap);
    if (status)
        return status;
    mind_small_masses(belief);
    *log_probability = weigh(belief, &belief->chances, snapshot, blocked_node) -
                       belief->propagator.chain.steady_loss * gap;
    return TTC_OK;
}

void ttmi_belief_flatten(ttmi_belief *belief)
{
    size_t states = belief->propagator.chain.box.states;
    for (size_t state = 0; state < states; state++)
        if (belief->space.distribution[state] > 0)
            belief->space.distribution[state] = TTMI_MASS / (double)states;
}
