/* Searching for the points where a train is worst. */
#include "interpolation/residual_search.h"

#include "tt/entries.h"

#include <math.h>
#include <string.h>

enum {
    VALUES_TRIED = 3, /* of one variable, in a step of an ascent */
    MAX_STEP_TRIALS = VALUES_TRIED * TTCI_ASCENTS,
    MAX_PASSES = 3,         /* of an ascent over all the variables */
    START_SPACING = 128,    /* ascent i starts i^2 / START_SPACING of the way down the test set */
    MAX_CACHE_POINTS = 4096 /* a larger cache is sampled at even steps */
};

_Static_assert((int)MAX_STEP_TRIALS <= (int)TTCI_MIN_CHECK_BATCH, "a step must fit in one batch");

/* The ascents make another pass if a residual grew by this factor, and is above rounding error. */
#define WORTHWHILE_GAIN 2
#define ROUNDING_RESIDUAL 1e-12

double ttci_residual_near_worst(ttci_check *check, int32_t *point)
{
    size_t count = (check->count + 1) / 2;
    for (size_t i = 0; i < count; i++)
        check->trials[i] = (ttci_test_point){
            .seed = check->tests[i % TTCI_SORTED_TESTS].seed,
            .mutation = ttci_bits(&check->ev->random) | 1, /* never 0 */
        };
    if (!ttci_check_evaluate_trials(check, count))
        return 0;
    if (!ttci_check_sort(check, check->trials, count))
        return 0;
    const ttci_test_point *worst = &check->trials[0];
    ttci_check_point(check, worst, point);
    double weight = fabs(ttci_check_weight(check, worst->score));
    return worst->residual / fmax(ttci_check_scale(check), weight);
}

/* The value of a variable for one of the VALUES_TRIED attempts. A variable with no more values than
 * that gets each in turn; any other gets its first, its last and a random one between. */
static size_t value_to_try(ttci_random *random, size_t size, size_t attempt)
{
    if (size <= VALUES_TRIED || attempt == 0)
        return attempt;
    if (attempt == 1)
        return size - 1;
    return 1 + ttci_below(random, size - 2);
}

/* Each ascent tries other values of variable k, and takes the one that raises its residual most. */
static bool ascend_variable(ttci_check *check, size_t k, int32_t *points, double *residuals)
{
    ttci_evaluator *ev = check->ev;
    uint64_t before = ev->result->evaluations;
    size_t size = (size_t)ev->sizes[k], dims = ev->dims, count = 0;
    size_t ascent_of_trial[MAX_STEP_TRIALS];
    for (size_t ascent = 0; ascent < TTCI_ASCENTS; ascent++) {
        const int32_t *current = points + ascent * dims;
        for (size_t attempt = 0; attempt < VALUES_TRIED; attempt++) {
            size_t value = value_to_try(&ev->random, size, attempt);
            if (value >= size || (int32_t)value == current[k])
                continue;
            int32_t *trial = check->points + count * dims;
            memcpy(trial, current, dims * sizeof *trial);
            trial[k] = (int32_t)value;
            ttci_request(ev, trial, &check->trials[count].score);
            ascent_of_trial[count++] = ascent;
        }
    }
    if (!ttci_check_flush(check, before))
        return false;
    if (!ttci_check_residuals(check, check->trials, count))
        return false;
    for (size_t i = 0; i < count; i++) {
        size_t ascent = ascent_of_trial[i];
        if (check->trials[i].residual > residuals[ascent]) {
            residuals[ascent] = check->trials[i].residual;
            points[ascent * dims + k] = check->points[i * dims + k];
        }
    }
    return true;
}

/* One pass over the variables. Returns whether another is worth its cost. */
static bool ascend_once(ttci_check *check, int32_t *points, double *residuals)
{
    double before[TTCI_ASCENTS];
    memcpy(before, residuals, sizeof before);
    for (size_t k = 0; k < check->ev->dims; k++)
        if (!ascend_variable(check, k, points, residuals))
            return false;
    for (size_t i = 0; i < TTCI_ASCENTS; i++)
        if (residuals[i] > WORTHWHILE_GAIN * before[i] && residuals[i] > ROUNDING_RESIDUAL)
            return true;
    return false;
}

void ttci_residual_by_ascent(ttci_check *check, int32_t *points, double residuals[TTCI_ASCENTS])
{
    /* The worst test points may all lie near one peak, so the starts are spread down the set. */
    for (size_t i = 0; i < TTCI_ASCENTS; i++) {
        const ttci_test_point *start = &check->tests[i * i * check->count / START_SPACING];
        ttci_check_point(check, start, points + i * check->ev->dims);
        residuals[i] = start->residual;
    }
    for (int pass = 0; pass < MAX_PASSES; pass++)
        if (!ascend_once(check, points, residuals))
            break;
}

/* Updates the worst residual and its point from the first `count` of check->points, whose scores
 * are in check->trials. */
static void update_worst(ttci_check *check, size_t count, double *worst, int32_t *point)
{
    size_t dims = check->ev->dims;
    if (!ttci_check_residuals(check, check->trials, count))
        return;
    for (size_t i = 0; i < count; i++) {
        if (check->trials[i].residual > *worst) {
            *worst = check->trials[i].residual;
            memcpy(point, check->points + i * dims, dims * sizeof *point);
        }
    }
}

/* Whether the space is small, at least half evaluated, and within both the cache and the budget. */
static bool worth_completing(const ttci_evaluator *ev)
{
    size_t limit = ttci_min(ttci_min(2 * ev->cache.count, ev->cache.limit), MAX_CACHE_POINTS);
    return ev->space <= (double)limit && ev->space < (double)ev->budget;
}

static bool evaluate_whole_space(ttci_check *check)
{
    ttci_evaluator *ev = check->ev;
    uint64_t before = ev->result->evaluations;
    for (size_t number = 0; number < (size_t)ev->space; number++) {
        size_t rest = number;
        for (size_t k = 0; k < ev->dims; k++) {
            check->points[k] = (int32_t)(rest % (size_t)ev->sizes[k]);
            rest /= (size_t)ev->sizes[k];
        }
        ttci_request(ev, check->points, NULL);
    }
    return ttci_check_flush(check, before);
}

double ttci_residual_in_cache(ttci_check *check, int32_t *point)
{
    const ttci_evaluator *ev = check->ev;
    if (worth_completing(ev) && !evaluate_whole_space(check))
        return 0;
    const ttci_point_table *cache = &ev->cache;
    size_t stride = (cache->count + MAX_CACHE_POINTS - 1) / MAX_CACHE_POINTS;
    size_t known = ev->options->known_count; /* these come first, and none is passed over */
    size_t entry = 0;
    double worst = 0;
    while (entry < cache->count) {
        size_t count = 0;
        for (; count < check->batch && entry < cache->count; count++) {
            ttci_point_table_point(cache, entry, check->points + count * ev->dims);
            check->trials[count].score = ttci_point_table_value(cache, entry);
            entry += entry < known ? 1 : stride;
        }
        update_worst(check, count, &worst, point);
    }
    return worst;
}

/* Evaluates the points at which `train` has its `count` highest entries, and updates the worst. */
static bool try_highest(ttci_check *check, const ttc_tt *train, size_t count, double *worst,
                        int32_t *point)
{
    ttci_evaluator *ev = check->ev;
    uint64_t before = ev->result->evaluations;
    double entries[TTCI_BATCH];
    if (ttc_tt_largest(train, count, 0, check->points, entries))
        return ttci_out_of_memory(ev);
    for (size_t i = 0; i < count; i++)
        ttci_request(ev, check->points + i * ev->dims, &check->trials[i].score);
    if (!ttci_check_flush(check, before))
        return false;
    update_worst(check, count, worst, point);
    return ttci_running(ev);
}

double ttci_residual_at_extremes(ttci_check *check, size_t count, int32_t *point)
{
    count = (size_t)fmin((double)ttci_min(count, check->batch), check->ev->space);
    double worst = 0;
    if (!try_highest(check, check->train, count, &worst, point))
        return worst;
    ttc_tt *negated = ttci_tt_copy(check->train);
    if (!negated) {
        ttci_out_of_memory(check->ev);
        return worst;
    }
    for (size_t i = 0; i < ttci_core_count(negated, 0); i++)
        negated->cores[0][i] *= -1;
    try_highest(check, negated, count, &worst, point);
    ttci_tt_destroy(negated);
    return worst;
}
