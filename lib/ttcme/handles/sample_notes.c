/* When each note on a sample applies, and its words. */
#include "handles/sample_notes.h"

#include "handles/fit_notes.h"
#include "handles/notes.h"
#include "model/scales.h"

/* They say little of the network if the likely links are less than this share of those expected. */
#define LEAST_SHARE_FOUND 0.5

/* A parameter rests on its prior if its interval is still this share of the prior's width. */
#define SHARE_OF_PRIOR_WIDTH 0.8
#define NORMAL_WIDTH 3.92  /* of the central 95%, in standard deviations */
#define UNIFORM_WIDTH 0.75 /* about that of an accuracy, which must be better than chance */

/* A rate's default prior is too wide for that test. It sets the lower end of an interval whose ends
 * are in this ratio, and the upper end of one that reaches this multiple of its mean. */
#define VAGUE_RATIO 100.0
#define HIGH_MULTIPLE 2.0

/* With more series in a group, a stationary first state gets a warning. */
enum { MOST_LEAD_INS = 2 };

static ttc_status note_convergence(ttcme_result *r, const ttmi_chains *run)
{
    const ttmi_summary *summary = r->summary;
    size_t sweeps = run->schedule.sweeps, goal = run->schedule.effective_draws;
    if (summary->includes_warm_up || isnan(summary->rhat))
        return ttmi_result_note(
            r, "Warning: the chains were stopped before they had left their warm-up behind, so the "
               "result depends on where they started. Let them run for longer.");
    const char *advice = r->stop == TTC_STOP_REQUEST
                             ? "Let them run for longer"
                             : "Allow more with --sweeps, or ttcme_options_set_max_sweeps()";
    if (!ttmi_quantities_converged(summary, goal))
        return ttmi_result_note(
            r,
            "Warning: the chains have not converged in %zu sweeps each: the worst R-hat is %.3f, "
            "and the fewest effective draws are %.0f, of %zu sought. %s.",
            sweeps, summary->rhat, floor(summary->effective_draws), goal, advice);
    if (!ttmi_links_converged(summary, goal))
        return ttmi_result_note(r,
                                "Warning: the chains have not converged on the links in %zu sweeps "
                                "each: a probability near 1/2 has an error of about %.2f. %s.",
                                sweeps, summary->link_error, advice);
    return TTC_OK;
}

/* The paths before each series adapt to the current links, and the chains may all stay with them.
 */
static ttc_status note_lead_ins(ttcme_result *r, const ttmi_sampling *sampling)
{
    if (sampling->network || sampling->model.first != TTCME_FIRST_STATIONARY)
        return TTC_OK;
    for (size_t g = 0; g < sampling->data->group_count; g++)
        if (sampling->data->groups[g].series_count > MOST_LEAD_INS)
            return ttmi_result_note(r, "Warning: with a stationary first state and several series "
                                       "in a group, the links mix slowly, and R-hat may not show "
                                       "it. Compare with a run that leaves out --first.");
    return TTC_OK;
}

static ttc_status note_links(ttcme_result *r, const ttmi_sampling *sampling)
{
    const ttmi_transmission_evidence evidence = {.prior = sampling->transmission_prior,
                                                 .posterior = r->summary->transmission_probability};
    if (ttmi_lacks_evidence(&evidence))
        return ttmi_note_lack_of_evidence(r, &evidence);
    if (sampling->network)
        return TTC_OK;
    double expected = 0, found = 0;
    for (size_t pair = 0; pair < sampling->data->pairs; pair++) {
        double probability = r->probabilities[pair];
        if (isinf(sampling->log_odds[pair]))
            continue;
        expected += probability;
        found += probability > 0.5 ? 2 * probability - 1 : 0;
    }
    if (expected < 1 || found >= LEAST_SHARE_FOUND * expected)
        return TTC_OK;
    return ttmi_result_note(
        r,
        "The data say little about who is linked: they suggest about %.0f links, but leave most of "
        "those in doubt. Go by the probabilities, and not by the list of links.",
        r->summary->marginals[TTMI_LINK_COUNT].statistics[TTCME_STATISTIC_VALUE]);
}

/* Whether a rate is reported far from the covariates that were seen, which widens its interval. */
static bool is_extrapolated(const ttmi_sampling *sampling, ttcme_rate rate)
{
    for (size_t e = 0; e < sampling->model.effect_count; e++)
        if (ttmi_effect_multiplies(&sampling->model, e, rate) &&
            fabs(sampling->priors.means[e]) > sampling->priors.spreads[e])
            return true;
    return false;
}

static bool rests_on_prior(const ttcme_result *r, const ttmi_sampling *sampling, size_t parameter)
{
    const ttmi_marginal *marginal = &r->summary->marginals[parameter];
    double low = marginal->statistics[TTCME_STATISTIC_LOW];
    double high = marginal->statistics[TTCME_STATISTIC_HIGH];
    /* An interval of beta that starts at 0 speaks of transmission, and not of the prior's width. */
    if (!marginal->draws || (parameter == TTCME_RATE_BETA && low == 0))
        return false;
    const ttmi_prior *prior = &sampling->priors.of[parameter];
    if (prior->family == TTMI_PRIOR_UNIFORM)
        return high - low > SHARE_OF_PRIOR_WIDTH * UNIFORM_WIDTH;
    if (prior->family == TTMI_PRIOR_NORMAL)
        return ttmi_to_scale(parameter, high) - ttmi_to_scale(parameter, low) >
               SHARE_OF_PRIOR_WIDTH * NORMAL_WIDTH * prior->deviation;
    return !is_extrapolated(sampling, (ttcme_rate)parameter) &&
           (high > VAGUE_RATIO * low || high > HIGH_MULTIPLE * exp(prior->location));
}

ttc_status ttmi_note_sample(ttcme_result *r, const ttmi_chains *run)
{
    ttc_status status = note_convergence(r, run);
    if (status)
        return status;
    status = note_lead_ins(r, run->sampling);
    if (status)
        return status;
    status = ttmi_note_untouched(r);
    if (status || r->summary->includes_warm_up)
        return status;
    status = note_links(r, run->sampling);
    for (size_t i = 0; !status && i < ttmi_parameter_count(&r->model); i++)
        if (rests_on_prior(r, run->sampling, i))
            status = ttmi_result_note(r,
                                      "The data say little about %s: at least one end of its "
                                      "interval rests on its prior.",
                                      r->names[i]);
    return status;
}
