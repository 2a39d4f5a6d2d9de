/* The kernels. This file is compiled once for each level of processor, whose flags set the width of
 * a vector. The portable build uses SSE2 on x86-64 and NEON on AArch64. */
#include "solvers/exact/kernel.h"

#if TTMI_LEVEL == 2
#define KERNEL ttmi_kernel_avx512
#define NAME "avx512"
#define LANE_BITS 3
#define FLIPPED(v, m)                                                                              \
    (vector)                                                                                       \
    {                                                                                              \
        (v)[0 ^ (m)], (v)[1 ^ (m)], (v)[2 ^ (m)], (v)[3 ^ (m)], (v)[4 ^ (m)], (v)[5 ^ (m)],        \
            (v)[6 ^ (m)], (v)[7 ^ (m)]                                                             \
    }
#elif TTMI_LEVEL == 1
#define KERNEL ttmi_kernel_avx2
#define NAME "avx2"
#define LANE_BITS 2
#define FLIPPED(v, m)                                                                              \
    (vector) { (v)[0 ^ (m)], (v)[1 ^ (m)], (v)[2 ^ (m)], (v)[3 ^ (m)] }
#else
#define KERNEL ttmi_kernel_portable
#define NAME "portable"
#define LANE_BITS 1
#define FLIPPED(v, m)                                                                              \
    (vector) { (v)[0 ^ (m)], (v)[1 ^ (m)] }
#endif

enum { VECTORS = TTMI_TILE >> LANE_BITS, SUMS = 8 /* kept in registers */ };

typedef double vector __attribute__((vector_size(8 << LANE_BITS), may_alias));

/* `live` has a bit for each high node whose flip leads to a tile that is not zero. Loads limit the
 * speed, so a chance that is the same for a whole tile is read once. */
__attribute__((always_inline)) static inline void multiply_tile(const ttmi_jump *jump, double shift,
                                                                size_t tile, size_t live,
                                                                const vector *own,
                                                                const vector *values, vector *out)
{
    const vector *tables = (const vector *)jump->tables, *low[TTMI_LOW];
    const vector *stay = (const vector *)jump->stay + tile * VECTORS;
    const uint16_t *rows = jump->rows + tile * jump->bits;
    size_t varying = tile & jump->near_low >> TTMI_LOW;
    double recovery = jump->tables[0];
    for (size_t n = 0; n < TTMI_LOW; n++)
        low[n] = tables + (size_t)rows[n] * VECTORS;
#pragma GCC unroll 4
    for (size_t base = 0; base < VECTORS; base += SUMS) {
        vector sum[SUMS];
#pragma GCC unroll 8
        for (size_t i = 0; i < SUMS; i++) {
            size_t v = base + i;
            vector x = own[v];
            sum[i] = (stay[v] + shift) * x + low[0][v] * FLIPPED(x, 1);
#if LANE_BITS > 1
            sum[i] += low[1][v] * FLIPPED(x, 2);
#endif
#if LANE_BITS > 2
            sum[i] += low[2][v] * FLIPPED(x, 4);
#endif
#pragma GCC unroll 8
            for (size_t n = LANE_BITS; n < TTMI_LOW; n++) {
                size_t bit = (size_t)1 << (n - LANE_BITS);
                sum[i] += v & bit ? low[n][v] * own[v ^ bit] : recovery * own[v ^ bit];
            }
        }
        for (size_t rest = live & ~varying; rest; rest &= rest - 1) {
            const vector *from = values + (tile ^ (rest & -rest)) * VECTORS + base;
            vector chance = tables[(size_t)rows[TTMI_LOW + __builtin_ctzll(rest)] * VECTORS];
#pragma GCC unroll 8
            for (size_t i = 0; i < SUMS; i++)
                sum[i] += chance * from[i];
        }
        for (size_t rest = live & varying; rest; rest &= rest - 1) {
            const vector *from = values + (tile ^ (rest & -rest)) * VECTORS + base;
            const vector *chances =
                tables + (size_t)rows[TTMI_LOW + __builtin_ctzll(rest)] * VECTORS;
#pragma GCC unroll 8
            for (size_t i = 0; i < SUMS; i++)
                sum[i] += chances[base + i] * from[i];
        }
#pragma GCC unroll 8
        for (size_t i = 0; i < SUMS; i++)
            out[base + i] = sum[i];
    }
}

static size_t multiply(const ttmi_jump *jump, double shift, const double *in, double *out,
                       const ttmi_visit *visits, size_t count)
{
    static const vector zeros[VECTORS];
    const ttmi_jump local = *jump; /* so that no store can seem to change it */
    const vector *values = (const vector *)in;
    size_t work = 0;
    for (size_t t = 0; t < count; t++) {
        size_t tile = visits[t].tile, live = visits[t].sources / 2;
        multiply_tile(&local, shift, tile, live,
                      visits[t].sources % 2 ? values + tile * VECTORS : zeros, values,
                      (vector *)out + tile * VECTORS);
        work += 1 + TTMI_LOW + (size_t)__builtin_popcountll(live);
    }
    return work;
}

static void add(double *sum, double weight, const double *term, size_t tiles)
{
    for (size_t v = 0; v < tiles * VECTORS; v++)
        ((vector *)sum)[v] += weight * ((const vector *)term)[v];
}

const ttmi_kernel KERNEL = {NAME, multiply, add};
