/* One instance of a problem whose space is not a plain box: its constraints, and its objective. */
#ifndef BENCHMARKS_SPACE_INSTANCE_H
#define BENCHMARKS_SPACE_INSTANCE_H

#include "base/random.h"

#include <stdbool.h>
#include <ttcross/ttcross.h>

enum { MAX_DIMS = 64, MAX_LINEAR = 8, TABLE_ROWS = 128 };

/* low <= the sum of coefficients[k] * x[k] <= high. */
typedef struct {
    double coefficients[MAX_DIMS], low, high;
} linear_constraint;

typedef struct instance instance;

struct instance {
    int dims;
    int32_t sizes[MAX_DIMS];
    bool unordered[MAX_DIMS];

    int permuted;      /* The first so many variables are a permutation. */
    int subset_size;   /* Unless 0, exactly so many variables are 1. */
    bool by_predicate; /* The library learns of the subset's size only through a predicate. */
    bool increasing;   /* Each variable is larger than the one before. */
    int linear_count;
    linear_constraint linear[MAX_LINEAR];

    /* A conditional variable matters only while its parent, an earlier variable, matters and has
     * the given value. */
    bool conditional[MAX_DIMS];
    int parent[MAX_DIMS];
    int32_t parent_value[MAX_DIMS];

    /* Larger is better. Each family says what it keeps in the two tables. */
    double (*value)(const instance *p, const int32_t *x);
    double a[TABLE_ROWS][MAX_DIMS], b[TABLE_ROWS][MAX_DIMS];
};

/* Whether variable k matters at the point x. */
bool instance_matters(const instance *p, const int32_t *x, int k);

/* Whether x is a point of the space, with 0 in each variable that does not matter. */
bool instance_allows(const instance *p, const int32_t *x);

/* Draws a feasible point: uniformly, but that each value of a parent is equally likely. */
void instance_draw(const instance *p, ttci_random *random, int32_t *x);

/* The instance as a problem of the library. Its objective ends the program at a forbidden point. */
ttc_problem *instance_describe(instance *p);

#endif
