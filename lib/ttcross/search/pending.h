/* The proposals that wait for a score, found by their point and listed by their age. */
#ifndef TTCI_PENDING_H
#define TTCI_PENDING_H

#include "base/memory.h"

#include <stdint.h>

/* A proposal. The move writes the point, and may use the next three to recognise the answer. */
typedef struct {
    int32_t *point; /* [dims] */
    int32_t *base;  /* [dims]: the point that it is a change of */
    double base_score;
    uint64_t tag;
    bool evaluated; /* set by the search: whether it cost an evaluation */
} ttci_trial;

#define TTCI_NO_MOVE SIZE_MAX

/* A proposal that was not itself evaluated waits for another of the same point, which was. */
typedef struct ttci_ticket {
    ttci_trial trial;
    size_t move;       /* the one to answer, or TTCI_NO_MOVE */
    uint64_t filed_at; /* the scores that the search had then */

    uint64_t hash;
    struct ttci_ticket *next; /* in its bucket, or among the spare ones */
    struct ttci_ticket *older, *newer;
} ttci_ticket;

/* Start from {0} and set `dims`. */
typedef struct {
    ttci_pool pool;
    size_t dims, count;
    ttci_ticket **buckets;
    size_t bucket_count;          /* a power of two, above `count` */
    ttci_ticket *oldest, *newest; /* of those that have a move to answer */
    ttci_ticket *spare;
} ttci_pending;

/* A ticket to fill in, which must then be filed or recycled. NULL if memory ran out. */
ttci_ticket *ttci_pending_blank(ttci_pending *pending);
void ttci_pending_file(ttci_pending *pending, ttci_ticket *ticket);
void ttci_pending_recycle(ttci_pending *pending, ttci_ticket *ticket);

bool ttci_pending_has(const ttci_pending *pending, const int32_t *point);

/* Takes out a ticket of this point, to be recycled. NULL if there is none. */
ttci_ticket *ttci_pending_take(ttci_pending *pending, const int32_t *point);

/* Leaves a ticket filed, but with no move to answer. */
void ttci_pending_orphan(ttci_pending *pending, ttci_ticket *ticket);

void ttci_pending_free(ttci_pending *pending);

#endif
