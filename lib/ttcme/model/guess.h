/* What an estimation asks of the model in order to start: rough rates, and the parts they play. */
#ifndef TTMI_GUESS_H
#define TTMI_GUESS_H

#include "model/model.h"

/* How often a node was seen in each state and then, a snapshot later, in each state. */
typedef struct {
    double counts[2][2]; /* [from][to] */
    double typical_gap;  /* between snapshots */
} ttmi_flip_counts;

/* Gives each unknown rate a rough value. */
void ttmi_guess_rates(ttmi_model *model, const ttmi_flip_counts *flips);

/* The rate that multiplies the weight of every link. */
ttcme_rate ttmi_link_rate(void);

/* Whether a node with no infectious neighbour can be infected. */
bool ttmi_has_outside_infection(const ttmi_model *model);

#endif
