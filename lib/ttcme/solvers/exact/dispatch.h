/* Choosing a kernel at run time. */
#ifndef TTMI_DISPATCH_H
#define TTMI_DISPATCH_H

#include "solvers/exact/kernel.h"
#include "solvers/exact/loops.h"

/* The kernels that this processor can run, portable first and best last; NULL past the end. */
const ttmi_kernel *ttmi_kernel_at(size_t level);

const ttmi_kernel *ttmi_best_kernel(void);

/* The same for the loops of the filter and the adjoint. */
const ttmi_loops *ttmi_loops_at(size_t level);
const ttmi_loops *ttmi_best_loops(void);

#endif
