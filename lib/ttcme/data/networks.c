/* Networks over the nodes of a data handle, whose links stay within its groups. */
#include "data/networks.h"

#include "base/error.h"

#include <string.h>

ttc_status ttcme_network_create_shape(const ttcme_data *data, ttcme_shape shape,
                                      ttcme_network **out)
{
    if (!out)
        return ttci_null("out");
    *out = NULL;
    if (!data)
        return ttci_null("data");
    if ((unsigned)shape > TTCME_SHAPE_RING)
        return ttci_invalid("argument 'shape' is %d, which is no ttcme_shape", shape);
    ttmi_link_list list = {0};
    for (size_t g = 0; g < data->group_count && shape != TTCME_SHAPE_EMPTY; g++) {
        size_t first = data->groups[g].first, last = first + data->groups[g].nodes - 1;
        for (size_t b = first + 1; b <= last; b++)
            for (size_t a = shape == TTCME_SHAPE_COMPLETE ? first : b - 1; a < b; a++)
                ttmi_add_link(&list, a, b);
        if (shape == TTCME_SHAPE_RING && last > first)
            ttmi_add_link(&list, first, last);
    }
    return ttmi_finish_links(&list, data->nodes, out);
}

ttc_status ttcme_network_create_from_index(const ttcme_data *data, const int32_t *index,
                                           size_t dims, ttcme_network **out)
{
    if (!out)
        return ttci_null("out");
    *out = NULL;
    if (!data || !index)
        return ttci_null(!data ? "data" : "index");
    if (dims != data->pairs)
        return ttci_invalid("argument 'dims' is %zu, but the data have %zu pairs", dims,
                            data->pairs);
    for (size_t k = 0; k < dims; k++)
        if (index[k] != 0 && index[k] != 1)
            return ttci_invalid("argument 'index[%zu]' is %d; it must be 0 or 1", k, index[k]);
    ttmi_link_list list = {0};
    for (const ttmi_group *g = data->groups; g < data->groups + data->group_count; g++)
        ttmi_add_link_bits(&list, g->first, g->nodes, index + g->first_pair);
    return ttmi_finish_links(&list, data->nodes, out);
}

ttc_status ttmi_check_network(const ttcme_network *network, const ttcme_data *data)
{
    if (!network)
        return ttci_null("network");
    if (network->nodes != data->nodes)
        return ttci_invalid("the network has %zu nodes, but the data have %zu", network->nodes,
                            data->nodes);
    for (const int32_t *p = network->pairs; p < network->pairs + 2 * network->links; p += 2)
        if (data->members[p[0]].group != data->members[p[1]].group)
            return ttci_invalid("the network links nodes %d and %d, which are in different groups",
                                p[0], p[1]);
    return TTC_OK;
}

void ttmi_network_bits(const ttcme_network *network, const ttcme_data *data, int32_t *bits)
{
    memset(bits, 0, data->pairs * sizeof *bits);
    for (const int32_t *p = network->pairs; p < network->pairs + 2 * network->links; p += 2)
        bits[ttmi_data_pair(data, (size_t)p[0], (size_t)p[1])] = 1;
}
