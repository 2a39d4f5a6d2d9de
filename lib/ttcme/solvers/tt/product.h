/* The truncated product of two weighted tensor-train matrices. */
#ifndef TTMI_PRODUCT_H
#define TTMI_PRODUCT_H

#include "solvers/tt/generator.h"

/* A weighted matrix holds each entry times a weight for every node, by its pair of stages. */
typedef struct {
    double of_pair[TTMI_MAX_STAGE_PAIRS];
} ttmi_pair_weights;

/* What the factors and their product have in common. */
typedef struct {
    size_t stages;              /* the size of every mode */
    ttmi_pair_weights *weights; /* [nodes], by position */
    size_t max_rank;
} ttmi_matrix_form;

/* product = a b, to a tolerance; a may be b. Both are orthogonalised in place. Unless it is b, a
 * stands for the same matrix afterwards, but b has lost its scale. If the ranks grow too high, it
 * gives TTC_ERROR_LIMIT with no message. */
ttc_status ttmi_multiply(const ttmi_matrix_form *form, ttc_tt *a, ttc_tt *b, double tolerance,
                         ttc_tt *product);

#endif
