/* Gathering the links of a network file, with the checks that every kind of file needs. */
#include "read/named_links.h"

#include "read/format.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

ttc_status ttmi_named_links_add(ttmi_named_links *file, size_t row, const char *source,
                                const char *target, const char *group)
{
    if (*source == '\0' || (target && *target == '\0'))
        return ttmi_bad_row(&file->table, row, "a node's name is missing; fill it in");
    if (target && strcmp(source, target) == 0)
        return ttmi_bad_row(&file->table, row,
                            "node \"%.60s\" is linked to itself; remove the self-link", source);
    if (!ttci_reserve(&file->links, &file->capacity, file->count + 1, sizeof *file->links))
        return ttci_no_memory();
    file->links[file->count++] =
        (ttmi_named_link){.ends = {source, target}, .group = group, .row = row, .probability = NAN};
    return TTC_OK;
}

void ttmi_named_links_free(ttmi_named_links *file)
{
    ttmi_table_free(&file->table);
    ttci_pool_free(&file->pool);
    free(file->links);
}

ttmi_link_code ttmi_parse_link_code(const char *text)
{
    static const ttcme_format default_format;
    if (*text == '\0')
        return TTMI_UNLINKED;
    int8_t state;
    if (!ttmi_parse_state(&default_format, text, &state) || state == TTCME_MISSING)
        return TTMI_BAD_LINK_CODE;
    return state == TTCME_INFECTED ? TTMI_LINKED : TTMI_UNLINKED;
}
