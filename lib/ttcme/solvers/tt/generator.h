/* The generator A of the master equation, dp/dt = A p, as a tensor-train matrix.
 *
 * A train stands for a matrix when each of its variables is a pair: with n stages, the value
 * i * n + j is row i and column j. The row is the later stage, and the column the earlier one.
 */
#ifndef TTMI_GENERATOR_H
#define TTMI_GENERATOR_H

#include "base/train.h"
#include "solvers/tt/layout.h"

enum { TTMI_MAX_STAGE_PAIRS = TTMI_STATES * TTMI_STATES };

/* The value of a node's variable in a matrix, if its mode has this size. */
static inline size_t ttmi_stage_pair(size_t size, size_t from, size_t to)
{
    return to * size + from;
}

/* The generator's rank at an inner bond that this many carriers span. */
size_t ttmi_generator_rank(size_t carriers);

/* D (A + shift I) inverse(D) on the states of `modes`, which are by position. The diagonal matrix D
 * holds their scales. The result is NULL if memory ran out. */
ttc_tt *ttmi_generator(const ttmi_layout *layout, const ttmi_mode *modes, double shift);

#endif
