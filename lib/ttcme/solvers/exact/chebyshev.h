/* The fast path of the exact solver for transitions from one state over gaps of medium length. */
#ifndef TTMI_CHEBYSHEV_H
#define TTMI_CHEBYSHEV_H

#include "solvers/exact/target.h"
#include "solvers/exact/workspace.h"

/* The weights of the series for one gap. A thread keeps them from call to call on one chain, since
 * most data have few distinct gaps. Start from {0}. */
typedef struct {
    double gap, weights[TTMI_MAX_TERMS];
} ttmi_chebyshev;

/* Sets the mass of each target with a medium gap that a Chebyshev series from `start` gives
 * accurately. The chain must be plain. The masses of those targets must be 0 at first. */
void ttmi_solve_medium_gaps(const ttmi_chain *chain, ttmi_workspace *space, ttmi_chebyshev *series,
                            uint32_t start, ttmi_target *targets, size_t count);

#endif
