/* A surrogate of the log-likelihood that takes no time to evaluate: the sum of an affinity for each
 * link, and of a parabola in each node's degree. It is fitted around one network. */
#ifndef TTMI_SURROGATE_H
#define TTMI_SURROGATE_H

#include "posterior/posterior.h"

typedef struct {
    double slope, curvature;
    double degree; /* at which it has that slope */
} ttmi_parabola;

typedef struct {
    float *affinities;        /* [pairs]: the gain if both ends gave up their weakest link for it */
    ttmi_parabola *parabolas; /* [nodes] */
} ttmi_surrogate;

/* Fits a zeroed surrogate to the node terms of a posterior that has the approximate solver. */
ttc_status ttmi_fit_surrogate(ttmi_surrogate *surrogate, ttmi_posterior *posterior);

/* For a node whose degree changes by `step`, which is 1 or -1. */
static inline double ttmi_degree_gain(const ttmi_parabola *p, size_t degree, double step)
{
    return step * (p->slope + p->curvature * ((double)degree + step / 2 - p->degree));
}

#endif
