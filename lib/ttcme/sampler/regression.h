/* The posterior of the rates and the effects together, given the paths: a regression of the moves
 * on the covariates. Its coordinates are the logarithms of the rates that are sampled, and then
 * each sampled effect times its covariate's spread. */
#ifndef TTMI_REGRESSION_H
#define TTMI_REGRESSION_H

#include "base/dense.h"
#include "sampler/statistics.h"

/* The derivatives of a log-likelihood by the logarithms of one profile's four hazard ratios. */
typedef struct {
    double by[TTMI_HAZARDS];
} ttmi_hazard_slopes;

typedef struct {
    const ttmi_draw *draw;
    ttmi_statistics *statistics;

    size_t count;                           /* of the coordinates */
    size_t parameters[TTMI_MAX_PARAMETERS]; /* the one that each stands for */
    double units[TTMI_MAX_PARAMETERS];      /* each one's scaled parameter, for each unit of it */

    /* At the point that was last evaluated. */
    ttmi_model model;
    ttmi_node_rates means;
    ttmi_node_rates *rates;     /* [profiles] */
    ttmi_hazard_slopes *slopes; /* [profiles] */
} ttmi_regression;

/* Takes its arrays from `pool`, which the caller checks. */
void ttmi_regression_open(ttmi_regression *regression, const ttmi_draw *draw,
                          ttmi_statistics *statistics, ttci_pool *pool);

/* Writes the coordinates of the draw. */
void ttmi_regression_point(const ttmi_regression *regression, double *point);

/* Returns the log-density, up to a constant, and writes its gradient. */
double ttmi_regression_evaluate(ttmi_regression *regression, const double *point, double *gradient);

/* Adds `weight` times an estimate of the precision matrix to the lower triangle of `sums`: that at
 * the point last evaluated, if the links transmitted, or if they did not. */
void ttmi_regression_add_precision(ttmi_regression *regression, bool transmits, double weight,
                                   ttci_matrix sums);

#endif
