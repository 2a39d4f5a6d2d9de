/* How far a computation has come. */
#ifndef TTCME_COMMAND_DIAGNOSTICS_H
#define TTCME_COMMAND_DIAGNOSTICS_H

#include "front/request.h"

typedef struct {
    unsigned long long sweeps;    /* of each chain */
    double rhat, effective_draws; /* the worst of any quantity; NaN if none has any */
} diagnostics;

diagnostics worst_diagnostics(const ttcme_result *result);

/* Puts that into a short line. It returns false, and writes nothing, if there is nothing to say. */
bool describe_progress(command_id command, const ttcme_result *so_far, char *text, size_t size);

#endif
