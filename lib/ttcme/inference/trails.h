/* Random moves for the Markov chain. A trail removes and adds links in turn, so it changes the
 * degrees of its two ends only, and a closed one changes none. */
#ifndef TTMI_TRAILS_H
#define TTMI_TRAILS_H

#include "base/random.h"
#include "inference/guide.h"

enum { TTMI_LONGEST_TRAIL = 6 };

typedef struct {
    size_t pairs[TTMI_LONGEST_TRAIL], length;
    double gain;      /* as the guide guesses it */
    double log_ratio; /* of the chance of proposing the way back, to that of this trail */
} ttmi_trail;

typedef struct {
    const ttmi_scorer *scorer;
    ttmi_guide guide;
    size_t *degrees;
    uint16_t *neighbours; /* [nodes][nodes]: each node's, in any order */
    uint32_t *ladders;    /* [nodes][nodes]: running sums of the odds of choosing each partner */
} ttmi_trails;

/* The arrays belong to the scorer. Where the approximation is no guide, every trail is as likely.
 */
ttc_status ttmi_trails_open(ttmi_trails *t, ttmi_scorer *scorer);

/* To be called after each flip of the scorer. */
void ttmi_trails_flip(ttmi_trails *t, size_t pair);

/* False if the attempt came to nothing, which counts as a rejected move. */
bool ttmi_propose_trail(const ttmi_trails *t, ttci_random *random, ttmi_trail *trail);

#endif
