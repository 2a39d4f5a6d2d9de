/* Moving a whole distribution over a gap of any length. */
#ifndef TTMI_PROPAGATE_H
#define TTMI_PROPAGATE_H

#include "solvers/exact/workspace.h"

enum { TTMI_MAX_POWERS = 200 };

/* A chain, with what speeds it over long gaps. Once it is prepared, threads may share it. */
typedef struct {
    ttci_pool pool; /* holds the arrays of the chain, and the powers */
    ttmi_chain chain;

    /* powers[i] is the transition matrix over 2^i spans (see propagate.c). It is stored by columns,
     * each a distribution. There are none unless they save time. */
    double *powers[TTMI_MAX_POWERS];
    size_t power_count;
} ttmi_exact_propagator;

/* Builds the chain. The propagator must be freed even if this fails. */
ttc_status ttmi_exact_propagator_init(ttmi_exact_propagator *propagator, const ttmi_system *system,
                                      const ttmi_kernel *kernel);
void ttmi_exact_propagator_free(ttmi_exact_propagator *propagator);

/* Readies the propagator for about `uses` gaps of up to `longest_gap`. */
ttc_status ttmi_exact_prepare(ttmi_exact_propagator *propagator, ttmi_workspace *space,
                              double longest_gap, size_t uses);

/* For a single thread: makes a propagator with the best kernel, and a workspace in its pool, and
 * prepares them. The propagator must be freed even if this fails. */
ttc_status ttmi_exact_open(ttmi_exact_propagator *propagator, ttmi_workspace *space,
                           const ttmi_system *system, double longest_gap, size_t uses);

/* Moves space->distribution on by a gap. Every entry, however small, is relatively accurate. */
ttc_status ttmi_exact_propagate(const ttmi_exact_propagator *propagator, ttmi_workspace *space,
                                double gap);

#endif
