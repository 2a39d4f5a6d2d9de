/* The Cholesky factor of a symmetric matrix over the parameters, which may be singular: a parameter
 * that adds too little to those before it is dropped. */
#ifndef TTMI_CHOLESKY_H
#define TTMI_CHOLESKY_H

#include "base/dense.h"
#include "model/model.h"

typedef struct {
    /* Set by the caller. A pivot must exceed least_pivot + least_share * its diagonal entry. */
    ttci_matrix matrix;
    ttci_matrix lower; /* room for the factor */
    double least_pivot, least_share;

    bool kept[TTMI_MAX_PARAMETERS], dropped[TTMI_MAX_PARAMETERS];
} ttmi_cholesky;

/* Factors the wanted rows and columns of matrix + damping I. False if any is dropped. */
bool ttmi_cholesky_factor(ttmi_cholesky *factor, const bool *wanted, double damping);

/* Solves for the parameters that were kept. The other entries of `x` are 0. */
void ttmi_cholesky_solve(const ttmi_cholesky *factor, const double *b, double *x);

/* How much a linear form of the parameters changes along the null vectors of the matrix, each with
 * a largest entry of 1. It is 0 for a form that the matrix determines. */
double ttmi_cholesky_slack(const ttmi_cholesky *factor, const double *form);

static inline double ttmi_dot(const double *a, const double *b, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

#endif
