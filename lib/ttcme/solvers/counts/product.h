/* The inner loops of the chain on counts, in a version for each level of processor.
 *
 * A vector has lines * width entries, and then the sink, which collects the mass that leaves the
 * space. It is aligned to a block, and has a block's margin of finite values at each end.
 */
#ifndef TTMI_COUNTS_PRODUCT_H
#define TTMI_COUNTS_PRODUCT_H

#include <stddef.h>

/* The width of a line is a multiple of this. */
enum { TTMI_COUNT_BLOCK = 8 };

/* A move between a line and the entries `offset` further on. At lane i its chance is
 *
 *     (nodes + nodes_slope * i) * (alone + per_contact * (infectious + infectious_slope * i)).
 *
 * The sums in i are whole numbers, so nothing is lost by cancellation. */
typedef struct {
    double nodes, nodes_slope; /* how many nodes can make the move */
    double alone, per_contact; /* the chance of each, and what an infectious one adds to it */
    double infectious;         /* how many nodes of the inner lump are infectious */
    ptrdiff_t offset;
} ttmi_count_flow;

/* The flows into each line, or those out of it. */
typedef struct {
    ttmi_count_flow *flows; /* [lines][most_flows] */
    unsigned char *counts;  /* [lines] */
} ttmi_flow_lists;

/* The matrix of one jump of the uniformised chain. */
typedef struct {
    size_t lines, width, most_flows;
    double infectious_slope;
    double *staying; /* [lines][width]: the chance of staying in each state; -1 in a dead lane */
    double *lost;    /* [lines][width]: the chance of jumping to the sink */
    ttmi_flow_lists in, out;
} ttmi_count_matrix;

typedef struct {
    /* out = matrix * in. */
    void (*forward)(const ttmi_count_matrix *matrix, const double *in, double *out);

    /* out = transpose(matrix) * in, without the sink. `overlaps` is [lines][1 + most_flows][width].
     * It adds there the product of `masses` with `in`: at the same state, and then at the far end
     * of each flow out of it. */
    void (*backward)(const ttmi_count_matrix *matrix, const double *in, double *out,
                     const double *masses, double *overlaps);
} ttmi_count_product;

/* The last two exist on x86-64 only, and not every processor can run them. */
extern const ttmi_count_product ttmi_count_product_portable, ttmi_count_product_avx2,
    ttmi_count_product_avx512;

#endif
