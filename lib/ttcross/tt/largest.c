/* The largest entries of a train, by beam search.
 *
 * A prefix is judged by the mean and the deviation of the entries that complete it, which the train
 * gives exactly. One pass adds as many deviations as the largest of so many normal values would
 * have, and so finds narrow peaks; another goes by the mean alone, and is not drawn to deep
 * troughs.
 */
#include "base/error.h"
#include "base/train.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { PASSES = 2, DEFAULT_WIDTH = 100 };

typedef struct {
    double score;
    size_t parent;
    int32_t value;
} choice;

typedef struct {
    ttci_pool pool;
    ttc_tt *tt; /* a copy, with scaled cores */
    size_t width;
    ttci_matrix *means;       /* [dims + 1], each a column */
    ttci_matrix *covariances; /* [dims + 1] */
    double *log_counts;       /* [dims + 1]: of the entries that complete a prefix */
    choice *beams;            /* [dims][width] */
    choice *candidates;       /* [2 * width] */
    double *rows[2], *row;    /* [width][rank], for the prefixes before and after a core; [rank] */
} beam_search;

static int best_first(const void *left, const void *right)
{
    const choice *a = left, *b = right;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    return a->parent != b->parent ? (a->parent > b->parent ? 1 : -1) : a->value - b->value;
}

/* The mean and covariance of the vector that cores k and later give at a random index. */
static bool find_moments(beam_search *s, size_t k)
{
    ttci_pool pool = {0};
    size_t left = s->tt->ranks[k], n = (size_t)s->tt->sizes[k];
    ttci_matrix tall = ttci_core_tall(s->tt, k), wide = ttci_core_wide(s->tt, k);
    ttci_normalise(tall.data, tall.rows * tall.columns);
    ttci_matrix each = ttci_view(ttci_times(&pool, tall, s->means[k + 1]).data, left, n);
    double *spread = ttci_times(&pool, tall, s->covariances[k + 1]).data;
    ttci_matrix mean = s->means[k] = ttci_zeros(&s->pool, left, 1);
    ttci_matrix covariance = s->covariances[k] = ttci_zeros(&s->pool, left, left);
    bool done = !pool.failed && !s->pool.failed;
    if (done) {
        for (size_t i = 0; i < left * n; i++)
            mean.data[i / n] += each.data[i] / (double)n;
        for (size_t i = 0; i < left * n; i++)
            each.data[i] -= mean.data[i / n];
        ttci_multiply_add(covariance, each, ttci_transpose(each));
        ttci_multiply_add(covariance, ttci_view(spread, left, wide.columns), ttci_transpose(wide));
        double scale = ttci_largest_modulus(mean.data, left) + 1e-150 +
                       sqrt(ttci_largest_modulus(covariance.data, left * left));
        for (size_t i = 0; i < left; i++)
            mean.data[i] /= scale;
        for (size_t i = 0; i < left * left; i++)
            covariance.data[i] /= (double)n * scale * scale;
    }
    s->log_counts[k] = s->log_counts[k + 1] + log((double)n);
    ttci_pool_free(&pool);
    return done;
}

static double judge(const beam_search *s, size_t bond, double daring)
{
    double mean = 0, variance = 0;
    for (size_t a = 0; a < s->tt->ranks[bond]; a++) {
        mean += s->row[a] * s->means[bond].data[a];
        for (size_t b = 0; b < s->tt->ranks[bond] && daring > 0; b++)
            variance += s->row[a] * *ttci_entry(s->covariances[bond], a, b) * s->row[b];
    }
    return mean + daring * sqrt(2 * s->log_counts[bond] * fmax(variance, 0));
}

static size_t keep_best(choice *candidates, size_t count, size_t width)
{
    qsort(candidates, count, sizeof *candidates, best_first);
    return ttci_min(count, width);
}

/* Extends `count` prefixes by variable k, and returns how many are kept. */
static size_t extend(beam_search *s, size_t k, size_t count, double daring)
{
    size_t left = s->tt->ranks[k], right = s->tt->ranks[k + 1], found = 0;
    const double *before = s->rows[k % 2];
    double *after = s->rows[1 - k % 2], floor = -INFINITY;
    for (size_t p = 0; p < count; p++)
        for (int32_t i = 0; i < s->tt->sizes[k]; i++) {
            ttci_tt_step(s->tt, k, i, before + p * left, s->row);
            s->candidates[found] = (choice){judge(s, k + 1, daring), p, i};
            found += s->candidates[found].score > floor;
            if (found == 2 * s->width) {
                found = keep_best(s->candidates, found, s->width);
                floor = s->candidates[found - 1].score;
            }
        }
    found = keep_best(s->candidates, found, s->width);
    for (size_t j = 0; j < found; j++) {
        choice c = s->beams[k * s->width + j] = s->candidates[j];
        ttci_tt_step(s->tt, k, c.value, before + c.parent * left, after + j * right);
    }
    ttci_normalise(after, found * right);
    return found;
}

static void run_pass(beam_search *s, double daring, size_t count, int32_t *indices)
{
    size_t dims = s->tt->dims, kept = 1;
    s->rows[0][0] = 1;
    for (size_t k = 0; k < dims; k++)
        kept = extend(s, k, kept, daring);
    for (size_t j = 0; j < count; j++)
        for (size_t k = dims, at = j; k-- > 0; at = s->beams[k * s->width + at].parent)
            indices[j * dims + k] = s->beams[k * s->width + at].value;
}

static bool prepare(beam_search *s)
{
    size_t dims = s->tt->dims, rank = ttci_tt_max_rank(s->tt);
    s->means = ttci_take(&s->pool, dims + 1, sizeof *s->means);
    s->covariances = ttci_take(&s->pool, dims + 1, sizeof *s->covariances);
    s->log_counts = ttci_take(&s->pool, dims + 1, sizeof *s->log_counts);
    s->beams = ttci_take(&s->pool, s->width, dims * sizeof *s->beams);
    s->candidates = ttci_take(&s->pool, s->width, 2 * sizeof *s->candidates);
    for (int i = 0; i < 2; i++)
        s->rows[i] = ttci_take(&s->pool, s->width, rank * sizeof *s->row);
    s->row = ttci_take(&s->pool, rank, 2 * sizeof *s->row);
    double *end = ttci_take(&s->pool, 2, sizeof *end);
    if (!end)
        return false;
    end[0] = 1;
    s->means[dims] = ttci_view(end, 1, 1);
    s->covariances[dims] = ttci_view(end + 1, 1, 1);
    for (size_t k = dims; k-- > 0;)
        if (!find_moments(s, k))
            return false;
    return true;
}

/* Delivers the best `count` distinct points among those that the passes found. */
static void merge(beam_search *s, const ttc_tt *tt, const int32_t *found, size_t count,
                  int32_t *indices, double *values)
{
    size_t dims = tt->dims, bytes = dims * sizeof *found;
    int64_t exponent = ttci_tt_entry(tt, found, s->row).exponent; /* keeps the scores in range */
    for (size_t j = 0; j < PASSES * count; j++) {
        ttci_scaled entry = ttci_tt_entry(tt, found + j * dims, s->row);
        entry.exponent -= exponent;
        s->candidates[j] = (choice){ttci_unscaled(entry), j, 0};
    }
    keep_best(s->candidates, PASSES * count, count);
    for (size_t j = 0, taken = 0; j < PASSES * count && taken < count; j++) {
        const choice *c = &s->candidates[j];
        const int32_t *point = found + c->parent * dims;
        bool repeated = false;
        for (const choice *other = c; other-- > s->candidates && other->score == c->score;)
            repeated |= memcmp(found + other->parent * dims, point, bytes) == 0;
        if (repeated)
            continue;
        memcpy(indices + taken * dims, point, bytes);
        values[taken++] = ttci_unscaled(ttci_tt_entry(tt, point, s->row));
    }
}

ttc_status ttc_tt_largest(const ttc_tt *tt, size_t count, size_t width, int32_t *indices,
                          double *values)
{
    if (!tt || !indices || !values)
        return ttci_null(!tt ? "tt" : !indices ? "indices" : "values");
    size_t entries = 1;
    for (size_t k = 0; k < tt->dims; k++)
        entries = ttci_product(entries, (size_t)tt->sizes[k]);
    if (count == 0 || count > entries)
        return ttci_invalid("argument 'count' is %zu; it must be from 1 to the train's %zu entries",
                            count, entries);
    beam_search s = {.tt = ttci_tt_copy(tt)};
    s.width = ttci_min(ttci_max(count, width ? width : DEFAULT_WIDTH + 2 * count), entries);
    int32_t *found = ttci_take(&s.pool, count, PASSES * tt->dims * sizeof *found);
    bool ready = s.tt && prepare(&s);
    for (size_t pass = 0; pass < PASSES && ready; pass++)
        run_pass(&s, (double)pass, count, found + pass * count * tt->dims);
    if (ready)
        merge(&s, tt, found, count, indices, values);
    ttci_tt_destroy(s.tt);
    ttci_pool_free(&s.pool);
    return ready ? TTC_OK : ttci_no_memory();
}
