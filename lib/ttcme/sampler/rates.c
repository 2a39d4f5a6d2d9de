/* Each rate is redrawn on the scale of its logarithm. Beta and epsilon compete for the same
 * infections, so they are redrawn as the number of infections that they lead one to expect, and the
 * share of those that come over links. Under the default priors those two are independent. */
#include "sampler/rates.h"

#include "base/variates.h"
#include "sampler/log_sum.h"
#include "sampler/scalar.h"

enum { BETA = TTCME_RATE_BETA, EPSILON = TTCME_RATE_EPSILON };

/* The attempts to switch transmission in one call. One in so many is skipped at random, lest sure
 * successes always come in pairs and cancel. */
enum { SWITCH_ATTEMPTS = 4 };

static void add_profile(ttmi_rate_likelihood *likelihood, const ttmi_profile_totals *totals,
                        const ttmi_node_rates *unit)
{
    for (size_t rate = 0; rate < TTMI_RATES; rate++) {
        int8_t state = ttmi_state_left_by((ttcme_rate)rate);
        likelihood->moves[rate] += totals->moves[state];
        likelihood->at_risk[rate] += rate == BETA ? unit->susceptibility * totals->exposure
                                                  : unit->spontaneous[state] * totals->time[state];
    }
}

static void add_ratio(ttmi_rate_likelihood *likelihood, double ratio)
{
    int bin = ratio < TTMI_PRESSURE_BINS ? (int)ratio : 0;
    if (ratio == bin) {
        likelihood->histogram[bin]++;
        likelihood->bins = ttci_max(likelihood->bins, (size_t)bin + 1);
    } else {
        likelihood->ratios[likelihood->ratio_count++] = ratio;
    }
}

bool ttmi_set_rate_likelihood(ttmi_rate_likelihood *likelihood, const ttmi_draw *draw,
                              const ttmi_statistics *statistics)
{
    const ttmi_sampling *sampling = draw->sampling;
    *likelihood = (ttmi_rate_likelihood){.ratios = likelihood->ratios,
                                         .ratio_capacity = likelihood->ratio_capacity,
                                         .factors = likelihood->factors,
                                         .factor_capacity = likelihood->factor_capacity};
    if (!ttci_reserve(&likelihood->ratios, &likelihood->ratio_capacity, statistics->infection_count,
                      sizeof *likelihood->ratios) ||
        !ttci_reserve(&likelihood->factors, &likelihood->factor_capacity, sampling->profile_count,
                      sizeof *likelihood->factors))
        return false;

    ttmi_model unit_model = draw->model;
    for (size_t rate = 0; rate < TTMI_RATES; rate++)
        unit_model.parameters[rate] = 1;
    for (size_t p = 0; p < sampling->profile_count; p++) {
        const ttmi_profile *profile = &sampling->profiles[p];
        ttmi_node_rates unit = ttmi_rates_of_node(&unit_model, profile->covariates, profile->away);
        add_profile(likelihood, &statistics->totals[p], &unit);
        likelihood->factors[p] = unit.susceptibility / unit.spontaneous[TTCME_SUSCEPTIBLE];
    }
    for (size_t i = 0; i < statistics->infection_count; i++) {
        const ttmi_infection_term *infection = &statistics->infections[i];
        add_ratio(likelihood, likelihood->factors[infection->profile] * infection->pressure);
    }
    return true;
}

static double infection_log_likelihood(const ttmi_rate_likelihood *likelihood, double beta,
                                       double epsilon)
{
    double plain = -beta * likelihood->at_risk[BETA] - epsilon * likelihood->at_risk[EPSILON];
    if (beta == 0)
        return plain + (likelihood->moves[BETA] > 0 ? likelihood->moves[BETA] * log(epsilon) : 0);
    ttmi_log_sum sum = {.logarithms = plain, .product = 1};
    for (size_t bin = 0; bin < likelihood->bins; bin++)
        if (likelihood->histogram[bin] > 0)
            sum.logarithms += likelihood->histogram[bin] * log(epsilon + beta * (double)bin);
    for (size_t i = 0; i < likelihood->ratio_count; i++)
        ttmi_add_log(&sum, epsilon + beta * likelihood->ratios[i]);
    return ttmi_log_total(sum);
}

/* The rates' distribution given all else. */
typedef struct {
    ttmi_draw *draw;
    const ttmi_rate_likelihood *likelihood;
    const ttmi_prior *priors;       /* [rates] */
    double log_at_risk[TTMI_RATES]; /* with the time that a default prior is worth, so finite */
    bool warming_up;

    size_t rate;             /* the one that varies, if one varies alone */
    double log_total, logit; /* of the expected infections, and of the share over links */
} conditional;

static conditional conditional_of(ttmi_draw *draw, const ttmi_rate_likelihood *likelihood)
{
    conditional c = {.draw = draw, .likelihood = likelihood, .priors = draw->priors};
    for (size_t rate = 0; rate < TTMI_RATES; rate++)
        c.log_at_risk[rate] = log(likelihood->at_risk[rate] + exp(-c.priors[rate].location) / 2);
    return c;
}

static double density_of_rate(const void *context, double log_rate)
{
    const conditional *c = context;
    const ttmi_rate_likelihood *likelihood = c->likelihood;
    const double *rates = c->draw->model.parameters;
    double prior = ttmi_prior_log_density(&c->priors[c->rate], log_rate), rate = exp(log_rate);
    if (c->rate == BETA)
        return prior + infection_log_likelihood(likelihood, rate, rates[EPSILON]);
    if (c->rate == EPSILON && c->draw->transmits)
        return prior + infection_log_likelihood(likelihood, rates[BETA], rate);
    return prior + likelihood->moves[c->rate] * log_rate - likelihood->at_risk[c->rate] * rate;
}

static void redraw_alone(conditional *c, size_t rate)
{
    if (!ttmi_is_sampled(c->draw->sampling, rate))
        return;
    c->rate = rate;
    ttmi_scalar scalar = {.log_density = density_of_rate,
                          .context = c,
                          .guess = log(c->likelihood->moves[rate] + 0.5) - c->log_at_risk[rate]};
    double *value = &c->draw->model.parameters[rate];
    *value = exp(ttmi_overrelax_scalar(&scalar, log(*value), c->warming_up, &c->draw->random));
}

typedef struct {
    double beta, epsilon;
} log_rates;

/* This change of variables keeps volumes. */
static log_rates split_total(const conditional *c, double log_total, double logit)
{
    double log_outside = log_total - fmax(logit, 0) - log1p(exp(-fabs(logit)));
    return (log_rates){.beta = log_outside + logit - c->log_at_risk[BETA],
                       .epsilon = log_outside - c->log_at_risk[EPSILON]};
}

static double prior_of_both(const conditional *c, log_rates logs)
{
    return ttmi_prior_log_density(&c->priors[BETA], logs.beta) +
           ttmi_prior_log_density(&c->priors[EPSILON], logs.epsilon);
}

static double density_of_total(const void *context, double log_total)
{
    const conditional *c = context;
    const ttmi_rate_likelihood *likelihood = c->likelihood;
    log_rates logs = split_total(c, log_total, c->logit);
    return prior_of_both(c, logs) + likelihood->moves[BETA] * log_total -
           exp(logs.beta) * likelihood->at_risk[BETA] -
           exp(logs.epsilon) * likelihood->at_risk[EPSILON];
}

static double density_of_share(const void *context, double logit)
{
    const conditional *c = context;
    log_rates logs = split_total(c, c->log_total, logit);
    return prior_of_both(c, logs) +
           infection_log_likelihood(c->likelihood, exp(logs.beta), exp(logs.epsilon));
}

static void redraw_total_and_share(conditional *c)
{
    double *rates = c->draw->model.parameters;
    double over_links = log(rates[BETA]) + c->log_at_risk[BETA];
    double outside = log(rates[EPSILON]) + c->log_at_risk[EPSILON];
    c->logit = over_links - outside;
    c->log_total = fmax(over_links, outside) + log1p(exp(-fabs(c->logit)));

    ttmi_scalar total = {.log_density = density_of_total,
                         .context = c,
                         .guess = log(c->likelihood->moves[BETA] + 1)};
    c->log_total = ttmi_overrelax_scalar(&total, c->log_total, c->warming_up, &c->draw->random);
    ttmi_scalar share = {.log_density = density_of_share, .context = c};
    c->logit = ttmi_overrelax_scalar(&share, c->logit, c->warming_up, &c->draw->random);

    log_rates logs = split_total(c, c->log_total, c->logit);
    rates[BETA] = exp(logs.beta);
    rates[EPSILON] = exp(logs.epsilon);
}

/* A narrow range for one of the two would pin both their total and their share. */
static bool moves_both_together(const conditional *c)
{
    const ttmi_sampling *sampling = c->draw->sampling;
    if (!ttmi_is_sampled(sampling, BETA) || !ttmi_is_sampled(sampling, EPSILON))
        return false;
    bool by_default =
        c->priors[BETA].family == TTMI_PRIOR_GAMMA && c->priors[EPSILON].family == TTMI_PRIOR_GAMMA;
    return by_default || ttci_below(&c->draw->random, 2) == 0;
}

void ttmi_redraw_rates(ttmi_draw *draw, const ttmi_rate_likelihood *likelihood, bool warming_up)
{
    conditional c = conditional_of(draw, likelihood);
    c.warming_up = warming_up;
    redraw_alone(&c, TTCME_RATE_GAMMA);
    redraw_alone(&c, TTCME_RATE_SIGMA);
    redraw_alone(&c, TTCME_RATE_OMEGA);
    if (!draw->transmits) {
        draw->model.parameters[BETA] = exp(ttmi_draw_from_prior(&c.priors[BETA], &draw->random));
        redraw_alone(&c, EPSILON);
    } else if (moves_both_together(&c)) {
        redraw_total_and_share(&c);
    } else {
        redraw_alone(&c, BETA);
        redraw_alone(&c, EPSILON);
    }
}

/* Tries to switch transmission on with a beta from `proposal`, or off by the reverse move. Epsilon
 * makes way for the infections that beta is expected to cause. */
static void try_switch(const conditional *c, const ttmi_prior *proposal)
{
    ttmi_draw *draw = c->draw;
    const ttmi_rate_likelihood *likelihood = c->likelihood;
    double *rates = draw->model.parameters;
    double log_beta =
        draw->transmits ? log(rates[BETA]) : ttmi_draw_from_prior(proposal, &draw->random);
    double beta = exp(log_beta), epsilon_on = rates[EPSILON], epsilon_off = rates[EPSILON];

    double prior = draw->sampling->transmission_prior;
    double log_odds = log(prior / (1 - prior)) +
                      ttmi_prior_log_density(&c->priors[BETA], log_beta) -
                      ttmi_prior_log_density(proposal, log_beta);
    if (ttmi_is_sampled(draw->sampling, EPSILON)) {
        double factor = 1 + beta * likelihood->at_risk[BETA] / (likelihood->moves[BETA] + 1);
        if (draw->transmits)
            epsilon_off *= factor;
        else
            epsilon_on /= factor;
        log_odds += ttmi_prior_log_density(&c->priors[EPSILON], log(epsilon_on)) -
                    ttmi_prior_log_density(&c->priors[EPSILON], log(epsilon_off));
    }
    log_odds += infection_log_likelihood(likelihood, beta, epsilon_on) -
                infection_log_likelihood(likelihood, 0, epsilon_off);
    if (!ttci_accepts(&draw->random, draw->transmits ? -log_odds : log_odds))
        return;
    draw->transmits = !draw->transmits;
    rates[EPSILON] = draw->transmits ? epsilon_on : epsilon_off;
    rates[BETA] =
        draw->transmits ? beta : exp(ttmi_draw_from_prior(&c->priors[BETA], &draw->random));
}

void ttmi_redraw_transmits(ttmi_draw *draw, const ttmi_rate_likelihood *likelihood)
{
    conditional c = conditional_of(draw, likelihood);

    /* Where transmission is in doubt, it explains about the square root of the infections. */
    const ttmi_prior faint = {.family = TTMI_PRIOR_GAMMA,
                              .location =
                                  log(2 * sqrt(likelihood->moves[BETA] + 1)) - c.log_at_risk[BETA]};
    for (int attempt = 0; attempt < SWITCH_ATTEMPTS; attempt++)
        if (ttci_below(&draw->random, SWITCH_ATTEMPTS) > 0)
            try_switch(&c, attempt == 0 ? &c.priors[BETA] : &faint);
}
