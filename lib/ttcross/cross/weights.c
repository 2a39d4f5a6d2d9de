/* Plain and tempered arithmetic for the greedy cross. */
#include "cross/weights.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Exponents are kept within this modulus, so that their sums stay finite. Any finite score is, once
 * divided by EXPONENT_UNIT. At a temperature below TINY_TAU, scores near underflow matter and would
 * lose digits by that division, so there the unit is 1 and the largest scores are clipped. */
#define LARGEST_EXPONENT 1e300
#define EXPONENT_UNIT 0x1p28
#define TINY_TAU 1e-280

/* The relative rounding errors that an exponent and a mantissa are taken to carry. */
#define EXPONENT_ROUNDING (16 * DBL_EPSILON)
#define MANTISSA_ROUNDING (64 * DBL_EPSILON)

/* At a tiny tau, the error of an exponent could explain any sum. So no more than this share of a
 * term is put down to rounding. */
#define MAX_ROUNDING_SHARE 1e-3

/* A term is left out of a sum if it is below exp(-NEGLIGIBLE_LOG) times the leading one. */
#define NEGLIGIBLE_LOG 300

/* A mantissa outside this range is moved into the exponent. */
#define SMALLEST_MANTISSA 0x1p-60
#define LARGEST_MANTISSA 0x1p60

double ttci_exponent_unit(double tau) { return tau < TINY_TAU ? 1 : EXPONENT_UNIT; }

ttci_weight ttci_weight_of_score(double score, double tau)
{
    if (tau == 0)
        return (ttci_weight){.mantissa = score};
    if (score == -INFINITY)
        return (ttci_weight){.mantissa = 0};
    double exponent = score / ttci_exponent_unit(tau);
    return (ttci_weight){.mantissa = 1,
                         .exponent = fmax(-LARGEST_EXPONENT, fmin(exponent, LARGEST_EXPONENT))};
}

void ttci_weights_set(ttci_weights out, const double *scores, size_t count, double tau)
{
    if (!out.exponents) {
        memcpy(out.mantissas, scores, count * sizeof *scores);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        ttci_weight weight = ttci_weight_of_score(scores[i], tau);
        out.mantissas[i] = weight.mantissa;
        out.exponents[i] = weight.exponent;
    }
}

ttci_multiplier ttci_weight_divide(ttci_weight a, ttci_weight b)
{
    return (ttci_multiplier){
        .mantissa = a.mantissa / b.mantissa,
        .exponent = a.exponent - b.exponent,
        .exponent_error = EXPONENT_ROUNDING * (fabs(a.exponent) + fabs(b.exponent)),
    };
}

double ttci_weight_relative(ttci_weight a, ttci_weight b, double tau)
{
    if (a.mantissa == 0)
        return 0;
    if (b.mantissa == 0)
        return INFINITY;
    double ratio = fabs(a.mantissa / b.mantissa);
    if (a.exponent == b.exponent) /* as they always are at tau = 0 */
        return ratio;
    return ratio * exp((a.exponent - b.exponent) / tau * ttci_exponent_unit(tau));
}

static size_t largest_plain(const double *values, size_t count)
{
    size_t best = 0;
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        if (fabs(values[i]) > largest) {
            largest = fabs(values[i]);
            best = i;
        }
    }
    return best;
}

size_t ttci_weights_largest(ttci_weights vector, size_t count, double tau)
{
    if (!vector.exponents)
        return largest_plain(vector.mantissas, count);
    size_t best = 0;
    for (size_t i = 1; i < count; i++) {
        ttci_weight weight = ttci_weight_at(vector, 0, i);
        if (ttci_weight_relative(weight, ttci_weight_at(vector, 0, best), tau) > 1)
            best = i;
    }
    return best;
}

/* It takes four rows at a time, which saves loads and stores of `out`. */
static void subtract_plain(double *restrict out, size_t count, const double *restrict rows,
                           size_t stride, const ttci_multiplier *multipliers, size_t terms)
{
    size_t t = 0;
    for (; t + 4 <= terms; t += 4, rows += 4 * stride) {
        double a = multipliers[t].mantissa, b = multipliers[t + 1].mantissa;
        double c = multipliers[t + 2].mantissa, d = multipliers[t + 3].mantissa;
        for (size_t i = 0; i < count; i++)
            out[i] = out[i] - a * rows[i] - b * rows[stride + i] - c * rows[2 * stride + i] -
                     d * rows[3 * stride + i];
    }
    for (; t < terms; t++, rows += stride)
        for (size_t i = 0; i < count; i++)
            out[i] -= multipliers[t].mantissa * rows[i];
}

/* The expression entry - (sum over t < products of multipliers[t] * column[t]). */
typedef struct {
    ttci_weight entry;
    ttci_weights column;
    const ttci_multiplier *multipliers;
    size_t products;
} difference;

/* Term t of a difference, with its sign. The products come first, and the entry last. */
static ttci_multiplier term_of(const difference *expression, size_t t)
{
    if (t == expression->products) {
        ttci_weight entry = expression->entry;
        return (ttci_multiplier){
            .mantissa = entry.mantissa,
            .exponent = entry.exponent,
            .exponent_error = EXPONENT_ROUNDING * fabs(entry.exponent),
        };
    }
    ttci_weight factor = ttci_weight_at(expression->column, t, 0);
    const ttci_multiplier *multiplier = &expression->multipliers[t];
    return (ttci_multiplier){
        .mantissa = -factor.mantissa * multiplier->mantissa,
        .exponent = factor.exponent + multiplier->exponent,
        .exponent_error = EXPONENT_ROUNDING * fabs(factor.exponent) + multiplier->exponent_error,
    };
}

/* Of the terms that are not 0, the one with the largest exponent. */
static ttci_multiplier leading_term(const difference *expression)
{
    ttci_multiplier leading = {.exponent = -INFINITY};
    for (size_t t = 0; t <= expression->products; t++) {
        ttci_multiplier term = term_of(expression, t);
        if (term.mantissa != 0 && term.exponent > leading.exponent)
            leading = term;
    }
    return leading;
}

/* Adds up the terms at the exponent of the leading one, as in a log-sum-exp. Here `tau` is in the
 * unit of the exponents. */
static ttci_weight sum_tempered(const difference *expression, double tau)
{
    ttci_multiplier leading = leading_term(expression);
    double sum = 0, rounding_error = 0;
    for (size_t t = 0; t <= expression->products; t++) {
        ttci_multiplier term = term_of(expression, t);
        double gap = leading.exponent - term.exponent;
        double gap_error = term.exponent_error + leading.exponent_error;
        if (term.mantissa == 0 || gap > gap_error + NEGLIGIBLE_LOG * tau)
            continue;
        /* Exponents that differ by rounding alone count as equal, so that their terms can cancel
         * however small tau is. */
        double value = gap <= gap_error ? term.mantissa : term.mantissa * exp(-gap / tau);
        sum += value;
        rounding_error +=
            fabs(value) * fmin(MANTISSA_ROUNDING + gap_error / tau, MAX_ROUNDING_SHARE);
    }
    if (fabs(sum) <= rounding_error)
        return (ttci_weight){.mantissa = 0};
    if (fabs(sum) < SMALLEST_MANTISSA || fabs(sum) > LARGEST_MANTISSA)
        return (ttci_weight){.mantissa = copysign(1, sum),
                             .exponent = leading.exponent + tau * log(fabs(sum))};
    return (ttci_weight){.mantissa = sum, .exponent = leading.exponent};
}

void ttci_weights_subtract(ttci_weights out, size_t count, ttci_weights rows,
                           const ttci_multiplier *multipliers, size_t terms, double tau)
{
    if (!out.exponents) {
        subtract_plain(out.mantissas, count, rows.mantissas, rows.stride, multipliers, terms);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        difference expression = {
            .entry = ttci_weight_at(out, 0, i),
            .column = ttci_weights_from(rows, 0, i),
            .multipliers = multipliers,
            .products = terms,
        };
        ttci_weight result = sum_tempered(&expression, tau / ttci_exponent_unit(tau));
        out.mantissas[i] = result.mantissa;
        out.exponents[i] = result.exponent;
    }
}
