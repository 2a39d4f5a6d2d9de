/* Warps: increasing maps from scores of any size to values that a Gaussian process can model. */
#ifndef TTCI_WARP_H
#define TTCI_WARP_H

#include <stddef.h>

/* Warp 0 is linear. The others are logarithms, which spread out either the best scores or the
 * worst. */
enum { TTCI_WARPS = 5 };

/* Gives each score's shortfall from the best, from 0 to 1. A score of -inf, or a penalty that is
 * far below the rest, counts as the worst of the rest. `scratch` has room for `count` numbers. */
void ttci_shortfalls(const double *scores, size_t count, double *scratch, double *shortfalls);

/* Maps shortfalls to values, from 1 for the best to 0 for the worst. Returns the logarithm of the
 * map's Jacobian: added to a log likelihood of the values, it makes those of different warps
 * comparable. */
double ttci_warp(size_t warp, const double *shortfalls, size_t count, double *values);

#endif
