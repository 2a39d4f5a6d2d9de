/* Moving a whole distribution over a gap of any length. */
#ifndef TTMI_PROPAGATE_H
#define TTMI_PROPAGATE_H

#include "solvers/exact/workspace.h"

enum { TTMI_MAX_POWERS = 200 };

/* A chain, with what speeds it over long gaps. Once it is prepared, threads may share it. */
typedef struct {
    ttci_pool pool; /* holds the arrays of the chain */
    ttmi_chain chain;

    /* powers[i] is the transition matrix over 2^i spans (see propagate.c). It is stored by columns,
     * each a distribution. There are none unless they save time. */
    double *powers[TTMI_MAX_POWERS];
    size_t power_count;
    ttci_pool power_pool;
} ttmi_exact_propagator;

/* Each of the next four makes a propagator, and a workspace in its pool. The propagator must be
 * freed even if that fails. */

/* For all the states of a system. */
ttc_status ttmi_exact_open(ttmi_exact_propagator *propagator, ttmi_workspace *space,
                           const ttmi_system *system, const ttmi_kernel *kernel);

/* The same, but a plain chain orders the nodes for speed, as in ttmi_plain_chain_init(). */
ttc_status ttmi_exact_open_reordered(ttmi_exact_propagator *propagator, ttmi_workspace *space,
                                     const ttmi_system *system, const ttmi_kernel *kernel);

/* For a box of its states. */
ttc_status ttmi_exact_open_box(ttmi_exact_propagator *propagator, ttmi_workspace *space,
                               const ttmi_system *system, const ttmi_kernel *kernel,
                               const ttmi_box *box);

/* With room for a box of up to `most_states`, and no chain until ttmi_exact_set() is called. */
ttc_status ttmi_exact_reserve(ttmi_exact_propagator *propagator, ttmi_workspace *space,
                              const ttmi_kernel *kernel, size_t most_states);

void ttmi_exact_propagator_free(ttmi_exact_propagator *propagator);

/* Replaces the chain. `rates` has an entry for each node. */
ttc_status ttmi_exact_set(ttmi_exact_propagator *propagator, const ttmi_box *box,
                          const ttcme_network *network, const ttmi_node_rates *rates);

/* Readies the propagator for about `uses` gaps of up to `longest_gap`. */
ttc_status ttmi_exact_prepare(ttmi_exact_propagator *propagator, ttmi_workspace *space,
                              double longest_gap, size_t uses);

/* Moves space->distribution on by a gap. Every entry, however small, is relatively accurate. */
ttc_status ttmi_exact_propagate(const ttmi_exact_propagator *propagator, ttmi_workspace *space,
                                double gap);

/* Moves it on until it stops changing. False if that takes too much work. */
bool ttmi_exact_settle(const ttmi_chain *chain, ttmi_workspace *space);

/* The error for a transition that is possible, and has less than TTMI_SMALLEST_MASS. */
ttc_status ttmi_transition_underflow(double gap);

/* The same for a snapshot with hidden states. */
ttc_status ttmi_snapshot_underflow(void);

#endif
