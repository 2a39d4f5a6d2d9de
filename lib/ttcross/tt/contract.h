/* Checks on users' trains. */
#ifndef TTCI_CONTRACT_H
#define TTCI_CONTRACT_H

#include "base/train.h"

ttc_status ttci_tt_check_finite(const ttc_tt *tt, size_t k);

/* An error unless both are there, and have the same sizes. */
ttc_status ttci_tt_check_pair(const ttc_tt *a, const ttc_tt *b);

#endif
