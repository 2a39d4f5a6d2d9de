/* The work that is handed to the code of one level of processor: segments of the same shape. */
#ifndef TTMI_LANES_BATCH_H
#define TTMI_LANES_BATCH_H

#include "model/model.h"
#include "model/network.h"

enum { TTMI_MAX_LANE_NODES = 10, TTMI_MAX_LANE_STATES = 1 << TTMI_MAX_LANE_NODES };

/* The stationary state takes the square of this in memory, and the cube in time. */
enum { TTMI_MAX_STATIONARY_LANE_STATES = 256 };

/* A run of snapshots whose likelihood depends on no others: it starts from known states, or at the
 * start of a series. A step of a tally is a segment of one gap. */
typedef struct {
    const ttcme_network *network;
    const int8_t *first_cells; /* [nodes] */
    const int8_t *later_cells; /* [gaps][nodes] */
    const double *times;       /* [gaps + 1]; NULL if there is one gap */
    const double *covariates;  /* [nodes][effects], for each gap if `covariates_change` */
    double duration;           /* the sum of the gaps */
    double count;              /* how often it was seen */
    size_t nodes, gaps;
    size_t part, number; /* where it came from, and its place in the order of listing */
    bool opens_part;     /* it is the first of its part in that order */
    bool is_step;        /* it comes from a tally */
    bool starts_known, rates_vary, covariates_change;
} ttmi_segment;

typedef struct {
    const ttmi_model *model;
    size_t nodes, states;
    const ttmi_segment *segments; /* [count], by decreasing number of gaps */
    size_t count, threads;
    bool differentiates, wants_links; /* whether `by_parameter` is wanted, and `by_weight` */
    bool rough;                       /* see series.h */
    bool stationary; /* whether a segment that does not start known needs the stationary state */

    /* These receive each segment's terms, times its count. A value is NaN if the segment was
     * declined. The derivatives are NULL if they are not wanted, and else start as 0. */
    double *values;       /* [count] */
    double *by_parameter; /* [count][parameters] */
    double *by_weight;    /* [count][source][target] */
} ttmi_batch;

#endif
