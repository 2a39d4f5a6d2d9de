/* The exact log-probabilities of the steps of a tally, over all the states of a group. */
#ifndef TTMI_EXACT_STEPS_H
#define TTMI_EXACT_STEPS_H

#include "solvers/exact/kernel.h"
#include "solvers/solver.h"

/* The exact solver's `steps` (see solver.h), with a given kernel. `work` receives the number of its
 * multiply-adds. The values do not depend on the number of threads. */
ttc_status ttmi_exact_steps(const ttmi_system *system, const ttmi_kernel *kernel,
                            const ttmi_tally *tally, double *logs, double *work);

#endif
