/* How far a run of the sampler has come. */
#ifndef TTCME_COMMAND_DIAGNOSTICS_H
#define TTCME_COMMAND_DIAGNOSTICS_H

#include <ttcross/ttcme.h>

typedef struct {
    unsigned long long sweeps;    /* of each chain */
    double rhat, effective_draws; /* the worst of any quantity; NaN if none has any */
} diagnostics;

diagnostics worst_diagnostics(const ttcme_result *result);

#endif
