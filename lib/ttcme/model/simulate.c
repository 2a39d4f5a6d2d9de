/* Gillespie's exact simulation of an epidemic, from the rates of its nodes. */
#include "model/simulate.h"

#include <math.h>

/* A pressure that falls below this share of its peak has lost digits, and is summed afresh. */
#define CANCELLATION 1e-6

/* The largest rate, and pressure, of a node. The sum over a million nodes is then finite. */
#define MAX_NODE_RATE 1e302

/* The error in total variation that a burn-in aims for. */
#define BURN_IN_ERROR 1e-6

/* The links. Node n has the entries of the network from entries(sim)[n] to entries(sim)[n + 1]. */

static const size_t *entries(const ttmi_simulation *sim)
{
    return sim->network->first + sim->first;
}

static size_t neighbour_at(const ttmi_simulation *sim, size_t entry)
{
    return (size_t)sim->network->neighbours[entry] - sim->first;
}

/* The pressure that the entry's neighbour, while it is infectious, puts on the entry's node. */
static double pressure_in(const ttmi_simulation *sim, size_t entry)
{
    double infectivity = sim->rates[neighbour_at(sim, entry)].infectivity;
    return ttmi_entry_weight(sim->network, entry) * infectivity;
}

/* The same the other way. */
static double pressure_out(const ttmi_simulation *sim, size_t node, size_t entry)
{
    double weight = sim->outgoing ? sim->outgoing[entry - entries(sim)[0]] : 1;
    return weight * sim->rates[node].infectivity;
}

bool ttmi_simulation_allocate(ttmi_simulation *sim, ttci_pool *pool)
{
    const size_t *first = entries(sim);
    sim->rates = ttci_take(pool, sim->nodes, sizeof *sim->rates);
    sim->states = ttci_take(pool, sim->nodes, sizeof *sim->states);
    sim->exposures = ttci_take(pool, sim->nodes, sizeof *sim->exposures);
    sim->tree = ttmi_rate_tree_take(pool, sim->nodes);
    if (sim->network->weights)
        sim->outgoing = ttci_take(pool, first[sim->nodes] - first[0], sizeof *sim->outgoing);
    if (pool->failed)
        return false;
    for (size_t node = 0; sim->outgoing && node < sim->nodes; node++)
        for (size_t j = first[node]; j < first[node + 1]; j++)
            sim->outgoing[j - first[0]] = ttmi_link_weight(sim->network, sim->first + node,
                                                           sim->first + neighbour_at(sim, j));
    return true;
}

/* The events */

static void sum_exposure(ttmi_simulation *sim, size_t node)
{
    ttmi_exposure sum = {0};
    for (size_t j = entries(sim)[node]; j < entries(sim)[node + 1]; j++) {
        if (!ttmi_is_infectious(sim->states[neighbour_at(sim, j)]))
            continue;
        double pressure = pressure_in(sim, j);
        sum.pressure += pressure;
        sum.sources += pressure > 0;
    }
    sum.peak = sum.pressure;
    sim->exposures[node] = sum;
}

/* `change` is 1 for a neighbour that has become infectious, and -1 for one that has ceased to be.
 */
static void change_exposure(ttmi_simulation *sim, size_t node, int change, double pressure)
{
    ttmi_exposure *exposure = &sim->exposures[node];
    exposure->sources += change;
    exposure->pressure += change * pressure;
    if (change > 0)
        exposure->peak = exposure->pressure > exposure->peak ? exposure->pressure : exposure->peak;
    else if (exposure->sources == 0)
        *exposure = (ttmi_exposure){0};
    else if (exposure->pressure < CANCELLATION * exposure->peak)
        sum_exposure(sim, node);
}

static inline void update_rate(ttmi_simulation *sim, size_t node)
{
    const ttmi_node_rates *rates = &sim->rates[node];
    int8_t state = sim->states[node];
    /* A factor of 0 or 1 costs less than a branch that cannot be predicted. */
    double pressure = (state == TTCME_SUSCEPTIBLE) * sim->exposures[node].pressure;
    ttmi_rate_tree_set(&sim->tree, node,
                       rates->spontaneous[state] + rates->susceptibility * pressure);
}

static void set_state(ttmi_simulation *sim, size_t node, int8_t state)
{
    int change = (int)ttmi_is_infectious(state) - (int)ttmi_is_infectious(sim->states[node]);
    sim->states[node] = state;
    update_rate(sim, node);
    if (change == 0)
        return;
    for (size_t j = entries(sim)[node]; j < entries(sim)[node + 1]; j++) {
        size_t neighbour = neighbour_at(sim, j);
        double pressure = pressure_out(sim, node, j);
        if (pressure == 0)
            continue;
        change_exposure(sim, neighbour, change, pressure);
        update_rate(sim, neighbour);
    }
}

void ttmi_simulation_restart(ttmi_simulation *sim)
{
    for (size_t node = 0; node < sim->nodes; node++) {
        sum_exposure(sim, node);
        update_rate(sim, node);
    }
}

/* Waiting times have no memory, so each call may draw its first one afresh. The order of the draws
 * is fixed, since a seed must give the same epidemic in every release. */
void ttmi_simulation_advance(ttmi_simulation *sim, double duration)
{
    const ttmi_state_table *table = ttmi_table_of(sim->model->compartments);
    for (double time_left = duration;;) {
        double total_rate = ttmi_rate_tree_total(&sim->tree);
        if (total_rate == 0)
            return;
        time_left -= -log1p(-ttci_uniform(&sim->random)) / total_rate;
        if (time_left <= 0)
            return;
        size_t node = ttmi_rate_tree_find(&sim->tree, ttci_uniform(&sim->random) * total_rate);
        set_state(sim, node, ttmi_next_state(table, sim->states[node]));
    }
}

/* Bounds on the rates */

bool ttmi_simulation_is_in_range(const ttmi_simulation *sim)
{
    for (size_t node = 0; node < sim->nodes; node++) {
        const ttmi_node_rates *rates = &sim->rates[node];
        double pressure = 0;
        for (size_t j = entries(sim)[node]; j < entries(sim)[node + 1]; j++)
            pressure += pressure_in(sim, j);
        double rate = rates->susceptibility * pressure;
        for (int state = 0; state < TTMI_STATES; state++)
            rate += rates->spontaneous[state];
        if (!(rate <= MAX_NODE_RATE && pressure <= MAX_NODE_RATE))
            return false;
    }
    return true;
}

/* A link passes infection one way at a time, so it counts once, at its faster end. */
static double fastest_transmission(const ttmi_simulation *sim)
{
    double total = 0;
    for (size_t node = 0; node < sim->nodes; node++) {
        for (size_t j = entries(sim)[node]; j < entries(sim)[node + 1]; j++) {
            size_t neighbour = neighbour_at(sim, j);
            if (neighbour > node)
                total += fmax(sim->rates[node].susceptibility * pressure_in(sim, j),
                              sim->rates[neighbour].susceptibility * pressure_out(sim, node, j));
        }
    }
    return total;
}

/* A node takes its transitions in turn, so the slowest kind bounds them all. In a model that is not
 * cyclic that kind has the rate 0. */
double ttmi_simulation_event_rate(const ttmi_simulation *sim)
{
    const ttmi_state_table *table = ttmi_table_of(sim->model->compartments);
    double slowest = INFINITY;
    for (size_t place = 0; place < table->count; place++) {
        int8_t state = table->states[place];
        double total = state == TTCME_SUSCEPTIBLE ? fastest_transmission(sim) : 0;
        for (size_t node = 0; node < sim->nodes; node++)
            total += sim->rates[node].spontaneous[state];
        slowest = fmin(slowest, total);
    }
    return (double)table->count * slowest;
}

/* The first state, and observations */

/* The mean time that a node without links takes to come back to S, or to a state that it keeps. */
static double cycle_time(const ttmi_state_table *table, const ttmi_node_rates *rates)
{
    double time = 0;
    for (size_t place = 0; place < table->count; place++) {
        double rate = rates->spontaneous[table->states[place]];
        if (rate == 0)
            break;
        time += 1 / rate;
    }
    return time;
}

/* Under SIS, let two runs from any two states share their random events. A node can differ between
 * them at time t only if some chain of infections from time 0 reaches it, and no node on that chain
 * is infected from outside meanwhile. That has a chance of at most exp(-t * the least outside
 * rate), so the error is at most nodes * exp(-t / the longest cycle). With more states this
 * argument fails, and the same time serves as a rule of thumb. */
double ttmi_simulation_burn_in(const ttmi_simulation *sim)
{
    if (sim->model->first != TTCME_FIRST_STATIONARY)
        return 0;
    const ttmi_state_table *table = ttmi_table_of(sim->model->compartments);
    double longest = 0;
    for (size_t node = 0; node < sim->nodes; node++)
        longest = fmax(longest, cycle_time(table, &sim->rates[node]));
    return longest * log((double)sim->nodes / BURN_IN_ERROR);
}

static int8_t draw_first_state(ttmi_simulation *sim)
{
    const ttmi_state_table *table = ttmi_table_of(sim->model->compartments);
    double threshold = ttci_uniform(&sim->random);
    for (size_t place = 1; place < table->count; place++) {
        threshold -= ttmi_first_chance(sim->model, table->states[place]);
        if (threshold < 0)
            return table->states[place];
    }
    return TTCME_SUSCEPTIBLE;
}

void ttmi_simulation_draw_first(ttmi_simulation *sim)
{
    if (sim->model->first == TTCME_FIRST_STATIONARY) {
        ttmi_simulation_restart(sim);
        ttmi_simulation_advance(sim, ttmi_simulation_burn_in(sim));
        return;
    }
    for (size_t node = 0; node < sim->nodes; node++)
        sim->states[node] = draw_first_state(sim);
}

int8_t ttmi_simulation_observe(ttmi_simulation *sim, int8_t planned, int8_t state)
{
    if (!ttmi_is_observed(planned))
        return planned;
    if (!ttmi_is_test(sim->model, planned))
        return state;
    bool positive =
        ttci_uniform(&sim->random) < ttmi_observation_chance(sim->model, TTCME_POSITIVE, state);
    if (ttmi_is_state(planned))
        return positive ? TTCME_INFECTED : TTCME_SUSCEPTIBLE;
    return positive ? TTCME_POSITIVE : TTCME_NEGATIVE;
}
