/* Threads that serve as the workers of an asynchronous run. */
#ifndef TTCI_THREAD_POOL_H
#define TTCI_THREAD_POOL_H

#include "problem/problem.h"

typedef struct ttci_thread_pool ttci_thread_pool;

/* Starts `count` threads that call the problem's scalar objective. The pool borrows the problem. */
ttc_status ttci_thread_pool_create(const ttc_problem *problem, size_t count,
                                   ttci_thread_pool **out);

/* The two operations on the pool, for the thread that made it. Neither fails. A point is
 * not copied, so it must stay as it is until its value has been collected. */
ttci_workers ttci_thread_pool_workers(ttci_thread_pool *pool);

/* Waits for every thread to end. Accepts NULL. */
void ttci_thread_pool_destroy(ttci_thread_pool *pool);

#endif
