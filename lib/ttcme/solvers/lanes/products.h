/* Products with the matrix M = uniform_rate * I + A, for the generator A of a chain. No entry of M
 * is negative. */
#ifndef TTMI_LANES_PRODUCTS_H
#define TTMI_LANES_PRODUCTS_H

#include "solvers/lanes/chain.h"

#define ttmi_lane_products_for TTMI_AT_LEVEL(ttmi_lane_products_for)

/* Each array has an entry for each state, and none overlaps one that is written. */
typedef struct {
    /* next = factor * term M, and sum += next. */
    void (*forward)(const ttmi_lane_chain *chain, vector factor, const vector *term, vector *next,
                    vector *sum);

    /* earlier = seed + factor * M later. It adds to `by_tables` the derivatives of the number
     * factor * term A later. */
    void (*backward)(const ttmi_lane_chain *chain, vector factor, const vector *term,
                     const vector *later, const vector *seed, vector *earlier);
} ttmi_lane_products;

const ttmi_lane_products *ttmi_lane_products_for(const ttmi_lane_chain *chain);

#endif
