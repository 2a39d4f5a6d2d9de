/* Cholesky's method, row by row. The column of a parameter that is not kept is 0 in the factor. */
#include "fit/cholesky.h"

#include <math.h>

bool ttmi_cholesky_factor(ttmi_cholesky *factor, const bool *wanted, double damping)
{
    bool complete = true;
    for (size_t i = 0; i < factor->matrix.rows; i++) {
        const double *entries = ttci_entry(factor->matrix, i, 0);
        double *row = ttci_entry(factor->lower, i, 0);
        for (size_t j = 0; j < i; j++) {
            const double *earlier = ttci_entry(factor->lower, j, 0);
            row[j] = factor->kept[j] ? (entries[j] - ttmi_dot(row, earlier, j)) / earlier[j] : 0;
        }
        double pivot = entries[i] + damping - ttmi_dot(row, row, i);
        double least = factor->least_pivot + factor->least_share * fabs(entries[i]);
        factor->kept[i] = wanted[i] && pivot > least;
        factor->dropped[i] = wanted[i] && !factor->kept[i];
        row[i] = factor->kept[i] ? sqrt(pivot) : 0;
        complete &= !factor->dropped[i];
    }
    return complete;
}

void ttmi_cholesky_solve(const ttmi_cholesky *factor, const double *b, double *x)
{
    size_t count = factor->matrix.rows;
    for (size_t i = 0; i < count; i++) {
        const double *row = ttci_entry(factor->lower, i, 0);
        x[i] = factor->kept[i] ? (b[i] - ttmi_dot(row, x, i)) / row[i] : 0;
    }
    for (size_t i = count; i-- > 0;) {
        if (!factor->kept[i])
            continue;
        const double *row = ttci_entry(factor->lower, i, 0);
        x[i] /= row[i];
        for (size_t j = 0; j < i; j++)
            x[j] -= row[j] * x[i];
    }
}

double ttmi_cholesky_slack(const ttmi_cholesky *factor, const double *form)
{
    size_t count = factor->matrix.rows;
    double slack = 0;
    for (size_t i = 0; i < count; i++) {
        if (!factor->dropped[i])
            continue;
        double null_vector[TTMI_MAX_PARAMETERS] = {0};
        ttmi_cholesky_solve(factor, ttci_entry(factor->matrix, i, 0), null_vector);
        null_vector[i] = -1;
        double change = fabs(ttmi_dot(form, null_vector, count));
        slack = fmax(slack, change / ttci_largest_modulus(null_vector, count));
    }
    return slack;
}
