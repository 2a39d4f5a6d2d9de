/* The cache: packing points into keys, and the hash table over them. */
#include "base/point_table.h"

#include "base/memory.h"
#include "base/random.h"

#include <stdlib.h>
#include <string.h>

enum {
    BLOCK_WORDS = 4096,
    SLOT_BYTES = 16 /* for each entry: the table is from a quarter to a half full */
};

bool ttci_point_table_init(ttci_point_table *c, size_t dims, const int32_t *sizes,
                           size_t byte_limit)
{
    *c = (ttci_point_table){.dims = dims};
    c->widths = malloc(dims);
    c->word_ends = malloc(dims * sizeof *c->word_ends);
    c->key = malloc(dims * sizeof *c->key);
    if (!c->widths || !c->word_ends || !c->key)
        return false;
    unsigned used = 0;
    for (size_t k = 0; k < dims; k++) {
        uint8_t width = 0;
        while ((sizes[k] - 1) >> width)
            width++;
        if (used + width > 64) {
            c->word_ends[c->words++] = k;
            used = 0;
        }
        used += width;
        c->widths[k] = width;
    }
    c->word_ends[c->words++] = dims;
    c->limit = ttci_min(byte_limit / (8 * (c->words + 1) + SLOT_BYTES), INT32_MAX);
    while ((c->words + 1) << (c->block_shift + 1) <= BLOCK_WORDS)
        c->block_shift++;
    return true;
}

void ttci_point_table_free(ttci_point_table *c)
{
    for (size_t b = 0; b << c->block_shift < c->count; b++)
        free(c->blocks[b]);
    free(c->blocks);
    free(c->slots);
    free(c->key);
    free(c->word_ends);
    free(c->widths);
    *c = (ttci_point_table){0};
}

static uint64_t *entry_at(const ttci_point_table *c, size_t entry)
{
    size_t within = entry & (((size_t)1 << c->block_shift) - 1);
    return c->blocks[entry >> c->block_shift] + within * (c->words + 1);
}

static uint64_t hash_key(const uint64_t *key, size_t words)
{
    uint64_t hash = 0;
    for (size_t w = 0; w < words; w++)
        hash = ttci_mix(hash + key[w] + 1);
    return hash;
}

size_t ttci_point_table_find(ttci_point_table *c, const int32_t *index)
{
    if (c->limit == 0)
        return TTCI_NO_ENTRY;
    for (size_t w = 0, k = 0; w < c->words; w++) {
        uint64_t word = 0;
        for (size_t end = c->word_ends[w]; k < end; k++)
            word = word << c->widths[k] | (uint32_t)index[k];
        c->key[w] = word;
    }
    c->hash = hash_key(c->key, c->words);
    if (c->count == 0)
        return TTCI_NO_ENTRY;
    size_t mask = c->slot_count - 1;
    for (size_t s = c->hash & mask; c->slots[s]; s = (s + 1) & mask)
        if (memcmp(entry_at(c, c->slots[s] - 1) + 1, c->key, c->words * sizeof *c->key) == 0)
            return c->slots[s] - 1;
    return TTCI_NO_ENTRY;
}

static void link_entry(ttci_point_table *c, size_t entry, uint64_t hash)
{
    size_t mask = c->slot_count - 1, s = hash & mask;
    while (c->slots[s])
        s = (s + 1) & mask;
    c->slots[s] = (uint32_t)entry + 1;
}

static bool grow_table(ttci_point_table *c)
{
    size_t count = c->slot_count ? 2 * c->slot_count : 16;
    uint32_t *slots = realloc(c->slots, count * sizeof *slots);
    if (!slots)
        return false;
    c->slots = memset(slots, 0, count * sizeof *slots);
    c->slot_count = count;
    for (size_t entry = 0; entry < c->count; entry++)
        link_entry(c, entry, hash_key(entry_at(c, entry) + 1, c->words));
    return true;
}

bool ttci_point_table_add(ttci_point_table *c)
{
    if (2 * c->count >= c->slot_count && !grow_table(c))
        return false;
    size_t block = c->count >> c->block_shift;
    if (block << c->block_shift == c->count) {
        if (!ttci_reserve(&c->blocks, &c->block_capacity, block + 1, sizeof *c->blocks))
            return false;
        size_t entries = ttci_min((size_t)1 << c->block_shift, c->limit - c->count);
        c->blocks[block] = malloc(entries * (c->words + 1) * sizeof(uint64_t));
        if (!c->blocks[block])
            return false;
    }
    memcpy(entry_at(c, c->count) + 1, c->key, c->words * sizeof *c->key);
    link_entry(c, c->count++, c->hash);
    return true;
}

void ttci_point_table_point(const ttci_point_table *c, size_t entry, int32_t *index)
{
    for (size_t w = 0; w < c->words; w++) {
        uint64_t word = entry_at(c, entry)[1 + w];
        for (size_t k = c->word_ends[w]; k-- > (w ? c->word_ends[w - 1] : 0); word >>= c->widths[k])
            index[k] = (int32_t)(word & ((1U << c->widths[k]) - 1));
    }
}

double ttci_point_table_value(const ttci_point_table *c, size_t entry)
{
    double value;
    memcpy(&value, entry_at(c, entry), sizeof value);
    return value;
}

void ttci_point_table_set(ttci_point_table *c, size_t entry, double value)
{
    memcpy(entry_at(c, entry), &value, sizeof value);
}
