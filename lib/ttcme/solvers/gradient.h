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

typedef struct {
    double value; /* NaN if the work was abandoned */

    /* [parameters]: 0 for one that is not wanted. They are written if the value is above the
     * threshold, and else only if they come free of charge. */
    double *derivatives;
    bool has_derivatives;

    /* [parameters][parameters], or NULL. Parts are independent, so the scatter of their derivatives
     * estimates minus the Hessian (the method of Berndt, Hall, Hall and Hausman). It is written if
     * there are derivatives, and enough parts have a share in each. */
    double *scatter;
    bool has_scatter;
} ttmi_gradient_result;

/* The caller gives the result its arrays. */
ttc_status ttmi_gradient(const ttmi_likelihood *likelihood, const ttmi_gradient_request *request,
                         ttmi_gradient_result *result);

/* Whether the derivatives of these parts have more than rounding error. */
bool ttmi_is_noisy(const ttmi_part *parts, size_t count);

#endif
