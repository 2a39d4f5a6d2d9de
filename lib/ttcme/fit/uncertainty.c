/* Wald's errors and intervals on each parameter's scale, and what replaces them near a bound. */
#include "fit/uncertainty.h"

#include "model/scales.h"

#include <math.h>

#define Z_95 1.959963984540054 /* the 97.5% point of the normal distribution */

/* A measured curvature is noise if it is below this, or if the parameters before it explain all
 * but this share of it. */
#define LEAST_CURVATURE 1e-4
#define LEAST_SHARE 1e-4

/* A quantity has no bound if it changes by this much along a null vector: of the design, which is
 * known to rounding, or of the measured curvature. */
#define DESIGN_SLACK 1e-6
#define MEASURED_SLACK 0.05

/* A coordinate this near to its upper bound has run into it. */
#define AT_BOUND 0.01

static ttmi_cholesky factor_curvature(const ttmi_fit *fit)
{
    ttmi_cholesky factor = {.matrix = fit->ascent.measured,
                            .lower = fit->ascent.scratch,
                            .least_pivot = LEAST_CURVATURE,
                            .least_share = LEAST_SHARE};
    ttmi_cholesky_factor(&factor, fit->ascent.moves, 0);
    return factor;
}

/* The standard deviation of a linear form of the coordinates. */
static double deviation_of(const ttmi_cholesky *curvature, const double *form)
{
    if (ttmi_cholesky_slack(curvature, form) > MEASURED_SLACK)
        return INFINITY;
    double covariances[TTMI_MAX_PARAMETERS] = {0};
    ttmi_cholesky_solve(curvature, form, covariances);
    return sqrt(ttmi_dot(form, covariances, curvature->matrix.rows));
}

static double deviation_of_coordinate(const ttmi_cholesky *curvature, size_t i)
{
    double form[TTMI_MAX_PARAMETERS] = {0};
    form[i] = 1;
    return deviation_of(curvature, form);
}

/* The form of the coordinates that gives a scaled parameter with all covariates 0, in its unit. */
static void form_at_zero(const ttmi_fit *fit, size_t parameter, double *form)
{
    ttmi_uncentring_form(&fit->likelihood->model, parameter, form);
    for (size_t i = 0; i < fit->ascent.count; i++)
        form[i] *= fit->design.units[i] / fit->design.units[parameter];
}

/* For a rate r whose logarithm has a deviation above 1, the log-likelihood is nearer to a quadratic
 * in r than in log r. This is the rise in log r over which that quadratic falls by Z_95^2 / 2, or
 * Z_95 if that is more. `slope` is the derivative by log r. */
static double reach_from_bound(double deviation, double slope)
{
    double fall = fmax(-slope, 0);
    double curvature = fmax(1 / (deviation * deviation) - fall, 0);
    double rise = Z_95 * Z_95 / (fall + sqrt(fall * fall + Z_95 * Z_95 * curvature));
    return fmax(log1p(rise), Z_95);
}

/* Whether a rate or an accuracy is nearer to its upper limit than to 0. */
static bool is_high(const ttmi_fit *fit, size_t i)
{
    double middle = ttmi_is_rate(i) ? -log(fit->design.moves.typical_gap) : 0;
    bool has_risen = fit->ascent.best.x[i] > fit->ascent.anchor[i];
    return fit->ascent.best.x[i] > middle && (has_risen || !ttmi_is_rate(i));
}

/* The derivative of a parameter by its scaled value. */
static double slope_of_scale(size_t parameter, double value)
{
    if (ttmi_is_effect(parameter))
        return 1;
    return ttmi_is_rate(parameter) ? value : value * (1 - value);
}

static ttmi_uncertainty unbounded(ttmi_standing standing, size_t i)
{
    return (ttmi_uncertainty){.standing = standing,
                              .error = INFINITY,
                              .low = ttmi_from_scale(i, -INFINITY),
                              .high = ttmi_from_scale(i, INFINITY)};
}

/* If s is the deviation of a rate's logarithm, then the rate's own error is rate * s. For a rate
 * that tends to 0, s is large, and rate * s^2 is given instead: that is the distance over which the
 * log-likelihood falls by 1. The same holds of the odds of a wrong test. */
static ttmi_uncertainty uncertainty_of(const ttmi_fit *fit, const ttmi_cholesky *curvature,
                                       size_t i)
{
    double form[TTMI_MAX_PARAMETERS] = {0};
    form_at_zero(fit, i, form);
    if (ttmi_cholesky_slack(&fit->design.information, form) > DESIGN_SLACK)
        return unbounded(TTMI_CONFOUNDED, i);
    double deviation = deviation_of(curvature, form) * fit->design.units[i];
    if (!isfinite(deviation) || fit->ascent.best.x[i] > fit->ascent.upper[i] - AT_BOUND)
        return unbounded(TTMI_VAGUE, i);

    double scaled = ttmi_scaled_at_zero(&fit->likelihood->model, i);
    ttmi_uncertainty u = {.standing = TTMI_DETERMINED,
                          .error = slope_of_scale(i, ttmi_from_scale(i, scaled)) * deviation,
                          .low = ttmi_from_scale(i, scaled - Z_95 * deviation),
                          .high = ttmi_from_scale(i, scaled + Z_95 * deviation)};

    /* A deviation that comes from the way to covariates of 0 is no sign of a bound. */
    double own = fmin(deviation, deviation_of_coordinate(curvature, i));
    if (ttmi_is_effect(i) || own <= 1)
        return u;
    double inwards = is_high(fit, i) ? -1 : 1;
    double reach = reach_from_bound(own, inwards * fit->ascent.best.gradient[i]) +
                   Z_95 * sqrt(deviation * deviation - own * own);
    double inner_end = ttmi_from_scale(i, scaled + inwards * reach);
    double outer_end = ttmi_from_scale(i, -inwards * INFINITY);
    return (ttmi_uncertainty){.standing = TTMI_VAGUE,
                              .error = u.error * own,
                              .low = fmin(inner_end, outer_end),
                              .high = fmax(inner_end, outer_end)};
}

void ttmi_find_uncertainties(const ttmi_fit *fit, ttmi_uncertainty *uncertainties)
{
    const ttmi_cholesky curvature = factor_curvature(fit);
    for (size_t i = 0; i < fit->ascent.count; i++) {
        if (fit->design.unknown[i] && !fit->design.touched[i])
            uncertainties[i] = (ttmi_uncertainty){
                .standing = TTMI_UNTOUCHED, .error = INFINITY, .low = NAN, .high = NAN};
        else if (fit->design.unknown[i] && isfinite(fit->ascent.best.value))
            uncertainties[i] = uncertainty_of(fit, &curvature, i);
    }
}

double ttmi_largest_shift(const ttmi_fit *fit, const double *gradient, size_t *parameter)
{
    const ttmi_cholesky curvature = factor_curvature(fit);
    size_t count = fit->ascent.count;
    double change[TTMI_MAX_PARAMETERS] = {0}, step[TTMI_MAX_PARAMETERS] = {0};
    for (size_t i = 0; i < count; i++)
        change[i] = gradient[i] - fit->ascent.best.gradient[i];
    ttmi_cholesky_solve(&curvature, change, step);

    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        if (!curvature.kept[i])
            continue;
        double form[TTMI_MAX_PARAMETERS] = {0};
        form_at_zero(fit, i, form);
        double shift = fmax(fabs(step[i]) / deviation_of_coordinate(&curvature, i),
                            fabs(ttmi_dot(form, step, count)) / deviation_of(&curvature, form));
        if (shift > largest) {
            largest = shift;
            *parameter = i;
        }
    }
    return largest;
}
