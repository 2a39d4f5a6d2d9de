/* Reading the inputs of loglik, fit, infer or sample, and calling the library. */
#ifndef TTCME_COMMAND_ANALYSIS_H
#define TTCME_COMMAND_ANALYSIS_H

#include "front/outcome.h"

/* Follows a computation, and may stop it. */
typedef struct {
    void (*begin)(void *user); /* once every file has been read; may be NULL */
    ttcme_progress update;
    void *user;
} observer;

/* Fills in the run's model, format, data and truth from its request. */
ttc_status read_inputs(outcome *run);

/* Then fills in its result and progress. Even after an error there may be a best result. */
ttc_status compute_result(outcome *run, const observer *watcher);

#endif
