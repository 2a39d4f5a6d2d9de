/* A node of any model as a chain of two states, S and not S, for which the chance of each outcome
 * of an interval has a closed form. */
#ifndef TTMI_TWO_STATES_H
#define TTMI_TWO_STATES_H

#include "network/history.h"

typedef struct {
    ttmi_transition infection; /* its spontaneous part is above 0, so that its log is finite */
    double return_rate;        /* 1 over the mean time from infection to S; 0 if it never returns */
} ttmi_two_states;

ttmi_two_states ttmi_two_states_of(const ttmi_model *model, const ttmi_node_rates *rates);

/* The derivative in `exposure`, which stands for the number of infectious neighbours, of the
 * expected log-probability of the outcome, less the log of the rate for an infection. */
double ttmi_remainder_slope(const ttmi_two_states *chain, double exposure, double gap,
                            const ttmi_node_history *history);

#endif
