/* A Gaussian process over mixed variables, for a few hundred points.
 *
 * The correlation of two points is the rational quadratic (1 + d)^-2 of their distance
 *
 *     d = sum over k of smooth[k] (x[k] - y[k])^2 + rough[k] [x[k] != y[k]],
 *
 * in which smooth[k] is 0 for an unordered variable. The prior mean is 0, and the amplitude has a
 * closed form. The weights and the noise are fitted to the marginal likelihood, under priors.
 * The notation follows Rasmussen and Williams, Gaussian Processes for Machine Learning.
 */
#ifndef TTCI_GAUSSIAN_PROCESS_H
#define TTCI_GAUSSIAN_PROCESS_H

#include "base/memory.h"

/* Predictions widen the variance, as the fit is too confident of points that the model chose. */
#define TTCI_VARIANCE_INFLATION 2.5

typedef struct ttci_gp ttci_gp;

/* An empty process with room for `capacity` points, from the pool. NULL if the pool has failed.
 * The coordinates of an ordered variable should span about 0 to 1. */
ttci_gp *ttci_gp_create(ttci_pool *pool, size_t dims, const bool *ordered, size_t capacity,
                        bool noisy);

size_t ttci_gp_count(const ttci_gp *gp);

/* Adds a point, at a cost of count^2. Until the next ttci_gp_condition() its value is believed to
 * be the predicted one: it lowers the variance around it, and leaves the mean as it is. */
void ttci_gp_append(ttci_gp *gp, const double *coordinates);

/* Keeps the first `count` points. */
void ttci_gp_truncate(ttci_gp *gp, size_t count);

/* Gives every point its value, which should be of a moderate size, at a cost of count^2. Returns
 * the logarithm of the marginal likelihood, up to a term that depends only on the count. */
double ttci_gp_condition(ttci_gp *gp, const double *values);

/* Takes some steps from the present weights and noise towards the most probable ones, at a cost of
 * count^2 (count + dims) each, and then conditions on the values. */
void ttci_gp_fit(ttci_gp *gp, const double *values, size_t steps);

/* A place is described by its distances from the points, [count], since a change of one variable
 * updates them at a cost of count. */
void ttci_gp_distances(const ttci_gp *gp, const double *coordinates, double *distances);
void ttci_gp_shift(const ttci_gp *gp, size_t variable, double from, double to, double *distances);

/* The posterior mean at a place. */
double ttci_gp_mean(ttci_gp *gp, const double *distances);

/* The expected improvement on `incumbent` at a place, or 0 if it is no more than `bar`. It costs
 * count^2, but most places are seen to miss a high bar at a cost of count. */
double ttci_gp_improvement(ttci_gp *gp, const double *distances, double incumbent, double bar);

/* The posterior mean at one of the conditioned points, whose value was `value`. */
double ttci_gp_denoised(const ttci_gp *gp, size_t point, double value);

#endif
