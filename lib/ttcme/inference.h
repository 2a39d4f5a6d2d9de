/* The state of one ttcme_infer(), which its start and its rounds share. */
#ifndef TTMI_INFERENCE_H
#define TTMI_INFERENCE_H

#include "estimation.h"
#include "network/search.h"

typedef struct {
    ttmi_estimation estimation;
    const ttcme_data *data;
    ttmi_links links;      /* of all the groups */
    int32_t *earlier_bits; /* [pairs]: the network before this round */
    double *weights;       /* [pairs]: from the relaxation */
    bool *screened;        /* [groups]: its margins come from screening */
    ttc_stop *limits;      /* [groups]: the last that ended its search, or TTC_STOP_NONE */
    ttmi_repeat repeat;    /* of this round */
    double link_error;     /* as in ttmi_search_summary */
    ttmi_transmission_evidence evidence;
} ttmi_inference;

static inline bool ttmi_is_stopped(const ttmi_inference *run)
{
    return run->estimation.progress.stopped;
}

static inline ttmi_links ttmi_inferred_links(const ttmi_inference *run, size_t group)
{
    return ttmi_links_of_group(&run->links, &run->data->groups[group]);
}

static inline double *ttmi_relaxed_weights(const ttmi_inference *run, size_t group)
{
    return run->weights + run->data->groups[group].first_pair;
}

/* Takes the arrays of an inference whose estimation is open, and whose `data` is set. */
ttc_status ttmi_inference_set_up(ttmi_inference *run);

/* Sets a group's solver to the best that is affordable, given its links in doubt. */
ttc_status ttmi_choose_search_solver(ttmi_inference *run, size_t group);

/* Makes the best network so far the result's. */
ttc_status ttmi_publish_network(ttmi_inference *run);

/* Runs chains from the result's network, and gives the result their probabilities unless they are
 * stopped. `summary` starts at 0. */
ttc_status ttmi_sample_links(ttmi_inference *run, const ttmi_sampling *sampling,
                             ttmi_summary *summary);

#endif
