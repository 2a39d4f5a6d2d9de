/* The generator of the chain on counts: its jump matrix, and the chain rule back to the rates. */
#ifndef TTMI_COUNTS_GENERATOR_H
#define TTMI_COUNTS_GENERATOR_H

#include "solvers/counts/lumps.h"
#include "solvers/counts/product.h"
#include "solvers/exact/kernel.h"

typedef struct {
    ttci_pool pool;
    const ttmi_classes *classes;
    const ttmi_count_product *product;
    ttmi_count_space space;
    ttmi_count_matrix matrix;      /* I + A / rate, for the generator A */
    size_t entries;                /* lines * width, which is also where the sink is */
    double rate;                   /* of jumps: the largest at which any state is left */
    struct ttmi_count_move *moves; /* room for those of one line */
} ttmi_count_chain;

/* Makes the chain on the counts up to `most`, which has an entry for each class and place. It
 * starts in entry 0. The caller frees its pool, even if this fails. */
ttc_status ttmi_count_chain_init(ttmi_count_chain *chain, const ttmi_state_table *table,
                                 const ttmi_classes *classes, const ttmi_lump_state *most);

/* The products for the same level of processor as a kernel. */
const ttmi_count_product *ttmi_count_product_for(const ttmi_kernel *kernel);

/* A vector with the margins that the products need; NULL if the pool fails. */
double *ttmi_take_count_vector(ttci_pool *pool, size_t entries);

/* `overlaps` are as the backward product leaves them: the derivatives of some value by the entries
 * of A. Adds its derivatives by the rates of each class to `by_rates`. */
void ttmi_add_class_derivatives(const ttmi_count_chain *chain, const double *overlaps,
                                ttmi_node_rates *by_rates);

#endif
