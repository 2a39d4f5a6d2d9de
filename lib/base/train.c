/* Holding a tensor train, and reading its entries. */
#include "base/train.h"

#include "base/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A binary exponent past which any double overflows or underflows. It fits in an int. */
#define MAX_EXPONENT 5000.0

/* A partial product whose 1-norm is between these is far from both ends of the range of doubles. */
#define MIN_SAFE_NORM 0x1p-100
#define MAX_SAFE_NORM 0x1p100

/* ttci_tt_step() sums this many columns together, which the compiler can vectorise. */
enum { COLUMN_BLOCK = 4 };

ttc_tt *ttci_tt_create_even(size_t dims, int32_t size)
{
    ttci_pool pool = {0};
    int32_t *sizes = ttci_take(&pool, dims, sizeof *sizes);
    size_t *ranks = ttci_take(&pool, dims + 1, sizeof *ranks);
    double **cores = ttci_take(&pool, dims, sizeof *cores);
    ttc_tt *tt = ttci_take(&pool, 1, sizeof *tt);
    if (pool.failed) {
        ttci_pool_free(&pool);
        return NULL;
    }
    for (size_t k = 0; k < dims; k++)
        sizes[k] = size;
    *tt = (ttc_tt){.pool = pool, .dims = dims, .sizes = sizes, .ranks = ranks, .cores = cores};
    return tt;
}

ttc_tt *ttci_tt_create(size_t dims, const int32_t *sizes)
{
    ttc_tt *tt = ttci_tt_create_even(dims, 0);
    if (tt)
        memcpy(tt->sizes, sizes, dims * sizeof *sizes);
    return tt;
}

void ttci_tt_destroy(ttc_tt *tt)
{
    if (!tt)
        return;
    for (size_t k = 0; k < tt->dims; k++)
        free(tt->cores[k]);
    ttci_pool_free(&tt->pool);
}

double *ttci_tt_new_core(ttc_tt *tt, size_t k, size_t left, size_t right)
{
    size_t count = ttci_product(ttci_product(left, (size_t)tt->sizes[k]), right);
    if (count > PTRDIFF_MAX / (2 * sizeof(double))) /* the same limit as in a pool */
        return NULL;
    double *core = calloc(count, sizeof *core);
    if (!core)
        return NULL;
    free(tt->cores[k]);
    tt->cores[k] = core;
    tt->ranks[k] = left;
    tt->ranks[k + 1] = right;
    return core;
}

ttc_status ttci_tt_set_core(ttc_tt *tt, size_t k, size_t left, size_t right, ttci_matrix entries)
{
    if (!entries.data)
        return ttci_no_memory();
    double *core = ttci_tt_new_core(tt, k, left, right);
    if (!core)
        return ttci_no_memory();
    for (size_t i = 0; i < entries.rows; i++)
        for (size_t j = 0; j < entries.columns; j++)
            *core++ = *ttci_entry(entries, i, j);
    return TTC_OK;
}

ttc_tt *ttci_tt_copy(const ttc_tt *tt)
{
    ttc_tt *copy = ttci_tt_create(tt->dims, tt->sizes);
    if (!copy)
        return NULL;
    for (size_t k = 0; k < tt->dims; k++)
        if (ttci_tt_set_core(copy, k, tt->ranks[k], tt->ranks[k + 1], ttci_core_tall(tt, k))) {
            ttci_tt_destroy(copy);
            return NULL;
        }
    return copy;
}

ttc_tt *ttci_tt_constant(size_t dims, const int32_t *sizes, double value)
{
    ttc_tt *tt = ttci_tt_create(dims, sizes);
    if (!tt)
        return NULL;
    for (size_t k = 0; k < dims; k++) {
        double *core = ttci_tt_new_core(tt, k, 1, 1);
        if (!core) {
            ttci_tt_destroy(tt);
            return NULL;
        }
        for (int32_t i = 0; i < sizes[k]; i++)
            core[i] = k == 0 ? value : 1;
    }
    return tt;
}

size_t ttci_tt_max_rank(const ttc_tt *tt)
{
    size_t rank = 1;
    for (size_t k = 1; k < tt->dims; k++)
        rank = ttci_max(rank, tt->ranks[k]);
    return rank;
}

/* Gives `reversed` the mirror image of core k, in which every slice is transposed. */
static bool mirror_core(const ttc_tt *tt, size_t k, ttc_tt *reversed)
{
    size_t left = tt->ranks[k], size = (size_t)tt->sizes[k], right = tt->ranks[k + 1];
    size_t mirror = tt->dims - 1 - k;
    reversed->sizes[mirror] = tt->sizes[k];
    double *core = ttci_tt_new_core(reversed, mirror, right, left);
    if (!core)
        return false;
    for (size_t a = 0; a < left; a++)
        for (size_t i = 0; i < size; i++)
            for (size_t b = 0; b < right; b++)
                core[(b * size + i) * left + a] = tt->cores[k][(a * size + i) * right + b];
    return true;
}

ttc_status ttci_tt_reverse(ttc_tt *tt)
{
    ttc_tt *reversed = ttci_tt_create_even(tt->dims, 0);
    if (!reversed)
        return ttci_no_memory();
    for (size_t k = 0; k < tt->dims; k++)
        if (!mirror_core(tt, k, reversed)) {
            ttci_tt_destroy(reversed);
            return ttci_no_memory();
        }
    /* The two trains exchange their cores, so that the old ones are freed with `reversed`. */
    for (size_t k = 0; k < tt->dims; k++) {
        double *old = tt->cores[k];
        tt->cores[k] = reversed->cores[k];
        tt->sizes[k] = reversed->sizes[k];
        tt->ranks[k] = reversed->ranks[k];
        reversed->cores[k] = old;
    }
    ttci_tt_destroy(reversed);
    return TTC_OK;
}

double ttci_unscaled(ttci_scaled x)
{
    if (x.exponent == 0)
        return x.value;
    return ldexp(x.value, (int)fmax(-MAX_EXPONENT, fmin((double)x.exponent, MAX_EXPONENT)));
}

double ttci_scaled_log(ttci_scaled x) { return log(fabs(x.value)) + (double)x.exponent * log(2); }

void ttci_tt_step(const ttc_tt *tt, size_t k, int32_t value, const double *restrict row,
                  double *restrict out)
{
    size_t left = tt->ranks[k], right = tt->ranks[k + 1], stride = (size_t)tt->sizes[k] * right;
    const double *restrict slice = tt->cores[k] + (size_t)value * right;
    size_t b = 0;
    for (; b + COLUMN_BLOCK <= right; b += COLUMN_BLOCK) {
        double sums[COLUMN_BLOCK] = {0};
        for (size_t a = 0; a < left; a++)
            for (size_t j = 0; j < COLUMN_BLOCK; j++)
                sums[j] += row[a] * slice[a * stride + b + j];
        memcpy(out + b, sums, sizeof sums);
    }
    for (; b < right; b++) {
        double sum = 0;
        for (size_t a = 0; a < left; a++)
            sum += row[a] * slice[a * stride + b];
        out[b] = sum;
    }
}

ttci_scaled ttci_tt_entry(const ttc_tt *tt, const int32_t *index, double *scratch)
{
    double *row = scratch, *next = scratch + ttci_tt_max_rank(tt);
    int64_t exponent = 0;
    row[0] = 1;
    for (size_t k = 0; k < tt->dims; k++) {
        ttci_tt_step(tt, k, index[k], row, next);
        double norm = 0;
        for (size_t b = 0; b < tt->ranks[k + 1]; b++)
            norm += fabs(next[b]);
        if (!(norm > MIN_SAFE_NORM && norm < MAX_SAFE_NORM)) {
            /* The step may have left the range, so it is done again from a row of norm about 1. */
            exponent += ttci_normalise(row, tt->ranks[k]);
            ttci_tt_step(tt, k, index[k], row, next);
            exponent += ttci_normalise(next, tt->ranks[k + 1]);
        }
        double *spare = row;
        row = next;
        next = spare;
    }
    return (ttci_scaled){.value = row[0], .exponent = exponent};
}
