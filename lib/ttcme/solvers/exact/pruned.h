/* The fast path of the exact solver: transitions from one state over short gaps. */
#ifndef TTMI_PRUNED_H
#define TTMI_PRUNED_H

#include "solvers/exact/target.h"
#include "solvers/exact/workspace.h"

/* A small number for each of a block of tiles. */
enum { TTMI_TILE_BLOCK = 16 };
typedef int8_t ttmi_tile_bytes __attribute__((vector_size(TTMI_TILE_BLOCK)));

/* For a block of tiles, what ttmi_visit has under the same names. */
typedef struct {
    ttmi_tile_bytes end_term, last_rows;
} ttmi_tile_ends;

/* What one thread needs for the series, beside its workspace. */
typedef struct {
    ttmi_tile_ends *ends; /* [tiles], in blocks */
    ttmi_visit *active;   /* [tiles]: those that the series needs, `active_count` of them */
    size_t active_count;

    /* For the late terms, in single precision. All are NULL if the chain is too large to gain. */
    ttmi_rounded_matrix rounded;
    float *late_terms[2]; /* [states]: the input and the output of a product, in turn */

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
