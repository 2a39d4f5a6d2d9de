/* Work for threads, in pieces that do not depend on how many threads there are. Each piece has its
 * own derivatives, which are added in order, so that the sums always have the same bits. */
#ifndef TTMI_PIECES_H
#define TTMI_PIECES_H

#include "solvers/solver.h"

/* How many pieces to make, from 1 to `most`, of the series over boxes with `states` in all.
 * `like` are the derivatives that are wanted for a group of `nodes`, or NULL. */
size_t ttmi_piece_count(size_t most, double states, size_t nodes, const ttmi_derivatives *like);

/* The first item of a piece. */
static inline size_t ttmi_piece_start(size_t items, size_t pieces, size_t piece)
{
    return (size_t)((uint64_t)items * piece / pieces);
}

/* An array of derivatives that are all 0, with `by_weight` if `like` has it. The caller must check
 * the pool for failure. */
ttmi_derivatives *ttmi_take_derivatives(ttci_pool *pool, size_t count, size_t nodes,
                                        const ttmi_derivatives *like);

/* Adds such an array to `sum`. */
void ttmi_sum_derivatives(ttmi_derivatives *sum, const ttmi_derivatives *each, size_t count,
                          size_t nodes);

#endif
