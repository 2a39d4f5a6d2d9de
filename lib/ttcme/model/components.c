/* Finding connected components, by a depth-first search. */
#include "model/components.h"

#include "base/error.h"

enum { UNLABELLED = -1 };

/* Labels all the nodes that can be reached from `root`, and returns how many there are. */
static size_t label_component(const ttcme_network *network, size_t root, int32_t label,
                              int32_t *labels, int32_t *stack)
{
    size_t size = 0, height = 0;
    labels[root] = label;
    stack[height++] = (int32_t)root;
    while (height > 0) {
        size_t node = (size_t)stack[--height];
        size++;
        for (size_t j = network->first[node]; j < network->first[node + 1]; j++) {
            int32_t neighbour = network->neighbours[j];
            if (labels[neighbour] != UNLABELLED)
                continue;
            labels[neighbour] = label;
            stack[height++] = neighbour;
        }
    }
    return size;
}

ttmi_components ttmi_find_components(const ttcme_network *network, ttci_pool *pool)
{
    size_t nodes = network->nodes;
    ttmi_components found = {0};
    found.first = ttci_take(pool, nodes + 1, sizeof *found.first);
    found.members = ttci_take(pool, 2 * nodes, sizeof *found.members);
    if (pool->failed)
        return found;
    found.places = found.members + nodes;

    /* Until they are filled, the places serve as labels, and the members as the stack. */
    int32_t *labels = found.places;
    for (size_t node = 0; node < nodes; node++)
        labels[node] = UNLABELLED;
    size_t end = 0;
    for (size_t node = 0; node < nodes; node++) {
        if (labels[node] != UNLABELLED)
            continue;
        end += label_component(network, node, (int32_t)found.count, labels, found.members);
        found.first[found.count++] = end;
    }
    found.first[found.count] = nodes;

    /* first[c] moves from the end of the component to its start, as it is filled backwards. */
    for (size_t node = nodes; node-- > 0;)
        found.members[--found.first[labels[node]]] = (int32_t)node;
    for (size_t c = 0; c < found.count; c++)
        for (size_t i = found.first[c]; i < found.first[c + 1]; i++)
            found.places[found.members[i]] = (int32_t)(i - found.first[c]);
    return found;
}

/* The nodes keep their order, and so do the lists of their neighbours. */
static bool copy_weights(const ttcme_network *whole, const int32_t *members, ttcme_network *part)
{
    part->weights = ttci_take(&part->pool, part->links, 2 * sizeof *part->weights);
    if (!part->weights)
        return false;
    size_t entry = 0;
    for (size_t i = 0; i < part->nodes; i++)
        for (size_t j = whole->first[members[i]]; j < whole->first[members[i] + 1]; j++)
            part->weights[entry++] = whole->weights[j];
    return true;
}

ttc_status ttmi_component_network(const ttcme_network *network, const ttmi_components *components,
                                  size_t component, ttcme_network **out)
{
    const int32_t *members = components->members + components->first[component];
    size_t nodes = components->first[component + 1] - components->first[component];
    ttmi_link_list list = {0};
    for (size_t i = 0; i < nodes; i++)
        for (size_t j = network->first[members[i]]; j < network->first[members[i] + 1]; j++)
            if (network->neighbours[j] > members[i])
                ttmi_add_link(&list, i, (size_t)components->places[network->neighbours[j]]);
    *out = NULL;
    ttc_status status = ttmi_finish_links(&list, nodes, out);
    if (status)
        return status;
    if (network->weights && !copy_weights(network, members, *out)) {
        ttcme_network_destroy(*out);
        *out = NULL;
        return ttci_no_memory();
    }
    return TTC_OK;
}
