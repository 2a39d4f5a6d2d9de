/* Following a computation: its time, its history, its status line, and Ctrl-C. */
#ifndef TTCME_COMMAND_PROGRESS_H
#define TTCME_COMMAND_PROGRESS_H

#include <stdbool.h>
#include <ttcross/ttcme.h>

/* The best log-likelihood after so many evaluations. */
typedef struct {
    double evaluations, value;
} history_entry;

typedef struct {
    bool sampling;          /* the run draws from a posterior, and climbs no likelihood */
    double start_time;      /* in seconds, on the monotonic clock */
    double shown_time;      /* when the status was last set */
    double seconds;         /* the length of the computation, once it has ended */
    history_entry *history; /* an entry for each change of the best log-likelihood */
    size_t history_count;
} progress_log;

void begin_progress(progress_log *progress, bool sampling);

/* A ttcme_progress callback, whose `user` is a progress_log. */
int update_progress(const ttcme_result *so_far, void *user);

/* `result` is NULL if the computation gave none. */
void end_progress(progress_log *progress, const ttcme_result *result);

void free_progress(progress_log *progress);

#endif
