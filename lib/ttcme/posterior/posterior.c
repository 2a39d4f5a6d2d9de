/* The log-posterior of a network that changes a link at a time. The approximate solver follows each
 * flip in a session; the others compute every network afresh. */
#include "posterior/posterior.h"

#include "base/error.h"
#include "base/random.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_CACHED_VALUES = 1 << 21 };

/* After a typical move, a session computes the terms of about so many nodes. */
#define NODES_PER_MOVE 3.0

/* Checks that the solver can take the network, and estimates the time of a value. */
static ttc_status open_solver(ttmi_posterior *posterior, const ttcme_network *network)
{
    const ttmi_likelihood *likelihood = &posterior->likelihood;
    const ttmi_solver *solver;
    ttc_status status =
        ttmi_group_solver(likelihood, posterior->group, network, &solver, &posterior->seconds);
    if (status)
        return status;
    if (likelihood->settings.solver != TTCME_SOLVER_APPROX)
        return TTC_OK;

    posterior->seconds *= fmin(1, NODES_PER_MOVE / (double)posterior->nodes);
    const ttmi_system system = ttmi_group_system(likelihood, posterior->group, network);
    const ttmi_tally *tally = &likelihood->data->groups[posterior->group].tally;
    return ttmi_approx_solver.open(&system, tally, &posterior->session);
}

ttc_status ttmi_posterior_open(ttmi_posterior *posterior, const ttmi_likelihood *likelihood,
                               size_t group, const ttmi_links *links, ttcme_solver solver,
                               ttmi_progress *progress)
{
    *posterior = (ttmi_posterior){.likelihood = *likelihood,
                                  .progress = progress,
                                  .group = group,
                                  .nodes = likelihood->data->groups[group].nodes,
                                  .pairs = links->pairs,
                                  .log_odds = links->log_odds,
                                  .has_prior = links->has_prior};
    posterior->likelihood.settings.solver = solver;
    posterior->bits =
        ttci_take_copy(&posterior->pool, links->bits, links->pairs, sizeof *links->bits);
    if (!posterior->bits)
        return ttci_no_memory();

    ttcme_network *network;
    ttc_status status = ttmi_network_of_bits(posterior->nodes, posterior->bits, &network);
    if (status)
        return status;
    status = open_solver(posterior, network);
    ttcme_network_destroy(network);
    return status;
}

void ttmi_posterior_close(ttmi_posterior *posterior)
{
    ttmi_approx_solver.close(posterior->session);
    ttci_hash_table_free(&posterior->cached_keys);
    free(posterior->cached_values);
    ttci_pool_free(&posterior->pool);
}

void ttmi_posterior_flip(ttmi_posterior *posterior, size_t pair)
{
    posterior->bits[pair] = !posterior->bits[pair];
    posterior->key ^= ttci_mix(pair + 1);
    if (posterior->session && !posterior->status) {
        size_t ends[2];
        ttmi_pair_ends(pair, ends);
        posterior->status = ttmi_approx_solver.toggle(posterior->session, ends[0], ends[1]);
    }
}

static double log_prior(const ttmi_posterior *posterior)
{
    if (!posterior->has_prior)
        return 0;
    double sum = 0;
    for (size_t pair = 0; pair < posterior->pairs; pair++)
        if (posterior->bits[pair] && ttmi_is_free(posterior->log_odds, pair))
            sum += posterior->log_odds[pair];
    return sum;
}

static ttc_status network_after(const ttmi_posterior *posterior, const size_t *pairs, size_t count,
                                ttcme_network **out)
{
    ttci_pool pool = {0};
    int32_t *bits = ttci_take_copy(&pool, posterior->bits, posterior->pairs, sizeof *bits);
    if (!bits)
        return ttci_no_memory();
    for (size_t i = 0; i < count; i++)
        bits[pairs[i]] = !bits[pairs[i]];
    ttc_status status = ttmi_network_of_bits(posterior->nodes, bits, out);
    ttci_pool_free(&pool);
    return status;
}

ttc_status ttmi_posterior_solve(const ttmi_posterior *posterior, const size_t *pairs, size_t count,
                                size_t threads, double *log_likelihood)
{
    ttcme_network *network = NULL;
    ttc_status status = network_after(posterior, pairs, count, &network);
    if (status)
        return status;
    ttmi_likelihood likelihood = posterior->likelihood;
    likelihood.settings.threads = threads;
    ttmi_estimate estimate;
    status = ttmi_group_likelihood(&likelihood, posterior->group, network, &estimate);
    ttcme_network_destroy(network);
    *log_likelihood = status ? NAN : estimate.value;
    return ttmi_is_refusal(status) ? TTC_OK : status;
}

static double with_prior(ttmi_posterior *posterior, double log_likelihood)
{
    posterior->progress->refusals += isnan(log_likelihood) != 0;
    posterior->log_prior = log_prior(posterior);
    return posterior->log_prior + log_likelihood;
}

double ttmi_posterior_value(ttmi_posterior *posterior)
{
    if (posterior->status)
        return NAN;
    if (posterior->session)
        return with_prior(posterior, ttmi_approx_solver.value(posterior->session));

    double log_likelihood = NAN;
    size_t threads = posterior->likelihood.settings.threads;
    posterior->status = ttmi_posterior_solve(posterior, NULL, 0, threads, &log_likelihood);
    return posterior->status ? NAN : with_prior(posterior, log_likelihood);
}

ttc_status ttmi_posterior_slopes(const ttmi_posterior *posterior, double *by_weight, bool *found)
{
    ttcme_network *network;
    ttc_status status = ttmi_network_of_bits(posterior->nodes, posterior->bits, &network);
    if (status)
        return status;
    size_t entries = posterior->nodes * posterior->nodes;
    double value;
    status = ttmi_group_link_derivatives(&posterior->likelihood, posterior->group, network, &value,
                                         by_weight);
    ttcme_network_destroy(network);
    *found = !status && isfinite(value);
    for (size_t i = 0; i < entries; i++)
        *found = *found && isfinite(by_weight[i]);
    return ttmi_is_refusal(status) ? TTC_OK : status;
}

static ttc_status add_to_cache(ttmi_posterior *posterior, double value)
{
    ttci_hash_table *keys = &posterior->cached_keys;
    if (!ttci_reserve(&posterior->cached_values, &posterior->cache_capacity, keys->count + 1,
                      sizeof value))
        return ttci_no_memory();
    uint32_t number = ttci_hash_table_add(keys, &posterior->key, sizeof posterior->key);
    if (number == TTCI_NO_KEY)
        return ttci_no_memory();
    posterior->cached_values[number] = value;
    return TTC_OK;
}

/* Counts an evaluation of the current network, and keeps its value. */
static double remember(ttmi_posterior *posterior, double value)
{
    posterior->evaluations++;
    if (posterior->cached_keys.count < MAX_CACHED_VALUES) {
        ttc_status status = add_to_cache(posterior, value);
        if (status)
            posterior->status = status;
    }
    return value;
}

double ttmi_posterior_cached_value(ttmi_posterior *posterior)
{
    const ttci_hash_table *keys = &posterior->cached_keys;
    uint32_t number = ttci_hash_table_find(keys, &posterior->key, sizeof posterior->key);
    if (number != TTCI_NO_KEY)
        return posterior->cached_values[number];
    return remember(posterior, ttmi_posterior_value(posterior));
}

bool ttmi_posterior_knows(const ttmi_posterior *posterior, const size_t *pairs, size_t count)
{
    uint64_t key = posterior->key;
    for (size_t i = 0; i < count; i++)
        key ^= ttci_mix(pairs[i] + 1);
    return ttci_hash_table_find(&posterior->cached_keys, &key, sizeof key) != TTCI_NO_KEY;
}

double ttmi_posterior_accept(ttmi_posterior *posterior, double log_likelihood)
{
    return remember(posterior, with_prior(posterior, log_likelihood));
}

void ttmi_posterior_report_best(const ttmi_posterior *posterior, double value)
{
    posterior->progress->groups[posterior->group].value = value - posterior->log_prior;
}

void ttmi_posterior_store(const ttmi_posterior *posterior, const ttmi_links *links)
{
    memcpy(links->bits, posterior->bits, posterior->pairs * sizeof *links->bits);
}
