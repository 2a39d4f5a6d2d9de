/* Multi-indices: the values of all the variables on one side of a bond.
 *
 * Bond k lies between variables k and k + 1, counted from 0. The paper calls a multi-index on its
 * left g_{<=k}, and one on its right g_{>k}. Each is a linked list that starts at the bond, so the
 * members of nested index sets share their storage, and each takes constant space.
 */
#ifndef TTCI_MULTI_INDEX_H
#define TTCI_MULTI_INDEX_H

#include "base/memory.h"

#include <stdint.h>

typedef enum { TTCI_LEFT = 0, TTCI_RIGHT = 1 } ttci_side;

static inline ttci_side ttci_opposite(ttci_side side) { return (ttci_side)(TTCI_RIGHT - side); }

/* The variable next to bond k on one side. */
static inline size_t ttci_variable_beside(size_t k, ttci_side side) { return k + (size_t)side; }

/* The position that lies `step` places from one end of 0 .. count - 1. */
static inline size_t ttci_from_end(ttci_side end, size_t step, size_t count)
{
    return end == TTCI_LEFT ? step : count - 1 - step;
}

/* The number of the multi-index of no variables, which lies past either end of the train. */
#define TTCI_EMPTY_INDEX UINT32_MAX

typedef struct {
    uint32_t rest; /* the number, in the store, of the multi-index of the other variables */
    int32_t value; /* of the variable next to the bond */
} ttci_multi_index;

/* Start from {0}, and free `items` with free(). */
typedef struct {
    ttci_multi_index *items;
    size_t count, capacity;
} ttci_index_store;

/* Gives a multi-index a number, by which longer ones refer to it. False if memory ran out. */
static inline bool ttci_index_store_add(ttci_index_store *store, ttci_multi_index index,
                                        uint32_t *number)
{
    if (store->count == TTCI_EMPTY_INDEX)
        return false;
    if (!ttci_reserve(&store->items, &store->capacity, store->count + 1, sizeof index))
        return false;
    *number = (uint32_t)store->count;
    store->items[store->count++] = index;
    return true;
}

/* Writes a multi-index into a point, from variable `first` to the end of the train on one side. */
static inline void ttci_multi_index_write(const ttci_index_store *store, ttci_multi_index index,
                                          size_t first, ttci_side side, int32_t *point)
{
    ptrdiff_t step = side == TTCI_LEFT ? -1 : 1;
    int32_t *place = point + first;
    *place = index.value;
    while (index.rest != TTCI_EMPTY_INDEX) {
        index = store->items[index.rest];
        place += step;
        *place = index.value;
    }
}

#endif
