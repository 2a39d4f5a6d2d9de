/* A chained hash table of tickets, threaded by a list in the order of filing. */
#include "search/pending.h"

#include "base/random.h"

#include <string.h>

enum { FIRST_BUCKET_COUNT = 16 };

/* A polynomial hash in several lanes, which the processor works on side by side. */
static uint64_t hash_point(const int32_t *point, size_t dims)
{
    enum { LANES = 8 };
    const uint64_t multiplier = 0x9e3779b97f4a7c15U;
    uint64_t lanes[LANES] = {0}, hash = 0;
    size_t k = 0;
    for (; k + LANES <= dims; k += LANES)
        for (size_t i = 0; i < LANES; i++)
            lanes[i] = lanes[i] * multiplier + (uint32_t)point[k + i];
    for (; k < dims; k++)
        hash = hash * multiplier + (uint32_t)point[k];
    for (size_t i = 0; i < LANES; i++)
        hash = ttci_mix(hash + lanes[i]);
    return hash;
}

static void link_ticket(ttci_pending *pending, ttci_ticket *ticket)
{
    ttci_ticket **bucket = &pending->buckets[ticket->hash & (pending->bucket_count - 1)];
    ticket->next = *bucket;
    *bucket = ticket;
}

static bool grow_table(ttci_pending *pending)
{
    ttci_ticket **old_buckets = pending->buckets;
    size_t old_count = pending->bucket_count, count = ttci_max(2 * old_count, FIRST_BUCKET_COUNT);
    ttci_ticket **buckets = ttci_take(&pending->pool, count, sizeof(ttci_ticket *));
    if (!buckets)
        return false;
    pending->buckets = buckets;
    pending->bucket_count = count;
    for (size_t b = 0; b < old_count; b++) {
        while (old_buckets[b]) {
            ttci_ticket *ticket = old_buckets[b];
            old_buckets[b] = ticket->next;
            link_ticket(pending, ticket);
        }
    }
    return true;
}

ttci_ticket *ttci_pending_blank(ttci_pending *pending)
{
    if (pending->count == pending->bucket_count && !grow_table(pending))
        return NULL;
    ttci_ticket *ticket = pending->spare;
    if (ticket) {
        pending->spare = ticket->next;
        return ticket;
    }
    ticket = ttci_take(&pending->pool, 1, sizeof *ticket + 2 * pending->dims * sizeof(int32_t));
    if (!ticket)
        return NULL;
    ticket->trial.point = (int32_t *)(ticket + 1);
    ticket->trial.base = ticket->trial.point + pending->dims;
    return ticket;
}

void ttci_pending_recycle(ttci_pending *pending, ttci_ticket *ticket)
{
    ticket->next = pending->spare;
    pending->spare = ticket;
}

void ttci_pending_file(ttci_pending *pending, ttci_ticket *ticket)
{
    ticket->hash = hash_point(ticket->trial.point, pending->dims);
    link_ticket(pending, ticket);
    pending->count++;
    if (ticket->move == TTCI_NO_MOVE)
        return;
    ticket->older = pending->newest;
    ticket->newer = NULL;
    if (pending->newest)
        pending->newest->newer = ticket;
    else
        pending->oldest = ticket;
    pending->newest = ticket;
}

static void leave_list(ttci_pending *pending, const ttci_ticket *ticket)
{
    if (ticket->move == TTCI_NO_MOVE)
        return;
    if (ticket->older)
        ticket->older->newer = ticket->newer;
    else
        pending->oldest = ticket->newer;
    if (ticket->newer)
        ticket->newer->older = ticket->older;
    else
        pending->newest = ticket->older;
}

void ttci_pending_orphan(ttci_pending *pending, ttci_ticket *ticket)
{
    leave_list(pending, ticket);
    ticket->move = TTCI_NO_MOVE;
}

/* The link that leads to a ticket of this point, or NULL. */
static ttci_ticket **find_link(const ttci_pending *pending, const int32_t *point)
{
    if (pending->count == 0)
        return NULL;
    uint64_t hash = hash_point(point, pending->dims);
    ttci_ticket **link = &pending->buckets[hash & (pending->bucket_count - 1)];
    for (; *link; link = &(*link)->next)
        if ((*link)->hash == hash &&
            memcmp((*link)->trial.point, point, pending->dims * sizeof *point) == 0)
            return link;
    return NULL;
}

bool ttci_pending_has(const ttci_pending *pending, const int32_t *point)
{
    return find_link(pending, point) != NULL;
}

ttci_ticket *ttci_pending_take(ttci_pending *pending, const int32_t *point)
{
    ttci_ticket **link = find_link(pending, point);
    if (!link)
        return NULL;
    ttci_ticket *ticket = *link;
    *link = ticket->next;
    pending->count--;
    leave_list(pending, ticket);
    return ticket;
}

void ttci_pending_free(ttci_pending *pending) { ttci_pool_free(&pending->pool); }
