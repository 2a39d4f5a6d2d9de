/* The summaries of the data that a fit starts from. */
#ifndef TTMI_SUMMARY_H
#define TTMI_SUMMARY_H

#include "data/moves.h"
#include "data/study.h"

/* Centres each covariate on its mean, if the rates that it multiplies are unknown or 0 and so can
 * absorb that. Writes the unit of each of the model's parameters; see solvers/gradient.h. */
void ttmi_standardise(const ttcme_data *data, ttmi_model *model, double *units);

#endif
