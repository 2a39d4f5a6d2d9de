/* The generator A of the master equation, dp/dt = A p, as a tensor-train matrix.
 *
 * A train stands for a matrix when each of its variables is a pair: with n states, the value
 * i * n + j is row i and column j. The row is the later state, and the column the earlier one.
 */
#ifndef TTMI_GENERATOR_H
#define TTMI_GENERATOR_H

#include "base/train.h"
#include "solvers/tt/layout.h"

/* The values of one node's variable in a matrix, as ttmi_state_pair() numbers them. */
enum { TTMI_S_TO_S, TTMI_I_TO_S, TTMI_S_TO_I, TTMI_I_TO_I, TTMI_STATE_PAIRS };

static inline int32_t ttmi_state_pair(int32_t from, int32_t to)
{
    return to * TTMI_SIS_STATES + from;
}

/* The generator's rank at an inner bond that this many carriers span. */
size_t ttmi_generator_rank(size_t carriers);

/* D (A + shift I) inverse(D), where the diagonal matrix D multiplies the infected state at position
 * k by scales[k]. `scales` may be NULL for ones. The result is NULL if memory ran out. */
ttc_tt *ttmi_generator(const ttmi_layout *layout, const double *scales, double shift);

#endif
