/* Centring and scaling the covariates, so that a fit takes like steps in all its parameters. */
#ifndef TTMI_STANDARDISE_H
#define TTMI_STANDARDISE_H

#include "data/study.h"

/* Centres each covariate on its mean, if the rates that it multiplies are unknown or 0 and so can
 * absorb that. Writes the unit of each of the model's parameters; see solvers/gradient.h. */
void ttmi_standardise(const ttcme_data *data, ttmi_model *model, double *units);

#endif
