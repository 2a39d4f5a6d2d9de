/* The whole propagator exp(gap A) as a tensor-train matrix, from which any transition is read. */
#ifndef TTMI_PROPAGATOR_H
#define TTMI_PROPAGATOR_H

#include "solvers/solver.h"
#include "solvers/tt/product.h"
#include "solvers/tt/sensitivity.h"

typedef struct {
    ttci_pool pool;
    const ttmi_layout *layout;
    double gap;
    double tolerance;      /* of its truncations, relative to the Frobenius norm */
    double norm_error;     /* that tolerance, plus the error of the arithmetic */
    ttmi_mode *modes;      /* [nodes]: each has all the states */
    ttmi_matrix_form form; /* of the train */
    ttc_tt *train;
    ttmi_sensitivity sensitivity; /* of the entries to that error */
} ttmi_propagator;

/* The work of a product at given ranks, over that for a model of two states. */
double ttmi_product_work(const ttmi_layout *layout);

/* Gives up with TTC_ERROR_LIMIT, for which it need not set a message, if the ranks grow too high or
 * the rest of the work looks likely to take more than `seconds`. The propagator must be freed
 * whether or not this succeeds. */
ttc_status ttmi_propagator_build(ttmi_propagator *propagator, const ttmi_layout *layout,
                                 const ttmi_settings *settings, double gap, double seconds);
void ttmi_propagator_free(ttmi_propagator *propagator);

/* The log-probability of a transition, or NaN if the propagator's entry cannot be trusted. `index`
 * is scratch, with room for the nodes. */
double ttmi_propagator_read(const ttmi_propagator *propagator, const int8_t *from, const int8_t *to,
                            int32_t *index);

#endif
