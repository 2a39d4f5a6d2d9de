/* Scaling the priors to the data, and their densities.
 *
 * Gamma(1/2) is worth half a move in half a gap. Towards 0 it is Jeffreys' prior, so it does not
 * resist a rate that is tiny. Its other tail is light, which keeps the paths short when the data
 * set no upper bound. For that it must be on a rate's mean over the nodes: whatever the effects
 * are, it then bounds the number of moves of all the nodes together.
 */
#include "sampler/priors.h"

#include "base/variates.h"
#include "data/moments.h"
#include "model/scales.h"

/* The standard deviation of the log hazard ratio over one spread of a covariate. */
#define EFFECT_DEVIATION 2.0

#define NORMAL_QUANTILE 1.959963984540054 /* at 97.5% */
#define LOG_ROOT_TWO_PI 0.9189385332046727

/* The time for which the nodes of a series were followed. A node that is away is not followed. */
static double time_followed(const ttmi_series *series, size_t nodes)
{
    double all = (double)nodes * (series->times[series->length - 1] - series->times[0]), away = 0;
    bool anyone_present = false;
    for (size_t i = 0; i + 1 < series->length; i++) {
        size_t absent = 0;
        for (size_t node = 0; node < nodes; node++)
            absent += series->states[i * nodes + node] == TTCME_AWAY;
        away += (double)absent * (series->times[i + 1] - series->times[i]);
        anyone_present |= absent < nodes;
    }
    return anyone_present ? all - away : 0; /* and not a rounding error */
}

static double typical_gap(const ttcme_data *data)
{
    double time = 0, observations = 0;
    for (const ttmi_group *group = data->groups; group < data->groups + data->group_count; group++)
        for (size_t s = 0; s < group->series_count; s++) {
            const ttmi_series *series = &group->series[s];
            time += time_followed(series, group->nodes);
            for (size_t cell = group->nodes; cell < series->length * group->nodes; cell++)
                observations += ttmi_is_observed(series->states[cell]);
        }
    return time > 0 ? time / fmax(observations, 1) : 1;
}

/* Over the directions in which links transmit. */
static double mean_weight(const ttcme_network *network)
{
    double sum = 0, count = 0;
    for (size_t entry = 0; network && entry < 2 * network->links; entry++) {
        sum += ttmi_entry_weight(network, entry);
        count += ttmi_entry_weight(network, entry) > 0;
    }
    return count > 0 ? sum / count : 1;
}

/* Two standard deviations, which is 1 for an even split between 0 and 1. It is more if a few values
 * lie far out, lest their nodes get absurd rates. */
static double spread_of(ttmi_moments moments)
{
    if (moments.greatest > moments.least)
        return fmax(2 * sqrt(moments.squares / moments.count),
                    (moments.greatest - moments.least) / 2);
    return moments.mean == 0 ? 1 : fabs(moments.mean);
}

static ttmi_prior prior_with_range(size_t parameter, ttmi_prior_range range)
{
    double low = ttmi_to_scale(parameter, range.low), high = ttmi_to_scale(parameter, range.high);
    return (ttmi_prior){.family = TTMI_PRIOR_NORMAL,
                        .location = (low + high) / 2,
                        .deviation = (high - low) / (2 * NORMAL_QUANTILE)};
}

void ttmi_set_priors(ttmi_priors *priors, const ttcme_data *data, const ttmi_model *model,
                     const ttcme_network *network, const ttmi_prior_range *ranges)
{
    priors->typical_gap = typical_gap(data);
    for (size_t rate = 0; rate < TTMI_RATES; rate++)
        priors->of[rate] =
            (ttmi_prior){.family = TTMI_PRIOR_GAMMA, .location = -log(priors->typical_gap)};
    priors->of[TTCME_RATE_BETA].location -= log(mean_weight(network));
    priors->of[TTMI_SENSITIVITY] = (ttmi_prior){.family = TTMI_PRIOR_UNIFORM};
    priors->of[TTMI_SPECIFICITY] = (ttmi_prior){.family = TTMI_PRIOR_UNIFORM};
    for (size_t e = 0; e < model->effect_count; e++) {
        ttmi_moments moments = ttmi_covariate_moments(data, model, e);
        priors->means[e] = moments.mean;
        priors->spreads[e] = spread_of(moments);
        priors->of[TTMI_FIRST_EFFECT + e] = (ttmi_prior){
            .family = TTMI_PRIOR_NORMAL, .deviation = EFFECT_DEVIATION / priors->spreads[e]};
    }
    for (size_t i = 0; ranges && i < ttmi_parameter_count(model); i++)
        if (ranges[i].low < ranges[i].high)
            priors->of[i] = prior_with_range(i, ranges[i]);
}

double ttmi_prior_log_density(const ttmi_prior *prior, double scaled)
{
    double offset = scaled - prior->location;
    if (prior->family == TTMI_PRIOR_GAMMA)
        return (offset - exp(offset)) / 2 - LOG_ROOT_TWO_PI;
    if (prior->family == TTMI_PRIOR_UNIFORM)
        return -fabs(scaled) - 2 * log1p(exp(-fabs(scaled)));
    double score = offset / prior->deviation;
    return -score * score / 2 - log(prior->deviation) - LOG_ROOT_TWO_PI;
}

double ttmi_prior_slope(const ttmi_prior *prior, double scaled)
{
    double offset = scaled - prior->location;
    if (prior->family == TTMI_PRIOR_GAMMA)
        return (1 - exp(offset)) / 2;
    if (prior->family == TTMI_PRIOR_UNIFORM)
        return -tanh(scaled / 2);
    return -offset / prior->deviation / prior->deviation;
}

double ttmi_draw_from_prior(const ttmi_prior *prior, ttci_random *random)
{
    /* Gamma(1/2) with mean 1 is the square of a standard normal. */
    double normal = ttci_normal(random);
    if (prior->family == TTMI_PRIOR_GAMMA)
        return prior->location + log(normal * normal);
    return prior->location + prior->deviation * normal;
}

static double mean_of_rate(const ttmi_node_rates *means, ttcme_rate rate)
{
    if (rate == TTCME_RATE_BETA)
        return means->susceptibility * means->infectivity;
    return means->spontaneous[ttmi_state_left_by(rate)];
}

ttmi_prior ttmi_prior_of(const ttmi_priors *priors, const ttmi_model *model,
                         const ttmi_node_rates *means, size_t parameter)
{
    ttmi_prior prior = priors->of[parameter];
    if (!ttmi_is_rate(parameter) || model->effect_count == 0)
        return prior;
    if (prior.family == TTMI_PRIOR_GAMMA) {
        double mean = mean_of_rate(means, (ttcme_rate)parameter);
        prior.location -= mean > 0 ? log(mean / model->parameters[parameter]) : 0;
        return prior;
    }
    for (size_t e = 0; e < model->effect_count; e++)
        if (ttmi_effect_multiplies(model, e, (ttcme_rate)parameter))
            prior.location += model->centres[e] * model->parameters[TTMI_FIRST_EFFECT + e];
    return prior;
}
