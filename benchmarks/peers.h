/* Two plain peers. Each runs until the objective, which answers repeats for free, says stop. */
#ifndef BENCHMARKS_PEERS_H
#define BENCHMARKS_PEERS_H

#include "evaluation/evaluator.h"

void anneal(ttci_evaluator *ev);
void iterate_local_search(ttci_evaluator *ev);

#endif
