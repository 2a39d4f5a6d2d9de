/* What the forward filter believes: a distribution of the true state, which is moved over gaps and
 * weighted by what is observed. */
#ifndef TTMI_BELIEF_H
#define TTMI_BELIEF_H

#include "solvers/exact/factors.h"
#include "solvers/exact/propagate.h"

typedef struct {
    const ttmi_system *system;
    ttmi_cell_factors chances;       /* of the cell, given the place */
    ttmi_cell_factors first_chances; /* of the place, given a cell of the first snapshot */
    ttmi_exact_propagator propagator;
    ttmi_workspace space; /* its distribution is the belief, over the box of the chain */
    const ttmi_loops *loops;
    ttmi_factors factors;
    double weighed_mass; /* what the axes' cells in the last snapshot left of TTMI_MASS */

    ttmi_node_rates *rates, *next_rates; /* [nodes]: those of the chain, and room for others */
    bool has_chain;
    double prepared_gap; /* the longest that the propagator is ready for */
    double *stationary;  /* [states]: that of the chain, if `has_stationary` */
    bool has_stationary;

    bool irreducible;   /* every state is possible after a gap, even if its mass is 0 */
    bool reached_floor; /* a possible state has had a mass that was about to underflow */
    bool rounds_up;     /* such masses are raised to the floor */
} ttmi_belief;

/* Makes room for boxes of up to `most_states`. The belief must be freed even if this fails. */
ttc_status ttmi_belief_init(ttmi_belief *belief, const ttmi_system *system, const ttmi_group *group,
                            size_t most_states);
void ttmi_belief_free(ttmi_belief *belief);

/* Readies the chain for the gap after a snapshot. It is rebuilt only if the box or the rates have
 * changed. If `keep`, the distribution is carried over to the new box. */
ttc_status ttmi_belief_enter(ttmi_belief *belief, const ttmi_box *box, const ttmi_series *series,
                             size_t snapshot, bool keep);

/* Readies the chain for about `uses` gaps of up to this length, unless it is ready. */
ttc_status ttmi_belief_prepare(ttmi_belief *belief, double gap, size_t uses);

/* Makes the next preparation start afresh, so that no bit of a result depends on earlier gaps. */
void ttmi_belief_forget_gaps(ttmi_belief *belief);

/* Where these give a log-probability of -inf, `blocked_node` receives the node that ruled out the
 * last of the distribution. */

/* Starts from a snapshot whose states are all known. It lies in the box. */
void ttmi_belief_start_known(ttmi_belief *belief, const int8_t *states);

/* Starts from the model's first state, given the first snapshot. The log-probability is that of
 * being in the box, given that snapshot. */
ttc_status ttmi_belief_start(ttmi_belief *belief, const int8_t *snapshot, double *log_probability,
                             size_t *blocked_node);

/* Moves over a gap, and observes the snapshot at its end. */
ttc_status ttmi_belief_advance(ttmi_belief *belief, double gap, const int8_t *snapshot,
                               double *log_probability, size_t *blocked_node);

/* Gives the same mass to every state that has any. */
void ttmi_belief_flatten(ttmi_belief *belief);

#endif
