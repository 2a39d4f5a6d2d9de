/* One thread's vectors over the states of a chain, and the step from one term of a series to the
 * next. */
#ifndef TTMI_WORKSPACE_H
#define TTMI_WORKSPACE_H

#include "solvers/exact/chain.h"

typedef struct {
    double *distribution, *next_distribution; /* [states]: each with the total TTMI_MASS */
    double *term, *next_term;                 /* [states]: of the series that is being summed */
    ttmi_visit *visits;                       /* [tiles]: what to compute of the next term */
    uint64_t work;                            /* the multiply-adds so far, divided by 64 */
} ttmi_workspace;

/* The arrays are taken from the pool, which fails if memory runs out. */
void ttmi_workspace_init(ttmi_workspace *space, const ttmi_chain *chain, ttci_pool *pool);

/* Puts the whole of the distribution on one state. */
void ttmi_start_in_state(ttmi_workspace *space, const ttmi_chain *chain, uint32_t state);

/* Multiplies the term by the jump matrix plus `shift` on its diagonal. Only the tiles of the first
 * `visit_count` visits are computed, and the others are left with stale values. */
void ttmi_advance_term(ttmi_workspace *space, const ttmi_chain *chain, double shift,
                       size_t visit_count);

#endif
