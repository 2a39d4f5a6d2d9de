/* The loops. Like kernel.c, this file is compiled once for each level of processor. */
#include "solvers/exact/loops.h"

/* FLIPPED(v, m) lists the lanes of v with each lane i moved to lane i ^ m. */
#define TWO_LANES(v, i, m) (v)[((i) ^ (m)) % WIDTH], (v)[(((i) + 1) ^ (m)) % WIDTH]
#if TTMI_LEVEL == 2
#define LOOPS ttmi_loops_avx512
#define FLIPPED(v, m) TWO_LANES(v, 0, m), TWO_LANES(v, 2, m), TWO_LANES(v, 4, m), TWO_LANES(v, 6, m)
#elif TTMI_LEVEL == 1
#define LOOPS ttmi_loops_avx2
#define FLIPPED(v, m) TWO_LANES(v, 0, m), TWO_LANES(v, 2, m)
#else
#define LOOPS ttmi_loops_portable
#define FLIPPED(v, m) TWO_LANES(v, 0, m)
#endif

enum {
    WIDTH_BITS = 1 + TTMI_LEVEL,
    WIDTH = 1 << WIDTH_BITS,
    BLOCK_VECTORS = TTMI_BLOCK / WIDTH,
    SUMS = 8, /* the most vectors of a product that are summed at once, in registers */
    SUMMED_LANES = SUMS * WIDTH
};

/* A vector, one at the address of any double, and the result of comparing two. */
typedef double vector __attribute__((vector_size(8 * WIDTH)));
typedef double unaligned __attribute__((vector_size(8 * WIDTH), aligned(8), may_alias));
typedef int64_t comparison __attribute__((vector_size(8 * WIDTH)));

#define AT(address) (*(const unaligned *)(address))
#define INLINE __attribute__((always_inline)) static inline

static double sum(const double *values, size_t count)
{
    vector sums = {0};
    size_t i = 0;
    for (; i + WIDTH <= count; i += WIDTH)
        sums += AT(values + i);
    double total = 0;
    for (size_t lane = 0; lane < WIDTH; lane++)
        total += sums[lane];
    for (; i < count; i++)
        total += values[i];
    return total;
}

static double dot(const double *a, const double *b, size_t count)
{
    vector even = {0}, odd = {0};
    size_t i = 0;
    for (; i + WIDTH + WIDTH <= count; i += WIDTH + WIDTH) {
        even += AT(a + i) * AT(b + i);
        odd += AT(a + i + WIDTH) * AT(b + i + WIDTH);
    }
    double total = 0;
    for (size_t lane = 0; lane < WIDTH; lane++)
        total += even[lane] + odd[lane];
    for (; i < count; i++)
        total += a[i] * b[i];
    return total;
}

static bool has_between(const double *values, size_t count, double low, double high)
{
    comparison inside = {0};
    size_t i = 0;
    for (; i + WIDTH <= count; i += WIDTH)
        inside |= (comparison)((AT(values + i) > low) & (AT(values + i) < high));
    bool found = false;
    for (size_t lane = 0; lane < WIDTH; lane++)
        found |= inside[lane] != 0;
    for (; i < count; i++)
        found |= values[i] > low && values[i] < high;
    return found;
}

static double weighed_sum(const ttmi_factors *factors, const double *values)
{
    double total = 0;
    for (size_t tile = 0; tile < factors->tiles; tile++, values += factors->lanes)
        total += factors->by_tile[tile] * dot(factors->by_lane, values, factors->lanes);
    return total;
}

static void weigh(const ttmi_factors *factors, double scale, double *values)
{
    const double *by_lane = factors->by_lane;
    size_t lanes = factors->lanes;
    for (size_t tile = 0; tile < factors->tiles; tile++, values += lanes) {
        double by_tile = factors->by_tile[tile] * scale;
        size_t lane = 0;
        for (; lane + WIDTH <= lanes; lane += WIDTH)
            *(unaligned *)(values + lane) *= AT(by_lane + lane) * by_tile;
        for (; lane < lanes; lane++)
            values[lane] *= by_lane[lane] * by_tile;
    }
}

/* Flips the bit of an axis whose stride is less than a vector. */
INLINE vector flip(vector v, size_t axis)
{
    if (axis == 0)
        return (vector){FLIPPED(v, 1)};
    return axis == 1 ? (vector){FLIPPED(v, 2)} : (vector){FLIPPED(v, 4)};
}

/* Adds an outflow to `count` vectors of sums, which start at a lane of a tile and at the entry
 * `in`. Loads limit the speed, so the shared rows are never read. */
INLINE void add_outflow(const ttmi_transpose *matrix, ttmi_outflow outflow, size_t lane,
                        size_t count, const double *in, vector *sums)
{
    const double *rows = matrix->rows.entries + lane;
    const unaligned *by_lane = (const unaligned *)(rows + outflow.by_lane * matrix->rows.length);
    const unaligned *mask = (const unaligned *)(rows + outflow.mask * matrix->rows.length);
    const unaligned *to = (const unaligned *)(in + outflow.offset);
    if (outflow.mask == TTMI_ONES_ROW && outflow.by_lane == TTMI_ZEROS_ROW) {
#pragma GCC unroll 8
        for (size_t v = 0; v < count; v++)
            sums[v] += outflow.by_tile * to[v];
    } else if (outflow.mask == TTMI_ONES_ROW) {
#pragma GCC unroll 8
        for (size_t v = 0; v < count; v++)
            sums[v] += (by_lane[v] + outflow.by_tile) * to[v];
    } else if (outflow.by_tile == 0) {
#pragma GCC unroll 8
        for (size_t v = 0; v < count; v++)
            sums[v] += by_lane[v] * to[v];
    } else {
#pragma GCC unroll 8
        for (size_t v = 0; v < count; v++)
            sums[v] += (by_lane[v] + outflow.by_tile * mask[v]) * to[v];
    }
}

/* The same for the outflows of all the low axes, where they flip bits within the tile at `in`. */
INLINE void add_low_flips(const ttmi_transpose *matrix, const ttmi_outflow *outflows, size_t lane,
                          const double *in, vector *sums)
{
#pragma GCC unroll 8
    for (size_t axis = 0; axis < TTMI_MAX_LOW_AXES; axis++) {
        const double *by_lane =
            matrix->rows.entries + outflows[axis].by_lane * (size_t)TTMI_MAX_LANES;
        const double *mask = matrix->rows.entries + outflows[axis].mask * (size_t)TTMI_MAX_LANES;
        double force = outflows[axis].by_tile;
        size_t bit = (size_t)1 << axis;
#pragma GCC unroll 8
        for (size_t v = 0; v < SUMS; v++) {
            size_t own = lane + v * WIDTH;
            bool infected = (bit < SUMMED_LANES ? v * WIDTH : lane) & bit;
            if (axis < WIDTH_BITS)
                sums[v] += (AT(by_lane + own) + force * AT(mask)) * flip(AT(in + own), axis);
            else if (infected) /* the chance of recovery is the same in all such lanes */
                sums[v] += by_lane[bit] * AT(in + own - bit);
            else
                sums[v] += (AT(by_lane + own) + force) * AT(in + own + bit);
        }
    }
}

/* Computes `count` vectors of the product, from a lane of a tile on. */
INLINE void multiply_vectors(const ttmi_transpose *matrix, bool flips, size_t tile, size_t lane,
                             size_t count, const double *in, double *out)
{
    size_t first = tile * matrix->lanes + lane, i = matrix->first_outflow[tile];
    vector sums[SUMS];
#pragma GCC unroll 8
    for (size_t v = 0; v < count; v++)
        sums[v] = AT(matrix->diagonal + first + v * WIDTH) * AT(in + first + v * WIDTH);
    if (flips) {
        add_low_flips(matrix, matrix->outflows + i, lane, in + first - lane, sums);
        i += TTMI_MAX_LOW_AXES;
    }
    for (; i < matrix->first_outflow[tile + 1]; i++)
        add_outflow(matrix, matrix->outflows[i], lane, count, in + first, sums);
#pragma GCC unroll 8
    for (size_t v = 0; v < count; v++)
        *(unaligned *)(out + first + v * WIDTH) = sums[v];
}

/* The tiles go in order, so each overwrites what the one before it wrote past its end. */
static void multiply(const ttmi_transpose *matrix, const double *in, double *out)
{
    const ttmi_transpose local = *matrix; /* so that no store can seem to change it */
    for (size_t tile = 0; tile < local.tiles; tile++) {
        if (local.flips) {
#pragma GCC unroll 1 /* copies of so long a body are slow to compile */
            for (size_t lane = 0; lane < TTMI_MAX_LANES; lane += SUMMED_LANES)
                multiply_vectors(&local, true, tile, lane, SUMS, in, out);
            continue;
        }
        size_t lane = 0;
        for (; lane + SUMMED_LANES <= local.rows.length; lane += SUMMED_LANES)
            multiply_vectors(&local, false, tile, lane, SUMS, in, out);
        for (; lane < local.lanes; lane += TTMI_BLOCK)
            multiply_vectors(&local, false, tile, lane, BLOCK_VECTORS, in, out);
    }
    /* Left there, the last tile's overrun would grow from one product to the next. */
    for (size_t i = 0; i < TTMI_BLOCK; i++)
        out[local.tiles * local.lanes + i] = 0;
}

enum { UNFLIPPED = WIDTH_BITS }; /* an axis that does not lie within a vector */

/* The sum over the pairs of the term at an entry times the dual `offset` further on. The dual is
 * flipped on the axis, if that lies within a vector. */
INLINE vector paired_sum(const double *const *terms, const double *const *duals, size_t pairs,
                         size_t entry, ptrdiff_t offset, size_t axis)
{
    vector sums[2] = {{0}, {0}};
#pragma GCC unroll 8
    for (size_t j = 0; j < pairs; j++) {
        vector dual = AT(duals[j] + entry + offset);
        sums[j % 2] += AT(terms[j] + entry) * (axis < WIDTH_BITS ? flip(dual, axis) : dual);
    }
    return sums[0] + sums[1];
}

/* Adds to `stays` for one tile, and to the moves of the axes that flip bits within it. */
INLINE void correlate_within(const ttmi_transpose *matrix, size_t tile, const double *const *terms,
                             const double *const *duals, size_t pairs, double *stays,
                             double *const *moves)
{
    const double *ones = ttmi_lane_row(&matrix->rows, TTMI_ONES_ROW);
    for (size_t lane = 0; lane < matrix->lanes; lane += WIDTH) {
        size_t first = tile * matrix->lanes + lane;
        *(unaligned *)(stays + first) +=
            AT(ones + lane) * paired_sum(terms, duals, pairs, first, 0, UNFLIPPED);
        if (!matrix->flips)
            continue;
        vector sums[TTMI_MAX_LOW_AXES];
#pragma GCC unroll 8
        for (size_t axis = 0; axis < TTMI_MAX_LOW_AXES; axis++) {
            ptrdiff_t bit = axis < WIDTH_BITS ? 0 : (ptrdiff_t)1 << axis;
            sums[axis] =
                paired_sum(terms, duals, pairs, first, lane & (size_t)bit ? -bit : bit, axis);
        }
#pragma GCC unroll 8
        for (size_t axis = 0; axis < TTMI_MAX_LOW_AXES; axis++)
            *(unaligned *)(moves[axis] + first) += sums[axis];
    }
}

/* The outflows go one at a time, since the processor can prefetch only so many streams. */
INLINE void correlate_pairs(const ttmi_transpose *matrix, double *const *terms,
                            double *const *duals, size_t pairs, double *stays, double *const *moves)
{
    const ttmi_transpose local = *matrix; /* so that no store can seem to change these */
    const double *local_terms[TTMI_PAIRS], *local_duals[TTMI_PAIRS];
    for (size_t j = 0; j < pairs; j++) {
        local_terms[j] = terms[j];
        local_duals[j] = duals[j];
    }
    for (size_t tile = 0; tile < local.tiles; tile++) {
        correlate_within(&local, tile, local_terms, local_duals, pairs, stays, moves);
        size_t first = tile * local.lanes, done = local.flips ? TTMI_MAX_LOW_AXES : 0;
        for (size_t i = local.first_outflow[tile] + done; i < local.first_outflow[tile + 1]; i++) {
            const ttmi_outflow outflow = local.outflows[i];
            const double *exists = ttmi_lane_row(&local.rows, outflow.exists);
            double *sums = moves[outflow.axis] + first;
            for (size_t lane = 0; lane < local.lanes; lane += WIDTH)
                *(unaligned *)(sums + lane) +=
                    AT(exists + lane) * paired_sum(local_terms, local_duals, pairs, first + lane,
                                                   outflow.offset, UNFLIPPED);
        }
    }
}

/* With a constant number of pairs, the loops over them unroll. */
static void correlate(const ttmi_transpose *matrix, double *const *terms, double *const *duals,
                      size_t pairs, double *stays, double *const *moves)
{
    if (pairs == TTMI_PAIRS) {
        correlate_pairs(matrix, terms, duals, TTMI_PAIRS, stays, moves);
        return;
    }
    size_t done = 0;
    for (; done + TTMI_PAIRS / 2 <= pairs; done += TTMI_PAIRS / 2)
        correlate_pairs(matrix, terms + done, duals + done, TTMI_PAIRS / 2, stays, moves);
    for (; done < pairs; done++)
        correlate_pairs(matrix, terms + done, duals + done, 1, stays, moves);
}

const ttmi_loops LOOPS = {.sum = sum,
                          .dot = dot,
                          .has_between = has_between,
                          .weighed_sum = weighed_sum,
                          .weigh = weigh,
                          .multiply = multiply,
                          .correlate = correlate};
