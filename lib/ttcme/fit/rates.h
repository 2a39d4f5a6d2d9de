/* Estimating the unknown rates for a given network. */
#ifndef TTMI_RATES_H
#define TTMI_RATES_H

#include "posterior/progress.h"

typedef struct {
    const ttcme_network *network; /* over all the groups */
    const ttcme_solver *solvers;  /* [groups] */
    const bool *unknown;          /* [TTMI_RATES]: which rates to fit */
    double tolerance;             /* the fit ends when a step gains less log-likelihood */
} ttmi_fit_settings;

/* Gives the unknown rates of the likelihood's model rough values, from the changes seen. */
void ttmi_start_rates(ttmi_likelihood *likelihood);

/* Moves the rates of the likelihood's model to their maximum, and keeps their entries of `errors`
 * at their standard errors on the way. After an error or a stop, the rates are the best so far. */
ttc_status ttmi_fit_rates(ttmi_likelihood *likelihood, const ttmi_fit_settings *settings,
                          ttmi_progress *progress, double errors[TTMI_RATES]);

#endif
