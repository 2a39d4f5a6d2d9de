/* Black-box maximisation problems over a box of integer indices.
 *
 * A name and a seed fix an instance on every platform. An optimiser may use
 * the number of variables, the number of values of each, and problem_value();
 * nothing else.
 */
#ifndef BENCHMARKS_PROBLEMS_H
#define BENCHMARKS_PROBLEMS_H

#include <stdint.h>

typedef struct problem problem;

/* The i-th name, or NULL past the last. */
const char *problem_name(int i);

/* NULL for an unknown name. Release with problem_free(). */
problem *problem_new(const char *name, uint64_t seed);
void problem_free(problem *p);

int problem_variables(const problem *p);

/* Every variable takes the values 0 .. problem_levels() - 1. */
int problem_levels(const problem *p);

/* Larger is better; -INFINITY marks an infeasible point. */
double problem_value(const problem *p, const int32_t *x);

#endif
