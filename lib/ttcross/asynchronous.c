/* Keeps workers busy with the points of a search, and tells it their values as they come. */
#include "asynchronous.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/platform/floating.h"
#include "evaluation/thread_pool.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    ttc_search *search;
    ttci_workers workers;
    size_t dims;
    int32_t *points; /* [workers.count][dims]: what each busy worker is evaluating */
    bool *busy;      /* [workers.count] */
    size_t *idle;    /* [idle_count]: a stack of the other workers */
    size_t idle_count;
    ttci_failure failure; /* the first; no point starts after it */
} dispatcher;

static ttc_status callback_failed(const char *task, int code)
{
    const char *reason = ttc_last_error();
    return ttci_fail(TTC_ERROR_CALLBACK, "the callback that %s failed with code %d%s%s", task, code,
                     *reason ? ": " : "", reason);
}

/* Gives a point to each idle worker, for as long as the search has any. */
static ttc_status start_idle_workers(dispatcher *self)
{
    while (self->idle_count > 0) {
        size_t worker = self->idle[self->idle_count - 1];
        int32_t *point = self->points + worker * self->dims;
        size_t count;
        ttc_status status = ttc_search_ask(self->search, 1, point, &count);
        if (status)
            return status;
        if (count == 0)
            break;
        int code;
        ttc_set_last_error("");
        TTCI_CALL_HOST(code =
                           self->workers.start_one(worker, point, self->dims, self->workers.user));
        if (code)
            return callback_failed("starts a worker", code);
        self->busy[worker] = true;
        self->idle_count--;
    }
    return TTC_OK;
}

/* Waits for a worker, and tells its value. A failure of the objective or of the search is kept, and
 * the other workers can still be awaited; one that is returned means that they cannot. */
static ttc_status collect_value(dispatcher *self)
{
    size_t worker = self->workers.count;
    double value = NAN;
    int code;
    ttc_set_last_error("");
    TTCI_CALL_HOST(code = self->workers.wait_for_any(&worker, &value, self->workers.user));
    if (code)
        return callback_failed("waits for a worker", code);
    if (worker >= self->workers.count || !self->busy[worker])
        return ttci_fail(TTC_ERROR_CALLBACK,
                         "the callback that waits for a worker gave worker %zu, which has no point",
                         worker);
    self->busy[worker] = false;
    self->idle[self->idle_count++] = worker;
    ttci_keep_failure(&self->failure, ttci_check_value(value));
    const int32_t *point = self->points + worker * self->dims;
    ttci_keep_failure(&self->failure, ttc_search_tell(self->search, point, value));
    return TTC_OK;
}

static void dispatch(dispatcher *self)
{
    for (size_t worker = self->workers.count; worker-- > 0;)
        self->idle[self->idle_count++] = worker;
    for (;;) {
        if (!self->failure.status)
            ttci_keep_failure(&self->failure, start_idle_workers(self));
        if (self->idle_count == self->workers.count)
            return;
        ttc_status status = collect_value(self);
        ttci_keep_failure(&self->failure, status);
        if (status)
            return;
    }
}

static ttc_status run_on_workers(ttc_search *search, size_t dims, ttci_workers workers)
{
    ttci_pool memory = {0};
    dispatcher self = {.search = search, .workers = workers, .dims = dims};
    self.points = ttci_take(&memory, ttci_product(workers.count, dims), sizeof *self.points);
    self.busy = ttci_take(&memory, workers.count, sizeof *self.busy);
    self.idle = ttci_take(&memory, workers.count, sizeof *self.idle);
    if (memory.failed)
        ttci_keep_failure(&self.failure, ttci_no_memory());
    else
        dispatch(&self);
    ttci_pool_free(&memory);
    return ttci_report_failure(&self.failure);
}

static ttc_status run_on_threads(const ttc_problem *p, ttc_search *search, size_t threads)
{
    ttci_thread_pool *pool;
    ttc_status status = ttci_thread_pool_create(p, threads, &pool);
    if (status)
        return status;
    status = run_on_workers(search, p->dims, ttci_thread_pool_workers(pool));
    ttci_thread_pool_destroy(pool);
    return status;
}

/* The caller's thread is the only worker. */
static ttc_status run_alone(const ttc_problem *p, ttc_search *search)
{
    int32_t *point = calloc(p->dims, sizeof *point);
    if (!point)
        return ttci_no_memory();
    ttci_failure failure = {0};
    while (!failure.status) {
        size_t count = 0;
        ttci_keep_failure(&failure, ttc_search_ask(search, 1, point, &count));
        if (failure.status || count == 0)
            break;
        double value;
        ttci_keep_failure(&failure, ttci_problem_call(p, point, 1, &value));
        /* A value that a failing objective left unwritten must stay out of the journal. */
        if (failure.status && isnan(value))
            value = ttc_abort_value();
        ttci_keep_failure(&failure, ttc_search_tell(search, point, value));
    }
    free(point);
    return ttci_report_failure(&failure);
}

ttc_status ttci_run_asynchronously(const ttc_problem *p, ttc_search *search, size_t threads)
{
    if (p->workers.count > 0)
        return run_on_workers(search, p->dims, p->workers);
    if (p->scalar && threads > 1)
        return run_on_threads(p, search, threads);
    return run_alone(p, search);
}
