/* The public functions that make a tensor train, read it, or derive one from another. */
#include "base/error.h"
#include "base/platform/floating.h"
#include "base/train_algebra.h"
#include "problem/problem.h"
#include "tt/balance.h"
#include "tt/entries.h"
#include "tt/validate.h"

#include <math.h>
#include <string.h>

/* Up to this rank, ttc_tt_value() works on the stack, and allocates nothing. */
enum { SMALL_RANK = 64 };

static ttc_status copy_core(ttc_tt *tt, size_t k, const size_t *ranks, const double *entries)
{
    if (ranks[k + 1] == 0)
        return ttci_invalid("argument 'ranks[%zu]' is 0; it must be at least 1", k + 1);
    if (!entries)
        return ttci_invalid("argument 'cores[%zu]' is NULL", k);
    double *core = ttci_tt_new_core(tt, k, ranks[k], ranks[k + 1]);
    if (!core)
        return ttci_no_memory();
    memcpy(core, entries, ttci_core_count(tt, k) * sizeof *core);
    return ttci_tt_check_finite(tt, k);
}

ttc_status ttc_tt_create(size_t dims, const int32_t *sizes, const size_t *ranks,
                         const double *const *cores, ttc_tt **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    if (!ranks)
        return ttci_null("ranks");
    if (!cores)
        return ttci_null("cores");
    ttc_status status = ttci_check_sizes(dims, sizes);
    if (status)
        return status;
    if (ranks[0] != 1 || ranks[dims] != 1)
        return ttci_invalid("argument 'ranks' must start and end with 1");
    ttc_tt *tt = ttci_tt_create(dims, sizes);
    if (!tt)
        return ttci_no_memory();
    for (size_t k = 0; k < dims; k++) {
        status = copy_core(tt, k, ranks, cores[k]);
        if (status) {
            ttci_tt_destroy(tt);
            return status;
        }
    }
    *out = tt;
    return TTC_OK;
}

ttc_status ttc_tt_copy(const ttc_tt *tt, ttc_tt **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    if (!tt) {
        *out = NULL;
        return ttci_null("tt");
    }
    *out = ttci_tt_copy(tt);
    if (!*out)
        return ttci_no_memory();
    return TTC_OK;
}

void ttc_tt_destroy(ttc_tt *tt) { ttci_tt_destroy(tt); }
size_t ttc_tt_dims(const ttc_tt *tt) { return tt ? tt->dims : 0; }
const int32_t *ttc_tt_sizes(const ttc_tt *tt) { return tt ? tt->sizes : NULL; }
const size_t *ttc_tt_ranks(const ttc_tt *tt) { return tt ? tt->ranks : NULL; }

const double *ttc_tt_core(const ttc_tt *tt, size_t k)
{
    return k < ttc_tt_dims(tt) ? tt->cores[k] : NULL;
}

ttc_status ttc_tt_values(const ttc_tt *tt, const int32_t *indices, size_t count, double *values)
{
    TTCI_GUARD_FLOATING();
    if (!tt)
        return ttci_null("tt");
    if (!indices)
        return ttci_null("indices");
    if (!values)
        return ttci_null("values");
    ttc_status status = ttci_check_indices("index", indices, count, tt->dims, tt->sizes);
    if (status)
        return status;
    ttci_scaled entries[TTCI_BATCH];
    for (size_t first = 0; first < count; first += TTCI_BATCH) {
        size_t size = ttci_min(TTCI_BATCH, count - first);
        if (!ttci_tt_entries(tt, indices + first * tt->dims, size, entries))
            return ttci_no_memory();
        for (size_t i = 0; i < size; i++)
            values[first + i] = ttci_unscaled(entries[i]);
    }
    return TTC_OK;
}

double ttc_tt_value(const ttc_tt *tt, const int32_t *index)
{
    TTCI_GUARD_FLOATING();
    if (tt && index && ttci_tt_max_rank(tt) <= SMALL_RANK) {
        if (ttci_check_indices("index", index, 1, tt->dims, tt->sizes))
            return NAN;
        double scratch[2 * SMALL_RANK];
        return ttci_unscaled(ttci_tt_entry(tt, index, scratch));
    }
    double value;
    if (ttc_tt_values(tt, index, 1, &value))
        return NAN;
    return value;
}

ttc_status ttc_tt_add(const ttc_tt *a, double factor, const ttc_tt *b, ttc_tt **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    ttc_status status = ttci_tt_check_pair(a, b);
    if (status)
        return status;
    if (!isfinite(factor))
        return ttci_invalid("argument 'factor' is %g; it must be finite", factor);
    ttc_tt *sum = ttci_tt_add(a, factor, b);
    if (!sum)
        return ttci_no_memory();
    status = ttci_tt_check_finite(sum, 0); /* the factor went into the first core */
    if (status) {
        ttci_tt_destroy(sum);
        return status;
    }
    *out = sum;
    return TTC_OK;
}

ttc_status ttc_tt_round(const ttc_tt *tt, double tolerance, size_t max_rank, ttc_tt **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    if (!(tolerance >= 0))
        return ttci_invalid("argument 'tolerance' is %g; it must be at least 0", tolerance);
    ttc_tt *copy;
    int64_t exponent = 0;
    ttc_status status = ttci_tt_balance(tt, NULL, TTCI_BY_NORM, &copy, &exponent);
    if (status)
        return status;
    status = ttci_tt_round(copy, tolerance, max_rank ? max_rank : SIZE_MAX);
    if (status)
        goto fail;
    status = ttci_tt_rescale(copy, exponent);
    if (status)
        goto fail;
    *out = copy;
    return TTC_OK;
fail:
    ttci_tt_destroy(copy);
    return status;
}
