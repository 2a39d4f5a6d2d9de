/* The linear constraints of a problem as a sparse matrix, scaled and with rounding allowed for. */
#ifndef TTCI_LINEAR_H
#define TTCI_LINEAR_H

#include "base/memory.h"
#include "problem/problem.h"

/* One constraint. It is scaled by a power of two, so that its largest coefficient is about 1. */
typedef struct {
    ttci_term *terms; /* by increasing variable */
    size_t count;
    double low, high; /* widened for rounding; infinite on a side that no point can break */
    double margin;    /* what a sum taken in another order may differ by; 0 if sums are exact */
} ttci_row;

typedef struct {
    size_t row;
    double coefficient;
} ttci_column_entry;

/* The constraints that one variable is in, by increasing row. */
typedef struct {
    ttci_column_entry *entries;
    size_t count;
} ttci_column;

typedef struct {
    ttci_row *rows; /* in the order that the user added them */
    size_t row_count, term_count;
    ttci_column *columns; /* [dims] */
} ttci_sparse_matrix;

/* Fails if one constraint cannot be met even by itself. */
ttc_status ttci_sparse_matrix_init(ttci_sparse_matrix *matrix, const ttc_problem *problem,
                                   ttci_pool *pool);

static inline double ttci_terms_sum(const ttci_term *terms, size_t count, const int32_t *point)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += terms[i].coefficient * point[terms[i].variable];
    return sum;
}

/* How far a sum is above the row's upper bound (positive) or below its lower one (negative). */
static inline double ttci_excess(const ttci_row *row, double sum)
{
    if (sum > row->high)
        return sum - row->high;
    return sum < row->low ? sum - row->low : 0;
}

#endif
