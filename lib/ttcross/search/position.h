/* A point that a local search moves, with what has been learnt about changing it. */
#ifndef TTCI_POSITION_H
#define TTCI_POSITION_H

#include "search/effects.h"

enum { TTCI_MOST_LATE_GAINS = 256 };

/* A change of one or two variables that gained on a point which the position has since left. */
typedef struct {
    size_t variables[2];
    int32_t values[2];
} ttci_late_gain;

typedef struct {
    ttci_context *context;
    int32_t *point;
    double score; /* -inf until it is placed */

    ttci_changer changer;
    ttci_effects effects;
    double rewards[TTCI_CHANGE_KINDS]; /* how near to a gain each kind of change has lately come */
    double novelty;                    /* the share of its latest changes that led to a new point */
    int32_t *scratch;                  /* [dims] */
    ttci_change candidate, chosen;     /* scratch */

    ttci_late_gain late_gains[TTCI_MOST_LATE_GAINS];
    size_t late_count, late_next;
    int32_t *combined; /* the point with the late gains before `late_next` */
} ttci_position;

/* The tags of a position's trials: a ttci_change_kind, or one of these, or the caller's own. */
enum { TTCI_COMBINED_TAG = TTCI_CHANGE_KINDS, TTCI_FIRST_FREE_TAG };

/* The arrays are from the context's pool, which may fail. */
void ttci_position_init(ttci_position *position, ttci_context *context);

void ttci_position_move(ttci_position *position, const int32_t *point, double score);

/* Makes the trial's point and its base the position's point. */
void ttci_position_begin_trial(const ttci_position *position, ttci_trial *trial, uint64_t tag);

/* With many points out, several may each gain on the same base. This proposes them together, one
 * more at each call. False if there are none left. */
bool ttci_position_propose_combined(ttci_position *position, ttci_trial *trial);

/* Proposes the most promising of some random changes: the one likeliest to gain or, if `frozen` is
 * not NULL, the one likely to lose least, of those whose variables k have frozen[k] <= now. */
bool ttci_position_propose(ttci_position *position, const uint64_t *frozen, uint64_t now,
                           ttci_trial *trial);

/* Learns from one of its trials, but does not move. Returns whether it is still at the base. */
bool ttci_position_learn(ttci_position *position, const ttci_trial *trial, double score);

#endif
