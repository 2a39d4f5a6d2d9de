/* How far a computation has come. */
#include "summary/diagnostics.h"

#include <math.h>
#include <stdio.h>

diagnostics worst_diagnostics(const ttcme_result *result)
{
    size_t chains = ttcme_result_chain_count(result);
    diagnostics worst = {.sweeps = chains > 0 ? ttcme_result_evaluations(result) / chains : 0,
                         .rhat = NAN,
                         .effective_draws = NAN};
    /* fmax() and fmin() pass over the NaN of a quantity that was given. */
    for (size_t i = 0; i < ttcme_result_quantity_count(result); i++) {
        const char *name = ttcme_result_quantity_name(result, i);
        worst.rhat = fmax(worst.rhat, ttcme_result_quantity(result, name, TTCME_STATISTIC_RHAT));
        worst.effective_draws =
            fmin(worst.effective_draws,
                 ttcme_result_quantity(result, name, TTCME_STATISTIC_EFFECTIVE_DRAWS));
    }
    return worst;
}

static void describe_likelihood(const ttcme_result *so_far, char *text, size_t size)
{
    double evaluations = (double)ttcme_result_evaluations(so_far);
    double value = ttcme_result_log_likelihood(so_far);
    if (evaluations > 0)
        snprintf(text, size, "%.0f evaluations, log-likelihood %.3f", evaluations, value);
    else
        snprintf(text, size, "log-likelihood %.3f", value);
}

static void describe_diagnostics(const ttcme_result *so_far, char *text, size_t size)
{
    diagnostics worst = worst_diagnostics(so_far);
    if (isnan(worst.rhat))
        snprintf(text, size, "%llu sweeps, warming up", worst.sweeps);
    else
        snprintf(text, size, "%llu sweeps, R-hat %.3f, %.0f effective draws", worst.sweeps,
                 worst.rhat, worst.effective_draws);
}

bool describe_progress(command_id command, const ttcme_result *so_far, char *text, size_t size)
{
    if (command == SAMPLE)
        describe_diagnostics(so_far, text, size);
    else if (isfinite(ttcme_result_log_likelihood(so_far)))
        describe_likelihood(so_far, text, size);
    else
        return false;
    return true;
}
