/* Resuming a search from its journal.
 *
 * A search that is given the same values asks for the same points, so it first follows the journal
 * point by point, and ends as an unbroken one would. If it asks for another point while records are
 * left, as under another release or another order of results, it is told all of those. */
#ifndef TTCI_REPLAY_H
#define TTCI_REPLAY_H

#include "search/search.h"

typedef struct {
    ttci_pool pool;
    ttci_search *search;
    size_t count, left; /* the records, and those not yet taken */
    size_t *first;      /* for each distinct point, its first record not yet taken; or `count` */
    size_t *next;       /* [count]: the next record of the same point; or `count` */
    bool *taken;        /* [count] */
    int32_t *point;     /* [dims]: scratch */
} ttci_replay;

/* False if memory ran out. It must be freed either way. Without a journal it has no records. */
bool ttci_replay_init(ttci_replay *replay, ttci_search *search);
void ttci_replay_free(ttci_replay *replay);

/* Takes the value of a point, if there is a record of it left. */
bool ttci_replay_take(ttci_replay *replay, const int32_t *point, double *value);

/* Tells the search every record, in the journal's order and even after it has stopped, and first
 * asks for the point of each. Where it asks for another, that is withdrawn and the record is told
 * unasked. So the moves are back in step from where the next process began, and a search that is
 * resumed for every few points does not make its first proposals again each time. */
void ttci_replay_retrace(ttci_replay *replay);

/* Tells the search the records that are left, as evaluations, while the run lasts. */
void ttci_replay_tell_rest(ttci_replay *replay);

/* Gives the result of a run that has ended the records that are left, so that no best is lost. */
void ttci_replay_recall_rest(ttci_replay *replay);

#endif
