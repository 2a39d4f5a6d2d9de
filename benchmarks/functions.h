/* The functions of the interpolation benchmark. */
#ifndef BENCHMARKS_FUNCTIONS_H
#define BENCHMARKS_FUNCTIONS_H

#include <ttcross/ttcross.h>

typedef struct {
    const char *name;
    size_t dims;
    int32_t size;
    double error; /* to be reached */
    ttc_objective f;
} test_function;

/* NULL for an unknown name. */
const test_function *find_function(const char *name);

/* The Gauss-Legendre rule on [0, 1] at whose nodes ising-c is taken; set by find_function(). */
enum { GAUSS_POINTS = 33 };
extern double gauss_nodes[GAUSS_POINTS], gauss_weights[GAUSS_POINTS];

#endif
