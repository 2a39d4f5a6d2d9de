/* Calling the objective: on threads or in a batch, and through the journal. */
#include "evaluation/calls.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/platform/clock.h"
#include "base/platform/floating.h"

#include <float.h>
#include <math.h>
#include <stdatomic.h>
#include <string.h>

typedef struct {
    const ttci_caller *caller;
    const ttci_batch *batch;
    atomic_size_t end; /* lowered to just after a point that ends the run */
} scalar_calls;

static bool ends_run(const ttci_caller *caller, double value)
{
    if (caller->sign * value >= fmax(caller->target, -DBL_MAX))
        return true;
    return caller->deadline < INFINITY && ttci_now() >= caller->deadline;
}

static ttc_status call_one(void *context, size_t worker, size_t i)
{
    (void)worker;
    scalar_calls *calls = context;
    const ttci_caller *caller = calls->caller;
    const ttci_batch *batch = calls->batch;
    const ttc_problem *problem = caller->problem;
    if (i >= atomic_load(&calls->end))
        return TTC_OK;
    const int32_t *point = batch->points + i * problem->dims;
    bool fresh = !batch->obtained[i];
    if (fresh)
        TTCI_CALL_HOST(batch->values[i] = problem->scalar(point, problem->dims, problem->user));
    batch->obtained[i] = true;
    ttc_status status = ttci_check_value(batch->values[i]);
    if (status)
        return status;
    if (ends_run(caller, batch->values[i]))
        atomic_store(&calls->end, i + 1);
    if (fresh && caller->journal)
        return ttci_journal_append(caller->journal, point, batch->values[i]);
    return TTC_OK;
}

static ttc_status call_scalar_objective(const ttci_caller *caller, const ttci_batch *batch)
{
    size_t fresh = 0;
    for (size_t i = 0; i < batch->count; i++)
        fresh += !batch->obtained[i];
    scalar_calls calls = {.caller = caller, .batch = batch, .end = batch->count};
    return ttci_parallel(ttci_min(caller->threads, fresh), batch->count, call_one, &calls);
}

/* The points that the journal lacks make a batch of their own. */
static ttc_status call_batch_objective(const ttci_caller *caller, const ttci_batch *batch)
{
    size_t dims = caller->problem->dims, fresh = 0;
    const int32_t *points = caller->journal ? batch->spare_points : batch->points;
    for (size_t i = 0; i < batch->count; i++) {
        if (batch->obtained[i])
            continue;
        if (caller->journal)
            memcpy(batch->spare_points + fresh * dims, batch->points + i * dims,
                   dims * sizeof *points);
        fresh++;
    }
    ttc_status called = ttci_problem_call(caller->problem, points, fresh, batch->spare_values);

    ttc_status written = TTC_OK;
    const double *next_value = batch->spare_values;
    for (size_t i = 0; i < batch->count; i++) {
        if (batch->obtained[i])
            continue;
        batch->obtained[i] = true;
        batch->values[i] = *next_value++;
        /* After a failure, a missing value may only be one that was never reached. */
        bool unreached = called && isnan(batch->values[i]);
        if (caller->journal && !written && !unreached)
            written =
                ttci_journal_append(caller->journal, batch->points + i * dims, batch->values[i]);
    }
    if (written)
        return written;
    return called;
}

ttc_status ttci_call_batch(const ttci_caller *caller, const ttci_batch *batch)
{
    if (caller->problem->scalar)
        return call_scalar_objective(caller, batch);
    return call_batch_objective(caller, batch);
}
