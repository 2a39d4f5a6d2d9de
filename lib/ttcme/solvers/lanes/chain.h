/* The Markov chain of a small part, with other rates and links in each lane.
 *
 * A state is a number with a digit for each node: the place of the node's state in the model's
 * table. Digit 0 is S. A tile holds the states that differ only in the first few nodes, the low
 * ones, and fits in registers. The force of infection on a node is a sum over its sources. So it is
 * a term from the low nodes plus a term for the tile, and both tables stay in the nearest cache.
 */
#ifndef TTMI_LANES_CHAIN_H
#define TTMI_LANES_CHAIN_H

#include "solvers/lanes/batch.h"
#include "solvers/lanes/vector.h"

#define ttmi_lane_chain_init TTMI_AT_LEVEL(ttmi_lane_chain_init)
#define ttmi_lane_chain_fill TTMI_AT_LEVEL(ttmi_lane_chain_fill)
#define ttmi_lane_chain_collect TTMI_AT_LEVEL(ttmi_lane_chain_collect)
#define ttmi_lane_marginals TTMI_AT_LEVEL(ttmi_lane_marginals)

/* A lane is declined if a positive rate, or its product with a gap, is smaller. */
#define TTMI_LEAST_LANE_RATE 1e-100

/* As ttmi_node_rates, but by digit. */
typedef struct {
    vector spontaneous[TTMI_STATES];
    vector susceptibility, infectivity;
} ttmi_lane_node;

/* The rates at which the nodes move on; or the derivatives by those rates. */
typedef struct {
    vector *low_force;  /* [nodes][tile]: of infection, from the low nodes */
    vector *tile_force; /* [tiles][nodes]: from the other nodes, and from outside */
    vector *onward;     /* [nodes][TTMI_STATES]: from each digit but 0 */
} ttmi_lane_tables;

typedef struct {
    size_t nodes, radix, states;
    size_t low_nodes, tile, tiles; /* `tile` is the number of states in one */
    size_t infectious_digit;
    size_t strides[TTMI_MAX_LANE_NODES];
    uint32_t *digits; /* [states]: the digits of each number, in two bits each */

    ttmi_lane_node *rates; /* [nodes] */
    vector *weights;       /* [source][target] */

    /* ttmi_lane_chain_fill() makes these from the rates and the weights. */
    ttmi_lane_tables tables;
    vector *diagonal; /* [states]: `uniform_rate`, less the rate of leaving the state */
    vector uniform_rate, least_rate; /* the largest rate of leaving; the least positive rate */

    ttmi_lane_tables by_tables; /* the backward products add to these */
} ttmi_lane_chain;

/* The number of low nodes, if there are enough. A tile then has 8, 9 or 4 states. */
static inline size_t ttmi_most_low_nodes(size_t radix) { return TTMI_STATES + 1 - radix; }

/* Takes the lowest digit off an entry of the chain's `digits`. The mask tells the compiler that a
 * binary digit is 0 or 1. */
static inline size_t ttmi_next_digit(uint32_t *digits, size_t radix)
{
    size_t digit = *digits & (radix == 2 ? 1 : 3);
    *digits >>= 2;
    return digit;
}

/* The arrays are taken from the pool, which the caller must check for failure. */
void ttmi_lane_chain_init(ttmi_lane_chain *chain, const ttmi_batch *batch, ttci_pool *pool);

void ttmi_lane_chain_fill(ttmi_lane_chain *chain);

/* Turns `by_tables` into derivatives by the rates and by the weights, adds those to the two arrays,
 * and clears it. It must be called before the rates change. */
void ttmi_lane_chain_collect(ttmi_lane_chain *chain, ttmi_lane_node *by_rates, vector *by_weights);

/* `masses` has an entry, `step` apart, for each state of a number of nodes. Writes the mass with
 * each node infectious, and returns the total. The masses are overwritten. */
vector ttmi_lane_marginals(const ttmi_lane_chain *chain, size_t nodes, vector *masses, size_t step,
                           vector *infectious);

#endif
