/* The inside of a data handle. */
#ifndef TTMI_DATA_H
#define TTMI_DATA_H

#include "data/tally.h"
#include "model/network.h"
#include "model/snapshots.h"

#include <ttcross/ttcme.h>

enum { TTMI_MAX_GROUP_NODES = 10000 };

enum { TTMI_ODDITIES = 3 };

typedef struct {
    size_t length;
    const double *times;
    const int8_t *states; /* [length][nodes] */
} ttmi_series;

typedef struct {
    const char *name;
    size_t first, nodes;
    size_t first_pair; /* where its link bits start */
    ttmi_series *series;
    size_t series_count, series_capacity, snapshots;
    bool has_missing;
    ttmi_tally tally;
} ttmi_group;

typedef struct {
    const char *name;
    size_t group;
} ttmi_member;

struct ttcme_data {
    ttci_pool pool; /* names and series */
    size_t nodes, pairs;
    bool dated;
    const char *oddities[TTMI_ODDITIES]; /* of the file, for the notes of results; or NULL */
    ttmi_group *groups;
    ttmi_member *members; /* [nodes] */
    size_t group_count, group_capacity, member_capacity;
};

/* The link bit of two distinct nodes of one group. */
size_t ttmi_data_pair(const ttcme_data *data, size_t a, size_t b);

#endif
