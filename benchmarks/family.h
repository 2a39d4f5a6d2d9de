/* What the files that define problems share: a family, and an instance of one. */
#ifndef BENCHMARKS_FAMILY_H
#define BENCHMARKS_FAMILY_H

#include "problems.h"

#define PI 3.14159265358979323846
enum { RANDOM_COUNT = 1 << 15, MOST_VARIABLES = 5000 };

typedef struct {
    const char *name;
    int variables, levels;
    double (*value)(const problem *, const int32_t *);
    /* [variables], or NULL if each has `levels` values. A negative size marks an unordered one. */
    const int *sizes;
} family;

struct problem {
    int d, n;
    const family *family;
    double u[RANDOM_COUNT]; /* the instance: uniform on [0, 1) */
    bool shuffled;
    int order[MOST_VARIABLES]; /* the optimiser's variable k is the family's order[k] */
};

static inline double signed_random(const problem *p, int i) { return 2 * p->u[i] - 1; }

#endif
