/* Whether Markov chains agree, and how many independent draws they are worth.
 *
 * The method is that of Vehtari, Gelman, Simpson, Carpenter and Buerkner, "Rank-normalization,
 * folding, and localization", Bayesian Analysis 16 (2021). Each chain is split in two, so that one
 * that drifts disagrees with itself.
 */
#ifndef TTMI_DIAGNOSTICS_H
#define TTMI_DIAGNOSTICS_H

#include "sampler/autocovariance.h"

typedef struct {
    double value;
    size_t place;
} ttmi_ranked;

/* Room for the work. */
typedef struct {
    ttmi_ranked *ranked;
    double *halves, *transformed; /* [2 * chains][draws / 2] */
    double *sorted;               /* [chains * draws] */
    double *scores;               /* [score_count]: the normal score of each rank */
    size_t score_count;
    ttmi_autocovariance autocovariance;
} ttmi_diagnostics;

typedef struct {
    double mean, deviation;
    double low, high; /* the central 95% interval */

    /* These are NaN with fewer than 4 draws in a chain. A constant has an R-hat of 1, and all its
     * draws are effective. */
    double rhat, bulk_draws, tail_draws;
} ttmi_diagnosis;

/* Takes room for chains of up to so many draws. The caller checks the pool. */
void ttmi_diagnostics_take(ttmi_diagnostics *room, ttci_pool *pool, size_t chains, size_t draws);

/* `values` is [chains][draws], with at least one draw. */
ttmi_diagnosis ttmi_diagnose(ttmi_diagnostics *room, const double *values, size_t chains,
                             size_t draws);

#endif
