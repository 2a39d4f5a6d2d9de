/* What an estimation asks of the model in order to start: rough values, and the parts they play. */
#ifndef TTMI_GUESS_H
#define TTMI_GUESS_H

#include "model/model.h"

/* How often a node that seemed to be in each state had left it, or not, when it was next seen. */
typedef struct {
    double left[TTMI_STATES], stayed[TTMI_STATES];
    double typical_gap; /* between those two sightings */
} ttmi_move_counts;

/* The state that an observed cell suggests. */
int8_t ttmi_apparent_state(int8_t cell);

/* Gives each unknown parameter a rough value. `contacts` is the mean over the nodes of the summed
 * weights of their links, or NaN if the network is not known. */
void ttmi_guess_parameters(ttmi_model *model, const ttmi_move_counts *moves, double contacts);

/* Roughly the information that the data hold on a rate or an accuracy, on its scale. */
double ttmi_guess_information(size_t parameter, const ttmi_move_counts *moves);

/* The rate that multiplies the weight of every link. */
ttcme_rate ttmi_link_rate(void);

/* The rate of infection that needs no link. */
ttcme_rate ttmi_outside_rate(void);

/* Whether a node with no infectious neighbour can be infected. */
bool ttmi_has_outside_infection(const ttmi_model *model);

#endif
