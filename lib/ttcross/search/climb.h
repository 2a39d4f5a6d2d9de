/* The move that improves the best point: by coordinate ascent, and then by small changes. */
#ifndef TTCI_CLIMB_H
#define TTCI_CLIMB_H

#include "search/move.h"

extern const ttci_move ttci_climb_move;

#endif
