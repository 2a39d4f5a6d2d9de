/* The inside of the options. */
#ifndef TTMI_OPTIONS_H
#define TTMI_OPTIONS_H

#include "network/search.h"
#include "solvers/likelihood.h"

typedef struct {
    size_t ends[2];
    double probability;
} ttmi_pair_prior;

typedef struct {
    char *name;
    double low, high; /* the central 95% interval */
} ttmi_parameter_prior;

struct ttcme_options {
    ttmi_settings settings; /* of the solvers */

    /* For ttcme_fit() and ttcme_infer(); the callback is for ttcme_sample() too. */
    char *journal; /* its path, or NULL */
    ttcme_progress progress;
    void *progress_user;

    /* For ttcme_infer(). */
    ttcme_start start;
    ttcme_network *start_network; /* unless it is NULL, it takes the place of `start` */
    ttmi_search_options search;   /* its seed and sweeps serve the sampler too */
    bool probabilities;

    /* For ttcme_infer() and ttcme_sample(). */
    bool has_prior; /* the user has set `prior` */
    double prior;   /* the probability of a link, for a pair that has none of its own */
    ttmi_pair_prior *pair_priors; /* in the order given, since the last for a pair holds */
    size_t pair_prior_count, pair_prior_capacity;
    size_t chains, effective_draws;
    double transmission_prior;

    /* For ttcme_sample(). */
    ttmi_parameter_prior *parameter_priors; /* in the order given */
    size_t parameter_prior_count, parameter_prior_capacity;
};

/* The options, or the defaults for NULL. */
const ttcme_options *ttmi_options(const ttcme_options *o);

/* Writes the prior's log-odds for every pair of the data. `others` is the probability for a pair
 * that has none of its own; NaN gives NaN. */
ttc_status ttmi_prior_odds(const ttcme_options *o, const ttcme_data *data, double others,
                           double *log_odds);

/* The likelihood under the solver settings of the options, which may be NULL. It has no journal. */
ttmi_likelihood ttmi_likelihood_of(const ttmi_study *study, const ttcme_options *o);

#endif
