/* What a user should know before trusting an inference. */
#include "inference/study.h"

#include <math.h>

#define CLOSE_LOSS 3.0 /* odds of 20 to 1 */

ttc_status ttmi_note_rates(ttmi_study *s)
{
    ttcme_result *r = s->result;
    ttc_status status = TTC_OK;
    for (int i = 0; i < TTMI_RATES && !status && !r->stop; i++)
        if (s->unknown[i] && !(r->errors[i] < r->model.rates[i]))
            status = ttmi_result_note(r, "The data say little about %s: %s.", ttmi_rate_names[i],
                                      isfinite(r->errors[i]) ? "its error exceeds it"
                                                             : "its error has no bound");
    return status;
}

ttc_status ttmi_note_doubts(ttmi_study *s)
{
    ttcme_result *r = s->result;
    size_t pairs = s->likelihood.data->pairs, open = 0;
    for (size_t k = 0; k < pairs && !r->stop; k++)
        open += r->has_probabilities ? fabs(r->probabilities[k] - 0.5) < 0.45
                                     : isfinite(s->log_odds[k]) && s->losses[k] < CLOSE_LOSS;
    ttc_status status = TTC_OK;
    if (open > 0)
        status = ttmi_result_note(
            r,
            "The data do not settle the network: %s%zu of the %zu pairs could be "
            "either way (odds within about 20 to 1). The network given is only the "
            "likeliest found%s.",
            r->has_probabilities ? "" : "at least ", open, pairs,
            r->has_probabilities ? "" : "; ask for the link probabilities");
    if (!status && 10 * open > pairs && (s->unknown[0] || s->unknown[1] || s->unknown[2]))
        status = ttmi_result_note(
            r, "The rates were fitted to that one network, so they are less sure than "
               "their errors say, and beta is likely too high; probabilities take them as known.");
    if (!status && s->limit == TTC_STOP_BUDGET && !r->stop)
        status = ttmi_result_note(
            r, "The search spent its evaluations; more may find a likelier network.");
    if (!status && s->sampled_approximately)
        status = ttmi_result_note(r, "The link probabilities rest on the approximate solver.");
    if (!status && r->refusals > 0)
        status = ttmi_result_note(
            r, "The solver refused %llu of the networks tried, which were passed over.",
            (unsigned long long)r->refusals);
    return status;
}
