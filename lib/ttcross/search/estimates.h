/* The values of a noisy objective: the mean of each point's draws, and which points lead. */
#ifndef TTCI_ESTIMATES_H
#define TTCI_ESTIMATES_H

#include "base/point_table.h"
#include "problem/result.h"

typedef struct {
    ttci_point_table means;
    double *draws; /* [means.count]: how many each mean is of */
    size_t draw_capacity;
    double noise;       /* the estimated standard deviation of a draw */
    double differences; /* the repeated draws from which that is estimated */

    size_t *leaders; /* entries of `means`, the most surely good first */
    size_t leader_count, leader_limit;
    uint64_t repeats; /* handed out */
    int32_t *scratch; /* [dims] */
} ttci_estimates;

/* False if memory ran out. They must be freed either way. */
bool ttci_estimates_init(ttci_estimates *estimates, size_t dims, const int32_t *sizes,
                         size_t best_count);
void ttci_estimates_free(ttci_estimates *estimates);

/* Takes a score above -inf, and brings the result's best points up to date. A draw of +inf wins for
 * good. False if memory ran out. */
bool ttci_estimates_add(ttci_estimates *estimates, const int32_t *point, double score,
                        ttc_result *result);

/* A score that the best point surely reaches; -inf while the noise is unknown. */
double ttci_estimates_assured(const ttci_estimates *estimates);

/* The point that is most worth drawing again. There must be one. */
void ttci_estimates_repeat(ttci_estimates *estimates, int32_t *point);

#endif
