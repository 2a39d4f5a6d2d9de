/* Making a network whose links have weights, or a direction. */
#include "base/error.h"
#include "base/platform/floating.h"
#include "model/network.h"

typedef struct {
    size_t count;
    const int32_t *pairs;  /* [count][2]: the source, and the target */
    const double *weights; /* [count], or NULL for all 1 */
    bool directed;
} given_links;

static double weight_of(const given_links *given, size_t link)
{
    return given->weights ? given->weights[link] : 1;
}

static ttc_status check_weights(const given_links *given)
{
    for (size_t i = 0; i < given->count; i++) {
        double weight = weight_of(given, i);
        if (!ttmi_is_weight(weight))
            return ttci_invalid(
                "argument 'weights[%zu]' is %g; it must be 0, or from 1e-100 to 1e100", i, weight);
    }
    return TTC_OK;
}

/* Enters the links whose weight is not 0, and then checks that no other row says otherwise. */
static ttc_status fill_weights(const given_links *given, ttcme_network *network)
{
    for (size_t i = 0; i < given->count; i++) {
        size_t source = (size_t)given->pairs[2 * i], target = (size_t)given->pairs[2 * i + 1];
        double weight = weight_of(given, i);
        if (weight == 0)
            continue;
        network->weights[ttmi_neighbour_entry(network, target, source)] = weight;
        if (!given->directed)
            network->weights[ttmi_neighbour_entry(network, source, target)] = weight;
    }
    for (size_t i = 0; i < given->count; i++) {
        size_t source = (size_t)given->pairs[2 * i], target = (size_t)given->pairs[2 * i + 1];
        double kept = ttmi_link_weight(network, source, target);
        if (kept != weight_of(given, i))
            return ttci_invalid("the link from node %zu to node %zu has two weights, %g and %g",
                                source, target, weight_of(given, i), kept);
    }
    return TTC_OK;
}

static ttc_status attach_weights(const given_links *given, ttcme_network *network)
{
    network->weights = ttci_take(&network->pool, network->links, 2 * sizeof *network->weights);
    if (!network->weights)
        return ttci_no_memory();
    ttc_status status = fill_weights(given, network);
    if (status)
        return status;
    for (size_t entry = 0; entry < 2 * network->links; entry++)
        if (network->weights[entry] != 1)
            return TTC_OK;
    network->weights = NULL;
    return TTC_OK;
}

ttc_status ttcme_network_create_weighted(size_t nodes, size_t links, const int32_t *pairs,
                                         const double *weights, int directed, ttcme_network **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    const given_links given = {
        .count = links, .pairs = pairs, .weights = weights, .directed = directed != 0};
    ttc_status status = ttmi_check_pairs(nodes, pairs, links);
    if (status)
        return status;
    status = check_weights(&given);
    if (status)
        return status;

    ttmi_link_list list = {0};
    for (size_t i = 0; i < links; i++)
        if (weight_of(&given, i) > 0)
            ttmi_add_link(&list, (size_t)pairs[2 * i], (size_t)pairs[2 * i + 1]);
    status = ttmi_finish_links(&list, nodes, out);
    if (status)
        return status;
    status = attach_weights(&given, *out);
    if (status) {
        ttcme_network_destroy(*out);
        *out = NULL;
    }
    return status;
}
