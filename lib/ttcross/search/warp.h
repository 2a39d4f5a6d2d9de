/* Warps: increasing maps from scores of any size to values that a Gaussian process can model. */
#ifndef TTCI_WARP_H
#define TTCI_WARP_H

#include <stddef.h>

/* Warp 0 is linear. The others are logarithms, which spread out either the best scores or the
 * worst. */
enum { TTCI_WARPS = 5 };

/* The lowest score that is not a failure: -inf, or a penalty that is far below the other scores.
 * It sorts the scores, of which at least one must be finite. */
double ttci_lowest_success(double *scores, size_t count);

/* Replaces each finite score by its shortfall from the best, from 0 to 1. */
void ttci_shortfalls(double *scores, size_t count);

/* Maps shortfalls to values, from 1 for the best to 0 for the worst. Returns the logarithm of the
 * map's Jacobian: added to a log likelihood of the values, it makes those of different warps
 * comparable. */
double ttci_warp(size_t warp, const double *shortfalls, size_t count, double *values);

#endif
