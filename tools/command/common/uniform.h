/* The command's own random numbers, by Knuth's linear congruential generator. */
#ifndef TTCME_COMMAND_UNIFORM_H
#define TTCME_COMMAND_UNIFORM_H

#include <stdint.h>

/* Advances `state`, and returns a number that is at least 0 and below 1. */
static inline double next_uniform(uint64_t *state)
{
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (double)(*state >> 11) * 0x1p-53;
}

#endif
