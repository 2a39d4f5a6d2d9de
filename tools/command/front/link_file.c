/* Loading a file of links, and passing it to the library, by way of a list if it is GraphML. */
#include "front/link_file.h"

#include "base/platform/file.h"
#include "common/failure.h"
#include "graphml/graphml_tables.h"

#include <stdlib.h>
#include <string.h>

enum { READ_SIZE = 1 << 13 };

static bool is_standard_input(const char *path) { return strcmp(path, "-") == 0; }

/* False if the file cannot be opened, is too large, or fails at once. The library then meets the
 * same fault, and names it. */
static bool load_bytes(const char *path, buffer *bytes)
{
    ttci_file source;
    if (is_standard_input(path) ? ttci_file_open_standard_input(&source)
                                : ttci_file_open_to_read(path, &source))
        return false;
    uint64_t size;
    bool readable = ttci_file_size(source, &size) != 0 || size <= MAX_BUFFER_BYTES;
    for (size_t got = READ_SIZE; readable && got == READ_SIZE && !bytes->failed;) {
        char block[READ_SIZE];
        readable = ttci_file_read(source, block, sizeof block, &got) == 0;
        append_bytes(bytes, block, readable ? got : 0);
    }
    ttci_file_close(source);
    bytes->failed |= !readable && bytes->size > 0;
    return readable || bytes->failed;
}

static ttc_status take_bytes(link_file *file, const buffer *bytes)
{
    if (bytes->failed)
        return failure(TTC_ERROR_LIMIT,
                       "%s: the file is past the limit of %d MiB, or cannot be read to its end",
                       file->graph.file_name, MAX_BUFFER_BYTES >> 20);
    ttc_status status = parse_graphml(bytes->bytes, bytes->size, &file->graph);
    if (status || file->graph.is_graphml)
        return status;
    return ttcme_format_add_text(file->format, file->path, bytes->bytes, bytes->size);
}

ttc_status open_link_file(const char *path, const request *req, ttcme_format *format,
                          link_file *file)
{
    *file = (link_file){.path = path,
                        .format = format,
                        .graph = {.file_name = is_standard_input(path) ? "standard input" : path,
                                  .weight_key = req->weights,
                                  .group_key = req->columns[TTCME_COLUMN_GROUP]}};

    /* The format has these texts already, and the library refuses those that are too large. */
    for (size_t i = 0; i < req->text_count; i++)
        if (strcmp(req->texts[i].name, path) == 0 && req->texts[i].size <= MAX_BUFFER_BYTES)
            return parse_graphml(req->texts[i].bytes, req->texts[i].size, &file->graph);
    buffer bytes = {0};
    ttc_status status = load_bytes(path, &bytes) ? take_bytes(file, &bytes) : TTC_OK;
    free(bytes.bytes);
    return status;
}

ttc_status read_file_nodes(const link_file *file, ttcme_data **out)
{
    if (file->graph.is_graphml)
        return read_graph_nodes(&file->graph, out);
    return ttcme_data_read_network_nodes(file->path, file->format, out);
}

static ttc_status prepare_links(const link_file *file, const ttcme_data *data, bool as_priors)
{
    if (!file->graph.is_graphml)
        return TTC_OK;
    return add_graph_links(&file->graph, data, as_priors, file->path, file->format);
}

ttc_status read_file_network(const link_file *file, const ttcme_data *data, ttcme_network **out)
{
    ttc_status status = prepare_links(file, data, false);
    if (status)
        return status;
    return ttcme_network_read(file->path, file->format, data, out);
}

ttc_status read_file_priors(const link_file *file, const ttcme_data *data, ttcme_options *options)
{
    ttc_status status = prepare_links(file, data, true);
    if (status)
        return status;
    return ttcme_options_read_priors(options, file->path, file->format, data);
}

void close_link_file(link_file *file) { free_graphml(&file->graph); }
