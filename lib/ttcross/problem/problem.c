/* Making a problem, describing its space, and calling its objective. */
#include "problem/problem.h"

#include "base/error.h"
#include "base/platform/floating.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DIMS = 1 << 24 };

ttc_status ttci_check_sizes(size_t dims, const int32_t *sizes)
{
    if (dims == 0 || dims > MAX_DIMS)
        return ttci_invalid("argument 'dims' is %zu; it must be from 1 to %d", dims, MAX_DIMS);
    if (!sizes)
        return ttci_null("sizes");
    for (size_t k = 0; k < dims; k++)
        if (sizes[k] < 1)
            return ttci_invalid("argument 'sizes[%zu]' is %d; it must be at least 1", k, sizes[k]);
    return TTC_OK;
}

ttc_status ttci_check_indices(const char *name, const int32_t *indices, size_t count, size_t dims,
                              const int32_t *sizes)
{
    for (size_t i = 0; i < count; i++, indices += dims)
        for (size_t k = 0; k < dims; k++)
            if (indices[k] < 0 || indices[k] >= sizes[k])
                return ttci_invalid("%s %zu is out of range: variable %zu is %d, not 0 to %d", name,
                                    i, k, indices[k], sizes[k] - 1);
    return TTC_OK;
}

static ttc_status create(size_t dims, const int32_t *sizes, ttc_objective scalar,
                         ttc_batch_objective batch, bool needs_objective, void *user,
                         ttc_problem **out)
{
    if (!out)
        return ttci_null("out");
    *out = NULL;
    ttc_status status = ttci_check_sizes(dims, sizes);
    if (status)
        return status;
    if (needs_objective && !scalar && !batch)
        return ttci_invalid("argument 'f', the objective, is NULL");
    ttc_problem *p = malloc(sizeof *p + dims * sizeof *sizes);
    if (!p)
        return ttci_no_memory();
    *p = (ttc_problem){.scalar = scalar, .batch = batch, .user = user, .dims = dims};
    p->description.feasible_user = user;
    memcpy(p->sizes, sizes, dims * sizeof *sizes);
    *out = p;
    return TTC_OK;
}

ttc_status ttc_problem_create(size_t dims, const int32_t *sizes, ttc_objective f, void *user,
                              ttc_problem **out)
{
    TTCI_GUARD_FLOATING();
    return create(dims, sizes, f, NULL, true, user, out);
}

ttc_status ttc_problem_create_batch(size_t dims, const int32_t *sizes, ttc_batch_objective f,
                                    void *user, ttc_problem **out)
{
    TTCI_GUARD_FLOATING();
    return create(dims, sizes, NULL, f, true, user, out);
}

ttc_status ttc_problem_create_space(size_t dims, const int32_t *sizes, void *user,
                                    ttc_problem **out)
{
    TTCI_GUARD_FLOATING();
    return create(dims, sizes, NULL, NULL, false, user, out);
}

size_t ttc_problem_dims(const ttc_problem *p) { return p ? p->dims : 0; }
const int32_t *ttc_problem_sizes(const ttc_problem *p) { return p ? p->sizes : NULL; }

ttc_status ttc_problem_set_cleanup(ttc_problem *p, void (*cleanup)(void *user))
{
    TTCI_GUARD_FLOATING();
    if (!p)
        return ttci_null("problem");
    p->cleanup = cleanup;
    return TTC_OK;
}

ttc_status ttc_problem_set_workers(ttc_problem *p, size_t count, ttc_worker_start start,
                                   ttc_worker_wait wait)
{
    TTCI_GUARD_FLOATING();
    if (!p)
        return ttci_null("problem");
    if (count > INT32_MAX)
        return ttci_invalid("argument 'count' is %zu; it must be at most %d", count, INT32_MAX);
    if (count > 0 && !start)
        return ttci_null("start");
    if (count > 0 && !wait)
        return ttci_null("wait");
    p->workers =
        (ttci_workers){.count = count, .start_one = start, .wait_for_any = wait, .user = p->user};
    return TTC_OK;
}

void ttc_problem_destroy(ttc_problem *p)
{
    if (!p)
        return;
    if (p->cleanup)
        TTCI_CALL_HOST(p->cleanup(p->user));
    ttci_description_free(&p->description);
    free(p);
}

ttc_status ttc_problem_set_feasible(ttc_problem *p, ttc_predicate f)
{
    TTCI_GUARD_FLOATING();
    if (!p)
        return ttci_null("problem");
    p->description.feasible = f;
    return TTC_OK;
}

ttc_status ttc_problem_add_linear(ttc_problem *p, const double *coefficients, double low,
                                  double high)
{
    TTCI_GUARD_FLOATING();
    if (!p)
        return ttci_null("problem");
    return ttci_describe_linear(&p->description, p->dims, p->sizes, coefficients, low, high);
}

ttc_status ttc_problem_add_permutation(ttc_problem *p, size_t first, size_t count)
{
    TTCI_GUARD_FLOATING();
    if (!p)
        return ttci_null("problem");
    ttci_range range = {first, count};
    return ttci_describe_permutation(&p->description, p->dims, p->sizes, range);
}

ttc_status ttc_problem_add_condition(ttc_problem *p, size_t variable, size_t parent, int32_t value)
{
    TTCI_GUARD_FLOATING();
    if (!p)
        return ttci_null("problem");
    ttci_condition condition = {variable, parent, value};
    return ttci_describe_condition(&p->description, p->dims, p->sizes, condition);
}

ttc_status ttc_problem_set_unordered(ttc_problem *p, size_t variable)
{
    TTCI_GUARD_FLOATING();
    if (!p)
        return ttci_null("problem");
    return ttci_describe_unordered(&p->description, p->dims, variable);
}

ttc_status ttc_problem_copy_space(ttc_problem *p, const ttc_problem *source)
{
    TTCI_GUARD_FLOATING();
    if (!p)
        return ttci_null("problem");
    if (!source)
        return ttci_null("source");
    if (source->dims != p->dims)
        return ttci_invalid("the source has %zu variables, but the problem has %zu", source->dims,
                            p->dims);
    for (size_t k = 0; k < p->dims; k++)
        if (source->sizes[k] != p->sizes[k])
            return ttci_invalid("variable %zu has size %d in the source, but %d in the problem", k,
                                source->sizes[k], p->sizes[k]);
    return ttci_description_copy(&p->description, &source->description, p->dims);
}

bool ttci_problem_is_box(const ttc_problem *p)
{
    const ttci_description *d = &p->description;
    return !d->feasible && !d->linear_count && !d->permutation_count && !d->condition_count;
}

ttc_status ttci_check_objective(const ttc_problem *p)
{
    if (!p->scalar && !p->batch)
        return ttci_invalid("the problem has no objective: one from ttc_problem_create_space() "
                            "serves only ask and tell, or an asynchronous run on its own workers");
    return TTC_OK;
}

/* A quiet NaN, with a payload that no arithmetic produces. */
#define ABORT_BITS 0x7ff8747463414254U

double ttc_abort_value(void)
{
    TTCI_GUARD_FLOATING();
    const uint64_t bits = ABORT_BITS;
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static bool is_abort_value(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits == ABORT_BITS;
}

ttc_status ttci_check_value(double value)
{
    if (!is_abort_value(value))
        return TTC_OK;
    const char *reason = ttc_last_error();
    return ttci_fail(TTC_ERROR_CALLBACK, "the objective's callback failed%s%s", *reason ? ": " : "",
                     reason);
}

static ttc_status call_scalar(const ttc_problem *p, const int32_t *indices, size_t count,
                              double *values)
{
    for (size_t i = 0; i < count; i++) {
        TTCI_CALL_HOST(values[i] = p->scalar(indices + i * p->dims, p->dims, p->user));
        ttc_status status = ttci_check_value(values[i]);
        if (status)
            return status;
    }
    return TTC_OK;
}

static ttc_status call_batch(const ttc_problem *p, const int32_t *indices, size_t count,
                             double *values)
{
    int code;
    TTCI_CALL_HOST(code = p->batch(indices, count, p->dims, values, p->user));
    /* A batch ends a run by its code alone, so from here the abort value is any failed point. */
    for (size_t i = 0; i < count; i++)
        if (is_abort_value(values[i]))
            values[i] = NAN;
    if (code == 0)
        return TTC_OK;
    const char *reason = ttc_last_error();
    return ttci_fail(TTC_ERROR_CALLBACK, "the objective's callback failed with code %d%s%s", code,
                     *reason ? ": " : "", reason);
}

ttc_status ttci_problem_call(const ttc_problem *p, const int32_t *indices, size_t count,
                             double *values)
{
    ttc_set_last_error(""); /* so that an objective that fails is not given an old reason */
    if (count == 0)
        return TTC_OK;
    for (size_t i = 0; i < count; i++)
        values[i] = NAN;
    if (p->scalar)
        return call_scalar(p, indices, count, values);
    return call_batch(p, indices, count, values);
}

ttc_status ttc_problem_evaluate(const ttc_problem *p, const int32_t *indices, size_t count,
                                double *values)
{
    TTCI_GUARD_FLOATING();
    if (!p)
        return ttci_null("problem");
    if (!indices)
        return ttci_null("indices");
    if (!values)
        return ttci_null("values");
    ttc_status status = ttci_check_objective(p);
    if (status)
        return status;
    status = ttci_check_indices("index", indices, count, p->dims, p->sizes);
    if (status)
        return status;
    return ttci_problem_call(p, indices, count, values);
}
