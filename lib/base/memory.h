/* Allocation with checked sizes. Nothing here sets a message. */
#ifndef TTCI_MEMORY_H
#define TTCI_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

/* Arrays that are freed together. Start from {0}, take what is needed, then test `failed` once. */
typedef struct {
    void *newest;
    size_t blocks;
    char *spare; /* the unused end of the last slab */
    size_t spare_bytes;
    bool failed;
} ttci_pool;

/* A zeroed array, aligned to a cache line; NULL once the pool has failed. */
void *ttci_take(ttci_pool *pool, size_t count, size_t size);
void *ttci_take_copy(ttci_pool *pool, const void *source, size_t count, size_t size);
char *ttci_take_text(ttci_pool *pool, const char *text);
void ttci_pool_free(ttci_pool *pool);

/* Makes room for `count` items in the array whose pointer is at `array`; it is freed with free().
 * On failure the array is as it was. New items are not zeroed. */
bool ttci_reserve(void *array, size_t *capacity, size_t count, size_t size);

/* Frees the text at `place`, and puts there a copy of `text`, which may be NULL. */
bool ttci_replace_text(char **place, const char *text);

/* a * b, or SIZE_MAX, which no allocation satisfies. */
size_t ttci_product(size_t a, size_t b);

static inline size_t ttci_min(size_t a, size_t b) { return a < b ? a : b; }
static inline size_t ttci_max(size_t a, size_t b) { return a > b ? a : b; }

#endif
