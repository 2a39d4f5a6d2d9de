/* The largest entries of a train, by beam search.
 *
 * The search fixes one variable at a time, and keeps the best few prefixes: the beam. A prefix is
 * scored from the mean and the variance of the N entries that complete it, which the train gives
 * exactly. There are two passes. One goes by the mean alone, and so is not drawn to deep troughs.
 * The other adds sqrt(2 log N) standard deviations, as expected of the largest of N normal values,
 * and so finds narrow peaks.
 */
#include "base/error.h"
#include "base/platform/floating.h"
#include "base/train.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum { BY_MEAN, BY_EXPECTED_MAXIMUM, PASSES } scoring;

/* The default beam is this wide, and two wider for each entry that is sought. */
enum { BASE_WIDTH = 100 };

/* This keeps the moments of a train of zeros from being divided by 0. Its square is still normal.
 */
#define MIN_SCALE 1e-150

/* A prefix: a shorter one, and the value of one more variable. */
typedef struct {
    double score;
    size_t parent; /* the shorter prefix's place in the beam before */
    int32_t value;
} candidate;

/* At a bond, the later cores give a column vector for each value of their variables. These are its
 * moments when the values are drawn uniformly, up to a scale that is common to the bond. */
typedef struct {
    ttci_matrix mean;       /* [rank][1] */
    ttci_matrix covariance; /* [rank][rank] */
    double log_count;       /* log N */
} suffix_moments;

typedef struct {
    ttci_pool pool;
    ttc_tt *tt; /* a copy, with scaled cores */
    size_t width;
    suffix_moments *moments; /* [dims + 1] */
    candidate *beams;        /* [dims][width] */
    candidate *candidates;   /* [2 * width] */
    double *rows;      /* [width][rank]: the product of the slices of each prefix in the beam */
    double *next_rows; /* [width][rank]: the same for the next beam */
    double *scratch;   /* [2 * rank] */
} beam_search;

/* Ties are broken by position, so that the order does not depend on qsort(). */
static int best_first(const void *left, const void *right)
{
    const candidate *a = left, *b = right;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    if (a->parent != b->parent)
        return a->parent > b->parent ? 1 : -1;
    return a->value - b->value;
}

/* Finds the moments at bond k from those at bond k + 1. By the law of total covariance, the
 * covariance is that of the means given variable k, plus the mean of the covariances given it. */
static bool find_moments(beam_search *search, size_t k)
{
    size_t left = search->tt->ranks[k], size = (size_t)search->tt->sizes[k];
    ttci_matrix tall = ttci_core_tall(search->tt, k), wide = ttci_core_wide(search->tt, k);
    const suffix_moments *later = &search->moments[k + 1];
    ttci_normalise(tall.data, tall.rows * tall.columns);

    ttci_pool pool = {0};
    ttci_matrix given_means = ttci_view(ttci_times(&pool, tall, later->mean).data, left, size);
    ttci_matrix core_times_covariance =
        ttci_view(ttci_times(&pool, tall, later->covariance).data, left, wide.columns);
    ttci_matrix mean = ttci_zeros(&search->pool, left, 1);
    ttci_matrix covariance = ttci_zeros(&search->pool, left, left);
    if (pool.failed || search->pool.failed) {
        ttci_pool_free(&pool);
        return false;
    }
    for (size_t i = 0; i < left * size; i++)
        mean.data[i / size] += given_means.data[i] / (double)size;
    for (size_t i = 0; i < left * size; i++)
        given_means.data[i] -= mean.data[i / size];
    ttci_multiply_add(covariance, given_means, ttci_transpose(given_means));
    ttci_multiply_add(covariance, core_times_covariance, ttci_transpose(wide));
    ttci_pool_free(&pool);

    double scale = ttci_largest_modulus(mean.data, left) + MIN_SCALE +
                   sqrt(ttci_largest_modulus(covariance.data, left * left));
    for (size_t i = 0; i < left; i++)
        mean.data[i] /= scale;
    for (size_t i = 0; i < left * left; i++)
        covariance.data[i] /= (double)size * scale * scale;
    search->moments[k] = (suffix_moments){
        .mean = mean, .covariance = covariance, .log_count = later->log_count + log((double)size)};
    return true;
}

/* The score of the prefix whose slices multiply to `row`. */
static double score_prefix(const double *row, const suffix_moments *moments, scoring rule)
{
    size_t rank = moments->mean.rows;
    double mean = 0, variance = 0;
    for (size_t a = 0; a < rank; a++)
        mean += row[a] * moments->mean.data[a];
    if (rule == BY_MEAN)
        return mean;
    for (size_t a = 0; a < rank; a++)
        for (size_t b = 0; b < rank; b++)
            variance += row[a] * *ttci_entry(moments->covariance, a, b) * row[b];
    return mean + sqrt(2 * moments->log_count * fmax(variance, 0));
}

/* Sorts the candidates, and returns how many of them fit in the beam. */
static size_t keep_best(candidate *candidates, size_t count, size_t width)
{
    qsort(candidates, count, sizeof *candidates, best_first);
    return ttci_min(count, width);
}

/* Scores each of `count` prefixes with each value of variable k. The best are left first among the
 * candidates, and their number is returned. */
static size_t select_candidates(beam_search *search, size_t k, size_t count, scoring rule)
{
    const ttc_tt *tt = search->tt;
    size_t found = 0;
    double threshold = -INFINITY; /* a score that a full beam is known to reach */
    for (size_t parent = 0; parent < count; parent++)
        for (int32_t value = 0; value < tt->sizes[k]; value++) {
            ttci_tt_step(tt, k, value, search->rows + parent * tt->ranks[k], search->scratch);
            double score = score_prefix(search->scratch, &search->moments[k + 1], rule);
            search->candidates[found] =
                (candidate){.score = score, .parent = parent, .value = value};
            if (score > threshold)
                found++;
            if (found == 2 * search->width) {
                found = keep_best(search->candidates, found, search->width);
                threshold = search->candidates[found - 1].score;
            }
        }
    return keep_best(search->candidates, found, search->width);
}

/* Extends a beam of `count` prefixes by variable k, and returns the size of the new beam. */
static size_t extend_beam(beam_search *search, size_t k, size_t count, scoring rule)
{
    size_t left = search->tt->ranks[k], right = search->tt->ranks[k + 1];
    size_t kept = select_candidates(search, k, count, rule);
    double *before = search->rows, *after = search->next_rows;
    for (size_t j = 0; j < kept; j++) {
        candidate prefix = search->candidates[j];
        search->beams[k * search->width + j] = prefix;
        ttci_tt_step(search->tt, k, prefix.value, before + prefix.parent * left, after + j * right);
    }
    ttci_normalise(after, kept * right);
    search->rows = after;
    search->next_rows = before;
    return kept;
}

/* Writes the best `count` points of one pass to the rows of `points`. */
static void run_pass(beam_search *search, scoring rule, size_t count, int32_t *points)
{
    size_t dims = search->tt->dims, kept = 1;
    search->rows[0] = 1;
    for (size_t k = 0; k < dims; k++)
        kept = extend_beam(search, k, kept, rule);
    for (size_t j = 0; j < count; j++) {
        size_t place = j;
        for (size_t k = dims; k-- > 0;) {
            const candidate *prefix = &search->beams[k * search->width + place];
            points[j * dims + k] = prefix->value;
            place = prefix->parent;
        }
    }
}

/* Allocates the arrays, and finds the moments at every bond. False if memory ran out. */
static bool prepare_search(beam_search *search)
{
    ttci_pool *pool = &search->pool;
    size_t dims = search->tt->dims, rank = ttci_tt_max_rank(search->tt);
    search->moments = ttci_take(pool, dims + 1, sizeof *search->moments);
    search->beams = ttci_take(pool, search->width, dims * sizeof *search->beams);
    search->candidates = ttci_take(pool, search->width, 2 * sizeof *search->candidates);
    search->rows = ttci_take(pool, search->width, rank * sizeof *search->rows);
    search->next_rows = ttci_take(pool, search->width, rank * sizeof *search->next_rows);
    search->scratch = ttci_take(pool, rank, 2 * sizeof *search->scratch);
    suffix_moments last = {.mean = ttci_zeros(pool, 1, 1), .covariance = ttci_zeros(pool, 1, 1)};
    if (pool->failed)
        return false;
    last.mean.data[0] = 1; /* an empty product */
    search->moments[dims] = last;
    for (size_t k = dims; k-- > 0;)
        if (!find_moments(search, k))
            return false;
    return true;
}

/* Whether the point at place j of the ranking is also at an earlier place, where it would have the
 * same score. */
static bool is_repeat(const candidate *ranking, size_t j, const int32_t *points, size_t dims)
{
    const int32_t *point = points + ranking[j].parent * dims;
    for (size_t i = j; i > 0 && ranking[i - 1].score == ranking[j].score; i--)
        if (memcmp(points + ranking[i - 1].parent * dims, point, dims * sizeof *point) == 0)
            return true;
    return false;
}

/* Gives the best `count` distinct points among those of all the passes, with their entries. */
static void merge_passes(beam_search *search, const ttc_tt *tt, const int32_t *points, size_t count,
                         int32_t *indices, double *values)
{
    size_t dims = tt->dims, total = PASSES * count;
    candidate *ranking = search->candidates; /* here `parent` is a row of `points` */
    /* The scores are relative to the first point's power of two, which keeps them in range. */
    int64_t exponent = ttci_tt_entry(tt, points, search->scratch).exponent;
    for (size_t j = 0; j < total; j++) {
        ttci_scaled entry = ttci_tt_entry(tt, points + j * dims, search->scratch);
        entry.exponent -= exponent;
        ranking[j] = (candidate){.score = ttci_unscaled(entry), .parent = j};
    }
    qsort(ranking, total, sizeof *ranking, best_first);
    size_t taken = 0;
    for (size_t j = 0; j < total && taken < count; j++) {
        if (is_repeat(ranking, j, points, dims))
            continue;
        const int32_t *point = points + ranking[j].parent * dims;
        memcpy(indices + taken * dims, point, dims * sizeof *point);
        values[taken++] = ttci_unscaled(ttci_tt_entry(tt, point, search->scratch));
    }
}

ttc_status ttc_tt_largest(const ttc_tt *tt, size_t count, size_t width, int32_t *indices,
                          double *values)
{
    TTCI_GUARD_FLOATING();
    if (!tt)
        return ttci_null("tt");
    if (!indices)
        return ttci_null("indices");
    if (!values)
        return ttci_null("values");
    size_t entries = 1;
    for (size_t k = 0; k < tt->dims; k++)
        entries = ttci_product(entries, (size_t)tt->sizes[k]);
    if (count == 0 || count > entries)
        return ttci_invalid("argument 'count' is %zu; it must be from 1 to the train's %zu entries",
                            count, entries);
    if (width == 0)
        width = BASE_WIDTH + 2 * count;

    ttc_status status = TTC_OK;
    beam_search search = {.tt = ttci_tt_copy(tt),
                          .width = ttci_min(ttci_max(count, width), entries)};
    int32_t *points = ttci_take(&search.pool, count, PASSES * tt->dims * sizeof *points);
    if (!search.tt || !prepare_search(&search)) {
        status = ttci_no_memory();
        goto out;
    }
    run_pass(&search, BY_MEAN, count, points);
    run_pass(&search, BY_EXPECTED_MAXIMUM, count, points + count * tt->dims);
    merge_passes(&search, tt, points, count, indices, values);
out:
    ttci_tt_destroy(search.tt);
    ttci_pool_free(&search.pool);
    return status;
}
