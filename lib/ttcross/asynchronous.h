/* The loop of an asynchronous run, in which each worker takes a new point as soon as it is free. */
#ifndef TTCI_ASYNCHRONOUS_H
#define TTCI_ASYNCHRONOUS_H

#include <ttcross/ttcross.h>

/* Evaluates the search's points until it gives no more, and returns the first failure. The workers
 * are the problem's own if it has any, or else `threads` threads if its objective is scalar, or
 * else the caller's thread alone. Values in flight at a stop or a failure are still told, and no
 * thread outlives the call. Only the caller's thread touches the search. */
ttc_status ttci_run_asynchronously(const ttc_problem *p, ttc_search *search, size_t threads);

#endif
