/* From link weights, or a guess, to a network that the prior and the data allow. */
#include "network/start.h"

#include "base/error.h"
#include "model/guess.h"

#include <string.h>

/* The mean of the free weights, each counted in proportion to itself, so that the many near 0 do
 * not matter. */
static double typical_weight(const double *weights, const ttmi_links *links)
{
    double sum = 0;
    double squares = 0;
    for (size_t pair = 0; pair < links->pairs; pair++) {
        if (ttmi_is_free(links->log_odds, pair)) {
            sum += weights[pair];
            squares += weights[pair] * weights[pair];
        }
    }
    return sum == 0 ? 1 : squares / sum;
}

void ttmi_round_weights(double *weights, bool bounded, const ttmi_links *links, ttmi_model *model)
{
    double link_weight = bounded ? 1 : typical_weight(weights, links);
    model->parameters[ttmi_link_rate()] *= link_weight;
    for (size_t pair = 0; pair < links->pairs; pair++) {
        weights[pair] /= link_weight;
        links->bits[pair] = weights[pair] > 0.5;
    }
}

void ttmi_impose_known_pairs(const ttmi_links *links)
{
    for (size_t pair = 0; pair < links->pairs; pair++)
        if (!ttmi_is_free(links->log_odds, pair))
            links->bits[pair] = links->log_odds[pair] > 0;
}

/* Links the free pairs whose weights are above `least`. Returns whether any is new. */
static bool add_links_above(double least, const double *weights, const ttmi_links *links)
{
    bool added = false;
    for (size_t pair = 0; pair < links->pairs; pair++) {
        if (!links->bits[pair] && ttmi_is_free(links->log_odds, pair) && weights[pair] > least) {
            links->bits[pair] = 1;
            added = true;
        }
    }
    return added;
}

/* Data whose probability the solver cannot resolve count as impossible, since more links may raise
 * it. A network past the solver's limits does not. */
static ttc_status check_impossible(const ttmi_likelihood *likelihood, size_t group,
                                   const int32_t *bits, bool *impossible)
{
    ttcme_network *network;
    ttc_status status = ttmi_network_of_bits(likelihood->data->groups[group].nodes, bits, &network);
    if (status)
        return status;
    ttmi_estimate estimate;
    status = ttmi_group_likelihood(likelihood, group, network, &estimate);
    ttcme_network_destroy(network);
    *impossible = status ? status == TTC_ERROR_NUMERIC : estimate.value == -INFINITY;
    return ttmi_is_refusal(status) ? TTC_OK : status;
}

static void link_free_pairs(const ttmi_links *links, int32_t *bits, size_t first, size_t count)
{
    for (size_t pair = first; pair < first + count; pair++)
        if (ttmi_is_free(links->log_odds, pair))
            bits[pair] = 1;
}

/* Takes `bits` back to those of `links` in `count` pairs from `first`, as far as the data stay
 * possible: all at once, or else in each half. */
/* NOLINTNEXTLINE(misc-no-recursion): it halves the count */
static ttc_status drop_needless_links(const ttmi_likelihood *likelihood, size_t group,
                                      const ttmi_links *links, int32_t *bits, size_t first,
                                      size_t count)
{
    if (memcmp(bits + first, links->bits + first, count * sizeof *bits) == 0)
        return TTC_OK;
    memcpy(bits + first, links->bits + first, count * sizeof *bits);
    bool impossible;
    ttc_status status = check_impossible(likelihood, group, bits, &impossible);
    if (status || !impossible)
        return status;
    link_free_pairs(links, bits, first, count);
    if (count == 1)
        return TTC_OK;
    size_t half = count / 2;
    status = drop_needless_links(likelihood, group, links, bits, first, half);
    if (status)
        return status;
    return drop_needless_links(likelihood, group, links, bits, first + half, count - half);
}

/* Adds, from all the free pairs, links that make the data possible and of which none can be spared.
 * It adds nothing if no network will do. */
static ttc_status add_needed_links(const ttmi_likelihood *likelihood, size_t group,
                                   const ttmi_links *links)
{
    ttci_pool pool = {0};
    int32_t *bits = ttci_take_copy(&pool, links->bits, links->pairs, sizeof *bits);
    if (!bits)
        return ttci_no_memory();
    link_free_pairs(links, bits, 0, links->pairs);
    bool impossible;
    ttc_status status = check_impossible(likelihood, group, bits, &impossible);
    if (status || impossible)
        goto out;
    status = drop_needless_links(likelihood, group, links, bits, 0, links->pairs);
    if (status)
        goto out;
    memcpy(links->bits, bits, links->pairs * sizeof *bits);
out:
    ttci_pool_free(&pool);
    return status;
}

/* A new link makes nothing impossible, so the bar for a link is lowered until the data are
 * possible. */
ttc_status ttmi_make_feasible(const ttmi_likelihood *likelihood, size_t group,
                              const double *weights, const ttmi_links *links)
{
    static const double bars[] = {0.5, 0.25, 0.1, 0.03, 0.01, 0};
    bool impossible;
    ttc_status status = check_impossible(likelihood, group, links->bits, &impossible);
    if (status)
        return status;
    for (size_t i = 0; impossible && i < sizeof bars / sizeof *bars; i++) {
        if (!add_links_above(bars[i], weights, links))
            continue;
        status = check_impossible(likelihood, group, links->bits, &impossible);
        if (status)
            return status;
    }
    return impossible ? add_needed_links(likelihood, group, links) : TTC_OK;
}
