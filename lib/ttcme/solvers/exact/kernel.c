/* The kernels. This file is compiled once for each level of processor, whose flags set the width of
 * a vector. The portable build uses SSE2 on x86-64 and NEON on AArch64. */
#include "solvers/exact/kernel.h"

#include "base/platform/shuffle.h"

/* The lanes of v from i on, with each lane j taken from lane j ^ m. */
#define FLIP_2(v, m, i) (v)[(i) ^ (m)], (v)[((i) + 1) ^ (m)]
#define FLIP_4(v, m, i) FLIP_2(v, m, i), FLIP_2(v, m, (i) + 2)
#define FLIP_8(v, m, i) FLIP_4(v, m, i), FLIP_4(v, m, (i) + 4)
#define FLIP_16(v, m, i) FLIP_8(v, m, i), FLIP_8(v, m, (i) + 8)

/* A vector has 2^LANE_BITS doubles, or twice as many floats. */
#if TTMI_LEVEL == 2
#define KERNEL ttmi_kernel_avx512
#define NAME "avx512"
#define LANE_BITS 3
#define FLIP_DOUBLES FLIP_8
#define FLIP_FLOATS FLIP_16
#elif TTMI_LEVEL == 1
#define KERNEL ttmi_kernel_avx2
#define NAME "avx2"
#define LANE_BITS 2
#define FLIP_DOUBLES FLIP_4
#define FLIP_FLOATS FLIP_8
#else
#define KERNEL ttmi_kernel_portable
#define NAME "portable"
#define LANE_BITS 1
#define FLIP_DOUBLES FLIP_2
#define FLIP_FLOATS FLIP_4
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

/* A tile of an array of them. Counting in scalars lets the compiler keep one address for a tile. */
static inline const vector *tile_at(const void *tiles, size_t tile)
{
    return (const vector *)((const double *)tiles + tile * TTMI_TILE);
}

/* Vector v of a tile, with each state replaced by the one that differs in a low node. */
__attribute__((always_inline)) static inline vector flipped(const vector *tile, size_t v,
                                                            size_t node)
{
    if (node >= LANE_BITS)
        return tile[v ^ (size_t)1 << (node - LANE_BITS)];
    return (vector){FLIP_DOUBLES(tile[v], (size_t)1 << node, 0)};
}

/* Computes one tile of the product into `out`. `values` is the whole input.
 *
 * Loads limit the speed, so a chance that is the same for a whole tile is read once. */
__attribute__((always_inline)) static inline void multiply_tile(const ttmi_jump_matrix *jump,
                                                                bool rows_alike, double shift,
                                                                double carry, size_t tile,
                                                                const vector *values, vector *out)
{
    const vector *own = values + tile * VECTORS;
    const vector *tables = (const vector *)jump->tables;
    const vector *diagonal = (const vector *)jump->diagonal + tile * VECTORS;
    const uint16_t *table_of = jump->table_of + tile * jump->bits;
    /* The high nodes that enter this tile by an infection whose chance varies over the tile. */
    size_t varying = tile & (jump->has_low_neighbour >> TTMI_LOW_NODES);
    double recovery = jump->tables[TTMI_RECOVERY_TABLE * TTMI_TILE];
#pragma GCC unroll 4
    for (size_t base = 0; base < VECTORS; base += SUMS) {
        vector sum[SUMS];
        /* The recoveries of whole vectors share one chance, so they are added up first. */
#pragma GCC unroll 8
        for (size_t v = base; v < base + SUMS; v++) {
            sum[v - base] = -(vector){0}; /* -0, since adding that can be left out */
#pragma GCC unroll 8
            for (size_t n = LANE_BITS; n < TTMI_LOW_NODES; n++)
                if (!(v * LANES >> n & 1))
                    sum[v - base] += flipped(own, v, n);
        }
        for (size_t rest = (jump->tiles - 1) & ~tile; rest; rest &= rest - 1) {
            const vector *from = tile_at(values, tile ^ (rest & -rest)) + base;
#pragma GCC unroll 8
            for (size_t i = 0; i < SUMS; i++)
                sum[i] += from[i];
        }
        /* The diagonal, and the other flips of the low nodes. */
#pragma GCC unroll 8
        for (size_t i = 0; i < SUMS; i++)
            sum[i] = recovery * sum[i] + (diagonal[base + i] + shift) * own[base + i];
#pragma GCC unroll 8
        for (size_t n = 0; n < TTMI_LOW_NODES; n++) {
            const vector *chances = tile_at(tables, table_of[n]);
#pragma GCC unroll 8
            for (size_t v = base; v < base + SUMS; v++) {
                size_t entry = rows_alike && n < TTMI_ROW_NODES ? v % ROW_VECTORS : v;
                if (n < LANE_BITS || v * LANES >> n & 1)
                    sum[v - base] += chances[entry] * flipped(own, v, n);
            }
        }
        /* The infections of high nodes with one chance for the whole tile. `rest & -rest` is the
         * lowest bit. */
        for (size_t rest = tile & ~varying; rest; rest &= rest - 1) {
            const vector *from = tile_at(values, tile ^ (rest & -rest)) + base;
            vector chance = *tile_at(tables, table_of[TTMI_LOW_NODES + __builtin_ctzll(rest)]);
#pragma GCC unroll 8
            for (size_t i = 0; i < SUMS; i++)
                sum[i] += chance * from[i];
        }
        /* Those with a chance for each state. */
        for (size_t rest = varying; rest; rest &= rest - 1) {
            const vector *from = tile_at(values, tile ^ (rest & -rest)) + base;
            const vector *chances =
                tile_at(tables, table_of[TTMI_LOW_NODES + __builtin_ctzll(rest)]);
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

/* Adds to one row of a tile what enters it by the flips of some high nodes. */
__attribute__((always_inline)) static inline void add_high_flips(const ttmi_jump_matrix *jump,
                                                                 size_t tile, size_t row,
                                                                 size_t high_sources,
                                                                 const vector *values, vector *sum)
{
    const uint16_t *table_of = jump->table_of + tile * jump->bits + TTMI_LOW_NODES;
    const vector *tables = (const vector *)jump->tables + row * ROW_VECTORS;
    for (size_t rest = high_sources; rest; rest &= rest - 1) {
        const vector *from = tile_at(values, tile ^ (rest & -rest)) + row * ROW_VECTORS;
        const vector *chances = tables + (size_t)table_of[__builtin_ctzll(rest)] * VECTORS;
#pragma GCC unroll 4
        for (size_t i = 0; i < ROW_VECTORS; i++)
            sum[i] += chances[i] * from[i];
    }
}

/* The ways into a state from its own tile, as bits: the flip of each low node, and then staying. */
enum { DIAGONAL = 1 << TTMI_LOW_NODES, WHOLE_TILE = 2 * DIAGONAL - 1 };

/* Computes one row of a tile. `low_sources` has the ways that may bring anything. */
__attribute__((always_inline)) static inline void
multiply_row(const ttmi_jump_matrix *jump, double shift, size_t tile, size_t row,
             unsigned low_sources, size_t high_sources, const vector *values, vector *out)
{
    const vector *own = values + tile * VECTORS;
    const vector *tables = (const vector *)jump->tables;
    const vector *diagonal = (const vector *)jump->diagonal + tile * VECTORS;
    const uint16_t *table_of = jump->table_of + tile * jump->bits;
    vector sum[ROW_VECTORS];
#pragma GCC unroll 4
    for (size_t i = 0; i < ROW_VECTORS; i++) {
        size_t v = row * ROW_VECTORS + i;
        sum[i] = (vector){0};
        if (low_sources & DIAGONAL)
            sum[i] = (diagonal[v] + shift) * own[v];
#pragma GCC unroll 8
        for (size_t n = 0; n < TTMI_LOW_NODES; n++)
            if (low_sources >> n & 1)
                sum[i] += tile_at(tables, table_of[n])[v] * flipped(own, v, n);
    }
    add_high_flips(jump, tile, row, high_sources, values, sum);
#pragma GCC unroll 4
    for (size_t i = 0; i < ROW_VECTORS; i++)
        out[row * ROW_VECTORS + i] = sum[i];
}

__attribute__((always_inline)) static inline void clear_tile(vector *tile)
{
#pragma GCC unroll 32
    for (size_t v = 0; v < VECTORS; v++)
        tile[v] = (vector){0};
}

__attribute__((always_inline)) static inline size_t multiply_tiles(const ttmi_jump_matrix *matrix,
                                                                   bool rows_alike,
                                                                   const ttmi_product *product,
                                                                   const double *in, double *out)
{
    const ttmi_jump_matrix jump = *matrix; /* copies, so that no store can seem to change them */
    const ttmi_product local = *product;
    const vector *values = (const vector *)in;
    size_t start_row = ttmi_row_of(local.start), all = jump.tiles - 1, work = 0;
    for (size_t t = 0; t < local.visit_count; t++) {
        ttmi_visit visit = local.visits[t];
        size_t tile = visit.tile, rows = 0;
        size_t nearer = tile ^ local.start / TTMI_TILE; /* the other tiles are reached later */
        vector *result = (vector *)out + tile * VECTORS;
        if (local.term == visit.first_term) {
            clear_tile(result);
            multiply_row(&jump, 0, tile, start_row, 0, nearer, values, result);
        } else if (local.term == visit.first_term + 1U) {
            /* The start's row spreads to the three beside it. */
            clear_tile(result);
            multiply_row(&jump, local.shift, tile, start_row, DIAGONAL | (TTMI_ROW - 1), nearer,
                         values, result);
#pragma GCC unroll 4
            for (unsigned flip = 1; flip < TTMI_ROWS; flip *= 2)
                multiply_row(&jump, 0, tile, start_row ^ flip, flip * TTMI_ROW, nearer, values,
                             result);
            rows = 1;
        } else if (local.term + 1 == visit.end_term &&
                   __builtin_popcount(visit.last_rows) <= MAX_SINGLE_ROWS) {
            for (unsigned rest = visit.last_rows; rest; rest &= rest - 1, rows++)
                multiply_row(&jump, local.shift, tile, (size_t)__builtin_ctz(rest), WHOLE_TILE, all,
                             values, result);
        } else {
            multiply_tile(&jump, rows_alike, local.shift, local.carry, tile, values, result);
            rows = TTMI_ROWS;
        }
        work += rows;
    }
    return work * (1 + jump.bits) / TTMI_ROWS;
}

/* The compiler makes a version of the loops for each case. */
static size_t multiply(const ttmi_jump_matrix *jump, const ttmi_product *product, const double *in,
                       double *out)
{
    if (jump->rows_alike)
        return multiply_tiles(jump, true, product, in, out);
    return multiply_tiles(jump, false, product, in, out);
}

/* The product for plain SIS in single precision */

enum {
    FLOAT_BITS = LANE_BITS + 1,
    FLOAT_VECTORS = TTMI_TILE >> FLOAT_BITS, /* in one tile */
    FLOAT_ROW_VECTORS = (ROW_VECTORS + 1) / 2,
    FLOAT_SUMS = 4
};

typedef float floats __attribute__((vector_size(sizeof(vector)), may_alias));

static inline const floats *float_tile_at(const float *tiles, size_t tile)
{
    return (const floats *)(tiles + tile * TTMI_TILE);
}

__attribute__((always_inline)) static inline floats flipped_floats(const floats *tile, size_t v,
                                                                   size_t node)
{
    if (node >= FLOAT_BITS)
        return tile[v ^ (size_t)1 << (node - FLOAT_BITS)];
#if TTCI_HAS_SHUFFLE
    /* From a list of its lanes, GCC would build the vector in halves. */
    typedef int32_t indices __attribute__((vector_size(sizeof(floats))));
    static const int32_t lanes[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return __builtin_shuffle(tile[v], (indices){FLIP_FLOATS(lanes, (size_t)1 << node, 0)});
#else
    return (floats){FLIP_FLOATS(tile[v], (size_t)1 << node, 0)};
#endif
}

/* A tile is so few vectors that it is quickest to treat all flips alike, with no branch. */
__attribute__((always_inline)) static inline void
multiply_rounded_tile(const ttmi_jump_matrix *jump, ttmi_rounded_matrix rounded, bool rows_alike,
                      float shift, size_t tile, const float *values, floats *out)
{
    const floats *own = float_tile_at(values, tile);
    const floats *diagonal = float_tile_at(rounded.diagonal, tile);
    const uint16_t *table_of = jump->table_of + tile * jump->bits;
#pragma GCC unroll 4
    for (size_t base = 0; base < FLOAT_VECTORS; base += FLOAT_SUMS) {
        floats low[FLOAT_SUMS], high[FLOAT_SUMS]; /* two sums, to halve the wait for each */
#pragma GCC unroll 4
        for (size_t i = 0; i < FLOAT_SUMS; i++) {
            high[i] = (diagonal[base + i] + shift) * own[base + i];
            low[i] = -(floats){0};
#pragma GCC unroll 8
            for (size_t n = 0; n < TTMI_LOW_NODES; n++) {
                size_t v = base + i;
                size_t entry = rows_alike && n < TTMI_ROW_NODES ? v % FLOAT_ROW_VECTORS : v;
                low[i] +=
                    float_tile_at(rounded.tables, table_of[n])[entry] * flipped_floats(own, v, n);
            }
        }
        for (size_t n = TTMI_LOW_NODES, flip = 1; n < jump->bits; n++, flip *= 2) {
            const floats *from = float_tile_at(values, tile ^ flip) + base;
            const floats *chances = float_tile_at(rounded.tables, table_of[n]) + base;
#pragma GCC unroll 4
            for (size_t i = 0; i < FLOAT_SUMS; i++)
                high[i] += chances[i] * from[i];
        }
#pragma GCC unroll 4
        for (size_t i = 0; i < FLOAT_SUMS; i++)
            out[base + i] = low[i] + high[i];
    }
}

__attribute__((always_inline)) static inline size_t
multiply_rounded_tiles(const ttmi_jump_matrix *matrix, const ttmi_rounded_matrix *rounded,
                       bool rows_alike, const ttmi_product *product, const float *in, float *out)
{
    const ttmi_jump_matrix jump = *matrix; /* copies, so that no store can seem to change them */
    const ttmi_rounded_matrix chances = *rounded;
    const ttmi_product local = *product;
    float shift = (float)local.shift;
    size_t tiles = 0;
    for (size_t t = 0; t < local.visit_count; t++) {
        size_t tile = local.visits[t].tile;
        if (local.term >= local.visits[t].end_term)
            continue;
        multiply_rounded_tile(&jump, chances, rows_alike, shift, tile, in,
                              (floats *)(out + tile * TTMI_TILE));
        tiles++;
    }
    return tiles * (1 + jump.bits) / 2; /* each takes half the time of one in double precision */
}

static size_t multiply_rounded(const ttmi_jump_matrix *jump, const ttmi_rounded_matrix *rounded,
                               const ttmi_product *product, const float *in, float *out)
{
    if (jump->rows_alike)
        return multiply_rounded_tiles(jump, rounded, true, product, in, out);
    return multiply_rounded_tiles(jump, rounded, false, product, in, out);
}

static void round_tiles(float *out, double scale, const double *in, size_t tiles)
{
    typedef float halved __attribute__((vector_size(sizeof(vector) / 2), may_alias));
#pragma GCC unroll 8
    for (size_t v = 0; v < tiles * VECTORS; v++)
        ((halved *)out)[v] = __builtin_convertvector(scale * ((const vector *)in)[v], halved);
}

/* The general product */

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
    const double *rows = matrix->rows.entries + lane;
    for (size_t i = matrix->first_inflow[tile]; i < matrix->first_inflow[tile + 1]; i++) {
        const ttmi_inflow *inflow = &matrix->inflows[i];
        const vector *by_lane = (const vector *)(rows + inflow->by_lane * matrix->rows.length);
        const vector *mask = (const vector *)(rows + inflow->mask * matrix->rows.length);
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
    return 1 + (local.tiles + 2 * (size_t)local.first_inflow[local.tiles]) * local.rows.length /
                   TTMI_TILE;
}

static void add(double *sum, double weight, const double *term, size_t count)
{
    for (size_t v = 0; v < count / LANES; v++)
        ((unaligned *)sum)[v] += weight * ((const unaligned *)term)[v];
    for (size_t i = count - count % LANES; i < count; i++)
        sum[i] += weight * term[i];
}

const ttmi_kernel KERNEL = {.name = NAME,
                            .multiply = multiply,
                            .multiply_rounded = multiply_rounded,
                            .round_tiles = round_tiles,
                            .multiply_general = multiply_general,
                            .add = add};
