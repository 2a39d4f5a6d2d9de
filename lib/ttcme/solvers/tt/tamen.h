/* tAMEn (Dolgov, arXiv:1403.8085): the master equation from one state, in tensor-train form. */
#ifndef TTMI_TAMEN_H
#define TTMI_TAMEN_H

#include "base/train.h"
#include "solvers/solver.h"
#include "solvers/tt/layout.h"

/* A distribution over the states of all the nodes, as it moves through time. On the states of
 * the modes, and multiplied by their scales, it equals exp(log_norm) * train. */
typedef struct {
    const ttmi_layout *layout;
    const ttmi_settings *settings;
    const ttmi_mode *modes; /* [nodes], by position */
    ttc_tt *train;          /* of norm 1 */
    double log_norm;
    double decay_rate;    /* of the norm; it is added to the generator, to keep the norm near 1 */
    double next_interval; /* the longest interval of time to try next */
} ttmi_evolution;

/* Puts all the probability on one state, with which the modes must begin, at scale 1. The caller
 * sets the first three fields beforehand, and destroys the train afterwards, whether or not this
 * succeeds. */
ttc_status ttmi_evolution_start(ttmi_evolution *evolution, const int8_t *state);

/* Moves the distribution on by the time `gap`. */
ttc_status ttmi_evolve(ttmi_evolution *evolution, double gap);

/* Each node's share of the train's sum that lies in its entry of `states`, which is by node, as
 * `shares` is. The error is absolute. */
ttc_status ttmi_evolution_shares(const ttmi_evolution *evolution, const int8_t *states,
                                 double *shares);

#endif
