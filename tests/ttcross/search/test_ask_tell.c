/* The promises of ask and tell, within one process. */
#include "recorded.h"

static uint64_t evaluations(const ttc_search *s)
{
    return ttc_result_evaluations(ttc_search_result(s));
}

static ttc_stop stop_of(const ttc_search *s) { return ttc_result_stop(ttc_search_result(s)); }

enum { PLAIN, PERMUTED, CONSTRAINED, NOISY, INFORMED, VARIANTS };

static record *variant_record(int variant)
{
    enum { DIMS = 7 };
    record *r = record_new(DIMS, DIMS, 300);
    assert_ok(ttc_options_set_seed(r->options, (uint64_t)variant));
    if (variant == PERMUTED)
        assert_ok(ttc_problem_add_permutation(r->problem, 0, DIMS));
    if (variant == CONSTRAINED) {
        assert_ok(ttc_problem_add_linear(r->problem, (double[DIMS]){1, 2, 1, 0, 3}, 9, 14));
        assert_ok(ttc_problem_add_condition(r->problem, 6, 5, 2));
    }
    if (variant == NOISY) {
        r->deviation = 2;
        assert_ok(ttc_options_set_noisy(r->options, 1));
    }
    if (variant == INFORMED) {
        const int32_t known[DIMS] = {1, 1, 1};
        assert_ok(ttc_options_add_start(r->options, (int32_t[DIMS]){3, 2}, DIMS));
        assert_ok(ttc_options_add_result(r->options, known, DIMS, bowl(known, DIMS)));
    }
    return r;
}

static void assert_same_results(const ttc_result *a, const ttc_result *b)
{
    assert_near(ttc_result_value(a), ttc_result_value(b), 0);
    assert_memory_equal(ttc_result_index(a), ttc_result_index(b),
                        ttc_result_dims(b) * sizeof(int32_t));
    assert_int_equal(ttc_result_stop(a), ttc_result_stop(b));
    assert_int_equal(ttc_result_evaluations(a), ttc_result_evaluations(b));
    assert_int_equal(ttc_result_history_count(a), ttc_result_history_count(b));
}

TEST(one_at_a_time_it_asks_for_the_points_of_a_run)
{
    for (int variant = 0; variant < VARIANTS; variant++)
        for (ttc_direction d = TTC_MAXIMIZE; d <= TTC_MINIMIZE; d++) {
            record *called = variant_record(variant), *asked = variant_record(variant);
            ttc_result *result;
            assert_ok((d == TTC_MAXIMIZE ? ttc_maximize : ttc_minimize)(called->problem,
                                                                        called->options, &result));
            ttc_search *search = search_of(asked, d);
            assert_int_equal(drive(asked, search, SIZE_MAX), 300);
            assert_same_points(called, asked);
            assert_same_results(ttc_search_result(search), result);
            ttc_search_destroy(search);
            ttc_result_destroy(result);
            record_free(called);
            record_free(asked);
        }
}

TEST(many_points_may_be_out_and_come_back_in_any_order)
{
    enum { DIMS = 8, BUDGET = 900, MOST_OUT = 40 };
    record *r = record_new(DIMS, 5, BUDGET);
    ttc_search *search = search_of(r, TTC_MAXIMIZE);
    int32_t out[MOST_OUT][DIMS];
    size_t out_count = 0, given = 0;
    for (uint64_t turn = 0; r->count < BUDGET; turn++) {
        size_t wanted = (size_t)(noise(1, turn) * (double)(MOST_OUT - out_count));
        size_t count = ask(search, wanted, out[out_count]);
        assert_int_equal(count, wanted < BUDGET - given ? wanted : BUDGET - given);
        given += count;
        out_count += count;
        for (int told = 0; told < 5 && out_count; told++) {
            size_t i = (size_t)(noise(2, r->count) * (double)out_count);
            evaluate_and_tell(r, search, out[i]);
            memmove(out[i], out[--out_count], sizeof out[i]);
        }
        assert_int_equal(evaluations(search), r->count);
    }
    assert_no_repeats(r);
    assert_int_equal(stop_of(search), TTC_STOP_BUDGET);
    assert_near(ttc_result_value(ttc_search_result(search)), 0, 0);
    ttc_search_destroy(search);
    record_free(r);
}

TEST(points_that_are_never_told_hold_nothing_up)
{
    enum { BUDGET = 900 };
    record *r = record_new(8, 5, BUDGET);
    ttc_search *search = search_of(r, TTC_MAXIMIZE);
    int32_t x[MAX_DIMS];
    size_t told = 0;
    while (ask(search, 1, x)) {
        double value = recorded_bowl(x, r->dims, r);
        /* The first fifty are lost, and then one in five, but never the top. */
        if (value == 0 || (r->count > 50 && r->count % 5)) {
            assert_ok(ttc_search_tell(search, x, value));
            told++;
        }
    }
    assert_int_equal(r->count, BUDGET);
    assert_no_repeats(r);
    assert_int_equal(evaluations(search), told);
    assert_near(ttc_result_value(ttc_search_result(search)), 0, 0);
    ttc_search_destroy(search);
    record_free(r);
}

TEST(the_whole_space_can_be_out_at_once)
{
    enum { DIMS = 5, POINTS = 120 };
    record *r = record_new(DIMS, DIMS, 1000);
    assert_ok(ttc_problem_add_permutation(r->problem, 0, DIMS));
    ttc_search *search = search_of(r, TTC_MINIMIZE);
    int32_t out[2 * POINTS][DIMS];
    assert_int_equal(ask(search, 100, out[0]), 100);
    assert_int_equal(ask(search, 100, out[100]), POINTS - 100);
    assert_int_equal(ask(search, 1, out[POINTS]), 0);
    double least = INFINITY;
    for (size_t i = POINTS; i-- > 0;) {
        /* The answer is not exact until the last value is in. */
        assert_int_not_equal(stop_of(search), TTC_STOP_EXHAUSTED);
        evaluate_and_tell(r, search, out[i]);
        least = fmin(least, bowl(out[i], DIMS));
    }
    assert_no_repeats(r);
    assert_int_equal(ask(search, 1, out[0]), 0);
    assert_int_equal(stop_of(search), TTC_STOP_EXHAUSTED);
    assert_near(ttc_result_value(ttc_search_result(search)), least, 0);
    ttc_search_destroy(search);
    record_free(r);
}

TEST(values_are_taken_after_the_budget_is_given_out)
{
    enum { DIMS = 6 };
    record *r = record_new(DIMS, 9, 10);
    ttc_search *search = search_of(r, TTC_MAXIMIZE);
    const ttc_result *result = ttc_search_result(search);
    int32_t out[14][DIMS];
    require(isnan(ttc_result_value(result)) && ttc_result_stop(result) == TTC_STOP_NONE);
    assert_int_equal(ask(search, 7, out[0]), 7);
    assert_int_equal(ask(search, 7, out[7]), 3);
    assert_int_equal(ask(search, 1, out[10]), 0);
    for (int i = 0; i < 10; i++) {
        assert_ok(ttc_search_tell(search, out[i], i));
        assert_near(ttc_result_value(result), i, 0);
        assert_memory_equal(ttc_result_index(result), out[i], sizeof out[i]);
    }
    assert_int_equal(ttc_result_evaluations(result), 10);
    assert_int_equal(ttc_result_stop(result), TTC_STOP_BUDGET);
    ttc_search_destroy(search);
    record_free(r);
}

TEST(an_unasked_value_counts_once_and_its_point_is_not_given)
{
    record *r = record_new(3, 4, 1000);
    ttc_search *search = search_of(r, TTC_MAXIMIZE);
    const int32_t unasked[] = {3, 0, 1};
    assert_ok(ttc_search_tell(search, unasked, 5));
    assert_ok(ttc_search_tell(search, unasked, 5));
    assert_int_equal(evaluations(search), 1);
    assert_int_equal(drive(r, search, SIZE_MAX), 63);
    assert_ok(ttc_search_tell(search, r->points[0], bowl(r->points[0], 3)));
    assert_int_equal(times_evaluated(r, unasked), 0);
    assert_int_equal(evaluations(search), 64);
    assert_int_equal(stop_of(search), TTC_STOP_EXHAUSTED);
    assert_near(ttc_result_value(ttc_search_result(search)), 5, 0);
    ttc_search_destroy(search);
    record_free(r);
}

TEST(a_point_that_failed_can_be_told_its_value_later)
{
    record *r = record_new(4, 9, 100);
    assert_ok(ttc_options_set_best_count(r->options, 5));
    ttc_search *search = search_of(r, TTC_MAXIMIZE);
    const ttc_result *result = ttc_search_result(search);
    int32_t x[4];
    assert_int_equal(ask(search, 1, x), 1);
    const double attempts[] = {NAN, NAN, 3, 4};
    for (size_t i = 0; i < COUNT(attempts); i++)
        assert_ok(ttc_search_tell(search, x, attempts[i]));
    require(ttc_result_value(result) == 3 && ttc_result_evaluations(result) == 2);
    assert_int_equal(ttc_result_best_count(result), 1);
    ttc_search_destroy(search);
    record_free(r);
}

TEST(failures_and_infinities_mean_what_they_do_for_an_objective)
{
    for (ttc_direction d = TTC_MAXIMIZE; d <= TTC_MINIMIZE; d++) {
        double winning = d == TTC_MAXIMIZE ? INFINITY : -INFINITY;
        record *r = record_new(4, 9, 100);
        ttc_search *search = search_of(r, d);
        const ttc_result *result = ttc_search_result(search);
        int32_t out[5][4];
        assert_int_equal(ask(search, 4, out[0]), 4);
        assert_ok(ttc_search_tell(search, out[0], NAN));
        assert_ok(ttc_search_tell(search, out[1], -winning));
        require(ttc_result_failures(result) == 1 && ttc_result_best_count(result) == 0);
        assert_ok(ttc_search_tell(search, out[2], winning));
        assert_int_equal(ask(search, 1, out[4]), 0);
        assert_ok(ttc_search_tell(search, out[3], 1));
        assert_int_equal(ttc_result_stop(result), TTC_STOP_TARGET);
        require(ttc_result_value(result) == winning && ttc_result_evaluations(result) == 4);
        ttc_search_destroy(search);
        record_free(r);
    }
}

static int stop_at_twelve(const ttc_result *so_far, void *user)
{
    assert_int_equal(ttc_result_evaluations(so_far), ++*(uint64_t *)user);
    return ttc_result_evaluations(so_far) == 12;
}

TEST(a_target_or_the_progress_callback_stops_it)
{
    record *r = record_new(6, 5, 1000);
    assert_ok(ttc_options_set_target(r->options, -1));
    ttc_search *search = search_of(r, TTC_MAXIMIZE);
    drive(r, search, SIZE_MAX);
    assert_int_equal(stop_of(search), TTC_STOP_TARGET);
    for (size_t i = 0; i < r->count; i++)
        assert_int_equal(bowl(r->points[i], r->dims) >= -1, i + 1 == r->count);
    assert_ok(ttc_search_tell(search, (int32_t[]){4, 4, 4, 4, 4, 4}, 7));
    assert_near(ttc_result_value(ttc_search_result(search)), 7, 0);
    ttc_search_destroy(search);

    uint64_t reports = 0;
    assert_ok(ttc_options_set_target(r->options, 1));
    assert_ok(ttc_options_set_progress(r->options, stop_at_twelve, &reports));
    search = search_of(r, TTC_MAXIMIZE);
    assert_int_equal(drive(r, search, SIZE_MAX), 12);
    assert_int_equal(stop_of(search), TTC_STOP_REQUEST);
    ttc_search_destroy(search);
    record_free(r);
}

static int sum_is_a_multiple(const int32_t *x, size_t dims, void *user)
{
    require(dims == 3);
    return (x[0] + x[1] + x[2]) % *(const int *)user == 0;
}

TEST(the_problem_and_the_options_need_not_outlive_the_call)
{
    int divisor = 3;
    const int32_t start[] = {4, 1, 1};
    record *r = record_new(3, 6, 1000), *told = record_new(3, 6, 1000);
    ttc_problem *space;
    assert_ok(ttc_problem_create_space(3, (int32_t[]){6, 6, 6}, &divisor, &space));
    assert_ok(ttc_problem_set_feasible(space, sum_is_a_multiple));
    assert_ok(ttc_problem_add_linear(space, (double[]){0, 1, 0}, 1, INFINITY));
    assert_ok(ttc_options_add_start(r->options, start, 3));
    assert_ok(ttc_options_add_result(r->options, (int32_t[]){1, 1, 1}, 3, -2));
    ttc_search *search;
    assert_ok(ttc_search_create(space, r->options, TTC_MAXIMIZE, &search));
    ttc_problem_destroy(space);
    record_free(r);

    /* Each of the 6 by 5 choices of x[0] and x[1] leaves two of x[2], and one point is known. */
    assert_int_equal(drive(told, search, SIZE_MAX), 6 * 5 * 2 - 1);
    assert_memory_equal(told->points[0], start, sizeof start);
    assert_near(ttc_result_value(ttc_search_result(search)), 0, 0);
    ttc_search_destroy(search);
    record_free(told);
}

TEST(threads_and_the_batch_size_are_ignored)
{
    record *plain = record_new(6, 5, 100), *wide = record_new(6, 5, 100);
    assert_ok(ttc_options_set_threads(wide->options, 4));
    assert_ok(ttc_options_set_batch_size(wide->options, 16));
    ttc_search *defaults, *search = search_of(wide, TTC_MAXIMIZE);
    drive(wide, search, SIZE_MAX);
    ttc_search_destroy(search);
    search = search_of(plain, TTC_MAXIMIZE);
    drive(plain, search, SIZE_MAX);
    assert_same_points(plain, wide);
    assert_ok(ttc_search_create(plain->problem, NULL, TTC_MAXIMIZE, &defaults));
    assert_int_equal(drive(plain, defaults, 150), 150);
    ttc_search_destroy(defaults);
    ttc_search_destroy(search);
    record_free(plain);
    record_free(wide);
}

TEST(bad_arguments_are_refused_and_change_nothing)
{
    record *r = record_new(3, 3, 100);
    assert_ok(ttc_problem_add_permutation(r->problem, 0, 3));
    ttc_search *search = search_of(r, TTC_MAXIMIZE), *refused = search;
    int32_t x[3];
    size_t count;
    assert_int_equal(ttc_search_create(NULL, NULL, TTC_MAXIMIZE, &refused), TTC_ERROR_ARGUMENT);
    assert_null(refused);
    assert_int_equal(ttc_search_create(r->problem, NULL, TTC_MAXIMIZE, NULL), TTC_ERROR_ARGUMENT);
    assert_error(ttc_search_create(r->problem, NULL, (ttc_direction)2, &refused),
                 TTC_ERROR_ARGUMENT, "direction");
    assert_int_equal(ttc_search_ask(NULL, 1, x, &count), TTC_ERROR_ARGUMENT);
    assert_int_equal(ttc_search_ask(search, 1, NULL, &count), TTC_ERROR_ARGUMENT);
    assert_int_equal(ttc_search_ask(search, 1, x, NULL), TTC_ERROR_ARGUMENT);
    assert_int_equal(ttc_search_tell(NULL, (int32_t[]){0, 1, 2}, 0), TTC_ERROR_ARGUMENT);
    assert_int_equal(ttc_search_tell(search, NULL, 0), TTC_ERROR_ARGUMENT);
    assert_int_equal(ttc_search_tell(search, (int32_t[]){0, 1, 3}, 0), TTC_ERROR_ARGUMENT);
    assert_int_equal(ttc_search_tell(search, (int32_t[]){-1, 1, 2}, 0), TTC_ERROR_ARGUMENT);
    assert_int_equal(ttc_search_tell(search, (int32_t[]){0, 1, 1}, 0), TTC_ERROR_ARGUMENT);
    assert_null(ttc_search_result(NULL));
    ttc_search_destroy(NULL);
    assert_int_equal(evaluations(search), 0);
    assert_int_equal(drive(r, search, SIZE_MAX), 6);
    ttc_search_destroy(search);
    record_free(r);
}

TEST(a_cross_cannot_be_driven_and_a_bare_space_cannot_be_run)
{
    record *r = record_new(3, 3, 100);
    ttc_search *search;
    for (ttc_method m = TTC_METHOD_GREEDY; m <= TTC_METHOD_MAXVOL; m++) {
        assert_ok(ttc_options_set_method(r->options, m));
        assert_int_equal(ttc_search_create(r->problem, r->options, TTC_MAXIMIZE, &search),
                         TTC_ERROR_UNSUPPORTED);
    }
    assert_ok(ttc_options_set_method(r->options, TTC_METHOD_AUTO));
    assert_ok(ttc_options_set_max_rank(r->options, 2));
    assert_int_equal(ttc_search_create(r->problem, r->options, TTC_MAXIMIZE, &search),
                     TTC_ERROR_UNSUPPORTED);
    record_free(r);

    ttc_problem *space;
    ttc_result *result;
    double value;
    assert_ok(ttc_problem_create_space(2, (int32_t[]){2, 2}, NULL, &space));
    assert_error(ttc_maximize(space, NULL, &result), TTC_ERROR_ARGUMENT, "objective");
    assert_error(ttc_interpolate(space, NULL, &result), TTC_ERROR_ARGUMENT, "objective");
    assert_error(ttc_problem_evaluate(space, (int32_t[]){0, 0}, 1, &value), TTC_ERROR_ARGUMENT,
                 "objective");
    ttc_problem_destroy(space);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_at_a_time_it_asks_for_the_points_of_a_run),
        cmocka_unit_test(many_points_may_be_out_and_come_back_in_any_order),
        cmocka_unit_test(points_that_are_never_told_hold_nothing_up),
        cmocka_unit_test(the_whole_space_can_be_out_at_once),
        cmocka_unit_test(values_are_taken_after_the_budget_is_given_out),
        cmocka_unit_test(an_unasked_value_counts_once_and_its_point_is_not_given),
        cmocka_unit_test(a_point_that_failed_can_be_told_its_value_later),
        cmocka_unit_test(failures_and_infinities_mean_what_they_do_for_an_objective),
        cmocka_unit_test(a_target_or_the_progress_callback_stops_it),
        cmocka_unit_test(the_problem_and_the_options_need_not_outlive_the_call),
        cmocka_unit_test(threads_and_the_batch_size_are_ignored),
        cmocka_unit_test(bad_arguments_are_refused_and_change_nothing),
        cmocka_unit_test(a_cross_cannot_be_driven_and_a_bare_space_cannot_be_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
