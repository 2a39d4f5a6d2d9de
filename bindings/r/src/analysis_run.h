/* The routines that set an analysis' options, and run it. */
#ifndef TTCROSS_R_ANALYSIS_RUN_H
#define TTCROSS_R_ANALYSIS_RUN_H

#include <Rinternals.h>

/* `settings` is a list by the names of the R arguments. What it lacks keeps its default. */
SEXP options_set(SEXP pointer, SEXP settings);
SEXP options_read_priors(SEXP pointer, SEXP path);

/* These two take the analysis' network as it is now. */
SEXP options_set_link_priors(SEXP pointer, SEXP probability);
SEXP options_set_start_network(SEXP pointer);

SEXP options_set_parameter_prior(SEXP pointer, SEXP name, SEXP low, SEXP high);

/* Makes the result of "loglik", "fit", "infer" or "sample". Unless `has_network`, the analysis'
 * network is left out. An interrupt stops the library, and then goes on as R's own. */
SEXP analysis_compute(SEXP pointer, SEXP command, SEXP has_network);

/* Adds a simulated study to the data. */
SEXP analysis_simulate(SEXP pointer, SEXP settings);

#endif
