/* Partial indices that run from a bond to one end of the train.
 *
 * A tail is the value of the variable next to its bond, and the tail beyond that. Nested index sets
 * so share their storage, and take constant space for each member.
 */
#ifndef TTCI_TAILS_H
#define TTCI_TAILS_H

#include "base/memory.h"

#include <stdint.h>

/* Bond k lies between variables k and k + 1. */
enum { TTCI_LEFT = 0, TTCI_RIGHT = 1 };

#define TTCI_NO_TAIL UINT32_MAX

typedef struct {
    uint32_t rest; /* a stored tail, or TTCI_NO_TAIL at the end of the train */
    int32_t value;
} ttci_tail;

typedef struct {
    ttci_tail *stored;
    size_t count, capacity;
} ttci_tails;

/* Gives the tail a number, by which longer ones refer to it. False if memory ran out. */
static inline bool ttci_tails_store(ttci_tails *tails, ttci_tail tail, uint32_t *number)
{
    if (tails->count == TTCI_NO_TAIL ||
        !ttci_reserve(&tails->stored, &tails->capacity, tails->count + 1, sizeof tail))
        return false;
    *number = (uint32_t)tails->count;
    tails->stored[tails->count++] = tail;
    return true;
}

/* Writes a tail on one side of a bond into its places in a full index. */
static inline void ttci_tail_write(const ttci_tails *tails, ttci_tail tail, size_t bond, int side,
                                   int32_t *index)
{
    ptrdiff_t step = side == TTCI_LEFT ? -1 : 1;
    int32_t *at =
        index + (bond + (size_t)side); /* the bond before the first variable is SIZE_MAX */
    for (*at = tail.value; tail.rest != TTCI_NO_TAIL; *at = tail.value) {
        tail = tails->stored[tail.rest];
        at += step;
    }
}

#endif
