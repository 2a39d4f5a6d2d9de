/* The parallel loop, on pthreads: unlike OpenMP's, they leave nothing behind to hang a fork. */
#include "base/parallel.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/platform/floating.h"
#include "base/platform/thread.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    ttci_task task;
    void *context;
    size_t count;
    atomic_size_t next;
    ttci_floating_state floating; /* of the calling thread */
} shared_loop;

typedef struct {
    shared_loop *loop;
    pthread_t thread;
    size_t number, item;
    ttc_status status;
    char message[TTCI_MESSAGE_SIZE];
} worker;

static void work(worker *w)
{
    shared_loop *loop = w->loop;
    while (!w->status && (w->item = atomic_fetch_add(&loop->next, 1)) < loop->count)
        w->status = loop->task(loop->context, w->number, w->item);
    if (w->status) {
        atomic_store(&loop->next, loop->count);
        snprintf(w->message, sizeof w->message, "%s", ttc_last_error());
    }
}

static void *work_on_new_thread(void *argument)
{
    worker *w = argument;
    ttci_floating_adopt(&w->loop->floating);
    work(w);
    return NULL;
}

static ttc_status run_workers(shared_loop *loop, worker *workers, size_t threads)
{
    for (size_t i = 0; i < threads; i++)
        workers[i] = (worker){.loop = loop, .number = i};
    size_t started = 1;
    while (started < threads &&
           ttci_thread_start(&workers[started].thread, work_on_new_thread, &workers[started]) == 0)
        started++;
    if (started < threads)
        atomic_store(&loop->next, loop->count);
    work(&workers[0]);

    const worker *failed = NULL;
    for (size_t i = 0; i < started; i++) {
        if (i > 0)
            pthread_join(workers[i].thread, NULL);
        if (workers[i].status && (!failed || workers[i].item < failed->item))
            failed = &workers[i];
    }
    if (started < threads)
        return ttci_fail(TTC_ERROR_SYSTEM, "cannot start thread %zu of %zu; ask for fewer threads",
                         started + 1, threads);
    return failed ? ttci_fail(failed->status, "%s", failed->message) : TTC_OK;
}

ttc_status ttci_parallel(size_t threads, size_t count, ttci_task task, void *context)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = TTC_OK;
    threads = ttci_min(threads, count);
    if (threads <= 1) {
        for (size_t item = 0; item < count && !status; item++)
            status = task(context, 0, item);
        return status;
    }
    shared_loop loop = {
        .task = task, .context = context, .count = count, .floating = ttci_floating_current()};
    worker *workers = calloc(threads, sizeof *workers);
    status = workers ? run_workers(&loop, workers, threads) : ttci_no_memory();
    free(workers);
    return status;
}
