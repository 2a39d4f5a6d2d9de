/* Drawing a test set, and measuring a train's residuals. */
#include "interpolation/check.h"

#include "tt/entries.h"

#include <math.h>
#include <string.h>

enum {
    MAX_TESTS = 1024,
    BUDGET_PER_TEST = 8,        /* a test set takes about one evaluation in so many, at most */
    VARIABLES_PER_MUTATION = 4, /* a mutation redraws about one variable in so many */
    MAX_BATCH_ENTRIES = 1 << 18 /* bounds the memory of check->points */
};

/* The error is relative to the largest weight in the test set, so that a narrow peak which the set
 * misses does not hide the error everywhere else. But the scale is at least this share of the peak.
 */
#define SMALLEST_SCALE 1e-4

bool ttci_check_init(ttci_check *check, ttci_evaluator *ev)
{
    size_t batch = ttci_min(TTCI_BATCH, MAX_BATCH_ENTRIES / ev->dims);
    *check = (ttci_check){.ev = ev, .batch = ttci_max(batch, TTCI_MIN_CHECK_BATCH)};
    check->tests = ttci_take(&check->pool, MAX_TESTS, sizeof *check->tests);
    check->trials = ttci_take(&check->pool, MAX_TESTS, sizeof *check->trials);
    check->points = ttci_take(&check->pool, check->batch, ev->dims * sizeof *check->points);
    if (check->pool.failed)
        return ttci_out_of_memory(ev);
    return true;
}

void ttci_check_free(ttci_check *check) { ttci_pool_free(&check->pool); }

void ttci_check_point(const ttci_check *check, const ttci_test_point *test, int32_t *point)
{
    const ttci_evaluator *ev = check->ev;
    ttci_random random = {.state = test->seed};
    ttci_random_index(&random, ev->dims, ev->sizes, point);
    if (test->mutation == 0)
        return;
    random.state = test->mutation;
    size_t changes = 1 + ev->dims / VARIABLES_PER_MUTATION;
    for (size_t i = 0; i < changes; i++) {
        size_t k = ttci_below(&random, ev->dims);
        point[k] = (int32_t)ttci_below(&random, (size_t)ev->sizes[k]);
    }
}

double ttci_check_magnitude(const ttci_check *check, double score)
{
    if (check->ev->options->temperature > 0)
        return score;
    return score != 0 ? fabs(score) : -INFINITY;
}

double ttci_check_weight(const ttci_check *check, double score)
{
    const ttci_evaluator *ev = check->ev;
    double tau = ev->options->temperature;
    if (tau == 0)
        return ev->largest > 0 ? score / ev->largest : score;
    return score > -INFINITY ? exp((score - ev->result->score) / tau) : 0;
}

bool ttci_check_flush(ttci_check *check, uint64_t before)
{
    ttc_result *result = check->ev->result;
    bool running = ttci_flush(check->ev);
    result->check_evaluations += result->evaluations - before;
    return running;
}

bool ttci_check_evaluate_trials(ttci_check *check, size_t count)
{
    uint64_t before = check->ev->result->evaluations;
    for (size_t i = 0; i < count; i++) {
        ttci_check_point(check, &check->trials[i], check->points);
        ttci_request(check->ev, check->points, &check->trials[i].score);
    }
    return ttci_check_flush(check, before);
}

static ttci_test_point largest_test(const ttci_check *check)
{
    ttci_test_point largest = check->tests[0];
    for (size_t i = 1; i < check->count; i++) {
        double magnitude = ttci_check_magnitude(check, check->tests[i].score);
        if (magnitude > ttci_check_magnitude(check, largest.score))
            largest = check->tests[i];
    }
    return largest;
}

bool ttci_check_draw(ttci_check *check)
{
    ttci_evaluator *ev = check->ev;
    uint64_t affordable = ev->budget / BUDGET_PER_TEST + 1;
    size_t count = affordable < MAX_TESTS ? (size_t)affordable : MAX_TESTS;

    /* Any set but the first must leave half of the remaining budget to the cross. */
    uint64_t remaining = ev->budget - ev->result->evaluations;
    if (check->count > 0 && count > remaining / 2)
        return false;

    for (size_t i = 0; i < count; i++)
        check->trials[i] = (ttci_test_point){.seed = ttci_bits(&ev->random)};
    if (!ttci_check_evaluate_trials(check, count))
        return false;
    memcpy(check->tests, check->trials, count * sizeof *check->tests);
    check->count = count;
    check->used_as_pivots = false;
    check->largest = largest_test(check);
    return true;
}

double ttci_check_scale(const ttci_check *check)
{
    return fmax(SMALLEST_SCALE, fabs(ttci_check_weight(check, check->largest.score)));
}

/* An entry of the train, as a share of the largest weight seen in the run. */
static double fitted_weight(const ttci_check *check, ttci_scaled entry)
{
    const ttci_evaluator *ev = check->ev;
    double tau = ev->options->temperature;
    if (tau == 0)
        return ttci_check_weight(check, ttci_unscaled(entry));
    if (entry.value == 0)
        return 0;
    double log_modulus = ttci_scaled_log(entry) + (check->shift - ev->result->score) / tau;
    return copysign(exp(log_modulus), entry.value);
}

bool ttci_check_residuals(ttci_check *check, ttci_test_point *tests, size_t count)
{
    ttci_scaled entries[TTCI_BATCH];
    if (!ttci_tt_entries(check->train, check->points, count, entries))
        return ttci_out_of_memory(check->ev);
    for (size_t i = 0; i < count; i++) {
        double weight = ttci_check_weight(check, tests[i].score);
        double residual = fabs(weight - fitted_weight(check, entries[i]));
        tests[i].residual = isnan(residual) ? INFINITY : residual;
    }
    return true;
}

/* An insertion sort by falling residual, which keeps only the first TTCI_SORTED_TESTS in order. */
static void move_worst_to_front(ttci_test_point *tests, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        size_t place = i;
        while (place > 0) {
            size_t ahead = ttci_min(place, TTCI_SORTED_TESTS) - 1;
            if (tests[place].residual <= tests[ahead].residual)
                break;
            ttci_test_point worse = tests[place];
            tests[place] = tests[ahead];
            tests[ahead] = worse;
            place = ahead;
        }
    }
}

bool ttci_check_sort(ttci_check *check, ttci_test_point *tests, size_t count)
{
    for (size_t first = 0; first < count; first += check->batch) {
        size_t size = ttci_min(check->batch, count - first);
        for (size_t i = 0; i < size; i++)
            ttci_check_point(check, &tests[first + i], check->points + i * check->ev->dims);
        if (!ttci_check_residuals(check, tests + first, size))
            return false;
    }
    move_worst_to_front(tests, count);
    return true;
}

double ttci_check_error(ttci_check *check, const ttc_tt *train, double shift)
{
    check->train = train;
    check->shift = shift;
    if (check->count < TTCI_MIN_TESTS)
        return NAN;
    if (!ttci_check_sort(check, check->tests, check->count))
        return NAN;
    return check->tests[0].residual / ttci_check_scale(check);
}
