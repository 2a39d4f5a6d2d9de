/* One cycle of GMRES. Arnoldi's process builds an orthonormal basis of the Krylov space, and Givens
 * rotations keep the least-squares problem in that space triangular. */
#include "solvers/tt/gmres.h"

#include "base/error.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

enum { MAX_ITERATIONS = 30 };

/* A dot product is summed in this many parts, which the compiler can vectorise. */
enum { LANES = 4 };

/* The least-squares problem, after the rotations so far. */
typedef struct {
    double columns[MAX_ITERATIONS]
                  [MAX_ITERATIONS + 1]; /* of the Hessenberg matrix, made triangular */
    double cosines[MAX_ITERATIONS], sines[MAX_ITERATIONS];
    double rhs[MAX_ITERATIONS + 1]; /* after j iterations, |rhs[j]| is the norm of the residual */
} least_squares;

static double dot(const double *a, const double *b, size_t size)
{
    double sums[LANES] = {0};
    size_t i = 0;
    for (; i + LANES <= size; i += LANES)
        for (size_t j = 0; j < LANES; j++)
            sums[j] += a[i + j] * b[i + j];
    for (; i < size; i++)
        sums[0] += a[i] * b[i];
    return sums[0] + sums[1] + sums[2] + sums[3];
}

/* a += factor * b. */
static void add_multiple(double *restrict a, double factor, const double *restrict b, size_t size)
{
    for (size_t i = 0; i < size; i++)
        a[i] += factor * b[i];
}

/* Scales a vector to norm 1, unless it is 0, and returns the norm that it had. */
static double normalise(double *a, size_t size)
{
    double norm = sqrt(dot(a, a, size)), inverse = norm > 0 ? 1 / norm : 0;
    for (size_t i = 0; i < size; i++)
        a[i] *= inverse;
    return norm;
}

/* Modified Gram-Schmidt: makes `vector` orthogonal to `count` vectors, and gives its coefficients.
 */
static void orthogonalise(double *vector, const double *basis, size_t count, size_t size,
                          double *coefficients)
{
    for (size_t i = 0; i < count; i++) {
        coefficients[i] = dot(vector, basis + i * size, size);
        add_multiple(vector, -coefficients[i], basis + i * size, size);
    }
}

/* Applies the earlier rotations to column j, and then a new one that removes the entry below its
 * diagonal. False if the column is 0 from the diagonal down, so that it cannot be used. */
static bool rotate_column(least_squares *problem, size_t j, double subdiagonal)
{
    double *column = problem->columns[j], *cosines = problem->cosines, *sines = problem->sines;
    for (size_t i = 0; i < j; i++) {
        double upper = cosines[i] * column[i] + sines[i] * column[i + 1];
        column[i + 1] = cosines[i] * column[i + 1] - sines[i] * column[i];
        column[i] = upper;
    }
    double length = hypot(column[j], subdiagonal);
    if (!(length > 0))
        return false;
    cosines[j] = column[j] / length;
    sines[j] = subdiagonal / length;
    column[j] = length;
    problem->rhs[j + 1] = -sines[j] * problem->rhs[j];
    problem->rhs[j] *= cosines[j];
    return true;
}

ttc_status ttmi_gmres(ttmi_operator apply, void *context, size_t size, const double *b, double *x,
                      double tolerance, double *initial_residual)
{
    double *basis = malloc((MAX_ITERATIONS + 1) * size * sizeof *basis);
    if (!basis)
        return ttci_no_memory();
    least_squares problem;
    double x_norm = sqrt(dot(x, x, size));

    /* The basis starts from M x - b, which is the negative of the residual. */
    apply(context, x, basis);
    add_multiple(basis, -1, b, size);
    double residual_norm = normalise(basis, size);
    problem.rhs[0] = -residual_norm;
    *initial_residual = residual_norm / x_norm;

    size_t iterations = 0;
    while (iterations < MAX_ITERATIONS && fabs(problem.rhs[iterations]) > tolerance * x_norm) {
        double *newest = basis + iterations * size, *next = newest + size;
        apply(context, newest, next);
        orthogonalise(next, basis, iterations + 1, size, problem.columns[iterations]);
        if (!rotate_column(&problem, iterations, normalise(next, size)))
            break;
        iterations++;
    }

    /* Back substitution gives the coefficient of each basis vector in the correction to x. */
    for (size_t j = iterations; j-- > 0;) {
        double coefficient = problem.rhs[j] / problem.columns[j][j];
        add_multiple(problem.rhs, -coefficient, problem.columns[j], j);
        add_multiple(x, coefficient, basis + j * size, size);
    }
    free(basis);
    return TTC_OK;
}
