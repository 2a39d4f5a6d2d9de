/* Pools and growing arrays. */
#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = 64 };

/* A pool with many blocks, as for thousands of households, cuts its small arrays from slabs. That
 * keeps them together in the caches. Until then each has a block, whose ends a sanitizer guards. */
enum { MANY_BLOCKS = 256, SMALL_BYTES = 1024, SLAB_BYTES = 64 * 1024 };

size_t ttci_product(size_t a, size_t b)
{
    size_t product;
    return __builtin_mul_overflow(a, b, &product) ? SIZE_MAX : product;
}

static char *add_block(ttci_pool *pool, size_t bytes)
{
    void **block = bytes > PTRDIFF_MAX / 2 ? NULL : calloc(1, bytes + ALIGNMENT);
    if (!block) {
        pool->failed = true;
        return NULL;
    }
    *block = pool->newest; /* the padding before the array links the blocks */
    pool->newest = block;
    pool->blocks++;
    return (char *)block + ALIGNMENT - (uintptr_t)block % ALIGNMENT;
}

static char *cut_from_slab(ttci_pool *pool, size_t bytes)
{
    size_t rounded = (ttci_max(bytes, 1) + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (pool->spare_bytes < rounded) {
        char *slab = add_block(pool, SLAB_BYTES);
        if (!slab)
            return NULL;
        pool->spare = slab;
        pool->spare_bytes = SLAB_BYTES;
    }
    char *array = pool->spare;
    pool->spare += rounded;
    pool->spare_bytes -= rounded;
    return array;
}

void *ttci_take(ttci_pool *pool, size_t count, size_t size)
{
    if (pool->failed)
        return NULL;
    size_t bytes = ttci_product(count, size);
    if (pool->blocks >= MANY_BLOCKS && bytes <= SMALL_BYTES)
        return cut_from_slab(pool, bytes);
    return add_block(pool, bytes);
}

void *ttci_take_copy(ttci_pool *pool, const void *source, size_t count, size_t size)
{
    void *copy = ttci_take(pool, count, size);
    if (copy && count)
        memcpy(copy, source, count * size);
    return copy;
}

char *ttci_take_text(ttci_pool *pool, const char *text)
{
    return ttci_take_copy(pool, text, strlen(text) + 1, 1);
}

void ttci_pool_free(ttci_pool *pool)
{
    void **block = pool->newest;
    *pool = (ttci_pool){0}; /* first, since the pool may live in one of its own blocks */
    while (block) {
        void **older = *block;
        free(block);
        block = older;
    }
}

bool ttci_reserve(void *array, size_t *capacity, size_t count, size_t size)
{
    if (count <= *capacity)
        return true;
    size_t wanted = ttci_max(count, *capacity + *capacity / 2 + 4);
    size_t bytes = ttci_product(wanted, size);
    void *items;
    memcpy(&items, array, sizeof items);
    items = bytes > PTRDIFF_MAX / 2 ? NULL : realloc(items, ttci_max(bytes, 1));
    if (!items)
        return false;
    memcpy(array, &items, sizeof items);
    *capacity = wanted;
    return true;
}

bool ttci_replace_text(char **place, const char *text)
{
    char *copy = text ? malloc(strlen(text) + 1) : NULL;
    if (text && !copy)
        return false;
    free(*place);
    *place = text ? memcpy(copy, text, strlen(text) + 1) : NULL;
    return true;
}
