/* The scales on which estimation moves the parameters: the logarithm of a rate, the logit of an
 * accuracy of the test, and an effect as it is. On them every hazard is log-linear. */
#ifndef TTMI_SCALES_H
#define TTMI_SCALES_H

#include "model/model.h"

static inline bool ttmi_is_rate(size_t parameter) { return parameter < TTMI_RATES; }
static inline bool ttmi_is_effect(size_t parameter) { return parameter >= TTMI_FIRST_EFFECT; }

double ttmi_to_scale(size_t parameter, double value);
double ttmi_from_scale(size_t parameter, double scaled);

/* Whether an effect's hazard ratio multiplies a rate. */
bool ttmi_effect_multiplies(const ttmi_model *model, size_t effect, ttcme_rate rate);

/* Whether an effect takes its covariate from the source of an infection, and not from the node that
 * changes its state. */
bool ttmi_is_effect_of_source(const ttmi_model *model, size_t effect);

/* Whether an effect's covariate can be given another centre: each rate that the effect multiplies
 * is unknown or 0, and so absorbs the change. */
bool ttmi_can_centre(const ttmi_model *model, size_t effect);

/* Writes the coefficients, one for each parameter, that combine the scaled parameters of a model
 * into this parameter's scaled value with all covariates 0. */
void ttmi_uncentring_form(const ttmi_model *model, size_t parameter, double *form);

/* That value. It is finite even where the rate itself is too small or too large for a double. */
double ttmi_scaled_at_zero(const ttmi_model *model, size_t parameter);

/* The same model with all its centres at 0, which is how the user sees it. */
ttmi_model ttmi_uncentred(const ttmi_model *model);

#endif
