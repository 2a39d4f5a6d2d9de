/* The move that crosses plateaus, by changing at once many variables that make no difference. */
#ifndef TTCI_DRIFT_H
#define TTCI_DRIFT_H

#include "search/move.h"

extern const ttci_move ttci_drift_move;

#endif
