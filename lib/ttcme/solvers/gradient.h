/* The log-likelihood together with its derivatives by the parameters. */
#ifndef TTMI_GRADIENT_H
#define TTMI_GRADIENT_H

#include "solvers/likelihood.h"

typedef struct {
    const ttmi_parts *parts;

    /* [parameters]: which derivatives are wanted. Each is by the parameter on its scale (see
     * model/scales.h), counted in its unit: a change that alters a hazard by a factor of about e.
     */
    const bool *wanted;
    const double *units;

    /* No derivative is needed unless the log-likelihood is above this. */
    double threshold;

    /* Called now and then, and returns false to abandon the work. */
    bool (*continues)(void *user);
    void *user;
} ttmi_gradient_request;

/* Writes the log-likelihood, which is NaN if the work was abandoned. If it is above the threshold,
 * also writes a derivative for each parameter, which is 0 if it is not wanted. */
ttc_status ttmi_gradient(const ttmi_likelihood *likelihood, const ttmi_gradient_request *request,
                         double *value, double *derivatives);

/* Whether the derivatives of these parts have more than rounding error. */
bool ttmi_is_noisy(const ttmi_part *parts, size_t count);

#endif
