/* A queue of linear constraints, which holds each at most once. */
#ifndef TTCI_ROW_QUEUE_H
#define TTCI_ROW_QUEUE_H

#include "base/memory.h"

typedef struct {
    size_t *ring; /* [capacity] */
    bool *queued; /* [capacity], by row */
    size_t capacity, head, count;
} ttci_row_queue;

static inline ttci_row_queue ttci_row_queue_take(ttci_pool *pool, size_t rows)
{
    ttci_row_queue queue = {.capacity = rows};
    queue.ring = ttci_take(pool, rows, sizeof *queue.ring);
    queue.queued = ttci_take(pool, rows, sizeof *queue.queued);
    return queue;
}

static inline void ttci_row_queue_push(ttci_row_queue *queue, size_t row)
{
    if (queue->queued[row])
        return;
    queue->queued[row] = true;
    size_t tail = queue->head + queue->count++;
    queue->ring[tail < queue->capacity ? tail : tail - queue->capacity] = row;
}

static inline void ttci_row_queue_push_front(ttci_row_queue *queue, size_t row)
{
    if (queue->queued[row])
        return;
    queue->queued[row] = true;
    queue->head = (queue->head > 0 ? queue->head : queue->capacity) - 1;
    queue->ring[queue->head] = row;
    queue->count++;
}

static inline size_t ttci_row_queue_pop(ttci_row_queue *queue)
{
    size_t row = queue->ring[queue->head];
    queue->head = queue->head + 1 < queue->capacity ? queue->head + 1 : 0;
    queue->count--;
    queue->queued[row] = false;
    return row;
}

static inline void ttci_row_queue_clear(ttci_row_queue *queue)
{
    while (queue->count > 0)
        ttci_row_queue_pop(queue);
}

#endif
