/* Checks on trains that come from a user, a file or an objective. */
#ifndef TTCI_VALIDATE_H
#define TTCI_VALIDATE_H

#include "base/train.h"

/* An error unless every entry of core k is finite. */
ttc_status ttci_tt_check_finite(const ttc_tt *tt, size_t k);

/* An error unless both are there, and have the same sizes. */
ttc_status ttci_tt_check_pair(const ttc_tt *a, const ttc_tt *b);

#endif
