/* With M the jump matrix, term k is p_k = M^k p_0. A step's probability is the sum over k of its
 * entry in p_k, times the Poisson weight w_k of k jumps in its gap t. No part is negative, so the
 * smallest probabilities keep their digits.
 *
 * The derivative of its logarithm by the generator's entry (y, x) is the sum of b_k[y] p_k[x], for
 *
 *     b_k = transpose(M) b_(k + 1) + (w_k t / (k + 1) / the probability) at the step's entry.
 *
 * That is linear in the steps, so one pass back over the stored terms serves them all.
 */
#include "solvers/counts/series.h"

#include "base/error.h"
#include "solvers/exact/chain.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A series ends when the rest of it is surely below this share of its sum. */
#define TOLERANCE (TTMI_EXACT_TOLERANCE / 100)

/* The logarithm of the least probability that is trusted. */
#define LOG_SMALLEST (log(TTMI_SMALLEST_MASS) - log(TTMI_MASS))

/* The adjoint grows as 1 / the probability, and could overflow if the logarithm were below this. */
#define LOG_SMALLEST_DIFFERENTIATED (-400.0)

/* For the terms that one thread stores. */
#define MAX_STORED_BYTES 5e8

void ttmi_count_vectors_free(ttmi_count_vectors *store)
{
    free((void *)store->vectors);
    ttci_pool_free(&store->pool);
}

/* The store's vector with this index, which is at most its count; NULL if memory runs out. */
static double *vector_at(ttmi_count_vectors *store, size_t index)
{
    if (index < store->count)
        return store->vectors[index];
    if (!ttci_reserve((void *)&store->vectors, &store->capacity, index + 1, sizeof *store->vectors))
        return NULL;
    store->vectors[index] = ttmi_take_count_vector(&store->pool, store->entries);
    if (store->vectors[index])
        store->count++;
    return store->vectors[index];
}

static void start_target(const ttmi_count_chain *chain, ttmi_count_target *target)
{
    target->mean = chain->rate * target->gap;
    target->log_mean = log(chain->rate) + log(target->gap);
    target->log_weight = -target->mean;
    target->ratio = 0;
    target->terms = 0;
}

/* Adds term k to a target's sum, and ends the series or else moves on to the next weight. */
static void add_term(ttmi_count_target *target, const double *term, size_t k, double log_next)
{
    target->ratio += term[target->entry];

    /* Later weights fall at least by this factor each, and no entry exceeds the whole mass. */
    double fall = target->mean / (double)(k + 1);
    bool converged = TTMI_MASS * fall < (1 - fall) * TOLERANCE * target->ratio;
    bool hopeless = fall < 1 && target->log_weight < LOG_SMALLEST + log(TOLERANCE);
    if (converged || hopeless) {
        double value = log(target->ratio) - log(TTMI_MASS) + target->log_weight;
        target->log_probability = value >= LOG_SMALLEST ? value : -INFINITY;
        target->terms = k + 1;
        return;
    }
    target->log_weight += target->log_mean - log_next;
    if (target->ratio > 0)
        target->ratio /= fall;
}

/* Term k is put in the store's vector k % room. Sets `terms` to how many there were. */
static ttc_status run_forward(const ttmi_count_chain *chain, ttmi_count_vectors *store, size_t room,
                              ttmi_count_target *targets, size_t count, size_t *terms)
{
    double *term = vector_at(store, 0);
    if (!term)
        return ttci_no_memory();
    memset(term, 0, (chain->entries + 1) * sizeof *term);
    term[0] = TTMI_MASS;
    for (size_t i = 0; i < count; i++)
        start_target(chain, &targets[i]);
    for (*terms = 1;; ++*terms) {
        double log_next = log((double)*terms);
        bool finished = true;
        for (ttmi_count_target *target = targets; target < targets + count; target++) {
            if (target->terms == 0)
                add_term(target, term, *terms - 1, log_next);
            finished &= target->terms > 0;
        }
        if (finished)
            return TTC_OK;
        double *next = vector_at(store, *terms % room);
        if (!next)
            return ttci_no_memory();
        chain->product->forward(&chain->matrix, term, next);
        term = next;
    }
}

ttc_status ttmi_sum_count_series(const ttmi_count_chain *chain, ttmi_count_vectors *store,
                                 ttmi_count_target *targets, size_t count)
{
    size_t terms;
    return run_forward(chain, store, 2, targets, count, &terms);
}

/* Adds a target's part of b_k, and moves back to the weight before. */
static void add_seed(ttmi_count_target *target, size_t k, double *adjoint)
{
    if (k >= target->terms || target->weight == 0)
        return;
    if (k + 1 < target->terms)
        target->log_weight -= target->log_mean - log((double)(k + 1));
    adjoint[target->entry] += exp(target->log_weight - target->log_probability) * target->weight *
                              target->gap / (double)(k + 1);
}

static ttc_status run_backward(const ttmi_count_chain *chain, const ttmi_count_vectors *store,
                               size_t terms, ttmi_count_target *targets, size_t count,
                               ttmi_node_rates *by_rates)
{
    ttci_pool pool = {0};
    size_t overlap_count = chain->entries * (1 + chain->matrix.most_flows);
    double *overlaps = ttci_take(&pool, overlap_count, sizeof *overlaps);
    double *adjoint = ttmi_take_count_vector(&pool, chain->entries);
    double *earlier = ttmi_take_count_vector(&pool, chain->entries);
    if (pool.failed) {
        ttci_pool_free(&pool);
        return ttci_no_memory();
    }
    for (size_t k = terms; k-- > 0;) {
        for (size_t i = 0; i < count; i++)
            add_seed(&targets[i], k, adjoint);
        chain->product->backward(&chain->matrix, adjoint, earlier, store->vectors[k], overlaps);
        double *spare = adjoint;
        adjoint = earlier;
        earlier = spare;
    }
    for (size_t i = 0; i < overlap_count; i++)
        overlaps[i] *= 1 / TTMI_MASS;
    ttmi_add_class_derivatives(chain, overlaps, by_rates);
    ttci_pool_free(&pool);
    return TTC_OK;
}

ttc_status ttmi_differentiate_count_series(const ttmi_count_chain *chain, ttmi_count_vectors *store,
                                           ttmi_count_target *targets, size_t count,
                                           ttmi_node_rates *by_rates, bool *declined)
{
    size_t room = ttci_max((size_t)MAX_STORED_BYTES / sizeof(double) / store->entries, 2), terms;
    ttc_status status = run_forward(chain, store, room, targets, count, &terms);
    if (status)
        return status;
    *declined = terms > room;
    for (const ttmi_count_target *target = targets; target < targets + count; target++)
        *declined |= target->weight > 0 && target->log_probability < LOG_SMALLEST_DIFFERENTIATED;
    return *declined ? TTC_OK : run_backward(chain, store, terms, targets, count, by_rates);
}
