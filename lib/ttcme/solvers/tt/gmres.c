/* One cycle of GMRES, with Givens rotations. */
#include "solvers/tt/gmres.h"

#include "base/error.h"

#include <math.h>
#include <stdlib.h>

enum { CYCLE = 30 };

static double dot(const double *a, const double *b, size_t size)
{
    double sums[4] = {0};
    size_t i = 0;
    for (; i + 4 <= size; i += 4)
        for (size_t j = 0; j < 4; j++)
            sums[j] += a[i + j] * b[i + j];
    for (; i < size; i++)
        sums[0] += a[i] * b[i];
    return sums[0] + sums[1] + sums[2] + sums[3];
}

static void add(double *restrict a, double factor, const double *restrict b, size_t size)
{
    for (size_t i = 0; i < size; i++)
        a[i] += factor * b[i];
}

static double normalise(double *a, size_t size)
{
    double norm = sqrt(dot(a, a, size)), inverse = norm > 0 ? 1 / norm : 0;
    for (size_t i = 0; i < size; i++)
        a[i] *= inverse;
    return norm;
}

ttc_status ttmi_gmres(ttmi_operator apply, void *context, size_t size, const double *b, double *x,
                      double tolerance, double *first)
{
    double *basis = malloc((CYCLE + 1) * size * sizeof *basis);
    if (!basis)
        return ttci_no_memory();
    double columns[CYCLE][CYCLE + 1], cosines[CYCLE], sines[CYCLE], goal[CYCLE + 1];
    double scale = sqrt(dot(x, x, size));
    apply(context, x, basis);
    add(basis, -1, b, size);
    goal[0] = -normalise(basis, size);
    *first = -goal[0] / scale;
    size_t used = 0;
    for (; used < CYCLE && fabs(goal[used]) > tolerance * scale; used++) {
        double *next = basis + (used + 1) * size, *h = columns[used];
        apply(context, next - size, next);
        for (size_t i = 0; i <= used; i++) {
            h[i] = dot(next, basis + i * size, size);
            add(next, -h[i], basis + i * size, size);
        }
        for (size_t i = 0; i < used; i++) {
            double upper = cosines[i] * h[i] + sines[i] * h[i + 1];
            h[i + 1] = cosines[i] * h[i + 1] - sines[i] * h[i];
            h[i] = upper;
        }
        double below = normalise(next, size), length = hypot(h[used], below);
        if (!(length > 0))
            break;
        cosines[used] = h[used] / length;
        sines[used] = below / length;
        h[used] = length;
        goal[used + 1] = -sines[used] * goal[used];
        goal[used] *= cosines[used];
    }
    while (used-- > 0) {
        double step = goal[used] / columns[used][used];
        add(goal, -step, columns[used], used);
        add(x, step, basis + used * size, size);
    }
    free(basis);
    return TTC_OK;
}
