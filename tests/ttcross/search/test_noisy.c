/* Searches of an objective that gives different values at one point. */
#include "recorded.h"

static record *noisy_record(size_t dims, int32_t size, uint64_t budget, double deviation)
{
    record *r = record_new(dims, size, budget);
    r->deviation = deviation;
    assert_ok(ttc_options_set_noisy(r->options, 1));
    return r;
}

static double mean_draw(const record *r, const int32_t *x)
{
    double sum = 0;
    for (size_t i = 0; i < r->count; i++)
        if (memcmp(r->points[i], x, r->dims * sizeof *x) == 0)
            sum += bowl(x, r->dims) + noise_of(r, i + 1);
    return sum / (double)times_evaluated(r, x);
}

TEST(the_result_is_a_mean_of_draws_and_not_the_luckiest)
{
    enum { RUNS = 4, DIMS = 6, BUDGET = 1000 };
    const double deviation = 2;
    double loss = 0, overstatement = 0;
    for (uint64_t seed = 0; seed < RUNS; seed++) {
        record *r = noisy_record(DIMS, 4, BUDGET, deviation);
        assert_ok(ttc_options_set_seed(r->options, seed));
        assert_ok(ttc_options_set_best_count(r->options, 3));
        ttc_result *result;
        assert_ok(ttc_maximize(r->problem, r->options, &result));
        require(r->count == BUDGET && ttc_result_evaluations(result) == BUDGET);
        assert_int_equal(ttc_result_best_count(result), 3);
        for (size_t i = 0; i < 3; i++)
            assert_near(ttc_result_best_value(result, i),
                        mean_draw(r, ttc_result_best_index(result, i)), 1e-9);
        const int32_t *best = ttc_result_index(result);
        require(times_evaluated(r, best) > 1);
        assert_near(ttc_result_value(result), mean_draw(r, best), 1e-9);
        loss -= bowl(best, DIMS) / RUNS;
        overstatement += (ttc_result_value(result) - bowl(best, DIMS)) / RUNS;
        ttc_result_destroy(result);
        record_free(r);
    }
    /* One wrong variable loses 1, and the luckiest draw is about 1.7 deviations too high. */
    require(loss <= 1 && overstatement < deviation / 2);
}

TEST(a_small_space_is_drawn_from_until_the_budget_ends)
{
    for (int32_t size = 1; size <= 3; size++) {
        record *r = noisy_record(2, size, 300, 0.5);
        ttc_result *result;
        assert_ok(ttc_minimize(r->problem, r->options, &result));
        require(r->count == 300 && ttc_result_stop(result) == TTC_STOP_BUDGET);
        for (size_t i = 0; i < r->count; i++)
            require(bowl(ttc_result_index(result), 2) <= bowl(r->points[i], 2));
        ttc_result_destroy(result);
        record_free(r);
    }
}

TEST(noisy_points_can_be_asked_for_many_at_once)
{
    enum { WIDTH = 25 };
    record *r = noisy_record(3, 3, 8 * WIDTH, 0.2);
    assert_ok(ttc_problem_add_permutation(r->problem, 0, 3));
    ttc_search *search = search_of(r, TTC_MAXIMIZE);
    int32_t out[WIDTH][3];
    for (int round = 0; round < 8; round++) {
        assert_int_equal(ask(search, WIDTH, out[0]), WIDTH);
        for (int i = WIDTH - 1; i >= 0; i--)
            evaluate_and_tell(r, search, out[i]);
    }
    assert_int_equal(ask(search, 1, out[0]), 0);
    assert_memory_equal(ttc_result_index(ttc_search_result(search)), ((int32_t[]){0, 1, 2}),
                        sizeof out[0]);
    ttc_search_destroy(search);
    record_free(r);
}

TEST(many_good_draws_outweigh_one_lucky_draw)
{
    const int32_t steady[] = {0, 0}, lucky[] = {1, 1}, poor[] = {2, 2};
    record *r = noisy_record(2, 3, 1000, 0);
    ttc_search *search = search_of(r, TTC_MAXIMIZE);
    const ttc_result *result = ttc_search_result(search);
    assert_ok(ttc_search_tell(search, lucky, 10.5));
    for (int i = 0; i < 40; i++) {
        assert_ok(ttc_search_tell(search, steady, i % 2 ? 7 : 13));
        assert_ok(ttc_search_tell(search, poor, i % 2 ? -3 : 3));
    }
    assert_int_equal(ttc_result_evaluations(result), 81);
    assert_memory_equal(ttc_result_index(result), steady, sizeof steady);
    assert_near(ttc_result_value(result), 10, 1e-12);
    ttc_search_destroy(search);
    record_free(r);
}

TEST(a_failed_draw_or_a_huge_one_does_not_spoil_the_mean)
{
    const double draws[] = {1e308, NAN, -1e308, 1.5e308};
    record *r = noisy_record(2, 3, 1000, 0);
    ttc_search *search = search_of(r, TTC_MAXIMIZE);
    for (size_t i = 0; i < COUNT(draws); i++)
        assert_ok(ttc_search_tell(search, (int32_t[]){1, 2}, draws[i]));
    assert_int_equal(ttc_result_failures(ttc_search_result(search)), 1);
    assert_near(ttc_result_value(ttc_search_result(search)), 0.5e308, 1e295);
    assert_int_equal(drive(r, search, 50), 50);
    ttc_search_destroy(search);
    record_free(r);
}

TEST(the_crosses_refuse_noise)
{
    record *r = noisy_record(3, 3, 100, 1);
    ttc_result *result;
    assert_error(ttc_interpolate(r->problem, r->options, &result), TTC_ERROR_UNSUPPORTED, "nois");
    for (ttc_method m = TTC_METHOD_GREEDY; m <= TTC_METHOD_MAXVOL; m++) {
        assert_ok(ttc_options_set_method(r->options, m));
        assert_error(ttc_maximize(r->problem, r->options, &result), TTC_ERROR_UNSUPPORTED, "nois");
    }
    assert_int_equal(r->count, 0);
    record_free(r);
}

TEST(a_winning_infinity_outlasts_the_draws_that_come_after_it)
{
    const int32_t winner[] = {1, 2}, other[] = {0, 0};
    record *r = noisy_record(2, 3, 100, 1);
    assert_ok(ttc_options_set_best_count(r->options, 9));
    ttc_search *search = search_of(r, TTC_MAXIMIZE);
    const ttc_result *result = ttc_search_result(search);
    assert_ok(ttc_search_tell(search, winner, 1));
    assert_ok(ttc_search_tell(search, winner, INFINITY));
    assert_int_equal(ttc_result_stop(result), TTC_STOP_TARGET);
    assert_int_equal(ttc_result_best_count(result), 1);
    assert_ok(ttc_search_tell(search, other, 4));
    assert_ok(ttc_search_tell(search, winner, 2));
    require(ttc_result_value(result) == INFINITY);
    assert_memory_equal(ttc_result_index(result), winner, sizeof winner);
    assert_int_equal(ttc_result_best_count(result), 2);
    ttc_search_destroy(search);
    record_free(r);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_result_is_a_mean_of_draws_and_not_the_luckiest),
        cmocka_unit_test(a_small_space_is_drawn_from_until_the_budget_ends),
        cmocka_unit_test(noisy_points_can_be_asked_for_many_at_once),
        cmocka_unit_test(many_good_draws_outweigh_one_lucky_draw),
        cmocka_unit_test(a_failed_draw_or_a_huge_one_does_not_spoil_the_mean),
        cmocka_unit_test(the_crosses_refuse_noise),
        cmocka_unit_test(a_winning_infinity_outlasts_the_draws_that_come_after_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
