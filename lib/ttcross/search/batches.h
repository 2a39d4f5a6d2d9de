/* The default search as a loop over the objective: ask for a batch, evaluate it, and tell it. */
#ifndef TTCI_BATCHES_H
#define TTCI_BATCHES_H

#include "evaluation/evaluator.h"

/* Runs until the evaluator stops. `left_out` is as for ttci_schedule_create(). */
void ttci_search_in_batches(ttci_evaluator *ev, const char *left_out);

#endif
