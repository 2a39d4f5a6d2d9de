/* The steps of a tally under a model whose nodes only move forward: si, sir and seir. */
#ifndef TTMI_BOX_STEPS_H
#define TTMI_BOX_STEPS_H

#include "solvers/exact/kernel.h"
#include "solvers/solver.h"

/* The number of states in the box of each step: the largest, and their sum. */
void ttmi_measure_step_boxes(const ttmi_state_table *table, const ttmi_tally *tally,
                             double *largest, double *total);

/* The exact solver's `steps` (see solver.h). The values do not depend on the number of threads. */
ttc_status ttmi_box_steps(const ttmi_system *system, const ttmi_kernel *kernel,
                          const ttmi_tally *tally, double *logs);

#endif
