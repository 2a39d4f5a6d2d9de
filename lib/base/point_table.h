/* A table from points to values, with bit-packed keys. Entries are numbered as they are added.
 * It holds the evaluator's cache, and the records of a journal. */
#ifndef TTCI_POINT_TABLE_H
#define TTCI_POINT_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TTCI_NO_ENTRY SIZE_MAX

typedef struct {
    size_t dims, words; /* a key is `words` words; an entry is its value, then its key */
    uint8_t *widths;    /* [dims]: the bits of each variable */
    size_t *word_ends;  /* [words]: one past the last variable in each word */
    uint64_t *key;      /* the point looked up last */
    uint64_t hash;
    size_t count, limit;
    uint64_t **blocks; /* entries live in blocks, so growth neither moves nor doubles them */
    size_t block_capacity, block_shift;
    uint32_t *slots; /* open addressing: an entry's number plus 1, or 0 */
    size_t slot_count;
} ttci_point_table;

/* False if memory ran out. The table must be freed either way. */
bool ttci_point_table_init(ttci_point_table *table, size_t dims, const int32_t *sizes,
                           size_t byte_limit);
void ttci_point_table_free(ttci_point_table *table);

/* The number of the point's entry, or TTCI_NO_ENTRY. */
size_t ttci_point_table_find(ttci_point_table *table, const int32_t *index);

/* Adds the point that ttci_point_table_find() has just missed, as entry count - 1. The table must
 * not be full. False if memory ran out. */
bool ttci_point_table_add(ttci_point_table *table);

static inline bool ttci_point_table_full(const ttci_point_table *table)
{
    return table->count == table->limit;
}

void ttci_point_table_point(const ttci_point_table *table, size_t entry, int32_t *index);
double ttci_point_table_value(const ttci_point_table *table, size_t entry);
void ttci_point_table_set(ttci_point_table *table, size_t entry, double value);

#endif
