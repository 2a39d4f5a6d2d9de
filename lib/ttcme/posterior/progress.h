/* How a stage reports its progress, and learns that it is to stop. */
#ifndef TTMI_PROGRESS_H
#define TTMI_PROGRESS_H

#include "solvers/likelihood.h"

typedef struct {
    /* Set by whoever runs the stages. The callback may be NULL; it returns false to stop them. */
    bool (*callback)(void *user);
    void *user;

    /* Kept up to date by the stages, for the callback to read. */
    ttmi_estimate *groups; /* [groups]: the log-likelihood of each group's best network */
    uint64_t evaluations;  /* the networks that searches have evaluated */
    uint64_t refusals;     /* the networks that a solver has refused */
    bool stopped;          /* by the callback, which is then not called again */
} ttmi_progress;

/* Reports progress. False once the work is to stop. */
static inline bool ttmi_progress_continues(ttmi_progress *progress)
{
    if (progress->callback && !progress->stopped)
        progress->stopped = !progress->callback(progress->user);
    return !progress->stopped;
}

#endif
