/* The derivatives of the steps of a tally, under any model. */
#ifndef TTMI_STEP_ADJOINT_H
#define TTMI_STEP_ADJOINT_H

#include "solvers/solver.h"

/* `logs` are what the exact solver's `steps` gave. It adds to `derivatives`, or may give
 * TTMI_DECLINED. */
ttc_status ttmi_differentiate_steps(const ttmi_system *system, const ttmi_tally *tally,
                                    const double *logs, ttmi_derivatives *derivatives);

#endif
