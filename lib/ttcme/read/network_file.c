/* Telling what kind of network a file holds, and passing it to the reader of that kind. */
#include "read/network_file.h"

#include "read/adjacency_matrix.h"
#include "read/edge_list.h"

/* The first row that is not a title. A title has a single cell, or is more than one cell narrower
 * than the last row. */
static size_t skip_titles(const ttmi_table *table)
{
    size_t last = table->row_count - 1;
    for (size_t row = 0; row < last; row++)
        if (table->rows[row].filled > 1 && table->rows[row].width + 1 >= table->rows[last].filled)
            return row;
    return last;
}

ttc_status ttmi_read_network_file(const char *path, const ttcme_format *format,
                                  ttmi_link_purpose purpose, ttmi_named_links *file)
{
    *file = (ttmi_named_links){.format = ttmi_format_or_default(format), .purpose = purpose};
    ttc_status status = ttmi_table_read(path, format, &file->table);
    if (status)
        return status;
    size_t header;
    if (ttmi_find_edge_list_header(&file->table, &header))
        return ttmi_read_edge_list(file, header);
    size_t top = skip_titles(&file->table);
    if (purpose == TTMI_FOR_PRIORS)
        return ttmi_bad_row(&file->table, top,
                            "priors need the columns source, target and probability; name them so");
    if (ttmi_looks_like_matrix(file, top))
        return ttmi_read_matrix(file, top);
    if (ttmi_has_weights(file))
        return ttmi_bad_row(&file->table, top,
                            "weights need the columns source, target and \"%.60s\"; name them so",
                            file->format->weights);
    return ttmi_read_bare_pairs(file, top);
}
