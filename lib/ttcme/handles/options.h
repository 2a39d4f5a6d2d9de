/* The inside of the options. */
#ifndef TTMI_OPTIONS_H
#define TTMI_OPTIONS_H

#include "network/search.h"
#include "solvers/likelihood.h"

typedef struct {
    size_t ends[2];
    double probability;
} ttmi_pair_prior;

struct ttcme_options {
    ttmi_settings settings; /* of the solvers */

    /* For ttcme_fit() and ttcme_infer(). */
    char *journal; /* its path, or NULL */
    ttcme_progress progress;
    void *progress_user;

    /* The rest are for ttcme_infer() alone. */
    ttcme_start start;
    ttcme_network *start_network; /* unless it is NULL, it takes the place of `start` */
    ttmi_search_options search;   /* its seed serves the sampler too */
    bool probabilities;

    bool has_prior; /* the user has set either kind */
    double prior;   /* the probability of a link, for a pair that has none of its own */
    ttmi_pair_prior *pair_priors; /* in the order given, since the last for a pair holds */
    size_t pair_prior_count, pair_prior_capacity;
};

/* The options, or the defaults for NULL. */
const ttcme_options *ttmi_options(const ttcme_options *o);

/* Writes the prior's log-odds for every pair of the data. */
ttc_status ttmi_prior_odds(const ttcme_options *o, const ttcme_data *data, double *log_odds);

/* The likelihood under the solver settings of the options, which may be NULL. It has no journal. */
ttmi_likelihood ttmi_likelihood_of(const ttmi_study *study, const ttcme_options *o);

#endif
