/* The routines that give an analysis its model, format, data and network. R has checked the types
 * of their arguments, and passes a value of an enum as its number. */
#ifndef TTCROSS_R_ANALYSIS_INPUTS_H
#define TTCROSS_R_ANALYSIS_INPUTS_H

#include <Rinternals.h>

SEXP model_create(SEXP pointer, SEXP compartments);
SEXP model_set_rate(SEXP pointer, SEXP rate, SEXP value);

/* An accuracy of NA is to be estimated. */
SEXP model_set_test(SEXP pointer, SEXP sensitivity, SEXP specificity);
SEXP model_set_first(SEXP pointer, SEXP first, SEXP prevalence);
SEXP model_add_covariate(SEXP pointer, SEXP hazard, SEXP name);
SEXP model_set_effect(SEXP pointer, SEXP name, SEXP value);

/* `settings` is a list by the names of the R arguments. The model must be complete. */
SEXP format_create(SEXP pointer, SEXP settings);

/* `bytes` is a raw vector. */
SEXP format_add_text(SEXP pointer, SEXP name, SEXP bytes);

/* An analysis takes only one of these four. */
SEXP data_read(SEXP pointer, SEXP path);
SEXP data_read_members(SEXP pointer, SEXP path);
SEXP data_read_network_nodes(SEXP pointer, SEXP path);
SEXP data_create(SEXP pointer, SEXP nodes);

/* Adds groups whose nodes have the names of the first group's, until there are `count`. */
SEXP data_repeat_group(SEXP pointer, SEXP count);
SEXP data_read_covariates(SEXP pointer, SEXP path);

/* Each of these replaces the analysis' network. */
SEXP network_read(SEXP pointer, SEXP path);
SEXP network_create_shape(SEXP pointer, SEXP shape);

#endif
