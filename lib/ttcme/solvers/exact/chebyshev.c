/* A Chebyshev series for exp(t A), whose length grows only as the square root of the gap.
 *
 * With P the jump matrix and z = rate * t, exp(t A) = exp(-z) * (I_0(z) + 2 * sum over k > 0 of
 * I_k(z) T_k(P)), for the modified Bessel functions I_k and the Chebyshev polynomials T_k. The
 * terms here are U_k = T_k(P) / 2^k applied to the start, so that U_(k+1) = P U_k - U_(k-1) / 4.
 *
 * P may have complex eigenvalues, so the terms may grow, and they have either sign. A sum is
 * therefore accepted only if the whole of the last term, over all states, is negligible beside it,
 * and little has cancelled.
 */
#include "solvers/exact/chebyshev.h"

#include <math.h>
#include <string.h>

/* The largest size of the last term, as a share of an accepted sum. */
#define ACCEPTED_TAIL (10 * TTMI_EXACT_TOLERANCE)

/* The sums are first tried when a term's coefficient falls to FIRST_CUT, and again after each
 * further fall by CUT_RATIO. A probability that LAST_CUT does not settle is left alone. */
#define FIRST_CUT 1e-11
#define CUT_RATIO 30
#define LAST_CUT 1e-22

static bool is_pending(const ttmi_chain *chain, const ttmi_target *target)
{
    double jumps = chain->rate * target->gap;
    return target->mass == 0 && jumps > TTMI_SHORT_GAP_JUMPS && jumps <= TTMI_MEDIUM_GAP_JUMPS;
}

/* The weight of U_k is 2^k times the coefficient of T_k. The ratios I_k / I_(k-1) come from their
 * continued fraction, and the coefficients sum to 1. */
static const double *weights_for_gap(ttmi_chebyshev *series, double rate, double gap)
{
    double *weights = series->weights;
    if (gap == series->gap)
        return weights;
    series->gap = gap;
    double jumps = rate * gap, ratio = 0, later_terms = 0;
    for (size_t k = TTMI_MAX_TERMS - 1; k > 0; k--) {
        ratio = jumps / (2 * (double)k + jumps * ratio);
        later_terms = ratio * (1 + later_terms); /* the sum of I_j / I_(k-1), for j from k on */
        weights[k] = 2 * ratio;
    }
    weights[0] = 1 / (1 + 2 * later_terms);
    weights[1] *= 2;
    for (size_t k = 1; k < TTMI_MAX_TERMS; k++)
        weights[k] *= weights[k - 1];
    return weights;
}

/* A sum for each lane of a row lets the compiler use vectors. */
static double sum_of_moduli(const double *term, size_t states)
{
    double lanes[TTMI_ROW] = {0}, sum = 0;
    for (const double *row = term; row < term + states; row += TTMI_ROW)
        for (size_t lane = 0; lane < TTMI_ROW; lane++)
            lanes[lane] += fabs(row[lane]);
    for (size_t lane = 0; lane < TTMI_ROW; lane++)
        sum += lanes[lane];
    return sum;
}

/* The target's mass from the terms up to `last`, or 0 if that cannot be trusted. */
static double accepted_mass(const ttmi_target *target, const double *weights, size_t last,
                            double last_size)
{
    double sum = 0, moduli = 0;
    for (size_t k = 0; k <= last; k++) {
        double term = weights[k] * target->entries[k];
        sum += term;
        moduli += fabs(term);
    }
    bool converged = weights[last] * last_size <= ACCEPTED_TAIL * sum;
    return converged && moduli < TTMI_MAX_CANCELLATION * sum ? sum : 0;
}

/* Of the targets whose mass is still wanted; 0 if there is none. */
static double longest_pending_gap(const ttmi_chain *chain, const ttmi_target *targets, size_t count)
{
    double longest = 0;
    for (const ttmi_target *target = targets; target < targets + count; target++)
        if (is_pending(chain, target) && target->gap > longest)
            longest = target->gap;
    return longest;
}

/* Computes U_k from the two terms before it. */
static void compute_term(const ttmi_chain *chain, ttmi_workspace *space, size_t k)
{
    ttmi_product product = ttmi_whole_product(space, chain);
    product.carry = k > 1 ? -0.25 : 0;
    ttmi_advance_term(space, chain, &product);
    if (k == 1) /* T_1(P) = P, without the factor 2 of the recurrence */
        chain->kernel->add(space->term, -0.5, space->term, chain->states);
}

void ttmi_solve_medium_gaps(const ttmi_chain *chain, ttmi_workspace *space, ttmi_chebyshev *series,
                            uint32_t start, ttmi_target *targets, size_t count)
{
    double longest = longest_pending_gap(chain, targets, count);
    if (longest == 0)
        return;
    memset(space->term, 0, chain->states * sizeof *space->term);
    space->term[start] = TTMI_MASS;
    ttmi_record_entries(space->term, 0, targets, count);
    ttmi_visit_all_tiles(space, chain);

    double cut = FIRST_CUT, scale = 1; /* 2^k */
    for (size_t k = 1; k < TTMI_MAX_TERMS && longest > 0 && cut >= LAST_CUT; k++) {
        compute_term(chain, space, k);
        ttmi_record_entries(space->term, k, targets, count);
        scale *= 2;
        if (weights_for_gap(series, chain->rate, longest)[k] > cut * scale)
            continue;
        double size = sum_of_moduli(space->term, chain->states);
        for (ttmi_target *target = targets; target < targets + count; target++)
            if (is_pending(chain, target))
                target->mass = accepted_mass(
                    target, weights_for_gap(series, chain->rate, target->gap), k, size);
        longest = longest_pending_gap(chain, targets, count);
        cut /= CUT_RATIO;
    }
}
