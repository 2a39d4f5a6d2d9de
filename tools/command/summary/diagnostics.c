/* How far a run of the sampler has come. */
#include "summary/diagnostics.h"

#include <math.h>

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
