/* Writing the generator down exactly, core by core.
 *
 * The generator is a sum of Kronecker products. One term for each node holds its spontaneous
 * transitions. Two terms for each link hold infection over it, one in either direction: a factor at
 * the source tests that it is infected, and a factor at the target infects it. All other factors
 * are identities.
 *
 * The rank index at a bond says how far a term has got, read from the left. The first index is for
 * terms that have not begun, and the last for those that have ended. Between them, each carrier
 * that spans the bond has two indices, for terms whose left end is the source and is the target.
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
    const size_t *left_indices, *right_indices; /* from number_indices(), at its two bonds */
} generator_core;

static const double identity[TTMI_STATE_PAIRS] = {[TTMI_S_TO_S] = 1, [TTMI_I_TO_I] = 1};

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

/* Sets the factor that leads from one rank index on the left to one on the right. */
static void set_factor(const generator_core *core, size_t left, size_t right,
                       const double factor[TTMI_STATE_PAIRS])
{
    ttci_matrix entries = ttci_core_tall(core->tt, core->position);
    for (size_t pair = 0; pair < TTMI_STATE_PAIRS; pair++)
        *ttci_entry(entries, left * TTMI_STATE_PAIRS + pair, right) = factor[pair];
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

static void set_node_term(const ttmi_layout *layout, const generator_core *core, double scale,
                          double shift)
{
    double infection = layout->sis.infection.spontaneous;
    double recovery = layout->sis.recovery.spontaneous;
    const double factor[TTMI_STATE_PAIRS] = {
        [TTMI_S_TO_S] = shift - infection,
        [TTMI_S_TO_I] = infection * scale,
        [TTMI_I_TO_I] = shift - recovery,
        [TTMI_I_TO_S] = recovery / scale,
    };
    set_factor(core, NOT_BEGUN, ended_index(core, core->position + 1), factor);
}

/* Begins the terms of the links to later nodes, and ends those of the links to earlier ones. */
static void set_link_terms(const ttmi_layout *layout, const generator_core *core, double scale)
{
    double rate = layout->sis.infection.per_contact;
    const double factors[ROLES][TTMI_STATE_PAIRS] = {
        [SOURCE] = {[TTMI_I_TO_I] = 1},
        [TARGET] = {[TTMI_S_TO_S] = -rate, [TTMI_S_TO_I] = rate * scale},
    };
    const ttcme_network *network = layout->network;
    size_t k = core->position, node = layout->node_at[k];
    for (size_t j = network->first[node]; j < network->first[node + 1]; j++) {
        size_t other = layout->position_of[network->neighbours[j]];
        size_t carrier = ttmi_link_carrier(layout, k, other);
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

ttc_tt *ttmi_generator(const ttmi_layout *layout, const double *scales, double shift)
{
    size_t nodes = layout->nodes;
    size_t *indices = malloc(2 * nodes * sizeof *indices);
    ttc_tt *tt = ttci_tt_create_even(nodes, TTMI_STATE_PAIRS);
    if (!indices || !tt)
        goto fail;
    for (size_t k = 0; k < nodes; k++) {
        size_t left_rank = number_indices(layout, k, indices);
        size_t right_rank = number_indices(layout, k + 1, indices + nodes);
        if (!ttci_tt_new_core(tt, k, left_rank, right_rank))
            goto fail;
        generator_core core = {
            .tt = tt, .position = k, .left_indices = indices, .right_indices = indices + nodes};
        double scale = scales ? scales[k] : 1;
        set_passing_terms(layout, &core);
        set_node_term(layout, &core, scale, shift / (double)nodes);
        set_link_terms(layout, &core, scale);
    }
    free(indices);
    return tt;
fail:
    free(indices);
    ttci_tt_destroy(tt);
    return NULL;
}
