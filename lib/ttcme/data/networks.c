/* Networks over the nodes of a data handle, whose links stay within its groups. */
#include "data/networks.h"

#include "base/error.h"
#include "base/platform/floating.h"

#include <string.h>

static void add_shape(ttmi_link_list *list, const ttmi_group *group, ttcme_shape shape)
{
    size_t first = group->first, last = first + group->nodes - 1;
    if (shape == TTCME_SHAPE_COMPLETE)
        for (size_t b = first + 1; b <= last; b++)
            for (size_t a = first; a < b; a++)
                ttmi_add_link(list, a, b);
    if (shape == TTCME_SHAPE_CHAIN || shape == TTCME_SHAPE_RING)
        for (size_t a = first; a < last; a++)
            ttmi_add_link(list, a, a + 1);
    if (shape == TTCME_SHAPE_RING && last > first)
        ttmi_add_link(list, first, last);
}

ttc_status ttcme_network_create_shape(const ttcme_data *data, ttcme_shape shape,
                                      ttcme_network **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    if (!data)
        return ttci_null("data");
    if ((unsigned)shape > TTCME_SHAPE_RING)
        return ttci_invalid("argument 'shape' is %d, which is no ttcme_shape", shape);
    ttmi_link_list list = {0};
    for (size_t g = 0; g < data->group_count; g++)
        add_shape(&list, &data->groups[g], shape);
    return ttmi_finish_links(&list, data->nodes, out);
}

ttc_status ttcme_network_create_from_index(const ttcme_data *data, const int32_t *index,
                                           size_t dims, ttcme_network **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    if (!data)
        return ttci_null("data");
    if (!index)
        return ttci_null("index");
    if (dims != data->pairs)
        return ttci_invalid("argument 'dims' is %zu, but the data have %zu pairs", dims,
                            data->pairs);
    for (size_t k = 0; k < dims; k++)
        if (index[k] != 0 && index[k] != 1)
            return ttci_invalid("argument 'index[%zu]' is %d; it must be 0 or 1", k, index[k]);
    ttmi_link_list list = {0};
    for (size_t g = 0; g < data->group_count; g++) {
        const ttmi_group *group = &data->groups[g];
        ttmi_add_link_bits(&list, group->first, group->nodes, index + group->first_pair);
    }
    return ttmi_finish_links(&list, data->nodes, out);
}

ttc_status ttmi_check_group_links(const ttcme_network *network, const ttcme_data *data,
                                  size_t group)
{
    if (!network)
        return ttci_null("network");
    if (network->nodes != data->nodes)
        return ttci_invalid("the network has %zu nodes, but the data have %zu", network->nodes,
                            data->nodes);
    size_t first = data->groups[group].first, end = first + data->groups[group].nodes;
    for (size_t node = first; node < end; node++)
        for (size_t j = network->first[node]; j < network->first[node + 1]; j++)
            if (data->members[network->neighbours[j]].group != group)
                return ttci_invalid(
                    "the network links nodes %zu and %d, which are in different groups", node,
                    network->neighbours[j]);
    return TTC_OK;
}

ttc_status ttmi_check_network(const ttcme_network *network, const ttcme_data *data)
{
    for (size_t group = 0; group < data->group_count; group++) {
        ttc_status status = ttmi_check_group_links(network, data, group);
        if (status)
            return status;
    }
    return TTC_OK;
}

void ttmi_network_bits(const ttcme_network *network, const ttcme_data *data, int32_t *bits)
{
    memset(bits, 0, data->pairs * sizeof *bits);
    for (size_t link = 0; link < network->links; link++) {
        const int32_t *ends = network->pairs + 2 * link;
        bits[ttmi_data_pair(data, (size_t)ends[0], (size_t)ends[1])] = 1;
    }
}

ttc_status ttmi_refuse_pairs(const ttcme_data *data, const char *method, int limit,
                             const char *remedy)
{
    const ttmi_group *largest = data->groups;
    for (size_t g = 1; g < data->group_count; g++)
        if (data->groups[g].nodes > largest->nodes)
            largest = &data->groups[g];
    ttci_set_message("%s takes at most %d pairs of nodes, and there are %zu", method, limit,
                     data->pairs);
    if (data->group_count > 1)
        ttci_set_message("%s (the largest group, %.200s, has %zu nodes)", ttc_last_error(),
                         largest->name, largest->nodes);
    return ttci_fail(TTC_ERROR_LIMIT, "%s; %s", ttc_last_error(), remedy);
}
