/* The data of some of a group's nodes, as a group of their own. */
#ifndef TTMI_SUBGROUP_H
#define TTMI_SUBGROUP_H

#include "data/data.h"

/* Copies the cells and covariates of `members`, which are numbers within the group, and tallies
 * them. Each series keeps its first snapshot, and drops those that say nothing of these nodes.
 *
 * The arrays come from the pool. The caller frees the tally, even if this fails for lack of memory.
 */
bool ttmi_take_subgroup(const ttmi_group *group, const int32_t *members, size_t nodes,
                        size_t effects, ttci_pool *pool, ttmi_group *subgroup);

#endif
