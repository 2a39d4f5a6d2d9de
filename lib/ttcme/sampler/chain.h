/* One Markov chain: its draw, the three steps that make a sweep, and its trace. */
#ifndef TTMI_SAMPLER_CHAIN_H
#define TTMI_SAMPLER_CHAIN_H

#include "sampler/infected.h"
#include "sampler/pairs.h"
#include "sampler/parameters.h"
#include "sampler/paths.h"
#include "sampler/trace.h"

/* It must stay where it is once opened, since its steps point to its draw. */
typedef struct {
    ttmi_draw draw;
    ttmi_path_step *paths;
    ttmi_pair_step *pairs; /* NULL if the links are given */
    ttmi_parameter_step *parameters;
    size_t sweeps;
    ttmi_trace trace;
} ttmi_markov_chain;

/* Opens a chain that is all 0. Sampled links start as those of `start`, unless it is NULL. The
 * trace holds up to `capacity` draws, which must be even. The chain must be closed even if this
 * fails. */
ttc_status ttmi_markov_chain_open(ttmi_markov_chain *chain, const ttmi_sampling *sampling,
                                  const ttcme_network *start, uint64_t seed, size_t capacity);

/* Accepts a chain that was never opened. */
void ttmi_markov_chain_close(ttmi_markov_chain *chain);

/* Makes one sweep. After the warm-up, the draws that it keeps go to `infected` too, unless that is
 * NULL. */
ttc_status ttmi_sweep(ttmi_markov_chain *chain, bool warming_up, ttmi_infected_tally *infected);

#endif
