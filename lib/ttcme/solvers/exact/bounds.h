/* What a series alone says about where its nodes can be, and so which box each gap needs. */
#ifndef TTMI_BOUNDS_H
#define TTMI_BOUNDS_H

#include "solvers/exact/box.h"
#include "solvers/solver.h"

typedef struct {
    const ttmi_model *model;
    const ttmi_state_table *table;
    size_t nodes;

    /* [snapshots][nodes]: the first and the last place that agree with all of a node's own cells.
     * They are NULL under a cyclic table, where a node can pass through every place in any gap. */
    uint8_t *low, *high;
} ttmi_bounds;

/* Makes room for any series of the group. The pool fails if memory runs out. */
void ttmi_bounds_init(ttmi_bounds *bounds, const ttmi_model *model, const ttmi_group *group,
                      ttci_pool *pool);

/* Sets the bounds of a series. It is false, and `obstacle` says where, if a node moves back. */
bool ttmi_bound_series(ttmi_bounds *bounds, const ttmi_series *series, ttmi_obstacle *obstacle);

/* The box for the gap that ends at a snapshot, and its number of states. */
void ttmi_box_of_gap(const ttmi_bounds *bounds, size_t snapshot, ttmi_box *box);
double ttmi_size_of_gap(const ttmi_bounds *bounds, size_t snapshot);

#endif
