/* The inside of the options. */
#ifndef TTMI_OPTIONS_H
#define TTMI_OPTIONS_H

#include "solvers/likelihood.h"

typedef struct {
    size_t ends[2];
    double probability;
} ttmi_pair_prior;

struct ttcme_options {
    ttmi_settings settings;
    ttcme_start start;
    ttcme_network *start_network;
    ttc_method method;
    double temperature;
    size_t max_sweeps;        /* 0: none */
    uint64_t max_evaluations; /* 0: chosen from the data */
    uint64_t seed;
    char *journal;
    bool probabilities, has_prior;
    double prior;
    ttmi_pair_prior *pair_priors;
    size_t pair_prior_count, pair_prior_capacity;
    ttcme_progress progress;
    void *progress_user;
};

/* The options, or the defaults for NULL. */
const ttcme_options *ttmi_options(const ttcme_options *o);

/* With a method or a sweep count named, the search is ttc_maximize() on every pair, and no more. */
static inline bool ttmi_searches_plainly(const ttcme_options *o)
{
    return o->method != TTC_METHOD_AUTO || o->max_sweeps;
}

/* The prior's log-odds for every pair of the data. */
ttc_status ttmi_prior_odds(const ttcme_options *o, const ttcme_data *data, double *log_odds);

static inline ttmi_likelihood ttmi_likelihood_of(const ttcme_data *data, const ttcme_model *model,
                                                 const ttcme_options *o)
{
    return (ttmi_likelihood){data, *model, ttmi_options(o)->settings, NULL};
}

#endif
