/* Transition probabilities of one node, and of two linked ones, when the rate of infection from
 * everywhere else is constant. */
#ifndef TTMI_CHANCES_H
#define TTMI_CHANCES_H

#include "model/model.h"

/* A node's move over a gap is the number 2 * from + to, for its states at the two ends. */
enum { TTMI_MOVES = 4 };

static inline unsigned ttmi_move(unsigned from, unsigned to) { return 2 * from + to; }
static inline unsigned ttmi_move_from(unsigned move) { return move >> 1; }
static inline unsigned ttmi_move_to(unsigned move) { return move & 1; }

/* The exposure that a move gives each neighbour: the number of ends at which the node is infected.
 * The neighbour takes half of that as the node's mean state over the gap. */
static inline unsigned ttmi_exposure_from(unsigned move)
{
    return ttmi_move_from(move) + ttmi_move_to(move);
}

/* The log-probability of a move, for a node that is infected and recovers at constant rates. */
double ttmi_move_log_probability(double infection, double recovery, double gap, unsigned move);

/* What treating two linked nodes jointly adds to the sum of their log-probabilities, for each move
 * of the first and of the second. `outside` has each node's rate of infection from all else. */
void ttmi_link_corrections(const ttmi_sis *sis, const double outside[2], double gap,
                           double corrections[TTMI_MOVES][TTMI_MOVES]);

#endif
