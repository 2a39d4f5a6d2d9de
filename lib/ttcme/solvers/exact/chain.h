/* The uniformised Markov chain of one system, over all 2^N states of its network.
 *
 * For a generator A, and a rate no less than that of leaving any state, the jump matrix is
 * P = I + A / rate. Then exp(t A) is the mean of P^k over a Poisson number k of jumps, with mean
 * rate * t. No term is negative, so the smallest probabilities keep their digits.
 */
#ifndef TTMI_CHAIN_H
#define TTMI_CHAIN_H

#include "solvers/exact/kernel.h"
#include "solvers/solver.h"

/* A distribution is held with the total TTMI_MASS in place of 1, and a probability so scaled is a
 * mass. The smallest mass that is trusted then stands for a probability of about 1e-440. */
#define TTMI_MASS 0x1p500
#define TTMI_SMALLEST_MASS 0x1p-960

/* The relative error aimed at in one probability. */
#define TTMI_EXACT_TOLERANCE 1e-9

/* It does not change once made, so threads may share it. */
typedef struct {
    ttmi_sis sis;
    const ttmi_kernel *kernel;
    size_t nodes;
    size_t states; /* 2^nodes, padded to at least one tile */
    double rate;   /* of jumps: the largest at which any state is left */
    ttmi_jump_matrix jump;
    uint32_t neighbours[TTMI_EXACT_MAX_NODES];      /* of each node, as bits */
    double largest_infection[TTMI_EXACT_MAX_NODES]; /* its rate with all neighbours infected */
    uint8_t *bit_counts; /* [tiles]: tiles a and b differ in bit_counts[a ^ b] nodes */
} ttmi_chain;

/* The chain's arrays are taken from the pool. */
ttc_status ttmi_chain_init(ttmi_chain *chain, const ttmi_system *system, const ttmi_kernel *kernel,
                           ttci_pool *pool);

/* The number of a state: bit n is set if node n is infected. */
uint32_t ttmi_pack_state(const int8_t *state, size_t nodes);

/* The population count. A default x86-64 build has no instruction for it, and the compiler's
 * builtin would call a function. */
static inline size_t ttmi_count_bits(size_t state)
{
    uint32_t pairs = (uint32_t)state - ((uint32_t)state >> 1 & 0x55555555);
    uint32_t fours = (pairs & 0x33333333) + (pairs >> 2 & 0x33333333);
    return ((fours + (fours >> 4)) & 0x0f0f0f0f) * 0x01010101 >> 24;
}

#endif
