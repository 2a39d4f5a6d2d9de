/* The likelihood-ratio test of a fit against one with no transmission over links. */
#ifndef TTMI_TRANSMISSION_H
#define TTMI_TRANSMISSION_H

#include "fit/maximum.h"

typedef struct {
    double null_log_likelihood, p_value;
} ttmi_transmission_test;

/* For a fit that is finished; `given` is its model as the user gave it. Both numbers are NaN unless
 * the fit estimated the link rate, and the solvers can fit the model without it. Then
 * `null_parameters` receives those of that fit, with the covariates centred as in this one. */
ttc_status ttmi_test_transmission(const ttmi_fit *fit, const ttmi_model *given,
                                  ttmi_transmission_test *test, double *null_parameters);

/* The chance that a chi-squared variable with at least 1 degree of freedom exceeds x > 0. */
double ttmi_chi_squared_tail(double x, size_t degrees);

#endif
