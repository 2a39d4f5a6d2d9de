/* Holding a tensor train, and reading its entries. */
#include "base/train.h"

#include "base/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

ttc_tt *ttci_tt_create_even(size_t dims, int32_t size)
{
    ttc_tt made = {.dims = dims};
    made.sizes = ttci_take(&made.pool, dims, sizeof *made.sizes);
    for (size_t k = 0; made.sizes && k < dims; k++)
        made.sizes[k] = size;
    made.ranks = ttci_take(&made.pool, dims + 1, sizeof *made.ranks);
    made.cores = ttci_take(&made.pool, dims, sizeof *made.cores);
    ttc_tt *tt = ttci_take(&made.pool, 1, sizeof made);
    if (tt)
        *tt = made;
    else
        ttci_pool_free(&made.pool);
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
    double *core = count > PTRDIFF_MAX / 16 ? NULL : calloc(count, sizeof *core);
    if (core) {
        free(tt->cores[k]);
        tt->cores[k] = core;
        tt->ranks[k] = left;
        tt->ranks[k + 1] = right;
    }
    return core;
}

ttc_status ttci_tt_set_core(ttc_tt *tt, size_t k, size_t left, size_t right, ttci_matrix entries)
{
    double *core = entries.data ? ttci_tt_new_core(tt, k, left, right) : NULL;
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
    for (size_t k = 0; copy && k < tt->dims; k++)
        if (ttci_tt_set_core(copy, k, tt->ranks[k], tt->ranks[k + 1], ttci_core_tall(tt, k))) {
            ttci_tt_destroy(copy);
            return NULL;
        }
    return copy;
}

ttc_tt *ttci_tt_constant(size_t dims, const int32_t *sizes, double value)
{
    ttc_tt *tt = ttci_tt_create(dims, sizes);
    for (size_t k = 0; tt && k < dims; k++) {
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

ttc_status ttci_tt_reverse(ttc_tt *tt)
{
    ttc_tt *turned = ttci_tt_create_even(tt->dims, 0);
    bool made = turned;
    for (size_t k = 0; made && k < tt->dims; k++) {
        size_t left = tt->ranks[k], n = (size_t)tt->sizes[k], right = tt->ranks[k + 1];
        turned->sizes[tt->dims - 1 - k] = tt->sizes[k];
        double *core = ttci_tt_new_core(turned, tt->dims - 1 - k, right, left);
        made = core;
        for (size_t a = 0; made && a < left; a++)
            for (size_t i = 0; i < n; i++)
                for (size_t b = 0; b < right; b++)
                    core[(b * n + i) * left + a] = tt->cores[k][(a * n + i) * right + b];
    }
    for (size_t k = 0; made && k < tt->dims; k++) {
        double *old = tt->cores[k];
        tt->cores[k] = turned->cores[k];
        tt->sizes[k] = turned->sizes[k];
        tt->ranks[k] = turned->ranks[k];
        turned->cores[k] = old;
    }
    ttci_tt_destroy(turned);
    return made ? TTC_OK : ttci_no_memory();
}

double ttci_unscaled(ttci_scaled x)
{
    return x.exponent ? ldexp(x.value, (int)fmax(-5000, fmin((double)x.exponent, 5000))) : x.value;
}

double ttci_scaled_log(ttci_scaled x) { return log(fabs(x.value)) + (double)x.exponent * log(2); }

void ttci_tt_step(const ttc_tt *tt, size_t k, int32_t value, const double *restrict row,
                  double *restrict out)
{
    size_t left = tt->ranks[k], right = tt->ranks[k + 1], stride = (size_t)tt->sizes[k] * right;
    const double *restrict slice = tt->cores[k] + (size_t)value * right;
    size_t b = 0;
    for (; b + 4 <= right; b += 4) {
        double sums[4] = {0};
        for (size_t a = 0; a < left; a++)
            for (size_t j = 0; j < 4; j++)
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
        double size = 0, *done = row;
        for (size_t b = 0; b < tt->ranks[k + 1]; b++)
            size += fabs(next[b]);
        if (!(size > 0x1p-100 && size < 0x1p100)) {
            /* The step may have left the range, so it is done again from a row of size 1. */
            exponent += ttci_normalise(row, tt->ranks[k]);
            ttci_tt_step(tt, k, index[k], row, next);
            exponent += ttci_normalise(next, tt->ranks[k + 1]);
        }
        row = next;
        next = done;
    }
    return (ttci_scaled){row[0], exponent};
}
