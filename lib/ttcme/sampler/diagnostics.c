/* Rank-normalised split R-hat, and the effective draws of the bulk and of the tails. */
#include "sampler/diagnostics.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define ROOT_TWO_PI 2.5066282746310002
#define INTERVAL_TAIL 0.025
#define DIAGNOSED_TAIL 0.05

enum { LEAST_DRAWS = 4, HALLEY_STEPS = 4 };

/* The halves of the chains, as series of their own. */
typedef struct {
    size_t count, length;
} split;

void ttmi_diagnostics_take(ttmi_diagnostics *room, ttci_pool *pool, size_t chains, size_t draws)
{
    size_t total = ttci_product(chains, draws);
    room->ranked = ttci_take(pool, total, sizeof *room->ranked);
    room->halves = ttci_take(pool, total, sizeof(double));
    room->transformed = ttci_take(pool, total, sizeof(double));
    room->sorted = ttci_take(pool, total, sizeof(double));
    room->scores = ttci_take(pool, total, sizeof(double));
    room->score_count = 0;
    ttmi_autocovariance_take(&room->autocovariance, pool, draws / 2);
}

/* Halley's method, from Tukey's lambda approximation. */
static double normal_quantile(double probability)
{
    double tail = fmin(probability, 1 - probability);
    double x = 4.91 * (pow(tail, 0.14) - pow(1 - tail, 0.14));
    for (int step = 0; step < HALLEY_STEPS; step++) {
        double newton = (erfc(-x / sqrt(2)) / 2 - tail) * ROOT_TWO_PI * exp(x * x / 2);
        x -= newton / (1 + x * newton / 2);
    }
    return probability < 0.5 ? x : -x;
}

/* Blom's score for a rank from 0. */
static double normal_score(double rank, size_t total)
{
    return normal_quantile((rank + 0.625) / ((double)total + 0.25));
}

static int by_value(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* Writes the normal scores of the values' ranks to `transformed`. Ties share their mean rank. */
static void normalise_ranks(ttmi_diagnostics *room, const double *values, size_t total)
{
    for (size_t i = 0; room->score_count != total && i < total; i++)
        room->scores[i] = normal_score((double)i, total);
    room->score_count = total;

    ttmi_ranked *ranked = room->ranked;
    for (size_t i = 0; i < total; i++)
        ranked[i] = (ttmi_ranked){.value = values[i], .place = i};
    qsort(ranked, total, sizeof *ranked, by_value);
    for (size_t first = 0, last = 0; first < total; first = ++last) {
        while (last + 1 < total && ranked[last + 1].value == ranked[first].value)
            last++;
        double score =
            first == last ? room->scores[first] : normal_score((double)(first + last) / 2, total);
        for (size_t i = first; i <= last; i++)
            room->transformed[ranked[i].place] = score;
    }
}

static double variance_of(const double *values, size_t count)
{
    double mean = ttmi_mean_of(values, count), sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += (values[i] - mean) * (values[i] - mean);
    return sum / (double)(count - 1);
}

/* The mean variance within a series, and the estimate of the variance from all of them. */
typedef struct {
    double within, pooled;
} variances;

static variances variances_of(const double *values, split shape)
{
    double count = (double)shape.count, length = (double)shape.length;
    double mean = ttmi_mean_of(values, shape.count * shape.length), within = 0, between = 0;
    for (size_t i = 0; i < shape.count; i++) {
        const double *series = values + i * shape.length;
        double offset = ttmi_mean_of(series, shape.length) - mean;
        within += variance_of(series, shape.length) / count;
        between += offset * offset / (count - 1);
    }
    return (variances){.within = within, .pooled = within * (length - 1) / length + between};
}

static double rhat_of(const double *values, split shape)
{
    variances variance = variances_of(values, shape);
    return variance.pooled == 0 ? 1 : sqrt(variance.pooled / variance.within);
}

/* Geyer's estimate: the correlations are summed in pairs, while those stay positive, and no pair
 * may exceed the one before. */
static double effective_draws(const ttmi_diagnostics *room, const double *values, split shape)
{
    double total = (double)(shape.count * shape.length);
    variances variance = variances_of(values, shape);
    if (variance.pooled == 0)
        return total;
    const double *covariances =
        ttmi_mean_autocovariance(&room->autocovariance, values, shape.count, shape.length);
    double time = -1, ceiling = INFINITY;
    for (size_t lag = 0; lag + 1 < shape.length; lag += 2) {
        double even = lag ? 1 - (variance.within - covariances[lag]) / variance.pooled : 1;
        double odd = 1 - (variance.within - covariances[lag + 1]) / variance.pooled;
        if (even + odd <= 0 || lag + 4 >= shape.length) {
            time += fmax(even, 0);
            break;
        }
        ceiling = fmin(ceiling, even + odd);
        time += 2 * ceiling;
    }
    return total / fmax(time, 1 / log10(total));
}

/* Between two draws, it is interpolated. */
static double quantile(const double *sorted, size_t count, double probability)
{
    double place = probability * (double)(count - 1);
    size_t below = (size_t)place, above = ttci_min(below + 1, count - 1);
    if (sorted[above] == sorted[below])
        return sorted[below];
    return sorted[below] + (place - (double)below) * (sorted[above] - sorted[below]);
}

static double effective_draws_below(ttmi_diagnostics *room, split shape, double bound)
{
    for (size_t i = 0; i < shape.count * shape.length; i++)
        room->transformed[i] = room->halves[i] <= bound;
    return effective_draws(room, room->transformed, shape);
}

/* The values must be in `sorted` too. */
static void diagnose_halves(ttmi_diagnostics *room, const double *values, size_t chains,
                            size_t draws, ttmi_diagnosis *diagnosis)
{
    split shape = {.count = 2 * chains, .length = draws / 2};
    size_t total = shape.count * shape.length;
    for (size_t i = 0; i < shape.count; i++)
        memcpy(room->halves + i * shape.length,
               values + i / 2 * draws + i % 2 * (draws - shape.length),
               shape.length * sizeof *values);

    normalise_ranks(room, room->halves, total);
    diagnosis->rhat = rhat_of(room->transformed, shape);
    diagnosis->bulk_draws = effective_draws(room, room->transformed, shape);

    double low = quantile(room->sorted, chains * draws, DIAGNOSED_TAIL);
    double high = quantile(room->sorted, chains * draws, 1 - DIAGNOSED_TAIL);
    diagnosis->tail_draws =
        fmin(effective_draws_below(room, shape, low), effective_draws_below(room, shape, high));

    /* Folded about the median, chains that differ only in their spread differ in their means. */
    double median = quantile(room->sorted, chains * draws, 0.5);
    for (size_t i = 0; i < total; i++)
        room->halves[i] = fabs(room->halves[i] - median);
    normalise_ranks(room, room->halves, total);
    diagnosis->rhat = fmax(diagnosis->rhat, rhat_of(room->transformed, shape));
}

ttmi_diagnosis ttmi_diagnose(ttmi_diagnostics *room, const double *values, size_t chains,
                             size_t draws)
{
    size_t total = chains * draws;
    memcpy(room->sorted, values, total * sizeof *values);
    qsort(room->sorted, total, sizeof *values, by_value);
    ttmi_diagnosis diagnosis = {.mean = ttmi_mean_of(values, total),
                                .deviation = sqrt(variance_of(values, total)),
                                .low = quantile(room->sorted, total, INTERVAL_TAIL),
                                .high = quantile(room->sorted, total, 1 - INTERVAL_TAIL),
                                .rhat = NAN,
                                .bulk_draws = NAN,
                                .tail_draws = NAN};
    if (draws >= LEAST_DRAWS)
        diagnose_halves(room, values, chains, draws, &diagnosis);
    return diagnosis;
}
