/* Arithmetic on the entries that a cross works with.
 *
 * At temperature tau > 0 an entry is mantissa * exp(exponent / tau), with the exponent in the units
 * of f. Every entry has an exponent of its own, so no contrast can overflow or underflow, and a
 * scaling of f and tau by a power of two changes no decision. At tau = 0 the cross works on f
 * itself: an entry is its mantissa, and exponents are neither stored nor read.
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
    double *mantissas, *exponents;
    size_t stride;
} ttci_weights;

/* The view that starts at one entry of another. */
static inline ttci_weights ttci_weights_from(ttci_weights w, size_t row, size_t column)
{
    size_t offset = row * w.stride + column;
    return (ttci_weights){w.mantissas + offset, w.exponents ? w.exponents + offset : NULL,
                          w.stride};
}

static inline ttci_weight ttci_weight_at(ttci_weights w, size_t row, size_t column)
{
    size_t offset = row * w.stride + column;
    return (ttci_weight){w.mantissas[offset], w.exponents ? w.exponents[offset] : 0};
}

/* A multiplier in an elimination. `slack` bounds the rounding error of its exponent. */
typedef struct {
    double mantissa, exponent, slack;
} ttci_ratio;

ttci_ratio ttci_weight_ratio(ttci_weight a, ttci_weight b);

ttci_weight ttci_weight_of_score(double score, double tau);
void ttci_weights_set(ttci_weights out, const double *scores, size_t count, double tau);

/* |a| / |b|, which may be 0 or infinite; 0 when a is 0. */
double ttci_weight_relative(ttci_weight a, ttci_weight b, double tau);

/* The first entry of the largest modulus. */
size_t ttci_weights_largest(ttci_weights w, size_t count, double tau);

/* out[i] -= sum over t of ratios[t] * rows[t][i], for i below `count`. With a temperature, a result
 * that is only rounding error becomes 0. */
void ttci_weights_subtract(ttci_weights out, size_t count, ttci_weights rows,
                           const ttci_ratio *ratios, size_t terms, double tau);

#endif
