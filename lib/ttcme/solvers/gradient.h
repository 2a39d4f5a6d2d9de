/* The log-likelihood together with its derivatives by the parameters. */
#ifndef TTMI_GRADIENT_H
#define TTMI_GRADIENT_H

#include "solvers/likelihood.h"

typedef struct {
    const ttcme_network *network; /* over all the groups */
    const ttcme_solver *solvers;  /* [groups] */

    /* [parameters]: which derivatives are wanted. Each is by the parameter on its scale (see
     * model/scales.h), counted in its unit: a change that alters a hazard by a factor of about e.
     */
    const bool *wanted;
    const double *units;

    /* No derivative is needed unless the log-likelihood is above this. */
    double threshold;

    /* Called between the parts of the work, and returns false to abandon it. */
    bool (*continues)(void *user);
    void *user;
} ttmi_gradient_request;

/* Writes the log-likelihood, which is NaN if the work was abandoned. If it is above the threshold,
 * also writes a derivative for each parameter, which is 0 if it is not wanted. */
ttc_status ttmi_gradient(const ttmi_likelihood *likelihood, const ttmi_gradient_request *request,
                         double *value, double *derivatives);

/* Whether the derivatives from these solvers, one for each group, have more than rounding error. */
bool ttmi_is_noisy(const ttcme_data *data, const ttcme_solver *solvers);

#endif
