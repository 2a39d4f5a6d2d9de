/* Transition probabilities of one node, and of two linked ones, under steady outside infection. */
#ifndef TTMI_CHANCES_H
#define TTMI_CHANCES_H

#include "model/model.h"

/* The log-probability that a node goes from one state to another in a gap. */
double ttmi_node_log(double infection, double gamma, double gap, int from, int to);

/* What treating two linked nodes jointly adds to their two log-probabilities. A node's move is
 * 2 * from + to, and the entry for a pair of moves is 4 * first + second. */
void ttmi_link_corrections(const ttcme_model *model, const double outside[2], double gap,
                           double corrections[16]);

#endif
