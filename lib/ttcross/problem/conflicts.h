/* The min-conflicts walk, which changes a point until it meets the linear constraints. */
#ifndef TTCI_CONFLICTS_H
#define TTCI_CONFLICTS_H

#include "base/random.h"
#include "problem/constraints.h"
#include "problem/row_queue.h"

typedef struct {
    const ttci_constraints *constraints;
    int32_t *point;        /* the one being changed */
    const bool *pinned;    /* [dims], or NULL: the variables that may not move */
    bool *matters;         /* [dims] */
    double *sums;          /* [rows] */
    ttci_row_queue queue;  /* holds every broken row */
    ttci_term **shuffled;  /* [rows][terms]: each row's terms, in an order that keeps changing */
    uint64_t *tabu_until;  /* [dims]: the move from which each variable is free to move again */
    uint64_t moves, steps; /* the moves and the effort so far */
} ttci_conflicts;

/* The caller tests the pool. */
void ttci_conflicts_init(ttci_conflicts *walk, const ttci_constraints *c, ttci_pool *pool);

/* `point` is canonical and meets the permutations, and stays so. True if at most `effort` steps
 * made it meet the linear constraints too. */
bool ttci_conflicts_resolve(ttci_conflicts *walk, int32_t *point, const bool *pinned,
                            uint64_t effort, ttci_random *random);

/* Gibbs sampling from a point that meets the linear constraints: each variable in turn is drawn
 * from the values that the others leave it. Parents and permutations stay as they are. */
void ttci_conflicts_spread(ttci_conflicts *walk, int32_t *point, size_t sweeps,
                           ttci_random *random);

#endif
