/* A proof that linear constraints are at odds, even if the variables could take fractions. */
#ifndef TTCI_RELAXATION_H
#define TTCI_RELAXATION_H

#include "problem/constraints.h"

/* Fails, naming the constraints, if a bounded effort finds such a proof for variables that are
 * between `lower` and `upper`. */
ttc_status ttci_check_relaxation(const ttci_constraints *c, const int32_t *lower,
                                 const int32_t *upper);

#endif
