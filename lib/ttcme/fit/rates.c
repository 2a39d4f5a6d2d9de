/* Maximum-likelihood rates, by a damped Newton method (Levenberg's) on their logarithms, with
 * derivatives from finite differences. */
#include "fit/rates.h"

#include "model/guess.h"

#include <math.h>
#include <string.h>

enum {
    MAX_ITERATIONS = 60,
    MAX_FAILED_STEPS = 10, /* in one iteration */
    MAX_DAMPINGS = 40      /* tried in turn, to make one system positive definite */
};

/* These four are lengths in the logarithm of a rate. */
#define DIFFERENCE_STEP 0.004
#define MAX_STEP 2.0
#define RANGE 30.0    /* from the lower bound to the upper */
#define AT_BOUND 0.01 /* a rate this near to the upper bound has run into it */

/* The upper bound, as a rate times the typical gap. The data cannot tell it from a faster rate. */
#define MAX_EVENTS_PER_GAP 300.0

#define MIN_DAMPING 1e-5
#define DAMPING_GROWTH 4.0

/* After a step that fails, the damping is at least this share of the largest curvature. */
#define DAMPING_PER_CURVATURE 1e-4

/* A curvature says something of the error only if it is so many times the damping. */
#define CURVATURE_OVER_DAMPING 10.0

/* Vectors and matrices have an entry for each unknown rate. */
typedef struct {
    const ttmi_likelihood *likelihood;
    const ttmi_fit_settings *settings;
    ttmi_progress *progress;
    size_t count;
    size_t rates[TTMI_RATES]; /* which rates of the model they are */
    double point[TTMI_RATES]; /* their logarithms */
    double lower, upper;      /* bounds on those */
    double value;             /* the log-likelihood at the point */
    double gradient[TTMI_RATES];
    double curvature[TTMI_RATES][TTMI_RATES]; /* minus the Hessian */
} newton_fit;

/* The geometric mean of the gaps, which one very long gap hardly moves. */
static double typical_gap(const ttcme_data *data)
{
    double sum_of_logs = 0;
    size_t intervals = 0;
    for (size_t g = 0; g < data->group_count; g++) {
        for (size_t s = 0; s < data->groups[g].series_count; s++) {
            const ttmi_series *series = &data->groups[g].series[s];
            for (size_t i = 1; i < series->length; i++) {
                sum_of_logs += log(series->times[i] - series->times[i - 1]);
                intervals++;
            }
        }
    }
    return intervals > 0 ? exp(sum_of_logs / (double)intervals) : 1;
}

static void count_flips(const ttmi_series *series, size_t nodes, ttmi_flip_counts *flips)
{
    for (size_t cell = nodes; cell < series->length * nodes; cell++) {
        int8_t from = series->states[cell - nodes];
        int8_t to = series->states[cell];
        if (ttmi_is_observed(from) && ttmi_is_observed(to))
            flips->counts[from == TTCME_INFECTED || from == TTCME_POSITIVE]
                         [to == TTCME_INFECTED || to == TTCME_POSITIVE]++;
    }
}

void ttmi_start_rates(ttmi_likelihood *likelihood)
{
    const ttcme_data *data = likelihood->data;
    ttmi_flip_counts flips = {.typical_gap = typical_gap(data)};
    for (size_t g = 0; g < data->group_count; g++)
        for (size_t s = 0; s < data->groups[g].series_count; s++)
            count_flips(&data->groups[g].series[s], data->groups[g].nodes, &flips);
    ttmi_guess_rates(&likelihood->model, &flips);
}

/* The log-likelihood at the point plus a step; NaN once the work is to stop. */
static ttc_status evaluate(const newton_fit *fit, const double *step, double *value)
{
    *value = NAN;
    if (!ttmi_progress_continues(fit->progress))
        return TTC_OK;
    ttmi_likelihood moved = *fit->likelihood;
    for (size_t i = 0; i < fit->count; i++)
        moved.model.parameters[fit->rates[i]] = exp(fit->point[i] + step[i]);
    ttmi_estimate total;
    ttc_status status =
        ttmi_total_likelihood(&moved, fit->settings->network, fit->settings->solvers, &total, NULL);
    if (status)
        return status;
    *value = total.value;
    return TTC_OK;
}

/* The slope, and minus the second derivative, as rates i and j move together. They may be one. */
static ttc_status central_difference(const newton_fit *fit, size_t i, size_t j, double *slope,
                                     double *curvature)
{
    double step[TTMI_RATES] = {0};
    double above, below;
    step[i] = step[j] = DIFFERENCE_STEP;
    ttc_status status = evaluate(fit, step, &above);
    if (status)
        return status;
    step[i] = step[j] = -DIFFERENCE_STEP;
    status = evaluate(fit, step, &below);
    if (status)
        return status;
    *slope = (above - below) / (2 * DIFFERENCE_STEP);
    *curvature = (2 * fit->value - above - below) / (DIFFERENCE_STEP * DIFFERENCE_STEP);
    return TTC_OK;
}

static ttc_status differentiate(newton_fit *fit)
{
    for (size_t i = 0; i < fit->count; i++) {
        ttc_status status = central_difference(fit, i, i, &fit->gradient[i], &fit->curvature[i][i]);
        if (status)
            return status;
        for (size_t j = i; j-- > 0;) {
            /* The curvature along the diagonal of i and j is C_ii + 2 C_ij + C_jj. */
            double slope, diagonal;
            status = central_difference(fit, i, j, &slope, &diagonal);
            if (status)
                return status;
            double mixed = (diagonal - fit->curvature[i][i] - fit->curvature[j][j]) / 2;
            fit->curvature[i][j] = fit->curvature[j][i] = mixed;
        }
    }
    return TTC_OK;
}

/* Solves (curvature + damping I) x = b by Gauss-Jordan elimination. False unless that matrix is
 * positive definite. */
static bool solve(const newton_fit *fit, double damping, const double *b, double *x)
{
    double matrix[TTMI_RATES][TTMI_RATES];
    memcpy(matrix, fit->curvature, sizeof matrix);
    memcpy(x, b, TTMI_RATES * sizeof *x);
    for (size_t pivot = 0; pivot < fit->count; pivot++) {
        matrix[pivot][pivot] += damping;
        if (!(matrix[pivot][pivot] > 0))
            return false;
        for (size_t row = 0; row < fit->count; row++) {
            double factor = row == pivot ? 0 : matrix[row][pivot] / matrix[pivot][pivot];
            for (size_t column = pivot; column < fit->count; column++)
                matrix[row][column] -= factor * matrix[pivot][column];
            x[row] -= factor * x[pivot];
        }
    }
    for (size_t i = 0; i < fit->count; i++)
        x[i] /= matrix[i][i];
    return true;
}

/* Solves with the first damping, from `least` up, that makes the system positive definite. Returns
 * that damping, or NaN if there is none. */
static double solve_damped(const newton_fit *fit, double least, const double *b, double *x)
{
    for (int power = 0; power < MAX_DAMPINGS; power++) {
        double damping = least * pow(DAMPING_GROWTH, power);
        if (solve(fit, damping, b, x))
            return damping;
    }
    return NAN;
}

/* Cuts a step short at the bounds, and returns the size of its largest entry. */
static double clip_step(const newton_fit *fit, double *step)
{
    double length = 0;
    for (size_t i = 0; i < fit->count; i++) {
        step[i] = fmax(fmin(step[i], fit->upper - fit->point[i]), fit->lower - fit->point[i]);
        length = fmax(length, fabs(step[i]));
    }
    return length;
}

static double largest_curvature(const newton_fit *fit)
{
    double largest = 0;
    for (size_t i = 0; i < fit->count; i++)
        largest = fmax(largest, fit->curvature[i][i]);
    return largest;
}

/* Takes a Newton step, damped until it is short and gains. The gain is 0 if there is none such. */
static ttc_status take_step(newton_fit *fit, double *gain)
{
    double step[TTMI_RATES] = {0};
    double damping = MIN_DAMPING;
    int failed_steps = 0;
    *gain = 0;
    while (failed_steps < MAX_FAILED_STEPS) {
        damping = solve_damped(fit, damping, fit->gradient, step);
        if (isnan(damping))
            break;
        damping *= 2; /* for the next attempt */
        double length = clip_step(fit, step);
        if (length > MAX_STEP)
            continue;

        double value;
        ttc_status status = evaluate(fit, step, &value);
        if (status)
            return status;
        if (value - fit->value > 0) {
            *gain = value - fit->value;
            fit->value += *gain;
            for (size_t i = 0; i < fit->count; i++)
                fit->point[i] += step[i];
            break;
        }
        if (length < DIFFERENCE_STEP)
            break; /* the derivatives are too coarse to direct a shorter step */
        damping = fmax(DAMPING_GROWTH * damping, DAMPING_PER_CURVATURE * largest_curvature(fit));
        failed_steps++;
    }
    return TTC_OK;
}

/* If s is the standard error of a rate's logarithm, then the rate's own is rate * s. For a rate
 * that tends to 0, s is large, and rate * s^2 is given instead: that is the distance over which the
 * log-likelihood falls by 1. */
static double standard_error(const newton_fit *fit, size_t i)
{
    double unit[TTMI_RATES] = {0};
    double covariances[TTMI_RATES];
    unit[i] = 1;
    double damping = solve_damped(fit, MIN_DAMPING, unit, covariances);
    bool bounded = fit->curvature[i][i] > CURVATURE_OVER_DAMPING * damping &&
                   fit->point[i] < fit->upper - AT_BOUND;
    if (!bounded)
        return INFINITY;
    return exp(fit->point[i]) * fmax(sqrt(covariances[i]), covariances[i]);
}

static ttc_status iterate(newton_fit *fit, double errors[TTMI_RATES])
{
    const double no_step[TTMI_RATES] = {0};
    ttc_status status = evaluate(fit, no_step, &fit->value);
    if (status)
        return status;
    for (int iteration = 0; iteration < MAX_ITERATIONS && isfinite(fit->value); iteration++) {
        status = differentiate(fit);
        if (status)
            return status;
        if (fit->progress->stopped)
            break;
        for (size_t i = 0; i < fit->count; i++)
            errors[fit->rates[i]] = standard_error(fit, i);

        double gain;
        status = take_step(fit, &gain);
        if (status)
            return status;
        if (gain < fit->settings->tolerance)
            break;
    }
    return TTC_OK;
}

ttc_status ttmi_fit_rates(ttmi_likelihood *likelihood, const ttmi_fit_settings *settings,
                          ttmi_progress *progress, double errors[TTMI_RATES])
{
    double *rates = likelihood->model.parameters;
    newton_fit fit = {.likelihood = likelihood, .settings = settings, .progress = progress};
    fit.upper = log(MAX_EVENTS_PER_GAP / typical_gap(likelihood->data));
    fit.lower = fit.upper - RANGE;
    for (size_t rate = 0; rate < TTMI_RATES; rate++) {
        if (!settings->unknown[rate])
            continue;
        fit.rates[fit.count] = rate;
        fit.point[fit.count] = fmax(fmin(log(rates[rate]), fit.upper), fit.lower);
        fit.count++;
    }
    if (fit.count == 0)
        return TTC_OK;

    ttc_status status = iterate(&fit, errors);
    for (size_t i = 0; i < fit.count; i++)
        rates[fit.rates[i]] = exp(fit.point[i]);
    return status;
}
