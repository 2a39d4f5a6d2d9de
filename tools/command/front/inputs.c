/* Making the library's networks from LINKS arguments. */
#include "front/inputs.h"

#include "common/failure.h"
#include "common/names.h"
#include "front/link_file.h"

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

network_kind network_kind_of(const char *path)
{
    const char *extension = strrchr(path, '.');
    if (!extension)
        return UNKNOWN_NETWORK_KIND;
    if (equal_but_for_case(extension, ".csv"))
        return CSV_NETWORK;
    if (equal_but_for_case(extension, ".graphml"))
        return GRAPHML_NETWORK;
    if (equal_but_for_case(extension, ".dot") || equal_but_for_case(extension, ".gv"))
        return DOT_NETWORK;
    return UNKNOWN_NETWORK_KIND;
}

static ttc_status read_network(const char *path, const request *req, ttcme_format *format,
                               const ttcme_data *data, ttcme_network **out)
{
    link_file file;
    ttc_status status = open_link_file(path, req, format, &file);
    if (!status)
        status = read_file_network(&file, data, out);
    close_link_file(&file);
    return status;
}

void pass_network_notes(const request *req, const ttcme_network *network)
{
    for (size_t i = 0; i < ttcme_network_note_count(network); i++)
        pass_note(req, ttcme_network_note(network, i));
}

ttc_status load_network(const char *links, const request *req, ttcme_format *format,
                        const ttcme_data *data, ttcme_network **out)
{
    named_shape named;
    if (!parse_shape(links, &named))
        return read_network(links, req, format, data, out);
    for (size_t group = 0; group < ttcme_data_group_count(data); group++) {
        size_t nodes = ttcme_data_group_size(data, group);
        if (named.nodes > 0 && named.nodes != nodes)
            return failure(TTC_ERROR_ARGUMENT, "the network is %s, but the data have %zu nodes",
                           links, nodes);
    }
    return ttcme_network_create_shape(data, named.shape, out);
}
