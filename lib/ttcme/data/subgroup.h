/* The data of some of a group's nodes, as a group of their own. */
#ifndef TTMI_SUBGROUP_H
#define TTMI_SUBGROUP_H

#include "data/data.h"

typedef struct {
    const int32_t *members; /* [nodes]: numbers within the group */
    size_t nodes;
    size_t effects;  /* the number of covariates that each node has */
    bool own_starts; /* a series starts at their first cell that is not missing */
} ttmi_selection;

/* Copies the cells and covariates of the selected nodes, and tallies them. After its start, each
 * series drops the snapshots that say nothing of these nodes.
 *
 * The arrays come from the pool. The caller frees the tally, even if this fails for lack of memory.
 */
bool ttmi_take_subgroup(const ttmi_group *group, const ttmi_selection *selection, ttci_pool *pool,
                        ttmi_group *subgroup);

/* Whether the data are those of a cohort that was read as one group: many nodes without a link,
 * most of which are missing from the first snapshot. Each of them then has its own start. */
bool ttmi_is_cohort(const ttcme_data *data, const ttcme_network *network);

#endif
