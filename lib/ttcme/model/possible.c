/* Judging what is possible, from which rates are 0.
 *
 * A node can wait in any state for as long as it likes. So a transition is possible if each node's
 * own rates take it to its end, and each infection on the way has a source. The best plan is for
 * every node that can to become infectious, and to stay so until no other needs it.
 */
#include "model/possible.h"

#include "base/error.h"
#include "model/network.h"

#include <stdio.h>

/* The rate at which a node leaves each state without a source. */
static const ttcme_rate own_rate[TTMI_STATES] = {[TTCME_SUSCEPTIBLE] = TTCME_RATE_EPSILON,
                                                 [TTCME_EXPOSED] = TTCME_RATE_SIGMA,
                                                 [TTCME_INFECTED] = TTCME_RATE_GAMMA,
                                                 [TTCME_RECOVERED] = TTCME_RATE_OMEGA};

static unsigned only(int state) { return 1U << state; }

/* The states that a node without a source never leaves. */
static unsigned resting_states(const ttmi_model *model)
{
    const ttmi_state_table *table = ttmi_table_of(model->compartments);
    unsigned states = 0;
    for (size_t place = 0; place < table->count; place++)
        if (!(model->parameters[own_rate[table->states[place]]] > 0))
            states |= only(table->states[place]);
    return states;
}

bool ttmi_is_irreducible(const ttmi_model *model) { return resting_states(model) == 0; }

ttmi_model ttmi_with_unit_rates(const ttmi_model *model)
{
    ttmi_model unit = *model;
    for (int i = 0; i < TTMI_RATES; i++)
        unit.parameters[i] = model->parameters[i] > 0 ? 1 : 0;
    for (size_t e = 0; e < model->effect_count; e++)
        unit.parameters[TTMI_FIRST_EFFECT + e] = 0;
    return unit;
}

static int8_t lowest_state(unsigned states) { return (int8_t)__builtin_ctz(states); }

ttc_status ttmi_check_first_state(const ttmi_model *model)
{
    unsigned resting = resting_states(model), others = resting & (resting - 1);
    if (model->first != TTCME_FIRST_STATIONARY || others == 0)
        return TTC_OK;
    return ttci_invalid("the first state cannot be stationary, since that is not unique: under %s "
                        "with these rates, a group that is all %c stays so, as does one that is "
                        "all %c; make the first state uniform, or give a prevalence",
                        ttmi_table_of(model->compartments)->name,
                        ttmi_state_letter(lowest_state(resting)),
                        ttmi_state_letter(lowest_state(others)));
}

double ttmi_lone_first_chance(const ttmi_model *model, int8_t state)
{
    if (model->first == TTCME_FIRST_STATIONARY)
        return resting_states(model) == only(state);
    return ttmi_first_chance(model, state);
}

unsigned ttmi_reachable_states(const ttmi_model *model, unsigned states, bool has_source)
{
    const ttmi_state_table *table = ttmi_table_of(model->compartments);
    unsigned leavable = ~resting_states(model);
    if (has_source && model->parameters[TTCME_RATE_BETA] > 0)
        leavable |= only(TTCME_SUSCEPTIBLE);
    /* Twice round the table is enough from any start. */
    for (size_t i = 0; i < 2 * table->count; i++)
        if (states & leavable & only(table->states[i % table->count]))
            states |= only(table->states[(i + 1) % table->count]);
    return states;
}

/* Transitions of a network */

/* What is known of a node. */
enum {
    INFECTIOUS = 1,      /* it can be infectious on its way */
    HAS_SOURCE = 2,      /* a neighbour that can infect it can be infectious */
    HAS_LAST_SOURCE = 4, /* such a neighbour can also stay infectious for as long as is needed */
    BARRED = 8           /* if it became infectious, it could not reach its end */
};

typedef struct {
    const ttcme_network *network;
    const int8_t *from, *to;
    unsigned alone[TTMI_STATES], helped[TTMI_STATES]; /* what each state reaches, by has_source */
    int32_t *flags, *queue;                           /* [nodes] */
} transition;

static bool can_be_infectious(const transition *step, size_t node)
{
    const unsigned *reach = step->flags[node] & HAS_SOURCE ? step->helped : step->alone;
    return !(step->flags[node] & BARRED) && reach[step->from[node]] & only(TTCME_INFECTED) &&
           step->helped[TTCME_INFECTED] & only(step->to[node]);
}

/* Whether a node that has been infectious must be infected again, as it must to end in E. */
static bool needs_last_source(const transition *step, size_t node)
{
    return !(step->alone[TTCME_INFECTED] & only(step->to[node]));
}

/* Whether a node can stay infectious until all that depend on it have had their last infection. */
static bool can_be_last_source(const transition *step, size_t node)
{
    return step->flags[node] & INFECTIOUS &&
           (step->flags[node] & HAS_LAST_SOURCE || !needs_last_source(step, node));
}

/* A breadth-first search: gives the flag to each node that a source can infect, which may make that
 * node a source in turn. */
static void spread(const transition *step, int32_t flag,
                   bool (*is_source)(const transition *, size_t))
{
    const ttcme_network *network = step->network;
    size_t queued = 0;
    for (size_t node = 0; node < network->nodes; node++)
        if (is_source(step, node))
            step->queue[queued++] = (int32_t)node;
    for (size_t i = 0; i < queued; i++) {
        size_t source = (size_t)step->queue[i];
        step->flags[source] |= INFECTIOUS;
        for (size_t j = network->first[source]; j < network->first[source + 1]; j++) {
            size_t node = (size_t)network->neighbours[j];
            if (step->flags[node] & flag)
                continue;
            if (network->weights && ttmi_link_weight(network, source, node) == 0)
                continue;
            bool was_source = is_source(step, node);
            step->flags[node] |= flag;
            if (!was_source && is_source(step, node))
                step->queue[queued++] = (int32_t)node;
        }
    }
}

/* Finds the sources. Returns false if it had to bar some, so that the search must be repeated. */
static bool find_sources(const transition *step)
{
    size_t nodes = step->network->nodes;
    for (size_t node = 0; node < nodes; node++)
        step->flags[node] &= BARRED;
    spread(step, HAS_SOURCE, can_be_infectious);
    spread(step, HAS_LAST_SOURCE, can_be_last_source);
    bool settled = true;
    for (size_t node = 0; node < nodes; node++) {
        if (step->flags[node] & INFECTIOUS && !can_be_last_source(step, node)) {
            step->flags[node] |= BARRED;
            settled = false;
        }
    }
    return settled;
}

/* The first node that cannot reach its end, if it is taken to have a source or by its flags. */
static int32_t first_blocked(const transition *step, const unsigned *reach, bool by_flags)
{
    for (size_t node = 0; node < step->network->nodes; node++) {
        bool helped = by_flags && step->flags[node] & HAS_LAST_SOURCE;
        if (!helped && !(reach[step->from[node]] & only(step->to[node])))
            return (int32_t)node;
    }
    return -1;
}

int32_t ttmi_blocked_node(const ttmi_model *model, const ttcme_network *network, const int8_t *from,
                          const int8_t *to, int32_t *scratch)
{
    transition step = {.network = network, .from = from, .to = to};
    step.flags = scratch;
    step.queue = scratch + network->nodes;
    for (int state = 0; state < TTMI_STATES; state++) {
        step.alone[state] = ttmi_reachable_states(model, only(state), false);
        step.helped[state] = ttmi_reachable_states(model, only(state), true);
    }
    int32_t blocked = first_blocked(&step, step.helped, false);
    if (blocked >= 0 || first_blocked(&step, step.alone, false) < 0)
        return blocked;
    for (size_t node = 0; node < network->nodes; node++)
        step.flags[node] = 0;
    while (!find_sources(&step))
        continue;
    return first_blocked(&step, step.alone, true);
}

/* Causes */

/* The last of the states in the order of the table. */
static int8_t furthest_state(const ttmi_state_table *table, unsigned states)
{
    size_t place = table->count - 1;
    while (place > 0 && !(states & only(table->states[place])))
        place--;
    return table->states[place];
}

void ttmi_why_blocked(const ttmi_model *model, unsigned from, unsigned to, char *text, size_t size)
{
    static const char *const leaving[TTMI_STATES] = {[TTCME_SUSCEPTIBLE] =
                                                         "is infected with no source",
                                                     [TTCME_EXPOSED] = "becomes infectious",
                                                     [TTCME_INFECTED] = "recovers",
                                                     [TTCME_RECOVERED] = "loses its immunity"};
    const ttmi_state_table *table = ttmi_table_of(model->compartments);
    unsigned reached = ttmi_reachable_states(model, from, true);
    int8_t stuck = TTCME_SUSCEPTIBLE;
    if (!(reached & to)) {
        /* Walk back from the end to the nearest state that the node can reach. */
        int8_t end = furthest_state(table, to);
        size_t place = (size_t)ttmi_place_of_state(table, end);
        while (!(reached & only(table->states[place])))
            place = (place + table->count - 1) % table->count;
        stuck = table->states[place];
        if (!table->cyclic && (int)place > ttmi_place_of_state(table, end)) {
            snprintf(text, size, "goes back to %c, which the model %s does not allow",
                     ttmi_state_letter(end), table->name);
            return;
        }
    }
    snprintf(text, size, "%s, and %s is 0", leaving[stuck], ttmi_parameter_names[own_rate[stuck]]);
}
