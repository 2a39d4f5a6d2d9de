/* The beam move, which solves increasing functions of sums along a chain in the given order. */
#ifndef TTCI_BEAM_H
#define TTCI_BEAM_H

#include "search/move.h"

extern const ttci_move ttci_beam_move;

#endif
