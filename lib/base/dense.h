/* Dense matrices, stored by rows. All calls to BLAS and LAPACK are in dense.c. */
#ifndef TTCI_DENSE_H
#define TTCI_DENSE_H

#include "base/memory.h"

#include <ttcross/ttcross.h>

/* A view of contiguous entries. If `transposed`, they are stored as the transpose. */
typedef struct {
    double *data;
    size_t rows, columns;
    bool transposed;
} ttci_matrix;

static inline ttci_matrix ttci_view(double *data, size_t rows, size_t columns)
{
    return (ttci_matrix){.data = data, .rows = rows, .columns = columns};
}

static inline ttci_matrix ttci_transpose(ttci_matrix a)
{
    return (ttci_matrix){
        .data = a.data, .rows = a.columns, .columns = a.rows, .transposed = !a.transposed};
}

static inline double *ttci_entry(ttci_matrix a, size_t row, size_t column)
{
    return a.data + (a.transposed ? column * a.rows + row : row * a.columns + column);
}

/* These three take their result from the pool. Once the pool has failed, the result's data are NULL
 * and the arguments' data are not read, so a series of calls needs only one check, at its end. */
ttci_matrix ttci_zeros(ttci_pool *pool, size_t rows, size_t columns);
ttci_matrix ttci_copy(ttci_pool *pool, ttci_matrix a); /* the copy is not transposed */
ttci_matrix ttci_times(ttci_pool *pool, ttci_matrix a, ttci_matrix b);

/* c += a b. */
void ttci_multiply_add(ttci_matrix c, ttci_matrix a, ttci_matrix b);

double ttci_largest_modulus(const double *values, size_t count);

/* Scales the values by a power of two to a largest modulus in [1/2, 1); returns the exponent that
 * undoes this. */
int ttci_normalise(double *values, size_t count);

/* Each factorisation leaves `a` as it is, takes its results from the pool, and keeps
 * k = min(rows, columns) columns in the left factor. That factor is stored by columns, so lowering
 * its `columns` truncates it. */

/* a = q r. */
ttc_status ttci_qr(ttci_pool *pool, ttci_matrix a, ttci_matrix *q, ttci_matrix *r);

/* QR with column pivoting: an orthonormal basis, and the norm of what each of its vectors adds. */
ttc_status ttci_basis(ttci_pool *pool, ttci_matrix a, ttci_matrix *q, double **norms);

/* a = u diag(s) vt. */
ttc_status ttci_svd(ttci_pool *pool, ttci_matrix a, ttci_matrix *u, double **s, ttci_matrix *vt);

/* LU with row pivoting of a tall matrix: the k rows that it picks, and the coefficients
 * a * inverse(a[rows]). TTC_ERROR_NUMERIC if the columns are dependent to rounding. */
ttc_status ttci_pivot_rows(ttci_pool *pool, ttci_matrix a, size_t *rows, ttci_matrix *coefficients);

#endif
