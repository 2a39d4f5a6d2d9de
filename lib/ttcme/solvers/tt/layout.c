/* Placing the nodes of a network, with their rates and their links, along a train. */
#include "solvers/tt/layout.h"

#include "base/error.h"
#include "solvers/tt/order.h"

#include <math.h>

/* The end with more links is the carrier, so that all the links of a hub count as one. */
size_t ttmi_link_carrier(const ttmi_layout *layout, size_t a, size_t b)
{
    size_t degree_a = ttmi_degree(layout->network, layout->node_at[a]);
    size_t degree_b = ttmi_degree(layout->network, layout->node_at[b]);
    if (degree_a == degree_b)
        return ttci_min(a, b);
    return degree_a > degree_b ? a : b;
}

static void find_spans(ttmi_layout *layout)
{
    const ttcme_network *network = layout->network;
    for (size_t k = 0; k < layout->nodes; k++)
        layout->spans[k] = (ttmi_link_span){.first = k, .last = k};
    for (size_t link = 0; link < network->links; link++) {
        size_t a = layout->position_of[network->pairs[2 * link]];
        size_t b = layout->position_of[network->pairs[2 * link + 1]];
        ttmi_link_span *span = &layout->spans[ttmi_link_carrier(layout, a, b)];
        span->first = ttci_min(span->first, ttci_min(a, b));
        span->last = ttci_max(span->last, ttci_max(a, b));
    }
}

static size_t count_carriers(const ttmi_layout *layout, size_t bond)
{
    size_t count = 0;
    for (size_t carrier = 0; carrier < layout->nodes; carrier++)
        if (ttmi_spans_bond(layout, carrier, bond))
            count++;
    return count;
}

ttc_status ttmi_layout_init(ttmi_layout *layout, const ttmi_system *system)
{
    const ttcme_network *network = system->network;
    size_t nodes = network->nodes;
    *layout = (ttmi_layout){
        .table = ttmi_table_of(system->model->compartments), .network = network, .nodes = nodes};
    layout->rates = ttci_take(&layout->pool, nodes, sizeof *layout->rates);
    layout->node_at = ttci_take(&layout->pool, nodes, sizeof *layout->node_at);
    layout->position_of = ttci_take(&layout->pool, nodes, sizeof *layout->position_of);
    layout->spans = ttci_take(&layout->pool, nodes, sizeof *layout->spans);
    if (layout->pool.failed)
        return ttci_no_memory();
    ttmi_rates_of_nodes(system->model, nodes, system->covariates, NULL, layout->rates);
    ttc_status status = ttmi_fiedler_order(network, layout->node_at);
    if (status)
        return status;
    for (size_t k = 0; k < nodes; k++)
        layout->position_of[layout->node_at[k]] = k;
    find_spans(layout);
    for (size_t bond = 1; bond < nodes; bond++)
        layout->width = ttci_max(layout->width, count_carriers(layout, bond));
    return TTC_OK;
}

void ttmi_layout_free(ttmi_layout *layout) { ttci_pool_free(&layout->pool); }

/* The rate at which a node is infected by the neighbour at this entry of its list. */
static double contact_rate(const ttmi_layout *layout, size_t node, size_t entry)
{
    const ttcme_network *network = layout->network;
    return layout->rates[node].susceptibility * ttmi_entry_weight(network, entry) *
           layout->rates[network->neighbours[entry]].infectivity;
}

double ttmi_leaving_rate(const ttmi_layout *layout, size_t k, const int8_t *states)
{
    const ttcme_network *network = layout->network;
    size_t node = layout->node_at[k];
    double rate = layout->rates[node].spontaneous[states[node]];
    if (states[node] != TTCME_SUSCEPTIBLE)
        return rate;
    for (size_t j = network->first[node]; j < network->first[node + 1]; j++)
        if (ttmi_is_infectious(states[network->neighbours[j]]))
            rate += contact_rate(layout, node, j);
    return rate;
}

double ttmi_usual_rate(const ttmi_layout *layout, const ttmi_mode *modes, size_t k, int8_t state)
{
    const ttcme_network *network = layout->network;
    size_t node = layout->node_at[k];
    double spontaneous = layout->rates[node].spontaneous[state], strongest = 0;
    if (state != TTCME_SUSCEPTIBLE)
        return spontaneous;
    for (size_t j = network->first[node]; j < network->first[node + 1]; j++) {
        size_t other = layout->position_of[network->neighbours[j]];
        if (!modes || ttmi_mode_has(&modes[other], TTCME_INFECTED))
            strongest = fmax(strongest, contact_rate(layout, node, j));
    }
    return spontaneous + strongest;
}

double ttmi_total_rate(const ttmi_layout *layout, size_t k)
{
    const ttcme_network *network = layout->network;
    size_t node = layout->node_at[k];
    double rate = 0;
    for (int state = 0; state < TTMI_STATES; state++)
        rate += layout->rates[node].spontaneous[state];
    for (size_t j = network->first[node]; j < network->first[node + 1]; j++)
        rate += contact_rate(layout, node, j);
    return rate;
}
