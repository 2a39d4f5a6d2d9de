/* The log-posterior of one group's network at fixed rates, as its links are flipped. Nodes and
 * pairs are numbered within the group. */
#ifndef TTMI_POSTERIOR_H
#define TTMI_POSTERIOR_H

#include "posterior/links.h"
#include "posterior/progress.h"

typedef struct {
    ttci_pool pool; /* freed on closing; a stage may take its own arrays from it */
    ttmi_likelihood likelihood;
    ttmi_progress *progress;
    size_t group, nodes, pairs;
    int32_t *bits;          /* [pairs]: the current network */
    const double *log_odds; /* [pairs]: of the prior */
    bool has_prior;
    double log_prior;      /* the prior's part of the last value computed, less a constant */
    double seconds;        /* the estimated time of one value */
    ttmi_session *session; /* with the approximate solver; else NULL */

    /* Flips and values are too many to check one by one. So the first error stays here, as it does
     * in a stream, and every value after it is NaN. */
    ttc_status status;

    /* The cache of ttmi_posterior_cached_value(). */
    uint64_t key;         /* a hash of the pairs in which the network differs from the first */
    uint64_t evaluations; /* the values that were not in the cache */
    ttci_hash_table cached_keys;
    double *cached_values; /* [cached_keys.count] */
    size_t cache_capacity;
} ttmi_posterior;

/* Starts at a copy of the network of `links`, which are that group's. The posterior must be closed
 * even if this fails. */
ttc_status ttmi_posterior_open(ttmi_posterior *posterior, const ttmi_likelihood *likelihood,
                               size_t group, const ttmi_links *links, ttcme_solver solver,
                               ttmi_progress *progress);
void ttmi_posterior_close(ttmi_posterior *posterior);

void ttmi_posterior_flip(ttmi_posterior *posterior, size_t pair);

/* Flips several pairs. A second call undoes the first. */
static inline void ttmi_posterior_flip_all(ttmi_posterior *posterior, const size_t *pairs,
                                           size_t count)
{
    for (size_t i = 0; i < count; i++)
        ttmi_posterior_flip(posterior, pairs[i]);
}

static inline bool ttmi_is_linked(const ttmi_posterior *posterior, size_t a, size_t b)
{
    return a != b && posterior->bits[ttmi_pair_number(a, b)];
}

/* The log-posterior, less a constant. It is NaN for a network that the solver refuses, which is
 * counted in the progress and is no error. */
double ttmi_posterior_value(ttmi_posterior *posterior);

/* The same, but computed only once for a network, while the cache has room. */
double ttmi_posterior_cached_value(ttmi_posterior *posterior);

/* Whether the cache has the network with these pairs flipped. */
bool ttmi_posterior_knows(const ttmi_posterior *posterior, const size_t *pairs, size_t count);

/* The two halves of a value that the cache lacks. The first gives the log-likelihood with some
 * pairs flipped, or NaN for a refusal; it changes nothing, so threads may call it at once. The
 * second takes that once the pairs have been flipped, and returns the value. */
ttc_status ttmi_posterior_solve(const ttmi_posterior *posterior, const size_t *pairs, size_t count,
                                size_t threads, double *log_likelihood);
double ttmi_posterior_accept(ttmi_posterior *posterior, double log_likelihood);

/* The log-likelihood's `by_weight`, as in ttmi_derivatives, if the solver can find it. */
ttc_status ttmi_posterior_slopes(const ttmi_posterior *posterior, double *by_weight, bool *found);

/* With the approximate solver only: a node's own term of the log-likelihood, which depends on its
 * neighbours and on no other link. */
static inline double ttmi_posterior_node_term(ttmi_posterior *posterior, size_t node)
{
    return ttmi_approx_solver.node_value(posterior->session, node);
}

/* Tells the progress that the network last computed, which had this value, is the group's best. */
void ttmi_posterior_report_best(const ttmi_posterior *posterior, double value);

/* Makes the current network that of `links`. */
void ttmi_posterior_store(const ttmi_posterior *posterior, const ttmi_links *links);

/* Reports progress. False after an error, or once the work is to stop. */
static inline bool ttmi_posterior_continues(const ttmi_posterior *posterior)
{
    return !posterior->status && ttmi_progress_continues(posterior->progress);
}

#endif
