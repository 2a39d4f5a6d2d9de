/* Rook pivoting at one bond: the steps of the paper's Algorithm 1, which greedy.c puts in order.
 *
 * Each request is a step apart from the use of its scores, so that the rooks of many bonds can
 * share a batch. Once a rook has ended its search, the remaining steps do nothing.
 */
#ifndef TTCI_ROOK_H
#define TTCI_ROOK_H

#include "cross/cross.h"
#include "cross/greedy_sets.h"

/* Start from the first three fields, with the rest 0. */
typedef struct {
    ttci_cross *cross; /* gives the limits, and is told what the rook finds */
    ttci_greedy_sets *sets;
    size_t k; /* the bond */

    ttci_sample *samples; /* the paper's random set */
    size_t sample_count, sample_capacity;
    size_t kept_count;   /* so many samples, at the front, are used again in later searches */
    size_t sampled_size; /* the bond's rows + columns + rank at the last lazy search */

    bool searching;
    size_t line[2];       /* the rook's row and column: the paper's (g_1^*, g_2^*) */
    ttci_weight residual; /* at that entry */
    bool scanned[2];      /* by side: the residual along it, through that entry, is computed */
} ttci_rook;

void ttci_rook_free(ttci_rook *rook);

/* Adds `count` samples to those of all later searches, and returns them for the caller to fill in
 * and evaluate. NULL if memory ran out. */
ttci_sample *ttci_rook_keep_samples(ttci_rook *rook, size_t count);

/* Begins a search, unless the bond's rank cannot grow, and requests random samples. */
void ttci_rook_request_samples(ttci_rook *rook);

/* After a flush: puts the rook on the sample with the largest residual. */
void ttci_rook_place(ttci_rook *rook);

/* Requests the entries that the rook can reach by changing its line on one side. */
void ttci_rook_request_moves(ttci_rook *rook, ttci_side side);

/* After a flush: moves to the largest residual among those entries, unless this is the `last` step.
 * A rook that has scanned both its lines without moving ends its search. Its entry then becomes a
 * pivot, if the residual is above the cross's threshold. */
void ttci_rook_move(ttci_rook *rook, ttci_side side, bool last);

#endif
