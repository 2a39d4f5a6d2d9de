/* The inside of a problem. */
#ifndef TTCI_PROBLEM_H
#define TTCI_PROBLEM_H

#include "problem/description.h"

#include <stdbool.h>
#include <ttcross/ttcross.h>

/* Whatever evaluates single points while the caller's thread goes on. */
typedef struct {
    size_t count;
    ttc_worker_start start_one;
    ttc_worker_wait wait_for_any;
    void *user;
} ttci_workers;

struct ttc_problem {
    ttc_objective scalar; /* at most one of these two is set */
    ttc_batch_objective batch;
    void *user;
    void (*cleanup)(void *user);
    ttci_description description;
    ttci_workers workers; /* the caller's own, if their count is not 0 */
    size_t dims;
    int32_t sizes[];
};

/* Whether the problem has no predicate, linear constraint, permutation or condition. */
bool ttci_problem_is_box(const ttc_problem *p);

/* The error, if the problem has no objective. */
ttc_status ttci_check_objective(const ttc_problem *p);

/* The error, if a scalar objective's value asks for one. */
ttc_status ttci_check_value(double value);

/* ttc_problem_evaluate() without the checks. */
ttc_status ttci_problem_call(const ttc_problem *p, const int32_t *indices, size_t count,
                             double *values);

/* Checks `count` rows against the sizes; `name` is what the message calls one. */
ttc_status ttci_check_indices(const char *name, const int32_t *indices, size_t count, size_t dims,
                              const int32_t *sizes);

ttc_status ttci_check_sizes(size_t dims, const int32_t *sizes);

#endif
