/* The nested index sets of the greedy cross: all its bonds, and the points that their entries stand
 * for. A function that returns bool returns false when the run has stopped. */
#ifndef TTCI_GREEDY_SETS_H
#define TTCI_GREEDY_SETS_H

#include "cross/bond.h"
#include "evaluation/evaluator.h"

typedef struct {
    ttci_evaluator *ev;
    double tau;
    ttci_index_store store;

    /* [dims], or NULL before the start. A train has only dims - 1 bonds: the last one here has no
     * columns and keeps rank 1, and its rows hold the last core. */
    ttci_bond *bonds;

    int32_t *point; /* [dims], scratch */
    ttci_pool pool;
} ttci_greedy_sets;

/* Line 1 of Algorithm 3: makes a point the only pivot of every bond, and evaluates the fibres
 * through it. The sets must be freed either way. */
bool ttci_greedy_sets_start(ttci_greedy_sets *sets, ttci_evaluator *ev, double tau,
                            const int32_t *point);

/* It also takes sets that are all zeros. */
void ttci_greedy_sets_free(ttci_greedy_sets *sets);

/* Requests the score of one entry of bond k, into the sample. */
void ttci_greedy_sets_request_sample(ttci_greedy_sets *sets, size_t k, ttci_sample *sample);

/* Requests the scores of bond k at every line of a side, where it crosses line `through` of the
 * opposite side. They go into that side's scores. */
void ttci_greedy_sets_request_along(ttci_greedy_sets *sets, size_t k, ttci_side side,
                                    size_t through);

/* Line 3 of Algorithm 2: adds a row and a column to the sets of bond k. The residuals along both
 * must be the last that ttci_bond_residual_along() computed. It evaluates nothing. */
bool ttci_greedy_sets_add_pivot(ttci_greedy_sets *sets, size_t k, const size_t line[2]);

/* Evaluates a point, and makes it an entry of every bond, with new lines where it needs them.
 * samples[k] receives the entry of bond k, for k below dims - 1. */
bool ttci_greedy_sets_add_entry(ttci_greedy_sets *sets, const int32_t *point, ttci_sample *samples);

#endif
