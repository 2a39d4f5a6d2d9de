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

/* The queue holds about this many entries of indices, but at least two batches and a few points. */
enum { QUEUE_ENTRIES = 1 << 15, SPARE_POINTS = 16 };

/* The default budgets: of a search, and of an interpolation or a run whose sweeps are limited. */
enum { LEAST_BUDGET = 10000, BUDGET_PER_VARIABLE = 100, LARGE_BUDGET = 10000000 };

/* A run with no budget has stalled when it is this many times as long as at its last gain, and so
 * many default budgets more. */
enum { STALL_FACTOR = 4, STALL_BUDGETS = 10 };

static uint64_t search_budget(size_t dims)
{
    return ttci_max(LEAST_BUDGET, BUDGET_PER_VARIABLE * dims);
}

bool ttci_has_stalled(const ttci_evaluator *ev)
{
    const ttc_result *r = ev->result;
    if (ev->budget < UINT64_MAX || ev->deadline < INFINITY || ev->target < INFINITY)
        return false;
    uint64_t improved = r->history_count ? r->history[r->history_count - 1].evaluations : 0;
    return r->evaluations > STALL_FACTOR * improved + STALL_BUDGETS * search_budget(ev->dims);
}

bool ttci_evaluator_init(ttci_evaluator *ev, const ttc_problem *p, const ttc_options *o,
                         ttci_goal goal)
{
    double sign = goal == TTCI_MINIMIZE ? -1 : 1;
    *ev = (ttci_evaluator){.problem = p, .options = o, .dims = p->dims, .sizes = p->sizes};
    ev->goal = goal;
    ev->space = 1;
    for (size_t k = 0; k < p->dims; k++)
        ev->space *= p->sizes[k];
    ev->budget = o->max_evaluations;
    if (ev->budget == 0)
        ev->budget = goal == TTCI_INTERPOLATE || o->max_sweeps < SIZE_MAX ? LARGE_BUDGET
                                                                          : search_budget(p->dims);
    ev->deadline = ttci_now() + o->max_seconds;
    ev->target = isnan(o->target) || goal == TTCI_INTERPOLATE ? INFINITY : sign * o->target;
    ev->random = ttci_seeded(o->seed);
    ev->queue_limit = ttci_max(QUEUE_ENTRIES / (p->dims + 1), SPARE_POINTS + 2 * o->batch_size);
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
    if (closed)
        ttci_abort(ev, closed);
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
    return ttci_nearby_value(&ev->random, ev->sizes[k], own);
}

/* To a method, a failed point is as bad as an infeasible one. */
static double answer(double score) { return isnan(score) ? -INFINITY : score; }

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

/* Takes note of a score, in the result and as a reason to stop. */
static void note_score(ttci_evaluator *ev, const int32_t *index, double score)
{
    if (isfinite(score))
        ev->largest = fabs(score) > ev->largest ? fabs(score) : ev->largest;
    else if (ev->goal == TTCI_INTERPOLATE && !ev->status &&
             (score != -INFINITY || ev->options->temperature == 0))
        refuse_weight(ev, index, score);
    /* Points past the target in a batch are left out, as they are when taken one at a time. */
    if (ev->result->stop != TTC_STOP_TARGET && !ttci_result_offer(ev->result, index, score))
        ttci_out_of_memory(ev);
    if (score >= ev->target && score > -INFINITY)
        ttci_stop(ev, TTC_STOP_TARGET);
}

/* Counts the value at one place in the queue, and turns it into a score. */
static void accept(ttci_evaluator *ev, size_t position)
{
    ttc_result *r = ev->result;
    double score = r->sign * ev->values[position];
    r->evaluations++;
    r->failures += isnan(score) ? 1 : 0;
    note_score(ev, ev->queue + position * ev->dims, score);
    ev->values[position] = isnan(score) ? -INFINITY : score;
}

bool ttci_cache_score(ttci_evaluator *ev, const int32_t *index, double score)
{
    size_t entry = ttci_point_table_find(&ev->cache, index);
    if (entry == TTCI_NO_ENTRY) {
        if (ttci_point_table_full(&ev->cache))
            return true;
        if (!ttci_point_table_add(&ev->cache))
            return false;
        entry = ev->settled++;
    }
    ttci_point_table_set(&ev->cache, entry, isnan(score) ? -INFINITY : score);
    return true;
}

bool ttci_is_repeat(ttci_evaluator *ev, const int32_t *index, double score)
{
    if (ev->options->noisy)
        return false;
    size_t entry = ttci_point_table_find(&ev->cache, index);
    if (entry == TTCI_NO_ENTRY)
        return false;
    return !isgreater(score, -INFINITY) || ttci_point_table_value(&ev->cache, entry) > -INFINITY;
}

bool ttci_take_known_results(ttci_evaluator *ev)
{
    const ttc_options *o = ev->options;
    for (size_t i = 0; i < o->known_count; i++) {
        const int32_t *index = o->known_points + i * ev->dims;
        double score = ev->result->sign * o->known_values[i];
        if (ttci_is_repeat(ev, index, score))
            continue;
        note_score(ev, index, score);
        if (!ttci_cache_score(ev, index, score))
            return ttci_out_of_memory(ev);
    }
    return ttci_running(ev);
}

void ttci_report(ttci_evaluator *ev)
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

size_t ttci_call_width(const ttci_evaluator *ev, size_t count)
{
    return ev->problem->scalar && ev->options->threads == 1 ? 1 : count;
}

ttc_status ttci_call_queue(ttci_evaluator *ev, size_t first, size_t count)
{
    const ttc_problem *p = ev->problem;
    if (count == 1 && p->scalar && !ev->journal) { /* the usual case, kept short */
        TTCI_CALL_HOST(ev->values[first] =
                           p->scalar(ev->queue + first * ev->dims, ev->dims, p->user));
        ev->obtained[first] = true;
        return isnan(ev->values[first]) ? ttci_check_value(ev->values[first]) : TTC_OK;
    }
    const ttci_caller caller = {.problem = p,
                                .journal = ev->journal,
                                .threads = ev->options->threads,
                                .sign = ev->result->sign,
                                .target = ev->options->noisy ? INFINITY : ev->target,
                                .deadline = ev->deadline};
    const ttci_batch batch = {.count = count,
                              .points = ev->queue + first * ev->dims,
                              .values = ev->values + first,
                              .obtained = ev->obtained + first,
                              .spare_points = ev->queue + ev->queue_limit * ev->dims,
                              .spare_values = ev->values + ev->queue_limit};
    return ttci_call_batch(&caller, &batch);
}

/* Takes the value at one place in the queue from the journal, if that has it. */
static void replay(ttci_evaluator *ev, size_t position)
{
    ev->obtained[position] = false;
    if (!ev->journal)
        return;
    ttci_point_table *records = ttci_journal_records(ev->journal);
    size_t entry = ttci_point_table_find(records, ev->queue + position * ev->dims);
    if (entry == TTCI_NO_ENTRY)
        return;
    ev->obtained[position] = true;
    ev->values[position] = ttci_point_table_value(records, entry);
    ev->result->replayed++;
}

static void evaluate_queue(ttci_evaluator *ev, size_t count)
{
    size_t width = ttci_call_width(ev, count);
    for (size_t first = 0; first < count && ttci_running(ev); first += width) {
        for (size_t i = first; i < first + width; i++)
            replay(ev, i);
        ttc_status status = ttci_call_queue(ev, first, width);
        if (status)
            ttci_abort(ev, status);
        for (size_t i = first; i < first + width; i++)
            if (ev->obtained[i])
                accept(ev, i);
        ttci_report(ev);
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
            *ev->claims[i].score = answer(ev->values[ev->claims[i].position]);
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
            *score = answer(ttci_point_table_value(&ev->cache, entry));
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
