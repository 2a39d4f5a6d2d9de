/* Solving a batch, in a version for each level of processor. */
#ifndef TTMI_LANES_FILTER_H
#define TTMI_LANES_FILTER_H

#include "solvers/lanes/batch.h"

/* The last two exist on x86-64 only, and not every processor can run them. */
ttc_status ttmi_solve_batch_portable(const ttmi_batch *batch);
ttc_status ttmi_solve_batch_avx2(const ttmi_batch *batch);
ttc_status ttmi_solve_batch_avx512(const ttmi_batch *batch);

#endif
