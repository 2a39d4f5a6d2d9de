/* The uniformised Markov chain of one system, over a box of its states.
 *
 * For a generator A, and a rate no less than that of leaving any state, the jump matrix is
 * P = I + A / rate. Then exp(t A) is the mean of P^k over a Poisson number k of jumps, with mean
 * rate * t. No term is negative, so the smallest probabilities keep their digits.
 */
#ifndef TTMI_CHAIN_H
#define TTMI_CHAIN_H

#include "solvers/exact/box.h"
#include "solvers/exact/kernel.h"
#include "solvers/solver.h"

/* A distribution is held with the total TTMI_MASS in place of 1, and a probability so scaled is a
 * mass. The smallest mass that is trusted then stands for a probability of about 1e-440. */
#define TTMI_MASS 0x1p500
#define TTMI_SMALLEST_MASS 0x1p-960

/* The relative error aimed at in one probability. */
#define TTMI_EXACT_TOLERANCE 1e-9

/* Threads may share it. It is a plain chain, made here, or a general one, made by general.h. */
typedef struct {
    const ttmi_kernel *kernel;
    ttmi_box box;
    size_t states;      /* those of the box, and then a plain chain's padding, or else the sink */
    double rate;        /* of jumps: the largest at which any state is left */
    double steady_loss; /* true masses are smaller than the chain's by exp(-steady_loss * time) */
    bool plain;
    ttmi_general_matrix general;

    /* If this is set, the jump matrix is held elsewhere, and only the box's size is of use. It
     * computes out = matrix * in, and returns about its multiply-adds / 64. */
    size_t (*multiply)(void *context, const double *in, double *out);
    void *context;

    /* The rest is for a plain chain only. */
    ttmi_sis sis;
    size_t nodes;
    ttmi_jump_matrix jump;
    uint8_t bit_of_node[TTMI_MAX_AXES];      /* below, a node is known by its bit */
    uint32_t neighbours[TTMI_MAX_AXES];      /* of each node, as bits */
    double largest_infection[TTMI_MAX_AXES]; /* its rate with all neighbours infected */
    double largest_change; /* the most that one flip can change the rate of leaving a state */
    uint8_t *bit_counts;   /* [tiles]: tiles a and b differ in bit_counts[a ^ b] nodes */
} ttmi_chain;

/* Whether a system suits the plain chain, which is the faster. */
static inline bool ttmi_has_plain_chain(const ttmi_system *system)
{
    return ttmi_is_plain(system) && ttmi_table_of(system->model->compartments)->cyclic;
}

/* The chain's arrays are taken from the pool. With `reorder`, the nodes get the bits that suit the
 * kernel, and states must be numbered by `bit_of_node` rather than by the box. */
ttc_status ttmi_plain_chain_init(ttmi_chain *chain, const ttmi_system *system,
                                 const ttmi_kernel *kernel, bool reorder, ttci_pool *pool);

/* Turns the rate of leaving each state into the chance of staying. Returns the rate of jumps. */
double ttmi_uniformise_diagonal(double *diagonal, size_t states);

/* A vector from the pool with the margins that the general kernel needs; NULL if the pool fails. */
double *ttmi_take_with_margins(ttci_pool *pool, size_t states);

/* The logarithm of the probability that a mass stands for. */
double ttmi_log_probability(double mass);

/* The population count. A default x86-64 build has no instruction for it, and the compiler's
 * builtin would call a function. */
static inline size_t ttmi_count_bits(size_t state)
{
    uint32_t pairs = (uint32_t)state - ((uint32_t)state >> 1 & 0x55555555);
    uint32_t fours = (pairs & 0x33333333) + (pairs >> 2 & 0x33333333);
    return ((fours + (fours >> 4)) & 0x0f0f0f0f) * 0x01010101 >> 24;
}

#endif
