/* Depth-first search for allowed points, which prunes by propagating bounds. */
#ifndef TTCI_BACKTRACK_H
#define TTCI_BACKTRACK_H

#include "base/random.h"
#include "problem/constraints.h"
#include "problem/row_queue.h"

/* A variable's bounds before they were narrowed. */
typedef struct {
    size_t variable;
    int32_t lower, upper;
} ttci_undo;

/* One level of the tree, which tries each value of one variable. */
typedef struct {
    size_t trail_count; /* on arrival */
    int32_t next, left; /* the next value, which wraps round, and how many are untried */
} ttci_level;

typedef struct {
    const ttci_constraints *constraints;
    int32_t *lower, *upper; /* [dims]: the values that remain; equal once a variable is decided */
    bool *matters;          /* [dims]: for decided variables */
    bool *taken;            /* [dims]: at first + v, whether that permutation has used value v */
    ttci_level *levels;     /* [dims]: level i decides constraints->order[i] */
    size_t depth;           /* the number of decided variables */
    bool arriving;          /* whether the level at `depth` has yet to be set up */
    ttci_undo *trail;
    size_t trail_count, trail_limit;
    ttci_row_queue queue; /* the rows whose variables have been narrowed */
    size_t failed_row;    /* the last that could not be met */
    uint64_t steps;       /* the effort so far */
} ttci_backtrack;

typedef enum { TTCI_TREE_POINT, TTCI_TREE_ENDED, TTCI_TREE_PAUSED } ttci_tree_outcome;

/* Fails if propagation alone shows that there is no point. */
ttc_status ttci_backtrack_init(ttci_backtrack *tree, const ttci_constraints *c, ttci_pool *pool);

/* Goes back to the root, to give every point again. */
void ttci_backtrack_restart(ttci_backtrack *tree);

/* Goes on to the next allowed point, for about `effort` steps at most. Each level starts from a
 * random value, or from its least if `random` is NULL. */
ttci_tree_outcome ttci_backtrack_next(ttci_backtrack *tree, ttci_random *random, uint64_t effort,
                                      int32_t *point);

#endif
