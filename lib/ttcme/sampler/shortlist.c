/* Flipping and exchanging listed links, with the draw and the evidence kept in step. */
#include "sampler/shortlist.h"

#include <stdlib.h>

/* At 0 a link is redrawn by the rule of Metropolis, and at 1 by that of Gibbs. The first flips more
 * often, but at even odds it would only cycle. */
#define HESITATION 0.2

void ttmi_shortlist_open(ttmi_shortlist *list, ttmi_draw *draw, ttci_pool *pool)
{
    const ttcme_data *data = draw->sampling->data;
    *list = (ttmi_shortlist){.draw = draw, .evidence = {.draw = draw}};
    list->linked = ttci_take(pool, data->pairs, sizeof *list->linked);
    list->places = ttci_take(pool, data->pairs, sizeof *list->places);
    ttmi_link_prior_open(&list->prior, draw, pool);
    for (size_t node = 0; node < data->nodes && !pool->failed; node++) {
        const ttmi_group *group = &data->groups[data->members[node].group];
        const ttmi_contacts *contacts = &draw->contacts[node];
        for (size_t i = 0; i < contacts->count; i++)
            list->linked[ttmi_data_pair(data, node, group->first + contacts->list[i].node)] = true;
    }
}

void ttmi_shortlist_close(ttmi_shortlist *list)
{
    ttmi_evidence_free(&list->evidence);
    free(list->entries);
}

bool ttmi_set_link(ttmi_shortlist *list, ttmi_pair pair, bool linked)
{
    if (linked == list->linked[pair.number])
        return true;
    if (!linked)
        ttmi_draw_unlink(list->draw, pair.group, pair.a, pair.b);
    else if (!ttmi_draw_link(list->draw, pair.group, pair.a, pair.b))
        return false;
    list->linked[pair.number] = linked;
    return true;
}

bool ttmi_shortlist_start(ttmi_shortlist *list)
{
    list->count = 0;
    return ttmi_gather_evidence(&list->evidence);
}

bool ttmi_shortlist_add(ttmi_shortlist *list, ttmi_pair pair, double listing)
{
    if (!ttci_reserve(&list->entries, &list->capacity, list->count + 1, sizeof *list->entries))
        return false;
    const ttmi_sampling *sampling = list->draw->sampling;
    list->places[pair.number] = (uint32_t)list->count;
    ttmi_listed_pair *entry = &list->entries[list->count++];
    *entry =
        (ttmi_listed_pair){.pair = pair, .listing = listing, .linked = list->linked[pair.number]};
    size_t group = (size_t)(pair.group - sampling->data->groups);
    if (!ttmi_weigh_pair(&list->evidence, group, pair.a, pair.b, &entry->evidence))
        return false;
    if (entry->linked)
        ttmi_set_evidence_link(&list->evidence, &entry->evidence, true);
    return true;
}

void ttmi_shortlist_drop_last(ttmi_shortlist *list)
{
    list->evidence.encounter_count = list->entries[--list->count].evidence.first;
}

double ttmi_pair_prior_odds(const ttmi_shortlist *list, ttmi_pair pair)
{
    double log_odds = list->draw->sampling->log_odds[pair.number];
    if (!isnan(log_odds))
        return exp(log_odds);
    return ttmi_learnt_odds(&list->prior, pair.group->first + pair.a, pair.group->first + pair.b);
}

double ttmi_link_odds(const ttmi_shortlist *list, const ttmi_listed_pair *entry)
{
    double odds = ttmi_pair_prior_odds(list, entry->pair) *
                  ttmi_likelihood_ratio(&list->evidence, &entry->evidence, entry->linked);

    /* In a product of 0 and infinity, the 0 is an underflow. */
    return isnan(odds) ? INFINITY : odds;
}

static bool flip(ttmi_shortlist *list, ttmi_listed_pair *entry)
{
    entry->linked = !entry->linked;
    ttmi_set_evidence_link(&list->evidence, &entry->evidence, entry->linked);
    return ttmi_set_link(list, entry->pair, entry->linked);
}

bool ttmi_redraw_link(ttmi_shortlist *list, ttmi_listed_pair *entry, double odds)
{
    if (isinf(odds))
        return entry->linked || flip(list, entry);
    double against = entry->listing;
    double scale = odds > against ? odds + HESITATION * against : against + HESITATION * odds;
    double other = entry->linked ? against : odds;
    return ttci_uniform(&list->draw->random) * scale >= other || flip(list, entry);
}

/* With the pair added, one of the node's links is left out again, by Gibbs' rule. */
bool ttmi_exchange_link(ttmi_shortlist *list, ttmi_listed_pair *entry, size_t end, double *odds)
{
    const ttmi_group *group = entry->pair.group;
    const ttmi_contacts *contacts = &list->draw->contacts[group->first + end];
    if (contacts->count == 0)
        return true;
    double own = ttmi_link_odds(list, entry) / entry->listing, total = 1;
    ttmi_listed_pair *left_out = entry;
    ttmi_set_evidence_link(&list->evidence, &entry->evidence, true);
    for (size_t i = 0; i < contacts->count; i++) {
        size_t number = group->first_pair + ttmi_pair_number(end, contacts->list[i].node);
        ttmi_listed_pair *link = &list->entries[list->places[number]];
        double weight = own * link->listing / ttmi_link_odds(list, link);
        if (!(weight > 0))
            continue;
        total += weight;
        *odds += weight;
        if (isinf(weight) || ttci_uniform(&list->draw->random) * total < weight)
            left_out = link;
    }
    ttmi_set_evidence_link(&list->evidence, &entry->evidence, false);
    return left_out == entry || (flip(list, entry) && flip(list, left_out));
}

double ttmi_link_exposure(const ttmi_shortlist *list)
{
    double sum = 0;
    for (size_t i = 0; i < list->count; i++)
        sum += list->entries[i].linked * list->entries[i].evidence.exposure;
    return sum;
}
