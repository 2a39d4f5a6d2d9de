/* The loops. Like kernel.c, this file is compiled once for each level of processor. */
#include "solvers/exact/loops.h"

#if TTMI_LEVEL == 2
#define LOOPS ttmi_loops_avx512
#elif TTMI_LEVEL == 1
#define LOOPS ttmi_loops_avx2
#else
#define LOOPS ttmi_loops_portable
#endif

enum { WIDTH = 2 << TTMI_LEVEL, BLOCK_VECTORS = TTMI_BLOCK / WIDTH };

/* A vector at the address of any double, and the result of comparing two. */
typedef double vector __attribute__((vector_size(8 * WIDTH), aligned(8), may_alias));
typedef int64_t comparison __attribute__((vector_size(8 * WIDTH)));

#define AT(address) (*(const vector *)(address))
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
            *(vector *)(values + lane) *= AT(by_lane + lane) * by_tile;
        for (; lane < lanes; lane++)
            values[lane] *= by_lane[lane] * by_tile;
    }
}

/* Computes `count` vectors of the product, from a lane of a tile on. Loads limit the speed, so the
 * shared rows are never read. */
INLINE void multiply_vectors(const ttmi_transpose *matrix, size_t tile, size_t lane, size_t count,
                             const double *in, double *out)
{
    enum { MOST = 8 };
    size_t first = tile * matrix->lanes + lane;
    vector sums[MOST];
#define FOR_VECTORS _Pragma("GCC unroll 8") for (size_t v = 0; v < count; v++)
    FOR_VECTORS sums[v] = AT(matrix->diagonal + first + v * WIDTH) * AT(in + first + v * WIDTH);
    for (size_t i = matrix->first_outflow[tile]; i < matrix->first_outflow[tile + 1]; i++) {
        const ttmi_outflow outflow = matrix->outflows[i];
        const double *row = matrix->rows + outflow.by_lane * matrix->row_length + lane;
        const double *mask = matrix->rows + outflow.mask * matrix->row_length + lane;
        const vector *by_lane = (const vector *)row, *masks = (const vector *)mask;
        const vector *to = (const vector *)(in + first + outflow.offset);
        if (outflow.mask == TTMI_ONES_ROW && outflow.by_lane == TTMI_ZEROS_ROW) {
            FOR_VECTORS sums[v] += outflow.by_tile * to[v];
        } else if (outflow.mask == TTMI_ONES_ROW) {
            FOR_VECTORS sums[v] += (by_lane[v] + outflow.by_tile) * to[v];
        } else if (outflow.by_tile == 0) {
            FOR_VECTORS sums[v] += by_lane[v] * to[v];
        } else {
            FOR_VECTORS sums[v] += (by_lane[v] + outflow.by_tile * masks[v]) * to[v];
        }
    }
    FOR_VECTORS *(vector *)(out + first + v * WIDTH) = sums[v];
}

/* The tiles go in order, so each overwrites what the one before it wrote past its end. */
static void multiply(const ttmi_transpose *matrix, const double *in, double *out)
{
    const ttmi_transpose local = *matrix; /* so that no store can seem to change it */
    for (size_t tile = 0; tile < local.tiles; tile++) {
        size_t lane = 0;
        for (; lane + 8 * (size_t)WIDTH <= local.row_length; lane += 8 * (size_t)WIDTH)
            multiply_vectors(&local, tile, lane, 8, in, out);
        for (; lane < local.lanes; lane += TTMI_BLOCK)
            multiply_vectors(&local, tile, lane, BLOCK_VECTORS, in, out);
    }
    /* Left there, the last tile's overrun would grow from one product to the next. */
    for (size_t i = 0; i < TTMI_BLOCK; i++)
        out[local.tiles * local.lanes + i] = 0;
}

/* The sum over the pairs of own[j] times the vector at an entry of duals[j]. */
INLINE vector paired_sum(const vector *own, const double *const *duals, size_t pairs,
                         ptrdiff_t entry)
{
    vector sums[2] = {{0}, {0}};
#pragma GCC unroll 8
    for (size_t j = 0; j < pairs; j++)
        sums[j % 2] += own[j] * AT(duals[j] + entry);
    return sums[0] + sums[1];
}

INLINE void correlate_pairs(const ttmi_transpose *matrix, double *const *terms,
                            double *const *duals, size_t pairs, double *stays, double *const *moves)
{
    const ttmi_transpose local = *matrix;
    const double *local_duals[TTMI_PAIRS];
    for (size_t j = 0; j < pairs; j++)
        local_duals[j] = duals[j];
    for (size_t tile = 0; tile < local.tiles; tile++) {
        const ttmi_outflow *end = local.outflows + local.first_outflow[tile + 1];
        for (size_t lane = 0; lane < local.lanes; lane += WIDTH) {
            ptrdiff_t first = (ptrdiff_t)(tile * local.lanes + lane);
            const double *rows = local.rows + lane;
            vector own[TTMI_PAIRS];
#pragma GCC unroll 8
            for (size_t j = 0; j < pairs; j++)
                own[j] = AT(terms[j] + first);
            *(vector *)(stays + first) += AT(rows + TTMI_ONES_ROW * local.row_length) *
                                          paired_sum(own, local_duals, pairs, first);
            for (const ttmi_outflow *outflow = local.outflows + local.first_outflow[tile];
                 outflow < end; outflow++)
                *(vector *)(moves[outflow->axis] + first) +=
                    AT(rows + outflow->exists * local.row_length) *
                    paired_sum(own, local_duals, pairs, first + outflow->offset);
        }
    }
}

/* With a constant number of pairs, their terms stay in registers. */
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
