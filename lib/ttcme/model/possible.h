/* What is possible. That depends only on which rates and weights are 0, and not on the covariates
 * or the length of a gap. */
#ifndef TTMI_POSSIBLE_H
#define TTMI_POSSIBLE_H

#include "model/model.h"

/* Whether every state of any network can follow every other. */
bool ttmi_is_irreducible(const ttmi_model *model);

/* The model with each positive rate set to 1, and each effect to 0. The same things are possible
 * under it, and none of them is extremely unlikely. */
ttmi_model ttmi_with_unit_rates(const ttmi_model *model);

/* An error if the first state is to be stationary, and more than one distribution is. */
ttc_status ttmi_check_first_state(const ttmi_model *model);

/* The chance that a node starts in `state`, where nodes start independently. That includes a
 * stationary first state unless the model is irreducible, since all nodes end in the same state. */
double ttmi_lone_first_chance(const ttmi_model *model, int8_t state);

/* A set of states has the bit 1 << state for each. This is the set that a node can reach from any
 * of `states`, itself included, if it has a source of infection or if it has none. */
unsigned ttmi_reachable_states(const ttmi_model *model, unsigned states, bool has_source);

/* A node that no path of the epidemic takes from its state in `from` to its state in `to`, or -1
 * if the transition is possible. `scratch` has room for two entries for each node. */
int32_t ttmi_blocked_node(const ttmi_model *model, const ttcme_network *network, const int8_t *from,
                          const int8_t *to, int32_t *scratch);

/* Says why a node that is in one of the states `from` cannot come to be in one of `to`, in words
 * that follow its name. If its own rates would let it, the cause is the lack of a source. */
void ttmi_why_blocked(const ttmi_model *model, unsigned from, unsigned to, char *text, size_t size);

#endif
