/* Calling the objective: on threads or in a batch, and through the journal. */
#include "evaluation/calls.h"

#include "base/clock.h"
#include "base/error.h"
#include "base/parallel.h"

#include <float.h>
#include <math.h>
#include <stdatomic.h>
#include <string.h>

typedef struct {
    ttci_evaluator *ev;
    size_t first;
    atomic_size_t end; /* lowered to just after a point that ends the run */
} calls;

static ttc_status call_one(void *context, size_t worker, size_t item)
{
    (void)worker;
    calls *c = context;
    const ttci_evaluator *ev = c->ev;
    size_t i = c->first + item;
    if (i >= atomic_load(&c->end))
        return TTC_OK;
    const int32_t *index = ev->queue + i * ev->dims;
    bool fresh = !ev->obtained[i];
    if (fresh)
        ev->values[i] = ev->problem->scalar(index, ev->dims, ev->problem->user);
    ev->obtained[i] = true;
    ttc_status status = ttci_check_value(ev->values[i]);
    if (status)
        return status;
    if (ev->result->sign * ev->values[i] >= fmax(ev->target, -DBL_MAX) ||
        (ev->deadline < INFINITY && ttci_now() >= ev->deadline))
        atomic_store(&c->end, i + 1);
    return fresh && ev->journal ? ttci_journal_append(ev->journal, index, ev->values[i]) : TTC_OK;
}

/* The points that the journal lacks make a batch of their own. */
static ttc_status call_batch(ttci_evaluator *ev, size_t first, size_t end)
{
    size_t dims = ev->dims, count = 0;
    int32_t *rows = ev->journal ? ev->queue + ev->queue_limit * dims : ev->queue + first * dims;
    double *values = ev->values + ev->queue_limit;
    for (size_t i = first; i < end; i++)
        if (!ev->obtained[i])
            memmove(rows + count++ * dims, ev->queue + i * dims, dims * sizeof *rows);
    ttc_status status = ttci_problem_call(ev->problem, rows, count, values), written = TTC_OK;
    for (size_t i = first; i < end; i++) {
        if (ev->obtained[i])
            continue;
        ev->obtained[i] = true;
        ev->values[i] = *values++;
        /* After a failure, a missing value may only be one that was never reached. */
        if (ev->journal && !written && !(status && isnan(ev->values[i])))
            written = ttci_journal_append(ev->journal, ev->queue + i * dims, ev->values[i]);
    }
    if (written)
        return written;
    return status;
}

ttc_status ttci_obtain(ttci_evaluator *ev, size_t first, size_t end)
{
    ttci_point_table *records = ev->journal ? ttci_journal_records(ev->journal) : NULL;
    size_t fresh = 0;
    for (size_t i = first; i < end; i++) {
        size_t entry =
            records ? ttci_point_table_find(records, ev->queue + i * ev->dims) : TTCI_NO_ENTRY;
        ev->obtained[i] = entry != TTCI_NO_ENTRY;
        if (ev->obtained[i])
            ev->values[i] = ttci_point_table_value(records, entry);
        fresh += !ev->obtained[i];
    }
    ev->result->replayed += end - first - fresh;
    if (!ev->problem->scalar)
        return call_batch(ev, first, end);
    calls c = {ev, first, end};
    return ttci_parallel(ttci_min(ev->options->threads, fresh), end - first, call_one, &c);
}
