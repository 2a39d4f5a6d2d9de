/* The interface of a tensor-train cross, which greedy.c and alternating.c each implement.
 *
 * A driver creates a cross with one of the two cores, starts it at a point, and sweeps. The cross
 * approximates the tensor of *weights*: exp(score / tau) at a temperature tau > 0, and f itself at
 * tau = 0. A function that returns bool returns false when the run has stopped.
 */
#ifndef TTCI_CROSS_H
#define TTCI_CROSS_H

#include "base/train.h"
#include "evaluation/evaluator.h"

typedef struct ttci_cross ttci_cross;

typedef struct {
    /* The size of the core's own struct, whose first member is a ttci_cross. */
    size_t size;

    /* Makes the first index sets from a point, whose weight must not be 0. */
    bool (*start)(ttci_cross *cross, const int32_t *point);

    /* Visits every bond once. Drivers call it through ttci_cross_sweep(). */
    bool (*sweep)(ttci_cross *cross);

    /* Offers a point as a pivot at every bond. The next sweep takes it where it helps. */
    bool (*add_point)(ttci_cross *cross, const int32_t *point);

    /* Gives a new train, or NULL if the cross has none yet. With a temperature, its entries
     * approximate exp((score - *shift) / tau). */
    ttc_status (*export_train)(ttci_cross *cross, ttc_tt **out, double *shift);

    /* Frees what the core owns, whether or not it was started. */
    void (*release)(ttci_cross *cross);
} ttci_core;

struct ttci_cross {
    const ttci_core *core;
    ttci_evaluator *ev;
    double tau;       /* the temperature, or 0 for none */
    double threshold; /* a residual up to this share of the largest weight gives no pivot */
    bool stuck;       /* the last round made no progress, so add_point() should try harder */
    size_t max_rank;
    size_t sweeps; /* how many are done */

    /* What the last sweep found. */
    double residual; /* the largest, as a share of the largest weight: the paper's E / L(g_max) */
    bool grew;       /* it raised a rank, or found that the next sweep may */
    bool capped;     /* max_rank kept a rank from growing */
};

extern const ttci_core ttci_greedy_core, ttci_alternating_core;

/* Returns NULL if memory ran out, which stops the run. */
ttci_cross *ttci_cross_create(ttci_evaluator *ev, const ttci_core *core, double tau);
void ttci_cross_destroy(ttci_cross *cross);

bool ttci_cross_sweep(ttci_cross *cross);

/* The direction of the sweep under way, or else of the next. Sweeps take turns. */
static inline bool ttci_cross_left_to_right(const ttci_cross *cross)
{
    return cross->sweeps % 2 == 0;
}

#endif
