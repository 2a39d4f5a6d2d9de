/* Black-box maximisation problems over a box of integer indices.
 *
 * A name and a seed fix an instance on every platform. An optimiser may use the number of
 * variables, the size of each, whether it is unordered, and problem_value(); nothing else.
 */
#ifndef BENCHMARKS_PROBLEMS_H
#define BENCHMARKS_PROBLEMS_H

#include <stdbool.h>
#include <stdint.h>

typedef struct problem problem;

/* The i-th name in the suite "main", "other", "wide" or "small"; NULL past the last. */
const char *problem_name(const char *suite, int i);

/* NULL for an unknown name. Release with problem_free(). */
problem *problem_new(const char *name, uint64_t seed);
void problem_free(problem *p);

/* Puts the variables in a random order, which the instance fixes. */
void problem_shuffle(problem *p);

/* Where variable k was before the shuffle. It is for the benchmark, and not for an optimiser. */
int problem_original_place(const problem *p, int k);

int problem_variables(const problem *p);

/* Variable k takes the values 0 .. problem_size() - 1. */
int problem_size(const problem *p, int k);
bool problem_unordered(const problem *p, int k);

/* Larger is better; -INFINITY marks an infeasible point. */
double problem_value(const problem *p, const int32_t *x);

#endif
