/* The space of a problem: which points of its box the objective may see.
 *
 * A point is *canonical* if every variable that does not matter is 0, and *allowed* if it is
 * canonical and meets every constraint. A space has scratch of its own, so one thread uses it at a
 * time. It borrows the problem.
 */
#ifndef TTCI_SPACE_H
#define TTCI_SPACE_H

#include "base/random.h"
#include "problem/problem.h"

#include <stdbool.h>

typedef struct ttci_space ttci_space;

/* Fails, naming the cause, if the description contradicts itself or plainly cannot be met. */
ttc_status ttci_space_create(const ttc_problem *problem, ttci_space **out);
void ttci_space_destroy(ttci_space *space);

/* Whether every point of the box is allowed. */
bool ttci_space_is_box(const ttci_space *space);

/* An upper bound on the number of allowed points, which is exact for a box. It may be infinite. */
double ttci_space_size(const ttci_space *space);

/* Whether neighbouring values of a variable are alike. Those of a permutation are not. */
bool ttci_space_is_ordered(const ttci_space *space, size_t variable);

/* The permutation that a variable is in; its count is 0 if there is none. */
ttci_range ttci_space_permutation(const ttci_space *space, size_t variable);

bool ttci_space_matters(const ttci_space *space, const int32_t *point, size_t variable);

/* Whether the value of this variable decides if another matters. */
bool ttci_space_is_parent(const ttci_space *space, size_t variable);

/* Sets to 0 the variables that do not matter. */
void ttci_space_canonicalise(const ttci_space *space, int32_t *point);

/* For a canonical point. */
bool ttci_space_allows(ttci_space *space, const int32_t *point);

/* Likewise, as an error that says which constraint the point, called `name`, breaks. */
ttc_status ttci_space_check(ttci_space *space, const int32_t *point, const char *name);

/* `point` is the allowed point `before` with a few variables changed. This makes it allowed by as
 * few further changes as it can, drawn at random, and without undoing the given ones: it exchanges
 * within a permutation, moves other variables to meet the linear constraints, and draws values for
 * variables that have come to matter. False if a few tries did not succeed. */
bool ttci_space_repair(ttci_space *space, const int32_t *before, int32_t *point,
                       ttci_random *random);

/* Finds a first allowed point, with a bounded effort, or fails and names the cause. In a box it is
 * what ttci_random_index() draws. */
ttc_status ttci_space_find(ttci_space *space, ttci_random *random, int32_t *point);

/* Draws an allowed point, spread widely over the space, at a small cost. Where direct draws fail,
 * it walks away from the allowed point `known`, which it gives back if it cannot move. */
void ttci_space_sample(ttci_space *space, const int32_t *known, ttci_random *random,
                       int32_t *point);

typedef enum {
    TTCI_LISTED,      /* here is the next point */
    TTCI_LIST_ENDED,  /* every allowed point has been given */
    TTCI_LIST_STALLED /* a bounded effort found none; a later call goes on from there */
} ttci_listing;

/* Gives each allowed point once, over successive calls. */
ttci_listing ttci_space_list_next(ttci_space *space, int32_t *point);

#endif
