/* Parts, which are the units of solving. A part is a connected component of a group under a given
 * network. No infection passes between parts, so their log-likelihoods add up. */
#ifndef TTMI_PARTS_H
#define TTMI_PARTS_H

#include "solvers/solver.h"

typedef struct ttmi_part {
    size_t group; /* the number of the group that it belongs to */

    /* [nodes]: the numbers of its nodes within the group; NULL if it is the whole group. */
    const int32_t *members;

    const ttmi_group *observed;   /* the data of its nodes */
    const ttcme_network *network; /* the links among its nodes */
    const ttmi_solver *solver;    /* NULL until one is chosen */
    double seconds;               /* the solver's estimate of the time that a value takes */

    /* If it stands for several identical parts (see merging.h), it has the data of them all, and
     * the group and members of the first. Else there are none of these. */
    const struct ttmi_part *originals;
    size_t original_count;
} ttmi_part;

/* Start from {0}. */
typedef struct {
    ttmi_part *list; /* [count] */
    size_t count, capacity;
    ttci_pool pool;
    struct ttmi_part_storage *storage; /* a list of the networks and data that were made for them */
} ttmi_parts;

void ttmi_parts_free(ttmi_parts *parts);

/* Adds a group's components. The network has the nodes of that group only. The parts may borrow it
 * and `observed`. `own_starts` is as in ttmi_selection. */
ttc_status ttmi_add_components(ttmi_parts *parts, const ttmi_model *model, size_t group,
                               const ttmi_group *observed, const ttcme_network *network,
                               bool own_starts);

/* The same, but the group stays whole. */
ttc_status ttmi_add_whole_group(ttmi_parts *parts, size_t group, const ttmi_group *observed,
                                const ttcme_network *network);

/* Cuts a group's network out of that of all the groups. It is freed with the parts. */
ttc_status ttmi_keep_group_network(ttmi_parts *parts, const ttmi_group *observed,
                                   const ttcme_network *whole, const ttcme_network **out);

/* A group with the name and size of another, and no data yet, whose tally is freed with the parts.
 * NULL if memory ran out. */
ttmi_group *ttmi_keep_empty_group(ttmi_parts *parts, const ttmi_group *like);

/* The number within its group of one of a part's nodes. */
static inline size_t ttmi_part_member(const ttmi_part *part, size_t node)
{
    return part->members ? (size_t)part->members[node] : node;
}

static inline ttmi_system ttmi_part_system(const ttmi_part *part, const ttmi_model *model,
                                           const ttmi_settings *settings)
{
    const ttmi_group *observed = part->observed;
    return (ttmi_system){.model = model,
                         .network = part->network,
                         .settings = settings,
                         .covariates =
                             observed->series_count ? observed->series[0].covariates : NULL};
}

#endif
