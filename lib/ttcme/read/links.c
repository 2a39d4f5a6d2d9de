/* Reading links between the data's nodes, by looking up the names that their file gives. */
#include "read/links.h"

#include "read/cells.h"
#include "read/name_index.h"
#include "read/network_file.h"
#include "read/node_places.h"

#include <stdlib.h>
#include <string.h>

/* The limit on links, when each link of a file is made in every group. */
static const double MAX_LINKS = 5e7;

/* What the groups that were searched have of one entry of the file. */
typedef struct {
    bool source, target; /* whether some group has that end */
    bool whole;          /* whether one group has every end */
} link_matches;

typedef struct {
    const ttcme_data *data;
    ttmi_named_links *file;
    ttmi_name_index index;
    ttmi_link_callback take;
    void *context;

    /* The timed contacts that have no place in any group, and what the first of them lacks. */
    size_t outside_count;
    const ttmi_named_link *first_outside;
    link_matches first_matches;
    ttci_hash_table plain_names; /* of the nodes; filled at the first such contact */
} link_reader;

static size_t find_node(const link_reader *reader, size_t group, const char *name)
{
    /* A matrix without a header calls its nodes by their places in the group, counted from 1. */
    if (reader->file->unnamed_nodes)
        return reader->data->groups[group].first + strtoul(name, NULL, 10) - 1;
    return ttmi_find_node(&reader->index, group, name);
}

/* Passes the link on if this group has both its ends, and notes what the group has. */
static ttc_status resolve_in_group(const link_reader *reader, const ttmi_named_link *link,
                                   size_t group, link_matches *found)
{
    size_t unnamed_nodes = reader->file->unnamed_nodes, nodes = reader->data->groups[group].nodes;
    if (unnamed_nodes && unnamed_nodes != nodes)
        return ttmi_bad_row(&reader->file->table, link->row,
                            "the matrix has %zu nodes, but the snapshots have %zu; give it a "
                            "header of names",
                            unnamed_nodes, nodes);
    size_t source = find_node(reader, group, link->ends[0]);
    if (!link->ends[1]) {
        /* The entry is a node of a matrix, which need only exist. */
        found->whole |= source != TTMI_NOT_FOUND;
        return TTC_OK;
    }
    size_t target = find_node(reader, group, link->ends[1]);
    found->source |= source != TTMI_NOT_FOUND;
    found->target |= target != TTMI_NOT_FOUND;
    if (source == TTMI_NOT_FOUND || target == TTMI_NOT_FOUND)
        return TTC_OK;
    found->whole = true;
    return reader->take(reader->context, reader->file, link, source, target);
}

static ttc_status refuse_link(const ttmi_table *table, const ttmi_named_link *link,
                              link_matches found)
{
    if (found.source && found.target)
        return ttmi_bad_row(table, link->row,
                            "\"%.60s\" and \"%.60s\" are in different groups, which have no "
                            "contact; remove the link, or --group",
                            link->ends[0], link->ends[1]);
    const char *unknown = found.source ? link->ends[1] : link->ends[0];
    return ttmi_bad_row(table, link->row,
                        "unknown node \"%.60s\": the snapshots do not have it%s; check its "
                        "spelling, or if this is a header, write source,target",
                        unknown, link->group ? " in this group" : "");
}

/* A name without its capitals, leading zeros and closing full stop. Returns its length, which is 0
 * if it is too long to compare. */
static size_t plain_name(const char *name, char plain[TTMI_WORD_SIZE])
{
    name += strspn(name, "0");
    size_t length = strlen(name);
    if (length > TTMI_WORD_SIZE)
        return 0;
    for (size_t i = 0; i < length; i++)
        plain[i] = ttmi_lower(name[i]);
    return length > 0 && name[length - 1] == '.' ? length - 1 : length;
}

/* Counts a contact as left out, unless an unknown name in it is nearly that of a node. */
static ttc_status leave_out(link_reader *reader, const ttmi_named_link *link, link_matches found)
{
    char plain[TTMI_WORD_SIZE];
    if (reader->outside_count++ == 0) {
        reader->first_outside = link;
        reader->first_matches = found;
        for (size_t node = 0; node < reader->data->nodes; node++) {
            size_t length = plain_name(reader->data->members[node].name, plain);
            if (length > 0 &&
                ttci_hash_table_add(&reader->plain_names, plain, length) == TTCI_NO_KEY)
                return ttci_no_memory();
        }
    }
    for (size_t end = 0; end < 2; end++) {
        size_t length = plain_name(link->ends[end], plain);
        if (!ttmi_is_known_node(reader->file, link->ends[end]) &&
            ttci_hash_table_find(&reader->plain_names, plain, length) != TTCI_NO_KEY)
            return ttmi_bad_row(&reader->file->table, link->row,
                                "unknown node \"%.60s\": the snapshots spell it otherwise, by "
                                "case, leading zeros or a full stop; make the names agree",
                                link->ends[end]);
    }
    return TTC_OK;
}

/* A link that names no group is made in every group that has both its ends. */
static ttc_status resolve_link(link_reader *reader, const ttmi_named_link *link)
{
    ttmi_group_range groups;
    ttc_status status =
        ttmi_find_groups(&reader->index, &reader->file->table, link->row, link->group, &groups);
    if (status)
        return status;
    link_matches found = {0};
    for (size_t group = groups.first; group < groups.end; group++) {
        status = resolve_in_group(reader, link, group, &found);
        if (status)
            return status;
    }
    /* A row of weight 0 is no link, so it may name any nodes. */
    if (found.whole || link->weight == 0)
        return TTC_OK;
    if (!reader->file->is_timed)
        return refuse_link(&reader->file->table, link, found);
    return leave_out(reader, link, found);
}

/* Sensors also record people who were never tested. If no contact is left, the names are wrong. */
static ttc_status note_outside_contacts(const link_reader *reader)
{
    const ttmi_named_link *first = reader->first_outside;
    if (!first)
        return TTC_OK;
    ttmi_named_links *file = reader->file;
    if (reader->outside_count == file->count)
        return refuse_link(&file->table, first, reader->first_matches);
    return ttmi_note_links(file,
                           "%zu of the %zu contacts are left out, since the snapshots do not have "
                           "both nodes%s. The first is of \"%.60s\" and \"%.60s\", on line %u.",
                           reader->outside_count, file->count,
                           reader->data->group_count > 1 ? " in one group" : "", first->ends[0],
                           first->ends[1], file->table.rows[first->row].line);
}

static ttc_status resolve_links(link_reader *reader)
{
    const ttmi_named_links *file = reader->file;
    bool in_every_group = file->count > 0 && !file->links[0].group;
    if (in_every_group && (double)file->count * (double)reader->data->group_count > MAX_LINKS)
        return ttci_fail(TTC_ERROR_LIMIT,
                         "%s: links by groups are past the limit of %.0e; add a group column",
                         file->table.name, MAX_LINKS);
    ttc_status status = ttmi_name_index_build(&reader->index, reader->data);
    if (status)
        return status;
    for (size_t i = 0; i < file->count; i++) {
        status = resolve_link(reader, &file->links[i]);
        if (status)
            return status;
    }
    return note_outside_contacts(reader);
}

ttc_status ttmi_read_links(const char *path, const ttcme_format *format, ttmi_link_purpose purpose,
                           const ttcme_data *data, ttmi_link_callback take, void *context,
                           ttmi_named_links *file)
{
    *file = (ttmi_named_links){0};
    if (!data)
        return ttci_null("data");
    ttc_status status = ttmi_read_network_file(path, format, purpose, data, file);
    if (status)
        return status;
    status = ttmi_name_places(file, data);
    if (status)
        return status;
    link_reader reader = {.data = data, .file = file, .take = take, .context = context};
    status = resolve_links(&reader);
    ttci_hash_table_free(&reader.plain_names);
    ttmi_name_index_free(&reader.index);
    return status;
}
