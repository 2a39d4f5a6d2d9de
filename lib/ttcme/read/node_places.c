/* Deciding whether ids are places, and whether those count from 0 or from 1. */
#include "read/node_places.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_PLACE_DIGITS = 7 };

static bool parse_place(const char *id, size_t *place)
{
    size_t digits = id ? strspn(id, "0123456789") : 0;
    if (digits == 0 || digits > MAX_PLACE_DIGITS || id[digits] != '\0')
        return false;
    *place = strtoul(id, NULL, 10);
    return true;
}

typedef struct {
    size_t least, most;
    bool some_are_names, all_are_names;
} id_range;

/* False unless every id is a whole number. */
static bool find_range(const ttmi_named_links *file, id_range *range)
{
    *range = (id_range){.least = SIZE_MAX, .all_are_names = true};
    for (size_t i = 0; i < 2 * file->count; i++) {
        const char *id = file->links[i / 2].ends[i % 2];
        size_t place;
        if (!parse_place(id, &place))
            return false;
        range->least = ttci_min(range->least, place);
        range->most = ttci_max(range->most, place);
        range->some_are_names |= ttmi_is_known_node(file, id);
        range->all_are_names &= ttmi_is_known_node(file, id);
    }
    return true;
}

static bool is_numbered_from_one(const ttcme_data *data)
{
    for (size_t node = 0, place; node < ttcme_data_node_count(data); node++)
        if (!parse_place(ttcme_data_node_name(data, node), &place) || place != node + 1)
            return false;
    return true;
}

ttc_status ttmi_name_places(ttmi_named_links *file, const ttcme_data *data)
{
    /* Priors have nowhere to put a note, and places say nothing of groups. */
    id_range ids;
    if (file->table.separator != ' ' || file->purpose != TTMI_FOR_NETWORK || file->is_timed ||
        ttcme_data_group_count(data) > 1 || !find_range(file, &ids) || ids.all_are_names)
        return TTC_OK;
    if (ids.some_are_names && !is_numbered_from_one(data))
        return TTC_OK;
    size_t nodes = ttcme_data_node_count(data);
    bool fits_from_zero = ids.most<nodes, fits_from_one = ids.least> 0 && ids.most <= nodes;
    if (fits_from_zero && fits_from_one)
        return ttmi_bad_row(&file->table, file->links[0].row,
                            "the ids are not names of the snapshots' nodes, and as places they "
                            "could count from 0 or from 1; write the links with names");
    if (!fits_from_zero && !fits_from_one)
        return TTC_OK;
    size_t first = fits_from_one;
    for (size_t i = 0; i < 2 * file->count; i++) {
        const char **id = &file->links[i / 2].ends[i % 2];
        *id = ttcme_data_node_name(data, strtoul(*id, NULL, 10) - first);
    }
    return ttmi_note_links(file,
                           "the ids are not the names of the snapshots' nodes, so they are taken "
                           "as places in their order: %zu is \"%.60s\", and %zu is \"%.60s\". If "
                           "the graph has another order, write it with names.",
                           first, ttcme_data_node_name(data, 0), first + nodes - 1,
                           ttcme_data_node_name(data, nodes - 1));
}
