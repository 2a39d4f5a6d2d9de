/* Measuring the gains of flips and swaps, one at a time or into a table. */
#include "posterior/gains.h"

#include "base/error.h"

static double prior_of_link(const ttmi_posterior *posterior, size_t node, size_t other,
                            double share)
{
    if (other == TTMI_NO_NODE || share == 0)
        return 0;
    return share * posterior->log_odds[ttmi_pair_number(node, other)];
}

double ttmi_node_gain(ttmi_posterior *posterior, ttmi_swap swap, double prior_share)
{
    size_t pairs[2];
    size_t count = ttmi_swap_pairs(swap, pairs);
    double before = ttmi_posterior_node_term(posterior, swap.node) +
                    prior_of_link(posterior, swap.node, swap.dropped, prior_share);
    ttmi_posterior_flip_all(posterior, pairs, count);
    double after = ttmi_posterior_node_term(posterior, swap.node);
    ttmi_posterior_flip_all(posterior, pairs, count);
    return after - before + prior_of_link(posterior, swap.node, swap.added, prior_share);
}

ttc_status ttmi_gain_table_open(ttmi_gain_table *table, const ttmi_posterior *posterior,
                                ttmi_gain_measure measure)
{
    size_t nodes = posterior->nodes;
    *table = (ttmi_gain_table){.posterior = posterior, .measure = measure};
    ttc_status status = ttmi_network_of_bits(nodes, posterior->bits, &table->network);
    if (status)
        return status;
    table->flips = ttci_take(&table->pool, nodes, nodes * sizeof *table->flips);
    table->swaps = ttci_take(&table->pool, 2 * table->network->links, nodes * sizeof *table->swaps);
    if (table->pool.failed)
        return ttci_no_memory();
    return TTC_OK;
}

void ttmi_gain_table_close(ttmi_gain_table *table)
{
    ttcme_network_destroy(table->network);
    ttci_pool_free(&table->pool);
}

static bool may_flip(const ttmi_gain_table *table, size_t node, size_t other)
{
    return other != node && ttmi_is_free(table->posterior->log_odds, ttmi_pair_number(node, other));
}

static double measure_flip(const ttmi_gain_table *table, size_t node, size_t other)
{
    if (!may_flip(table, node, other))
        return NAN;
    ttmi_swap flip = {.node = node, .dropped = TTMI_NO_NODE, .added = TTMI_NO_NODE};
    if (ttmi_is_linked(table->posterior, node, other))
        flip.dropped = other;
    else
        flip.added = other;
    return table->measure.gain(table->measure.user, flip);
}

void ttmi_measure_flips(ttmi_gain_table *table, size_t node)
{
    size_t nodes = table->network->nodes;
    size_t end = table->measure.symmetric ? node + 1 : nodes;
    for (size_t other = 0; other < end; other++) {
        double gain = measure_flip(table, node, other);
        table->flips[node * nodes + other] = gain;
        if (table->measure.symmetric)
            table->flips[other * nodes + node] = gain;
    }
}

static double measure_swap(const ttmi_gain_table *table, ttmi_swap swap)
{
    if (!may_flip(table, swap.node, swap.dropped) || !may_flip(table, swap.node, swap.added) ||
        ttmi_is_linked(table->posterior, swap.node, swap.added))
        return NAN;
    return table->measure.gain(table->measure.user, swap);
}

void ttmi_measure_swaps(ttmi_gain_table *table, size_t node)
{
    const ttcme_network *network = table->network;
    for (size_t entry = network->first[node]; entry < network->first[node + 1]; entry++) {
        ttmi_swap swap = {.node = node, .dropped = (size_t)network->neighbours[entry]};
        for (swap.added = 0; swap.added < network->nodes; swap.added++)
            table->swaps[entry * network->nodes + swap.added] = measure_swap(table, swap);
    }
}
