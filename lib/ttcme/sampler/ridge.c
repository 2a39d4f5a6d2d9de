/* Redrawing beta and epsilon with the sources of the infections summed out. With b the evidence's
 * beta_factor and w its outside_weight, epsilon's factor is b w, and the likelihood is
 *
 *     b^infections * product of (w outside + pressure)
 *         * exp(-b (link exposure + w outside exposure)).
 */
#include "sampler/ridge.h"

#include "base/variates.h"

#define BALANCE_STEPS 2
#define TARGET_ACCEPTANCE 0.44
#define TUNING_RATE 0.1
#define MAX_LOG_STRIDE 1.5
#define LARGE_PRODUCT 1e100

typedef struct {
    double beta, outside; /* b and w */
} factors;

static bool is_unknown(const ttmi_evidence *evidence, ttcme_rate rate)
{
    return isnan(evidence->draw->sampling->model.parameters[rate]);
}

static double log_prior_of(const ttmi_evidence *evidence, ttcme_rate rate, double factor)
{
    const ttmi_draw *draw = evidence->draw;
    if (!is_unknown(evidence, rate))
        return 0;
    return ttmi_prior_log_density(&draw->priors[rate], log(draw->model.parameters[rate] * factor));
}

static double log_prior(const ttmi_evidence *evidence, factors at)
{
    return log_prior_of(evidence, TTCME_RATE_BETA, at.beta) +
           log_prior_of(evidence, TTCME_RATE_EPSILON, at.beta * at.outside);
}

static double count_infections(const ttmi_evidence *evidence)
{
    return (double)(evidence->infection_count + evidence->outside_infections);
}

static double total_exposure(const ttmi_evidence *evidence, double link_exposure, double outside)
{
    return link_exposure + outside * evidence->outside_exposure;
}

/* The change in the logarithm of the product over the infections if w changes to `outside`. */
static double infections_gain(const ttmi_evidence *evidence, double outside)
{
    double sum = (double)evidence->outside_infections * log(outside / evidence->outside_weight);
    double product = 1;
    for (size_t i = 0; i < evidence->infection_count; i++) {
        const ttmi_infection *infection = &evidence->infections[i];
        product *= (outside * infection->outside + infection->pressure) * infection->inverse;
        if (product > LARGE_PRODUCT || product < 1 / LARGE_PRODUCT) {
            sum += log(product);
            product = 1;
        }
    }
    return sum + log(product);
}

/* A Metropolis step on log w. If both rates are unknown, it keeps the expected number of
 * infections as it is. Returns whether it moved. */
static bool shift_balance(ttmi_evidence *evidence, double link_exposure, double stride,
                          ttci_random *random)
{
    factors from = {evidence->beta_factor, evidence->outside_weight};
    factors to = {from.beta, from.outside * exp(stride * ttci_normal(random))};
    double before = total_exposure(evidence, link_exposure, from.outside);
    double after = total_exposure(evidence, link_exposure, to.outside);
    if (!is_unknown(evidence, TTCME_RATE_EPSILON))
        to.beta = 1 / to.outside;
    else if (is_unknown(evidence, TTCME_RATE_BETA) && before > 0)
        to.beta = from.beta * before / after;

    double gain = log_prior(evidence, to) - log_prior(evidence, from) +
                  count_infections(evidence) * log(to.beta / from.beta) +
                  infections_gain(evidence, to.outside) - (to.beta * after - from.beta * before);
    if (!ttci_accepts(random, gain))
        return false;
    evidence->beta_factor = to.beta;
    ttmi_set_outside_weight(evidence, to.outside);
    return true;
}

/* Proposes b from the likelihood, which is gamma, and leaves the decision to the priors. */
static void rescale(ttmi_evidence *evidence, double link_exposure, ttci_random *random)
{
    factors from = {evidence->beta_factor, evidence->outside_weight}, to = from;
    double exposure = total_exposure(evidence, link_exposure, from.outside);
    if (count_infections(evidence) == 0 || !(exposure > 0))
        return;
    to.beta = ttci_gamma(random, count_infections(evidence)) / exposure;
    if (ttci_accepts(random, log_prior(evidence, to) - log_prior(evidence, from)))
        evidence->beta_factor = to.beta;
}

void ttmi_move_along_ridge(ttmi_ridge *ridge, ttmi_evidence *evidence, double link_exposure,
                           ttci_random *random, bool warming_up)
{
    bool beta = is_unknown(evidence, TTCME_RATE_BETA);
    bool epsilon = is_unknown(evidence, TTCME_RATE_EPSILON);
    bool no_outside = evidence->draw->model.parameters[TTCME_RATE_EPSILON] == 0;
    for (int step = 0; step < BALANCE_STEPS && (beta || epsilon) && !no_outside; step++) {
        double moved = shift_balance(evidence, link_exposure, exp(ridge->log_stride), random);
        if (warming_up)
            ridge->log_stride =
                fmin(ridge->log_stride + TUNING_RATE * (moved - TARGET_ACCEPTANCE), MAX_LOG_STRIDE);
    }
    if (beta && (epsilon || no_outside))
        rescale(evidence, link_exposure, random);
}

void ttmi_adopt_rates(ttmi_draw *draw, const ttmi_evidence *evidence)
{
    double *parameters = draw->model.parameters;
    if (is_unknown(evidence, TTCME_RATE_BETA))
        parameters[TTCME_RATE_BETA] *= evidence->beta_factor;
    if (is_unknown(evidence, TTCME_RATE_EPSILON))
        parameters[TTCME_RATE_EPSILON] *= evidence->beta_factor * evidence->outside_weight;
    ttmi_draw_update_rates(draw);
}
