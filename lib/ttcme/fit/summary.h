/* The summaries of the data that a fit starts from. */
#ifndef TTMI_SUMMARY_H
#define TTMI_SUMMARY_H

#include "data/study.h"
#include "model/guess.h"

ttmi_move_counts ttmi_count_moves(const ttcme_data *data);

/* The sum of the weights of all links, in both directions. */
double ttmi_total_weight(const ttcme_network *network);

/* Centres each covariate on its mean, if the rates that it multiplies are unknown or 0 and so can
 * absorb that. Writes the unit of each of the model's parameters; see solvers/gradient.h. */
void ttmi_standardise(const ttcme_data *data, ttmi_model *model, double *units);

#endif
