/* Yardsticks, compiled for the machine that runs them. */
#ifndef BENCHMARKS_BASELINE_H
#define BENCHMARKS_BASELINE_H

#include "solvers/solver.h"

/* Plain uniformisation over all states, with a start state in each vector lane. It takes equal,
 * short gaps only. A series ends when its term is at most `tolerance` times its sum. Writes the
 * log-probability of each step, and returns the seconds that the computing took. */
double baseline_steps(const ttmi_system *system, const ttmi_tally *tally, double tolerance,
                      double *logs);

/* One core's multiply-adds a second, on values in registers. */
double peak_multiply_adds(void);

#endif
