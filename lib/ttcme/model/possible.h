/* What is possible. That depends only on which rates are 0, and not on the length of a gap. */
#ifndef TTMI_POSSIBLE_H
#define TTMI_POSSIBLE_H

#include "model/model.h"

/* Whether every state of any network can follow every other. */
bool ttmi_is_irreducible(const ttmi_model *model);

/* The model with each positive rate set to 1. The same things are possible under it, and none of
 * them is extremely unlikely. */
ttmi_model ttmi_with_unit_rates(const ttmi_model *model);

/* A node that no path of the epidemic takes from its state in `from` to its state in `to`, or -1
 * if the transition is possible. `scratch` has room for two entries for each node. */
int32_t ttmi_blocked_node(const ttmi_model *model, const ttcme_network *network, const int8_t *from,
                          const int8_t *to, int32_t *scratch);

/* Why a blocked node cannot end in `state`, in words that follow the node's name. */
const char *ttmi_why_blocked(int8_t state);

#endif
