/* Random points that meet the permutations and the conditions, in the patterns that other
 * constraints most often ask for. */
#ifndef TTCI_DRAW_H
#define TTCI_DRAW_H

#include "base/random.h"
#include "problem/constraints.h"

/* Draws each variable evenly, but sorts those that linear constraints chain together. With
 * `keep_parents`, the parents that are in no permutation keep their values in `point`. */
void ttci_draw_evenly(const ttci_constraints *c, bool keep_parents, ttci_random *random,
                      int32_t *point);

/* Draws each run of variables of one size in a pattern: sparse, sorted, all different and so on.
 * The number `recipe` decides the patterns, so one that has served can be used again. */
void ttci_draw_patterned(const ttci_constraints *c, uint64_t recipe, ttci_random *random,
                         int32_t *point);

#endif
