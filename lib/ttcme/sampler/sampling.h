/* What is sampled: the study, and what is known beforehand. All the chains share it, and none of
 * them changes it. */
#ifndef TTMI_SAMPLING_H
#define TTMI_SAMPLING_H

#include "data/study.h"
#include "sampler/priors.h"

/* What a node's rates depend on. Nodes and times that agree in it share one profile. */
typedef struct {
    const double *covariates; /* [effects]; NULL without effects */
    bool away;

    /* Its share of all the nodes' gaps between snapshots, and of those in which they are not away.
     */
    double share, present_share;
} ttmi_profile;

/* From `start` until its next epoch, a node has this profile. */
typedef struct {
    double start;
    uint32_t profile;
} ttmi_epoch;

/* One node in one series. */
typedef struct {
    const ttmi_epoch *epochs; /* the first starts at the first snapshot */
    size_t epoch_count;
} ttmi_track;

typedef struct {
    ttci_pool pool;
    const ttcme_data *data; /* a study's */
    ttmi_model model;       /* the parameters that are NaN here are sampled */

    /* The links, if they are given. Else it is NULL, and they are sampled. */
    const ttcme_network *network;

    /* [pairs], if the links are sampled: the prior's log-odds of each, which are infinite for a
     * pair that is known, and NaN for one that follows the density that is learnt. */
    const double *log_odds;

    /* The prior probability that the links transmit at all. */
    double transmission_prior;

    /* [parameters]: the priors that the user has set. The others are all 0. */
    const ttmi_prior_range *ranges;

    ttmi_priors priors;
    ttmi_profile *profiles;
    size_t profile_count;
    ttmi_track *tracks; /* by group, then series, then node */
    size_t track_count;
    size_t *first_track; /* [groups] */
} ttmi_sampling;

/* Finds the priors, profiles and tracks. The members before them must be set, and the others be 0.
 * The sampling must be closed even if this fails. */
ttc_status ttmi_sampling_open(ttmi_sampling *sampling);
void ttmi_sampling_close(ttmi_sampling *sampling);

/* Writes the rates of each profile, and returns their means over the nodes. Those of susceptibility
 * and infectivity leave out the nodes that are away. */
ttmi_node_rates ttmi_rates_of_profiles(const ttmi_sampling *sampling, const ttmi_model *model,
                                       ttmi_node_rates *rates);

static inline bool ttmi_is_sampled(const ttmi_sampling *sampling, size_t parameter)
{
    return isnan(sampling->model.parameters[parameter]);
}

/* Whether the chains decide if the links transmit at all. */
static inline bool ttmi_transmission_is_open(const ttmi_sampling *sampling)
{
    return ttmi_is_sampled(sampling, TTCME_RATE_BETA) && sampling->transmission_prior < 1;
}

/* The number of the first of a series' tracks. Those of the group's other nodes follow it. */
static inline size_t ttmi_first_track(const ttmi_sampling *sampling, size_t group, size_t series)
{
    return sampling->first_track[group] + series * sampling->data->groups[group].nodes;
}

#endif
