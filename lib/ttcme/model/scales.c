/* Moving parameters to and from their scales, and between centres of the covariates. */
#include "model/scales.h"

#include <math.h>

double ttmi_to_scale(size_t parameter, double value)
{
    if (ttmi_is_effect(parameter))
        return value;
    return log(ttmi_is_rate(parameter) ? value : value / (1 - value));
}

double ttmi_from_scale(size_t parameter, double scaled)
{
    if (ttmi_is_effect(parameter))
        return scaled;
    return ttmi_is_rate(parameter) ? exp(scaled) : 1 / (1 + exp(-scaled));
}

bool ttmi_effect_multiplies(const ttmi_model *model, size_t effect, ttcme_rate rate)
{
    static const bool multiplies[TTMI_HAZARDS][TTMI_RATES] = {
        [TTCME_HAZARD_SUSCEPTIBILITY] = {[TTCME_RATE_BETA] = true, [TTCME_RATE_EPSILON] = true},
        [TTCME_HAZARD_INFECTIVITY] = {[TTCME_RATE_BETA] = true},
        [TTCME_HAZARD_RECOVERY] = {[TTCME_RATE_GAMMA] = true},
        [TTCME_HAZARD_OUTSIDE] = {[TTCME_RATE_EPSILON] = true},
    };
    return multiplies[model->hazards[effect]][rate];
}

bool ttmi_is_effect_of_source(const ttmi_model *model, size_t effect)
{
    return model->hazards[effect] == TTCME_HAZARD_INFECTIVITY;
}

bool ttmi_can_centre(const ttmi_model *model, size_t effect)
{
    for (size_t rate = 0; rate < TTMI_RATES; rate++)
        if (ttmi_effect_multiplies(model, effect, (ttcme_rate)rate) && model->parameters[rate] > 0)
            return false;
    return true;
}

void ttmi_uncentring_form(const ttmi_model *model, size_t parameter, double *form)
{
    for (size_t i = 0; i < ttmi_parameter_count(model); i++)
        form[i] = i == parameter;
    for (size_t e = 0; ttmi_is_rate(parameter) && e < model->effect_count; e++)
        if (ttmi_effect_multiplies(model, e, (ttcme_rate)parameter))
            form[TTMI_FIRST_EFFECT + e] = -model->centres[e];
}

/* What the move to covariates of 0 adds to a scaled parameter. */
static double uncentring_shift(const ttmi_model *model, size_t parameter)
{
    double shift = 0;
    for (size_t e = 0; ttmi_is_rate(parameter) && e < model->effect_count; e++)
        if (model->centres[e] != 0 && ttmi_effect_multiplies(model, e, (ttcme_rate)parameter))
            shift -= model->centres[e] * model->parameters[TTMI_FIRST_EFFECT + e];
    return shift;
}

double ttmi_scaled_at_zero(const ttmi_model *model, size_t parameter)
{
    return ttmi_to_scale(parameter, model->parameters[parameter]) +
           uncentring_shift(model, parameter);
}

ttmi_model ttmi_uncentred(const ttmi_model *model)
{
    ttmi_model uncentred = *model;
    for (size_t rate = 0; rate < TTMI_RATES; rate++)
        if (uncentring_shift(model, rate) != 0) /* any other rate keeps its bits */
            uncentred.parameters[rate] = exp(ttmi_scaled_at_zero(model, rate));
    for (size_t e = 0; e < model->effect_count; e++)
        uncentred.centres[e] = 0;
    return uncentred;
}
