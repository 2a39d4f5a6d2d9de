/* Plain and tempered arithmetic for the crosses. */
#include "cross/weights.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Scores are clipped here, so that sums of exponents stay finite. */
#define LARGEST_EXPONENT 1e300
#define ROUNDING (16 * DBL_EPSILON)

ttci_ratio ttci_weight_ratio(ttci_weight a, ttci_weight b)
{
    return (ttci_ratio){a.mantissa / b.mantissa, a.exponent - b.exponent,
                        ROUNDING * (fabs(a.exponent) + fabs(b.exponent))};
}

ttci_weight ttci_weight_of_score(double score, double tau)
{
    if (tau == 0)
        return (ttci_weight){score, 0};
    if (score == -INFINITY)
        return (ttci_weight){0, 0};
    return (ttci_weight){1, fmax(-LARGEST_EXPONENT, fmin(score, LARGEST_EXPONENT))};
}

void ttci_weights_set(ttci_weights out, const double *scores, size_t count, double tau)
{
    if (!out.exponents) {
        memcpy(out.mantissas, scores, count * sizeof *scores);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        ttci_weight w = ttci_weight_of_score(scores[i], tau);
        out.mantissas[i] = w.mantissa;
        out.exponents[i] = w.exponent;
    }
}

double ttci_weight_relative(ttci_weight a, ttci_weight b, double tau)
{
    if (a.mantissa == 0 || b.mantissa == 0)
        return a.mantissa == 0 ? 0 : INFINITY;
    double ratio = fabs(a.mantissa / b.mantissa);
    return a.exponent == b.exponent ? ratio : ratio * exp((a.exponent - b.exponent) / tau);
}

size_t ttci_weights_largest(ttci_weights w, size_t count, double tau)
{
    size_t best = 0;
    if (!w.exponents) {
        double largest = 0;
        for (size_t i = 0; i < count; i++)
            if (fabs(w.mantissas[i]) > largest) {
                largest = fabs(w.mantissas[i]);
                best = i;
            }
        return best;
    }
    for (size_t i = 1; i < count; i++)
        if (ttci_weight_relative(ttci_weight_at(w, 0, i), ttci_weight_at(w, 0, best), tau) > 1)
            best = i;
    return best;
}

static void subtract_plain(double *restrict out, size_t count, const double *restrict rows,
                           size_t stride, const ttci_ratio *ratios, size_t terms)
{
    size_t t = 0;
    for (; t + 4 <= terms; t += 4, rows += 4 * stride) {
        double a = ratios[t].mantissa, b = ratios[t + 1].mantissa;
        double c = ratios[t + 2].mantissa, d = ratios[t + 3].mantissa;
        for (size_t i = 0; i < count; i++)
            out[i] = out[i] - a * rows[i] - b * rows[stride + i] - c * rows[2 * stride + i] -
                     d * rows[3 * stride + i];
    }
    for (; t < terms; t++, rows += stride)
        for (size_t i = 0; i < count; i++)
            out[i] -= ratios[t].mantissa * rows[i];
}

/* Term t of the sum for one entry; the last is the entry itself. */
static ttci_ratio term_of(ttci_weight entry, ttci_weights rows, const ttci_ratio *ratios,
                          size_t terms, size_t t)
{
    if (t == terms)
        return (ttci_ratio){entry.mantissa, entry.exponent, ROUNDING * fabs(entry.exponent)};
    ttci_weight w = ttci_weight_at(rows, t, 0);
    return (ttci_ratio){-w.mantissa * ratios[t].mantissa, w.exponent + ratios[t].exponent,
                        ROUNDING * fabs(w.exponent) + ratios[t].slack};
}

static ttci_weight subtract_tempered(ttci_weight entry, ttci_weights rows, const ttci_ratio *ratios,
                                     size_t terms, double tau)
{
    ttci_ratio top = {0, -INFINITY, 0};
    for (size_t t = 0; t <= terms; t++) {
        ttci_ratio term = term_of(entry, rows, ratios, terms, t);
        if (term.mantissa != 0 && term.exponent > top.exponent)
            top = term;
    }
    double sum = 0, noise = 0;
    for (size_t t = 0; t <= terms; t++) {
        ttci_ratio term = term_of(entry, rows, ratios, terms, t);
        double below = top.exponent - term.exponent, slack = term.slack + top.slack;
        if (term.mantissa == 0 || below > slack + 300 * tau)
            continue;
        /* Exponents that differ by rounding alone must cancel, however small tau is. */
        double value = below <= slack ? term.mantissa : term.mantissa * exp(-below / tau);
        sum += value;
        noise += fabs(value) * fmin(4 * ROUNDING + slack / tau, 1e-3);
    }
    if (fabs(sum) <= noise)
        return (ttci_weight){0, 0};
    if (fabs(sum) < 0x1p-60 || fabs(sum) > 0x1p60)
        return (ttci_weight){copysign(1, sum), top.exponent + tau * log(fabs(sum))};
    return (ttci_weight){sum, top.exponent};
}

void ttci_weights_subtract(ttci_weights out, size_t count, ttci_weights rows,
                           const ttci_ratio *ratios, size_t terms, double tau)
{
    if (!out.exponents) {
        subtract_plain(out.mantissas, count, rows.mantissas, rows.stride, ratios, terms);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        ttci_weight w = subtract_tempered(ttci_weight_at(out, 0, i), ttci_weights_from(rows, 0, i),
                                          ratios, terms, tau);
        out.mantissas[i] = w.mantissa;
        out.exponents[i] = w.exponent;
    }
}
