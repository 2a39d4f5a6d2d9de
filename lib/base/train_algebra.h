/* Sums, orthogonalisation and rounding of tensor trains (Oseledets, 2011). */
#ifndef TTCI_TRAIN_ALGEBRA_H
#define TTCI_TRAIN_ALGEBRA_H

#include "base/train.h"

/* Gives every core but the first orthonormal rows, so that the first holds the whole norm. To stay
 * in range, the train is also divided by 2^*exponent. */
ttc_status ttci_tt_orthogonalise(ttc_tt *tt, int64_t *exponent);

/* Multiplies the train by 2^exponent, spread evenly over its cores. */
ttc_status ttci_tt_rescale(ttc_tt *tt, int64_t exponent);

/* How many of the decreasing singular values must be kept for the norm of the rest to be at most
 * `tolerance` times the norm of all. It is at least 1. */
size_t ttci_truncated_rank(const double *values, size_t count, double tolerance);

/* Lowers the ranks in place, with a relative error of at most `tolerance` in the Frobenius norm
 * unless `max_rank` forbids it. */
ttc_status ttci_tt_round(ttc_tt *tt, double tolerance, size_t max_rank);

/* a + factor * b, for trains of equal sizes. NULL if memory ran out. */
ttc_tt *ttci_tt_add(const ttc_tt *a, double factor, const ttc_tt *b);

#endif
