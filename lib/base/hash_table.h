/* Numbers distinct keys in the order in which they are first seen. Start from {0}. */
#ifndef TTCI_HASH_TABLE_H
#define TTCI_HASH_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TTCI_NO_KEY UINT32_MAX

typedef struct {
    char *bytes;  /* the keys, end to end */
    size_t *ends; /* [count] */
    uint32_t *slots;
    size_t count, byte_capacity, end_capacity, slot_count;
} ttci_hash_table;

/* After this succeeds, adding so many keys, of so many bytes in all, cannot fail. */
bool ttci_hash_table_reserve(ttci_hash_table *c, size_t keys, size_t bytes);

/* The key's number; TTCI_NO_KEY if memory ran out. */
uint32_t ttci_hash_table_add(ttci_hash_table *c, const void *key, size_t size);

/* The key's number, or TTCI_NO_KEY. */
uint32_t ttci_hash_table_find(const ttci_hash_table *c, const void *key, size_t size);

/* Valid until the next key is added, and not aligned. */
static inline const char *ttci_hash_table_key(const ttci_hash_table *c, size_t number)
{
    return c->bytes + (number ? c->ends[number - 1] : 0);
}

void ttci_hash_table_free(ttci_hash_table *c);

#endif
