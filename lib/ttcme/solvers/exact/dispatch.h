/* Choosing a kernel at run time. */
#ifndef TTMI_DISPATCH_H
#define TTMI_DISPATCH_H

#include "solvers/exact/kernel.h"

/* The kernels that this processor can run, portable first and best last; NULL past the end. */
const ttmi_kernel *ttmi_kernel_at(size_t level);

const ttmi_kernel *ttmi_best_kernel(void);

#endif
