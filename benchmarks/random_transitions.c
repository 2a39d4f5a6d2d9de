/* Drawing the network, the rates, the gap and the transitions of a random epidemic. */
#include "random_transitions.h"

#include "base/error.h"
#include "model/possible.h"
#include "model/simulate.h"

#include <math.h>
#include <string.h>

enum { CHAIN, TREE, STAR, RING, SPARSE, SHAPES, ACYCLIC_SHAPES = RING };

/* Larger networks than these have no cycle, and no gap above 1 / (beta + gamma + sigma). Otherwise
 * the high ranks of a few epidemics would take most of the time. */
enum { MAX_NODES_WITH_CYCLE = 6, MAX_NODES_WITH_LONG_GAP = 5 };
#define MAX_GAP 10.0

/* An end state is simulated, or simulated and then changed at one node, or uniform. */
enum { LIKELY, NEARLY_LIKELY, ARBITRARY, TARGET_KINDS };

/* A sparse network is a tree with this many more pairs linked, unless they are linked already. */
enum { EXTRA_LINKS = 2 };

/* Transitions share start states, as they do in real data. */
enum { DRAWS_PER_START = 4, SERIES_PER_TRANSITION = 2, MAX_DRAWS = 1000 };

/* Under ANY_MODEL: how often there are effects, weights, directions, and no infection from outside.
 */
#define CHANCE_OF_EFFECTS 0.5
#define CHANCE_OF_WEIGHTS 0.5
#define CHANCE_OF_DIRECTIONS 0.25
#define CHANCE_OF_NO_OUTSIDE 0.25

static double log_uniform(ttci_random *random, double low, double high)
{
    return low * pow(high / low, ttci_uniform(random));
}

/* The earlier node that a node is linked to. */
static size_t draw_parent(ttci_random *random, size_t shape, size_t node)
{
    if (shape == STAR)
        return 0;
    if (shape == CHAIN || shape == RING)
        return node - 1;
    return ttci_below(random, node);
}

/* Gives the links weights and directions, or leaves them without. */
static ttc_status draw_weights(ttci_random *random, size_t nodes, ttcme_network **network)
{
    bool weighted = ttci_uniform(random) < CHANCE_OF_WEIGHTS;
    bool directed = ttci_uniform(random) < CHANCE_OF_DIRECTIONS;
    ttcme_network *plain = *network;
    int32_t pairs[2 * (MAX_RANDOM_NODES + EXTRA_LINKS)];
    double weights[MAX_RANDOM_NODES + EXTRA_LINKS];
    for (size_t link = 0; link < plain->links; link++) {
        size_t source = ttci_below(random, 2);
        pairs[2 * link] = plain->pairs[2 * link + source];
        pairs[2 * link + 1] = plain->pairs[2 * link + 1 - source];
        weights[link] = weighted ? log_uniform(random, 0.03, 3) : 1;
    }
    ttc_status status =
        ttcme_network_create_weighted(nodes, plain->links, pairs, weights, directed, network);
    ttcme_network_destroy(plain);
    return status;
}

static ttc_status draw_network(ttci_random *random, size_t nodes, ttcme_network **out)
{
    size_t shape = ttci_below(random, nodes > MAX_NODES_WITH_CYCLE ? ACYCLIC_SHAPES : SHAPES);
    size_t ends = 0;
    int32_t pairs[2 * (MAX_RANDOM_NODES + EXTRA_LINKS)];
    for (size_t node = 1; node < nodes; node++) {
        pairs[ends++] = (int32_t)node;
        pairs[ends++] = (int32_t)draw_parent(random, shape, node);
    }
    if (shape == RING) {
        pairs[ends++] = 0;
        pairs[ends++] = (int32_t)nodes - 1;
    }
    for (size_t link = 0; shape == SPARSE && link < EXTRA_LINKS; link++) {
        size_t node = 1 + ttci_below(random, nodes - 1);
        pairs[ends++] = (int32_t)node;
        pairs[ends++] = (int32_t)ttci_below(random, node);
    }
    return ttcme_network_create(nodes, ends / 2, pairs, out);
}

/* Turns plain SIS into any model. Each hazard has a covariate of its own, from -1 to 1. */
static void generalise_model(ttci_random *random, random_epidemic *epidemic)
{
    ttmi_model *model = &epidemic->model;
    model->compartments = (ttcme_compartments)ttci_below(random, TTCME_SEIRS + 1);
    model->parameters[TTCME_RATE_SIGMA] = log_uniform(random, 1e-2, 10);
    model->parameters[TTCME_RATE_OMEGA] = log_uniform(random, 1e-3, 1);
    for (int rate = 0; rate < TTMI_RATES; rate++)
        if (!ttmi_has_rate(model, (ttcme_rate)rate))
            model->parameters[rate] = 0;
    if (ttci_uniform(random) < CHANCE_OF_NO_OUTSIDE)
        model->parameters[TTCME_RATE_EPSILON] = 0;
    if (ttci_uniform(random) >= CHANCE_OF_EFFECTS)
        return;
    model->effect_count = TTMI_HAZARDS;
    for (size_t e = 0; e < TTMI_HAZARDS; e++) {
        model->hazards[e] = (uint8_t)e;
        model->parameters[TTMI_FIRST_EFFECT + e] = ttci_uniform(random);
    }
    for (size_t i = 0; i < epidemic->nodes * TTMI_HAZARDS; i++)
        epidemic->covariates[i] = 2 * ttci_uniform(random) - 1;
}

/* Any of the model's states but this one. */
static int8_t draw_other_state(ttci_random *random, const ttmi_state_table *table, int8_t state)
{
    size_t moves = table->count == 2 ? 1 : 1 + ttci_below(random, table->count - 1);
    return table->states[((size_t)ttmi_place_of_state(table, state) + moves) % table->count];
}

/* The share of susceptible nodes is itself random, so that nearly healthy states are common. */
static void draw_state(ttci_random *random, const random_epidemic *epidemic, int8_t *state)
{
    const ttmi_state_table *table = ttmi_table_of(epidemic->model.compartments);
    double share = ttci_uniform(random);
    for (size_t node = 0; node < epidemic->nodes; node++) {
        state[node] = TTCME_SUSCEPTIBLE;
        if (ttci_uniform(random) < share)
            state[node] = draw_other_state(random, table, TTCME_SUSCEPTIBLE);
    }
}

static ttc_status simulate_end(const random_epidemic *epidemic, uint64_t seed, const int8_t *from,
                               int8_t *to)
{
    size_t nodes = epidemic->nodes;
    ttmi_simulation sim = {.model = &epidemic->model,
                           .network = epidemic->network,
                           .nodes = nodes,
                           .random = ttci_seeded(seed)};
    ttci_pool pool = {0};
    bool allocated = ttmi_simulation_allocate(&sim, &pool);
    if (allocated) {
        ttmi_rates_of_nodes(sim.model, nodes, epidemic->covariates, NULL, sim.rates);
        memcpy(sim.states, from, nodes);
        ttmi_simulation_restart(&sim);
        ttmi_simulation_advance(&sim, epidemic->gap);
        memcpy(to, sim.states, nodes);
    }
    ttci_pool_free(&pool);
    return allocated ? TTC_OK : ttci_no_memory();
}

/* Where nodes cannot go back, few arbitrary end states would be possible without this. */
static void undo_moves_back(const ttmi_state_table *table, size_t nodes, const int8_t *from,
                            int8_t *to)
{
    for (size_t node = 0; node < nodes; node++)
        if (ttmi_place_of_state(table, to[node]) < ttmi_place_of_state(table, from[node]))
            to[node] = from[node];
}

/* Draws a transition from the state `from`, and adds it to the tally if it is possible. */
static ttc_status draw_transition(ttci_random *random, random_epidemic *epidemic,
                                  const int8_t *from)
{
    const ttmi_state_table *table = ttmi_table_of(epidemic->model.compartments);
    int8_t to[MAX_RANDOM_NODES] = {0};
    ttc_status status = simulate_end(epidemic, ttci_bits(random), from, to);
    if (status)
        return status;
    size_t kind = ttci_below(random, TARGET_KINDS);
    if (kind == NEARLY_LIKELY) {
        size_t node = ttci_below(random, epidemic->nodes);
        to[node] = draw_other_state(random, table, to[node]);
    }
    if (kind == ARBITRARY)
        draw_state(random, epidemic, to);
    if (!table->cyclic)
        undo_moves_back(table, epidemic->nodes, from, to);
    int32_t scratch[2 * MAX_RANDOM_NODES];
    if (ttmi_blocked_node(&epidemic->model, epidemic->network, from, to, scratch) >= 0)
        return TTC_OK;
    int8_t states[2 * MAX_RANDOM_NODES];
    memcpy(states, from, epidemic->nodes);
    memcpy(states + epidemic->nodes, to, epidemic->nodes);
    const double times[] = {0, epidemic->gap};
    for (int series = 0; series < SERIES_PER_TRANSITION; series++)
        if (!ttmi_tally_add(&epidemic->tally, 2, times, states))
            return ttci_no_memory();
    return TTC_OK;
}

static ttc_status draw_transitions(ttci_random *random, random_epidemic *epidemic)
{
    int8_t from[MAX_RANDOM_NODES] = {0};
    for (size_t draws = 0; draws < MAX_DRAWS; draws++) {
        if (epidemic->tally.step_count == TRANSITIONS_PER_EPIDEMIC)
            break;
        if (draws % DRAWS_PER_START == 0)
            draw_state(random, epidemic, from);
        ttc_status status = draw_transition(random, epidemic, from);
        if (status)
            return status;
    }
    return TTC_OK;
}

ttc_status random_epidemic_create(epidemic_kind kind, uint64_t seed, random_epidemic *epidemic)
{
    ttci_random random = ttci_seeded(seed);
    size_t nodes = MIN_RANDOM_NODES + ttci_below(&random, MAX_RANDOM_NODES - MIN_RANDOM_NODES + 1);
    *epidemic = (random_epidemic){.nodes = nodes, .tally = {.nodes = nodes}};
    double *parameters = epidemic->model.parameters;
    parameters[TTMI_SENSITIVITY] = parameters[TTMI_SPECIFICITY] = 1;
    parameters[TTCME_RATE_BETA] = log_uniform(&random, 1e-3, 10);
    parameters[TTCME_RATE_GAMMA] = log_uniform(&random, 1e-2, 10);
    parameters[TTCME_RATE_EPSILON] = log_uniform(&random, 1e-6, 1);
    if (kind == ANY_MODEL)
        generalise_model(&random, epidemic);
    double pace =
        parameters[TTCME_RATE_BETA] + parameters[TTCME_RATE_GAMMA] + parameters[TTCME_RATE_SIGMA];
    double max_gap = nodes > MAX_NODES_WITH_LONG_GAP ? fmin(MAX_GAP, 1 / pace) : MAX_GAP;
    epidemic->gap = log_uniform(&random, 1e-3, max_gap);
    ttc_status status = draw_network(&random, nodes, &epidemic->network);
    if (status)
        return status;
    if (kind == ANY_MODEL) {
        status = draw_weights(&random, nodes, &epidemic->network);
        if (status)
            return status;
    }
    return draw_transitions(&random, epidemic);
}

void random_epidemic_free(random_epidemic *epidemic)
{
    ttmi_tally_free(&epidemic->tally);
    ttcme_network_destroy(epidemic->network);
}

ttmi_system random_epidemic_system(const random_epidemic *epidemic, const ttmi_settings *settings)
{
    return (ttmi_system){.model = &epidemic->model,
                         .network = epidemic->network,
                         .settings = settings,
                         .covariates = epidemic->model.effect_count ? epidemic->covariates : NULL};
}
