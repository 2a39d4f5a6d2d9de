/* Uniformisation on the counts, for the steps that share a start, and its adjoint. */
#ifndef TTMI_COUNTS_SERIES_H
#define TTMI_COUNTS_SERIES_H

#include "solvers/counts/generator.h"

/* A step from the chain's start. */
typedef struct {
    size_t entry; /* of its end */
    double gap;
    double weight;          /* how often it counts in the sum that is differentiated */
    double log_probability; /* of its counts; -inf if that is 0, or out of range */

    /* The state of its series. The sum so far is `ratio` times the Poisson weight of the last term,
     * so that neither underflows. */
    double mean, log_mean, log_weight, ratio;
    size_t terms; /* 0 until it has converged */
} ttmi_count_target;

/* The vectors of one thread, which serve one chain after another. Start with only `entries` set. */
typedef struct {
    ttci_pool pool;
    size_t entries; /* of the largest chain */
    double **vectors;
    size_t count, capacity;
} ttmi_count_vectors;

void ttmi_count_vectors_free(ttmi_count_vectors *store);

/* A gap with more jumps than this is not taken by one series; see long_gaps.h. */
#define TTMI_MAX_SERIES_JUMPS 4096.0

/* Sets the log-probability of each target. */
ttc_status ttmi_sum_count_series(const ttmi_count_chain *chain, ttmi_count_vectors *store,
                                 ttmi_count_target *targets, size_t count);

/* The same, and adds the derivatives of their weighted sum to `by_rates`, [classes]. It sets
 * `declined` instead if the terms would take too much memory, or a target is too improbable. */
ttc_status ttmi_differentiate_count_series(const ttmi_count_chain *chain, ttmi_count_vectors *store,
                                           ttmi_count_target *targets, size_t count,
                                           ttmi_node_rates *by_rates, bool *declined);

#endif
