/* The evaluator: queueing requests, the cache, the budget, and the reasons to stop. */
#include "evaluation/evaluator.h"

#include "base/error.h"
#include "base/platform/clock.h"
#include "base/platform/floating.h"
#include "evaluation/calls.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { QUEUE_ENTRIES = 1 << 15, LARGE_BUDGET = 10000000 };

uint64_t ttci_search_budget(size_t dims) { return ttci_max(10000, 100 * dims); }

bool ttci_evaluator_init(ttci_evaluator *ev, const ttc_problem *p, const ttc_options *o,
                         ttci_goal goal)
{
    double sign = goal == TTCI_MINIMIZE ? -1 : 1;
    *ev = (ttci_evaluator){.problem = p, .options = o, .dims = p->dims, .sizes = p->sizes};
    ev->goal = goal;
    ev->floor = -INFINITY;
    ev->space = 1;
    for (size_t k = 0; k < p->dims; k++)
        ev->space *= p->sizes[k];
    ev->budget = o->max_evaluations;
    if (ev->budget == 0)
        ev->budget = goal == TTCI_INTERPOLATE || o->max_sweeps < SIZE_MAX
                         ? LARGE_BUDGET
                         : ttci_search_budget(p->dims);
    ev->deadline = ttci_now() + o->max_seconds;
    ev->target = isnan(o->target) || goal == TTCI_INTERPOLATE ? INFINITY : sign * o->target;
    ev->random = ttci_seeded(o->seed);
    ev->queue_limit = ttci_max(QUEUE_ENTRIES / (p->dims + 1), 16 + 2 * o->batch_size);
    ev->queue = ttci_take(&ev->pool, 2 * ev->queue_limit, p->dims * sizeof *ev->queue);
    ev->values = ttci_take(&ev->pool, 2 * ev->queue_limit, sizeof *ev->values);
    ev->obtained = ttci_take(&ev->pool, ev->queue_limit, sizeof *ev->obtained);
    ev->result = ttci_result_create(p->dims, sign, o->best_count);
    if (!ttci_point_table_init(&ev->cache, p->dims, p->sizes, o->cache_limit) || ev->pool.failed ||
        !ev->result)
        ev->status = ttci_no_memory();
    else if (o->journal)
        ev->status = ttci_journal_open(o->journal, o->label, p->dims, p->sizes, &ev->journal);
    return !ev->status;
}

void ttci_recall_journal(ttci_evaluator *ev)
{
    const ttci_point_table *records = ev->journal ? ttci_journal_records(ev->journal) : NULL;
    for (size_t i = 0; records && i < records->count && ev->result->stop != TTC_STOP_TARGET; i++) {
        ttci_point_table_point(records, i, ev->queue);
        if (!ttci_result_offer(ev->result, ev->queue,
                               ev->result->sign * ttci_point_table_value(records, i)))
            ttci_out_of_memory(ev);
    }
}

void ttci_evaluator_free(ttci_evaluator *ev)
{
    ttc_status closed = ttci_journal_close(ev->journal);
    if (!ev->status)
        ev->status = closed;
    ttci_point_table_free(&ev->cache);
    ttci_pool_free(&ev->pool);
    free(ev->claims);
}

bool ttci_stop(ttci_evaluator *ev, ttc_stop reason)
{
    if (ttci_running(ev))
        ev->result->stop = reason;
    return false;
}

bool ttci_abort(ttci_evaluator *ev, ttc_status status)
{
    if (!ev->status)
        ev->status = status;
    ev->result->stop = TTC_STOP_ERROR;
    return false;
}

bool ttci_out_of_memory(ttci_evaluator *ev)
{
    return ev->status ? false : ttci_abort(ev, ttci_no_memory());
}

void ttci_random_point(ttci_evaluator *ev, int32_t *index)
{
    ttci_random_index(&ev->random, ev->dims, ev->sizes, index);
}

int32_t ttci_other_value(ttci_evaluator *ev, size_t k, int32_t own)
{
    int64_t n = ev->sizes[k];
    if (n <= 2)
        return (int32_t)(n - 1 - own);
    if (n <= 8 || ttci_bits(&ev->random) % 8 == 0)
        return (int32_t)((own + 1 + (int64_t)ttci_below(&ev->random, (size_t)n - 1)) % n);
    int64_t step = (int64_t)pow((double)n / 2, ttci_uniform(&ev->random));
    bool up = own - step < 0 || (own + step < n && ttci_bits(&ev->random) % 2);
    return (int32_t)(up ? own + step : own - step);
}

static double answer(const ttci_evaluator *ev, double score)
{
    return score > -INFINITY ? score : ev->floor;
}

static void refuse_weight(ttci_evaluator *ev, const int32_t *index, double value)
{
    char text[TTCI_MESSAGE_SIZE / 2] = "";
    size_t used = 0, k = 0;
    for (; k < ev->dims && used + 16 < sizeof text; k++)
        used += (size_t)snprintf(text + used, sizeof text - used, k ? ", %d" : "%d", index[k]);
    ttci_abort(ev,
               ttci_fail(TTC_ERROR_NUMERIC, "cannot interpolate: the value at index (%s%s) is %s",
                         text, k < ev->dims ? ", ..." : "",
                         isnan(value) ? "NaN"
                         : value > 0  ? "inf"
                                      : "-inf"));
}

/* Counts the value at one place in the queue, and turns it into a score. */
static void accept(ttci_evaluator *ev, size_t position)
{
    ttc_result *r = ev->result;
    double score = r->sign * ev->values[position];
    r->evaluations++;
    r->failures += isnan(score) ? 1 : 0;
    if (isfinite(score))
        ev->largest = fabs(score) > ev->largest ? fabs(score) : ev->largest;
    else if (ev->goal == TTCI_INTERPOLATE && !ev->status &&
             (score != -INFINITY || ev->options->temperature == 0))
        refuse_weight(ev, ev->queue + position * ev->dims, score);
    /* Points past the target in a batch are left out, as they are when taken one at a time. */
    if (r->stop != TTC_STOP_TARGET && !ttci_result_offer(r, ev->queue + position * ev->dims, score))
        ttci_out_of_memory(ev);
    if (score >= ev->target && score > -INFINITY)
        ttci_stop(ev, TTC_STOP_TARGET);
    ev->values[position] = isnan(score) ? -INFINITY : score;
}

static void report(ttci_evaluator *ev)
{
    const ttc_options *o = ev->options;
    int stop = 0;
    if (o->progress && !ev->status)
        TTCI_CALL_HOST(stop = o->progress(ev->result, o->progress_user));
    if (stop)
        ttci_stop(ev, TTC_STOP_REQUEST);
    if (ev->deadline < INFINITY && ttci_now() >= ev->deadline)
        ttci_stop(ev, TTC_STOP_TIME);
}

/* Seeks the values of `count` points of the queue. */
static ttc_status obtain(ttci_evaluator *ev, size_t first, size_t count)
{
    const ttci_caller caller = {.problem = ev->problem,
                                .journal = ev->journal,
                                .threads = ev->options->threads,
                                .sign = ev->result->sign,
                                .target = ev->target,
                                .deadline = ev->deadline};
    const ttci_batch batch = {.count = count,
                              .points = ev->queue + first * ev->dims,
                              .values = ev->values + first,
                              .obtained = ev->obtained + first,
                              .spare_points = ev->queue + ev->queue_limit * ev->dims,
                              .spare_values = ev->values + ev->queue_limit};
    ev->result->replayed += ttci_replay_batch(&caller, &batch);
    return ttci_call_batch(&caller, &batch);
}

/* On one thread a scalar objective takes a point at a time, so that a run can stop after any. */
static void evaluate_queue(ttci_evaluator *ev, size_t count)
{
    const ttc_problem *p = ev->problem;
    size_t width = p->scalar && ev->options->threads == 1 ? 1 : count;
    for (size_t first = 0; first < count && ttci_running(ev); first += width) {
        ttc_status status;
        if (width == 1 && p->scalar && !ev->journal) { /* the usual case, kept short */
            TTCI_CALL_HOST(ev->values[first] =
                               p->scalar(ev->queue + first * ev->dims, ev->dims, p->user));
            ev->obtained[first] = true;
            status = isnan(ev->values[first]) ? ttci_check_value(ev->values[first]) : TTC_OK;
        } else {
            status = obtain(ev, first, width);
        }
        if (status)
            ttci_abort(ev, status);
        for (size_t i = first; i < first + width; i++)
            if (ev->obtained[i])
                accept(ev, i);
        report(ev);
    }
}

bool ttci_flush(ttci_evaluator *ev)
{
    ttc_result *r = ev->result;
    if (ev->fill && ev->queued > 0 && ev->queued < ev->options->batch_size)
        ev->fill(ev, ev->queue + ev->queue_limit * ev->dims);
    uint64_t left = ev->budget - r->evaluations;
    size_t count = ev->queued < left ? ev->queued : (size_t)left;
    if (count > 0 && ttci_running(ev))
        evaluate_queue(ev, count);
    if (count < ev->queued) {
        r->requests -= ev->queued - count;
        ttci_stop(ev, TTC_STOP_BUDGET);
    }
    if (ttci_running(ev)) {
        for (size_t i = 0; ev->settled < ev->cache.count; i++)
            ttci_point_table_set(&ev->cache, ev->settled++, ev->values[i]);
        for (size_t i = 0; i < ev->claim_count; i++)
            *ev->claims[i].score = answer(ev, ev->values[ev->claims[i].position]);
    }
    ev->queued = ev->claim_count = 0;
    if ((double)ev->settled == ev->space && ev->goal != TTCI_INTERPOLATE)
        ttci_stop(ev, TTC_STOP_EXHAUSTED);
    return ttci_running(ev);
}

void ttci_request(ttci_evaluator *ev, const int32_t *index, double *score)
{
    if (ev->queued == ev->queue_limit)
        ttci_flush(ev);
    if (!ttci_running(ev))
        return;
    ev->result->requests++;
    size_t entry = ttci_point_table_find(&ev->cache, index);
    if (entry < ev->settled) {
        if (score)
            *score = answer(ev, ttci_point_table_value(&ev->cache, entry));
        return;
    }
    bool fresh = entry == TTCI_NO_ENTRY;
    if ((fresh && !ttci_point_table_full(&ev->cache) && !ttci_point_table_add(&ev->cache)) ||
        !ttci_reserve(&ev->claims, &ev->claim_capacity, ev->claim_count + 1, sizeof *ev->claims)) {
        ttci_out_of_memory(ev);
        return;
    }
    if (score)
        ev->claims[ev->claim_count++] =
            (ttci_claim){fresh ? ev->queued : entry - ev->settled, score};
    if (fresh)
        memcpy(ev->queue + ev->queued++ * ev->dims, index, ev->dims * sizeof *index);
}
