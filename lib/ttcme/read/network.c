/* Making a network from the links of a file, with their weights and directions. */
#include "base/platform/floating.h"
#include "data/data.h"
#include "read/links.h"

#include <stdlib.h>

typedef struct {
    const ttcme_format *format;
    ttmi_link_list list;

    /* These are kept only if links have weights. The list then has each link once. */
    ttci_hash_table numbers; /* from the ends of a link to its place in the list */
    double *weights;         /* [list.count] */
    size_t *rows;            /* [list.count]: the row of the table that gave it */
    size_t weight_capacity, row_capacity;
} network_builder;

static ttc_status add_link(network_builder *builder, size_t source, size_t target)
{
    ttmi_add_link(&builder->list, source, target);
    return builder->list.failed ? ttci_no_memory() : TTC_OK;
}

static ttc_status add_plain_link(void *context, const ttmi_named_links *file,
                                 const ttmi_named_link *link, size_t source, size_t target)
{
    (void)file;
    return link->weight > 0 ? add_link(context, source, target) : TTC_OK;
}

static ttc_status refuse_second_weight(const network_builder *builder, const ttmi_table *table,
                                       const ttmi_named_link *link, size_t number)
{
    return ttmi_bad_row(
        table, link->row,
        "the link from \"%.60s\" to \"%.60s\" has the weight %.15g here, but %.15g on "
        "line %u; give it one weight%s, or add a column time to have its rows summed",
        link->ends[0], link->ends[1], link->weight, builder->weights[number],
        table->rows[builder->rows[number]].line,
        builder->format->directed ? "" : ", or one each way with --directed");
}

static ttc_status add_weighted_link(void *context, const ttmi_named_links *file,
                                    const ttmi_named_link *link, size_t source, size_t target)
{
    network_builder *builder = context;
    bool swap = !builder->format->directed && source > target;
    const size_t ends[2] = {swap ? target : source, swap ? source : target};
    size_t number = ttci_hash_table_add(&builder->numbers, ends, sizeof ends);
    if (number == TTCI_NO_KEY)
        return ttci_no_memory();
    if (number < builder->list.count) {
        if (file->sums_weights)
            builder->weights[number] += link->weight;
        else if (builder->weights[number] != link->weight)
            return refuse_second_weight(builder, &file->table, link, number);
        if (!ttmi_is_weight(builder->weights[number]))
            return ttmi_bad_row(&file->table, link->row,
                                "the pair's weights add up to more than 1e100; rescale them");
        return TTC_OK;
    }
    if (!ttci_reserve(&builder->weights, &builder->weight_capacity, number + 1,
                      sizeof *builder->weights) ||
        !ttci_reserve(&builder->rows, &builder->row_capacity, number + 1, sizeof *builder->rows))
        return ttci_no_memory();
    builder->weights[number] = link->weight;
    builder->rows[number] = link->row;
    return add_link(builder, source, target);
}

ttc_status ttcme_network_read(const char *path, const ttcme_format *format, const ttcme_data *data,
                              ttcme_network **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    format = ttmi_format_or_default(format);
    network_builder builder = {.format = format};
    ttmi_named_links file;
    ttc_status status =
        ttmi_read_links(path, format, TTMI_FOR_NETWORK, data,
                        format->weights ? add_weighted_link : add_plain_link, &builder, &file);
    if (status)
        goto out;
    const ttmi_link_list *list = &builder.list;
    if (format->weights || format->directed)
        status = ttcme_network_create_weighted(data->nodes, list->count, list->pairs,
                                               builder.weights, format->directed, out);
    else
        status = ttcme_network_create(data->nodes, list->count, list->pairs, out);
    if (status)
        goto out;
    status = ttmi_give_notes(&file.notes, out);
out:
    ttmi_named_links_free(&file);
    free(builder.list.pairs);
    ttci_hash_table_free(&builder.numbers);
    free(builder.weights);
    free(builder.rows);
    return status;
}
