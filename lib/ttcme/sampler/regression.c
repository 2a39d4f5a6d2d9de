/* The log-density is summed by profile, and so is its gradient: first by each profile's hazard
 * ratios, and then, by the chain rule, by the effects. An evaluation therefore takes a time in
 * proportion to profiles * effects + infections + exposures. */
#include "sampler/regression.h"

#include "model/scales.h"
#include "sampler/log_sum.h"

#include <string.h>

enum {
    SUSCEPTIBILITY = TTCME_HAZARD_SUSCEPTIBILITY,
    INFECTIVITY = TTCME_HAZARD_INFECTIVITY,
    RECOVERY = TTCME_HAZARD_RECOVERY,
    OUTSIDE = TTCME_HAZARD_OUTSIDE
};

/* The curvature of the logarithm of Gamma(1/2) at its mode. */
#define GAMMA_PRIOR_PRECISION 0.5

void ttmi_regression_open(ttmi_regression *regression, const ttmi_draw *draw,
                          ttmi_statistics *statistics, ttci_pool *pool)
{
    const ttmi_sampling *sampling = draw->sampling;
    *regression = (ttmi_regression){
        .draw = draw,
        .statistics = statistics,
        .rates = ttci_take(pool, sampling->profile_count, sizeof(ttmi_node_rates)),
        .slopes = ttci_take(pool, sampling->profile_count, sizeof(ttmi_hazard_slopes))};
    for (size_t i = 0; i < ttmi_parameter_count(&draw->model); i++) {
        if (!ttmi_is_sampled(sampling, i) || !(ttmi_is_rate(i) || ttmi_is_effect(i)))
            continue;
        regression->parameters[regression->count] = i;
        regression->units[regression->count++] =
            ttmi_is_rate(i) ? 1 : 1 / sampling->priors.spreads[i - TTMI_FIRST_EFFECT];
    }
}

void ttmi_regression_point(const ttmi_regression *regression, double *point)
{
    for (size_t k = 0; k < regression->count; k++) {
        size_t i = regression->parameters[k];
        point[k] = ttmi_to_scale(i, regression->draw->model.parameters[i]) / regression->units[k];
    }
}

static void move_to(ttmi_regression *regression, const double *point)
{
    const ttmi_sampling *sampling = regression->draw->sampling;
    regression->model = regression->draw->model;
    for (size_t k = 0; k < regression->count; k++) {
        size_t i = regression->parameters[k];
        regression->model.parameters[i] = ttmi_from_scale(i, point[k] * regression->units[k]);
    }
    regression->means = ttmi_rates_of_profiles(sampling, &regression->model, regression->rates);
    ttmi_weigh_sources(regression->statistics, regression->rates, sampling->profile_count);
}

static double susceptibility_of(const ttmi_regression *regression, size_t profile, bool transmits)
{
    return transmits ? regression->rates[profile].susceptibility : 0;
}

/* In what follows, a `gradient` is by the scaled parameters. */

/* The terms of all moves but infections, and of the infections that did not happen. */
static double add_totals(ttmi_regression *regression, size_t profile, double *gradient)
{
    const ttmi_profile_totals *totals = &regression->statistics->totals[profile];
    const double *spontaneous = regression->rates[profile].spontaneous;
    double outside = spontaneous[TTCME_SUSCEPTIBLE] * totals->time[TTCME_SUSCEPTIBLE];
    double linked =
        susceptibility_of(regression, profile, regression->draw->transmits) * totals->exposure;
    double sum = -outside - linked, excess[TTMI_STATES] = {0};
    for (int state = TTCME_SUSCEPTIBLE + 1; state < TTMI_STATES; state++) {
        double expected = spontaneous[state] * totals->time[state];
        excess[state] = totals->moves[state] - expected;
        sum -= expected;
        if (totals->moves[state] > 0)
            sum += totals->moves[state] * log(spontaneous[state]);
    }
    gradient[TTCME_RATE_SIGMA] += excess[TTCME_EXPOSED];
    gradient[TTCME_RATE_OMEGA] += excess[TTCME_RECOVERED];
    regression->slopes[profile] = (ttmi_hazard_slopes){{[SUSCEPTIBILITY] = -outside - linked,
                                                        [OUTSIDE] = -outside,
                                                        [RECOVERY] = excess[TTCME_INFECTED]}};
    return sum;
}

static void add_exposures(ttmi_regression *regression)
{
    const ttmi_statistics *statistics = regression->statistics;
    for (size_t i = 0; regression->draw->transmits && i < statistics->exposure_count; i++) {
        const ttmi_exposure_term *exposure = &statistics->exposures[i];
        regression->slopes[exposure->source].by[INFECTIVITY] -=
            exposure->amount * regression->rates[exposure->target].susceptibility *
            regression->rates[exposure->source].infectivity;
    }
}

/* The rate of an infection, and the chances of its sources. */
typedef struct {
    double rate;
    double outside, per_pressure;
} causes;

static causes causes_of(const ttmi_regression *regression, const ttmi_infection_term *infection,
                        bool transmits)
{
    double outside = regression->rates[infection->profile].spontaneous[TTCME_SUSCEPTIBLE];
    double susceptibility = susceptibility_of(regression, infection->profile, transmits);
    double rate = outside + susceptibility * infection->pressure;
    if (!(rate > 0))
        return (causes){0};
    return (causes){.rate = rate, .outside = outside / rate, .per_pressure = susceptibility / rate};
}

static double chance_of_source(const ttmi_regression *regression, causes cause, size_t source)
{
    const ttmi_source_term *entry = &regression->statistics->sources[source];
    return cause.per_pressure * entry->weight * regression->rates[entry->profile].infectivity;
}

static double add_infections(ttmi_regression *regression)
{
    const ttmi_statistics *statistics = regression->statistics;
    ttmi_log_sum sum = {.product = 1};
    for (size_t i = 0, source = 0; i < statistics->infection_count; i++) {
        const ttmi_infection_term *infection = &statistics->infections[i];
        causes cause = causes_of(regression, infection, regression->draw->transmits);
        ttmi_add_log(&sum, cause.rate);
        regression->slopes[infection->profile].by[SUSCEPTIBILITY] += 1;
        regression->slopes[infection->profile].by[OUTSIDE] += cause.outside;
        for (size_t end = source + infection->source_count; source < end; source++)
            regression->slopes[statistics->sources[source].profile].by[INFECTIVITY] +=
                chance_of_source(regression, cause, source);
    }
    return ttmi_log_total(sum);
}

/* The chain rule, from one profile's hazard ratios to the parameters. */
static void add_slopes(const ttmi_regression *regression, size_t profile,
                       const ttmi_hazard_slopes *slopes, double *gradient)
{
    const ttmi_model *model = &regression->model;
    const double *covariates = regression->draw->sampling->profiles[profile].covariates;
    gradient[TTCME_RATE_BETA] += slopes->by[SUSCEPTIBILITY] - slopes->by[OUTSIDE];
    gradient[TTCME_RATE_EPSILON] += slopes->by[OUTSIDE];
    gradient[TTCME_RATE_GAMMA] += slopes->by[RECOVERY];
    for (size_t e = 0; e < model->effect_count; e++)
        gradient[TTMI_FIRST_EFFECT + e] +=
            slopes->by[model->hazards[e]] * (covariates[e] - model->centres[e]);
}

/* The default prior of these rates is on their means, and so on each profile's hazard ratios. */
static bool has_prior_on_mean(const ttmi_regression *regression, size_t parameter)
{
    return regression->draw->sampling->priors.of[parameter].family == TTMI_PRIOR_GAMMA &&
           parameter != TTCME_RATE_SIGMA && parameter != TTCME_RATE_OMEGA;
}

static double part_of(double whole, double part) { return whole > 0 ? part / whole : 0; }

/* The chain rule, from the logarithm of a rate's mean to a profile's hazard ratios. */
static void add_slope_of_mean(const ttmi_regression *regression, size_t rate, double slope,
                              size_t profile, ttmi_hazard_slopes *slopes)
{
    const ttmi_profile *shares = &regression->draw->sampling->profiles[profile];
    const ttmi_node_rates *own = &regression->rates[profile], *means = &regression->means;
    if (rate == TTCME_RATE_BETA) {
        slope *= shares->present_share;
        slopes->by[SUSCEPTIBILITY] += slope * part_of(means->susceptibility, own->susceptibility);
        slopes->by[INFECTIVITY] += slope * part_of(means->infectivity, own->infectivity);
        return;
    }
    int8_t state = rate == TTCME_RATE_GAMMA ? TTCME_INFECTED : TTCME_SUSCEPTIBLE;
    slope *= shares->share * part_of(means->spontaneous[state], own->spontaneous[state]);
    if (rate == TTCME_RATE_GAMMA) {
        slopes->by[RECOVERY] += slope;
    } else {
        slopes->by[SUSCEPTIBILITY] += slope;
        slopes->by[OUTSIDE] += slope;
    }
}

/* The chain rule, from what a parameter's prior is on. That on a mean goes to the profiles' slopes,
 * and any other to `gradient`. */
static void add_prior_slope(ttmi_regression *regression, size_t parameter, double slope,
                            double *gradient)
{
    if (has_prior_on_mean(regression, parameter)) {
        for (size_t p = 0; p < regression->draw->sampling->profile_count; p++)
            add_slope_of_mean(regression, parameter, slope, p, &regression->slopes[p]);
        return;
    }
    double form[TTMI_MAX_PARAMETERS];
    ttmi_uncentring_form(&regression->model, parameter, form);
    for (size_t i = 0; i < ttmi_parameter_count(&regression->model); i++)
        gradient[i] += slope * form[i];
}

static void add_all_slopes(const ttmi_regression *regression, double *gradient)
{
    for (size_t p = 0; p < regression->draw->sampling->profile_count; p++)
        add_slopes(regression, p, &regression->slopes[p], gradient);
}

static void to_coordinates(const ttmi_regression *regression, const double *gradient, double *out)
{
    for (size_t k = 0; k < regression->count; k++)
        out[k] = gradient[regression->parameters[k]] * regression->units[k];
}

double ttmi_regression_evaluate(ttmi_regression *regression, const double *point, double *gradient)
{
    const ttmi_sampling *sampling = regression->draw->sampling;
    move_to(regression, point);
    double sum = 0, by_parameter[TTMI_MAX_PARAMETERS] = {0};
    for (size_t p = 0; p < sampling->profile_count; p++)
        sum += add_totals(regression, p, by_parameter);
    add_exposures(regression);
    sum += add_infections(regression);
    for (size_t k = 0; k < regression->count; k++) {
        size_t i = regression->parameters[k];
        ttmi_prior prior =
            ttmi_prior_of(&sampling->priors, &regression->model, &regression->means, i);
        double scaled = point[k] * regression->units[k];
        sum += ttmi_prior_log_density(&prior, scaled);
        add_prior_slope(regression, i, ttmi_prior_slope(&prior, scaled), by_parameter);
    }
    add_all_slopes(regression, by_parameter);
    to_coordinates(regression, by_parameter, gradient);
    return sum;
}

/* The precision is the sum, over the moves, of the square of the gradient of each one's log-rate.
 */

/* Adds the square of a gradient, and clears that. */
static void add_square(const ttmi_regression *regression, double *gradient, double weight,
                       ttci_matrix sums)
{
    double vector[TTMI_MAX_PARAMETERS];
    to_coordinates(regression, gradient, vector);
    memset(gradient, 0, ttmi_parameter_count(&regression->model) * sizeof *gradient);
    for (size_t i = 0; i < regression->count; i++) {
        double *row = ttci_entry(sums, i, 0), factor = weight * vector[i];
        if (factor == 0)
            continue;
        for (size_t j = 0; j <= i; j++)
            row[j] += factor * vector[j];
    }
}

static void add_squares_of_infections(const ttmi_regression *regression, bool transmits,
                                      double weight, ttci_matrix sums)
{
    const ttmi_statistics *statistics = regression->statistics;
    double gradient[TTMI_MAX_PARAMETERS] = {0};
    for (size_t i = 0, source = 0; i < statistics->infection_count; i++) {
        const ttmi_infection_term *infection = &statistics->infections[i];
        causes cause = causes_of(regression, infection, transmits);
        ttmi_hazard_slopes slopes = {{[SUSCEPTIBILITY] = 1, [OUTSIDE] = cause.outside}};
        add_slopes(regression, infection->profile, &slopes, gradient);
        for (size_t end = source + infection->source_count; source < end; source++) {
            slopes =
                (ttmi_hazard_slopes){{[INFECTIVITY] = chance_of_source(regression, cause, source)}};
            add_slopes(regression, statistics->sources[source].profile, &slopes, gradient);
        }
        add_square(regression, gradient, weight, sums);
    }
}

static void add_squares_of_other_moves(const ttmi_regression *regression, size_t profile,
                                       double weight, ttci_matrix sums)
{
    const double *moves = regression->statistics->totals[profile].moves;
    double gradient[TTMI_MAX_PARAMETERS] = {0};
    for (size_t rate = 0; rate < TTMI_RATES; rate++) {
        int8_t state = ttmi_state_left_by((ttcme_rate)rate);
        if (state == TTCME_SUSCEPTIBLE || moves[state] == 0)
            continue;
        if (rate == TTCME_RATE_GAMMA)
            add_slopes(regression, profile, &(ttmi_hazard_slopes){{[RECOVERY] = 1}}, gradient);
        else
            gradient[rate] = 1;
        add_square(regression, gradient, weight * moves[state], sums);
    }
}

void ttmi_regression_add_precision(ttmi_regression *regression, bool transmits, double weight,
                                   ttci_matrix sums)
{
    const ttmi_sampling *sampling = regression->draw->sampling;
    add_squares_of_infections(regression, transmits, weight, sums);
    for (size_t p = 0; p < sampling->profile_count; p++)
        add_squares_of_other_moves(regression, p, weight, sums);
    double gradient[TTMI_MAX_PARAMETERS] = {0};
    for (size_t k = 0; k < regression->count; k++) {
        const ttmi_prior *prior = &sampling->priors.of[regression->parameters[k]];
        double root =
            prior->family == TTMI_PRIOR_GAMMA ? sqrt(GAMMA_PRIOR_PRECISION) : 1 / prior->deviation;
        if (has_prior_on_mean(regression, regression->parameters[k])) {
            memset(regression->slopes, 0, sampling->profile_count * sizeof *regression->slopes);
            add_prior_slope(regression, regression->parameters[k], root, gradient);
            add_all_slopes(regression, gradient);
        } else {
            add_prior_slope(regression, regression->parameters[k], root, gradient);
        }
        add_square(regression, gradient, weight, sums);
    }
}
