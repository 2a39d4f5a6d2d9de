/* Seeded random epidemics, each with transitions that range from likely to very improbable. */
#ifndef BENCHMARKS_RANDOM_TRANSITIONS_H
#define BENCHMARKS_RANDOM_TRANSITIONS_H

#include "solvers/solver.h"

enum { MIN_RANDOM_NODES = 3, MAX_RANDOM_NODES = 9 };

/* An epidemic has this many distinct transitions, unless few are possible. */
enum { TRANSITIONS_PER_EPIDEMIC = 20 };

typedef enum {
    PLAIN_SIS,
    ANY_MODEL /* with any compartments, and often with covariates, weights or directions */
} epidemic_kind;

typedef struct {
    size_t nodes;
    double gap;
    ttmi_model model;
    double covariates[MAX_RANDOM_NODES * TTMI_HAZARDS]; /* [nodes][effects] */
    ttcme_network *network; /* a chain, a tree, a star, a ring or a sparse network */
    ttmi_tally tally;       /* possible transitions over the gap, each seen at least twice */
} random_epidemic;

/* The epidemic must be freed whether or not this succeeds. */
ttc_status random_epidemic_create(epidemic_kind kind, uint64_t seed, random_epidemic *epidemic);
void random_epidemic_free(random_epidemic *epidemic);

/* It borrows from the epidemic and the settings. */
ttmi_system random_epidemic_system(const random_epidemic *epidemic, const ttmi_settings *settings);

#endif
