/* A direct-mapped hash table from changes to their latest gains. */
#include "search/past_gains.h"

#include <math.h>

enum { SLOTS = 1 << 13 };

#define MEMORY 30.0 /* the repeated changes over which the ageing is averaged */

void ttci_past_gains_init(ttci_past_gains *past, ttci_context *context)
{
    past->slots = ttci_take(&context->pool, SLOTS, sizeof *past->slots);
    past->ageing = 1 / (double)context->dims;
}

/* It is a sum, so the order of the variables does not matter. */
static uint64_t hash_change(const int32_t *point, const ttci_change *change)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < change->count; i++) {
        size_t k = change->variables[i];
        hash += ttci_mix(((uint64_t)k << 40) ^ ((uint64_t)point[k] << 20) ^
                         (uint64_t)change->values[i]);
    }
    return hash;
}

static uint32_t check_of(uint64_t hash) { return (uint32_t)(hash >> 32) | 1; }

const ttci_past_gain *ttci_past_gains_find(const ttci_past_gains *past, const int32_t *point,
                                           const ttci_change *change)
{
    uint64_t hash = hash_change(point, change);
    const ttci_past_gain *slot = &past->slots[hash % SLOTS];
    return slot->check == check_of(hash) ? slot : NULL;
}

void ttci_past_gains_add(ttci_past_gains *past, const int32_t *point, const ttci_change *change,
                         double gain, uint32_t moves, double scale)
{
    uint64_t hash = hash_change(point, change);
    ttci_past_gain *slot = &past->slots[hash % SLOTS];
    if (slot->check == check_of(hash) && moves != slot->moves) {
        double surprise = (gain - slot->gain) / scale;
        double seen = fmin(surprise * surprise, 1) / (double)(moves - slot->moves);
        past->ageing += (seen - past->ageing) / MEMORY;
    }
    *slot = (ttci_past_gain){.check = check_of(hash), .moves = moves, .gain = gain};
}
