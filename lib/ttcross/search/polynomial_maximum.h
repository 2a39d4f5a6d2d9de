/* Maximises a sparse polynomial by iterated local search. */
#ifndef TTCI_POLYNOMIAL_MAXIMUM_H
#define TTCI_POLYNOMIAL_MAXIMUM_H

#include "base/random.h"
#include "search/polynomial.h"

/* Moves `point` to the highest point that it finds. `*work` is what it may spend, counted in visits
 * to a term or a literal, and becomes what it did spend. False if memory ran out. */
bool ttci_polynomial_maximize(const ttci_polynomial *model, ttci_random *random, uint64_t *work,
                              int32_t *point);

#endif
