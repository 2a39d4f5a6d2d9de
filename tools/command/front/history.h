/* How long a computation took, and how its best log-likelihood rose. */
#ifndef TTCME_COMMAND_HISTORY_H
#define TTCME_COMMAND_HISTORY_H

#include <ttcross/ttcme.h>

/* The best log-likelihood after so many evaluations. */
typedef struct {
    double evaluations, value;
} history_entry;

/* Start from {0}. The owner frees `history`. */
typedef struct {
    double seconds;         /* the length of the computation, once it has ended */
    history_entry *history; /* an entry for each change of the best log-likelihood */
    size_t history_count;
} progress_log;

/* The history only feeds a chart, so an entry is dropped if there is no memory for it. `result`
 * may be NULL. */
void add_to_history(progress_log *progress, const ttcme_result *result);

#endif
