/* Making a model, and checking each thing that the user says of it. */
#include "model/handle.h"

#include "base/error.h"
#include "base/platform/floating.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The range of a rate that is not 0. Products of rates and times then stay finite. */
#define MIN_RATE 1e-100
#define MAX_RATE 1e100

ttc_status ttcme_model_create(ttcme_compartments compartments, ttcme_model **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    if (!ttmi_table_of(compartments))
        return ttci_invalid("argument 'compartments' is %d, which is no ttcme_compartments",
                            compartments);
    ttcme_model *model = calloc(1, sizeof *model);
    if (!model)
        return ttci_no_memory();
    ttmi_model *core = &model->core;
    core->compartments = compartments;
    for (int rate = 0; rate < TTMI_RATES; rate++)
        core->parameters[rate] = ttmi_has_rate(core, (ttcme_rate)rate) ? NAN : 0;
    core->parameters[TTMI_SENSITIVITY] = core->parameters[TTMI_SPECIFICITY] = 1;
    *out = model;
    return TTC_OK;
}

ttc_status ttcme_model_create_sis(double beta, double gamma, double epsilon, ttcme_model **out)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = ttcme_model_create(TTCME_SIS, out);
    if (status)
        return status;
    const double rates[] = {
        [TTCME_RATE_BETA] = beta, [TTCME_RATE_GAMMA] = gamma, [TTCME_RATE_EPSILON] = epsilon};
    for (size_t rate = 0; rate < sizeof rates / sizeof *rates; rate++) {
        status = ttcme_model_set_rate(*out, (ttcme_rate)rate, rates[rate]);
        if (status) {
            ttcme_model_destroy(*out);
            *out = NULL;
            return status;
        }
    }
    return TTC_OK;
}

void ttcme_model_destroy(ttcme_model *model)
{
    if (model)
        ttci_pool_free(&model->pool);
    free(model);
}

int ttcme_model_has_rate(const ttcme_model *model, ttcme_rate rate)
{
    return model && ttmi_has_rate(&model->core, rate);
}

static const char *name_of(const ttcme_model *model)
{
    return ttmi_table_of(model->core.compartments)->name;
}

ttc_status ttcme_model_set_rate(ttcme_model *model, ttcme_rate rate, double value)
{
    TTCI_GUARD_FLOATING();
    if (!model)
        return ttci_null("model");
    if ((unsigned)rate >= TTMI_RATES)
        return ttci_invalid("argument 'rate' is %d, which is no ttcme_rate", rate);
    if (!ttmi_has_rate(&model->core, rate))
        return ttci_invalid("the model %s has no rate %s", name_of(model),
                            ttmi_parameter_names[rate]);
    if (value != 0 && (value < MIN_RATE || value > MAX_RATE)) /* NaN passes */
        return ttci_invalid("the rate %s is %g; it must be 0, or from 1e-100 to 1e100",
                            ttmi_parameter_names[rate], value);
    model->core.parameters[rate] = value;
    return TTC_OK;
}

static ttc_status check_accuracy(const char *name, double value)
{
    if (value > 0 && value <= 1)
        return TTC_OK;
    return ttci_invalid("the %s is %g; it must be above 0, and at most 1", name, value);
}

ttc_status ttcme_model_set_test(ttcme_model *model, double sensitivity, double specificity)
{
    TTCI_GUARD_FLOATING();
    if (!model)
        return ttci_null("model");
    ttc_status status = check_accuracy("sensitivity", sensitivity);
    if (status)
        return status;
    status = check_accuracy("specificity", specificity);
    if (status)
        return status;
    model->core.parameters[TTMI_SENSITIVITY] = sensitivity;
    model->core.parameters[TTMI_SPECIFICITY] = specificity;
    return TTC_OK;
}

ttc_status ttcme_model_set_test_unknown(ttcme_model *model, int sensitivity, int specificity)
{
    TTCI_GUARD_FLOATING();
    if (!model)
        return ttci_null("model");
    if (sensitivity)
        model->core.parameters[TTMI_SENSITIVITY] = NAN;
    if (specificity)
        model->core.parameters[TTMI_SPECIFICITY] = NAN;
    return TTC_OK;
}

ttc_status ttcme_model_set_first(ttcme_model *model, ttcme_first first, double prevalence)
{
    TTCI_GUARD_FLOATING();
    if (!model)
        return ttci_null("model");
    if ((unsigned)first > TTCME_FIRST_PREVALENCE)
        return ttci_invalid("argument 'first' is %d, which is no ttcme_first", first);
    if (first == TTCME_FIRST_PREVALENCE && !(prevalence >= 0 && prevalence <= 1))
        return ttci_invalid("the first prevalence is %g; it must be from 0 to 1", prevalence);
    if (first == TTCME_FIRST_STATIONARY && !ttmi_table_of(model->core.compartments)->cyclic)
        return ttci_invalid("the first state cannot be stationary under the model %s, in which "
                            "every epidemic ends; give the share first infected",
                            name_of(model));
    model->core.first = first;
    model->core.prevalence = first == TTCME_FIRST_PREVALENCE ? prevalence : 0;
    model->core.first_chosen = true;
    return TTC_OK;
}

/* Copies a name into the model, which stays usable if memory runs out. */
static ttc_status keep_name(ttcme_model *model, const char *name, size_t count, const char **copy)
{
    if (count == TTMI_MAX_EFFECTS)
        return ttci_fail(TTC_ERROR_LIMIT, "a model may have %d effects", TTMI_MAX_EFFECTS);
    *copy = ttci_take_text(&model->pool, name);
    model->pool.failed = false;
    return *copy ? TTC_OK : ttci_no_memory();
}

ttc_status ttcme_model_add_covariate(ttcme_model *model, ttcme_hazard hazard, const char *covariate)
{
    TTCI_GUARD_FLOATING();
    if (!model)
        return ttci_null("model");
    if (!covariate)
        return ttci_null("covariate");
    if ((unsigned)hazard >= TTMI_HAZARDS)
        return ttci_invalid("argument 'hazard' is %d, which is no ttcme_hazard", hazard);
    if (hazard == TTCME_HAZARD_RECOVERY && !ttmi_has_rate(&model->core, TTCME_RATE_GAMMA))
        return ttci_invalid("the model %s has no recovery for '%.200s' to act on", name_of(model),
                            covariate);
    for (size_t i = 0; i < model->term_count; i++)
        if (model->terms[i].hazard == hazard && strcmp(model->terms[i].covariate, covariate) == 0)
            return TTC_OK;

    ttmi_model_term term = {.hazard = hazard};
    ttc_status status = keep_name(model, covariate, model->term_count, &term.covariate);
    if (status)
        return status;
    model->terms[model->term_count++] = term;
    return TTC_OK;
}

ttc_status ttcme_model_set_effect(ttcme_model *model, const char *name, double value)
{
    TTCI_GUARD_FLOATING();
    if (!model)
        return ttci_null("model");
    if (!name)
        return ttci_null("name");
    if (isinf(value))
        return ttci_invalid("the effect %.200s is %g; it must be finite", name, value);
    for (size_t i = 0; i < model->given_effect_count; i++) {
        if (strcmp(model->given_effects[i].name, name) == 0) {
            model->given_effects[i].value = value;
            return TTC_OK;
        }
    }

    ttmi_given_effect effect = {.value = value};
    ttc_status status = keep_name(model, name, model->given_effect_count, &effect.name);
    if (status)
        return status;
    model->given_effects[model->given_effect_count++] = effect;
    return TTC_OK;
}
