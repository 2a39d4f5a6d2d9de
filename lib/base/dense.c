/* Products and factorisations. The reference LAPACK ends the process on a bad argument, so sizes
 * are checked here. Fortran stores by columns, and takes the length of each character argument
 * last. */
#include "base/dense.h"

#include "base/error.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <string.h>

/* Set-up refuses such flags, but cannot see those of a parent project or of a compiler wrapper. */
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) ||                                     \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "ttcross needs IEEE arithmetic: compile it without -ffast-math, -Ofast and the like"
#endif

void dgemm_(const char *, const char *, const int *, const int *, const int *, const double *,
            const double *, const int *, const double *, const int *, const double *, double *,
            const int *, size_t, size_t);
void dtrsm_(const char *, const char *, const char *, const char *, const int *, const int *,
            const double *, const double *, const int *, double *, const int *, size_t, size_t,
            size_t, size_t);
void dgetrf_(const int *, const int *, double *, const int *, int *, int *);
void dgeqrf_(const int *, const int *, double *, const int *, double *, double *, const int *,
             int *);
void dgeqp3_(const int *, const int *, double *, const int *, int *, double *, double *,
             const int *, int *);
void dorgqr_(const int *, const int *, const int *, double *, const int *, const double *, double *,
             const int *, int *);
void dgesvd_(const char *, const char *, const int *, const int *, double *, const int *, double *,
             double *, const int *, double *, const int *, double *, const int *, int *, size_t,
             size_t);

/* Below this many multiply-adds, plain loops beat the cost of calling OpenBLAS. */
enum { BLAS_CROSSOVER = 128 };

/* The width of the panels in LAPACK's blocked algorithms, for which work space is provided. */
enum { LAPACK_BLOCK = 32 };

/* With columns scaled to about 1, a pivot below this times their number is taken for 0. */
#define SINGULAR_PIVOT (16 * DBL_EPSILON)

/* This is far below SINGULAR_PIVOT, and yet has a finite reciprocal. */
#define LEAST_PIVOT 1e-100

ttci_matrix ttci_zeros(ttci_pool *pool, size_t rows, size_t columns)
{
    return ttci_view(ttci_take(pool, ttci_product(rows, columns), sizeof(double)), rows, columns);
}

ttci_matrix ttci_copy(ttci_pool *pool, ttci_matrix a)
{
    ttci_matrix copy = ttci_zeros(pool, a.rows, a.columns);
    if (!copy.data)
        return copy;
    if (!a.transposed) {
        memcpy(copy.data, a.data, a.rows * a.columns * sizeof *a.data);
        return copy;
    }
    for (size_t i = 0; i < a.rows; i++)
        for (size_t j = 0; j < a.columns; j++)
            copy.data[i * a.columns + j] = a.data[j * a.rows + i];
    return copy;
}

/* LAPACK counts in ints. The margin covers the work space. */
static bool fits_lapack(ttci_matrix a)
{
    return ttci_product(a.rows + LAPACK_BLOCK, a.columns + LAPACK_BLOCK) < INT_MAX / 4;
}

void ttci_multiply_add(ttci_matrix c, ttci_matrix a, ttci_matrix b)
{
    if (c.transposed) { /* use the transposed equation, c' += b' a' */
        ttci_matrix left = ttci_transpose(b);
        b = ttci_transpose(a);
        a = left;
        c = ttci_transpose(c);
    }
    if (c.rows * c.columns * a.columns < BLAS_CROSSOVER || !fits_lapack(a) || !fits_lapack(b) ||
        !fits_lapack(c)) {
        for (size_t i = 0; i < c.rows; i++)
            for (size_t k = 0; k < a.columns; k++)
                for (size_t j = 0; j < c.columns; j++)
                    c.data[i * c.columns + j] += *ttci_entry(a, i, k) * *ttci_entry(b, k, j);
        return;
    }
    /* Fortran sees each matrix transposed, so the factors change places. */
    int m = (int)c.rows, n = (int)c.columns, k = (int)a.columns;
    const double one = 1;
    dgemm_(b.transposed ? "T" : "N", a.transposed ? "T" : "N", &n, &m, &k, &one, b.data,
           b.transposed ? &k : &n, a.data, a.transposed ? &m : &k, &one, c.data, &n, 1, 1);
}

ttci_matrix ttci_times(ttci_pool *pool, ttci_matrix a, ttci_matrix b)
{
    ttci_matrix c = ttci_zeros(pool, a.rows, b.columns);
    if (c.data)
        ttci_multiply_add(c, a, b);
    return c;
}

double ttci_largest_modulus(const double *values, size_t count)
{
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = fabs(values[i]) > largest ? fabs(values[i]) : largest;
    return largest;
}

int ttci_normalise(double *values, size_t count)
{
    int exponent;
    frexp(ttci_largest_modulus(values, count), &exponent);
    if (exponent == 0)
        return 0;
    /* The scale is applied in two halves, since 2^-exponent itself may be out of range. */
    int half = exponent / 2;
    double first = ldexp(1, -half), second = ldexp(1, half - exponent);
    for (size_t i = 0; i < count; i++)
        values[i] = values[i] * first * second;
    return exponent;
}

/* The arguments that LAPACK's factorisations have in common, under LAPACK's names. */
typedef struct {
    ttci_matrix a; /* a copy, stored by columns, which the factorisation overwrites */
    int m, n, k;   /* its rows, its columns, and the lesser of the two */
    double *work;  /* [work_size] */
    int work_size;
    double *scalars; /* [k]: the factors of the Householder reflections, or the singular values */
    int *pivots;     /* [n], counted from 1 */
    int info;
} lapack_call;

/* Checks the matrix, and sets up a call. It also reports any earlier failure of the pool. */
static ttc_status prepare_call(ttci_pool *pool, ttci_matrix a, lapack_call *call)
{
    if (a.rows == 0 || a.columns == 0 || !fits_lapack(a))
        return ttci_fail(TTC_ERROR_LIMIT, "LAPACK cannot take a matrix of %zu by %zu", a.rows,
                         a.columns);
    /* This covers the least work space of dgesvd, max(3k + max(m, n), 5k), and of dgeqp3, 3n + 1.
     * Large matrices get room for a panel too. */
    size_t k = ttci_min(a.rows, a.columns);
    size_t work_size = a.rows + 5 * k + (k > LAPACK_BLOCK ? LAPACK_BLOCK : 3) * (a.columns + 1);
    *call = (lapack_call){
        .m = (int)a.rows, .n = (int)a.columns, .k = (int)k, .work_size = (int)work_size};
    call->a = ttci_transpose(ttci_copy(pool, ttci_transpose(a)));
    call->work = ttci_take(pool, work_size + k, sizeof *call->work);
    call->pivots = ttci_take(pool, a.columns, sizeof *call->pivots);
    if (!call->a.data || pool->failed)
        return ttci_no_memory();
    call->scalars = call->work + work_size;
    for (size_t i = 0; i < a.rows * a.columns; i++)
        if (!isfinite(call->a.data[i]))
            return ttci_fail(TTC_ERROR_NUMERIC, "a matrix holds a value that is not finite");
    return TTC_OK;
}

/* Multiplies out the reflections that a QR factorisation left. This overwrites its R. */
static ttci_matrix form_q(lapack_call *call)
{
    dorgqr_(&call->m, &call->k, &call->k, call->a.data, &call->m, call->scalars, call->work,
            &call->work_size, &call->info);
    ttci_matrix q = call->a;
    q.columns = (size_t)call->k;
    return q;
}

ttc_status ttci_qr(ttci_pool *pool, ttci_matrix a, ttci_matrix *q, ttci_matrix *r)
{
    lapack_call call;
    *r = ttci_zeros(pool, ttci_min(a.rows, a.columns), a.columns);
    ttc_status status = prepare_call(pool, a, &call);
    if (status)
        return status;
    dgeqrf_(&call.m, &call.n, call.a.data, &call.m, call.scalars, call.work, &call.work_size,
            &call.info);
    for (size_t i = 0; i < r->rows; i++)
        for (size_t j = i; j < r->columns; j++)
            *ttci_entry(*r, i, j) = *ttci_entry(call.a, i, j);
    *q = form_q(&call);
    return TTC_OK;
}

ttc_status ttci_basis(ttci_pool *pool, ttci_matrix a, ttci_matrix *q, double **norms)
{
    lapack_call call;
    *norms = ttci_take(pool, ttci_min(a.rows, a.columns), sizeof **norms);
    ttc_status status = prepare_call(pool, a, &call);
    if (status)
        return status;
    dgeqp3_(&call.m, &call.n, call.a.data, &call.m, call.pivots, call.scalars, call.work,
            &call.work_size, &call.info);
    for (size_t i = 0; i < (size_t)call.k; i++)
        (*norms)[i] = fabs(*ttci_entry(call.a, i, i));
    *q = form_q(&call);
    return TTC_OK;
}

ttc_status ttci_svd(ttci_pool *pool, ttci_matrix a, ttci_matrix *u, double **s, ttci_matrix *vt)
{
    lapack_call call;
    size_t k = ttci_min(a.rows, a.columns);
    *u = ttci_transpose(ttci_zeros(pool, k, a.rows));
    *vt = ttci_transpose(ttci_zeros(pool, a.columns, k));
    ttc_status status = prepare_call(pool, a, &call);
    if (status)
        return status;
    dgesvd_("S", "S", &call.m, &call.n, call.a.data, &call.m, call.scalars, u->data, &call.m,
            vt->data, &call.k, call.work, &call.work_size, &call.info, 1, 1);
    *s = call.scalars;
    if (call.info)
        return ttci_fail(TTC_ERROR_NUMERIC, "LAPACK's SVD did not converge");
    return TTC_OK;
}

/* A copy of `a`, stored by columns. Scaling the columns changes neither the pivot rows nor the
 * coefficients. Below it is LEAST_PIVOT times the identity, whose rows become pivots only if `a` is
 * singular. Without them OpenBLAS would invert a subnormal pivot, and pass the infinity to threads
 * of its own, which may have inherited the host's traps. */
static ttci_matrix scale_and_pad(ttci_pool *pool, ttci_matrix a)
{
    ttci_matrix padded = ttci_transpose(ttci_zeros(pool, a.columns, a.rows + a.columns));
    if (pool->failed)
        return padded;
    for (size_t j = 0; j < a.columns; j++) {
        double *column = padded.data + j * padded.rows;
        for (size_t i = 0; i < a.rows; i++)
            column[i] = *ttci_entry(a, i, j);
        ttci_normalise(column, a.rows);
        column[a.rows + j] = LEAST_PIVOT;
    }
    return padded;
}

ttc_status ttci_pivot_rows(ttci_pool *pool, ttci_matrix a, size_t *rows, ttci_matrix *coefficients)
{
    lapack_call call;
    size_t *order = ttci_take(pool, a.rows, sizeof *order);
    *coefficients = ttci_zeros(pool, a.rows, a.columns);
    ttc_status status = prepare_call(pool, scale_and_pad(pool, a), &call);
    if (status)
        return status;
    dgetrf_(&call.m, &call.n, call.a.data, &call.m, call.pivots, &call.info);

    /* Replay the swaps, so that order[i] is the row of `a` that ended at position i. */
    for (size_t i = 0; i < a.rows; i++)
        order[i] = i;
    for (size_t j = 0; j < a.columns; j++) {
        if (!(fabs(*ttci_entry(call.a, j, j)) > SINGULAR_PIVOT * (double)a.columns))
            return ttci_fail(TTC_ERROR_NUMERIC,
                             "the matrix is singular: its rank is below its %zu columns",
                             a.columns);
        size_t other = (size_t)call.pivots[j] - 1;
        rows[j] = order[other];
        order[other] = order[j];
        *ttci_entry(*coefficients, rows[j], j) = 1;
    }

    /* With L1 the square top of the factor L, and L2 the rest of it, the coefficients of the other
     * rows are L2 inverse(L1). */
    int rest = (int)(a.rows - a.columns);
    const double one = 1;
    dtrsm_("R", "L", "N", "U", &rest, &call.n, &one, call.a.data, &call.m, call.a.data + call.n,
           &call.m, 1, 1, 1, 1);
    for (size_t i = a.columns; i < a.rows; i++)
        for (size_t j = 0; j < a.columns; j++)
            *ttci_entry(*coefficients, order[i], j) = *ttci_entry(call.a, i, j);
    return TTC_OK;
}
