/* Many entries of a train at once. */
#ifndef TTCI_ENTRIES_H
#define TTCI_ENTRIES_H

#include "base/train.h"

/* A batch of about this many points is the fastest for each. */
enum { TTCI_BATCH = 512 };

/* False if memory ran out. */
bool ttci_tt_entries(const ttc_tt *tt, const int32_t *indices, size_t count, ttci_scaled *entries);

#endif
