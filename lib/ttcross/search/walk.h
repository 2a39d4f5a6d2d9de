/* The move that leaves a local maximum: a tabu walk, restarted when it stops gaining. */
#ifndef TTCI_WALK_H
#define TTCI_WALK_H

#include "search/move.h"

extern const ttci_move ttci_walk_move;

#endif
