/* A quasi-Newton method (BFGS), whose steps are damped to stay within a trust region. */
#include "fit/ascent.h"

#include "solvers/solver.h"

#include <math.h>
#include <string.h>

enum {
    MAX_STEPS = 300,      /* in one climb, whether they gain or not */
    MAX_MEASUREMENTS = 4, /* of the curvature */
    MAX_DAMPINGS = 100    /* tried in turn for one step */
};

/* The trust region's radius bounds every coordinate of a step. */
#define MAX_RADIUS 2.0
#define MIN_RADIUS 1e-5
#define MAX_LAST_STEP 0.01
#define SHRINKAGE 0.3 /* after a step that fails, as a share of its length */
#define GROWTH 2.0    /* after one that gains */

/* After a larger gain, what earlier steps have shown of the curvature is out of date. */
#define LARGE_GAIN 2.0

/* Over a step this short the curvature barely changes, so Newton's method lands on the maximum. */
#define SHORT_STEP 0.0025

#define MIN_DAMPING 1e-6
#define DAMPING_GROWTH 2.0

/* A coordinate has levelled off once its slope and its curvature are below these. */
#define LEVEL_SLOPE 1e-3
#define LEVEL_CURVATURE 0.02

/* So small a curvature is measured over this length, to rise above the noise. */
#define LEVEL_SPACING 0.02

/* One update leaves at least this share of the curvature along the step (Powell's safeguard). */
#define LEAST_CURVATURE_KEPT 0.2

/* A measured curvature serves the maximum if that is within so many tolerances of the point. */
#define NEAR_ENOUGH 20.0

static bool is_held(const ttmi_ascent *ascent, size_t i)
{
    double x = ascent->best.x[i], slope = ascent->best.gradient[i];
    if (slope > 0 ? x >= ascent->upper[i] : x <= ascent->lower[i])
        return true;
    return slope * (x - ascent->anchor[i]) >= 0 && fabs(slope) < LEVEL_SLOPE &&
           *ttci_entry(ascent->curvature, i, i) < LEVEL_CURVATURE;
}

/* Finds the Newton step, damped until it is within the radius. Returns the gain that it promises.
 */
static double propose(const ttmi_ascent *ascent, double radius, double *step)
{
    bool active[TTMI_MAX_PARAMETERS] = {0};
    for (size_t i = 0; i < ascent->count; i++)
        active[i] = ascent->moves[i] && !is_held(ascent, i);
    ttmi_cholesky factor = {.matrix = ascent->curvature, .lower = ascent->scratch};
    for (int power = 0; power < MAX_DAMPINGS; power++) {
        if (!ttmi_cholesky_factor(&factor, active, MIN_DAMPING * pow(DAMPING_GROWTH, power)))
            continue;
        ttmi_cholesky_solve(&factor, ascent->best.gradient, step);
        if (ttci_largest_modulus(step, ascent->count) <= radius)
            return ttmi_dot(ascent->best.gradient, step, ascent->count) / 2;
    }
    memset(step, 0, ascent->count * sizeof *step);
    return 0;
}

/* The scratch matrix receives any rough curvature. */
static ttc_status evaluate(const ttmi_ascent *ascent, double threshold, ttmi_point *point)
{
    point->has_gradient = point->has_rough_curvature = false;
    point->rough_curvature = ascent->takes_rough_curvature ? ascent->scratch.data : NULL;
    return ascent->objective(ascent->user, threshold, point);
}

static void set_curvature(ttmi_ascent *ascent, const double *entries)
{
    memcpy(ascent->curvature.data, entries, ascent->count * ascent->count * sizeof *entries);
}

/* Finds the end of a step, and cuts the step short at the bounds. Returns whether it is whole. */
static bool place_step(const ttmi_ascent *ascent, double *step, ttmi_point *end)
{
    bool whole = true;
    *end = ascent->best;
    for (size_t i = 0; i < ascent->count; i++) {
        if (step[i] == 0)
            continue;
        double wanted = end->x[i] + step[i];
        end->x[i] = fmax(fmin(wanted, ascent->upper[i]), ascent->lower[i]);
        whole &= end->x[i] == wanted;
        step[i] = end->x[i] - ascent->best.x[i];
    }
    return whole;
}

/* Evaluates the end of a step. A point that is refused gets the value -inf. */
static ttc_status try_step(ttmi_ascent *ascent, double *step, double threshold, ttmi_point *trial)
{
    place_step(ascent, step, trial);
    ttc_status status = evaluate(ascent, threshold, trial);
    if (ttmi_is_refusal(status)) {
        trial->value = -INFINITY;
        return TTC_OK;
    }
    return status;
}

/* The BFGS update, which makes the curvature explain how the gradient fell over a step. */
static void update_curvature(ttmi_ascent *ascent, const double *step, const ttmi_point *end)
{
    size_t count = ascent->count;
    double fall[TTMI_MAX_PARAMETERS] = {0}, expected_fall[TTMI_MAX_PARAMETERS] = {0};
    for (size_t i = 0; i < count; i++) {
        fall[i] = ascent->best.gradient[i] - end->gradient[i];
        expected_fall[i] = ttmi_dot(ttci_entry(ascent->curvature, i, 0), step, count);
    }
    double seen = ttmi_dot(step, fall, count), expected = ttmi_dot(step, expected_fall, count);
    if (!(expected > 0))
        return;
    if (seen < LEAST_CURVATURE_KEPT * expected) {
        double share = (1 - LEAST_CURVATURE_KEPT) * expected / (expected - seen);
        for (size_t i = 0; i < count; i++)
            fall[i] = share * fall[i] + (1 - share) * expected_fall[i];
        seen = LEAST_CURVATURE_KEPT * expected;
    }
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < count; j++)
            *ttci_entry(ascent->curvature, i, j) +=
                fall[i] * fall[j] / seen - expected_fall[i] * expected_fall[j] / expected;
}

/* A small radius may have made the step shorter than the way to the maximum. */
static bool is_short(const ttmi_ascent *ascent, const double *step, double radius)
{
    return radius > 4 * SHORT_STEP && ttci_largest_modulus(step, ascent->count) < SHORT_STEP;
}

static ttc_status take_steps(ttmi_ascent *ascent, double tolerance)
{
    double radius = MAX_RADIUS;
    ascent->unfinished = false;
    for (int i = 0; i < MAX_STEPS; i++) {
        double step[TTMI_MAX_PARAMETERS] = {0};
        if (radius < MIN_RADIUS || propose(ascent, radius, step) < tolerance)
            return TTC_OK;
        if (ascent->leaves_short_step && is_short(ascent, step, radius))
            return TTC_OK;
        ttmi_point trial;
        ttc_status status = try_step(ascent, step, ascent->best.value, &trial);
        if (status || isnan(trial.value))
            return status;
        if (trial.has_rough_curvature && trial.value > ascent->best.value + LARGE_GAIN)
            set_curvature(ascent, trial.rough_curvature);
        if (trial.has_gradient)
            update_curvature(ascent, step, &trial);
        if (trial.value > ascent->best.value) {
            ascent->best = trial;
            radius = fmin(GROWTH * radius, MAX_RADIUS);
        } else {
            radius = SHRINKAGE * ttci_largest_modulus(step, ascent->count);
        }
    }
    ascent->unfinished = true;
    return TTC_OK;
}

ttc_status ttmi_ascent_climb(ttmi_ascent *ascent, double tolerance)
{
    ttc_status status = evaluate(ascent, -INFINITY, &ascent->best);
    if (status || !isfinite(ascent->best.value))
        return status;
    if (ascent->best.has_rough_curvature)
        set_curvature(ascent, ascent->best.rough_curvature);
    return take_steps(ascent, tolerance);
}

void ttmi_ascent_extrapolate(ttmi_ascent *ascent)
{
    double step[TTMI_MAX_PARAMETERS] = {0};
    ascent->best.value += propose(ascent, TTMI_LONGEST_PREDICTION, step);
    for (size_t i = 0; i < ascent->count; i++)
        ascent->best.x[i] += step[i];
}

/* Measures one row of the curvature, on the side of `spacing` or else on the other. It is 0 if
 * neither can be evaluated. */
static ttc_status measure_row(ttmi_ascent *ascent, size_t i, double spacing)
{
    double *row = ttci_entry(ascent->measured, i, 0);
    memset(row, 0, ascent->count * sizeof *row);
    for (int side = 1; side >= -1 && ascent->moves[i]; side -= 2) {
        double step[TTMI_MAX_PARAMETERS] = {0};
        step[i] = side * spacing;
        double end = ascent->best.x[i] + step[i];
        if (end > ascent->upper[i] || end < ascent->lower[i])
            continue;
        ttmi_point near;
        ttc_status status = try_step(ascent, step, -INFINITY, &near);
        if (status)
            return status;
        if (!isfinite(near.value) || step[i] == 0)
            continue;
        for (size_t j = 0; j < ascent->count; j++)
            row[j] = (ascent->best.gradient[j] - near.gradient[j]) / step[i];
        break;
    }
    return TTC_OK;
}

/* Measures the curvature, and makes it the estimate too. A difference has the curvature of its
 * midpoint, so each is taken towards the maximum. */
static ttc_status measure(ttmi_ascent *ascent, double spacing)
{
    double way[TTMI_MAX_PARAMETERS] = {0};
    propose(ascent, MAX_RADIUS, way);
    for (size_t i = 0; i < ascent->count; i++) {
        bool level = *ttci_entry(ascent->curvature, i, i) < LEVEL_CURVATURE;
        ttc_status status =
            measure_row(ascent, i, level ? LEVEL_SPACING : copysign(spacing, way[i]));
        if (status)
            return status;
        for (size_t j = 0; j < i; j++) {
            double *below = ttci_entry(ascent->measured, i, j);
            double *above = ttci_entry(ascent->measured, j, i);
            *below = *above = (*below + *above) / 2;
        }
    }
    set_curvature(ascent, ascent->measured.data);
    return TTC_OK;
}

/* The updates need an estimate that is positive definite. */
static void make_definite(ttmi_ascent *ascent)
{
    ttmi_cholesky factor = {.matrix = ascent->curvature, .lower = ascent->scratch};
    double damping = MIN_DAMPING;
    for (int i = 0; i < MAX_DAMPINGS && !ttmi_cholesky_factor(&factor, ascent->moves, damping); i++)
        damping *= DAMPING_GROWTH;
    for (size_t i = 0; i < ascent->count; i++)
        *ttci_entry(ascent->curvature, i, i) += DAMPING_GROWTH * damping;
}

/* Takes a step if it gains, without the cost of a gradient: the curvature predicts that. Over a
 * short step it predicts the gain too. */
static ttc_status take_last_step(ttmi_ascent *ascent)
{
    double step[TTMI_MAX_PARAMETERS] = {0};
    double gain = propose(ascent, MAX_LAST_STEP, step);
    ttmi_point trial;
    ttc_status status = TTC_OK;
    if (is_short(ascent, step, MAX_RADIUS) && place_step(ascent, step, &trial))
        trial.value += gain;
    else
        status = try_step(ascent, step, INFINITY, &trial);
    if (status || !(trial.value > ascent->best.value))
        return status;
    for (size_t i = 0; i < ascent->count; i++)
        trial.gradient[i] -= ttmi_dot(ttci_entry(ascent->measured, i, 0), step, ascent->count);
    ascent->best = trial;
    return TTC_OK;
}

ttc_status ttmi_ascent_finish(ttmi_ascent *ascent, double tolerance, double spacing)
{
    ascent->leaves_short_step = false;
    for (int measurements = 1;; measurements++) {
        ttc_status status = measure(ascent, spacing);
        if (status)
            return status;
        double step[TTMI_MAX_PARAMETERS] = {0};
        double gain = propose(ascent, MAX_RADIUS, step);
        if (is_short(ascent, step, MAX_RADIUS) || gain < NEAR_ENOUGH * tolerance) {
            /* A long step that gains so little would only leave the curvature behind. */
            return take_last_step(ascent);
        }
        if (measurements == MAX_MEASUREMENTS)
            return TTC_OK;
        make_definite(ascent);
        double before = ascent->best.value;
        status = take_steps(ascent, tolerance);
        if (status || ascent->best.value == before)
            return status;
    }
}
