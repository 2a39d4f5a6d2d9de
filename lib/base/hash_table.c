/* A hash table from strings of bytes to consecutive numbers. */
#include "base/hash_table.h"

#include "base/memory.h"
#include "base/random.h"

#include <stdlib.h>
#include <string.h>

static size_t key_size(const ttci_hash_table *c, size_t number)
{
    return c->ends[number] - (number ? c->ends[number - 1] : 0);
}

/* The slot that holds the key's number plus 1, or the empty one where that belongs. */
static uint32_t *slot_of(const ttci_hash_table *c, const char *key, size_t size)
{
    uint64_t hash = size;
    for (size_t i = 0; i < size; i += 8) {
        uint64_t word = 0;
        memcpy(&word, key + i, ttci_min(8, size - i));
        hash = ttci_mix(hash ^ word);
    }
    for (;; hash++) {
        uint32_t *slot = &c->slots[hash & (c->slot_count - 1)];
        if (!*slot || (key_size(c, *slot - 1) == size &&
                       memcmp(ttci_hash_table_key(c, *slot - 1), key, size) == 0))
            return slot;
    }
}

bool ttci_hash_table_reserve(ttci_hash_table *c, size_t keys, size_t bytes)
{
    size_t used = c->count ? c->ends[c->count - 1] : 0, count = c->count + keys;
    if (count >= INT32_MAX || !ttci_reserve(&c->bytes, &c->byte_capacity, used + bytes + 1, 1) ||
        !ttci_reserve(&c->ends, &c->end_capacity, count, sizeof *c->ends))
        return false;
    if (2 * count < c->slot_count)
        return true;
    size_t slot_count = 8;
    while (slot_count <= 2 * count)
        slot_count *= 2;
    uint32_t *slots = calloc(slot_count, sizeof *slots);
    if (!slots)
        return false;
    free(c->slots);
    c->slots = slots;
    c->slot_count = slot_count;
    for (uint32_t i = 0; i < c->count; i++)
        *slot_of(c, ttci_hash_table_key(c, i), key_size(c, i)) = i + 1;
    return true;
}

uint32_t ttci_hash_table_find(const ttci_hash_table *c, const void *key, size_t size)
{
    return c->count ? *slot_of(c, key, size) - 1 : TTCI_NO_KEY;
}

uint32_t ttci_hash_table_add(ttci_hash_table *c, const void *key, size_t size)
{
    uint32_t number = ttci_hash_table_find(c, key, size);
    if (number != TTCI_NO_KEY || !ttci_hash_table_reserve(c, 1, size))
        return number;
    size_t used = c->count ? c->ends[c->count - 1] : 0;
    memcpy(c->bytes + used, key, size);
    c->ends[c->count] = used + size;
    *slot_of(c, key, size) = (uint32_t)c->count + 1;
    return (uint32_t)c->count++;
}

void ttci_hash_table_free(ttci_hash_table *c)
{
    free(c->bytes);
    free(c->ends);
    free(c->slots);
    *c = (ttci_hash_table){0};
}
