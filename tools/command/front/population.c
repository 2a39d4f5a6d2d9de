/* The nodes, groups, covariates and network of a study that is to be simulated. */
#include "front/population.h"

#include "common/failure.h"
#include "front/inputs.h"
#include "front/link_file.h"

#include <inttypes.h>

/* `file` is that of --network, unless this is a shape. */
static ttc_status load_nodes(const request *req, const ttcme_format *format, const link_file *file,
                             ttcme_data **out)
{
    if (req->nodes)
        return ttcme_data_read_members(req->nodes, format, out);
    named_shape named;
    if (parse_shape(req->network, &named))
        return ttcme_data_create(named.nodes, out);
    return read_file_nodes(file, out);
}

/* Adds a group whose nodes have the names of the first group's. */
static ttc_status repeat_group(ttcme_data *data)
{
    size_t size = ttcme_data_group_size(data, 0), first = ttcme_data_node_count(data);
    ttc_status status = ttcme_data_add_group(data, size);
    for (size_t node = 0; node < size && !status; node++)
        status = ttcme_data_set_node_name(data, first + node, ttcme_data_node_name(data, node));
    return status;
}

static ttc_status load_groups(const request *req, const ttcme_format *format, const link_file *file,
                              ttcme_data **out)
{
    ttc_status status = load_nodes(req, format, file, out);
    if (status)
        return status;
    size_t own_groups = ttcme_data_group_count(*out);
    if (req->groups > 0 && own_groups > 1 && req->groups != own_groups)
        return failure(TTC_ERROR_ARGUMENT,
                       "--groups is %" PRIu64 ", but %s has %zu groups; leave out --groups",
                       req->groups, req->nodes ? req->nodes : req->network, own_groups);
    while (ttcme_data_group_count(*out) < req->groups) {
        status = repeat_group(*out);
        if (status)
            return status;
    }
    if (req->nodes)
        return ttcme_data_read_covariates(req->nodes, format, *out);
    return TTC_OK;
}

ttc_status load_population(const request *req, ttcme_format *format, ttcme_data **design,
                           ttcme_network **network)
{
    link_file file = {0};
    named_shape named;
    bool is_shape = parse_shape(req->network, &named);
    ttc_status status = is_shape ? TTC_OK : open_link_file(req->network, req, format, &file);
    if (status)
        goto out;
    status = load_groups(req, format, &file, design);
    if (status)
        goto out;
    if (is_shape)
        status = load_network(req->network, req, format, *design, network);
    else
        status = read_file_network(&file, *design, network);
    pass_network_notes(req, *network);
out:
    close_link_file(&file);
    return status;
}
