/* Summing over a train's variables: quadrature, marginals, sampling, dot products and norms. */
#include "tt/contract.h"

#include "base/error.h"
#include "base/random.h"
#include "tt/balance.h"

#include <math.h>
#include <string.h>

ttc_status ttci_tt_check_finite(const ttc_tt *tt, size_t k)
{
    for (size_t i = 0; i < ttci_core_count(tt, k); i++)
        if (!isfinite(tt->cores[k][i]))
            return ttci_fail(TTC_ERROR_NUMERIC, "entry %zu of core %zu is not finite", i, k);
    return TTC_OK;
}

ttc_status ttci_tt_check_pair(const ttc_tt *a, const ttc_tt *b)
{
    if (!a || !b)
        return ttci_null(!a ? "a" : "b");
    if (a->dims != b->dims || memcmp(a->sizes, b->sizes, a->dims * sizeof *a->sizes) != 0)
        return ttci_invalid("the trains 'a' and 'b' have different sizes");
    return TTC_OK;
}

/* A train times its weights, with every core scaled, and its sums from each core to the end. */
typedef struct {
    ttci_pool pool;
    ttc_tt *tt;
    double **tails; /* [dims + 1][ranks[k]], each scaled */
    ttci_scaled total;
    double *row, *next, *shares; /* scratch, for the largest rank and size */
} summed;

static void sum_core(summed *s, size_t k)
{
    ttci_matrix core = ttci_core_tall(s->tt, k);
    size_t n = (size_t)s->tt->sizes[k];
    for (size_t i = 0; i < core.rows; i++)
        for (size_t b = 0; b < core.columns; b++)
            s->tails[k][i / n] += *ttci_entry(core, i, b) * s->tails[k + 1][b];
    s->total.exponent += ttci_normalise(s->tails[k], s->tt->ranks[k]);
}

static ttc_status sum_tails(summed *s, const ttc_tt *tt, const double *const *weights)
{
    *s = (summed){0};
    ttc_status status = ttci_tt_balance(tt, weights, TTCI_BY_SUM, &s->tt, &s->total.exponent);
    if (status)
        return status;
    size_t widest = 1;
    s->tails = ttci_take(&s->pool, tt->dims + 1, sizeof *s->tails);
    for (size_t k = 0; k <= tt->dims && s->tails; k++)
        s->tails[k] = ttci_take(&s->pool, tt->ranks[k], sizeof **s->tails);
    for (size_t k = 0; k < tt->dims; k++)
        widest = ttci_max(widest, (size_t)tt->sizes[k]);
    s->row = ttci_take(&s->pool, ttci_tt_max_rank(tt), sizeof *s->row);
    s->next = ttci_take(&s->pool, ttci_tt_max_rank(tt), sizeof *s->next);
    s->shares = ttci_take(&s->pool, widest, sizeof *s->shares);
    if (!s->tails || s->pool.failed)
        return ttci_no_memory();
    s->tails[tt->dims][0] = 1;
    for (size_t k = tt->dims; k-- > 0;)
        sum_core(s, k);
    s->total.value = s->tails[0][0];
    return TTC_OK;
}

static ttc_status finish(summed *s, ttc_status status)
{
    ttci_tt_destroy(s->tt);
    ttci_pool_free(&s->pool);
    return status;
}

static void deliver(ttci_scaled x, double *value, double *log_modulus)
{
    if (value)
        *value = ttci_unscaled(x);
    if (log_modulus)
        *log_modulus = ttci_scaled_log(x);
}

ttc_status ttc_tt_sum(const ttc_tt *tt, const double *const *weights, double *value,
                      double *log_modulus)
{
    summed s;
    ttc_status status = sum_tails(&s, tt, weights);
    if (!status)
        deliver(s.total, value, log_modulus);
    return finish(&s, status);
}

/* Sets s->shares: for each value of variable k, the sum over all later ones, given s->row. */
static void find_shares(summed *s, size_t k)
{
    for (int32_t i = 0; i < s->tt->sizes[k]; i++) {
        ttci_tt_step(s->tt, k, i, s->row, s->next);
        s->shares[i] = 0;
        for (size_t b = 0; b < s->tt->ranks[k + 1]; b++)
            s->shares[i] += s->next[b] * s->tails[k + 1][b];
    }
}

/* Moves s->row past core k, summed over its values `first` to `end` - 1. */
static void pass_core(summed *s, size_t k, size_t first, size_t end)
{
    size_t right = s->tt->ranks[k + 1];
    ttci_matrix core = ttci_core_wide(s->tt, k);
    memset(s->next, 0, right * sizeof *s->next);
    for (size_t a = 0; a < core.rows; a++)
        for (size_t i = first; i < end; i++)
            for (size_t b = 0; b < right; b++)
                s->next[b] += s->row[a] * *ttci_entry(core, a, i * right + b);
    ttci_normalise(s->next, right);
    memcpy(s->row, s->next, right * sizeof *s->row);
}

ttc_status ttc_tt_marginals(const ttc_tt *tt, const double *const *weights, double *marginals)
{
    if (!marginals)
        return ttci_null("marginals");
    summed s;
    ttc_status status = sum_tails(&s, tt, weights);
    if (!status && s.total.value == 0)
        status = ttci_fail(TTC_ERROR_NUMERIC, "the train sums to 0, so it has no marginals");
    if (!status)
        s.row[0] = 1;
    for (size_t k = 0; !status && k < tt->dims; k++) {
        size_t n = (size_t)tt->sizes[k];
        double total = 0;
        find_shares(&s, k);
        for (size_t i = 0; i < n; i++)
            total += s.shares[i];
        for (size_t i = 0; i < n; i++)
            *marginals++ = s.shares[i] / total;
        pass_core(&s, k, 0, n);
    }
    return finish(&s, status);
}

/* An interpolant of a non-negative function dips below 0 by its error. A larger dip is refused. */
static ttc_status draw(summed *s, ttci_random *random, int32_t *index)
{
    s->row[0] = 1;
    for (size_t k = 0; k < s->tt->dims; k++) {
        size_t n = (size_t)s->tt->sizes[k], i = 0;
        double positive = 0, negative = 0;
        find_shares(s, k);
        for (size_t j = 0; j < n; j++) {
            negative -= fmin(s->shares[j], 0);
            s->shares[j] = positive += fmax(s->shares[j], 0);
        }
        if (!(negative < 0.01 * positive))
            return ttci_fail(TTC_ERROR_NUMERIC,
                             "only a non-negative train with a positive sum can "
                             "be sampled, and this one is negative or 0 at variable %zu",
                             k);
        for (double pick = ttci_uniform(random) * positive; i + 1 < n && s->shares[i] <= pick;)
            i++;
        index[k] = (int32_t)i;
        pass_core(s, k, i, i + 1);
    }
    return TTC_OK;
}

ttc_status ttc_tt_sample(const ttc_tt *tt, size_t count, uint64_t seed, int32_t *indices)
{
    if (!indices)
        return ttci_null("indices");
    summed s;
    ttci_random random = ttci_seeded(seed);
    ttc_status status = sum_tails(&s, tt, NULL);
    for (size_t i = 0; i < count && !status; i++)
        status = draw(&s, &random, indices + i * tt->dims);
    return finish(&s, status);
}

/* Of two balanced trains. */
static ttc_status contract_pair(const ttc_tt *a, const ttc_tt *b, ttci_scaled *dot)
{
    ttci_pool pool = {0};
    dot->value = 1;
    ttci_matrix overlap = ttci_view(&dot->value, 1, 1); /* [rank of a][rank of b] */
    for (size_t k = 0; k < a->dims && !pool.failed; k++) {
        ttci_pool older = pool;
        pool = (ttci_pool){0};
        size_t rows = a->ranks[k] * (size_t)a->sizes[k];
        double *half = ttci_times(&pool, overlap, ttci_core_wide(b, k)).data;
        overlap = ttci_times(&pool, ttci_transpose(ttci_core_tall(a, k)),
                             ttci_view(half, rows, b->ranks[k + 1]));
        dot->exponent +=
            overlap.data ? ttci_normalise(overlap.data, overlap.rows * overlap.columns) : 0;
        ttci_pool_free(&older);
    }
    bool done = !pool.failed && overlap.data;
    dot->value = done ? overlap.data[0] : NAN;
    ttci_pool_free(&pool);
    return done ? TTC_OK : ttci_no_memory();
}

ttc_status ttc_tt_dot(const ttc_tt *a, const ttc_tt *b, double *value, double *log_modulus)
{
    ttc_tt *first = NULL, *second = NULL;
    ttci_scaled dot = {0, 0};
    ttc_status status = ttci_tt_check_pair(a, b);
    status = status ? status : ttci_tt_balance(a, NULL, TTCI_BY_NORM, &first, &dot.exponent);
    status = status ? status : ttci_tt_balance(b, NULL, TTCI_BY_NORM, &second, &dot.exponent);
    status = status ? status : contract_pair(first, second, &dot);
    if (!status)
        deliver(dot, value, log_modulus);
    ttci_tt_destroy(first);
    ttci_tt_destroy(second);
    return status;
}

/* By orthogonalising: the root of a dot product would lose half the digits of a difference. */
ttc_status ttc_tt_norm(const ttc_tt *tt, double *value, double *log_value)
{
    ttc_tt *copy;
    ttci_scaled norm = {0, 0};
    int64_t rest = 0;
    ttc_status status = ttci_tt_balance(tt, NULL, TTCI_BY_NORM, &copy, &norm.exponent);
    status = status ? status : ttci_tt_orthogonalise(copy, &rest);
    norm.exponent += rest;
    for (size_t i = 0; !status && i < ttci_core_count(copy, 0); i++)
        norm.value = hypot(norm.value, copy->cores[0][i]);
    if (!status)
        deliver(norm, value, log_value);
    ttci_tt_destroy(copy);
    return status;
}
