/* Getting the values of a batch of points from the objective. */
#ifndef TTCI_CALLS_H
#define TTCI_CALLS_H

#include "base/journal.h"
#include "problem/problem.h"

/* What stays the same for all the batches of a run. */
typedef struct {
    const ttc_problem *problem;
    ttci_journal *journal; /* or NULL */
    size_t threads;
    double sign, target; /* No call starts once sign * value has reached the target, */
    double deadline;     /* nor after this time. */
} ttci_caller;

typedef struct {
    size_t count;
    const int32_t *points; /* [count][dims] */
    double *values;        /* [count] */
    bool *obtained;        /* [count]: whether the value is there */
    int32_t *spare_points; /* scratch, of the same sizes */
    double *spare_values;
} ttci_batch;

/* Calls the objective for the values not yet obtained, and adds them to the journal. It leaves some
 * out only after an error, or once the target or the deadline is reached. */
ttc_status ttci_call_batch(const ttci_caller *caller, const ttci_batch *batch);

#endif
