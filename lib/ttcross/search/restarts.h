/* Maximising with one cross core. */
#ifndef TTCI_RESTARTS_H
#define TTCI_RESTARTS_H

#include "cross/cross.h"

/* Runs until the evaluator stops. */
void ttci_search_by_cross(ttci_evaluator *ev, const ttci_core *core);

#endif
