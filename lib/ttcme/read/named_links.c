/* Gathering the links of a network file, with the checks that every kind of file needs. */
#include "read/named_links.h"

#include "base/utf8.h"
#include "read/cells.h"
#include "read/codes.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool ttmi_asks_for_counts(const ttmi_named_links *file)
{
    return file->format->weights && ttmi_is_listed(file->format->weights, "count,counts");
}

bool ttmi_is_known_node(const ttmi_named_links *file, const char *name)
{
    return ttci_hash_table_find(&file->known_nodes, name, strlen(name)) != TTCI_NO_KEY;
}

ttc_status ttmi_note_links(ttmi_named_links *file, const char *format, ...)
{
    char text[TTCI_MESSAGE_SIZE];
    int start = snprintf(text, sizeof text, "In %.300s, ", file->table.name);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + start, sizeof text - (size_t)start, format, arguments);
    va_end(arguments);
    ttci_mend_utf8(text);
    return ttmi_add_network_note(&file->notes, &file->pool, text);
}

ttc_status ttmi_named_links_add(ttmi_named_links *file, ttmi_named_link link)
{
    const char *source = link.ends[0], *target = link.ends[1];
    if (*source == '\0' || (target && *target == '\0'))
        return ttmi_bad_row(&file->table, link.row, "a node's name is missing; fill it in");
    if (target && strcmp(source, target) == 0 && file->purpose != TTMI_FOR_NODES) {
        if (link.weight == 0)
            return TTC_OK;
        return ttmi_bad_row(&file->table, link.row,
                            "node \"%.60s\" is linked to itself; remove the self-link", source);
    }
    if (!ttci_reserve(&file->links, &file->capacity, file->count + 1, sizeof *file->links))
        return ttci_no_memory();
    file->links[file->count++] = link;
    return TTC_OK;
}

void ttmi_named_links_free(ttmi_named_links *file)
{
    ttci_hash_table_free(&file->known_nodes);
    ttmi_table_free(&file->table);
    ttci_pool_free(&file->pool);
    free(file->links);
}

ttmi_link_code ttmi_parse_link_code(const char *text)
{
    if (*text == '\0')
        return TTMI_UNLINKED;
    int8_t state;
    if (!ttmi_parse_state(ttmi_format_or_default(NULL), text, &state) ||
        (state != TTCME_SUSCEPTIBLE && state != TTCME_INFECTED))
        return TTMI_BAD_LINK_CODE;
    return state == TTCME_INFECTED ? TTMI_LINKED : TTMI_UNLINKED;
}

ttc_status ttmi_read_weight(const ttmi_table *table, size_t row, const char *text, double *weight)
{
    if (!ttmi_parse_number(text, weight)) {
        if (ttmi_is_missing_value(text))
            return ttmi_bad_row(table, row,
                                "the weight is missing; fill it in, with 0 for no link");
        return ttmi_bad_row(table, row, "the weight \"%.60s\" is not a number; correct it", text);
    }
    if (*weight < 0)
        return ttmi_bad_row(
            table, row, "the weight %.60s is negative; it multiplies a rate, so make it 0 or more",
            text);
    if (!ttmi_is_weight(*weight))
        return ttmi_bad_row(table, row,
                            "the weight %.60s is not 0, or from 1e-100 to 1e100; rescale it", text);
    return TTC_OK;
}
