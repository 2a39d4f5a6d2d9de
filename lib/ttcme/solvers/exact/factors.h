/* What a snapshot says about each state of a box: the product of a factor for each axis. */
#ifndef TTMI_FACTORS_H
#define TTMI_FACTORS_H

#include "base/memory.h"
#include "solvers/exact/box.h"
#include "solvers/exact/loops.h"

/* A factor for each kind of cell, by the place of the node's true state. None is above 1. */
typedef struct {
    double of_cell[TTCME_POSITIVE - TTCME_AWAY + 1][TTMI_STATES];
} ttmi_cell_factors;

static inline const double *ttmi_factors_of_cell(const ttmi_cell_factors *by_cell, int8_t cell)
{
    return by_cell->of_cell[cell - TTCME_AWAY];
}

/* Makes room for boxes of up to `most_states`. The pool fails if memory runs out. */
void ttmi_factors_init(ttmi_factors *factors, size_t most_states, ttci_pool *pool);

/* Leaves out the nodes that the box holds still. Returns the least product of positive factors. */
double ttmi_fill_factors(ttmi_factors *factors, const ttmi_box *box,
                         const ttmi_cell_factors *by_cell, const int8_t *snapshot);

#endif
