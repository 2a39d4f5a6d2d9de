/* The options, and the checks on each. */
#include "problem/options.h"

#include "base/memory.h"
#include "base/option_checks.h"
#include "base/platform/floating.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_COUNT = 1000000 }; /* of the points in a batch, and of the best points kept */

const ttc_options ttci_default_options = {
    .tolerance = 1e-8,
    .max_rank = SIZE_MAX,
    .max_sweeps = SIZE_MAX,
    .max_seconds = INFINITY,
    .target = NAN,
    .cache_limit = (size_t)1 << 30,
    .best_count = 1,
    .batch_size = 1,
    .threads = 1,
};

ttc_status ttc_options_create(ttc_options **out)
{
    TTCI_GUARD_FLOATING();
    return ttc_options_copy(&ttci_default_options, out);
}

/* Gives `copy` arrays of its own, equal to those of `o`. */
static ttc_status copy_arrays(const ttc_options *o, ttc_options *copy)
{
    for (size_t i = 0; i < o->start_count; i++) {
        ttc_status status =
            ttc_options_add_start(copy, o->starts + i * o->start_dims, o->start_dims);
        if (status)
            return status;
    }
    for (size_t i = 0; i < o->known_count; i++) {
        ttc_status status = ttc_options_add_result(copy, o->known_points + i * o->known_dims,
                                                   o->known_dims, o->known_values[i]);
        if (status)
            return status;
    }
    return ttc_options_set_journal(copy, o->journal, o->label);
}

ttc_status ttc_options_copy(const ttc_options *o, ttc_options **out)
{
    TTCI_GUARD_FLOATING();
    if (!out)
        return ttci_null("out");
    *out = NULL;
    if (!o)
        return ttci_null("options");
    ttc_options *copy = malloc(sizeof *copy);
    if (!copy)
        return ttci_no_memory();
    *copy = *o;
    copy->starts = NULL;
    copy->start_count = copy->start_capacity = 0;
    copy->known_points = NULL;
    copy->known_values = NULL;
    copy->known_count = copy->known_point_capacity = copy->known_value_capacity = 0;
    copy->journal = NULL;
    ttc_status status = copy_arrays(o, copy);
    if (status) {
        ttc_options_destroy(copy);
        return status;
    }
    *out = copy;
    return TTC_OK;
}

void ttc_options_destroy(ttc_options *o)
{
    if (!o)
        return;
    free(o->journal);
    free(o->starts);
    free(o->known_points);
    free(o->known_values);
    free(o);
}

ttc_status ttc_options_set_method(ttc_options *o, ttc_method m)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = ttci_check_method(o, m);
    if (!status)
        o->method = m;
    return status;
}

ttc_status ttc_options_set_max_evaluations(ttc_options *o, uint64_t count)
{
    TTCI_GUARD_FLOATING();
    ttc_status status =
        ttci_check_option(o, count > 0, "the max_evaluations count", 0, "at least 1");
    if (!status)
        o->max_evaluations = count;
    return status;
}

ttc_status ttc_options_set_tolerance(ttc_options *o, double relative)
{
    TTCI_GUARD_FLOATING();
    ttc_status status =
        ttci_check_option(o, isfinite(relative) && relative >= 0, "the relative tolerance",
                          relative, "finite and at least 0");
    if (!status) {
        o->tolerance = relative;
        o->tolerance_given = true;
    }
    return status;
}

ttc_status ttc_options_set_max_rank(ttc_options *o, size_t rank)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = ttci_check_option(o, rank > 0, "max_rank", 0, "at least 1");
    if (!status)
        o->max_rank = rank;
    return status;
}

ttc_status ttc_options_set_max_sweeps(ttc_options *o, size_t count)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = ttci_check_option(o, count > 0, "the max_sweeps count", 0, "at least 1");
    if (!status)
        o->max_sweeps = count;
    return status;
}

ttc_status ttc_options_set_max_seconds(ttc_options *o, double seconds)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = ttci_check_option(o, seconds > 0, "max_seconds", seconds, "above 0");
    if (!status)
        o->max_seconds = seconds;
    return status;
}

ttc_status ttc_options_set_target(ttc_options *o, double value)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = ttci_check_option(o, !isnan(value), "the target value", value, "a number");
    if (!status)
        o->target = value;
    return status;
}

ttc_status ttc_options_set_temperature(ttc_options *o, double tau)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = ttci_check_temperature(o, tau);
    if (!status)
        o->temperature = tau;
    return status;
}

ttc_status ttc_options_set_seed(ttc_options *o, uint64_t seed)
{
    TTCI_GUARD_FLOATING();
    if (!o)
        return ttci_null("options");
    o->seed = seed;
    return TTC_OK;
}

ttc_status ttc_options_set_cache_limit(ttc_options *o, size_t bytes)
{
    TTCI_GUARD_FLOATING();
    if (!o)
        return ttci_null("options");
    o->cache_limit = bytes;
    return TTC_OK;
}

ttc_status ttc_options_set_threads(ttc_options *o, size_t count)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = ttci_check_threads(o, count);
    if (!status)
        o->threads = count;
    return status;
}

static ttc_status check_count(const ttc_options *o, const char *name, size_t count)
{
    return ttci_check_option(o, count >= 1 && count <= MAX_COUNT, name, (double)count,
                             "from 1 to 1000000");
}

ttc_status ttc_options_set_batch_size(ttc_options *o, size_t count)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = check_count(o, "batch_size", count);
    if (!status)
        o->batch_size = count;
    return status;
}

ttc_status ttc_options_set_journal(ttc_options *o, const char *path, const char *label)
{
    TTCI_GUARD_FLOATING();
    if (!o)
        return ttci_null("options");
    if (!path) {
        free(o->journal);
        o->journal = o->label = NULL;
        return TTC_OK;
    }
    label = label ? label : "";
    size_t path_size = strlen(path) + 1, label_size = strlen(label) + 1;
    char *both = malloc(path_size + label_size);
    if (!both)
        return ttci_no_memory();
    free(o->journal);
    o->journal = memcpy(both, path, path_size);
    o->label = memcpy(both + path_size, label, label_size);
    return TTC_OK;
}

ttc_status ttc_options_set_progress(ttc_options *o, ttc_progress f, void *user)
{
    TTCI_GUARD_FLOATING();
    if (!o)
        return ttci_null("options");
    o->progress = f;
    o->progress_user = user;
    return TTC_OK;
}

ttc_status ttc_options_set_best_count(ttc_options *o, size_t count)
{
    TTCI_GUARD_FLOATING();
    ttc_status status = check_count(o, "best_count", count);
    if (!status)
        o->best_count = count;
    return status;
}

/* Checks a point that joins a list, whose points so far have `list_dims` variables, or 0 if there
 * are none. `name` is what the message calls one. */
static ttc_status check_point(const char *name, const int32_t *index, size_t dims, size_t list_dims)
{
    if (!index)
        return ttci_null("index");
    if (dims == 0)
        return ttci_invalid("argument 'dims' of the %s is 0; it must be at least 1", name);
    if (list_dims && dims != list_dims)
        return ttci_invalid("argument 'dims' is %zu, but earlier %ss have %zu", dims, name,
                            list_dims);
    for (size_t k = 0; k < dims; k++)
        if (index[k] < 0)
            return ttci_invalid("the %s's index[%zu] is %d; it must be at least 0", name, k,
                                index[k]);
    return TTC_OK;
}

ttc_status ttc_options_add_start(ttc_options *o, const int32_t *index, size_t dims)
{
    TTCI_GUARD_FLOATING();
    if (!o)
        return ttci_null("options");
    ttc_status status = check_point("start", index, dims, o->start_dims);
    if (status)
        return status;
    if (!ttci_reserve(&o->starts, &o->start_capacity, o->start_count + 1, dims * sizeof *index))
        return ttci_no_memory();
    memcpy(o->starts + o->start_count++ * dims, index, dims * sizeof *index);
    o->start_dims = dims;
    return TTC_OK;
}

ttc_status ttc_options_add_result(ttc_options *o, const int32_t *index, size_t dims, double value)
{
    TTCI_GUARD_FLOATING();
    if (!o)
        return ttci_null("options");
    ttc_status status = check_point("known result", index, dims, o->known_dims);
    if (status)
        return status;
    size_t count = o->known_count + 1;
    if (!ttci_reserve(&o->known_points, &o->known_point_capacity, count, dims * sizeof *index) ||
        !ttci_reserve(&o->known_values, &o->known_value_capacity, count, sizeof value))
        return ttci_no_memory();
    memcpy(o->known_points + o->known_count * dims, index, dims * sizeof *index);
    o->known_values[o->known_count++] = value;
    o->known_dims = dims;
    return TTC_OK;
}

ttc_status ttc_options_set_noisy(ttc_options *o, int noisy)
{
    TTCI_GUARD_FLOATING();
    if (!o)
        return ttci_null("options");
    o->noisy = noisy != 0;
    return TTC_OK;
}

ttc_status ttc_options_set_asynchronous(ttc_options *o, int asynchronous)
{
    TTCI_GUARD_FLOATING();
    if (!o)
        return ttci_null("options");
    o->asynchronous = asynchronous != 0;
    return TTC_OK;
}
