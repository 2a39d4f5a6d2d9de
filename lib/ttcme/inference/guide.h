/* A guess at what a move gains, which takes no time: the log-posterior as a sum of an affinity for
 * each link, and a parabola in each node's degree. It is fitted round one network. */
#ifndef TTMI_GUIDE_H
#define TTMI_GUIDE_H

#include "inference/study.h"

typedef struct {
    double slope, curvature, degree;
} ttmi_parabola;

typedef struct {
    float *affinities;        /* [pairs]: the gain if both ends gave up their weakest link for it */
    ttmi_parabola *parabolas; /* [nodes] */
} ttmi_guide;

/* Fits a zeroed guide to the node terms of the approximate solver, round the study's network. */
ttc_status ttmi_fit_guide(ttmi_guide *guide, ttmi_study *s, size_t group);

/* For a node whose degree changes by `step`, which is 1 or -1. */
static inline double ttmi_degree_gain(const ttmi_parabola *p, size_t degree, double step)
{
    return step * (p->slope + p->curvature * ((double)degree + step / 2 - p->degree));
}

#endif
