/* Interpolating, in rounds of sweeps and checks.
 *
 * A round sweeps until the cross sees no residual, and then looks for one away from the cross. The
 * points found are offered to every bond, as *global pivots*. A train has converged only when it
 * passes on points that it was not fitted to.
 */
#include "interpolation/interpolate.h"

#include "base/error.h"
#include "interpolation/check.h"
#include "interpolation/residual_search.h"
#include "tt/validate.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    PIVOTS_FROM_TESTS = 3,                /* the global pivots that a failed test set gives */
    MAX_GLOBAL_PIVOTS = 1 + TTCI_ASCENTS, /* those that the searches can give */
    MAX_IDLE_ROUNDS = 6,                  /* in a row without progress, before the run stalls */
    ZEROS_TO_CONCLUDE = 1024,             /* a tensor is 0 if so many random weights all are */

    /* How many of the train's highest entries are checked, and of its lowest. */
    EXTREMES_PER_GIVEN_POINT = 2,
    EXTRA_EXTREMES = 8
};

_Static_assert(PIVOTS_FROM_TESTS <= MAX_GLOBAL_PIVOTS, "both kinds of pivot share one array");

/* Relative residuals that may be rounding error alone. One up to SMALLEST_THRESHOLD is never a
 * pivot, and one up to SMALLEST_TOLERANCE is no reason to sweep again. */
#define SMALLEST_THRESHOLD (16 * DBL_EPSILON)
#define SMALLEST_TOLERANCE 1e-13

/* The errors of the bonds add up, so the cross's threshold is only a share of the tolerance. That
 * share is divided after each round without progress. */
#define FIRST_THRESHOLD_SHARE 0.05
#define THRESHOLD_DIVISOR 3

/* A round has made progress if it divides the least error so far by more than PROGRESS_FACTOR, or
 * if the cross grows while the error is above CLEAR_ERROR, which rounding does not explain. */
#define PROGRESS_FACTOR 2
#define CLEAR_ERROR (100 * SMALLEST_TOLERANCE)

/* The logarithm of the largest factor by which a core is rescaled; it keeps the factor finite. */
#define MAX_LOG_FACTOR 500

typedef struct {
    ttci_evaluator *ev;
    ttci_cross *cross;
    ttci_check check;
    int32_t *pivots; /* [MAX_GLOBAL_PIVOTS][dims] */
    ttci_pool pool;

    double threshold_share; /* the cross's threshold, as a share of the error allowed */
    double shift;           /* the score that the result's tempered weights are relative to */
    bool result_is_current; /* the cross has not swept since the result got its train and error */

    /* Over the rounds so far. */
    double least_error;
    size_t largest_rank_sum;
    size_t idle_rounds; /* the latest ones in a row that made no progress */
} interpolation;

static int32_t *global_pivot(const interpolation *fit, size_t i)
{
    return fit->pivots + i * fit->ev->dims;
}

static const int32_t *user_start(const ttci_evaluator *ev, size_t i)
{
    return ev->options->starts + i * ev->dims;
}

static double allowed_error(const interpolation *fit)
{
    return fmax(fit->ev->options->tolerance, SMALLEST_TOLERANCE);
}

/* Draws test sets until one has a weight that is not 0, or there have been enough zeros to conclude
 * that none has. False if the budget or the run ended first. */
static bool draw_first_tests(ttci_check *check)
{
    for (size_t zeros = 0; zeros < ZEROS_TO_CONCLUDE; zeros += check->count) {
        if (!ttci_check_draw(check))
            return false;
        if (ttci_check_magnitude(check, check->largest.score) != -INFINITY)
            break;
    }
    return true;
}

/* A point at which the cross might start, with the ttci_check_magnitude() of its weight. */
typedef struct {
    const int32_t *point;
    double magnitude;
} first_pivot;

/* Requests `count` points, given as rows, and makes the one of the largest weight the first pivot
 * unless that has a larger one. False if the run has stopped. */
static bool offer_first_pivots(interpolation *fit, const int32_t *points, size_t count,
                               first_pivot *first)
{
    ttci_evaluator *ev = fit->ev;
    double *scores = ttci_take(&fit->pool, count, sizeof *scores);
    if (!scores)
        return ttci_out_of_memory(ev);
    for (size_t i = 0; i < count; i++)
        ttci_request(ev, points + i * ev->dims, &scores[i]);
    if (!ttci_flush(ev))
        return false;
    for (size_t i = 0; i < count; i++) {
        double magnitude = ttci_check_magnitude(&fit->check, scores[i]);
        if (magnitude >= first->magnitude)
            *first = (first_pivot){.point = points + i * ev->dims, .magnitude = magnitude};
    }
    return true;
}

/* The point of the largest weight among the user's starts and a test set or, if those weights are
 * all 0, among the known results. NULL if the run has stopped, as it does when those are 0 too. */
static const int32_t *choose_first_pivot(interpolation *fit)
{
    ttci_evaluator *ev = fit->ev;
    const ttc_options *options = ev->options;
    ttci_check *check = &fit->check;
    first_pivot first = {.magnitude = -INFINITY};
    if (!offer_first_pivots(fit, options->starts, options->start_count, &first))
        return NULL;
    bool conclusive = draw_first_tests(check);
    if (!ttci_running(ev))
        return NULL;
    if (ttci_check_magnitude(check, check->largest.score) > first.magnitude) {
        ttci_check_point(check, &check->largest, global_pivot(fit, 0));
        return global_pivot(fit, 0);
    }
    if (first.magnitude == -INFINITY &&
        !offer_first_pivots(fit, options->known_points, options->known_count, &first))
        return NULL;
    if (first.magnitude > -INFINITY)
        return first.point;
    ttci_stop(ev, conclusive ? TTC_STOP_TOLERANCE : TTC_STOP_BUDGET);
    return NULL;
}

/* Starts the cross, and offers it the user's starts as pivots. False if the run has stopped. */
static bool start_cross(interpolation *fit)
{
    ttci_evaluator *ev = fit->ev;
    ttci_cross *cross = fit->cross;
    const int32_t *first = choose_first_pivot(fit);
    if (!first)
        return false;
    if (!cross->core->start(cross, first))
        return false;
    for (size_t i = 0; i < ev->options->start_count; i++) {
        if (user_start(ev, i) == first)
            continue;
        if (!cross->core->add_point(cross, user_start(ev, i)))
            return false;
    }
    return true;
}

/* The mean weight of the test set; or, if there is none, the weight of the best point. Tempered
 * weights are relative to that point's. */
static double mean_weight(const interpolation *fit)
{
    const ttci_check *check = &fit->check;
    double tau = fit->ev->options->temperature, best = fit->ev->result->score;
    if (check->count == 0)
        return tau > 0 ? 1 : best;
    double mean = 0;
    for (size_t i = 0; i < check->count; i++) {
        double score = check->tests[i].score;
        if (score > -INFINITY) {
            double weight = tau > 0 ? exp((score - best) / tau) : score;
            mean += weight / (double)check->count;
        }
    }
    return mean;
}

/* The cross's train, or a constant one if it has none yet. NULL if memory ran out. */
static ttc_tt *current_train(interpolation *fit)
{
    const ttci_evaluator *ev = fit->ev;
    ttc_tt *train;
    ttc_status status = fit->cross->core->export_train(fit->cross, &train, &fit->shift);
    if (status)
        return NULL;
    if (train)
        return train;
    fit->shift = ev->result->score;
    return ttci_tt_constant(ev->dims, ev->sizes, mean_weight(fit));
}

/* Puts the current train in the result, with its error on the test set. */
static void update_result(interpolation *fit)
{
    ttc_result *result = fit->ev->result;
    ttci_tt_destroy(result->tt);
    result->tt = current_train(fit);
    fit->result_is_current = true;
    if (!result->tt) {
        ttci_out_of_memory(fit->ev);
        return;
    }
    result->error = ttci_check_error(&fit->check, result->tt, fit->shift);
}

/* Sweeps until the cross finds no residual above its threshold. False if the run has stopped. */
static bool sweep_until_settled(interpolation *fit)
{
    ttci_cross *cross = fit->cross;
    const ttc_options *options = fit->ev->options;
    fit->result_is_current = false;
    do {
        /* The scale falls when a sweep meets a larger weight than any before. */
        double allowed = options->tolerance * ttci_check_scale(&fit->check);
        cross->threshold = fmax(fit->threshold_share * allowed, SMALLEST_THRESHOLD);
        if (!ttci_cross_sweep(cross))
            return false;
    } while (cross->grew && cross->residual > SMALLEST_TOLERANCE &&
             cross->sweeps < options->max_sweeps);
    return ttci_running(fit->ev);
}

/* Each of the functions pivots_from_...() writes global pivots, and returns how many. */

static size_t pivots_from_tests(interpolation *fit)
{
    ttci_check *check = &fit->check;
    size_t count = ttci_min(PIVOTS_FROM_TESTS, check->count);
    for (size_t i = 0; i < count; i++)
        ttci_check_point(check, &check->tests[i], global_pivot(fit, i));
    check->used_as_pivots = true;
    return count;
}

/* Searches outward from the test points, and raises the result's error by what it finds. */
static size_t pivots_from_local_search(interpolation *fit)
{
    ttc_result *result = fit->ev->result;
    double residuals[MAX_GLOBAL_PIVOTS];
    residuals[0] = ttci_residual_near_worst(&fit->check, global_pivot(fit, 0));
    ttci_residual_by_ascent(&fit->check, global_pivot(fit, 1), &residuals[1]);
    size_t count = 0;
    for (size_t i = 0; i < MAX_GLOBAL_PIVOTS; i++) {
        result->error = fmax(result->error, residuals[i]);
        if (residuals[i] > allowed_error(fit)) {
            memmove(global_pivot(fit, count), global_pivot(fit, i),
                    fit->ev->dims * sizeof *fit->pivots);
            count++;
        }
    }
    return count;
}

/* Raises the result's error to a residual, and returns whether that is more than is allowed. */
static bool record_residual(interpolation *fit, double residual)
{
    ttc_result *result = fit->ev->result;
    if (residual > result->error)
        result->error = residual;
    return residual > allowed_error(fit);
}

/* Looks for an error at isolated points, to which no local search leads. */
static size_t pivots_from_isolated_points(interpolation *fit)
{
    int32_t *point = global_pivot(fit, 0);
    if (record_residual(fit, ttci_residual_in_cache(&fit->check, point)))
        return 1;

    /* If several of the user's points are isolated peaks, the cross can join the left half of one
     * to the right half of another, and so make a peak that the function does not have. */
    size_t given = fit->ev->options->start_count + fit->ev->options->known_count;
    if (given < 2 || !ttci_running(fit->ev))
        return 0;
    size_t extremes = EXTREMES_PER_GIVEN_POINT * given + EXTRA_EXTREMES;
    if (record_residual(fit, ttci_residual_at_extremes(&fit->check, extremes, point)))
        return 1;
    return 0;
}

/* Updates the result, and checks its train by ever more thorough means until one shows too large an
 * error. Returns the number of global pivots that this gives, which is 0 if the train passes. */
static size_t find_global_pivots(interpolation *fit)
{
    ttc_result *result = fit->ev->result;
    ttci_check *check = &fit->check;
    update_result(fit);
    if (!ttci_running(fit->ev))
        return 0;

    /* To pass on a test set that has given pivots proves little, so a new one is tried. */
    if (result->error <= allowed_error(fit) && check->used_as_pivots) {
        if (ttci_check_draw(check))
            result->error = ttci_check_error(check, result->tt, fit->shift);
    }
    if (result->error > allowed_error(fit))
        return pivots_from_tests(fit);
    size_t count = pivots_from_local_search(fit);
    if (count > 0 || !ttci_running(fit->ev))
        return count;
    return pivots_from_isolated_points(fit);
}

static size_t rank_sum(const ttc_tt *train)
{
    size_t sum = 0;
    for (size_t k = 0; k < train->dims; k++)
        sum += train->ranks[k];
    return sum;
}

/* Counts a round as progress or as idle. Growth counts as well as a lower error, since on a
 * function with steps the error stays large until the last pivot. `kept_sweeping` says that the
 * cross asked for more than one sweep, and evaluated new points. */
static void record_progress(interpolation *fit, bool kept_sweeping)
{
    const ttc_result *result = fit->ev->result;
    size_t ranks = rank_sum(result->tt);
    bool grew = ranks > fit->largest_rank_sum || kept_sweeping;
    bool error_fell = result->error < fit->least_error / PROGRESS_FACTOR;
    if (error_fell || (grew && result->error > CLEAR_ERROR)) {
        fit->idle_rounds = 0;
    } else {
        fit->idle_rounds++;
        fit->threshold_share /= THRESHOLD_DIVISOR;
    }
    fit->largest_rank_sum = ttci_max(fit->largest_rank_sum, ranks);
    fit->least_error = fmin(fit->least_error, result->error);
}

/* Why to stop after a round that gave so many global pivots; TTC_STOP_NONE to go on. */
static ttc_stop reason_to_stop(const interpolation *fit, size_t pivot_count)
{
    if (pivot_count == 0)
        return fit->check.count < TTCI_MIN_TESTS ? TTC_STOP_BUDGET : TTC_STOP_TOLERANCE;
    if (fit->cross->sweeps == fit->ev->options->max_sweeps)
        return TTC_STOP_SWEEPS;
    if (fit->cross->capped && fit->idle_rounds > 0)
        return TTC_STOP_RANK;
    if (fit->idle_rounds == MAX_IDLE_ROUNDS)
        return TTC_STOP_STALLED;
    return TTC_STOP_NONE;
}

/* False if the run has stopped. */
static bool run_round(interpolation *fit)
{
    ttci_evaluator *ev = fit->ev;
    ttci_cross *cross = fit->cross;
    size_t sweeps = cross->sweeps;
    uint64_t evaluations = ev->result->evaluations;
    if (!sweep_until_settled(fit))
        return false;
    bool kept_sweeping = cross->sweeps > sweeps + 1 && ev->result->evaluations > evaluations;

    size_t pivot_count = find_global_pivots(fit);
    if (!ttci_running(ev))
        return false;
    record_progress(fit, kept_sweeping);
    ttc_stop reason = reason_to_stop(fit, pivot_count);
    if (reason != TTC_STOP_NONE)
        return ttci_stop(ev, reason);

    cross->stuck = fit->idle_rounds > 0;
    for (size_t i = 0; i < pivot_count; i++)
        if (!cross->core->add_point(cross, global_pivot(fit, i)))
            return false;

    /* A tempered train may rightly peak so far above every point seen that its entries underflow at
     * all of them. No pivot mends that, but evaluating its peak does. */
    if (cross->stuck && cross->tau > 0)
        ttci_residual_at_extremes(&fit->check, 1, global_pivot(fit, 0));
    return ttci_running(ev);
}

/* Makes a tempered train's weights relative to the result's value. The cores share the factor. */
static void rescale_to_best(interpolation *fit)
{
    ttc_result *result = fit->ev->result;
    ttc_tt *train = result->tt;
    double tau = fit->ev->options->temperature, dims = (double)train->dims;
    double log_factor = fit->shift > -INFINITY ? (fit->shift - result->score) / tau : 0;
    double core_factor = exp(fmin(log_factor, MAX_LOG_FACTOR * dims) / dims);
    for (size_t k = 0; k < train->dims; k++)
        for (size_t i = 0; i < ttci_core_count(train, k); i++)
            train->cores[k][i] *= core_factor;
}

/* Fails the run, and takes the train out of the result, if a core is not finite. */
static void refuse_overflow(ttci_evaluator *ev)
{
    ttc_result *result = ev->result;
    for (size_t k = 0; k < ev->dims; k++) {
        if (ttci_tt_check_finite(result->tt, k) == TTC_OK)
            continue;
        ttci_tt_destroy(result->tt);
        result->tt = NULL;
        result->error = NAN;
        ttci_abort(ev, ttci_fail(TTC_ERROR_NUMERIC,
                                 "the interpolant overflows; scale the objective down"));
        return;
    }
}

/* Leaves the best train that there is in the result, however the run stopped. */
static void finish(interpolation *fit)
{
    ttci_evaluator *ev = fit->ev;
    bool has_values = !isnan(ev->result->score); /* evaluated, or known beforehand */
    if (!fit->result_is_current && has_values && !ev->status)
        update_result(fit);
    if (!ev->result->tt)
        return;
    if (ev->options->temperature > 0)
        rescale_to_best(fit);
    if (!ev->status)
        refuse_overflow(ev);
}

void ttci_interpolate(ttci_evaluator *ev, const ttci_core *core)
{
    interpolation fit = {
        .ev = ev,
        .threshold_share = FIRST_THRESHOLD_SHARE,
        .least_error = INFINITY,
    };
    if (!ttci_check_init(&fit.check, ev))
        goto out;
    fit.pivots = ttci_take(&fit.pool, MAX_GLOBAL_PIVOTS, ev->dims * sizeof *fit.pivots);
    if (!fit.pivots) {
        ttci_out_of_memory(ev);
        goto out;
    }
    fit.cross = ttci_cross_create(ev, core, ev->options->temperature);
    if (!fit.cross)
        goto out;

    bool running = start_cross(&fit);
    while (running)
        running = run_round(&fit);
    finish(&fit);
out:
    ttci_cross_destroy(fit.cross);
    ttci_check_free(&fit.check);
    ttci_pool_free(&fit.pool);
}
