/* The tensor train that the index sets of a greedy cross stand for. */
#ifndef TTCI_GREEDY_TRAIN_H
#define TTCI_GREEDY_TRAIN_H

#include "base/train.h"
#include "cross/greedy_sets.h"

/* Gives a new train, or NULL if the sets have no pivot yet. With a temperature, its entries
 * approximate exp((score - *shift) / tau). It evaluates nothing. */
ttc_status ttci_greedy_train(ttci_greedy_sets *sets, ttc_tt **out, double *shift);

#endif
