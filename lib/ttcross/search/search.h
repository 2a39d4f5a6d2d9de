/* Searching for the largest score. Each function that returns bool returns false when the run has
 * stopped. */
#ifndef TTCI_SEARCH_H
#define TTCI_SEARCH_H

#include "cross/cross.h"

/* Maximises with one cross core, until the run stops. */
void ttci_search_by_cross(ttci_evaluator *ev, const ttci_core *core);

/* The default search, likewise. `left_out` has a bit for each move to do without, for ablation. */
void ttci_search_automatic(ttci_evaluator *ev, unsigned left_out);

/* Evaluates the user's starts, and then random points until one is usable. */
bool ttci_search_begin(ttci_evaluator *ev, int32_t *scratch);

/* To be called between the rounds of a search, with the evaluations made before the last one. It
 * lists a space that is nearly known, and ends a run with no budget that has stalled. */
bool ttci_search_continue(ttci_evaluator *ev, uint64_t before, int32_t *scratch);

#endif
