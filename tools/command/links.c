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
