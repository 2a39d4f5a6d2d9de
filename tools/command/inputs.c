/* Making the library's networks, formats and models from their arguments. */
#include "inputs.h"

#include "failure.h"

#include <stdlib.h>
#include <string.h>

bool parse_shape(const char *links, named_shape *out)
{
    static const char *const names[] = {
        [TTCME_SHAPE_EMPTY] = "empty",
        [TTCME_SHAPE_COMPLETE] = "complete",
        [TTCME_SHAPE_CHAIN] = "chain",
        [TTCME_SHAPE_RING] = "ring",
    };
    size_t name_length = strcspn(links, ":");
    const char *digits = links[name_length] == ':' ? links + name_length + 1 : "";
    if (strspn(digits, "0123456789") != strlen(digits))
        return false;
    for (size_t shape = 0; shape < sizeof names / sizeof *names; shape++) {
        if (strlen(names[shape]) == name_length && strncmp(names[shape], links, name_length) == 0) {
            *out = (named_shape){.shape = (ttcme_shape)shape, .nodes = strtoul(digits, NULL, 10)};
            return true;
        }
    }
    return false;
}

ttc_status load_network(const char *links, const ttcme_format *format, const ttcme_data *data,
                        ttcme_network **out)
{
    named_shape named;
    if (!parse_shape(links, &named))
        return ttcme_network_read(links, format, data, out);
    for (size_t group = 0; group < ttcme_data_group_count(data); group++) {
        size_t nodes = ttcme_data_group_size(data, group);
        if (named.nodes > 0 && named.nodes != nodes)
            return failure(TTC_ERROR_ARGUMENT, "the network is %s, but the data have %zu nodes",
                           links, nodes);
    }
    return ttcme_network_create_shape(data, named.shape, out);
}

ttc_status load_format(const request *req, ttcme_format **out)
{
    ttc_status status = ttcme_format_create(out);
    if (status)
        return status;
    ttcme_format *format = *out;
    for (int column = 0; column < COLUMN_COUNT; column++) {
        status = ttcme_format_set_column(format, (ttcme_column)column, req->columns[column]);
        if (status)
            return status;
    }
    status = ttcme_format_set_codes(format, TTCME_MISSING, req->missing_codes);
    if (status)
        return status;
    status = ttcme_format_set_codes(format, TTCME_SUSCEPTIBLE, req->susceptible_codes);
    if (status)
        return status;
    status = ttcme_format_set_codes(format, TTCME_INFECTED, req->infected_codes);
    if (status)
        return status;
    return ttcme_format_set_date_order(format, (ttcme_date_order)req->date_order);
}

ttc_status load_model(const request *req, ttcme_model **out)
{
    /* The constructor takes the rates in the order of ttcme_rate. */
    ttc_status status = ttcme_model_create_sis(req->rates[0], req->rates[1], req->rates[2], out);
    if (status)
        return status;
    return ttcme_model_set_test(*out, req->sensitivity, req->specificity);
}
