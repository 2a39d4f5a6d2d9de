/* How far a result can be trusted, and what it shows of transmission. */
#include "summary/verdict.h"

#include "summary/diagnostics.h"

#include <math.h>
#include <string.h>

#define STRONG_P_VALUE 0.001

/* The data multiply the odds of transmission by a Bayes factor. Evidence also has to leave
 * transmission likely, whatever its prior was. */
#define STRONG_BAYES_FACTOR 20.0
#define STRONG_PROBABILITY 0.95
#define LEAST_BAYES_FACTOR 3.0
#define LEAST_PROBABILITY 0.5

#define DEFAULT_TRANSMISSION_PRIOR 0.5

#define WARNING_PREFIX "Warning: " /* as ttcme_result_note() promises */

static bool has_note(const ttcme_result *result, const char *words)
{
    for (size_t i = 0; i < ttcme_result_note_count(result); i++)
        if (strstr(ttcme_result_note(result, i), words))
            return true;
    return false;
}

run_standing standing_of(const outcome *run)
{
    ttc_stop stop = ttcme_result_stop(run->result);
    if (stop == TTC_STOP_ERROR)
        return STOPPED;
    if (run->request->command == SAMPLE) {
        if (stop == TTC_STOP_COMPLETE)
            return FINISHED;
        /* Only its note tells that a summary includes the warm-up. */
        bool warming_up =
            isnan(worst_diagnostics(run->result).rhat) || has_note(run->result, "their warm-up");
        return warming_up ? STOPPED : UNCONVERGED;
    }
    if (stop == TTC_STOP_REQUEST)
        return STOPPED;
    if (ttcme_result_log_likelihood(run->result) == -INFINITY)
        return IMPOSSIBLE;
    return stop == TTC_STOP_COMPLETE ? FINISHED : SEARCH_CUT_SHORT;
}

bool has_estimates(const outcome *run)
{
    run_standing standing = standing_of(run);
    return standing != STOPPED && standing != IMPOSSIBLE;
}

double transmission_prior_of(const request *req)
{
    return req->transmission_prior > 0 ? req->transmission_prior : DEFAULT_TRANSMISSION_PRIOR;
}

static transmission_verdict judge_posterior(double posterior, double prior)
{
    if (prior == 1)
        return ASSUMED;
    if (isnan(posterior))
        return FAILED_TO_TEST;
    double bayes_factor = posterior * (1 - prior) / (prior * (1 - posterior));
    if (bayes_factor >= STRONG_BAYES_FACTOR && posterior >= STRONG_PROBABILITY)
        return STRONG_EVIDENCE;
    if (bayes_factor >= LEAST_BAYES_FACTOR && posterior >= LEAST_PROBABILITY)
        return SOME_EVIDENCE;
    return NO_CLEAR_EVIDENCE;
}

static transmission_verdict judge_p_value(double p_value)
{
    if (isnan(p_value))
        return FAILED_TO_TEST;
    if (p_value < STRONG_P_VALUE)
        return STRONG_EVIDENCE;
    return p_value < SIGNIFICANT_P_VALUE ? SOME_EVIDENCE : NO_CLEAR_EVIDENCE;
}

transmission_verdict judge_transmission(const outcome *run)
{
    const request *req = run->request;
    bool samples_links = req->command == SAMPLE && seeks_links(req);
    bool is_left_out = isnan(ttcme_result_rate(run->result, TTCME_RATE_BETA));
    if (req->rates[TTCME_RATE_BETA] == 0)
        return RULED_OUT;
    double probability = ttcme_result_transmission_probability(run->result);
    if (req->command == INFER && !isnan(probability))
        return judge_posterior(probability, transmission_prior_of(req));
    if (samples_links ? is_left_out
                      : ttcme_network_link_count(ttcme_result_network(run->result)) == 0)
        return NO_LINKS;
    if (!isnan(req->rates[TTCME_RATE_BETA]))
        return ASSUMED;
    if (req->command == INFER)
        return LINKS_CHOSEN;
    if (req->command == SAMPLE)
        return judge_posterior(probability, transmission_prior_of(req));
    return judge_p_value(ttcme_result_transmission_p_value(run->result));
}

bool probabilities_take_rates_as_known(const outcome *run)
{
    if (run->request->command != INFER || !has_probabilities(run))
        return false;
    return ttcme_result_rate(run->result, TTCME_RATE_BETA) > 0 &&
           ttcme_result_quantity(run->result, "beta", TTCME_STATISTIC_HIGH) != INFINITY;
}

bool is_warning(const char *note)
{
    return strncmp(note, WARNING_PREFIX, strlen(WARNING_PREFIX)) == 0;
}
