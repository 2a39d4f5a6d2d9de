/* Arithmetic on weights, the entries of the tensor that the greedy cross approximates.
 *
 * At a temperature tau > 0 a weight is mantissa * exp(exponent * unit / tau), where the unit is a
 * power of two. Every weight has an exponent of its own, so none overflows or underflows however
 * far apart the scores are, and scaling f and tau by a power of two changes no decision. At tau = 0
 * the cross works on f itself: a weight is its mantissa, and arrays store no exponents.
 */
#ifndef TTCI_WEIGHTS_H
#define TTCI_WEIGHTS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double mantissa, exponent;
} ttci_weight;

/* A view of a vector, or of a matrix whose rows lie `stride` apart. */
typedef struct {
    double *mantissas;
    double *exponents; /* NULL at tau = 0 */
    size_t stride;
} ttci_weights;

/* A quotient of weights, as Gaussian elimination multiplies a row by. */
typedef struct {
    double mantissa, exponent;
    double exponent_error; /* a bound on the exponent's rounding error */
} ttci_multiplier;

/* The view that starts at one entry of another. */
static inline ttci_weights ttci_weights_from(ttci_weights view, size_t row, size_t column)
{
    size_t offset = row * view.stride + column;
    view.mantissas += offset;
    if (view.exponents)
        view.exponents += offset;
    return view;
}

static inline ttci_weight ttci_weight_at(ttci_weights view, size_t row, size_t column)
{
    size_t offset = row * view.stride + column;
    return (ttci_weight){.mantissa = view.mantissas[offset],
                         .exponent = view.exponents ? view.exponents[offset] : 0};
}

/* The score that an exponent of 1 stands for. */
double ttci_exponent_unit(double tau);

/* The paper's tempered likelihood, exp(score / tau); or the score itself at tau = 0. */
ttci_weight ttci_weight_of_score(double score, double tau);

/* Sets out[i] to the weight of scores[i], for i below `count`. */
void ttci_weights_set(ttci_weights out, const double *scores, size_t count, double tau);

/* a / b. */
ttci_multiplier ttci_weight_divide(ttci_weight a, ttci_weight b);

/* |a| / |b| as a plain number, which may be infinite. It is 0 whenever a is 0. */
double ttci_weight_relative(ttci_weight a, ttci_weight b, double tau);

/* The position of the first entry with the largest modulus. */
size_t ttci_weights_largest(ttci_weights vector, size_t count, double tau);

/* out[i] -= sum over t < terms of multipliers[t] * rows[t][i], for i below `count`. With a
 * temperature, a result that is only rounding error becomes 0. */
void ttci_weights_subtract(ttci_weights out, size_t count, ttci_weights rows,
                           const ttci_multiplier *multipliers, size_t terms, double tau);

#endif
