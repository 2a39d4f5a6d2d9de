/* Maximum-likelihood rates, by Newton's method on their logarithms with finite differences. */
#include "base/error.h"
#include "inference/study.h"

#include <math.h>
#include <string.h>

enum { MAX_ITERATIONS = 60, MAX_TRIES = 10 };

#define DIFFERENCE 0.004
#define LONGEST_STEP 2.0
#define RANGE 30.0 /* of the logarithm of a rate */

/* A rate times the typical gap; past this a rate cannot be told from more. */
#define LARGEST_CHANGE 300.0

typedef struct {
    ttmi_study *study;
    size_t count, which[TTMI_RATES];
    double at[TTMI_RATES], value, highest;
    double gradient[TTMI_RATES], curvature[TTMI_RATES][TTMI_RATES]; /* minus the Hessian */
    ttc_status status;
} fitting;

/* The geometric mean, which one very long gap hardly moves. */
static double typical_gap(const ttcme_data *data)
{
    double logs = 0;
    size_t intervals = 0;
    for (const ttmi_group *g = data->groups; g < data->groups + data->group_count; g++)
        for (const ttmi_series *s = g->series; s < g->series + g->series_count; s++)
            for (size_t i = 1; i < s->length; i++, intervals++)
                logs += log(s->times[i] - s->times[i - 1]);
    return intervals > 0 ? exp(logs / (double)intervals) : 1;
}

void ttmi_guess_rates(ttmi_study *s)
{
    const ttcme_data *data = s->likelihood.data;
    double counts[2][2] = {{1, 1}, {1, 1}}, gap = typical_gap(data); /* [from][to] */
    for (const ttmi_group *g = data->groups; g < data->groups + data->group_count; g++)
        for (const ttmi_series *series = g->series; series < g->series + g->series_count; series++)
            for (size_t i = g->nodes; i < series->length * g->nodes; i++)
                if (series->states[i - g->nodes] >= 0 && series->states[i] >= 0)
                    counts[series->states[i - g->nodes]][series->states[i]]++;
    double infection = counts[0][1] / (counts[0][0] + counts[0][1]);
    double recovery = counts[1][0] / (counts[1][0] + counts[1][1]);
    double speed = -log1p(-fmin(infection + recovery, 0.95)) / gap / (infection + recovery);
    const double guesses[TTMI_RATES] = {infection * speed, recovery * speed,
                                        infection * speed / 30};
    for (int i = 0; i < TTMI_RATES; i++)
        if (s->unknown[i])
            s->likelihood.model.rates[i] = fmax(fmin(guesses[i], 1e90), 1e-90);
}

/* The log-likelihood at f->at + step. */
static double value_at(fitting *f, const double *step)
{
    ttmi_study *s = f->study;
    ttmi_likelihood l = s->likelihood;
    ttmi_estimate total = {NAN, TTCME_SOLVER_AUTO};
    for (size_t i = 0; i < f->count; i++)
        l.model.rates[f->which[i]] = exp(f->at[i] + step[i]);
    if (!f->status && ttmi_study_continues(s))
        f->status = ttmi_total_likelihood(&l, s->result->network, s->solvers, &total, NULL);
    return f->status ? NAN : total.value;
}

static void differentiate(fitting *f)
{
    for (size_t i = 0; i < f->count; i++)
        for (size_t j = i + 1; j-- > 0;) {
            double step[TTMI_RATES] = {0};
            step[i] = step[j] = DIFFERENCE;
            double up = value_at(f, step);
            step[i] = step[j] = -DIFFERENCE;
            double down = value_at(f, step),
                   along = (2 * f->value - up - down) / (DIFFERENCE * DIFFERENCE);
            if (i == j)
                f->gradient[i] = (up - down) / (2 * DIFFERENCE);
            else
                along = (along - f->curvature[i][i] - f->curvature[j][j]) / 2;
            f->curvature[i][j] = f->curvature[j][i] = along;
        }
}

/* Solves (curvature + damping) x = b by elimination. False unless that is positive definite. */
static bool solve(const fitting *f, double damping, const double *b, double *x)
{
    double m[TTMI_RATES][TTMI_RATES];
    memcpy(m, f->curvature, sizeof m);
    memcpy(x, b, sizeof *m);
    for (size_t i = 0; i < f->count; i++) {
        m[i][i] += damping;
        if (!(m[i][i] > 0))
            return false;
        for (size_t row = 0; row < f->count; row++) {
            double factor = row == i ? 0 : m[row][i] / m[i][i];
            for (size_t j = i; j < f->count; j++)
                m[row][j] -= factor * m[i][j];
            x[row] -= factor * x[i];
        }
    }
    for (size_t i = 0; i < f->count; i++)
        x[i] /= m[i][i];
    return true;
}

/* The least damping, from `least` up, that makes the system positive definite; NaN if none does. */
static double solve_damped(const fitting *f, double least, const double *b, double *x)
{
    for (int power = 0; power < 40; power++)
        if (solve(f, least * pow(4, power), b, x))
            return least * pow(4, power);
    return NAN;
}

/* Takes a step, damped until it is short and gains, and returns what it gained. */
static double improve(fitting *f)
{
    double step[TTMI_RATES] = {0}, damping = 1e-5;
    for (int tries = 0;
         tries < MAX_TRIES && !isnan(damping = solve_damped(f, damping, f->gradient, step));) {
        double length = 0, curvature = 0;
        for (size_t i = 0; i < f->count; i++) {
            step[i] = fmax(fmin(step[i], f->highest - f->at[i]), f->highest - RANGE - f->at[i]);
            length = fmax(length, fabs(step[i]));
            curvature = fmax(curvature, f->curvature[i][i]);
        }
        damping *= 2;
        if (length > LONGEST_STEP)
            continue;
        double gain = value_at(f, step) - f->value;
        if (gain > 0) {
            for (size_t i = 0; i < f->count; i++)
                f->at[i] += step[i];
            f->value += gain;
            return gain;
        }
        damping = fmax(4 * damping, 1e-4 * curvature);
        tries += length < DIFFERENCE ? MAX_TRIES : 1;
    }
    return 0;
}

/* With s the error of the logarithm, the rate's is rate * s. At the bound of 0, s is large and
 * rate * s^2 is the distance over which the log-likelihood falls by 1, so that is given instead. */
static void set_errors(const fitting *f)
{
    for (size_t i = 0; i < f->count; i++) {
        double unit[TTMI_RATES] = {0}, column[TTMI_RATES];
        unit[i] = 1;
        double damping = solve_damped(f, 1e-5, unit, column);
        bool known = f->curvature[i][i] > 10 * damping && f->at[i] < f->highest - 0.01;
        f->study->result->errors[f->which[i]] =
            known ? exp(f->at[i]) * fmax(sqrt(column[i]), column[i]) : INFINITY;
    }
}

ttc_status ttmi_fit_rates(ttmi_study *s, double precision)
{
    fitting f = {.study = s, .highest = log(LARGEST_CHANGE / typical_gap(s->likelihood.data))};
    for (size_t i = 0; i < TTMI_RATES; i++)
        if (s->unknown[i]) {
            f.at[f.count] =
                fmax(fmin(log(s->likelihood.model.rates[i]), f.highest), f.highest - RANGE);
            f.which[f.count++] = i;
        }
    if (f.count == 0)
        return TTC_OK;
    f.value = value_at(&f, (double[TTMI_RATES]){0});
    for (int iteration = 0; iteration < MAX_ITERATIONS && isfinite(f.value); iteration++) {
        differentiate(&f);
        if (f.status || s->result->stop)
            break;
        set_errors(&f);
        if (improve(&f) < precision)
            break;
    }
    for (size_t i = 0; i < f.count; i++)
        s->likelihood.model.rates[f.which[i]] = exp(f.at[i]);
    s->result->model = s->likelihood.model;
    return f.status;
}
