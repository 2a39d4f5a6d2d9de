/* Replicates of a study: what the fitted model simulates for the design of the data. */
#ifndef TTCME_COMMAND_REPLICATE_H
#define TTCME_COMMAND_REPLICATE_H

#include "front/outcome.h"

enum { STATE_COUNT = TTCME_RECOVERED + 1 };

/* Set the first three fields, and leave the others 0. */
typedef struct {
    const outcome *run;
    double positive_share; /* of all that was observed */
    uint64_t random;

    size_t draw; /* which of the posterior's draws gives the parameters */
    ttcme_model *model;
    ttcme_network *drawn_network; /* NULL unless the links were sampled */
    double sensitivity, specificity;
    double first_weights[STATE_COUNT]; /* of a node's first state, before it is seen */
    bool is_cohort;                    /* each node starts where it is first seen */
    bool first_in_doubt;               /* some first snapshot has left a state open */

    int8_t *first;          /* [nodes]: the true first states */
    size_t *starts;         /* [nodes]: the index of each node's first cell */
    int8_t *states, *cells; /* [cells of the largest series] */
} replicate;

/* Whether the result has every parameter that a simulation needs. */
bool can_replicate(const outcome *run);

/* An estimate of the time that a whole replicate takes, in units of the time for one cell. */
double replicate_cost(const outcome *run);

/* Begins a new replicate. After sample, it has its own draw of the parameters and the links. */
ttc_status next_replicate(replicate *copy);

/* Fills in `cells` for one series, going on from its first snapshot, which is kept as it is. */
ttc_status replicate_series(replicate *copy, size_t group, size_t series);

void free_replicate(replicate *copy);

#endif
