/* Four searches for a large residual that a random test set would miss.
 *
 * Each works on the train that ttci_check_error() was last given. It reports the largest residual
 * that it found, and writes the point where that is. If the run stops, it reports what it had.
 */
#ifndef TTCI_RESIDUAL_SEARCH_H
#define TTCI_RESIDUAL_SEARCH_H

#include "interpolation/check.h"

enum { TTCI_ASCENTS = 3 };

/* Tries mutations of the worst test points, and finds about what ten times as many test points
 * would. The residual is divided by the check's scale, or by the point's weight if that is larger.
 */
double ttci_residual_near_worst(ttci_check *check, int32_t *point);

/* Coordinate ascent on the residual, from several test points. `points` is [TTCI_ASCENTS][dims]. */
void ttci_residual_by_ascent(ttci_check *check, int32_t *points, double residuals[TTCI_ASCENTS]);

/* Tries the known results, and a sample of the other points in the cache. If they are most of a
 * small space, it evaluates the rest first. */
double ttci_residual_in_cache(ttci_check *check, int32_t *point);

/* Tries the train's own `count` highest entries, and as many of its lowest. */
double ttci_residual_at_extremes(ttci_check *check, size_t count, int32_t *point);

#endif
