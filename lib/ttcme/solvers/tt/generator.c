/* Writing the generator down exactly, core by core.
 *
 * The generator is a sum of Kronecker products. One term for each node holds its spontaneous
 * transitions. Two terms for each link hold infection over it, one in either direction: a factor at
 * the source tests that it is infectious, and a factor at the target infects it. All other factors
 * are identities.
 *
 * The rank index at a bond says how far a term has got, read from the left. The first index is for
 * terms that have not begun, and the last for those that have ended. Between them, each carrier
 * that spans the bond has two indices, for terms whose left end is the source and is the target.
 * The links of a carrier share its factors, so a link's weight goes in the factor at its other end.
 */
#include "solvers/tt/generator.h"

#include <stdlib.h>

enum { NOT_BEGUN = 0 };

/* The part that a node plays in an infection over a link. */
enum { SOURCE, TARGET, ROLES };

/* A core that is being filled in. */
typedef struct {
    ttc_tt *tt;
    size_t position;
    const ttmi_mode *mode;
    const size_t *left_indices, *right_indices; /* from number_indices(), at its two bonds */
} generator_core;

/* One node's factor in a Kronecker product. */
typedef struct {
    double entries[TTMI_MAX_STAGE_PAIRS];
} node_factor;

size_t ttmi_generator_rank(size_t carriers) { return ROLES * carriers + 2; }

/* Gives each carrier the first of its rank indices at a bond, or 0 if it does not span the bond.
 * Returns the rank there. */
static size_t number_indices(const ttmi_layout *layout, size_t bond, size_t *indices)
{
    size_t carriers = 0;
    for (size_t carrier = 0; carrier < layout->nodes; carrier++) {
        indices[carrier] = 0;
        if (ttmi_spans_bond(layout, carrier, bond)) {
            indices[carrier] = 1 + ROLES * carriers;
            carriers++;
        }
    }
    /* At the left end of the train no term has begun, and at the right end all have ended. */
    if (bond == 0 || bond == layout->nodes)
        return 1;
    return ttmi_generator_rank(carriers);
}

static node_factor scaled_identity(const ttmi_mode *mode, double value)
{
    node_factor factor = {{0}};
    for (size_t stage = 0; stage < mode->size; stage++)
        factor.entries[ttmi_stage_pair(mode->size, stage, stage)] = value;
    return factor;
}

/* Adds the transition out of a state, as far as it lies within the mode. */
static void add_transition(const ttmi_layout *layout, const ttmi_mode *mode, int8_t state,
                           double rate, node_factor *factor)
{
    size_t from = ttmi_stage_of(mode, state);
    size_t to = ttmi_stage_of(mode, ttmi_next_state(layout->table, state));
    if (from == mode->size)
        return;
    factor->entries[ttmi_stage_pair(mode->size, from, from)] -= rate;
    if (to < mode->size)
        factor->entries[ttmi_stage_pair(mode->size, from, to)] +=
            rate * (mode->scales[to] / mode->scales[from]);
}

/* Sets the factor that leads from one rank index on the left to one on the right. */
static void set_factor(const generator_core *core, size_t left, size_t right, node_factor factor)
{
    ttci_matrix entries = ttci_core_tall(core->tt, core->position);
    size_t pairs = core->mode->size * core->mode->size;
    for (size_t pair = 0; pair < pairs; pair++)
        *ttci_entry(entries, left * pairs + pair, right) = factor.entries[pair];
}

/* The index for the terms that have ended. */
static size_t ended_index(const generator_core *core, size_t bond)
{
    return core->tt->ranks[bond] - 1;
}

/* Sets the identities of the terms that do not involve this node. */
static void set_passing_terms(const ttmi_layout *layout, const generator_core *core)
{
    size_t k = core->position;
    node_factor identity = scaled_identity(core->mode, 1);
    if (k + 1 < layout->nodes)
        set_factor(core, NOT_BEGUN, NOT_BEGUN, identity);
    if (k > 0)
        set_factor(core, ended_index(core, k), ended_index(core, k + 1), identity);
    for (size_t carrier = 0; carrier < layout->nodes; carrier++) {
        size_t left = core->left_indices[carrier], right = core->right_indices[carrier];
        if (carrier == k || left == 0 || right == 0)
            continue;
        for (size_t role = 0; role < ROLES; role++)
            set_factor(core, left + role, right + role, identity);
    }
}

static void set_node_term(const ttmi_layout *layout, const generator_core *core, double shift)
{
    const ttmi_mode *mode = core->mode;
    const double *rates = layout->rates[layout->node_at[core->position]].spontaneous;
    node_factor factor = scaled_identity(mode, shift);
    for (size_t stage = 0; stage < mode->size; stage++)
        add_transition(layout, mode, mode->states[stage], rates[mode->states[stage]], &factor);
    set_factor(core, NOT_BEGUN, ended_index(core, core->position + 1), factor);
}

/* The factors of this core's node in either role, on its link to the node at position `other`. */
static void find_link_factors(const ttmi_layout *layout, const generator_core *core, size_t other,
                              node_factor factors[ROLES])
{
    const ttmi_mode *mode = core->mode;
    size_t k = core->position, node = layout->node_at[k], neighbour = layout->node_at[other];
    double infectivity = layout->rates[node].infectivity;
    double susceptibility = layout->rates[node].susceptibility;
    if (ttmi_link_carrier(layout, k, other) != k) {
        infectivity *= ttmi_link_weight(layout->network, node, neighbour);
        susceptibility *= ttmi_link_weight(layout->network, neighbour, node);
    }
    factors[SOURCE] = factors[TARGET] = (node_factor){{0}};
    for (size_t stage = 0; stage < mode->size; stage++)
        if (ttmi_is_infectious(mode->states[stage]))
            factors[SOURCE].entries[ttmi_stage_pair(mode->size, stage, stage)] = infectivity;
    add_transition(layout, mode, TTCME_SUSCEPTIBLE, susceptibility, &factors[TARGET]);
}

/* Begins the terms of the links to later nodes, and ends those of the links to earlier ones. */
static void set_link_terms(const ttmi_layout *layout, const generator_core *core)
{
    const ttcme_network *network = layout->network;
    size_t k = core->position, node = layout->node_at[k];
    for (size_t j = network->first[node]; j < network->first[node + 1]; j++) {
        size_t other = layout->position_of[network->neighbours[j]];
        size_t carrier = ttmi_link_carrier(layout, k, other);
        node_factor factors[ROLES];
        find_link_factors(layout, core, other, factors);
        if (other > k) {
            size_t right = core->right_indices[carrier];
            set_factor(core, NOT_BEGUN, right + SOURCE, factors[SOURCE]);
            set_factor(core, NOT_BEGUN, right + TARGET, factors[TARGET]);
        } else {
            size_t left = core->left_indices[carrier], ended = ended_index(core, k + 1);
            set_factor(core, left + SOURCE, ended, factors[TARGET]);
            set_factor(core, left + TARGET, ended, factors[SOURCE]);
        }
    }
}

ttc_tt *ttmi_generator(const ttmi_layout *layout, const ttmi_mode *modes, double shift)
{
    size_t nodes = layout->nodes;
    size_t *indices = malloc(2 * nodes * sizeof *indices);
    ttc_tt *tt = ttci_tt_create_even(nodes, 1);
    if (!indices || !tt)
        goto fail;
    for (size_t k = 0; k < nodes; k++) {
        tt->sizes[k] = (int32_t)(modes[k].size * modes[k].size);
        size_t left_rank = number_indices(layout, k, indices);
        size_t right_rank = number_indices(layout, k + 1, indices + nodes);
        if (!ttci_tt_new_core(tt, k, left_rank, right_rank))
            goto fail;
        generator_core core = {.tt = tt,
                               .position = k,
                               .mode = &modes[k],
                               .left_indices = indices,
                               .right_indices = indices + nodes};
        set_passing_terms(layout, &core);
        set_node_term(layout, &core, shift / (double)nodes);
        set_link_terms(layout, &core);
    }
    free(indices);
    return tt;
fail:
    free(indices);
    ttci_tt_destroy(tt);
    return NULL;
}
