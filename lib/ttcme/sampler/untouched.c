/* Finding the parameters that have nothing to act on. */
#include "sampler/untouched.h"

#include "model/scales.h"

#include <math.h>

static bool may_have_links(const ttmi_sampling *sampling)
{
    if (sampling->network)
        return sampling->network->links > 0;
    for (size_t pair = 0; pair < sampling->data->pairs; pair++)
        if (sampling->log_odds[pair] != -INFINITY)
            return true;
    return false;
}

static bool effect_acts(const ttmi_sampling *sampling, size_t effect)
{
    const ttmi_model *model = &sampling->model;
    bool has_rate = false;
    for (int rate = 0; rate < TTMI_RATES; rate++)
        has_rate |= ttmi_effect_multiplies(model, effect, (ttcme_rate)rate) &&
                    model->parameters[rate] != 0 &&
                    (rate != TTCME_RATE_BETA || may_have_links(sampling));
    for (size_t i = 0; has_rate && i < sampling->profile_count; i++)
        if (sampling->profiles[i].covariates[effect] != 0)
            return true;
    return false;
}

static bool is_touched(const ttmi_sampling *sampling, size_t parameter)
{
    if (ttmi_is_effect(parameter))
        return effect_acts(sampling, parameter - TTMI_FIRST_EFFECT);
    if (!ttmi_is_rate(parameter))
        return ttmi_has_tests(sampling->data, &sampling->model);
    return parameter != TTCME_RATE_BETA || may_have_links(sampling);
}

void ttmi_fix_untouched(ttmi_sampling *sampling, bool *untouched)
{
    double *parameters = sampling->model.parameters;
    for (size_t i = 0; i < ttmi_parameter_count(&sampling->model); i++) {
        untouched[i] = isnan(parameters[i]) && !is_touched(sampling, i);
        if (untouched[i])
            parameters[i] = ttmi_is_rate(i) || ttmi_is_effect(i) ? 0 : 1;
    }
}
