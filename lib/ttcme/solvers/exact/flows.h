/* From the derivatives by the rate of each move out of each state, to those by the model's
 * parameters and by the weights of links. */
#ifndef TTMI_FLOWS_H
#define TTMI_FLOWS_H

#include "solvers/exact/chain.h"
#include "solvers/exact/loops.h"

/* What a chain was made from. */
typedef struct {
    const ttmi_system *system;
    ttmi_box box;
    double rate;              /* of its jumps */
    const double *covariates; /* [nodes][effects] */
    ttmi_node_rates *rates;   /* [nodes] */
} ttmi_chain_origin;

/* By the chance that axis a moves on from state x, the derivative is moves[a][x] - stays[x]. By the
 * chance of leaving the box from x, it is -stays[x]. */
typedef struct {
    double *stays, *moves[TTMI_MAX_AXES]; /* [states], with margins */

    /* [nodes]: room for the work. */
    ttmi_node_rates *by_rates;
    uint8_t *axis_of;
} ttmi_flows;

/* A vector with margins; NULL if the pool fails. Large blocks tend to start at the same place in a
 * page, where many that are read together would compete for one set of the cache. So each `number`
 * gets another place. */
double *ttmi_take_staggered(ttci_pool *pool, size_t states, size_t number);

/* Makes room for boxes of up to `most_states`. The pool fails if memory runs out. */
void ttmi_flows_init(ttmi_flows *flows, size_t nodes, size_t most_states, ttci_pool *pool);

/* Adds the derivatives to `out`, and sets the flows back to 0. */
void ttmi_drain_flows(ttmi_flows *flows, const ttmi_loops *loops, const ttmi_chain_origin *origin,
                      ttmi_derivatives *out);

/* Sums of a value for each state of a box: over all, and over those with each digit of each axis.
 */
typedef struct {
    double total, by_digit[TTMI_MAX_AXES][TTMI_STATES];
} ttmi_marginals;

/* It destroys the values. */
void ttmi_find_marginals(const ttmi_loops *loops, const ttmi_box *box, double *values,
                         ttmi_marginals *out);

#endif
