/* A loop whose items are handed out to threads one by one, in order. */
#ifndef TTCI_PARALLEL_H
#define TTCI_PARALLEL_H

#include <ttcross/ttcross.h>

enum { TTCI_MAX_THREADS = 4096 };

/* `worker` is below the number of threads, and no two calls have the same one at once. */
typedef ttc_status (*ttci_task)(void *context, size_t worker, size_t item);

/* Runs items 0 .. count - 1; the caller is worker 0, and no thread outlives the call. After a
 * failure no item starts, and the status and message are those of the lowest item that failed. */
ttc_status ttci_parallel(size_t threads, size_t count, ttci_task task, void *context);

#endif
