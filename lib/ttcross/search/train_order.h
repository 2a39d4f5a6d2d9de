/* Finding an order of the variables in which f is a tensor train of low rank. */
#ifndef TTCI_TRAIN_ORDER_H
#define TTCI_TRAIN_ORDER_H

#include "search/unfolding.h"

typedef enum {
    TTCI_TESTING_SETS,
    TTCI_TESTING_PIVOTS,
    TTCI_PROBING,
    TTCI_TRYING_LEADERS
} ttci_order_sample;

/* The order is cut into segments. These are in the right sequence, though the variables within one
 * may not be. */
typedef struct {
    ttci_unfolding *unfolding; /* whose order is being sorted */
    size_t rank;               /* the largest seen in this attempt; 0 until one is seen */

    size_t level;        /* which limit on the rank the random sets are tested against */
    double expected;     /* how many of the pairs drawn at this level should not be interleaved */
    size_t false_starts; /* attempts that saw a low rank, and yet failed */
    bool confirmed; /* the first cut of this attempt has shown a low rank in a test of its own */

    bool *cut_before; /* [length + 1]: whether a segment starts at a place */
    size_t first;     /* where the current segment starts; 0 until the first cut is made */
    size_t end;       /* and where it ends */
    size_t misses;    /* the splits of it that have moved nothing */
    bool reversed;    /* the second side of the first cut is being sorted */

    ttci_order_sample sample; /* what the current sample is for */
    size_t candidate;         /* the place of the variable that is being tried as the leader */
    size_t leader;            /* the place of the one with the lowest rank so far */
    size_t leader_rank;
} ttci_train_order;

/* Takes arrays from the context's pool. */
void ttci_train_order_init(ttci_train_order *sort, ttci_unfolding *unfolding);

/* Starts another attempt, if any is left. */
ttci_step_outcome ttci_train_order_begin(ttci_train_order *sort);

/* Reads a complete sample. On success the unfolding has the order. */
ttci_step_outcome ttci_train_order_step(ttci_train_order *sort);

#endif
