/* Products and factorisations. The reference LAPACK ends the process on a bad argument, so sizes
 * are checked here. Fortran stores by columns, and takes the length of each character argument
 * last. */
#include "base/dense.h"

#include "base/error.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <string.h>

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
enum { BLAS_CROSSOVER = 128, BLOCK = 32 };

ttci_matrix ttci_zeros(ttci_pool *pool, size_t rows, size_t columns)
{
    return ttci_view(ttci_take(pool, ttci_product(rows, columns), sizeof(double)), rows, columns);
}

ttci_matrix ttci_copy(ttci_pool *pool, ttci_matrix a)
{
    ttci_matrix copy = ttci_zeros(pool, a.rows, a.columns);
    if (copy.data && !a.transposed)
        memcpy(copy.data, a.data, a.rows * a.columns * sizeof *a.data);
    for (size_t i = 0; copy.data && a.transposed && i < a.rows; i++)
        for (size_t j = 0; j < a.columns; j++)
            copy.data[i * a.columns + j] = a.data[j * a.rows + i];
    return copy;
}

static bool fits_lapack(ttci_matrix a)
{
    return ttci_product(a.rows + BLOCK, a.columns + BLOCK) < INT_MAX / 4;
}

void ttci_multiply_add(ttci_matrix c, ttci_matrix a, ttci_matrix b)
{
    if (c.transposed) {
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
    /* In two factors, since one might be out of range. */
    double first = ldexp(1, -exponent / 2), second = ldexp(1, -exponent - -exponent / 2);
    for (size_t i = 0; i < count && exponent != 0; i++)
        values[i] = values[i] * first * second;
    return exponent;
}

/* A copy by columns, and LAPACK's sizes and work space for it. */
typedef struct {
    ttci_matrix a;
    int m, n, k, work_size, info;
    double *work, *scalars;
    int *pivots;
} fortran_call;

static ttc_status prepare(ttci_pool *pool, ttci_matrix a, fortran_call *f)
{
    if (a.rows == 0 || a.columns == 0 || !fits_lapack(a))
        return ttci_fail(TTC_ERROR_LIMIT, "LAPACK cannot take a matrix of %zu by %zu", a.rows,
                         a.columns);
    size_t k = ttci_min(a.rows, a.columns);
    size_t work = a.rows + 5 * k + (k > BLOCK ? BLOCK : 3) * (a.columns + 1);
    *f = (fortran_call){.m = (int)a.rows, .n = (int)a.columns, .k = (int)k, .work_size = (int)work};
    f->a = ttci_transpose(ttci_copy(pool, ttci_transpose(a)));
    f->work = ttci_take(pool, work + k, sizeof *f->work);
    f->pivots = ttci_take(pool, a.columns, sizeof *f->pivots);
    if (!f->a.data || pool->failed)
        return ttci_no_memory();
    f->scalars = f->work + work;
    for (size_t i = 0; i < a.rows * a.columns; i++)
        if (!isfinite(f->a.data[i]))
            return ttci_fail(TTC_ERROR_NUMERIC, "a matrix holds a value that is not finite");
    return TTC_OK;
}

static ttci_matrix form_q(fortran_call *f)
{
    dorgqr_(&f->m, &f->k, &f->k, f->a.data, &f->m, f->scalars, f->work, &f->work_size, &f->info);
    return (ttci_matrix){f->a.data, f->a.rows, (size_t)f->k, true};
}

ttc_status ttci_qr(ttci_pool *pool, ttci_matrix a, ttci_matrix *q, ttci_matrix *r)
{
    fortran_call f;
    *r = ttci_zeros(pool, ttci_min(a.rows, a.columns), a.columns);
    ttc_status status = prepare(pool, a, &f);
    if (status)
        return status;
    dgeqrf_(&f.m, &f.n, f.a.data, &f.m, f.scalars, f.work, &f.work_size, &f.info);
    for (size_t i = 0; i < r->rows; i++)
        for (size_t j = i; j < r->columns; j++)
            *ttci_entry(*r, i, j) = *ttci_entry(f.a, i, j);
    *q = form_q(&f);
    return TTC_OK;
}

ttc_status ttci_basis(ttci_pool *pool, ttci_matrix a, ttci_matrix *q, double **norms)
{
    fortran_call f;
    *norms = ttci_take(pool, ttci_min(a.rows, a.columns), sizeof **norms);
    ttc_status status = prepare(pool, a, &f);
    if (status)
        return status;
    dgeqp3_(&f.m, &f.n, f.a.data, &f.m, f.pivots, f.scalars, f.work, &f.work_size, &f.info);
    for (size_t i = 0; i < (size_t)f.k; i++)
        (*norms)[i] = fabs(*ttci_entry(f.a, i, i));
    *q = form_q(&f);
    return TTC_OK;
}

ttc_status ttci_svd(ttci_pool *pool, ttci_matrix a, ttci_matrix *u, double **s, ttci_matrix *vt)
{
    fortran_call f;
    size_t k = ttci_min(a.rows, a.columns);
    *u = ttci_transpose(ttci_zeros(pool, k, a.rows));
    *vt = ttci_transpose(ttci_zeros(pool, a.columns, k));
    ttc_status status = prepare(pool, a, &f);
    if (status)
        return status;
    dgesvd_("S", "S", &f.m, &f.n, f.a.data, &f.m, f.scalars, u->data, &f.m, vt->data, &f.k, f.work,
            &f.work_size, &f.info, 1, 1);
    *s = f.scalars;
    return f.info ? ttci_fail(TTC_ERROR_NUMERIC, "LAPACK's SVD did not converge") : TTC_OK;
}

ttc_status ttci_pivot_rows(ttci_pool *pool, ttci_matrix a, size_t *rows, ttci_matrix *coefficients)
{
    fortran_call f;
    size_t *order = ttci_take(pool, a.rows, sizeof *order);
    *coefficients = ttci_zeros(pool, a.rows, a.columns);
    ttc_status status = prepare(pool, a, &f);
    if (status)
        return status;
    for (size_t j = 0; j < a.columns; j++)
        ttci_normalise(f.a.data + j * a.rows, a.rows);
    dgetrf_(&f.m, &f.n, f.a.data, &f.m, f.pivots, &f.info);
    for (size_t i = 0; i < a.rows; i++)
        order[i] = i;
    for (size_t j = 0; j < a.columns; j++) {
        if (!(fabs(*ttci_entry(f.a, j, j)) > 16 * DBL_EPSILON * (double)a.columns))
            return ttci_fail(TTC_ERROR_NUMERIC,
                             "the matrix is singular: its rank is below its %zu columns",
                             a.columns);
        size_t other = (size_t)f.pivots[j] - 1;
        rows[j] = order[other];
        order[other] = order[j];
        *ttci_entry(*coefficients, rows[j], j) = 1;
    }
    int rest = f.m - f.n; /* the other rows' coefficients are L2 inverse(L1) */
    const double one = 1;
    dtrsm_("R", "L", "N", "U", &rest, &f.n, &one, f.a.data, &f.m, f.a.data + f.n, &f.m, 1, 1, 1, 1);
    for (size_t i = a.columns; i < a.rows; i++)
        for (size_t j = 0; j < a.columns; j++)
            *ttci_entry(*coefficients, order[i], j) = *ttci_entry(f.a, i, j);
    return TTC_OK;
}
