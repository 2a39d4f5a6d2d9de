/* The move that samples from the best of a population, and so averages over roughness. */
#ifndef TTCI_POPULATION_H
#define TTCI_POPULATION_H

#include "search/move.h"

extern const ttci_move ttci_population_move;

#endif
