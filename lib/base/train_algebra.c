/* Sums, orthogonalisation and rounding of tensor trains. The scale of a train is kept apart from
 * its cores, as a power of two, so that long trains stay within the range of doubles. */
#include "base/train_algebra.h"

#include "base/error.h"

#include <float.h>
#include <math.h>

/* Singular values below this, relative to the norm, are rounding noise. */
#define MIN_BOND_TOLERANCE (8 * DBL_EPSILON)

static int normalise_core(ttc_tt *tt, size_t k)
{
    return ttci_normalise(tt->cores[k], ttci_core_count(tt, k));
}

/* Factors core k as transpose(q r). It keeps transpose(q), and core k - 1 takes transpose(r). */
static ttc_status orthogonalise_core(ttci_pool *pool, ttc_tt *tt, size_t k)
{
    ttci_matrix q, r;
    ttc_status status = ttci_qr(pool, ttci_transpose(ttci_core_wide(tt, k)), &q, &r);
    if (status)
        return status;
    ttci_matrix previous = ttci_times(pool, ttci_core_tall(tt, k - 1), ttci_transpose(r));
    status = ttci_tt_set_core(tt, k - 1, tt->ranks[k - 1], q.columns, previous);
    if (status)
        return status;
    return ttci_tt_set_core(tt, k, q.columns, tt->ranks[k + 1], ttci_transpose(q));
}

ttc_status ttci_tt_orthogonalise(ttc_tt *tt, int64_t *exponent)
{
    *exponent = 0;
    for (size_t k = 0; k < tt->dims; k++)
        *exponent += normalise_core(tt, k);
    for (size_t k = tt->dims - 1; k > 0; k--) {
        ttci_pool pool = {0};
        ttc_status status = orthogonalise_core(&pool, tt, k);
        ttci_pool_free(&pool);
        if (status)
            return status;
        *exponent += normalise_core(tt, k - 1);
    }
    return TTC_OK;
}

ttc_status ttci_tt_rescale(ttc_tt *tt, int64_t exponent)
{
    for (size_t k = 0; k < tt->dims; k++) {
        int64_t core_exponent = exponent / (int64_t)(tt->dims - k);
        if (core_exponent == 0)
            continue;
        exponent -= core_exponent;
        double *core = tt->cores[k];
        for (size_t i = 0; i < ttci_core_count(tt, k); i++) {
            core[i] = ttci_unscaled((ttci_scaled){.value = core[i], .exponent = core_exponent});
            if (isinf(core[i]))
                return ttci_fail(TTC_ERROR_NUMERIC,
                                 "the train's cores are past the range of doubles");
        }
    }
    return TTC_OK;
}

size_t ttci_truncated_rank(const double *values, size_t count, double tolerance)
{
    double total = 0, dropped = 0; /* sums of squares */
    for (size_t i = 0; i < count; i++)
        total += values[i] * values[i];
    size_t rank = count;
    while (rank > 1) {
        dropped += values[rank - 1] * values[rank - 1];
        if (!(dropped <= tolerance * tolerance * total))
            break;
        rank--;
    }
    return rank;
}

/* Replaces core k by its leading left singular vectors. Core k + 1 takes their coefficients. */
static ttc_status truncate_core(ttci_pool *pool, ttc_tt *tt, size_t k, double tolerance,
                                size_t max_rank)
{
    ttci_matrix u, vt;
    double *singular_values;
    ttc_status status = ttci_svd(pool, ttci_core_tall(tt, k), &u, &singular_values, &vt);
    if (status)
        return status;
    u.columns = ttci_min(ttci_truncated_rank(singular_values, u.columns, tolerance), max_rank);
    ttci_matrix coefficients = ttci_times(pool, ttci_transpose(u), ttci_core_tall(tt, k));
    ttci_matrix next = ttci_times(pool, coefficients, ttci_core_wide(tt, k + 1));
    status = ttci_tt_set_core(tt, k + 1, u.columns, tt->ranks[k + 2], next);
    if (status)
        return status;
    return ttci_tt_set_core(tt, k, tt->ranks[k], u.columns, u);
}

ttc_status ttci_tt_round(ttc_tt *tt, double tolerance, size_t max_rank)
{
    int64_t exponent;
    ttc_status status = ttci_tt_orthogonalise(tt, &exponent);
    if (status)
        return status;
    /* The errors made at the bonds are orthogonal to each other, so their squares add up. */
    double bonds = fmax((double)tt->dims - 1, 1);
    double bond_tolerance = fmax(tolerance / sqrt(bonds), MIN_BOND_TOLERANCE);
    for (size_t k = 0; k + 1 < tt->dims; k++) {
        ttci_pool pool = {0};
        status = truncate_core(&pool, tt, k, bond_tolerance, max_rank);
        ttci_pool_free(&pool);
        if (status)
            return status;
        exponent += normalise_core(tt, k + 1);
    }
    return ttci_tt_rescale(tt, exponent);
}

/* Adds factor * (core k of `term`) to the block of the sum's core that starts at the rank indices
 * `left` and `right`. */
static void add_block(ttc_tt *sum, const ttc_tt *term, size_t k, size_t left, size_t right,
                      double factor)
{
    ttci_matrix from = ttci_core_tall(term, k), to = ttci_core_tall(sum, k);
    size_t first_row = left * (size_t)sum->sizes[k];
    for (size_t i = 0; i < from.rows; i++)
        for (size_t j = 0; j < from.columns; j++)
            *ttci_entry(to, first_row + i, right + j) += factor * *ttci_entry(from, i, j);
}

/* Each core of the sum is block diagonal, but the terms share the ranks of 1 at the two ends. */
ttc_tt *ttci_tt_add(const ttc_tt *a, double factor, const ttc_tt *b)
{
    ttc_tt *sum = ttci_tt_create(a->dims, a->sizes);
    if (!sum)
        return NULL;
    for (size_t k = 0; k < a->dims; k++) {
        size_t left = k == 0 ? 0 : a->ranks[k];
        size_t right = k + 1 == a->dims ? 0 : a->ranks[k + 1];
        if (!ttci_tt_new_core(sum, k, left + b->ranks[k], right + b->ranks[k + 1])) {
            ttci_tt_destroy(sum);
            return NULL;
        }
        add_block(sum, a, k, 0, 0, 1);
        add_block(sum, b, k, left, right, k == 0 ? factor : 1);
    }
    return sum;
}
