/* Sums and rounding of tensor trains (Oseledets, 2011). Scales are kept apart as powers of two, so
 * that long trains stay in range. */
#include "base/train.h"

#include "base/error.h"

#include <float.h>
#include <math.h>

static int normalise_core(ttc_tt *tt, size_t k)
{
    return ttci_normalise(tt->cores[k], ttci_core_count(tt, k));
}

ttc_status ttci_tt_orthogonalise(ttc_tt *tt, int64_t *exponent)
{
    ttc_status status = TTC_OK;
    *exponent = 0;
    for (size_t k = 0; k < tt->dims; k++)
        *exponent += normalise_core(tt, k);
    for (size_t k = tt->dims - 1; k > 0 && !status; k--) {
        ttci_pool pool = {0};
        ttci_matrix q, r;
        status = ttci_qr(&pool, ttci_transpose(ttci_core_wide(tt, k)), &q, &r);
        if (!status) {
            ttci_matrix before = ttci_times(&pool, ttci_core_tall(tt, k - 1), ttci_transpose(r));
            status = ttci_tt_set_core(tt, k - 1, tt->ranks[k - 1], q.columns, before);
        }
        if (!status)
            status = ttci_tt_set_core(tt, k, q.columns, tt->ranks[k + 1], ttci_transpose(q));
        *exponent += status ? 0 : normalise_core(tt, k - 1);
        ttci_pool_free(&pool);
    }
    return status;
}

ttc_status ttci_tt_rescale(ttc_tt *tt, int64_t exponent)
{
    for (size_t k = 0; k < tt->dims; k++) {
        int64_t share = exponent / (int64_t)(tt->dims - k);
        exponent -= share;
        for (size_t i = 0; share != 0 && i < ttci_core_count(tt, k); i++) {
            tt->cores[k][i] = ttci_unscaled((ttci_scaled){tt->cores[k][i], share});
            if (isinf(tt->cores[k][i]))
                return ttci_fail(TTC_ERROR_NUMERIC,
                                 "the train's cores are past the range of doubles");
        }
    }
    return TTC_OK;
}

size_t ttci_truncated_rank(const double *values, size_t count, double share)
{
    double total = 0, dropped = 0;
    for (size_t i = 0; i < count; i++)
        total += values[i] * values[i];
    while (count > 1 && (dropped += values[count - 1] * values[count - 1]) <= share * share * total)
        count--;
    return count;
}

/* Truncates core k, and moves its weight into the next. */
static ttc_status truncate_core(ttci_pool *pool, ttc_tt *tt, size_t k, double share,
                                size_t max_rank)
{
    ttci_matrix u, vt;
    double *s;
    ttc_status status = ttci_svd(pool, ttci_core_tall(tt, k), &u, &s, &vt);
    if (status)
        return status;
    u.columns = ttci_min(ttci_truncated_rank(s, u.columns, share), max_rank);
    ttci_matrix weight = ttci_times(pool, ttci_transpose(u), ttci_core_tall(tt, k));
    ttci_matrix next = ttci_times(pool, weight, ttci_core_wide(tt, k + 1));
    status = ttci_tt_set_core(tt, k + 1, u.columns, tt->ranks[k + 2], next);
    return status ? status : ttci_tt_set_core(tt, k, tt->ranks[k], u.columns, u);
}

ttc_status ttci_tt_round(ttc_tt *tt, double tolerance, size_t max_rank)
{
    int64_t exponent;
    ttc_status status = ttci_tt_orthogonalise(tt, &exponent);
    double share = fmax(tolerance / sqrt(fmax((double)tt->dims - 1, 1)), 8 * DBL_EPSILON);
    for (size_t k = 0; k + 1 < tt->dims && !status; k++) {
        ttci_pool pool = {0};
        status = truncate_core(&pool, tt, k, share, max_rank);
        exponent += status ? 0 : normalise_core(tt, k + 1);
        ttci_pool_free(&pool);
    }
    return status ? status : ttci_tt_rescale(tt, exponent);
}

/* Adds factor * (core k of `part`) to the block of the sum's core that starts at (left, right). */
static void place(ttc_tt *sum, const ttc_tt *part, size_t k, size_t left, size_t right,
                  double factor)
{
    ttci_matrix from = ttci_core_tall(part, k), to = ttci_core_tall(sum, k);
    for (size_t i = 0; i < from.rows; i++)
        for (size_t j = 0; j < from.columns; j++)
            *ttci_entry(to, left * (size_t)sum->sizes[k] + i, right + j) +=
                factor * *ttci_entry(from, i, j);
}

ttc_tt *ttci_tt_add(const ttc_tt *a, double factor, const ttc_tt *b)
{
    ttc_tt *sum = ttci_tt_create(a->dims, a->sizes);
    for (size_t k = 0; sum && k < a->dims; k++) {
        size_t left = k == 0 ? 0 : a->ranks[k], right = k + 1 == a->dims ? 0 : a->ranks[k + 1];
        if (!ttci_tt_new_core(sum, k, left + b->ranks[k], right + b->ranks[k + 1])) {
            ttci_tt_destroy(sum);
            return NULL;
        }
        place(sum, a, k, 0, 0, 1);
        place(sum, b, k, left, right, k == 0 ? factor : 1);
    }
    return sum;
}
