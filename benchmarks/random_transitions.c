/* Drawing the network, the rates, the gap and the transitions of a random epidemic. */
#include "random_transitions.h"

#include "base/random.h"
#include "data/data.h"

#include <math.h>

enum { CHAIN, TREE, STAR, RING, SPARSE, SHAPES, ACYCLIC_SHAPES = RING };

/* Larger networks than these have no cycle, and no gap above 1 / (beta + gamma). Otherwise the high
 * ranks of a few epidemics would take most of the time. */
enum { MAX_NODES_WITH_CYCLE = 6, MAX_NODES_WITH_LONG_GAP = 5 };
#define MAX_GAP 10.0

/* An end state is simulated, or simulated and then changed at one node, or uniform. */
enum { LIKELY, NEARLY_LIKELY, ARBITRARY, TARGET_KINDS };

/* A sparse network is a tree with this many more pairs linked, unless they are linked already. */
enum { EXTRA_LINKS = 2 };

/* Transitions share start states, as they do in real data. */
enum { DRAWS_PER_START = 4, SERIES_PER_TRANSITION = 2 };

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

/* The share of infected nodes is itself random, so that nearly healthy states are common. */
static void draw_state(ttci_random *random, size_t nodes, int8_t *state)
{
    double share = ttci_uniform(random);
    for (size_t node = 0; node < nodes; node++)
        state[node] = (int8_t)(ttci_uniform(random) < share);
}

/* Draws a transition from the state `from`, and adds it to the data. */
static ttc_status draw_transition(ttci_random *random, const random_epidemic *epidemic,
                                  const int8_t *from)
{
    const double times[] = {0, epidemic->gap};
    int8_t states[2 * MAX_RANDOM_NODES], *to = states + epidemic->nodes;
    ttc_status status = ttcme_simulate(epidemic->model, epidemic->network, from, 2, times,
                                       ttci_bits(random), states);
    if (status)
        return status;
    size_t kind = ttci_below(random, TARGET_KINDS);
    if (kind == NEARLY_LIKELY)
        to[ttci_below(random, epidemic->nodes)] ^= 1;
    if (kind == ARBITRARY)
        draw_state(random, epidemic->nodes, to);
    for (int series = 0; series < SERIES_PER_TRANSITION; series++) {
        status = ttcme_data_add_series(epidemic->data, 0, 2, times, states);
        if (status)
            return status;
    }
    return TTC_OK;
}

ttc_status random_epidemic_create(uint64_t seed, random_epidemic *epidemic)
{
    ttci_random random = ttci_seeded(seed);
    size_t nodes = MIN_RANDOM_NODES + ttci_below(&random, MAX_RANDOM_NODES - MIN_RANDOM_NODES + 1);
    *epidemic = (random_epidemic){.nodes = nodes};
    epidemic->beta = log_uniform(&random, 1e-3, 10);
    epidemic->gamma = log_uniform(&random, 1e-2, 10);
    epidemic->epsilon = log_uniform(&random, 1e-6, 1);
    double max_gap = MAX_GAP;
    if (nodes > MAX_NODES_WITH_LONG_GAP)
        max_gap = fmin(max_gap, 1 / (epidemic->beta + epidemic->gamma));
    epidemic->gap = log_uniform(&random, 1e-3, max_gap);
    ttc_status status = ttcme_model_create_sis(epidemic->beta, epidemic->gamma, epidemic->epsilon,
                                               &epidemic->model);
    if (status)
        return status;
    status = draw_network(&random, nodes, &epidemic->network);
    if (status)
        return status;
    status = ttcme_data_create(nodes, &epidemic->data);
    if (status)
        return status;
    const ttmi_tally *tally = &epidemic->data->groups[0].tally;
    int8_t from[MAX_RANDOM_NODES];
    for (size_t draws = 0; tally->step_count < TRANSITIONS_PER_EPIDEMIC; draws++) {
        if (draws % DRAWS_PER_START == 0)
            draw_state(&random, nodes, from);
        status = draw_transition(&random, epidemic, from);
        if (status)
            return status;
    }
    return TTC_OK;
}

void random_epidemic_free(random_epidemic *epidemic)
{
    ttcme_data_destroy(epidemic->data);
    ttcme_network_destroy(epidemic->network);
    ttcme_model_destroy(epidemic->model);
}
