/* Running several chains side by side until they have done enough. */
#ifndef TTMI_CHAINS_H
#define TTMI_CHAINS_H

#include "posterior/progress.h"
#include "sampler/schedule.h"

typedef struct {
    /* Set by the caller. The others start at 0. */
    const ttmi_sampling *sampling;
    const ttcme_network *start; /* of the links that are sampled; it may be NULL */
    uint64_t seed;
    size_t threads;
    ttmi_schedule schedule;
    ttmi_progress *progress;

    /* Where the answers go. The summary starts at 0, and is kept up to date for the progress. */
    ttmi_summary *summary;
    ttci_pool *summary_pool;
    double *probabilities;  /* [pairs], if the links are sampled */
    float *const *infected; /* as in ttmi_infected_chances(); NULL if it is not wanted */

    uint64_t sweeps; /* of all the chains */
    ttc_stop stop;
} ttmi_chains;

/* A request to stop takes effect once every chain has finished its round. */
ttc_status ttmi_run_chains(ttmi_chains *run);

#endif
