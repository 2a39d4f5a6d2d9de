/* What the two cross cores have in common. A driver creates one, starts it at a point, and sweeps.
 * A function that returns bool returns false when the run has stopped. */
#ifndef TTCI_CROSS_H
#define TTCI_CROSS_H

#include "base/train.h"
#include "evaluation/evaluator.h"

typedef struct ttci_cross ttci_cross;

typedef struct {
    size_t size; /* of the core's own struct, which starts with a ttci_cross */
    bool (*start)(ttci_cross *c, const int32_t *point); /* its weight must not be 0 */
    bool (*sweep)(ttci_cross *c);

    /* Offers a point as a pivot at every bond. */
    bool (*add_point)(ttci_cross *c, const int32_t *point);

    /* The train, or NULL if there is none yet. Tempered weights are relative to the score `shift`.
     */
    ttc_status (*export_train)(ttci_cross *c, ttc_tt **out, double *shift);

    void (*release)(ttci_cross *c);
} ttci_core;

struct ttci_cross {
    const ttci_core *core;
    ttci_evaluator *ev;
    double tau;       /* 0: the cross works on f itself */
    double threshold; /* a residual up to this, relative to the largest weight, is left alone */
    size_t max_rank;
    size_t sweeps; /* done; an even count means that the next runs from left to right */

    /* What the last sweep met. */
    double residual; /* the largest, relative to the largest weight: the paper's E / L(g_max) */
    bool grew;       /* it raised a rank, or may yet */
    bool capped;     /* the rank limit held a bond back */
};

extern const ttci_core ttci_greedy_core, ttci_alternating_core;

/* NULL if memory ran out, which stops the run. */
ttci_cross *ttci_cross_create(ttci_evaluator *ev, const ttci_core *core, double tau);
void ttci_cross_destroy(ttci_cross *c);

bool ttci_cross_sweep(ttci_cross *c);

#endif
