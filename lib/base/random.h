/* Seeded random numbers (the SplitMix64 sequence), and its mixing step as a hash. */
#ifndef TTCI_RANDOM_H
#define TTCI_RANDOM_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} ttci_random;

static inline uint64_t ttci_mix(uint64_t z)
{
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

static inline ttci_random ttci_seeded(uint64_t seed) { return (ttci_random){ttci_mix(~seed)}; }

static inline uint64_t ttci_bits(ttci_random *random)
{
    return ttci_mix(random->state += 0x9e3779b97f4a7c15U);
}

/* Uniform on [0, 1). */
static inline double ttci_uniform(ttci_random *random)
{
    return (double)(ttci_bits(random) >> 11) * 0x1p-53;
}

/* Uniform on 0 .. count - 1. */
static inline size_t ttci_below(ttci_random *random, size_t count)
{
    return (size_t)(ttci_uniform(random) * (double)count);
}

/* A uniform point, for which one draw serves two variables. */
static inline void ttci_random_index(ttci_random *random, size_t dims, const int32_t *sizes,
                                     int32_t *index)
{
    uint64_t bits = 0;
    for (size_t k = 0; k < dims; k++) {
        bits = k % 2 ? bits >> 32 : ttci_bits(random);
        index[k] = (int32_t)((bits & UINT32_MAX) * (uint64_t)sizes[k] >> 32);
    }
}

/* Uniform on the values below `size` other than `own`, of which there must be one. */
static inline int32_t ttci_any_other_value(ttci_random *random, int64_t size, int32_t own)
{
    return (int32_t)((own + 1 + (int64_t)ttci_below(random, (size_t)size - 1)) % size);
}

/* Another value below `size`, if there is one. Of many values, near ones are the likeliest: the
 * logarithm of the distance is uniform, except in one draw of eight. */
static inline int32_t ttci_nearby_value(ttci_random *random, int64_t size, int32_t own)
{
    enum { FEW_VALUES = 8, FAR_EVERY = 8 };
    if (size <= 2)
        return (int32_t)(size - 1 - own);
    if (size <= FEW_VALUES || ttci_bits(random) % FAR_EVERY == 0)
        return ttci_any_other_value(random, size, own);
    int64_t step = (int64_t)pow((double)size / 2, ttci_uniform(random));
    bool up = own - step < 0 || (own + step < size && ttci_bits(random) % 2);
    return (int32_t)(up ? own + step : own - step);
}

/* Fills `order` with a random permutation of 0 .. count - 1. */
static inline void ttci_permutation(ttci_random *random, size_t *order, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        size_t j = ttci_below(random, i + 1);
        order[i] = i;
        order[i] = order[j];
        order[j] = i;
    }
}

#endif
