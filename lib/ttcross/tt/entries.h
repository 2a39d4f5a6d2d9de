/* Many entries of a train at once. */
#ifndef TTCI_ENTRIES_H
#define TTCI_ENTRIES_H

#include "base/train.h"

/* The time for each point is least in batches of about this many. */
enum { TTCI_BATCH = 512 };

/* The entries at `count` points, given as rows of `indices`. False if memory ran out. */
bool ttci_tt_entries(const ttc_tt *tt, const int32_t *indices, size_t count, ttci_scaled *entries);

#endif
