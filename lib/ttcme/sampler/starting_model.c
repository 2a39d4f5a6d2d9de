/* Where a chain's parameters start: near a guess from the data, and well within their priors. */
#include "sampler/starting_model.h"

#include "base/variates.h"
#include "data/moves.h"
#include "model/scales.h"

/* The standard deviation of a rate's logarithm or an accuracy's logit about its guess. The effects
 * together scatter a node's hazards by about as much. */
#define SCATTER 0.3

/* A start lies within so many standard deviations of the centre of a range that the user gave. */
#define MAX_DEVIATIONS 1.5

static double within_prior(ttmi_prior prior, double scaled)
{
    if (prior.family != TTMI_PRIOR_NORMAL)
        return scaled;
    double reach = MAX_DEVIATIONS * prior.deviation;
    return fmax(fmin(scaled, prior.location + reach), prior.location - reach);
}

/* Whether a rate that the effect multiplies is held with the covariate at 0, by a value or a range.
 */
static bool is_anchored_at_zero(const ttmi_sampling *sampling, size_t effect)
{
    for (size_t rate = 0; rate < TTMI_RATES; rate++)
        if (ttmi_effect_multiplies(&sampling->model, effect, (ttcme_rate)rate) &&
            sampling->priors.of[rate].family == TTMI_PRIOR_NORMAL)
            return true;
    return !ttmi_can_centre(&sampling->model, effect);
}

static void start_effects(const ttmi_sampling *sampling, ttmi_model *model, ttci_random *random)
{
    const ttmi_priors *priors = &sampling->priors;
    for (size_t e = 0; e < model->effect_count; e++) {
        size_t i = TTMI_FIRST_EFFECT + e;
        if (ttmi_can_centre(&sampling->model, e))
            model->centres[e] = priors->means[e];
        if (!ttmi_is_sampled(sampling, i))
            continue;
        double reach =
            priors->spreads[e] + (is_anchored_at_zero(sampling, e) ? fabs(priors->means[e]) : 0);
        double effect = SCATTER * ttci_normal(random) / (reach * sqrt((double)model->effect_count));
        model->parameters[i] = within_prior(priors->of[i], effect);
    }
}

/* A guess is of the rate at the covariates' means. */
static double shift_to_centres(const ttmi_priors *priors, const ttmi_model *model, size_t parameter)
{
    double shift = 0;
    for (size_t e = 0; ttmi_is_rate(parameter) && e < model->effect_count; e++)
        if (ttmi_effect_multiplies(model, e, (ttcme_rate)parameter))
            shift +=
                (model->centres[e] - priors->means[e]) * model->parameters[TTMI_FIRST_EFFECT + e];
    return shift;
}

/* The guess is better than chance, and its scattered values must stay so. */
static void keep_better_than_chance(ttmi_model *model, const ttmi_model *guess)
{
    if (model->parameters[TTMI_SENSITIVITY] + model->parameters[TTMI_SPECIFICITY] > 1)
        return;
    model->parameters[TTMI_SENSITIVITY] = guess->parameters[TTMI_SENSITIVITY];
    model->parameters[TTMI_SPECIFICITY] = guess->parameters[TTMI_SPECIFICITY];
}

ttmi_model ttmi_starting_model(const ttmi_sampling *sampling, uint64_t seed)
{
    const ttcme_network *network = sampling->network;
    ttmi_move_counts moves = ttmi_count_moves(sampling->data);
    if (isnan(moves.typical_gap))
        moves.typical_gap = sampling->priors.typical_gap;
    ttmi_model guess = sampling->model;
    ttmi_guess_parameters(&guess, &moves,
                          network ? ttmi_total_weight(network) / (double)network->nodes : NAN);

    ttci_random random = ttci_seeded(ttci_mix(seed));
    ttmi_model model = guess;
    start_effects(sampling, &model, &random);
    for (size_t i = 0; i < TTMI_FIRST_EFFECT; i++) {
        if (!ttmi_is_sampled(sampling, i))
            continue;
        double scaled = ttmi_to_scale(i, guess.parameters[i]) + SCATTER * ttci_normal(&random) +
                        shift_to_centres(&sampling->priors, &model, i);
        ttmi_prior prior = ttmi_prior_of(&sampling->priors, &model, &(ttmi_node_rates){0}, i);
        model.parameters[i] = ttmi_from_scale(i, within_prior(prior, scaled));
    }
    keep_better_than_chance(&model, &guess);
    return model;
}
