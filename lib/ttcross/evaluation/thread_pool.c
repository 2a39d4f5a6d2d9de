/* A pool of threads, each of which sleeps until it is given a point and then queues its value. */
#include "evaluation/thread_pool.h"

#include "base/error.h"
#include "base/platform/floating.h"
#include "base/platform/thread.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    ttci_thread_pool *pool;
    pthread_t thread;
    pthread_cond_t woken; /* signalled when it gets a point, and when the pool closes */
    const int32_t *point; /* NULL unless it has one to evaluate */
    /* The thread writes these before it joins the queue, and not again until its next point. */
    double value;
    char reason[TTCI_MESSAGE_SIZE]; /* what the objective gave to ttc_set_last_error() */
} pool_thread;

struct ttci_thread_pool {
    const ttc_problem *problem;
    ttci_floating_state floating; /* of the thread that made the pool */
    pool_thread *threads;         /* [count] */
    size_t count, started;

    pthread_mutex_t lock;    /* guards what follows, and each thread's point */
    pthread_cond_t finished; /* signalled when the queue grows */
    size_t *queue;           /* [count]: a ring of the threads that have a value, oldest first */
    size_t queue_first, queue_length;
    bool closing;
};

/* Sleeps until the thread has a point. Returns NULL once the pool closes. */
static const int32_t *next_point(pool_thread *self)
{
    ttci_thread_pool *pool = self->pool;
    pthread_mutex_lock(&pool->lock);
    while (!self->point && !pool->closing)
        pthread_cond_wait(&self->woken, &pool->lock);
    const int32_t *point = self->point;
    self->point = NULL;
    pthread_mutex_unlock(&pool->lock);
    return point;
}

static void join_queue(pool_thread *self)
{
    ttci_thread_pool *pool = self->pool;
    pthread_mutex_lock(&pool->lock);
    size_t place = (pool->queue_first + pool->queue_length) % pool->count;
    pool->queue[place] = (size_t)(self - pool->threads);
    pool->queue_length++;
    pthread_mutex_unlock(&pool->lock);
    pthread_cond_signal(&pool->finished);
}

static void *work(void *argument)
{
    pool_thread *self = argument;
    const ttc_problem *problem = self->pool->problem;
    ttci_floating_adopt(&self->pool->floating);
    for (const int32_t *point; (point = next_point(self));) {
        ttc_set_last_error(""); /* so that an objective that fails is not given an old reason */
        TTCI_CALL_HOST(self->value = problem->scalar(point, problem->dims, problem->user));
        snprintf(self->reason, sizeof self->reason, "%s", ttc_last_error());
        join_queue(self);
    }
    return NULL;
}

static int start_one(size_t worker, const int32_t *index, size_t dims, void *user)
{
    (void)dims;
    ttci_thread_pool *pool = user;
    pthread_mutex_lock(&pool->lock);
    pool->threads[worker].point = index;
    pthread_mutex_unlock(&pool->lock);
    pthread_cond_signal(&pool->threads[worker].woken);
    return 0;
}

static int wait_for_any(size_t *worker, double *value, void *user)
{
    ttci_thread_pool *pool = user;
    pthread_mutex_lock(&pool->lock);
    while (pool->queue_length == 0)
        pthread_cond_wait(&pool->finished, &pool->lock);
    *worker = pool->queue[pool->queue_first];
    pool->queue_first = (pool->queue_first + 1) % pool->count;
    pool->queue_length--;
    pthread_mutex_unlock(&pool->lock);
    *value = pool->threads[*worker].value;
    ttc_set_last_error(pool->threads[*worker].reason);
    return 0;
}

ttci_workers ttci_thread_pool_workers(ttci_thread_pool *pool)
{
    return (ttci_workers){
        .count = pool->count, .start_one = start_one, .wait_for_any = wait_for_any, .user = pool};
}

/* A pool with its lock and no threads, or NULL. */
static ttci_thread_pool *empty_pool(const ttc_problem *problem, size_t count)
{
    ttci_thread_pool *pool = malloc(sizeof *pool);
    if (!pool)
        return NULL;
    *pool =
        (ttci_thread_pool){.problem = problem, .floating = ttci_floating_current(), .count = count};
    if (pthread_mutex_init(&pool->lock, NULL) == 0) {
        if (pthread_cond_init(&pool->finished, NULL) == 0)
            return pool;
        pthread_mutex_destroy(&pool->lock);
    }
    free(pool);
    return NULL;
}

static bool start_thread(ttci_thread_pool *pool, pool_thread *self)
{
    self->pool = pool;
    if (pthread_cond_init(&self->woken, NULL))
        return false;
    if (ttci_thread_start(&self->thread, work, self) == 0)
        return true;
    pthread_cond_destroy(&self->woken);
    return false;
}

static ttc_status start_threads(ttci_thread_pool *pool)
{
    pool->threads = calloc(pool->count, sizeof *pool->threads);
    pool->queue = calloc(pool->count, sizeof *pool->queue);
    if (!pool->threads || !pool->queue)
        return ttci_no_memory();
    for (; pool->started < pool->count; pool->started++)
        if (!start_thread(pool, &pool->threads[pool->started]))
            return ttci_fail(TTC_ERROR_SYSTEM,
                             "cannot start thread %zu of %zu; ask for fewer threads",
                             pool->started + 1, pool->count);
    return TTC_OK;
}

ttc_status ttci_thread_pool_create(const ttc_problem *problem, size_t count, ttci_thread_pool **out)
{
    *out = NULL;
    ttci_thread_pool *pool = empty_pool(problem, count);
    if (!pool)
        return ttci_no_memory();
    ttc_status status = start_threads(pool);
    if (status) {
        ttci_thread_pool_destroy(pool);
        return status;
    }
    *out = pool;
    return TTC_OK;
}

void ttci_thread_pool_destroy(ttci_thread_pool *pool)
{
    if (!pool)
        return;
    pthread_mutex_lock(&pool->lock);
    pool->closing = true;
    pthread_mutex_unlock(&pool->lock);
    for (size_t i = 0; i < pool->started; i++) {
        pthread_cond_signal(&pool->threads[i].woken);
        pthread_join(pool->threads[i].thread, NULL);
        pthread_cond_destroy(&pool->threads[i].woken);
    }
    pthread_cond_destroy(&pool->finished);
    pthread_mutex_destroy(&pool->lock);
    free(pool->queue);
    free(pool->threads);
    free(pool);
}
