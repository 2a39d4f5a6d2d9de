/* A Gaussian process: its Cholesky factor, its predictions and the fit of its hyperparameters.
 *
 * The loops are plain, since the matrices are small, and since the points that a search asks for
 * should not depend on which BLAS is installed.
 */
#include "search/gaussian_process.h"

#include <math.h>
#include <string.h>

/* The hyperparameters are logarithms. These are shared by the variables, and each variable has a
 * relevance and a roughness of its own, which are added to them. */
enum { NOISE, SMOOTH, ROUGH, UNORDERED, SHARED };

/* A log-normal prior. */
typedef struct {
    double median, deviation;
} prior;

/* Even an exact objective has a residue that the model must take for noise. */
static const prior residue_prior = {.median = 0.001, .deviation = 2.5};
static const prior noise_prior = {.median = 0.1, .deviation = 2.5};
static const prior smooth_prior = {.median = 3, .deviation = 0.6};
static const prior rough_prior = {.median = 0.015, .deviation = 2};
static const prior unordered_prior = {.median = 0.25, .deviation = 0.6};
static const prior relevance_prior = {.median = 1, .deviation = 0.6};
static const prior roughness_prior = {.median = 1, .deviation = 1};

/* A hyperparameter with its normal prior, and the state of its search by resilient propagation. */
typedef struct {
    double value, prior_mean, prior_deviation;
    double slope, last_slope, step;
} hyperparameter;

#define FIRST_STEP 0.4 /* as a share of the prior's deviation */
#define LARGEST_STEP 1.0
#define STEP_GROWTH 1.3
#define STEP_SHRINKAGE 0.5

/* Both are shares of the amplitude. The first keeps the factor well defined. */
#define LEAST_NOISE 1e-6
#define LEAST_VARIANCE 1e-12

/* The amplitude where all the values are 0. */
#define LEAST_AMPLITUDE 1e-12

struct ttci_gp {
    size_t dims, capacity, count;
    bool *ordered;       /* [dims] */
    double *coordinates; /* [dims][capacity] */

    hyperparameter *hyper;  /* [SHARED + 2 dims] */
    double *smooth, *rough; /* [dims] */
    double noise;           /* its variance, as a share of the amplitude */

    /* W = inverse(L), packed by rows, where L L' = K = correlations + noise I. Products with W are
     * faster than solves with L, whose steps wait for each other, and the fit needs W anyway. */
    double *factor;
    double amplitude;
    double *alpha; /* [capacity]: inverse(K) values */

    double *place;        /* [dims]: scratch */
    double *work, *spare; /* [capacity]: scratch */
};

static size_t row_start(size_t row) { return row * (row + 1) / 2; }
static double *factor_row(const ttci_gp *gp, size_t row) { return gp->factor + row_start(row); }

static hyperparameter *relevance(const ttci_gp *gp, size_t k) { return &gp->hyper[SHARED + 2 * k]; }
static hyperparameter *roughness(const ttci_gp *gp, size_t k) { return relevance(gp, k) + 1; }

/* Separate partial sums let the compiler use vector instructions without reordering any sum. */
static inline double dot(const double *a, const double *b, size_t count)
{
    enum { LANES = 8 };
    double partial[LANES] = {0};
    double sum = 0;
    for (; count >= LANES; count -= LANES, a += LANES, b += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            partial[lane] += a[lane] * b[lane];
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    for (size_t lane = 0; lane < LANES / 2; lane++)
        partial[lane] += partial[lane + LANES / 2];
    return sum + ((partial[0] + partial[2]) + (partial[1] + partial[3]));
}

static void add_multiple(double *restrict to, double weight, const double *restrict from,
                         size_t count)
{
    for (size_t i = 0; i < count; i++)
        to[i] += weight * from[i];
}

/* v = W v. */
static void whiten(const ttci_gp *gp, double *v, size_t count)
{
    for (size_t i = count; i-- > 0;)
        v[i] = dot(factor_row(gp, i), v, i + 1);
}

/* product = W' v. */
static void times_transpose(const ttci_gp *gp, const double *v, size_t count, double *product)
{
    memset(product, 0, count * sizeof *product);
    for (size_t i = 0; i < count; i++)
        add_multiple(product, v[i], factor_row(gp, i), i + 1);
}

static void correlate(const double *distances, size_t count, double *correlations)
{
    for (size_t i = 0; i < count; i++)
        correlations[i] = 1 / ((1 + distances[i]) * (1 + distances[i]));
}

static void apply_hyperparameters(ttci_gp *gp)
{
    gp->noise = LEAST_NOISE + exp(gp->hyper[NOISE].value);
    for (size_t k = 0; k < gp->dims; k++) {
        double own = relevance(gp, k)->value;
        double rough = gp->ordered[k] ? gp->hyper[ROUGH].value + roughness(gp, k)->value
                                      : gp->hyper[UNORDERED].value;
        gp->smooth[k] = gp->ordered[k] ? exp(gp->hyper[SMOOTH].value + own) : 0;
        gp->rough[k] = exp(rough + own);
    }
}

static hyperparameter with_prior(prior p, double scale)
{
    double mean = log(p.median * scale);
    return (hyperparameter){.value = mean, .prior_mean = mean, .prior_deviation = p.deviation};
}

/* The weights fall as 1 / dims, so that two random points are as alike in any dimension. */
static void set_priors(ttci_gp *gp, bool noisy)
{
    double share = 1 / (double)gp->dims;
    gp->hyper[NOISE] = with_prior(noisy ? noise_prior : residue_prior, 1);
    gp->hyper[SMOOTH] = with_prior(smooth_prior, share);
    gp->hyper[ROUGH] = with_prior(rough_prior, share);
    gp->hyper[UNORDERED] = with_prior(unordered_prior, share);
    for (size_t k = 0; k < gp->dims; k++) {
        *relevance(gp, k) = with_prior(relevance_prior, 1);
        *roughness(gp, k) = with_prior(roughness_prior, 1);
    }
}

ttci_gp *ttci_gp_create(ttci_pool *pool, size_t dims, const bool *ordered, size_t capacity,
                        bool noisy)
{
    ttci_gp *gp = ttci_take(pool, 1, sizeof *gp);
    if (!gp)
        return NULL;
    gp->dims = dims;
    gp->capacity = capacity;
    gp->ordered = ttci_take_copy(pool, ordered, dims, sizeof *ordered);
    gp->coordinates = ttci_take(pool, dims * capacity, sizeof(double));
    gp->hyper = ttci_take(pool, SHARED + 2 * dims, sizeof *gp->hyper);
    gp->smooth = ttci_take(pool, dims, sizeof(double));
    gp->rough = ttci_take(pool, dims, sizeof(double));
    gp->factor = ttci_take(pool, row_start(capacity), sizeof(double));
    gp->alpha = ttci_take(pool, capacity, sizeof(double));
    gp->place = ttci_take(pool, dims, sizeof(double));
    gp->work = ttci_take(pool, capacity, sizeof(double));
    gp->spare = ttci_take(pool, capacity, sizeof(double));
    if (pool->failed)
        return NULL;
    set_priors(gp, noisy);
    apply_hyperparameters(gp);
    return gp;
}

size_t ttci_gp_count(const ttci_gp *gp) { return gp->count; }

void ttci_gp_truncate(ttci_gp *gp, size_t count) { gp->count = ttci_min(gp->count, count); }

/* One variable's part of a distance. */
static double separation(double difference, double smooth, double rough)
{
    return smooth * difference * difference + (difference != 0 ? rough : 0);
}

/* The distances of a place from the first `count` points. */
static void measure(const ttci_gp *gp, const double *place, size_t count,
                    double *restrict distances)
{
    memset(distances, 0, count * sizeof *distances);
    for (size_t k = 0; k < gp->dims; k++) {
        const double *column = gp->coordinates + k * gp->capacity;
        double x = place[k], smooth = gp->smooth[k], rough = gp->rough[k];
        for (size_t i = 0; i < count; i++)
            distances[i] += separation(x - column[i], smooth, rough);
    }
}

/* The distances of a point from the points before it. */
static void measure_point(ttci_gp *gp, size_t point, double *distances)
{
    for (size_t k = 0; k < gp->dims; k++)
        gp->place[k] = gp->coordinates[k * gp->capacity + point];
    measure(gp, gp->place, point, distances);
}

void ttci_gp_distances(const ttci_gp *gp, const double *coordinates, double *distances)
{
    measure(gp, coordinates, gp->count, distances);
}

void ttci_gp_shift(const ttci_gp *gp, size_t variable, double from, double to, double *distances)
{
    const double *column = gp->coordinates + variable * gp->capacity;
    double smooth = gp->smooth[variable], rough = gp->rough[variable];
    for (size_t i = 0; i < gp->count; i++)
        distances[i] +=
            separation(to - column[i], smooth, rough) - separation(from - column[i], smooth, rough);
}

/* A row of W, given the earlier ones. With (l, d) the row of L, it is (-l W, 1) / d. */
static void factorise_row(ttci_gp *gp, size_t i)
{
    double *row = factor_row(gp, i), *l = gp->work;
    measure_point(gp, i, l);
    correlate(l, i, l);
    whiten(gp, l, i);
    times_transpose(gp, l, i, row);
    double diagonal = 1 / sqrt(gp->noise + fmax(1 - dot(l, l, i), 0));
    for (size_t j = 0; j < i; j++)
        row[j] *= -diagonal;
    row[i] = diagonal;
}

void ttci_gp_append(ttci_gp *gp, const double *coordinates)
{
    size_t i = gp->count++;
    for (size_t k = 0; k < gp->dims; k++)
        gp->coordinates[k * gp->capacity + i] = coordinates[k];
    gp->alpha[i] = 0;
    factorise_row(gp, i);
}

double ttci_gp_condition(ttci_gp *gp, const double *values)
{
    size_t count = gp->count;
    double *whitened = gp->work;
    memcpy(whitened, values, count * sizeof *values);
    whiten(gp, whitened, count);
    times_transpose(gp, whitened, count, gp->alpha);
    gp->amplitude = fmax(dot(whitened, whitened, count) / (double)count, LEAST_AMPLITUDE);
    double log_likelihood = -(double)count * log(gp->amplitude) / 2;
    for (size_t i = 0; i < count; i++)
        log_likelihood += log(factor_row(gp, i)[i]);
    return log_likelihood;
}

double ttci_gp_denoised(const ttci_gp *gp, size_t point, double value)
{
    return value - gp->noise * gp->alpha[point];
}

/* This leaves the place's correlations in gp->work. */
double ttci_gp_mean(ttci_gp *gp, const double *distances)
{
    correlate(distances, gp->count, gp->work);
    return dot(gp->work, gp->alpha, gp->count);
}

/* E max(0, X) for a normal X. */
static double positive_part(double mean, double variance)
{
    const double root_half = 0.70710678118654752, peak_density = 0.39894228040143268;
    double deviation = sqrt(variance), z = mean / deviation;
    return mean * erfc(-z * root_half) / 2 + deviation * peak_density * exp(-z * z / 2);
}

double ttci_gp_improvement(ttci_gp *gp, const double *distances, double incumbent, double bar)
{
    enum { FIRST_BLOCK = 8 };
    double lead = ttci_gp_mean(gp, distances) - incumbent;
    double variance = 1, improvement = 0;

    /* Each point can only lower the variance, and so the improvement. The points are therefore
     * taken in growing blocks, until the bar is missed. */
    for (size_t i = 0; i < gp->count;) {
        for (size_t end = ttci_min(2 * i + FIRST_BLOCK, gp->count); i < end; i++) {
            double explained = dot(factor_row(gp, i), gp->work, i + 1);
            variance -= explained * explained;
        }
        improvement = positive_part(lead, TTCI_VARIANCE_INFLATION * gp->amplitude *
                                              fmax(variance, LEAST_VARIANCE));
        if (improvement <= bar)
            return 0;
    }
    return improvement;
}

/* Entries 0 .. i of row i of alpha alpha' / amplitude - inverse(K), which is twice the derivative
 * of the log likelihood by K. */
static void sensitivity_row(const ttci_gp *gp, size_t i, double *row)
{
    for (size_t j = 0; j <= i; j++)
        row[j] = gp->alpha[i] / gp->amplitude * gp->alpha[j];
    for (size_t j = i; j < gp->count; j++)
        add_multiple(row, -factor_row(gp, j)[i], factor_row(gp, j), i + 1);
}

/* Adds the slopes that come through variable k from the pairs (i, j < i). `by_distance` holds the
 * derivatives of the log likelihood by their distances. */
static void add_slopes(ttci_gp *gp, size_t k, size_t i, const double *by_distance)
{
    const double *column = gp->coordinates + k * gp->capacity;
    double *restrict terms = gp->work;
    double x = column[i];
    for (size_t j = 0; j < i; j++)
        terms[j] = column[j] != x ? 1 : 0;
    double rough = gp->rough[k] * dot(terms, by_distance, i);
    relevance(gp, k)->slope += rough;
    if (!gp->ordered[k]) {
        gp->hyper[UNORDERED].slope += rough;
        return;
    }
    for (size_t j = 0; j < i; j++)
        terms[j] = (column[j] - x) * (column[j] - x);
    double smooth = gp->smooth[k] * dot(terms, by_distance, i);
    relevance(gp, k)->slope += smooth;
    roughness(gp, k)->slope += rough;
    gp->hyper[SMOOTH].slope += smooth;
    gp->hyper[ROUGH].slope += rough;
}

/* The gradient of the log posterior of the hyperparameters, for a conditioned process. */
static void find_slopes(ttci_gp *gp)
{
    for (size_t p = 0; p < SHARED + 2 * gp->dims; p++) {
        hyperparameter *h = &gp->hyper[p];
        h->slope = (h->prior_mean - h->value) / (h->prior_deviation * h->prior_deviation);
    }
    double *row = gp->spare;
    for (size_t i = 0; i < gp->count; i++) {
        sensitivity_row(gp, i, row);
        gp->hyper[NOISE].slope += row[i] * (gp->noise - LEAST_NOISE) / 2;
        measure_point(gp, i, gp->work);
        for (size_t j = 0; j < i; j++) {
            double base = 1 + gp->work[j];
            row[j] *= -2 / (base * base * base);
        }
        for (size_t k = 0; k < gp->dims; k++)
            add_slopes(gp, k, i, row);
    }
}

/* Resilient propagation: a step grows while the slope keeps its sign, and shrinks when it turns. */
static void step_uphill(hyperparameter *h)
{
    double agreement = h->slope * h->last_slope;
    h->last_slope = h->slope;
    if (agreement > 0)
        h->step = fmin(h->step * STEP_GROWTH, LARGEST_STEP);
    if (agreement < 0) {
        h->step *= STEP_SHRINKAGE;
        h->last_slope = 0;
    }
    /* The limit is Newton's step on the prior alone, which the data would only shorten. */
    double limit = fabs(h->slope) * h->prior_deviation * h->prior_deviation;
    h->value += copysign(fmin(h->step, limit), h->slope);
}

void ttci_gp_fit(ttci_gp *gp, const double *values, size_t steps)
{
    size_t parameters = SHARED + 2 * gp->dims;
    for (size_t p = 0; p < parameters; p++) {
        gp->hyper[p].step = FIRST_STEP * gp->hyper[p].prior_deviation;
        gp->hyper[p].last_slope = 0;
    }
    ttci_gp_condition(gp, values);
    for (size_t step = 0; step < steps; step++) {
        find_slopes(gp);
        for (size_t p = 0; p < parameters; p++)
            step_uphill(&gp->hyper[p]);
        apply_hyperparameters(gp);
        for (size_t i = 0; i < gp->count; i++)
            factorise_row(gp, i);
        ttci_gp_condition(gp, values);
    }
}
