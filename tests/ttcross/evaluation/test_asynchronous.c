/* Asynchronous runs: on threads, on the caller's thread alone, and on the caller's own workers. */
#include "scratch.h"

#include <pthread.h>
#include <stdatomic.h>
#include <time.h>

enum { DIMS = 5, SIZE = 4, POINTS = 1024, THREADS = 4, BUDGET = 200 };

static const int32_t sizes[DIMS] = {SIZE, SIZE, SIZE, SIZE, SIZE};

/* A run, and what its callbacks saw. */
typedef struct {
    ttc_problem *problem;
    ttc_options *options;
    ttc_result *result;
    pthread_t caller;
    uint64_t modes;       /* the caller's floating-point modes */
    int hold_until;       /* the first call lasts until so many have begun */
    int fail_at, stop_at; /* the call that fails, and the report that stops; or 0 */
    atomic_int calls, visits[POINTS];
    atomic_int elsewhere, other_modes; /* the calls on another thread, and in other modes */
    atomic_int misplaced;              /* the predicates and reports on another thread */
    atomic_bool ended;                 /* whether the failure or the stop has come */
    atomic_bool timed_out;
} trial;

static size_t number_of(const int32_t *index)
{
    size_t number = 0;
    for (size_t k = 0; k < DIMS; k++)
        number = number * SIZE + (size_t)index[k];
    return number;
}

static bool on_caller(const trial *t) { return pthread_equal(pthread_self(), t->caller); }

/* Holds back the first call, for at most about 20 seconds. */
static void hold(trial *t)
{
    for (int naps = 0; t->calls < t->hold_until && !t->ended; naps++) {
        if (naps == 20000) {
            t->timed_out = true;
            return;
        }
        nanosleep(&(struct timespec){0, 1000000}, NULL);
    }
}

static double objective(const int32_t *index, size_t dims, void *user)
{
    (void)dims;
    trial *t = user;
    int call = ++t->calls;
    t->visits[number_of(index)]++;
    t->elsewhere += !on_caller(t);
    t->other_modes += floating_modes() != t->modes;
    if (call == 1 && t->hold_until) {
        hold(t);
        return 2; /* the best of all, so a result shows whether it was told */
    }
    if (call == t->fail_at) {
        t->ended = true;
        ttc_set_last_error("the licence ran out");
        return ttc_abort_value();
    }
    return noise(1, number_of(index));
}

static int batch_objective(const int32_t *indices, size_t count, size_t dims, double *values,
                           void *user)
{
    trial *t = user;
    for (size_t i = 0; i < count; i++)
        values[i] = objective(indices + i * dims, dims, user);
    return t->ended;
}

static int report(const ttc_result *so_far, void *user)
{
    trial *t = user;
    t->misplaced += !on_caller(t);
    bool stop = t->stop_at && ttc_result_evaluations(so_far) >= (uint64_t)t->stop_at;
    if (stop)
        t->ended = true;
    return stop;
}

static int ends_differ(const int32_t *index, size_t dims, void *user)
{
    trial *t = user;
    t->misplaced += !on_caller(t);
    return index[0] != index[dims - 1];
}

static void prepare(trial *t, size_t threads, bool batched)
{
    t->caller = pthread_self();
    t->modes = floating_modes();
    if (batched)
        assert_ok(ttc_problem_create_batch(DIMS, sizes, batch_objective, t, &t->problem));
    else
        assert_ok(ttc_problem_create(DIMS, sizes, objective, t, &t->problem));
    assert_ok(ttc_options_create(&t->options));
    assert_ok(ttc_options_set_asynchronous(t->options, 1));
    assert_ok(ttc_options_set_threads(t->options, threads));
    assert_ok(ttc_options_set_max_evaluations(t->options, BUDGET));
    assert_ok(ttc_options_set_progress(t->options, report, t));
}

static ttc_status run(trial *t)
{
    ttc_result_destroy(t->result);
    return ttc_maximize(t->problem, t->options, &t->result);
}

static void finish(trial *t)
{
    require(!t->timed_out && t->misplaced == 0 && t->other_modes == 0);
    ttc_result_destroy(t->result);
    ttc_options_destroy(t->options);
    ttc_problem_destroy(t->problem);
}

TEST(a_slow_point_holds_up_no_other)
{
    trial t = {.hold_until = BUDGET};
    prepare(&t, THREADS, false);
    assert_ok(run(&t));
    require(t.calls == BUDGET && t.elsewhere == BUDGET);
    assert_int_equal(ttc_result_evaluations(t.result), BUDGET);
    assert_int_equal(ttc_result_stop(t.result), TTC_STOP_BUDGET);
    assert_near(ttc_result_value(t.result), 2, 0);
    finish(&t);
}

TEST(threads_visit_each_allowed_point_once)
{
    trial t = {0};
    prepare(&t, THREADS, false);
    assert_ok(ttc_problem_set_feasible(t.problem, ends_differ));
    assert_ok(ttc_options_set_max_evaluations(t.options, 2 * POINTS));
    assert_ok(ttc_minimize(t.problem, t.options, &t.result));
    double least = 1;
    for (size_t number = 0; number < POINTS; number++) {
        bool allowed = number / (POINTS / SIZE) != number % SIZE;
        assert_int_equal(t.visits[number], allowed);
        if (allowed)
            least = fmin(least, noise(1, number));
    }
    assert_near(ttc_result_value(t.result), least, 0);
    assert_int_equal(ttc_result_stop(t.result), TTC_STOP_EXHAUSTED);
    finish(&t);
}

TEST(threads_may_outnumber_the_budget)
{
    trial t = {0};
    prepare(&t, 8, false);
    assert_ok(ttc_options_set_max_evaluations(t.options, 3));
    assert_ok(run(&t));
    require(t.calls == 3 && ttc_result_evaluations(t.result) == 3);
    finish(&t);
}

TEST(values_in_flight_at_a_stop_are_told)
{
    trial t = {.hold_until = POINTS, .stop_at = 20};
    prepare(&t, THREADS, false);
    assert_ok(run(&t));
    assert_int_equal(ttc_result_stop(t.result), TTC_STOP_REQUEST);
    assert_int_equal(t.calls, 20 + THREADS - 1);
    assert_int_equal(ttc_result_evaluations(t.result), t.calls);
    assert_near(ttc_result_value(t.result), 2, 0);
    finish(&t);
}

TEST(values_in_flight_at_a_failure_reach_the_result_and_the_journal)
{
    trial t = {.hold_until = POINTS, .fail_at = 20};
    prepare(&t, THREADS, false);
    assert_ok(ttc_options_set_journal(t.options, "failed", NULL));
    assert_error(run(&t), TTC_ERROR_CALLBACK, "the licence ran out");
    assert_int_equal(ttc_result_stop(t.result), TTC_STOP_ERROR);
    assert_near(ttc_result_value(t.result), 2, 0);
    int paid = t.calls - 1;
    assert_ok(run(&t));
    assert_int_equal(ttc_result_replayed(t.result), paid);
    assert_int_equal(t.calls, BUDGET + 1);
    finish(&t);
}

TEST(threads_have_the_callers_floating_point_modes)
{
    trial t = {0};
    fesetround(FE_UPWARD);
    prepare(&t, THREADS, false);
    ttc_status status = run(&t);
    fesetround(FE_TONEAREST);
    assert_ok(status);
    assert_int_equal(t.elsewhere, BUDGET);
    finish(&t);
}

TEST(one_thread_or_a_batch_objective_stays_on_the_callers_thread)
{
    for (int batched = 0; batched < 2; batched++) {
        trial t = {0};
        prepare(&t, batched ? THREADS : 1, batched);
        assert_ok(run(&t));
        require(t.calls == BUDGET && t.elsewhere == 0);
        t.fail_at = BUDGET + 10;
        assert_error(run(&t), TTC_ERROR_CALLBACK, "the licence ran out");
        assert_int_equal(t.calls, t.fail_at);
        finish(&t);
    }
}

/* Workers of the caller's own. The one with the highest number finishes first. */
typedef struct {
    bool busy[THREADS];
    double values[THREADS];
    int starts, waits, most_busy;
    int failing_start, failing_wait, lying_wait; /* which call does so, or 0 */
} crew;

static int start_member(size_t worker, const int32_t *index, size_t dims, void *user)
{
    crew *c = user;
    require(dims == DIMS && worker < THREADS && !c->busy[worker]);
    if (c->starts + 1 == c->failing_start) {
        ttc_set_last_error("the queue is full");
        return 3;
    }
    c->busy[worker] = true;
    c->values[worker] = -++c->starts + 0.5 * noise(1, number_of(index));
    if (c->starts - c->waits > c->most_busy)
        c->most_busy = c->starts - c->waits;
    return 0;
}

static int wait_for_member(size_t *worker, double *value, void *user)
{
    crew *c = user;
    require(c->waits < c->starts);
    if (++c->waits == c->failing_wait) {
        ttc_set_last_error("the link is down");
        return 4;
    }
    for (*worker = THREADS - 1; !c->busy[*worker];)
        --*worker;
    c->busy[*worker] = false;
    *value = c->values[*worker];
    if (c->waits == c->lying_wait)
        *worker = THREADS;
    return 0;
}

/* The first point is the best, and is the last to finish. */
static ttc_status run_crew(crew *c, bool *best_was_told)
{
    ttc_problem *problem;
    ttc_options *options;
    ttc_result *result;
    assert_ok(ttc_problem_create_space(DIMS, sizes, c, &problem));
    assert_ok(ttc_problem_set_workers(problem, THREADS, start_member, wait_for_member));
    assert_ok(ttc_options_create(&options));
    assert_ok(ttc_options_set_asynchronous(options, 1));
    assert_ok(ttc_options_set_max_evaluations(options, BUDGET));
    ttc_status status = ttc_maximize(problem, options, &result);
    *best_was_told = isgreaterequal(ttc_result_value(result), -1.0);
    ttc_result_destroy(result);
    ttc_options_destroy(options);
    ttc_problem_destroy(problem);
    return status;
}

TEST(own_workers_need_no_objective)
{
    crew c = {0};
    bool best_was_told;
    assert_ok(run_crew(&c, &best_was_told));
    require(best_was_told && c.starts == BUDGET && c.waits == BUDGET && c.most_busy == THREADS);
}

TEST(failures_of_own_workers_are_named)
{
    bool best_was_told;
    crew c = {.failing_start = 10};
    assert_error(run_crew(&c, &best_was_told), TTC_ERROR_CALLBACK, "code 3: the queue is full");
    require(best_was_told && c.starts == 9 && c.waits == 9);
    c = (crew){.failing_wait = 10};
    assert_error(run_crew(&c, &best_was_told), TTC_ERROR_CALLBACK, "code 4: the link is down");
    assert_int_equal(c.waits, 10);
    c = (crew){.lying_wait = 10};
    assert_error(run_crew(&c, &best_was_told), TTC_ERROR_CALLBACK, "worker 4, which has no point");
}

TEST(bad_workers_and_other_methods_are_refused)
{
    trial t = {0};
    prepare(&t, THREADS, false);
    assert_error(ttc_problem_set_workers(NULL, 0, NULL, NULL), TTC_ERROR_ARGUMENT, "problem");
    assert_error(ttc_problem_set_workers(t.problem, 1, NULL, wait_for_member), TTC_ERROR_ARGUMENT,
                 "start");
    assert_error(ttc_problem_set_workers(t.problem, 1, start_member, NULL), TTC_ERROR_ARGUMENT,
                 "wait");
    assert_error(ttc_problem_set_workers(t.problem, SIZE_MAX, start_member, wait_for_member),
                 TTC_ERROR_ARGUMENT, "count");
    assert_ok(ttc_problem_set_workers(t.problem, 0, NULL, NULL));
    assert_ok(ttc_options_set_method(t.options, TTC_METHOD_GREEDY));
    assert_error(run(&t), TTC_ERROR_UNSUPPORTED, "synchronous");
    finish(&t);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slow_point_holds_up_no_other),
        cmocka_unit_test(threads_visit_each_allowed_point_once),
        cmocka_unit_test(threads_may_outnumber_the_budget),
        cmocka_unit_test(values_in_flight_at_a_stop_are_told),
        cmocka_unit_test(values_in_flight_at_a_failure_reach_the_result_and_the_journal),
        cmocka_unit_test(threads_have_the_callers_floating_point_modes),
        cmocka_unit_test(one_thread_or_a_batch_objective_stays_on_the_callers_thread),
        cmocka_unit_test(own_workers_need_no_objective),
        cmocka_unit_test(failures_of_own_workers_are_named),
        cmocka_unit_test(bad_workers_and_other_methods_are_refused),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
