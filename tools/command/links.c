/* Walking over the links of a result. */
#include "command.h"

bool next_link(const ttcme_network *network, const ttcme_network *other, size_t *next,
               size_t link[2])
{
    while (*next < ttcme_network_link_count(network)) {
        const int32_t *pair = ttcme_network_links(network) + 2 * (*next)++;
        link[0] = (size_t)pair[0];
        link[1] = (size_t)pair[1];
        if (!ttcme_network_has_link(other, link[0], link[1]))
            return true;
    }
    return false;
}

size_t count_links(const ttcme_network *network, const ttcme_network *other)
{
    size_t count = 0, link[2];
    for (size_t i = 0; next_link(network, other, &i, link);)
        count++;
    return count;
}

bool has_probabilities(const outcome *o)
{
    return ttcme_result_link_probability(o->result, 0, 0) == 0;
}

bool next_pair(const ttcme_data *data, size_t pair[2])
{
    size_t nodes = ttcme_data_node_count(data);
    for (pair[1]++; pair[0] < nodes; pair[1] = ++pair[0] + 1)
        if (pair[1] < nodes &&
            ttcme_data_node_group(data, pair[0]) == ttcme_data_node_group(data, pair[1]))
            return true;
    return false;
}

bool next_possible_link(const outcome *o, size_t pair[2])
{
    while (next_pair(o->data, pair))
        if (ttcme_result_link_probability(o->result, pair[0], pair[1]) >= SHOWN_PROBABILITY &&
            !ttcme_network_has_link(ttcme_result_network(o->result), pair[0], pair[1]))
            return true;
    return false;
}
