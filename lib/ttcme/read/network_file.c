/* Telling what kind of network a file holds, and passing it to the reader of that kind. */
#include "read/network_file.h"

#include "read/adjacency_matrix.h"
#include "read/bare_list.h"
#include "read/cells.h"
#include "read/edge_header.h"

#include <string.h>

static bool is_comment(const ttmi_named_links *file, size_t row)
{
    const char *first = ttmi_cell(&file->table, row, 0);
    return strncmp(first, "# ", 2) == 0 && file->purpose != TTMI_FOR_NODES &&
           file->table.rows[row].filled <= 2 && !ttmi_is_known_node(file, first);
}

/* Spaces also part the words of a title, which shows by its width, and by naming no node. If names
 * have spaces, such a row may be a link. */
static bool is_spaced_title(const ttmi_named_links *file, size_t row)
{
    const ttmi_table *table = &file->table;
    if (table->separator != ' ' || file->purpose == TTMI_FOR_NODES || file->names_have_spaces ||
        table->rows[row].filled == table->rows[table->row_count - 1].filled)
        return false;
    double number;
    for (size_t column = 0; column < table->rows[row].filled; column++)
        if (ttmi_is_known_node(file, ttmi_cell(table, row, column)))
            return false;
    return !ttmi_parse_number(ttmi_cell(table, row, 0), &number);
}

/* The first row that is not a title or a comment. A title has a single cell, or is more than one
 * cell narrower than the last row. */
static size_t skip_titles(const ttmi_named_links *file)
{
    const ttmi_table *table = &file->table;
    size_t last = table->row_count - 1;
    for (size_t row = 0; row < last; row++)
        if (table->rows[row].filled > 1 && table->rows[row].width + 1 >= table->rows[last].filled &&
            !is_comment(file, row) && !is_spaced_title(file, row))
            return row;
    return last;
}

static ttc_status learn_nodes(ttmi_named_links *file, const ttcme_data *data)
{
    for (size_t node = 0; node < ttcme_data_node_count(data); node++) {
        const char *name = ttcme_data_node_name(data, node);
        file->names_have_spaces |= strchr(name, ' ') != NULL;
        if (ttci_hash_table_add(&file->known_nodes, name, strlen(name)) == TTCI_NO_KEY)
            return ttci_no_memory();
    }
    return TTC_OK;
}

/* A row of a matrix names one node at most, unless the names are numbers. */
static bool names_two_nodes(const ttmi_named_links *file, size_t row)
{
    size_t nodes = 0;
    for (size_t column = 0; column < file->table.rows[row].filled; column++) {
        const char *cell = ttmi_cell(&file->table, row, column);
        double number;
        nodes += ttmi_is_known_node(file, cell) && !ttmi_parse_number(cell, &number);
    }
    return nodes >= 2;
}

/* A table with no header that names a source and a target. */
static ttc_status read_matrix_or_bare_list(ttmi_named_links *file, size_t top)
{
    if (!ttmi_looks_like_matrix(file, top))
        return ttmi_read_bare_list(file, top);
    if (ttmi_looks_like_bare_list(file, top)) {
        bool is_matrix;
        ttc_status status = ttmi_confirm_matrix(file, top, &is_matrix);
        if (status)
            return status;
        if (!is_matrix)
            return ttmi_read_bare_list(file, top);
    }
    ttc_status status = ttmi_read_matrix(file, top);
    size_t last = file->table.row_count - 1;
    if (status == TTC_ERROR_FORMAT && last > top && names_two_nodes(file, last))
        return ttmi_bad_row(&file->table, top,
                            "this seems to be a list of links, but its columns are not recognised; "
                            "give each link a row, and name two columns source and target%s",
                            file->table.separator == ' ' ? ", and quote names with spaces" : "");
    return status;
}

ttc_status ttmi_read_network_file(const char *path, const ttcme_format *format,
                                  ttmi_link_purpose purpose, const ttcme_data *data,
                                  ttmi_named_links *file)
{
    *file = (ttmi_named_links){.format = ttmi_format_or_default(format), .purpose = purpose};
    ttc_status status = ttmi_table_read_links(path, format, &file->table);
    if (status)
        return status;
    status = learn_nodes(file, data);
    if (status)
        return status;
    size_t header;
    ttmi_edge_columns columns;
    if (ttmi_find_edge_header(&file->table, &header, &columns))
        return ttmi_read_named_columns(file, header, columns);
    size_t top = skip_titles(file);
    if (purpose == TTMI_FOR_PRIORS)
        return ttmi_bad_row(&file->table, top,
                            "priors need the columns source, target and probability; name them so");
    if (ttmi_is_pair_header(file, top, &columns))
        return ttmi_read_named_columns(file, top, columns);
    return read_matrix_or_bare_list(file, top);
}
