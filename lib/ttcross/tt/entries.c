/* A batch of points passes through one core at a time. The points that share a value of its
 * variable then make one matrix product. Nothing is rescaled; a point that comes near the end of
 * the range of doubles is done again with care. */
#include "tt/entries.h"

#include <math.h>
#include <string.h>

enum { SMALL_SLICE = 16, SMALL_GROUP = 4 };

typedef struct {
    const ttc_tt *tt;
    const int32_t *indices;
    size_t count;
    double *rows, *next; /* [count][rank] */
    double *slice;
    size_t *points; /* the point in each row */
    size_t *values; /* its value of the current variable; then room to sort the points */
    size_t *ends;   /* of each value's group */
} batch;

static void step_each(batch *b, size_t k)
{
    size_t left = b->tt->ranks[k], right = b->tt->ranks[k + 1], n = (size_t)b->tt->sizes[k];
    memset(b->next, 0, b->count * right * sizeof *b->next);
    for (size_t a = 0; a < left; a++)
        for (size_t j = 0; j < right; j++) {
            const double *column = b->tt->cores[k] + a * n * right + j;
            for (size_t i = 0; i < b->count; i++)
                b->next[i * right + j] += b->rows[i * left + a] * column[b->values[i] * right];
        }
    double *done = b->rows;
    b->rows = b->next;
    b->next = done;
}

static void step_groups(batch *b, size_t k)
{
    size_t left = b->tt->ranks[k], right = b->tt->ranks[k + 1], n = (size_t)b->tt->sizes[k];
    size_t *values = b->values, *sorted = b->values + b->count;
    memset(b->ends, 0, (n + 1) * sizeof *b->ends);
    for (size_t i = 0; i < b->count; i++)
        b->ends[values[i] + 1]++;
    for (size_t v = 0; v < n; v++)
        b->ends[v + 1] += b->ends[v];
    for (size_t i = 0; i < b->count; i++) {
        size_t place = b->ends[values[i]]++;
        sorted[place] = b->points[i];
        memcpy(b->next + place * left, b->rows + i * left, left * sizeof *b->rows);
    }
    memcpy(b->points, sorted, b->count * sizeof *sorted);
    memset(b->rows, 0, b->count * right * sizeof *b->rows);
    for (size_t v = 0, first = 0; v < n; first = b->ends[v++]) {
        for (size_t a = 0; a < left; a++)
            memcpy(b->slice + a * right, b->tt->cores[k] + (a * n + v) * right,
                   right * sizeof *b->slice);
        size_t members = b->ends[v] - first;
        ttci_multiply_add(ttci_view(b->rows + first * right, members, right),
                          ttci_view(b->next + first * left, members, left),
                          ttci_view(b->slice, left, right));
    }
}

static void run(batch *b, ttci_scaled *entries)
{
    const ttc_tt *tt = b->tt;
    for (size_t i = 0; i < b->count; i++) {
        b->points[i] = i;
        b->rows[i] = 1;
        entries[i] = (ttci_scaled){0, 0};
    }
    for (size_t k = 0; k < tt->dims; k++) {
        size_t right = tt->ranks[k + 1];
        for (size_t i = 0; i < b->count; i++)
            b->values[i] = (size_t)b->indices[b->points[i] * tt->dims + k];
        if (tt->ranks[k] * right > SMALL_SLICE && (size_t)tt->sizes[k] * SMALL_GROUP <= b->count)
            step_groups(b, k);
        else
            step_each(b, k);
        for (size_t i = 0; i < b->count; i++)
            if (fabs(b->rows[i * right]) < 1e-250 &&
                ttci_largest_modulus(b->rows + i * right, right) < 1e-250)
                entries[b->points[i]].value = NAN;
    }
    for (size_t i = 0; i < b->count; i++)
        entries[b->points[i]].value += b->rows[i];
}

bool ttci_tt_entries(const ttc_tt *tt, const int32_t *indices, size_t count, ttci_scaled *entries)
{
    ttci_pool pool = {0};
    size_t rank = ttci_tt_max_rank(tt);
    batch b = {.tt = tt, .indices = indices, .count = count};
    double *scratch = ttci_take(&pool, 2 * count + rank + 2, rank * sizeof *scratch);
    b.points = ttci_take(&pool, 4 * count + 1, sizeof *b.points);
    bool ready = !pool.failed;
    if (ready && count > SMALL_GROUP) {
        b.rows = scratch;
        b.next = b.rows + count * rank;
        b.slice = b.next + count * rank;
        b.values = b.points + count;
        b.ends = b.values + 2 * count;
        run(&b, entries);
    }
    for (size_t i = 0; i < count && ready; i++)
        if (count <= SMALL_GROUP || !isfinite(entries[i].value))
            entries[i] = ttci_tt_entry(tt, indices + i * tt->dims, scratch);
    ttci_pool_free(&pool);
    return ready;
}
