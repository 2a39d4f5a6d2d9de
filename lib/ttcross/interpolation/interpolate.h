/* Interpolating with one cross core. */
#ifndef TTCI_INTERPOLATE_H
#define TTCI_INTERPOLATE_H

#include "cross/cross.h"

/* Runs until it stops, and leaves the train and its error in the result. */
void ttci_interpolate(ttci_evaluator *ev, const ttci_core *core);

#endif
