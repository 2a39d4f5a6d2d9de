/* A hash table that numbers distinct keys 0, 1, 2, ... in the order in which they are first added.
 * A key is any string of bytes, and is copied. The caller keeps its values in an array of its own,
 * indexed by those numbers. A table that is all zeros is empty and ready for use. */
#ifndef TTCI_HASH_TABLE_H
#define TTCI_HASH_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TTCI_NO_KEY UINT32_MAX

typedef struct {
    size_t count;    /* the number of keys */
    char *bytes;     /* the keys, end to end */
    size_t *ends;    /* [count]: where each key ends in `bytes` */
    uint32_t *slots; /* [slot_count]: a key's number plus 1, or 0 in an empty slot */
    size_t slot_count;
    size_t byte_capacity, end_capacity;
} ttci_hash_table;

/* Makes room, so that adding `keys` more keys, of `bytes` bytes in all, cannot fail. Returns false
 * if memory ran out. */
bool ttci_hash_table_reserve(ttci_hash_table *table, size_t keys, size_t bytes);

/* Adds the key if it is new. Returns its number, or TTCI_NO_KEY if memory ran out. */
uint32_t ttci_hash_table_add(ttci_hash_table *table, const void *key, size_t size);

/* Returns the key's number, or TTCI_NO_KEY if the table does not have it. */
uint32_t ttci_hash_table_find(const ttci_hash_table *table, const void *key, size_t size);

/* The key with this number. The pointer is not aligned, and is valid until a key is added. */
static inline const char *ttci_hash_table_key(const ttci_hash_table *table, size_t number)
{
    return table->bytes + (number ? table->ends[number - 1] : 0);
}

/* Leaves the table empty, and ready for use again. */
void ttci_hash_table_free(ttci_hash_table *table);

#endif
