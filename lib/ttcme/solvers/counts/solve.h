/* Solving the lumped steps of a plan, one start at a time. */
#ifndef TTMI_COUNTS_SOLVE_H
#define TTMI_COUNTS_SOLVE_H

#include "solvers/counts/plan.h"

/* A rough estimate of the time that a plan takes; infinite if a chain is too large. */
ttc_status ttmi_plan_seconds(const ttmi_count_plan *plan, double *seconds);

/* Writes the log-probability of each lumped step, for any one arrangement of its end. It is -inf
 * if the step is impossible, or out of range. */
ttc_status ttmi_solve_plan(const ttmi_count_plan *plan, double *logs);

/* The same, and adds to `by_parameter` the derivatives of the sum of `weights` times those. If
 * there is no quick and safe way to them, it sets `declined` and adds nothing. */
ttc_status ttmi_differentiate_plan(const ttmi_count_plan *plan, const double *weights, double *logs,
                                   double *by_parameter, bool *declined);

#endif
