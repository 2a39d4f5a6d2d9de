/* Twins: nodes of a group that have the same cells, covariates and priors on their links.
 *
 * To exchange two twins leaves the posterior as it is, but a chain may never make that exchange,
 * since it must change both their paths and all their links at once. So the links' probabilities
 * are averaged over all such exchanges, which is exact.
 */
#ifndef TTMI_TWINS_H
#define TTMI_TWINS_H

#include "sampler/sampling.h"

/* Of one node's set of twins, itself included. Nodes are numbered within their group. */
typedef struct {
    size_t first, second; /* `second` is only set for the first node, and if there is one */
    size_t count;         /* only set for the first node */
    uint64_t hash;        /* of its cells */
} ttmi_twins;

/* Fills `twins`, which is [nodes] and all 0, for a sampling whose links are sampled. */
void ttmi_find_twins(const ttmi_sampling *sampling, ttmi_twins *twins);

/* Replaces each probability in `values`, [pairs], by the mean over the pairs that exchanges make of
 * it. */
void ttmi_average_over_twins(const ttcme_data *data, const ttmi_twins *twins, double *values);

#endif
