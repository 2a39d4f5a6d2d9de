/* The inside of a data handle: groups of nodes, each with its own series of snapshots. Nodes are
 * numbered through all the groups, and so are the pairs of nodes that share a group. */
#ifndef TTMI_DATA_H
#define TTMI_DATA_H

#include "data/tally.h"
#include "model/network.h"
#include "model/snapshots.h"

#include <ttcross/ttcme.h>

enum { TTMI_MAX_GROUP_NODES = 10000 };

/* The number of kinds of warning that reading a file can give. */
enum { TTMI_WARNING_KINDS = 4 };

/* The snapshots of one run of the epidemic in a group. */
typedef struct {
    size_t length;
    const double *times;  /* [length], increasing */
    const int8_t *states; /* [length][nodes of the group] */
} ttmi_series;

/* Nodes that have no contact with any others. */
typedef struct {
    const char *name;
    size_t first, nodes; /* Its nodes are first .. first + nodes - 1. */
    size_t first_pair;   /* the number of its first pair of nodes */
    ttmi_series *series; /* [series_count] */
    size_t series_count, series_capacity;
    size_t snapshots; /* summed over its series */
    bool has_missing;
    ttmi_tally tally; /* the steps of all its series */
} ttmi_group;

/* A node's name, and the group that it is a member of. */
typedef struct {
    const char *name;
    size_t group;
} ttmi_member;

struct ttcme_data {
    ttci_pool pool; /* owns the names, times, states and warnings */
    size_t nodes;
    size_t pairs;         /* the number of possible links */
    bool dated;           /* whether the times are days since 1970 */
    ttmi_group *groups;   /* [group_count] */
    ttmi_member *members; /* [nodes] */
    size_t group_count, group_capacity, member_capacity;

    /* Likely mistakes in the file, which results repeat in their notes. Any entry may be NULL. */
    const char *warnings[TTMI_WARNING_KINDS];
};

/* The number of the pair of two distinct nodes of one group, which is the place of its link bit. */
size_t ttmi_data_pair(const ttcme_data *data, size_t a, size_t b);

#endif
