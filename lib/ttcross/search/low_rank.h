/* The cross move, which solves functions that are tensor trains of low rank in some order. */
#ifndef TTCI_LOW_RANK_H
#define TTCI_LOW_RANK_H

#include "search/move.h"

extern const ttci_move ttci_cross_move;

#endif
