/* The fast path of the exact solver: transitions from one state over short gaps. */
#ifndef TTMI_PRUNED_H
#define TTMI_PRUNED_H

#include "solvers/exact/workspace.h"

enum { TTMI_MAX_TERMS = 72 };

/* The end of a transition whose probability is wanted. */
typedef struct {
    uint32_t state;
    double gap;
    double mass; /* TTMI_MASS times the probability; 0 while unknown */

    /* The rest is set by the series. */
    size_t flips;      /* the nodes that differ from the start; all earlier terms are 0 here */
    size_t term_count; /* 0 if the target takes no part in the series */
    double entries[TTMI_MAX_TERMS]; /* the state's entry in each term */
} ttmi_target;

/* A tile that the series computes, in the terms from `first_term` to `end_term` - 1. */
typedef struct {
    uint32_t tile;
    uint8_t first_term, end_term;
    uint32_t nearer_sources; /* the adjacent tiles that are nearer to the start, as in ttmi_visit */
} ttmi_active_tile;

/* What one thread needs for the series, beside its workspace. */
typedef struct {
    uint8_t *end_terms;       /* [tiles]: the first term in which each tile no longer matters */
    ttmi_active_tile *active; /* [tiles], of which `active_count` are in use */
    size_t active_count;

    /* weights[k] = (rate * weights_gap)^k / k!, for k below `weight_count`. They are kept from call
     * to call, since most data have few distinct gaps. */
    double weights_gap, weights[TTMI_MAX_TERMS];
    size_t weight_count;
} ttmi_pruning;

/* The arrays are taken from the pool, which fails if memory runs out. */
void ttmi_pruning_init(ttmi_pruning *pruning, const ttmi_chain *chain, ttci_pool *pool);

/* Sets the mass of each target that a pruned series from `start` gives accurately. The masses must
 * be 0 at first, and those of the other targets stay so. */
void ttmi_solve_short_gaps(const ttmi_chain *chain, ttmi_workspace *space, ttmi_pruning *pruning,
                           uint32_t start, ttmi_target *targets, size_t count);

#endif
