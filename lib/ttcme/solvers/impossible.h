/* Finding out whether data are impossible under a system, and where. */
#ifndef TTMI_IMPOSSIBLE_H
#define TTMI_IMPOSSIBLE_H

#include "solvers/solver.h"

/* Whether every step of the tally is possible. `scratch` has room for two entries for each node. */
bool ttmi_are_steps_possible(const ttmi_system *system, const ttmi_tally *tally, int32_t *scratch);

/* Finds a place at which a group's data are impossible. If there is none, its series is NULL. */
ttc_status ttmi_find_obstacle(const ttmi_system *system, const ttmi_group *group,
                              ttmi_obstacle *obstacle);

/* Says in `text` which node is the obstacle, between which times, and why. `node` is its number in
 * the data. */
void ttmi_describe_obstacle(const ttmi_model *model, const ttcme_data *data,
                            const ttmi_group *group, size_t node, const ttmi_obstacle *obstacle,
                            char *text, size_t size);

#endif
