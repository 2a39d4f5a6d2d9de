/* Placing the nodes and the links of a network along a train. */
#include "solvers/tt/layout.h"

#include "base/error.h"
#include "solvers/tt/order.h"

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

ttc_status ttmi_layout_init(ttmi_layout *layout, const ttmi_model *model,
                            const ttcme_network *network)
{
    size_t nodes = network->nodes;
    *layout = (ttmi_layout){.sis = ttmi_compile_sis(model), .network = network, .nodes = nodes};
    layout->node_at = ttci_take(&layout->pool, nodes, sizeof *layout->node_at);
    layout->position_of = ttci_take(&layout->pool, nodes, sizeof *layout->position_of);
    layout->spans = ttci_take(&layout->pool, nodes, sizeof *layout->spans);
    if (layout->pool.failed)
        return ttci_no_memory();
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

double ttmi_flip_rate(const ttmi_layout *layout, const int8_t *state, size_t node)
{
    if (state[node] == TTCME_INFECTED)
        return layout->sis.recovery.spontaneous;
    const ttcme_network *network = layout->network;
    double infected_neighbours = 0;
    for (size_t j = network->first[node]; j < network->first[node + 1]; j++)
        infected_neighbours += state[network->neighbours[j]];
    return ttmi_transition_rate(layout->sis.infection, infected_neighbours);
}
