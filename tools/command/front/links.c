/* Iterating over the links of a network, and over pairs of nodes. */
#include "front/links.h"

bool next_link(const ttcme_network *network, const ttcme_network *except, size_t *cursor,
               size_t link[2])
{
    while (*cursor < ttcme_network_link_count(network)) {
        const int32_t *ends = ttcme_network_links(network) + 2 * *cursor;
        ++*cursor;
        link[0] = (size_t)ends[0];
        link[1] = (size_t)ends[1];
        if (!ttcme_network_has_link(except, link[0], link[1]))
            return true;
    }
    return false;
}

size_t count_links(const ttcme_network *network, const ttcme_network *except)
{
    size_t count = 0, link[2];
    for (size_t cursor = 0; next_link(network, except, &cursor, link);)
        count++;
    return count;
}

size_t count_pairs(const ttcme_data *data)
{
    size_t pairs = 0;
    for (size_t group = 0; group < ttcme_data_group_count(data); group++)
        pairs += ttcme_data_group_size(data, group) * (ttcme_data_group_size(data, group) - 1) / 2;
    return pairs;
}

bool next_pair(const ttcme_data *data, size_t pair[2])
{
    size_t nodes = ttcme_data_node_count(data);
    pair[1]++;
    while (pair[0] < nodes) {
        if (pair[1] < nodes &&
            ttcme_data_node_group(data, pair[0]) == ttcme_data_node_group(data, pair[1]))
            return true;
        /* A group's nodes are consecutive, so the first node has no more partners. */
        pair[0]++;
        pair[1] = pair[0] + 1;
    }
    return false;
}

size_t list_probable_pairs(const ttcme_data *data, const ttcme_result *result, probable_pair *list,
                           size_t room)
{
    size_t count = 0;
    for (size_t pair[2] = {0, 0}; next_pair(data, pair);) {
        double probability = ttcme_result_link_probability(result, pair[0], pair[1]);
        if (!(probability >= SHOWN_PROBABILITY))
            continue;
        /* The less probable pairs move down, and the last may drop out. */
        size_t place = count < room ? count : room;
        for (; place > 0 && list[place - 1].probability < probability; place--)
            if (place < room)
                list[place] = list[place - 1];
        if (place < room)
            list[place] = (probable_pair){.pair = {pair[0], pair[1]}, .probability = probability};
        count++;
    }
    return count;
}

bool next_possible_link(const ttcme_data *data, const ttcme_result *result, size_t pair[2])
{
    while (next_pair(data, pair))
        if (ttcme_result_link_probability(result, pair[0], pair[1]) >= SHOWN_PROBABILITY &&
            !ttcme_network_has_link(ttcme_result_network(result), pair[0], pair[1]))
            return true;
    return false;
}
