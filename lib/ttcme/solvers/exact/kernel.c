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
    ROW_VECTORS = TTMI_ROW / LANES,
    SUMS = 8,           /* the vectors of a tile that are summed at once, in registers */
    MAX_SINGLE_ROWS = 2 /* if more rows are needed, the whole tile is quicker */
};

typedef double vector __attribute__((vector_size(8 << LANE_BITS), may_alias));

/* A vector at the address of any double. */
typedef double unaligned __attribute__((vector_size(8 << LANE_BITS), aligned(8), may_alias));

/* Vector v of a tile, with each state replaced by the one that differs in a low node. */
__attribute__((always_inline)) static inline vector flipped(const vector *tile, size_t v,
                                                            size_t node)
{
    if (node >= LANE_BITS)
        return tile[v ^ (size_t)1 << (node - LANE_BITS)];
    return FLIPPED(tile[v], (size_t)1 << node);
}

/* Computes one tile of the product into `out`. `own` is that tile of the input, and `values` is the
 * whole input. `high_sources` has a bit for each high node whose flip leads to a tile to be read.
 *
 * Loads limit the speed, so a chance that is the same for a whole tile is read once. */
__attribute__((always_inline)) static inline void
multiply_tile(const ttmi_jump_matrix *jump, double shift, double carry, size_t tile,
              size_t high_sources, const vector *own, const vector *values, vector *out)
{
    const vector *tables = (const vector *)jump->tables;
    const vector *diagonal = (const vector *)jump->diagonal + tile * VECTORS;
    const uint16_t *table_of = jump->table_of + tile * jump->bits;
    /* The high nodes that enter this tile by an infection whose chance varies over the tile. */
    size_t varying = tile & (jump->has_low_neighbour >> TTMI_LOW_NODES);
    double recovery = jump->tables[TTMI_RECOVERY_TABLE * TTMI_TILE];
#pragma GCC unroll 4
    for (size_t base = 0; base < VECTORS; base += SUMS) {
        vector sum[SUMS];
        /* The diagonal and the low nodes, whose flips stay in the tile. */
#pragma GCC unroll 8
        for (size_t i = 0; i < SUMS; i++)
            sum[i] = (diagonal[base + i] + shift) * own[base + i];
#pragma GCC unroll 8
        for (size_t n = 0; n < TTMI_LOW_NODES; n++) {
            const vector *chances = tables + (size_t)table_of[n] * VECTORS;
#pragma GCC unroll 8
            for (size_t v = base; v < base + SUMS; v++) {
                bool recovers = n >= LANE_BITS && !(v * LANES >> n & 1);
                vector from = flipped(own, v, n);
                sum[v - base] += recovers ? recovery * from : chances[v] * from;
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
        if (carry != 0) {
#pragma GCC unroll 8
            for (size_t i = 0; i < SUMS; i++)
                sum[i] += carry * out[base + i];
        }
#pragma GCC unroll 8
        for (size_t i = 0; i < SUMS; i++)
            out[base + i] = sum[i];
    }
}

/* The same for one row of the tile. */
__attribute__((always_inline)) static inline void
multiply_row(const ttmi_jump_matrix *jump, double shift, size_t tile, size_t row,
             size_t high_sources, const vector *own, const vector *values, vector *out)
{
    size_t base = row * ROW_VECTORS;
    const vector *tables = (const vector *)jump->tables + base;
    const vector *diagonal = (const vector *)jump->diagonal + tile * VECTORS + base;
    const uint16_t *table_of = jump->table_of + tile * jump->bits;
    vector sum[ROW_VECTORS];
#pragma GCC unroll 4
    for (size_t i = 0; i < ROW_VECTORS; i++) {
        vector x = own[base + i];
        sum[i] = (diagonal[i] + shift) * x;
#pragma GCC unroll 8
        for (size_t n = 0; n < TTMI_LOW_NODES; n++)
            sum[i] += tables[(size_t)table_of[n] * VECTORS + i] * flipped(own, base + i, n);
    }
    for (size_t rest = high_sources; rest; rest &= rest - 1) {
        const vector *from = values + (tile ^ (rest & -rest)) * VECTORS + base;
        const vector *chances =
            tables + (size_t)table_of[TTMI_LOW_NODES + __builtin_ctzll(rest)] * VECTORS;
#pragma GCC unroll 4
        for (size_t i = 0; i < ROW_VECTORS; i++)
            sum[i] += chances[i] * from[i];
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < ROW_VECTORS; i++)
        out[base + i] = sum[i];
}

static size_t multiply(const ttmi_jump_matrix *matrix, const ttmi_product *product,
                       const double *in, double *out)
{
    static const vector zeros[VECTORS];
    const ttmi_jump_matrix jump = *matrix; /* copies, so that no store can seem to change them */
    const ttmi_product local = *product;
    const vector *values = (const vector *)in;
    size_t term = local.term, work = 0;
    for (size_t t = 0; t < local.visit_count; t++) {
        ttmi_visit visit = local.visits[t];
        size_t tile = visit.tile;
        /* The tiles that are farther from the start are reached one term after this one. */
        size_t nearer = tile ^ local.start / TTMI_TILE;
        size_t high_sources = term > visit.first_term + 1U ? jump.tiles - 1 : nearer;
        const vector *own = values + tile * VECTORS;
        unsigned rows = term + 1 == visit.end_term ? visit.last_rows : (1U << TTMI_ROWS) - 1;
        if (term == visit.first_term) {
            own = zeros;
            rows = 1U << ttmi_row_of(local.start);
        }
        vector *result = (vector *)out + tile * VECTORS;
        size_t row_work = 1 + TTMI_LOW_NODES + (size_t)__builtin_popcountll(high_sources);
        if (__builtin_popcount(rows) > MAX_SINGLE_ROWS) {
            multiply_tile(&jump, local.shift, local.carry, tile, high_sources, own, values, result);
            work += TTMI_ROWS * row_work;
            continue;
        }
#pragma GCC unroll 32
        for (size_t v = 0; v < VECTORS; v++)
            result[v] = (vector){0};
        for (; rows; rows &= rows - 1) {
            multiply_row(&jump, local.shift, tile, (size_t)__builtin_ctz(rows), high_sources, own,
                         values, result);
            work += row_work;
        }
    }
    return work / TTMI_ROWS;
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
