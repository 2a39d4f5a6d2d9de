/* Gillespie's exact simulation of an epidemic. */
#include "base/error.h"
#include "base/platform/floating.h"
#include "base/random.h"
#include "model/handle.h"
#include "model/network.h"
#include "model/snapshots.h"

#include <math.h>
#include <string.h>

/* A simulation that may take more events than this is refused. */
#define MAX_EVENTS 1e10

typedef struct {
    const ttcme_network *network;
    ttmi_transition transitions[2]; /* the way out of each state */
    ttci_random random;
    int8_t *state;                  /* [nodes] */
    int32_t *infectious_neighbours; /* [nodes] */
    double *rates;                  /* [nodes]: at which each leaves its state */
    double *cumulative_rates;       /* [nodes]: the sum of the rates of nodes 0 to this one */
} simulation;

static void update_rate(simulation *sim, size_t node)
{
    sim->rates[node] =
        ttmi_transition_rate(sim->transitions[sim->state[node]], sim->infectious_neighbours[node]);
}

static void set_state(simulation *sim, size_t node, int8_t state)
{
    const ttcme_network *network = sim->network;
    int change = (int)ttmi_is_infectious(state) - (int)ttmi_is_infectious(sim->state[node]);
    sim->state[node] = state;
    update_rate(sim, node);
    for (size_t j = network->first[node]; j < network->first[node + 1]; j++) {
        size_t neighbour = (size_t)network->neighbours[j];
        sim->infectious_neighbours[neighbour] += change;
        update_rate(sim, neighbour);
    }
}

/* Fills in the cumulative rates, and returns the total. */
static double accumulate_rates(simulation *sim)
{
    double total = 0;
    for (size_t node = 0; node < sim->network->nodes; node++) {
        total += sim->rates[node];
        sim->cumulative_rates[node] = total;
    }
    return total;
}

/* Draws a node with a chance in proportion to its rate. */
static size_t draw_node(simulation *sim, double total_rate)
{
    double threshold = ttci_uniform(&sim->random) * total_rate;
    size_t node = 0;
    while (node + 1 < sim->network->nodes && sim->cumulative_rates[node] <= threshold)
        node++;
    return node;
}

/* Waiting times have no memory, so each interval may draw its first one afresh. */
static void advance(simulation *sim, double time_left)
{
    for (;;) {
        double total_rate = accumulate_rates(sim);
        if (total_rate == 0)
            return;
        double wait = -log1p(-ttci_uniform(&sim->random)) / total_rate;
        time_left -= wait;
        if (time_left <= 0)
            return;
        size_t node = draw_node(sim, total_rate);
        set_state(sim, node, (int8_t)!sim->state[node]);
    }
}

/* A node's infections and recoveries alternate, so the slower of the two bounds both. */
static ttc_status check_event_count(const ttmi_model *model, const ttcme_network *network,
                                    double duration)
{
    ttmi_sis sis = ttmi_compile_sis(model);
    double nodes = (double)network->nodes, links = (double)network->links;
    double infections = sis.infection.spontaneous * nodes + sis.infection.per_contact * links;
    double recoveries = sis.recovery.spontaneous * nodes;
    double events = 2 * fmin(recoveries, infections) * duration;
    if (events > MAX_EVENTS)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "the simulation may take %.2g events, past the limit of %.0e; shorten it",
                         events, MAX_EVENTS);
    return TTC_OK;
}

ttc_status ttcme_simulate(const ttcme_model *model, const ttcme_network *network,
                          const int8_t *first, size_t snapshots, const double *times, uint64_t seed,
                          int8_t *states)
{
    TTCI_GUARD_FLOATING();
    if (!network)
        return ttci_null("network");
    if (!states)
        return ttci_null("states");
    size_t nodes = network->nodes;
    if (!model)
        return ttci_null("model");
    for (int i = 0; i < TTMI_RATES; i++)
        if (isnan(model->core.parameters[i]))
            return ttci_invalid("the model's rate %s is unknown, but is needed here",
                                ttmi_parameter_names[i]);
    if (!ttmi_is_plain_model(&model->core) || model->term_count > 0 || network->weights)
        return ttci_fail(TTC_ERROR_UNSUPPORTED, "the simulator takes plain models only");
    ttc_status status = ttmi_check_times(times, snapshots);
    if (status)
        return status;
    status = ttmi_check_states(&model->core, "first", first, nodes);
    if (status)
        return status;
    status = check_event_count(&model->core, network, times[snapshots - 1] - times[0]);
    if (status)
        return status;

    ttci_pool pool = {0};
    simulation sim = {.network = network, .random = ttci_seeded(seed)};
    sim.state = ttci_take(&pool, nodes, sizeof *sim.state);
    sim.infectious_neighbours = ttci_take(&pool, nodes, sizeof *sim.infectious_neighbours);
    sim.rates = ttci_take(&pool, nodes, sizeof *sim.rates);
    sim.cumulative_rates = ttci_take(&pool, nodes, sizeof *sim.cumulative_rates);
    if (pool.failed) {
        ttci_pool_free(&pool);
        return ttci_no_memory();
    }
    sim.transitions[TTCME_SUSCEPTIBLE] = ttmi_compile_sis(&model->core).infection;
    sim.transitions[TTCME_INFECTED] = ttmi_compile_sis(&model->core).recovery;
    for (size_t node = 0; node < nodes; node++)
        set_state(&sim, node, first[node]);
    for (size_t i = 0; i < snapshots; i++) {
        if (i > 0)
            advance(&sim, times[i] - times[i - 1]);
        memcpy(states + i * nodes, sim.state, nodes);
    }
    ttci_pool_free(&pool);
    return TTC_OK;
}
