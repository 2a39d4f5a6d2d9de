/* With the precision as its mass, a nearly normal posterior turns like a wheel, by one radian in a
 * unit of time. A quarter of a turn gives an independent draw. We go further, towards the opposite
 * point, which is over-relaxation: it helps the parameters to drag the paths along. */
#include "sampler/effects.h"

#include "base/variates.h"

/* The angle is uniform between these. */
#define LEAST_ANGLE 1.8
#define MOST_ANGLE 3.0

#define LARGEST_STEP 0.9
#define SMALLEST_STEP 1e-3
enum { MAX_LEAPS = 24 };

/* The logarithm of a step falls short of the tuned one by so much on average. The rare small steps
 * get out of places where the density is steeper than usual. */
#define STEP_JITTER 0.25

#define WANTED_ACCEPTANCE 0.8

/* The masses are measured in each of the first so many tunings, and then once in so many. Each
 * measurement has this share in a running mean. */
enum { MEASURING_PERIOD = 8 };
#define NEWEST_SHARE 0.3

/* A pivot that rounding has left below this share of its diagonal entry is raised to it. */
#define LEAST_PIVOT 1e-14

void ttmi_effect_step_open(ttmi_effect_step *step, ttmi_draw *draw, ttmi_statistics *statistics,
                           ttci_pool *pool)
{
    *step = (ttmi_effect_step){.draw = draw, .step_size = LARGEST_STEP};
    ttmi_regression_open(&step->regression, draw, statistics, pool);
    size_t count = step->regression.count;
    for (int transmits = 0; transmits < 2; transmits++)
        step->masses[transmits] = (ttmi_mass){.precision = ttci_zeros(pool, count, count),
                                              .factor = ttci_zeros(pool, count, count)};
}

static double dot(const double *a, const double *b, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

static void factorise(const ttmi_mass *mass)
{
    for (size_t i = 0; i < mass->factor.rows; i++) {
        const double *entries = ttci_entry(mass->precision, i, 0);
        double *row = ttci_entry(mass->factor, i, 0);
        for (size_t j = 0; j < i; j++) {
            const double *earlier = ttci_entry(mass->factor, j, 0);
            row[j] = (entries[j] - dot(row, earlier, j)) / earlier[j];
        }
        row[i] = sqrt(fmax(entries[i] - dot(row, row, i), LEAST_PIVOT * entries[i]));
    }
}

static void measure_mass(ttmi_effect_step *step, bool transmits)
{
    const ttmi_mass *mass = &step->masses[transmits];
    double share = step->tunings == 0 ? 1 : NEWEST_SHARE;
    for (size_t i = 0; i < mass->precision.rows * mass->precision.columns; i++)
        mass->precision.data[i] *= 1 - share;
    ttmi_regression_add_precision(&step->regression, transmits, share, mass->precision);
    factorise(mass);
}

/* The momentum is kept in the coordinates in which the mass is 1. */
typedef struct {
    double point[TTMI_MAX_PARAMETERS], gradient[TTMI_MAX_PARAMETERS];
    double momentum[TTMI_MAX_PARAMETERS];
    double log_density;
} particle;

/* momentum += time * inverse(factor) * gradient. */
static void kick(particle *p, ttci_matrix factor, double time)
{
    double force[TTMI_MAX_PARAMETERS];
    for (size_t i = 0; i < factor.rows; i++) {
        const double *row = ttci_entry(factor, i, 0);
        force[i] = (p->gradient[i] - dot(row, force, i)) / row[i];
        p->momentum[i] += time * force[i];
    }
}

/* point += time * inverse(transpose(factor)) * momentum. */
static void drift(particle *p, ttci_matrix factor, double time)
{
    double known[TTMI_MAX_PARAMETERS] = {0};
    for (size_t i = factor.rows; i-- > 0;) {
        const double *row = ttci_entry(factor, i, 0);
        double velocity = (p->momentum[i] - known[i]) / row[i];
        p->point[i] += time * velocity;
        for (size_t j = 0; j < i; j++)
            known[j] += row[j] * velocity;
    }
}

static double energy(const particle *p, size_t count)
{
    return dot(p->momentum, p->momentum, count) / 2 - p->log_density;
}

/* Moves the particle by the leapfrog method, and returns the log-ratio for accepting its end. */
static double fly(ttmi_effect_step *step, particle *p)
{
    ttci_random *random = &step->draw->random;
    ttci_matrix factor = step->masses[step->draw->transmits].factor;
    double angle = LEAST_ANGLE + (MOST_ANGLE - LEAST_ANGLE) * ttci_uniform(random);
    double longest = step->step_size * exp(-STEP_JITTER * ttci_exponential(random));
    int leaps = (int)fmin(ceil(angle / longest), MAX_LEAPS);
    double time = fmin(angle / leaps, longest);

    for (size_t i = 0; i < factor.rows; i++)
        p->momentum[i] = ttci_normal(random);
    double before = energy(p, factor.rows);
    for (int leap = 0; leap < leaps && isfinite(p->log_density); leap++) {
        kick(p, factor, time / 2);
        drift(p, factor, time);
        p->log_density = ttmi_regression_evaluate(&step->regression, p->point, p->gradient);
        kick(p, factor, time / 2);
    }
    double gain = before - energy(p, factor.rows);
    return isfinite(gain) ? gain : -INFINITY;
}

static void tune_step_size(ttmi_effect_step *step, double log_ratio)
{
    double error = exp(fmin(log_ratio, 0)) - WANTED_ACCEPTANCE;
    double size = step->step_size * exp(2 * error / sqrt((double)++step->tunings + 3));
    step->step_size = fmax(fmin(size, LARGEST_STEP), SMALLEST_STEP);
}

void ttmi_redraw_effects(ttmi_effect_step *step, bool warming_up)
{
    particle p;
    ttmi_regression_point(&step->regression, p.point);
    p.log_density = ttmi_regression_evaluate(&step->regression, p.point, p.gradient);

    bool tunes = warming_up || step->tunings == 0;
    if (tunes && (step->tunings < MEASURING_PERIOD || step->tunings % MEASURING_PERIOD == 0)) {
        measure_mass(step, true);
        if (ttmi_transmission_is_open(step->draw->sampling))
            measure_mass(step, false);
    }
    double log_ratio = fly(step, &p);
    if (ttci_accepts(&step->draw->random, log_ratio))
        step->draw->model = step->regression.model;
    if (tunes)
        tune_step_size(step, log_ratio);
}
