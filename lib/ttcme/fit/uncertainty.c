/* Wald's errors and intervals on each parameter's scale, and what replaces them near a bound. */
#include "fit/uncertainty.h"

#include "fit/profile.h"
#include "model/scales.h"

#include <math.h>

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

/* For a rate whose logarithm has a deviation s above 1, the log-likelihood is far from quadratic.
 * The interval is then open towards the bound, and the profile gives its other end. The error is
 * rate * s^2, not rate * s: for a rate that tends to 0, that is the distance over which the
 * log-likelihood falls by 1. The same holds of the odds of a wrong test.
 *
 * `own` is the part of the deviation that does not come from the way to covariates of 0. */
static ttc_status open_towards_bound(const ttmi_fit *fit, size_t i, double deviation, double own,
                                     ttmi_uncertainty *uncertainty)
{
    double inwards = is_high(fit, i) ? -1 : 1;
    double reach = log1p(TTMI_Z_95 * own);
    ttc_status status = ttmi_profile_reach(fit, i, inwards, &reach);
    if (status)
        return status;
    reach = fmax(reach, TTMI_Z_95) + TTMI_Z_95 * sqrt(deviation * deviation - own * own);
    double scaled = ttmi_scaled_at_zero(&fit->likelihood->model, i);
    double inner_end = ttmi_from_scale(i, scaled + inwards * reach);
    double outer_end = ttmi_from_scale(i, -inwards * INFINITY);
    *uncertainty = (ttmi_uncertainty){.standing = TTMI_VAGUE,
                                      .error = uncertainty->error * own,
                                      .low = fmin(inner_end, outer_end),
                                      .high = fmax(inner_end, outer_end)};
    return TTC_OK;
}

static ttc_status find_uncertainty(const ttmi_fit *fit, const ttmi_cholesky *curvature, size_t i,
                                   ttmi_uncertainty *uncertainty)
{
    double form[TTMI_MAX_PARAMETERS] = {0};
    form_at_zero(fit, i, form);
    if (ttmi_cholesky_slack(&fit->design.information, form) > DESIGN_SLACK) {
        *uncertainty = unbounded(TTMI_CONFOUNDED, i);
        return TTC_OK;
    }
    double deviation = deviation_of(curvature, form) * fit->design.units[i];
    if (!isfinite(deviation) || fit->ascent.best.x[i] > fit->ascent.upper[i] - AT_BOUND) {
        *uncertainty = unbounded(TTMI_VAGUE, i);
        return TTC_OK;
    }
    double scaled = ttmi_scaled_at_zero(&fit->likelihood->model, i);
    *uncertainty =
        (ttmi_uncertainty){.standing = TTMI_DETERMINED,
                           .error = slope_of_scale(i, ttmi_from_scale(i, scaled)) * deviation,
                           .low = ttmi_from_scale(i, scaled - TTMI_Z_95 * deviation),
                           .high = ttmi_from_scale(i, scaled + TTMI_Z_95 * deviation)};

    /* A deviation that comes from the way to covariates of 0 is no sign of a bound. */
    double own = fmin(deviation, deviation_of_coordinate(curvature, i));
    if (ttmi_is_effect(i) || own <= 1)
        return TTC_OK;
    return open_towards_bound(fit, i, deviation, own, uncertainty);
}

ttc_status ttmi_find_uncertainties(const ttmi_fit *fit, ttmi_uncertainty *uncertainties)
{
    const ttmi_cholesky curvature = factor_curvature(fit);
    for (size_t i = 0; i < fit->ascent.count; i++) {
        if (!fit->design.unknown[i])
            continue;
        if (!fit->design.touched[i]) {
            uncertainties[i] = (ttmi_uncertainty){
                .standing = TTMI_UNTOUCHED, .error = INFINITY, .low = NAN, .high = NAN};
        } else if (isfinite(fit->ascent.best.value)) {
            ttc_status status = find_uncertainty(fit, &curvature, i, &uncertainties[i]);
            if (status)
                return status;
        }
    }
    return TTC_OK;
}

/* A step of a coordinate, in standard errors of the parameter as it is reported. Past a deviation
 * of 1 that error says little, and the step is measured on the parameter's scale. */
static double shift_of(const ttmi_fit *fit, size_t i, double step, double deviation)
{
    if (ttmi_is_effect(i) || deviation > 1)
        return fabs(step) / deviation;
    double x = fit->ascent.best.x[i], value = ttmi_from_scale(i, x);
    return fabs(ttmi_from_scale(i, x + step) - value) / (slope_of_scale(i, value) * deviation);
}

double ttmi_largest_shift(const ttmi_fit *fit, const double *x, size_t *parameter)
{
    const ttmi_cholesky curvature = factor_curvature(fit);
    size_t count = fit->ascent.count;
    double step[TTMI_MAX_PARAMETERS] = {0};
    for (size_t i = 0; i < count; i++)
        step[i] = x[i] - fit->ascent.best.x[i];

    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        if (!curvature.kept[i])
            continue;
        double form[TTMI_MAX_PARAMETERS] = {0};
        form_at_zero(fit, i, form);
        double shift =
            fmax(shift_of(fit, i, step[i], deviation_of_coordinate(&curvature, i)),
                 shift_of(fit, i, ttmi_dot(form, step, count), deviation_of(&curvature, form)));
        if (shift > largest) {
            largest = shift;
            *parameter = i;
        }
    }
    return largest;
}
