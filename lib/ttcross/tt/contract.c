/* The public functions that sum over a train's variables: quadrature, marginals, sampling, dot
 * products and norms. Each works on a balanced copy, and keeps the scale apart as a power of two.
 */
#include "base/error.h"
#include "base/platform/floating.h"
#include "base/random.h"
#include "base/train_algebra.h"
#include "tt/balance.h"
#include "tt/validate.h"

#include <math.h>
#include <string.h>

/* An interpolant of a non-negative function dips below 0 by its error. Sampling ignores negative
 * mass up to this fraction of the positive mass, and refuses more. */
#define MAX_NEGATIVE_MASS 0.01

/* The sums of a train from the right, and the state of a pass over it from the left. Apart from the
 * total, each is known only up to a positive factor. */
typedef struct {
    ttci_pool pool;
    ttc_tt *tt;          /* the train times its weights, balanced */
    double **right_sums; /* [dims + 1][ranks[k]]: cores k and later, summed over their variables */
    ttci_scaled total;
    double *row, *next; /* [largest rank]: the product of the cores passed, and room for the next */
    double *masses;     /* [largest size]: the mass of each value of the current variable */
} partial_sums;

static bool allocate_sums(partial_sums *sums)
{
    const ttc_tt *tt = sums->tt;
    ttci_pool *pool = &sums->pool;
    sums->right_sums = ttci_take(pool, tt->dims + 1, sizeof *sums->right_sums);
    if (!sums->right_sums)
        return false;
    for (size_t k = 0; k <= tt->dims; k++)
        sums->right_sums[k] = ttci_take(pool, tt->ranks[k], sizeof **sums->right_sums);
    size_t largest_size = 1;
    for (size_t k = 0; k < tt->dims; k++)
        largest_size = ttci_max(largest_size, (size_t)tt->sizes[k]);
    sums->row = ttci_take(pool, ttci_tt_max_rank(tt), sizeof *sums->row);
    sums->next = ttci_take(pool, ttci_tt_max_rank(tt), sizeof *sums->next);
    sums->masses = ttci_take(pool, largest_size, sizeof *sums->masses);
    return !pool->failed;
}

/* Finds right_sums[k] from right_sums[k + 1]. */
static void sum_core(partial_sums *sums, size_t k)
{
    ttci_matrix core = ttci_core_tall(sums->tt, k);
    size_t size = (size_t)sums->tt->sizes[k];
    for (size_t i = 0; i < core.rows; i++)
        for (size_t b = 0; b < core.columns; b++)
            sums->right_sums[k][i / size] += *ttci_entry(core, i, b) * sums->right_sums[k + 1][b];
    sums->total.exponent += ttci_normalise(sums->right_sums[k], sums->tt->ranks[k]);
}

/* The sums must be freed whether or not this succeeds. */
static ttc_status sum_from_right(partial_sums *sums, const ttc_tt *tt, const double *const *weights)
{
    *sums = (partial_sums){0};
    ttc_status status = ttci_tt_balance(tt, weights, TTCI_BY_SUM, &sums->tt, &sums->total.exponent);
    if (status)
        return status;
    if (!allocate_sums(sums))
        return ttci_no_memory();
    sums->right_sums[tt->dims][0] = 1;
    for (size_t k = tt->dims; k-- > 0;)
        sum_core(sums, k);
    sums->total.value = sums->right_sums[0][0];
    return TTC_OK;
}

static void free_sums(partial_sums *sums)
{
    ttci_tt_destroy(sums->tt);
    ttci_pool_free(&sums->pool);
}

/* Writes a result to whichever of the two outputs the user gave. */
static void store_result(ttci_scaled result, double *value, double *log_modulus)
{
    if (value)
        *value = ttci_unscaled(result);
    if (log_modulus)
        *log_modulus = ttci_scaled_log(result);
}

ttc_status ttc_tt_sum(const ttc_tt *tt, const double *const *weights, double *value,
                      double *log_modulus)
{
    TTCI_GUARD_FLOATING();
    partial_sums sums;
    ttc_status status = sum_from_right(&sums, tt, weights);
    if (status)
        goto out;
    store_result(sums.total, value, log_modulus);
out:
    free_sums(&sums);
    return status;
}

/* The mass of value i of variable k is row * (slice i of core k) * right_sums[k + 1]. */
static void find_masses(partial_sums *sums, size_t k)
{
    for (int32_t i = 0; i < sums->tt->sizes[k]; i++) {
        ttci_tt_step(sums->tt, k, i, sums->row, sums->next);
        sums->masses[i] = 0;
        for (size_t b = 0; b < sums->tt->ranks[k + 1]; b++)
            sums->masses[i] += sums->next[b] * sums->right_sums[k + 1][b];
    }
}

/* Multiplies the row by the sum of the slices `first` to `end` - 1 of core k. */
static void advance_row(partial_sums *sums, size_t k, size_t first, size_t end)
{
    size_t right = sums->tt->ranks[k + 1];
    ttci_matrix core = ttci_core_wide(sums->tt, k);
    memset(sums->next, 0, right * sizeof *sums->next);
    for (size_t a = 0; a < core.rows; a++)
        for (size_t i = first; i < end; i++)
            for (size_t b = 0; b < right; b++)
                sums->next[b] += sums->row[a] * *ttci_entry(core, a, i * right + b);
    ttci_normalise(sums->next, right);
    memcpy(sums->row, sums->next, right * sizeof *sums->row);
}

static ttc_status find_marginals(partial_sums *sums, double *marginals)
{
    if (sums->total.value == 0)
        return ttci_fail(TTC_ERROR_NUMERIC, "the train sums to 0, so it has no marginals");
    sums->row[0] = 1;
    for (size_t k = 0; k < sums->tt->dims; k++) {
        size_t size = (size_t)sums->tt->sizes[k];
        find_masses(sums, k);
        double total = 0;
        for (size_t i = 0; i < size; i++)
            total += sums->masses[i];
        for (size_t i = 0; i < size; i++)
            *marginals++ = sums->masses[i] / total;
        advance_row(sums, k, 0, size);
    }
    return TTC_OK;
}

ttc_status ttc_tt_marginals(const ttc_tt *tt, const double *const *weights, double *marginals)
{
    TTCI_GUARD_FLOATING();
    if (!marginals)
        return ttci_null("marginals");
    partial_sums sums;
    ttc_status status = sum_from_right(&sums, tt, weights);
    if (status)
        goto out;
    status = find_marginals(&sums, marginals);
out:
    free_sums(&sums);
    return status;
}

/* Draws each variable in turn, from its distribution given the values drawn before it. */
static ttc_status draw_point(partial_sums *sums, ttci_random *random, int32_t *index)
{
    sums->row[0] = 1;
    for (size_t k = 0; k < sums->tt->dims; k++) {
        size_t size = (size_t)sums->tt->sizes[k];
        find_masses(sums, k);
        double positive = 0, negative = 0;
        for (size_t i = 0; i < size; i++) {
            negative -= fmin(sums->masses[i], 0);
            positive += fmax(sums->masses[i], 0);
            sums->masses[i] = positive; /* the masses become cumulative */
        }
        if (!(negative < MAX_NEGATIVE_MASS * positive))
            return ttci_fail(TTC_ERROR_NUMERIC,
                             "only a non-negative train with a positive sum can "
                             "be sampled, and this one is negative or 0 at variable %zu",
                             k);
        double threshold = ttci_uniform(random) * positive;
        size_t value = 0;
        while (value + 1 < size && sums->masses[value] <= threshold)
            value++;
        index[k] = (int32_t)value;
        advance_row(sums, k, value, value + 1);
    }
    return TTC_OK;
}

ttc_status ttc_tt_sample(const ttc_tt *tt, size_t count, uint64_t seed, int32_t *indices)
{
    TTCI_GUARD_FLOATING();
    if (!indices)
        return ttci_null("indices");
    ttci_random random = ttci_seeded(seed);
    partial_sums sums;
    ttc_status status = sum_from_right(&sums, tt, NULL);
    if (status)
        goto out;
    for (size_t i = 0; i < count; i++) {
        status = draw_point(&sums, &random, indices + i * tt->dims);
        if (status)
            goto out;
    }
out:
    free_sums(&sums);
    return status;
}

/* Sets dot->value, and adds to dot->exponent, for the dot product of two balanced trains. */
static ttc_status contract_pair(const ttc_tt *a, const ttc_tt *b, ttci_scaled *dot)
{
    double one = 1;
    ttci_matrix overlap = ttci_view(&one, 1, 1); /* of the cores passed: [a's rank][b's rank] */
    ttci_pool pool = {0};                        /* holds the overlap */
    for (size_t k = 0; k < a->dims; k++) {
        ttci_pool previous = pool;
        pool = (ttci_pool){0};
        ttci_matrix core = ttci_core_tall(a, k);
        double *with_b = ttci_times(&pool, overlap, ttci_core_wide(b, k)).data;
        overlap =
            ttci_times(&pool, ttci_transpose(core), ttci_view(with_b, core.rows, b->ranks[k + 1]));
        ttci_pool_free(&previous);
        if (!overlap.data) {
            ttci_pool_free(&pool);
            return ttci_no_memory();
        }
        dot->exponent += ttci_normalise(overlap.data, overlap.rows * overlap.columns);
    }
    dot->value = overlap.data[0];
    ttci_pool_free(&pool);
    return TTC_OK;
}

ttc_status ttc_tt_dot(const ttc_tt *a, const ttc_tt *b, double *value, double *log_modulus)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = ttci_tt_check_pair(a, b);
    if (status)
        return status;
    ttc_tt *balanced_a = NULL, *balanced_b = NULL;
    ttci_scaled dot = {0};
    status = ttci_tt_balance(a, NULL, TTCI_BY_NORM, &balanced_a, &dot.exponent);
    if (status)
        goto out;
    status = ttci_tt_balance(b, NULL, TTCI_BY_NORM, &balanced_b, &dot.exponent);
    if (status)
        goto out;
    status = contract_pair(balanced_a, balanced_b, &dot);
    if (status)
        goto out;
    store_result(dot, value, log_modulus);
out:
    ttci_tt_destroy(balanced_a);
    ttci_tt_destroy(balanced_b);
    return status;
}

/* Orthogonalising moves the whole norm into the first core. The root of a dot product would be
 * simpler, but it loses half the digits when the train is a difference of two close ones. */
ttc_status ttc_tt_norm(const ttc_tt *tt, double *value, double *log_value)
{
    TTCI_GUARD_FLOATING();
    ttc_tt *copy;
    ttci_scaled norm = {0};
    ttc_status status = ttci_tt_balance(tt, NULL, TTCI_BY_NORM, &copy, &norm.exponent);
    if (status)
        return status;
    int64_t exponent;
    status = ttci_tt_orthogonalise(copy, &exponent);
    if (status)
        goto out;
    norm.exponent += exponent;
    for (size_t i = 0; i < ttci_core_count(copy, 0); i++)
        norm.value = hypot(norm.value, copy->cores[0][i]);
    store_result(norm, value, log_value);
out:
    ttci_tt_destroy(copy);
    return status;
}
