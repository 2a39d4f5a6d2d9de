/* A search of one network's neighbourhood by flips, swaps and short alternating paths. It needs no
 * help from the approximate solver. */
#ifndef TTMI_LOCAL_SEARCH_H
#define TTMI_LOCAL_SEARCH_H

#include "posterior/posterior.h"

/* A smaller gain may be a solver's error. */
#define TTMI_SIGNIFICANT_GAIN 1e-6

typedef struct {
    double (*evaluate)(void *user); /* the value of the posterior's current network */
    bool (*continues)(void *user);  /* false once no more may be evaluated */
    void *user;
} ttmi_objective;

/* Evaluates networks near the posterior's, and then returns to it: it is for the objective to
 * remember the best. Longer moves are left out once shorter ones have gained. */
ttc_status ttmi_search_neighbourhood(ttmi_posterior *posterior, const ttmi_objective *objective);

#endif
