/* The generator of the master equation as a tensor-train matrix.
 *
 * A train stands for a matrix when each of its variables is a pair: value i * n + j is row i and
 * column j. Rows are the later state.
 */
#ifndef TTMI_GENERATOR_H
#define TTMI_GENERATOR_H

#include "base/train.h"
#include "solvers/solver.h"

/* The nodes in the order of the train. Each link is carried across the bonds between its ends by
 * one of them, so the generator's rank at a bond is 2 + 2 * (the carriers that span it). */
typedef struct {
    ttci_pool pool;
    const ttcme_model *model;
    const ttcme_network *network;
    size_t nodes;
    size_t *node_at, *place_of;
    size_t *first, *last; /* for each place, the outermost places to which it carries links */
    size_t width;         /* the most carriers at a bond */
} ttmi_layout;

/* The pool must be freed either way. */
ttc_status ttmi_layout_init(ttmi_layout *l, const ttmi_system *system);

/* Orders each connected part by its Fiedler vector, which keeps linked nodes close. */
ttc_status ttmi_fiedler_order(const ttcme_network *network, size_t *node_at);

/* D (A + shift I) inverse(D), where D multiplies the infected state at place k by scales[k]; NULL
 * for ones. NULL if memory ran out. */
ttc_tt *ttmi_generator(const ttmi_layout *l, const double *scales, double shift);

/* The rate at which a node changes, in a state of all the nodes. */
double ttmi_flip_rate(const ttmi_layout *l, const int8_t *state, size_t node);

#endif
