/* The whole distribution of the counts after a gap of any length. The exact solver's propagator
 * finds it, with its ways of skipping over very long gaps. */
#ifndef TTMI_COUNTS_LONG_GAPS_H
#define TTMI_COUNTS_LONG_GAPS_H

#include "solvers/counts/generator.h"
#include "solvers/exact/propagate.h"

/* The propagator's vectors have no dead lanes. It must not be moved once it is open. */
typedef struct {
    const ttmi_count_chain *chain;
    ttmi_exact_propagator propagator;
    ttmi_workspace space;
    double *masses, *product; /* laid out as the chain's vectors */
} ttmi_count_propagator;

/* For about `uses` gaps of up to `longest_gap`. It must be freed even if this fails. */
ttc_status ttmi_count_propagator_open(ttmi_count_propagator *self, const ttmi_count_chain *chain,
                                      double longest_gap, size_t uses);
void ttmi_count_propagator_free(ttmi_count_propagator *self);

/* Sets self->masses to the distribution at a gap after the chain's start. */
ttc_status ttmi_propagate_counts(ttmi_count_propagator *self, double gap);

#endif
