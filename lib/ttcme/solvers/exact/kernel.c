/* The kernels. This file is compiled once for each level of processor, whose flags set the width of
 * a vector. The portable build uses SSE2 on x86-64 and NEON on AArch64. */
#include "solvers/exact/kernel.h"

/* A vector has 2^LANE_BITS lanes. FLIPPED(v, m) is v with each lane i moved to lane i ^ m, which
 * flips one of the lowest nodes. */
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

enum {
    LANES = 1 << LANE_BITS,
    BLOCK_VECTORS = TTMI_BLOCK / LANES,
    VECTORS = TTMI_TILE >> LANE_BITS, /* in one tile */
    SUMS = 8 /* the vectors of a tile that are summed at once, in registers */
};

typedef double vector __attribute__((vector_size(8 << LANE_BITS), may_alias));

/* A vector at the address of any double. */
typedef double unaligned __attribute__((vector_size(8 << LANE_BITS), aligned(8), may_alias));

/* Computes one tile of the product into `out`. `own` is that tile of the input, and `values` is the
 * whole input. `high_sources` has a bit for each high node whose flip leads to a tile that counts.
 *
 * Loads limit the speed, so a chance that is the same for a whole tile is read once. */
__attribute__((always_inline)) static inline void
multiply_tile(const ttmi_jump_matrix *jump, double shift, size_t tile, size_t high_sources,
              const vector *own, const vector *values, vector *out)
{
    const vector *tables = (const vector *)jump->tables;
    const vector *diagonal = (const vector *)jump->diagonal + tile * VECTORS;
    const uint16_t *table_of = jump->table_of + tile * jump->bits;
    /* The high nodes that enter this tile by an infection whose chance varies over the tile. */
    size_t varying = tile & (jump->has_low_neighbour >> TTMI_LOW_NODES);
    double recovery = jump->tables[TTMI_RECOVERY_TABLE * TTMI_TILE];
    const vector *low_tables[TTMI_LOW_NODES];
    for (size_t n = 0; n < TTMI_LOW_NODES; n++)
        low_tables[n] = tables + (size_t)table_of[n] * VECTORS;
#pragma GCC unroll 4
    for (size_t base = 0; base < VECTORS; base += SUMS) {
        vector sum[SUMS];
        /* The diagonal and the low nodes, whose flips stay in the tile: first those within a
         * vector, and then those between vectors. */
#pragma GCC unroll 8
        for (size_t i = 0; i < SUMS; i++) {
            size_t v = base + i;
            vector x = own[v];
            sum[i] = (diagonal[v] + shift) * x + low_tables[0][v] * FLIPPED(x, 1);
#if LANE_BITS > 1
            sum[i] += low_tables[1][v] * FLIPPED(x, 2);
#endif
#if LANE_BITS > 2
            sum[i] += low_tables[2][v] * FLIPPED(x, 4);
#endif
#pragma GCC unroll 8
            for (size_t n = LANE_BITS; n < TTMI_LOW_NODES; n++) {
                size_t bit = (size_t)1 << (n - LANE_BITS);
                sum[i] += v & bit ? low_tables[n][v] * own[v ^ bit] : recovery * own[v ^ bit];
            }
        }
        /* The high nodes with one chance for the whole tile. `rest & -rest` is the lowest bit. */
        for (size_t rest = high_sources & ~varying; rest; rest &= rest - 1) {
            const vector *from = values + (tile ^ (rest & -rest)) * VECTORS + base;
            vector chance =
                tables[(size_t)table_of[TTMI_LOW_NODES + __builtin_ctzll(rest)] * VECTORS];
#pragma GCC unroll 8
            for (size_t i = 0; i < SUMS; i++)
                sum[i] += chance * from[i];
        }
        /* The high nodes with a chance for each state. */
        for (size_t rest = high_sources & varying; rest; rest &= rest - 1) {
            const vector *from = values + (tile ^ (rest & -rest)) * VECTORS + base;
            const vector *chances =
                tables + (size_t)table_of[TTMI_LOW_NODES + __builtin_ctzll(rest)] * VECTORS;
#pragma GCC unroll 8
            for (size_t i = 0; i < SUMS; i++)
                sum[i] += chances[base + i] * from[i];
        }
#pragma GCC unroll 8
        for (size_t i = 0; i < SUMS; i++)
            out[base + i] = sum[i];
    }
}

static size_t multiply(const ttmi_jump_matrix *jump, double shift, const double *in, double *out,
                       const ttmi_visit *visits, size_t count)
{
    static const vector zeros[VECTORS];
    const ttmi_jump_matrix local = *jump; /* so that no store can seem to change it */
    const vector *values = (const vector *)in;
    size_t work = 0;
    for (size_t t = 0; t < count; t++) {
        size_t tile = visits[t].tile, high_sources = visits[t].sources >> 1;
        const vector *own = visits[t].sources & 1 ? values + tile * VECTORS : zeros;
        multiply_tile(&local, shift, tile, high_sources, own, values,
                      (vector *)out + tile * VECTORS);
        work += 1 + TTMI_LOW_NODES + (size_t)__builtin_popcountll(high_sources);
    }
    return work;
}

/* Computes the block of the general product that starts at a lane of a tile. */
__attribute__((always_inline)) static inline void multiply_block(const ttmi_general_matrix *matrix,
                                                                 size_t tile, size_t lane,
                                                                 const double *in, double *out)
{
    size_t first = tile * matrix->lanes + lane;
    const unaligned *diagonal = (const unaligned *)(matrix->diagonal + first);
    vector sum[BLOCK_VECTORS];
#pragma GCC unroll 8
    for (size_t v = 0; v < BLOCK_VECTORS; v++)
        sum[v] = diagonal[v] * ((const unaligned *)(in + first))[v];
    const double *rows = matrix->rows + lane;
    for (size_t i = matrix->first_inflow[tile]; i < matrix->first_inflow[tile + 1]; i++) {
        const ttmi_inflow *inflow = &matrix->inflows[i];
        const vector *by_lane = (const vector *)(rows + inflow->by_lane * matrix->row_length);
        const vector *mask = (const vector *)(rows + inflow->mask * matrix->row_length);
        const unaligned *from = (const unaligned *)(in + first - inflow->offset);
#pragma GCC unroll 8
        for (size_t v = 0; v < BLOCK_VECTORS; v++)
            sum[v] += (by_lane[v] + inflow->by_tile * mask[v]) * from[v];
    }
#pragma GCC unroll 8
    for (size_t v = 0; v < BLOCK_VECTORS; v++)
        ((unaligned *)(out + first))[v] = sum[v];
}

static double dot(const double *a, const double *b, size_t count)
{
    vector sums = {0};
    for (size_t v = 0; v < count / LANES; v++)
        sums += ((const unaligned *)a)[v] * ((const unaligned *)b)[v];
    double sum = 0;
    for (size_t lane = 0; lane < LANES; lane++)
        sum += sums[lane];
    for (size_t i = count - count % LANES; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

/* The tiles go in order, so each overwrites what the one before it wrote past its end. */
static size_t multiply_general(const ttmi_general_matrix *matrix, const double *in, double *out)
{
    const ttmi_general_matrix local = *matrix; /* so that no store can seem to change it */
    for (size_t tile = 0; tile < local.tiles; tile++)
        for (size_t lane = 0; lane < local.lanes; lane += TTMI_BLOCK)
            multiply_block(&local, tile, lane, in, out);
    size_t sink = local.tiles * local.lanes;
    out[sink] = local.leaks ? in[sink] + dot(local.lost, in, sink) : in[sink];
    return 1 + (local.tiles + 2 * (size_t)local.first_inflow[local.tiles]) * local.row_length /
                   TTMI_TILE;
}

static void add(double *sum, double weight, const double *term, size_t count)
{
    for (size_t v = 0; v < count / LANES; v++)
        ((unaligned *)sum)[v] += weight * ((const unaligned *)term)[v];
    for (size_t i = count - count % LANES; i < count; i++)
        sum[i] += weight * term[i];
}

const ttmi_kernel KERNEL = {
    .name = NAME, .multiply = multiply, .multiply_general = multiply_general, .add = add};
