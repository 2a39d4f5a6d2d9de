/* What the chains say of the posterior. */
#ifndef TTMI_SAMPLER_SUMMARY_H
#define TTMI_SAMPLER_SUMMARY_H

#include "model/model.h"

/* A quantity's slot is the number of its parameter, or one of these. */
enum {
    TTMI_DURATION = TTMI_MAX_PARAMETERS,
    TTMI_TRANSMITTED,
    TTMI_LINK_COUNT,
    TTMI_DEGREE_SPREAD,
    TTMI_FIRST_INFECTED,
    TTMI_SLOTS
};

enum { TTMI_STATISTICS = TTCME_STATISTIC_EFFECTIVE_DRAWS + 1 };

/* The posterior of one quantity. */
typedef struct {
    double *draws;                      /* [chains][draws]; NULL if it is not sampled */
    double statistics[TTMI_STATISTICS]; /* by ttcme_statistic */
} ttmi_marginal;

typedef struct {
    size_t chain_count, draw_count;
    ttmi_marginal marginals[TTMI_SLOTS];
    double transmission_probability;
} ttmi_summary;

#endif
