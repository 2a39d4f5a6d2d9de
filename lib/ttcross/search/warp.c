/* Shortfalls of scores, and their warps. */
#include "search/warp.h"

#include <math.h>
#include <stdlib.h>

/* A score is a penalty if its shortfall is this many times that of the next better score. */
#define PENALTY_RATIO 100.0

static int descending(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x < y) - (x > y);
}

/* The worst of some sorted finite scores that is not a penalty. The best few set no scale, since
 * they may be close by chance. */
static double worst_ordinary(const double *sorted, size_t count)
{
    for (size_t i = 2 + count / 5; i + 1 < count; i++) {
        double shortfall = sorted[0] / 2 - sorted[i] / 2;
        double next = sorted[0] / 2 - sorted[i + 1] / 2;
        if (shortfall > 0 && next / PENALTY_RATIO > shortfall)
            return sorted[i];
    }
    return sorted[count - 1];
}

void ttci_shortfalls(const double *scores, size_t count, double *scratch, double *shortfalls)
{
    size_t finite = 0;
    for (size_t i = 0; i < count; i++)
        if (isfinite(scores[i]))
            scratch[finite++] = scores[i];
    qsort(scratch, finite, sizeof *scratch, descending);
    double best = finite ? scratch[0] : 0;
    double worst = finite ? worst_ordinary(scratch, finite) : 0;

    /* Halves of scores cannot overflow when they are subtracted. */
    double range = best / 2 - worst / 2;
    for (size_t i = 0; i < count; i++) {
        if (scores[i] < worst)
            shortfalls[i] = 1;
        else
            shortfalls[i] = range > 0 ? (best / 2 - scores[i] / 2) / range : 0;
    }
}

double ttci_warp(size_t warp, const double *shortfalls, size_t count, double *values)
{
    /* A value is 1 - log(1 + bend shortfall) / log(1 + bend), whose limit at a bend of 0 is linear.
     */
    static const double bends[TTCI_WARPS] = {0, 3, 15, -0.6, -0.9};
    double bend = bends[warp];
    if (bend == 0) {
        for (size_t i = 0; i < count; i++)
            values[i] = 1 - shortfalls[i];
        return 0;
    }
    double span = log1p(bend);
    double log_jacobian = (double)count * log(bend / span);
    for (size_t i = 0; i < count; i++) {
        double logarithm = log1p(bend * shortfalls[i]);
        values[i] = 1 - logarithm / span;
        log_jacobian -= logarithm;
    }
    return log_jacobian;
}
