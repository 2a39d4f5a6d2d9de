/* The vector of one level of processor, which has a lane for each segment of a bundle.
 *
 * The files that include this are compiled once for each level, and TTMI_AT_LEVEL() keeps the names
 * of their functions apart. The portable build uses SSE2 on x86-64 and NEON on AArch64.
 */
#ifndef TTMI_LANES_VECTOR_H
#define TTMI_LANES_VECTOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(TTMI_LEVEL) && TTMI_LEVEL == 2
#define TTMI_AT_LEVEL(name) name##_avx512
enum { LANES = 8 };
#elif defined(TTMI_LEVEL) && TTMI_LEVEL == 1
#define TTMI_AT_LEVEL(name) name##_avx2
enum { LANES = 4 };
#else
#define TTMI_AT_LEVEL(name) name##_portable
enum { LANES = 2 };
#endif

typedef double vector __attribute__((vector_size(8 * LANES)));

/* What a comparison of vectors gives: all the bits of a lane are set where it holds. */
typedef int64_t lane_mask __attribute__((vector_size(8 * LANES)));

static inline vector in_all_lanes(double value) { return (vector){0} + value; }

static inline bool any_lane(lane_mask mask)
{
    int64_t bits = 0;
#pragma GCC unroll 8
    for (size_t lane = 0; lane < LANES; lane++)
        bits |= mask[lane];
    return bits != 0;
}

/* The value where the mask is set, and 0 elsewhere. */
static inline vector only_where(lane_mask mask, vector value)
{
    return (vector)(mask & (lane_mask)value);
}

static inline vector larger_of(vector a, vector b)
{
    lane_mask first = a > b;
    return (vector)((first & (lane_mask)a) | (~first & (lane_mask)b));
}

/* Where a value is positive, but below a floor. */
static inline lane_mask is_tiny(vector value, vector floor)
{
    return (value > 0) & (value < floor);
}

static inline vector sum_of(const vector *values, size_t count)
{
    vector sum = {0};
    for (size_t i = 0; i < count; i++)
        sum += values[i];
    return sum;
}

/* It keeps several sums, so that no addition has to wait for the one before. */
static inline vector dot_product(const vector *a, const vector *b, size_t count)
{
    vector sums[4] = {0};
    size_t i = 0;
    for (; i + 4 <= count; i += 4)
#pragma GCC unroll 4
        for (size_t k = 0; k < 4; k++)
            sums[k] += a[i + k] * b[i + k];
    for (; i < count; i++)
        sums[0] += a[i] * b[i];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

#endif
