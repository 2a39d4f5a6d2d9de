/* The surrogate move: Bayesian optimisation while evaluations are few. */
#ifndef TTCI_SURROGATE_H
#define TTCI_SURROGATE_H

#include "search/move.h"

extern const ttci_move ttci_surrogate_move;

#endif
