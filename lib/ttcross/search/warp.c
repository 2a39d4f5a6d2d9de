/* Shortfalls of scores, and their warps. */
#include "search/warp.h"

#include <math.h>
#include <stdlib.h>

/* A score is a penalty if its shortfall is this many times that of the next better score. */
#define PENALTY_RATIO 100.0

/* The best few scores set no scale for that, since they may be close by chance. They are the first
 * FEWEST_TOP_SCORES, and one more for every SCORES_PER_TOP_SCORE. */
enum { FEWEST_TOP_SCORES = 2, SCORES_PER_TOP_SCORE = 5 };

static int descending(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x < y) - (x > y);
}

/* Here and below, scores are halved so that their differences cannot overflow. */
double ttci_lowest_success(double *scores, size_t count)
{
    qsort(scores, count, sizeof *scores, descending);
    while (!isfinite(scores[count - 1]))
        count--;
    size_t above_worst = 0;
    while (scores[above_worst] > scores[count - 1])
        above_worst++;

    for (size_t i = FEWEST_TOP_SCORES + above_worst / SCORES_PER_TOP_SCORE; i < above_worst; i++) {
        double shortfall = scores[0] / 2 - scores[i] / 2;
        double next = scores[0] / 2 - scores[i + 1] / 2;
        if (shortfall > 0 && next / PENALTY_RATIO > shortfall)
            return scores[i];
    }
    return scores[count - 1];
}

void ttci_shortfalls(double *scores, size_t count)
{
    double best = -INFINITY, worst = INFINITY;
    for (size_t i = 0; i < count; i++) {
        best = fmax(best, scores[i] / 2);
        worst = fmin(worst, scores[i] / 2);
    }
    for (size_t i = 0; i < count; i++)
        scores[i] = best > worst ? (best - scores[i] / 2) / (best - worst) : 0;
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
