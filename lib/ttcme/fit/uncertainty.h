/* Standard errors and 95% intervals, from the curvature at the maximum. */
#ifndef TTMI_UNCERTAINTY_H
#define TTMI_UNCERTAINTY_H

#include "fit/maximum.h"

typedef enum {
    TTMI_NOT_FITTED, /* it was given, or its fit was stopped or impossible */
    TTMI_UNTOUCHED,  /* the likelihood does not depend on it */
    TTMI_CONFOUNDED, /* the design cannot tell it from others */
    TTMI_VAGUE,      /* what was seen says little about it, or puts it at a bound */
    TTMI_DETERMINED
} ttmi_standing;

/* Of one parameter, with all covariates 0. */
typedef struct {
    ttmi_standing standing;
    double error, low, high;
} ttmi_uncertainty;

/* After ttmi_fit_finish(), writes the entry of each unknown parameter. */
ttc_status ttmi_find_uncertainties(const ttmi_fit *fit, ttmi_uncertainty *uncertainties);

/* How far the estimates would move if their coordinates became `x`. Returns the largest move in
 * standard errors, and writes whose it is. */
double ttmi_largest_shift(const ttmi_fit *fit, const double *x, size_t *parameter);

#endif
