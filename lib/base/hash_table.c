/* A hash table with open addressing and linear probing. The number of slots is a power of two, and
 * more than half of them are always empty. */
#include "base/hash_table.h"

#include "base/memory.h"
#include "base/random.h"

#include <stdlib.h>
#include <string.h>

enum { MIN_SLOTS = 8 };

/* The total size of the first `count` keys. */
static size_t bytes_of_keys(const ttci_hash_table *table, size_t count)
{
    return count ? table->ends[count - 1] : 0;
}

static size_t key_size(const ttci_hash_table *table, size_t number)
{
    return table->ends[number] - bytes_of_keys(table, number);
}

static bool key_equals(const ttci_hash_table *table, size_t number, const char *key, size_t size)
{
    return key_size(table, number) == size &&
           memcmp(ttci_hash_table_key(table, number), key, size) == 0;
}

static uint64_t hash_of(const char *key, size_t size)
{
    uint64_t hash = size;
    for (size_t i = 0; i < size; i += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, key + i, ttci_min(sizeof word, size - i));
        hash = ttci_mix(hash ^ word);
    }
    return hash;
}

/* The slot that refers to the key, or else the empty slot where the key belongs. */
static uint32_t *find_slot(const ttci_hash_table *table, const char *key, size_t size)
{
    for (uint64_t probe = hash_of(key, size);; probe++) {
        uint32_t *slot = &table->slots[probe & (table->slot_count - 1)];
        if (*slot == 0 || key_equals(table, *slot - 1, key, size))
            return slot;
    }
}

/* Moves the keys to an array of slots that is large enough for `count` keys. */
static bool rehash(ttci_hash_table *table, size_t count)
{
    size_t slot_count = MIN_SLOTS;
    while (slot_count <= 2 * count)
        slot_count *= 2;
    uint32_t *slots = calloc(slot_count, sizeof *slots);
    if (!slots)
        return false;
    free(table->slots);
    table->slots = slots;
    table->slot_count = slot_count;
    for (uint32_t number = 0; number < table->count; number++)
        *find_slot(table, ttci_hash_table_key(table, number), key_size(table, number)) = number + 1;
    return true;
}

bool ttci_hash_table_reserve(ttci_hash_table *table, size_t keys, size_t bytes)
{
    size_t count = table->count + keys;
    if (count >= INT32_MAX)
        return false;
    /* The spare byte gives even an empty key a place to point to. */
    size_t total_bytes = bytes_of_keys(table, table->count) + bytes + 1;
    if (!ttci_reserve(&table->bytes, &table->byte_capacity, total_bytes, 1))
        return false;
    if (!ttci_reserve(&table->ends, &table->end_capacity, count, sizeof *table->ends))
        return false;
    if (2 * count < table->slot_count)
        return true;
    return rehash(table, count);
}

uint32_t ttci_hash_table_find(const ttci_hash_table *table, const void *key, size_t size)
{
    if (table->count == 0)
        return TTCI_NO_KEY;
    uint32_t slot = *find_slot(table, key, size);
    return slot == 0 ? TTCI_NO_KEY : slot - 1;
}

uint32_t ttci_hash_table_add(ttci_hash_table *table, const void *key, size_t size)
{
    uint32_t number = ttci_hash_table_find(table, key, size);
    if (number != TTCI_NO_KEY)
        return number;
    if (!ttci_hash_table_reserve(table, 1, size))
        return TTCI_NO_KEY;
    number = (uint32_t)table->count;
    size_t start = bytes_of_keys(table, number);
    memcpy(table->bytes + start, key, size);
    table->ends[number] = start + size;
    *find_slot(table, key, size) = number + 1;
    table->count++;
    return number;
}

void ttci_hash_table_free(ttci_hash_table *table)
{
    free(table->bytes);
    free(table->ends);
    free(table->slots);
    *table = (ttci_hash_table){0};
}
