/* Evaluating a batch of points, one core at a time. The points that share a value of the core's
 * variable share a slice, so together they take one matrix product. Nothing is rescaled on the way:
 * a point that nears an end of the range of doubles is done again by ttci_tt_entry(). */
#include "tt/entries.h"

#include <math.h>
#include <string.h>

/* Grouping the points pays if a slice has more than SMALL_SLICE entries, and if there are at least
 * SMALL_GROUP points for each value. A batch of no more than SMALL_GROUP is done point by point. */
enum { SMALL_SLICE = 16, SMALL_GROUP = 4 };

/* A row whose entries are all below this may have lost digits to underflow. */
#define NEAR_UNDERFLOW 1e-250

/* OpenBLAS shares a product among its threads only if it has more multiply-adds than this. */
enum { THREADED_PRODUCT = 1 << 18 };

/* No sum of products of two numbers below this can overflow. */
#define SAFE_FACTOR 1e140

typedef struct {
    const ttc_tt *tt;
    const int32_t *indices; /* [count][dims] */
    size_t count;
    double *rows;          /* [count][rank]: for each point, the product of the slices so far */
    double *next;          /* [count][rank]: scratch */
    double *slice;         /* [rank][rank]: a contiguous copy of one slice */
    size_t *points;        /* [count]: the point that each row belongs to */
    size_t *values;        /* [count]: that point's value of the current variable */
    size_t *sorted_points; /* [count]: scratch */
    size_t *group_ends;    /* [size + 1]: where the sorted rows of each value end */
} point_batch;

/* Multiplies each row by its own slice of core k. */
static void multiply_each(point_batch *batch, size_t k)
{
    const ttc_tt *tt = batch->tt;
    size_t left = tt->ranks[k], size = (size_t)tt->sizes[k], right = tt->ranks[k + 1];
    double *rows = batch->rows, *next = batch->next;
    memset(next, 0, batch->count * right * sizeof *next);
    for (size_t a = 0; a < left; a++)
        for (size_t b = 0; b < right; b++) {
            const double *fibre = tt->cores[k] + a * size * right + b;
            for (size_t i = 0; i < batch->count; i++)
                next[i * right + b] += rows[i * left + a] * fibre[batch->values[i] * right];
        }
    batch->rows = next;
    batch->next = rows;
}

/* A counting sort of the rows by their value of variable k. The sorted rows are left in `next`. */
static void sort_by_value(point_batch *batch, size_t k)
{
    size_t left = batch->tt->ranks[k], size = (size_t)batch->tt->sizes[k];
    size_t *ends = batch->group_ends;
    memset(ends, 0, (size + 1) * sizeof *ends);
    for (size_t i = 0; i < batch->count; i++)
        ends[batch->values[i] + 1]++;
    for (size_t value = 0; value < size; value++)
        ends[value + 1] += ends[value];
    /* Each group is empty at this point, and its end moves up as it is filled. */
    for (size_t i = 0; i < batch->count; i++) {
        size_t place = ends[batch->values[i]]++;
        batch->sorted_points[place] = batch->points[i];
        memcpy(batch->next + place * left, batch->rows + i * left, left * sizeof *batch->rows);
    }
    memcpy(batch->points, batch->sorted_points, batch->count * sizeof *batch->points);
}

/* Multiplies the rows by core k, with one matrix product for each slice. */
static void multiply_groups(point_batch *batch, size_t k)
{
    const ttc_tt *tt = batch->tt;
    size_t left = tt->ranks[k], size = (size_t)tt->sizes[k], right = tt->ranks[k + 1];
    sort_by_value(batch, k);
    memset(batch->rows, 0, batch->count * right * sizeof *batch->rows);
    size_t first = 0;
    for (size_t value = 0; value < size; value++) {
        for (size_t a = 0; a < left; a++)
            memcpy(batch->slice + a * right, tt->cores[k] + (a * size + value) * right,
                   right * sizeof *batch->slice);
        size_t members = batch->group_ends[value] - first;
        ttci_multiply_add(ttci_view(batch->rows + first * right, members, right),
                          ttci_view(batch->next + first * left, members, left),
                          ttci_view(batch->slice, left, right));
        first += members;
    }
}

static bool has_unsafe_factor(const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (fabs(values[i]) > SAFE_FACTOR)
            return true;
    return false;
}

/* Whether core k is applied by multiply_groups(). A product that may overflow is kept from BLAS's
 * threads, which may have inherited the host's traps. */
static bool suits_blas(const point_batch *batch, size_t k)
{
    const ttc_tt *tt = batch->tt;
    size_t left = tt->ranks[k], size = (size_t)tt->sizes[k], right = tt->ranks[k + 1];
    if (left * right <= SMALL_SLICE || size * SMALL_GROUP > batch->count)
        return false;
    if (batch->count * left * right <= THREADED_PRODUCT)
        return true;
    return !has_unsafe_factor(batch->rows, batch->count * left) &&
           !has_unsafe_factor(tt->cores[k], left * size * right);
}

/* The first entry usually settles it, which saves reading the others. */
static bool is_near_underflow(const double *row, size_t count)
{
    return fabs(row[0]) < NEAR_UNDERFLOW && ttci_largest_modulus(row, count) < NEAR_UNDERFLOW;
}

/* An entry that overflowed, or came near to underflow, is left infinite or NaN. */
static void evaluate_batch(point_batch *batch, ttci_scaled *entries)
{
    const ttc_tt *tt = batch->tt;
    size_t count = batch->count;
    for (size_t i = 0; i < count; i++) {
        batch->points[i] = i;
        batch->rows[i] = 1;
        entries[i] = (ttci_scaled){0};
    }
    for (size_t k = 0; k < tt->dims; k++) {
        size_t right = tt->ranks[k + 1];
        for (size_t i = 0; i < count; i++)
            batch->values[i] = (size_t)batch->indices[batch->points[i] * tt->dims + k];
        if (suits_blas(batch, k))
            multiply_groups(batch, k);
        else
            multiply_each(batch, k);
        for (size_t i = 0; i < count; i++)
            if (is_near_underflow(batch->rows + i * right, right))
                entries[batch->points[i]].value = NAN;
    }
    for (size_t i = 0; i < count; i++)
        entries[batch->points[i]].value += batch->rows[i]; /* adding keeps a NaN */
}

bool ttci_tt_entries(const ttc_tt *tt, const int32_t *indices, size_t count, ttci_scaled *entries)
{
    ttci_pool pool = {0};
    size_t rank = ttci_tt_max_rank(tt);
    /* These two blocks hold the arrays of a batch. The first also serves ttci_tt_entry(). */
    double *scratch = ttci_take(&pool, 2 * count + rank + 2, rank * sizeof *scratch);
    size_t *integers = ttci_take(&pool, 4 * count + 1, sizeof *integers);
    if (pool.failed) {
        ttci_pool_free(&pool);
        return false;
    }
    bool batched = count > SMALL_GROUP;
    if (batched) {
        point_batch batch = {.tt = tt,
                             .indices = indices,
                             .count = count,
                             .rows = scratch,
                             .next = scratch + count * rank,
                             .slice = scratch + 2 * count * rank,
                             .points = integers,
                             .values = integers + count,
                             .sorted_points = integers + 2 * count,
                             .group_ends = integers + 3 * count};
        evaluate_batch(&batch, entries);
    }
    for (size_t i = 0; i < count; i++)
        if (!batched || !isfinite(entries[i].value))
            entries[i] = ttci_tt_entry(tt, indices + i * tt->dims, scratch);
    ttci_pool_free(&pool);
    return true;
}
