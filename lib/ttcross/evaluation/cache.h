/* A table from points to values, with bit-packed keys. Entries are numbered as they are added. */
#ifndef TTCI_CACHE_H
#define TTCI_CACHE_H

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
} ttci_cache;

/* False if memory ran out. The cache must be freed either way. */
bool ttci_cache_init(ttci_cache *c, size_t dims, const int32_t *sizes, size_t byte_limit);
void ttci_cache_free(ttci_cache *c);

size_t ttci_cache_find(ttci_cache *c, const int32_t *index);

/* Adds the point that ttci_cache_find() has just missed, as entry count - 1. The cache must not be
 * full. False if memory ran out. */
bool ttci_cache_add(ttci_cache *c);

static inline bool ttci_cache_full(const ttci_cache *c) { return c->count == c->limit; }

void ttci_cache_point(const ttci_cache *c, size_t entry, int32_t *index);
double ttci_cache_value(const ttci_cache *c, size_t entry);
void ttci_cache_set(ttci_cache *c, size_t entry, double value);

#endif
