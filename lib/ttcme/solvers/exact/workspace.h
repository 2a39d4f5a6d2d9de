/* One thread's vectors over the states of a chain, and the step from one term of a series to the
 * next. */
#ifndef TTMI_WORKSPACE_H
#define TTMI_WORKSPACE_H

#include "solvers/exact/chain.h"

/* What threads own is aligned to this, so that no two of them share a cache line. */
enum { TTMI_CACHE_LINE = 64 };

typedef struct {
    double *distribution, *next_distribution; /* [states]: each with the total TTMI_MASS */
    double *term, *next_term;                 /* [states]: of the series that is being summed */
    ttmi_visit *visits;                       /* [tiles]: what to compute of the next term */
    uint64_t work;                            /* the multiply-adds so far, divided by 64 */
} ttmi_workspace;

/* How many of the threads wanted are of use, and have room for their vectors. It is at least 1. */
size_t ttmi_affordable_threads(size_t wanted, size_t tasks, size_t states);

/* The arrays are taken from the pool, which fails if memory runs out. */
void ttmi_workspace_init(ttmi_workspace *space, const ttmi_chain *chain, ttci_pool *pool);

/* Puts the whole of the distribution on one state. */
void ttmi_start_in_state(ttmi_workspace *space, const ttmi_chain *chain, uint32_t state);

void ttmi_swap_distributions(ttmi_workspace *space);

/* Scales a distribution to the total TTMI_MASS. */
void ttmi_normalise(double *distribution, size_t states);

/* Multiplies the term by the whole jump matrix. All tiles must have been listed for a visit. */
void ttmi_visit_all_tiles(ttmi_workspace *space, const ttmi_chain *chain);
void ttmi_jump(ttmi_workspace *space, const ttmi_chain *chain);

/* For a plain chain: replaces the term by a product, whose carry is of the term before. The tiles
 * that are not visited are left with stale values. */
void ttmi_advance_term(ttmi_workspace *space, const ttmi_chain *chain, const ttmi_product *product);

/* The product with the whole jump matrix, once all tiles have been listed for a visit. */
ttmi_product ttmi_whole_product(const ttmi_workspace *space, const ttmi_chain *chain);

#endif
