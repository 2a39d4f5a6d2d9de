/* The stationary distribution of the chain in each lane, and its adjoint. */
#ifndef TTMI_LANES_STATIONARY_H
#define TTMI_LANES_STATIONARY_H

#include "solvers/lanes/chain.h"

#define ttmi_lane_stationary_init TTMI_AT_LEVEL(ttmi_lane_stationary_init)
#define ttmi_lane_stationary_find TTMI_AT_LEVEL(ttmi_lane_stationary_find)
#define ttmi_lane_stationary_backward TTMI_AT_LEVEL(ttmi_lane_stationary_backward)

typedef struct {
    /* Lanes with the same rates and weights share one chain. */
    lane_mask chain_of; /* the number of each lane's chain */
    size_t chains;
    size_t first_lanes[LANES]; /* of each chain */
    double *factors;           /* [chains][states][states], from the elimination */

    vector *masses;  /* [states] */
    vector *scratch; /* [2][states] */

    /* The rates and weights of the chain that was solved last; at first all 0, as no chain's are.
     */
    ttmi_lane_node *rates;
    vector *weights;
} ttmi_lane_stationary;

/* `room` [states][states] need not be cleared. The other arrays are taken from the pool, which the
 * caller must check for failure. */
void ttmi_lane_stationary_init(ttmi_lane_stationary *stationary, const ttmi_lane_chain *chain,
                               vector *room, ttci_pool *pool);

/* Sets the masses, unless the chain is the one that was solved last. It must be irreducible. */
void ttmi_lane_stationary_find(ttmi_lane_stationary *stationary, const ttmi_lane_chain *chain);

/* `by_masses` has the derivatives of a number by the masses, with a mean of 0 under them. Adds its
 * derivatives by the rates to the chain's `by_tables`, and overwrites `by_masses`. Returns the
 * lanes where they are not accurate. */
lane_mask ttmi_lane_stationary_backward(const ttmi_lane_stationary *stationary,
                                        const ttmi_lane_chain *chain, vector *by_masses);

#endif
