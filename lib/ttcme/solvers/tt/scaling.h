/* Choosing the modes of an evolution, so that the end states which it is run for stand out. */
#ifndef TTMI_SCALING_H
#define TTMI_SCALING_H

#include "solvers/tt/layout.h"

/* The states that the node at position k can reach from `first`, with scales of 1. */
ttmi_mode ttmi_reachable_mode(const ttmi_layout *layout, size_t k, int8_t first);

/* The farthest that one node has to go from its start state, and the longest time that it has. */
typedef struct {
    size_t stage;
    double gap;
} ttmi_goal;

/* Sets modes that begin with the states in `from`, and favour the way to each node's goal as far as
 * is safe. `goals` and `modes` are by position. */
void ttmi_choose_modes(const ttmi_layout *layout, const int8_t *from, const ttmi_goal *goals,
                       ttmi_mode *modes);

/* Favours further the goal at position k, which had this share of the mass, if that is below half.
 */
void ttmi_correct_mode(const ttmi_layout *layout, ttmi_mode *modes, size_t k, ttmi_goal goal,
                       double share);

#endif
