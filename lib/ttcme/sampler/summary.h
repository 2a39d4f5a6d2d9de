/* What the chains say of the posterior. */
#ifndef TTMI_SAMPLER_SUMMARY_H
#define TTMI_SAMPLER_SUMMARY_H

#include "sampler/chain.h"
#include "sampler/diagnostics.h"
#include "sampler/twins.h"

enum { TTMI_STATISTICS = TTCME_STATISTIC_EFFECTIVE_DRAWS + 1 };

/* The posterior of one quantity. */
typedef struct {
    double *draws;                      /* [chains][draws]; NULL if it is not sampled */
    double statistics[TTMI_STATISTICS]; /* by ttcme_statistic */
} ttmi_marginal;

typedef struct {
    size_t chain_count, draw_count;
    bool includes_warm_up;
    ttmi_marginal marginals[TTMI_SLOTS];
    double transmission_probability;

    /* The worst over the quantities; NaN if the draws are too few to tell. */
    double rhat, effective_draws;

    /* The Monte Carlo error of the probability of a pair at even odds, from the spread between the
     * chains. It is 0 if the links are given, and NaN with one chain. */
    double link_error;
} ttmi_summary;

/* What makes a summary of some chains, time after time. */
typedef struct {
    const ttmi_markov_chain *chains;
    size_t chain_count;
    ttmi_diagnostics diagnostics;
    ttmi_twins *twins; /* [nodes] */
    double *of_chain;  /* [pairs] */
} ttmi_summariser;

/* For chains that are open. Takes its room from `pool`, and that of the summary's draws from
 * `summary_pool`. */
ttc_status ttmi_summariser_open(ttmi_summariser *summariser, ttci_pool *pool,
                                const ttmi_markov_chain *chains, size_t chain_count,
                                ttmi_summary *summary, ttci_pool *summary_pool);

/* Summarises the quantities over all but the first `skipped` sweeps. */
void ttmi_summarise_quantities(ttmi_summariser *summariser, size_t skipped, ttmi_summary *summary);

/* Writes a probability for each pair, and returns the summary's `link_error`. Until the chains have
 * `averaged` their links over some sweeps, it takes their current ones. */
double ttmi_summarise_links(const ttmi_summariser *summariser, bool averaged,
                            double *probabilities);

#endif
