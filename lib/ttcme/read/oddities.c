/* Names that differ only in case, nodes seen just once, and a time far from the others. */
#include "read/oddities.h"

#include "base/error.h"
#include "data/calendar.h"
#include "read/cells.h"

#include <stdio.h>
#include <string.h>

enum {
    COMPARED = 60 /* bytes of a name */,
    FEWEST_SNAPSHOTS = 4,
    LONG_GAP = 20 /* times the rest */
};

/* Nodes are numbered first, and then groups. */
static const char *name_of(const ttcme_data *data, size_t i)
{
    return i < data->nodes ? data->members[i].name : data->groups[i - data->nodes].name;
}

/* Equal for names that differ only in case, and are of two groups, or of two nodes in one group. */
static size_t fold_name(const ttcme_data *data, size_t i, char *key)
{
    size_t owner = i < data->nodes ? data->members[i].group : SIZE_MAX, size = sizeof owner;
    const char *name = name_of(data, i);
    if (strlen(name) > COMPARED)
        owner = SIZE_MAX - 1 - i;
    memcpy(key, &owner, sizeof owner);
    for (; *name && size < sizeof owner + COMPARED; name++)
        key[size++] = (char)ttmi_lower(*name);
    return size;
}

static bool find_twins(const ttcme_data *data, char *text)
{
    ttci_hash_table seen = {0};
    uint32_t first = 0;
    for (size_t i = 0; i < data->nodes + data->group_count && first != TTCI_NO_KEY && !*text; i++) {
        char key[sizeof i + COMPARED];
        first = ttci_hash_table_add(&seen, key, fold_name(data, i, key));
        if (first < i)
            snprintf(text, TTCI_MESSAGE_SIZE,
                     "\"%s\" and \"%s\" are read as two %s: check their spelling.",
                     name_of(data, first), name_of(data, i), i < data->nodes ? "nodes" : "groups");
    }
    ttci_hash_table_free(&seen);
    return first != TTCI_NO_KEY;
}

static size_t sightings(const ttmi_group *g, size_t node, size_t enough)
{
    size_t count = 0;
    for (const ttmi_series *s = g->series; s < g->series + g->series_count && count < enough; s++)
        for (size_t i = 0; i < s->length && count < enough; i++)
            count += s->states[i * g->nodes + node] != TTCME_MISSING;
    return count;
}

static void find_stray(const ttcme_data *data, char *text)
{
    bool grouped = data->group_count > 1;
    for (size_t n = 0; n < data->nodes && !*text; n++) {
        const ttmi_group *g = &data->groups[data->members[n].group];
        if (g->snapshots >= FEWEST_SNAPSHOTS && sightings(g, n - g->first, 2) == 1)
            snprintf(text, TTCI_MESSAGE_SIZE,
                     "Node %s%s%s is seen in only one of %zu snapshots: check that row.",
                     data->members[n].name, grouped ? " of group " : "", grouped ? g->name : "",
                     g->snapshots);
    }
}

static void find_long_gap(const ttmi_series *s, bool dated, char *text)
{
    for (size_t i = 1; i < s->length && s->length >= FEWEST_SNAPSHOTS && !*text; i++) {
        double gap = s->times[i] - s->times[i - 1],
               rest = s->times[s->length - 1] - s->times[0] - gap;
        if (gap <= LONG_GAP * rest / (double)(s->length - 2))
            continue;
        char ends[2][32];
        for (size_t end = 0; end < 2; end++)
            ttmi_format_time(s->times[i - 1 + end], dated, ends[end]);
        snprintf(text, TTCI_MESSAGE_SIZE,
                 "The gap from time %s to %s is over %d times the mean of the others: check them.",
                 ends[0], ends[1], LONG_GAP);
    }
}

ttc_status ttmi_find_oddities(ttcme_data *data)
{
    char texts[TTMI_ODDITIES][TTCI_MESSAGE_SIZE] = {""};
    bool fine = find_twins(data, texts[0]);
    find_stray(data, texts[1]);
    for (const ttmi_group *g = data->groups; g < data->groups + data->group_count; g++)
        for (const ttmi_series *s = g->series; s < g->series + g->series_count; s++)
            find_long_gap(s, data->dated, texts[2]);
    for (size_t i = 0; i < TTMI_ODDITIES && fine; i++)
        if (*texts[i])
            fine = (data->oddities[i] = ttci_take_text(&data->pool, texts[i])) != NULL;
    return fine ? TTC_OK : ttci_no_memory();
}
