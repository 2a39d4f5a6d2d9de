/* Each node is compared with the first of each class so far. Nodes that are not exchangeable nearly
 * always differ in their degree or their first neighbour, so that costs very little. */
#include "solvers/counts/classes.h"

static bool have_same_covariates(const ttmi_system *system, size_t a, size_t b)
{
    for (size_t e = 0; e < system->model->effect_count; e++)
        if (ttmi_covariates_of_node(system, a)[e] != ttmi_covariates_of_node(system, b)[e])
            return false;
    return true;
}

/* Whether two nodes have the same links to and from all others, and infect each other alike. */
static bool have_same_links(const ttcme_network *network, size_t a, size_t b)
{
    if (ttmi_degree(network, a) != ttmi_degree(network, b))
        return false;
    size_t j = network->first[b], end = network->first[b + 1];
    for (size_t i = network->first[a]; i < network->first[a + 1]; i++) {
        size_t other = (size_t)network->neighbours[i];
        if (other == b)
            continue;
        if (j < end && (size_t)network->neighbours[j] == a)
            j++;
        if (j == end || (size_t)network->neighbours[j] != other)
            return false;
        if (network->weights &&
            (network->weights[i] != network->weights[j] ||
             ttmi_link_weight(network, a, other) != ttmi_link_weight(network, b, other)))
            return false;
        j++;
    }
    return !network->weights || ttmi_link_weight(network, a, b) == ttmi_link_weight(network, b, a);
}

/* The class that a node belongs to, or classes->count if it needs a new one. */
static size_t class_of(const ttmi_classes *classes, const ttmi_system *system, size_t node)
{
    for (size_t class = 0; class < classes->count; class ++)
        if (have_same_covariates(system, classes->first[class], node) &&
            have_same_links(system->network, classes->first[class], node))
            return class;
    return classes->count;
}

bool ttmi_find_classes(ttmi_classes *classes, const ttmi_system *system, ttci_pool *pool)
{
    classes->count = 0;
    classes->of_node = ttci_take(pool, system->network->nodes, sizeof *classes->of_node);
    if (!classes->of_node)
        return false;
    for (size_t node = 0; node < system->network->nodes; node++) {
        size_t class = class_of(classes, system, node);
        if (class == TTMI_MAX_CLASSES)
            return false;
        if (class == classes->count) {
            classes->first[class] = node;
            classes->sizes[class] = 0;
            classes->count++;
        }
        classes->of_node[node] = (uint8_t) class;
        classes->sizes[class]++;
        classes->last[class] = node;
    }
    return true;
}

void ttmi_describe_classes(ttmi_classes *classes, const ttmi_system *system, ttci_pool *pool)
{
    size_t count = classes->count;
    classes->rates = ttci_take(pool, count, sizeof *classes->rates);
    classes->weights = ttci_take(pool, count * count, sizeof *classes->weights);
    if (pool->failed)
        return;
    for (size_t target = 0; target < count; target++) {
        size_t node = classes->first[target];
        classes->rates[target] =
            ttmi_rates_of_node(system->model, ttmi_covariates_of_node(system, node), false);
        for (size_t source = 0; source < count; source++)
            classes->weights[target * count + source] =
                ttmi_link_weight(system->network, classes->last[source], node);
    }
}
