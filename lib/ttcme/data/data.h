/* The inside of a data handle: groups of nodes, each with its own series of snapshots. Nodes are
 * numbered through all the groups, and so are the pairs of nodes that share a group. */
#ifndef TTMI_DATA_H
#define TTMI_DATA_H

#include "data/tally.h"
#include "model/network.h"
#include "model/snapshots.h"

#include <ttcross/ttcme.h>

enum { TTMI_MAX_GROUP_NODES = 10000 };

/* The largest size of a covariate. Its square, summed over any data, then stays finite. */
#define TTMI_MAX_COVARIATE 1e100

/* The values that a series has for one of the data's covariates. */
typedef struct ttmi_series_values {
    size_t covariate;
    const double *values; /* [length][nodes of the group] */
    const struct ttmi_series_values *earlier;
} ttmi_series_values;

/* The snapshots of one run of the epidemic in a group. */
typedef struct {
    size_t length;
    const double *times;             /* [length], increasing */
    const int8_t *states;            /* [length][nodes of the group]: cells of any kind */
    const ttmi_series_values *given; /* a list, with the last that was set first */

    /* In the data of a study (see study.h): what the model's effects multiply. It is
     * [length][nodes][effects], or a single row if they do not change; NULL without effects. */
    const double *covariates;
    bool covariates_change;
} ttmi_series;

/* Nodes that have no contact with any others. */
typedef struct {
    const char *name;
    size_t first, nodes; /* Its nodes are first .. first + nodes - 1. */
    size_t first_pair;   /* the number of its first pair of nodes */
    ttmi_series *series; /* [series_count] */
    size_t series_count, series_capacity;
    size_t snapshots; /* summed over its series */
    bool has_missing; /* some cell is not a state: it is not observed, or it is a test */
    bool rates_vary;  /* some node is away, or its covariates are not always the same */
    ttmi_tally tally; /* the steps of all its series */
} ttmi_group;

/* A node's name, and the group that it is a member of. */
typedef struct {
    const char *name;
    size_t group;
} ttmi_member;

typedef struct {
    const char *name;
    const double *constant; /* [constant_count]: by node, where a series has no values of its own */
    size_t constant_count;
    const char *reference; /* for a value of a category that was read from a file; otherwise NULL */
} ttmi_covariate;

/* Each check of a file gives one note at most, and there are fewer checks than this. */
enum { TTMI_MAX_FILE_NOTES = 24 };

typedef struct {
    const char *name;
    ttcme_role role;
} ttmi_column_use;

typedef struct {
    const char *texts[TTMI_MAX_FILE_NOTES]; /* [count] */
    size_t count;

    /* A note that late nodes count as present, or NULL. The network decides whether it holds. */
    const char *late_starts;
} ttmi_file_notes;

/* How the data were read from a file; see reading.h. The data's pool owns the texts. */
typedef struct {
    ttcme_layout layout;
    ttmi_column_use *columns; /* [column_count], freed with free() */
    size_t column_count, column_capacity;
    ttmi_file_notes notes;
} ttmi_reading;

struct ttcme_data {
    ttci_pool pool; /* owns the names, times, states and notes */
    size_t nodes;
    size_t pairs;         /* the number of possible links */
    bool dated;           /* whether the times are days since 1970 */
    ttmi_group *groups;   /* [group_count] */
    ttmi_member *members; /* [nodes] */
    size_t group_count, group_capacity, member_capacity;

    ttmi_covariate *covariates; /* [covariate_count] */
    size_t covariate_count, covariate_capacity;

    unsigned cell_kinds; /* ttmi_cell_bit() of each kind of cell that any series has */
    bool read_for_sis;   /* from a file whose tests were taken for the states S and I */

    ttmi_reading reading;
};

static inline unsigned ttmi_cell_bit(int8_t cell) { return 1U << (cell - TTCME_AWAY); }

/* An error unless there are data, with this group and, in it, this series. */
ttc_status ttmi_check_series(const ttcme_data *data, size_t group, size_t series);

/* The number of the pair of two distinct nodes of one group, which is the place of its link bit. */
size_t ttmi_data_pair(const ttcme_data *data, size_t a, size_t b);

#endif
