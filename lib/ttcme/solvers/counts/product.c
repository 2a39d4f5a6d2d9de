/* The products. This file is compiled once for each level of processor, whose flags set the width
 * of a vector. */
#include "solvers/counts/product.h"

#include <stdbool.h>
#include <stdint.h>

#if TTMI_LEVEL == 2
#define PRODUCT ttmi_count_product_avx512
#elif TTMI_LEVEL == 1
#define PRODUCT ttmi_count_product_avx2
#else
#define PRODUCT ttmi_count_product_portable
#endif

enum {
    LANES = 2 << TTMI_LEVEL,
    MOST_SUMS = 4 /* the vectors of a line that are summed at once, in registers */
};

/* Smaller entries are set to 0, since subnormal numbers are very slow. */
#define NEGLIGIBLE 0x1p-1000

typedef double vector __attribute__((vector_size(8 * LANES), may_alias));
typedef int64_t mask __attribute__((vector_size(8 * LANES)));

/* A vector at the address of any double. */
typedef double unaligned __attribute__((vector_size(8 * LANES), aligned(8), may_alias));

#define INLINED __attribute__((always_inline)) static inline

/* One line of a product. The pointers are to its lane 0. */
typedef struct {
    const ttmi_count_flow *flows;
    size_t flow_count, width;
    double infectious_slope;
    const double *staying, *in;
    double *out;
    const double *masses; /* this and the next are for the backward product only */
    double *overlaps;
} line_product;

/* Computes `count` vectors from lane `first` on. */
INLINED void multiply_lanes(const line_product *line, size_t first, size_t count, bool backward)
{
    static const double ramp[TTMI_COUNT_BLOCK] = {0, 1, 2, 3, 4, 5, 6, 7};
    const vector *staying = (const vector *)(line->staying + first);
    const vector *own = (const vector *)(line->in + first);
    const vector *masses = backward ? (const vector *)(line->masses + first) : NULL;
    vector *overlaps = backward ? (vector *)(line->overlaps + first) : NULL;
    vector lanes[MOST_SUMS], sums[MOST_SUMS];
#pragma GCC unroll 4
    for (size_t v = 0; v < count; v++) {
        lanes[v] = *(const unaligned *)ramp + (double)(int32_t)first + (double)(v * LANES);
        sums[v] = staying[v] * own[v];
        if (backward)
            overlaps[v] += masses[v] * own[v];
    }
    for (size_t f = 0; f < line->flow_count; f++) {
        const ttmi_count_flow flow = line->flows[f];
        const unaligned *far = (const unaligned *)(line->in + first + flow.offset);
        if (backward)
            overlaps += line->width / LANES;
#pragma GCC unroll 4
        for (size_t v = 0; v < count; v++) {
            vector infectious = flow.infectious + line->infectious_slope * lanes[v];
            vector chance = (flow.nodes + flow.nodes_slope * lanes[v]) *
                            (flow.alone + flow.per_contact * infectious);
            sums[v] += chance * far[v];
            if (backward)
                overlaps[v] += masses[v] * far[v];
        }
    }
#pragma GCC unroll 4
    for (size_t v = 0; v < count; v++) {
        mask kept = (mask)(staying[v] >= 0) & (mask)(sums[v] > NEGLIGIBLE);
        ((vector *)(line->out + first))[v] = (vector)((mask)sums[v] & kept);
    }
}

INLINED void multiply_line(const line_product *line, bool backward)
{
    size_t first = 0, together = (size_t)MOST_SUMS * LANES;
    for (; first + together <= line->width; first += together)
        multiply_lanes(line, first, MOST_SUMS, backward);
    for (; first < line->width; first += LANES)
        multiply_lanes(line, first, 1, backward);
}

INLINED line_product line_of(const ttmi_count_matrix *matrix, const ttmi_flow_lists *lists,
                             size_t line, const double *in, double *out)
{
    size_t start = line * matrix->width;
    return (line_product){.flows = lists->flows + line * matrix->most_flows,
                          .flow_count = lists->counts[line],
                          .width = matrix->width,
                          .infectious_slope = matrix->infectious_slope,
                          .staying = matrix->staying + start,
                          .in = in + start,
                          .out = out + start};
}

static double lost_mass(const double *lost, const double *in, size_t entries)
{
    vector sums = {0};
    for (size_t v = 0; v < entries / LANES; v++)
        sums += ((const vector *)lost)[v] * ((const vector *)in)[v];
    double total = 0;
    for (size_t lane = 0; lane < LANES; lane++)
        total += sums[lane];
    return total;
}

static void forward(const ttmi_count_matrix *matrix, const double *in, double *out)
{
    for (size_t line = 0; line < matrix->lines; line++) {
        line_product product = line_of(matrix, &matrix->in, line, in, out);
        multiply_line(&product, false);
    }
    size_t sink = matrix->lines * matrix->width;
    out[sink] = in[sink] + (matrix->lost ? lost_mass(matrix->lost, in, sink) : 0);
}

static void backward(const ttmi_count_matrix *matrix, const double *in, double *out,
                     const double *masses, double *overlaps)
{
    for (size_t line = 0; line < matrix->lines; line++) {
        line_product product = line_of(matrix, &matrix->out, line, in, out);
        product.masses = masses + line * matrix->width;
        product.overlaps = overlaps + line * (1 + matrix->most_flows) * matrix->width;
        multiply_line(&product, true);
    }
}

const ttmi_count_product PRODUCT = {.forward = forward, .backward = backward};
