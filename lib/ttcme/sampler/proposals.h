/* Random proposals for the Markov chain. Each is a path that removes and adds links in turn, so it
 * changes the degrees of its two ends only, and a closed one changes none. */
#ifndef TTMI_PROPOSALS_H
#define TTMI_PROPOSALS_H

#include "base/random.h"
#include "sampler/surrogate.h"

enum { TTMI_MAX_PROPOSAL_PAIRS = 6 };

typedef struct {
    size_t pairs[TTMI_MAX_PROPOSAL_PAIRS], length;
    double gain;      /* as the surrogate predicts it */
    double log_ratio; /* of the chance of proposing the way back, to that of this proposal */
} ttmi_proposal;

typedef struct {
    const ttmi_posterior *posterior;
    ttmi_surrogate surrogate;
    size_t *degrees;
    uint16_t *neighbours;      /* [nodes][nodes]: each node's, in any order */
    uint32_t *cumulative_odds; /* [nodes][nodes]: running sums of the odds of each new partner */
} ttmi_proposer;

/* The arrays belong to the posterior's pool. `approximation` is the same posterior with the
 * approximate solver, for the surrogate; if it is NULL, every new partner is as likely. */
ttc_status ttmi_proposer_open(ttmi_proposer *proposer, ttmi_posterior *posterior,
                              ttmi_posterior *approximation);

/* To be called after each flip of the posterior. */
void ttmi_proposer_flip(ttmi_proposer *proposer, size_t pair);

/* False if the attempt came to nothing, which counts as a rejected move. */
bool ttmi_propose(const ttmi_proposer *proposer, ttci_random *random, ttmi_proposal *proposal);

#endif
