/* The table of points: packing them into keys, and hashing those. */
#include "base/point_table.h"

#include "base/memory.h"
#include "base/random.h"

#include <stdlib.h>
#include <string.h>

enum {
    BLOCK_WORDS = 4096,
    SLOT_BYTES = 16 /* for each entry: the table is from a quarter to a half full */
};

bool ttci_point_table_init(ttci_point_table *table, size_t dims, const int32_t *sizes,
                           size_t byte_limit)
{
    *table = (ttci_point_table){.dims = dims};
    table->widths = malloc(dims);
    table->word_ends = malloc(dims * sizeof *table->word_ends);
    table->key = malloc(dims * sizeof *table->key);
    if (!table->widths || !table->word_ends || !table->key)
        return false;
    unsigned used = 0;
    for (size_t k = 0; k < dims; k++) {
        uint8_t width = 0;
        while ((sizes[k] - 1) >> width)
            width++;
        if (used + width > 64) {
            table->word_ends[table->words++] = k;
            used = 0;
        }
        used += width;
        table->widths[k] = width;
    }
    table->word_ends[table->words++] = dims;
    table->limit = ttci_min(byte_limit / (8 * (table->words + 1) + SLOT_BYTES), INT32_MAX);
    while ((table->words + 1) << (table->block_shift + 1) <= BLOCK_WORDS)
        table->block_shift++;
    return true;
}

void ttci_point_table_free(ttci_point_table *table)
{
    for (size_t b = 0; b << table->block_shift < table->count; b++)
        free(table->blocks[b]);
    free(table->blocks);
    free(table->slots);
    free(table->key);
    free(table->word_ends);
    free(table->widths);
    *table = (ttci_point_table){0};
}

static uint64_t *entry_at(const ttci_point_table *table, size_t entry)
{
    size_t within = entry & (((size_t)1 << table->block_shift) - 1);
    return table->blocks[entry >> table->block_shift] + within * (table->words + 1);
}

static uint64_t hash_key(const uint64_t *key, size_t words)
{
    uint64_t hash = 0;
    for (size_t w = 0; w < words; w++)
        hash = ttci_mix(hash + key[w] + 1);
    return hash;
}

size_t ttci_point_table_find(ttci_point_table *table, const int32_t *index)
{
    if (table->limit == 0)
        return TTCI_NO_ENTRY;
    for (size_t w = 0, k = 0; w < table->words; w++) {
        uint64_t word = 0;
        for (size_t end = table->word_ends[w]; k < end; k++)
            word = word << table->widths[k] | (uint32_t)index[k];
        table->key[w] = word;
    }
    table->hash = hash_key(table->key, table->words);
    if (table->count == 0)
        return TTCI_NO_ENTRY;
    size_t mask = table->slot_count - 1;
    for (size_t s = table->hash & mask; table->slots[s]; s = (s + 1) & mask)
        if (memcmp(entry_at(table, table->slots[s] - 1) + 1, table->key,
                   table->words * sizeof *table->key) == 0)
            return table->slots[s] - 1;
    return TTCI_NO_ENTRY;
}

static void link_entry(ttci_point_table *table, size_t entry, uint64_t hash)
{
    size_t mask = table->slot_count - 1, s = hash & mask;
    while (table->slots[s])
        s = (s + 1) & mask;
    table->slots[s] = (uint32_t)entry + 1;
}

static bool grow_table(ttci_point_table *table)
{
    size_t count = table->slot_count ? 2 * table->slot_count : 16;
    uint32_t *slots = realloc(table->slots, count * sizeof *slots);
    if (!slots)
        return false;
    table->slots = memset(slots, 0, count * sizeof *slots);
    table->slot_count = count;
    for (size_t entry = 0; entry < table->count; entry++)
        link_entry(table, entry, hash_key(entry_at(table, entry) + 1, table->words));
    return true;
}

bool ttci_point_table_add(ttci_point_table *table)
{
    if (2 * table->count >= table->slot_count && !grow_table(table))
        return false;
    size_t block = table->count >> table->block_shift;
    if (block << table->block_shift == table->count) {
        if (!ttci_reserve(&table->blocks, &table->block_capacity, block + 1, sizeof *table->blocks))
            return false;
        size_t entries = ttci_min((size_t)1 << table->block_shift, table->limit - table->count);
        table->blocks[block] = malloc(entries * (table->words + 1) * sizeof(uint64_t));
        if (!table->blocks[block])
            return false;
    }
    memcpy(entry_at(table, table->count) + 1, table->key, table->words * sizeof *table->key);
    link_entry(table, table->count++, table->hash);
    return true;
}

void ttci_point_table_point(const ttci_point_table *table, size_t entry, int32_t *index)
{
    for (size_t w = 0; w < table->words; w++) {
        uint64_t word = entry_at(table, entry)[1 + w];
        for (size_t k = table->word_ends[w]; k-- > (w ? table->word_ends[w - 1] : 0);
             word >>= table->widths[k])
            index[k] = (int32_t)(word & ((1U << table->widths[k]) - 1));
    }
}

double ttci_point_table_value(const ttci_point_table *table, size_t entry)
{
    double value;
    memcpy(&value, entry_at(table, entry), sizeof value);
    return value;
}

void ttci_point_table_set(ttci_point_table *table, size_t entry, double value)
{
    memcpy(entry_at(table, entry), &value, sizeof value);
}
