/* Bringing a changed point back into the space, without undoing the changes. */
#ifndef TTCI_REPAIR_H
#define TTCI_REPAIR_H

#include "problem/conflicts.h"

typedef struct {
    const ttci_constraints *constraints;
    ttci_conflicts *walk;
    const int32_t *before; /* the allowed point that was changed */
    int32_t *asked;        /* [dims]: the point with the given changes alone */
    bool *pinned;          /* [dims]: whether each variable was changed, and matters */
    size_t *changed;       /* those variables */
    size_t changed_count;
    bool *mattered, *matters, *used; /* [dims]: scratch */
    int32_t *spare;                  /* [dims]: scratch */
} ttci_repairer;

/* The caller tests the pool. */
void ttci_repairer_init(ttci_repairer *repairer, ttci_conflicts *walk, ttci_pool *pool);

/* As ttci_space_repair(). If it fails, the point is as it was given. */
bool ttci_repair(ttci_repairer *repairer, const int32_t *before, int32_t *point,
                 ttci_random *random);

#endif
