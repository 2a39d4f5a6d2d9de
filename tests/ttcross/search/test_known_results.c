/* Values that are known before a search starts. */
#include "recorded.h"

/* Evaluates distinct random points outside any run, and gives their values to the options. */
static void add_random_results(record *r, size_t count, uint64_t seed)
{
    for (uint64_t key = 0; r->count < count;) {
        int32_t x[MAX_DIMS];
        for (size_t k = 0; k < r->dims; k++)
            x[k] = (int32_t)(noise(seed, key++) * ttc_problem_sizes(r->problem)[k]);
        if (!times_evaluated(r, x))
            assert_ok(ttc_options_add_result(r->options, x, r->dims, recorded_bowl(x, r->dims, r)));
    }
}

TEST(known_points_cost_nothing_and_are_not_evaluated)
{
    const uint64_t budgets[] = {10, 1000};
    for (size_t i = 0; i < COUNT(budgets); i++) {
        record *r = record_new(4, 3, budgets[i]);
        add_random_results(r, 50, 1);
        ttc_result *result;
        assert_ok(ttc_maximize(r->problem, r->options, &result));
        assert_int_equal(r->count, i ? 81 : 60);
        assert_int_equal(ttc_result_evaluations(result), r->count - 50);
        assert_int_equal(ttc_result_stop(result), i ? TTC_STOP_EXHAUSTED : TTC_STOP_BUDGET);
        assert_no_repeats(r);
        ttc_result_destroy(result);
        record_free(r);
    }
}

TEST(a_known_value_may_be_the_result_of_any_method)
{
    const int32_t known[] = {4, 0, 3, 1, 2};
    for (ttc_method m = TTC_METHOD_AUTO; m <= TTC_METHOD_MAXVOL; m++)
        for (int sign = -1; sign <= 1; sign += 2) {
            record *r = record_new(5, 5, 30);
            ttc_options *copy;
            ttc_result *result;
            assert_ok(ttc_options_set_method(r->options, m));
            assert_ok(ttc_options_add_result(r->options, known, 5, sign * 1000));
            assert_ok(ttc_options_copy(r->options, &copy));
            assert_ok((sign > 0 ? ttc_maximize : ttc_minimize)(r->problem, copy, &result));
            assert_near(ttc_result_value(result), sign * 1000, 0);
            assert_memory_equal(ttc_result_index(result), known, sizeof known);
            assert_int_equal(times_evaluated(r, known), 0);
            ttc_result_destroy(result);
            ttc_options_destroy(copy);
            record_free(r);
        }
}

TEST(a_space_that_is_all_known_needs_no_evaluation)
{
    record *r = record_new(2, 3, 100);
    add_random_results(r, 9, 1);
    ttc_result *result;
    assert_ok(ttc_maximize(r->problem, r->options, &result));
    require(r->count == 9 && ttc_result_value(result) == 0);
    assert_int_equal(ttc_result_stop(result), TTC_STOP_EXHAUSTED);
    ttc_result_destroy(result);
    record_free(r);
}

TEST(the_best_known_value_is_the_result_though_an_earlier_one_meets_the_target)
{
    record *r = record_new(2, 3, 100);
    assert_ok(ttc_options_set_target(r->options, 4));
    assert_ok(ttc_options_add_result(r->options, (int32_t[]){0, 0}, 2, 5));
    assert_ok(ttc_options_add_result(r->options, (int32_t[]){0, 2}, 2, 9));
    ttc_result *result;
    assert_ok(ttc_maximize(r->problem, r->options, &result));
    require(r->count == 0 && ttc_result_stop(result) == TTC_STOP_TARGET);
    assert_near(ttc_result_value(result), 9, 0);
    ttc_result_destroy(result);
    record_free(r);
}

TEST(the_search_learns_from_more_than_the_best_of_them)
{
    enum { DIMS = 12, KNOWN = 200, BUDGET = 30 };
    double loss_with_all = 0, loss_with_best = 0;
    for (uint64_t seed = 0; seed < 5; seed++) {
        record *all = record_new(DIMS, 7, BUDGET), *best = record_new(DIMS, 7, BUDGET);
        add_random_results(all, KNOWN, seed);
        const int32_t *top = all->points[0];
        for (size_t i = 1; i < KNOWN; i++)
            if (bowl(all->points[i], DIMS) > bowl(top, DIMS))
                top = all->points[i];
        assert_ok(ttc_options_add_result(best->options, top, DIMS, bowl(top, DIMS)));
        ttc_result *result;
        assert_ok(ttc_maximize(all->problem, all->options, &result));
        loss_with_all -= ttc_result_value(result);
        ttc_result_destroy(result);
        assert_ok(ttc_maximize(best->problem, best->options, &result));
        loss_with_best -= ttc_result_value(result);
        ttc_result_destroy(result);
        record_free(all);
        record_free(best);
    }
    require(loss_with_all < 0.75 * loss_with_best);
}

TEST(a_known_point_outside_the_space_is_refused)
{
    const struct {
        int32_t point[4];
        size_t dims;
    } cases[] = {{{0, 1, 3}, 3}, {{0, 1, 1}, 3}, {{0, 1, 2, 0}, 4}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        record *r = record_new(3, 3, 100);
        ttc_result *result;
        ttc_search *search;
        assert_ok(ttc_problem_add_permutation(r->problem, 0, 3));
        assert_ok(ttc_options_add_result(r->options, cases[i].point, cases[i].dims, 1));
        assert_error(ttc_maximize(r->problem, r->options, &result), TTC_ERROR_ARGUMENT, "known");
        assert_error(ttc_search_create(r->problem, r->options, TTC_MAXIMIZE, &search),
                     TTC_ERROR_ARGUMENT, "known");
        require(!result && !search && r->count == 0);
        record_free(r);
    }
}

TEST(the_first_usable_value_of_a_point_stands)
{
    const int32_t known[] = {1, 2};
    const double values[] = {NAN, 5, -INFINITY, 7, 3};
    for (ttc_method m = TTC_METHOD_AUTO; m <= TTC_METHOD_MAXVOL; m++) {
        record *r = record_new(2, 3, 4);
        assert_ok(ttc_options_set_method(r->options, m));
        assert_ok(ttc_options_set_best_count(r->options, 9));
        for (size_t i = 0; i < COUNT(values); i++)
            assert_ok(ttc_options_add_result(r->options, known, 2, values[i]));
        ttc_result *result;
        assert_ok(ttc_maximize(r->problem, r->options, &result));
        assert_near(ttc_result_value(result), 5, 0);
        assert_int_equal(ttc_result_best_count(result), r->count + 1);
        ttc_result_destroy(result);
        record_free(r);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(known_points_cost_nothing_and_are_not_evaluated),
        cmocka_unit_test(a_known_value_may_be_the_result_of_any_method),
        cmocka_unit_test(a_space_that_is_all_known_needs_no_evaluation),
        cmocka_unit_test(the_best_known_value_is_the_result_though_an_earlier_one_meets_the_target),
        cmocka_unit_test(the_search_learns_from_more_than_the_best_of_them),
        cmocka_unit_test(a_known_point_outside_the_space_is_refused),
        cmocka_unit_test(the_first_usable_value_of_a_point_stands),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
