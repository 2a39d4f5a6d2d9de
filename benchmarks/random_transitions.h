/* Seeded random epidemics, each with transitions that range from likely to very improbable. */
#ifndef BENCHMARKS_RANDOM_TRANSITIONS_H
#define BENCHMARKS_RANDOM_TRANSITIONS_H

#include <ttcross/ttcme.h>

enum { MIN_RANDOM_NODES = 3, MAX_RANDOM_NODES = 9 };

/* Each epidemic has this many distinct transitions. */
enum { TRANSITIONS_PER_EPIDEMIC = 20 };

typedef struct {
    size_t nodes;
    double beta, gamma, epsilon, gap;
    ttcme_model *model;
    ttcme_network *network; /* a chain, a tree, a star, a ring or a sparse network */
    ttcme_data *data;       /* transitions over the gap, each in at least two series */
} random_epidemic;

/* The epidemic must be freed whether or not this succeeds. */
ttc_status random_epidemic_create(uint64_t seed, random_epidemic *epidemic);
void random_epidemic_free(random_epidemic *epidemic);

#endif
