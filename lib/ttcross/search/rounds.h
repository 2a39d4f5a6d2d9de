/* How a search by cross begins, and how it ends when no limit ends it. Each function returns false
 * when the run has stopped. `scratch` has room for a point. */
#ifndef TTCI_ROUNDS_H
#define TTCI_ROUNDS_H

#include "evaluation/evaluator.h"

/* Evaluates the user's starts, and then random points until one is usable. */
bool ttci_rounds_begin(ttci_evaluator *ev, int32_t *scratch);

/* To be called between the rounds of a search, with the evaluations made before the last one. It
 * lists a space that is nearly known, and ends a run with no budget that has stalled. */
bool ttci_rounds_continue(ttci_evaluator *ev, uint64_t before, int32_t *scratch);

#endif
