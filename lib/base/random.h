/* Seeded random numbers (the SplitMix64 sequence), and its mixing step as a hash. */
#ifndef TTCI_RANDOM_H
#define TTCI_RANDOM_H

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
