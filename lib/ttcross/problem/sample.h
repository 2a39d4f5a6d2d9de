/* Finding a first allowed point, and drawing others. */
#ifndef TTCI_SAMPLE_H
#define TTCI_SAMPLE_H

#include "problem/backtrack.h"
#include "problem/repair.h"

typedef struct {
    const ttci_constraints *constraints;
    ttci_repairer *repairer;
    ttci_backtrack tree;
    int32_t *current, *trial; /* [dims]: scratch */
    uint64_t recipe;          /* of the last patterned draw that was allowed */
    uint64_t last_draw;       /* a hash of the last patterned sample */
    bool met_linear;          /* whether a draw has met all but the predicate */
} ttci_sampler;

ttc_status ttci_sampler_init(ttci_sampler *sampler, ttci_repairer *repairer, ttci_pool *pool);

/* As ttci_space_find() and ttci_space_sample(). */
ttc_status ttci_sampler_find(ttci_sampler *sampler, ttci_random *random, int32_t *point);
void ttci_sampler_draw(ttci_sampler *sampler, const int32_t *known, ttci_random *random,
                       int32_t *point);

#endif
