/* Numbers distinct keys in the order in which they are first seen. Start from {0}. */
#ifndef TTMI_CATALOGUE_H
#define TTMI_CATALOGUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TTMI_ABSENT UINT32_MAX

typedef struct {
    char *bytes;  /* the keys, end to end */
    size_t *ends; /* [count] */
    uint32_t *slots;
    size_t count, byte_capacity, end_capacity, slot_count;
} ttmi_catalogue;

/* After this succeeds, adding so many keys, of so many bytes in all, cannot fail. */
bool ttmi_catalogue_reserve(ttmi_catalogue *c, size_t keys, size_t bytes);

/* The key's number; TTMI_ABSENT if memory ran out. */
uint32_t ttmi_catalogue_add(ttmi_catalogue *c, const void *key, size_t size);

/* The key's number, or TTMI_ABSENT. */
uint32_t ttmi_catalogue_find(const ttmi_catalogue *c, const void *key, size_t size);

/* Valid until the next key is added, and not aligned. */
static inline const char *ttmi_catalogue_key(const ttmi_catalogue *c, size_t number)
{
    return c->bytes + (number ? c->ends[number - 1] : 0);
}

void ttmi_catalogue_free(ttmi_catalogue *c);

#endif
