/* Networks and models from their arguments. */
#include "command.h"

#include <stdlib.h>
#include <string.h>

int named_shape(const char *links, size_t *nodes)
{
    static const char *const names[] = {"empty", "complete", "chain", "ring"};
    size_t length = strcspn(links, ":");
    const char *count = links + length + (links[length] == ':');
    *nodes = 0;
    for (int shape = 0; shape <= TTCME_SHAPE_RING; shape++)
        if (strlen(names[shape]) == length && strncmp(names[shape], links, length) == 0 &&
            count[strspn(count, "0123456789")] == '\0') {
            *nodes = strtoul(count, NULL, 10);
            return shape;
        }
    return -1;
}

ttc_status load_network(const char *links, const ttcme_format *format, const ttcme_data *data,
                        ttcme_network **out)
{
    size_t nodes;
    int shape = named_shape(links, &nodes);
    if (shape < 0)
        return ttcme_network_read(links, format, data, out);
    for (size_t g = 0; nodes && g < ttcme_data_group_count(data); g++)
        if (nodes != ttcme_data_group_size(data, g))
            return failure(TTC_ERROR_ARGUMENT, "the network is %s, but the data have %zu nodes",
                           links, ttcme_data_group_size(data, g));
    return ttcme_network_create_shape(data, (ttcme_shape)shape, out);
}

ttc_status load_format(const request *r, ttcme_format **out)
{
    ttc_status status = ttcme_format_create(out);
    for (int i = 0; i < COLUMN_COUNT && !status; i++)
        status = ttcme_format_set_column(*out, (ttcme_column)i, r->columns[i]);
    for (int i = 0; i < CODED_COUNT && !status; i++)
        status = ttcme_format_set_codes(*out, (ttcme_state)(i - 1), r->codes[i]);
    return status ? status : ttcme_format_set_date_order(*out, (ttcme_date_order)r->date_order);
}

ttc_status load_model(const request *r, ttcme_model **out)
{
    ttc_status status = ttcme_model_create_sis(r->rates[0], r->rates[1], r->rates[2], out);
    return status ? status : ttcme_model_set_test(*out, r->sensitivity, r->specificity);
}
