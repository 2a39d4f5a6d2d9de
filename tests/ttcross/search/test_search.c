/* Maximising and minimising: the same tests for every method. */
#include "ttcross/box.h"

#include <float.h>
#include <pthread.h>

static ttc_method method;

static box bits(size_t dims, box_function f) { return box_of(dims, NULL, 2, f, method); }

TEST(degenerate_shapes_are_exhausted)
{
    static const int32_t shapes[][3] = {{5}, {1, 3, 1}, {1, 1, 1}, {2, 5, 3}};
    for (size_t i = 0; i < COUNT(shapes); i++)
        for (size_t cache = 0; cache < 2; cache++) {
            box b = box_of(i ? 3 : 1, shapes[i], 0, random_table, method);
            assert_ok(ttc_options_set_cache_limit(b.options, cache << 20));
            assert_ok(box_run(&b, ttc_maximize));
            assert_near(ttc_result_value(b.result), box_maximum(&b), 0);
            assert_int_equal(ttc_result_stop(b.result), TTC_STOP_EXHAUSTED);
            require(!cache || b.calls == box_space(&b));
            box_free(&b);
        }
}

TEST(random_shapes_match_brute_force_without_repeats)
{
    for (uint64_t seed = 0; seed < 40; seed++) {
        int32_t sizes[6];
        for (size_t k = 0; k < COUNT(sizes); k++)
            sizes[k] = 1 + (int32_t)(4 * noise(seed, k));
        box b = box_of(1 + seed % 6, sizes, 0, random_table, method);
        b.seed = seed;
        assert_ok(ttc_options_set_seed(b.options, seed));
        assert_ok(box_run(&b, ttc_minimize));
        assert_near(random_table(&b, ttc_result_index(b.result)), ttc_result_value(b.result), 0);
        b.scale = -1;
        assert_near(ttc_result_value(b.result), -box_maximum(&b), 0);
        assert_int_equal(b.repeats, 0);
        assert_int_equal(ttc_result_evaluations(b.result), b.calls);
        require(ttc_result_requests(b.result) >= b.calls);
        box_free(&b);
    }
}

TEST(a_chain_is_solved_from_a_small_part_of_its_space)
{
    box b = box_of(9, NULL, 4, neighbour_terms, method);
    for (b.seed = 0; b.seed < 3; b.seed++) {
        assert_ok(ttc_options_set_max_evaluations(b.options, 4000));
        assert_ok(box_run(&b, ttc_maximize));
        assert_near(ttc_result_value(b.result), box_maximum(&b), 0);
        assert_int_equal(b.repeats, 0);
    }
    box_free(&b);
}

TEST(a_constant_ends_the_search_even_without_a_budget)
{
    const double values[] = {0, 1, 1e-320};
    for (size_t i = 0; i < COUNT(values); i++) {
        box b = bits(40, constant);
        b.scale = values[i];
        assert_ok(ttc_options_set_max_evaluations(b.options, UINT64_MAX));
        if (i > 0)
            assert_ok(ttc_options_set_tolerance(b.options, 0));
        assert_ok(box_run(&b, ttc_maximize));
        assert_near(ttc_result_value(b.result), values[i], 0);
        box_free(&b);
    }
}

TEST(the_far_peak_is_found)
{
    box b = bits(12, far_peak);
    box_start_at(&b, 0);
    assert_ok(ttc_options_set_max_evaluations(b.options, 1500));
    assert_ok(box_run(&b, ttc_maximize));
    for (size_t k = 0; k < b.dims; k++)
        assert_int_equal(ttc_result_index(b.result)[k], 1);
    box_free(&b);
}

TEST(scale_and_layout_change_no_request)
{
    box b = box_of(12, NULL, 5, neighbour_terms, method);
    assert_ok(ttc_options_set_max_evaluations(b.options, 3000));
    assert_ok(box_run(&b, ttc_maximize));
    uint64_t trace = b.trace;
    const double scales[] = {0x1p-300, 0x1p300, 1};
    for (size_t i = 0; i < COUNT(scales); i++) {
        b.scale = scales[i];
        b.batched = scales[i] == 1;
        assert_ok(box_run(&b, ttc_maximize));
        assert_int_equal(b.trace, trace);
    }
    assert_ok(ttc_options_set_seed(b.options, 1));
    assert_ok(box_run(&b, ttc_maximize));
    assert_int_not_equal(b.trace, trace);
    box_free(&b);
}

static double distance_to_target(const box *b, const int32_t *index)
{
    double distance = 0;
    for (size_t k = 0; k < b->dims; k++)
        distance += index[k] != (noise(5, k) < 0.5);
    return distance;
}

TEST(no_contrast_overflows)
{
    const double temperatures[] = {1, 0.001, 1e-300, 1e300, 0};
    for (size_t i = 0; i < 2 * COUNT(temperatures); i++) {
        box b = bits(20, distance_to_target);
        b.scale = -800;
        assert_ok(ttc_options_set_temperature(b.options, temperatures[i / 2]));
        assert_ok(i % 2 ? ttc_options_set_max_sweeps(b.options, 4)
                        : ttc_options_set_max_evaluations(b.options, 1000));
        assert_ok(box_run(&b, ttc_maximize));
        assert_near(ttc_result_value(b.result), 0, 0);
        box_free(&b);
    }
}

static double last_bit(const box *b, const int32_t *index) { return index[b->dims - 1]; }

TEST(wide_keys_keep_points_apart)
{
    const size_t widths[] = {64, 65, 128, 129, 5000};
    for (size_t i = 0; i < COUNT(widths); i++) {
        box b = bits(widths[i], last_bit);
        box_start_at(&b, 0);
        assert_ok(ttc_options_set_target(b.options, 1));
        assert_ok(box_run(&b, ttc_maximize));
        assert_int_equal(ttc_result_stop(b.result), TTC_STOP_TARGET);
        assert_int_equal(ttc_result_index(b.result)[b.dims - 1], 1);
        box_free(&b);
    }
}

static double fails_at_zeros(const box *b, const int32_t *index)
{
    return far_peak(b, index) > 0.9 && index[0] == 0 ? NAN : random_table(b, index);
}

static double mostly_infeasible(const box *b, const int32_t *index)
{
    double value = random_table(b, index);
    return value < 0.8 ? -INFINITY : value;
}

static double huge_penalty(const box *b, const int32_t *index)
{
    return fmax(mostly_infeasible(b, index), -DBL_MAX);
}

static double one_infinity(const box *b, const int32_t *index)
{
    return distance_to_target(b, index) == 0 ? INFINITY : random_table(b, index);
}

TEST(failed_and_infeasible_points_are_skipped)
{
    const box_function functions[] = {fails_at_zeros, mostly_infeasible, huge_penalty,
                                      one_infinity};
    for (size_t i = 0; i < COUNT(functions); i++) {
        box b = bits(10, functions[i]);
        box_start_at(&b, 0);
        assert_ok(box_run(&b, ttc_maximize));
        assert_near(ttc_result_value(b.result), box_maximum(&b), 0);
        assert_int_equal(ttc_result_failures(b.result), i == 0);
        if (functions[i] == one_infinity)
            assert_int_equal(
                ttc_result_history_evaluations(b.result, ttc_result_history_count(b.result) - 1),
                b.calls);
        box_free(&b);
    }
}

TEST(no_usable_point_is_an_error)
{
    const double values[] = {NAN, -INFINITY};
    for (size_t i = 0; i < 4; i++) {
        box b = bits(i < 2 ? 5 : 50, constant);
        b.scale = values[i % 2];
        assert_error(box_run(&b, ttc_maximize), TTC_ERROR_NO_POINT, "no usable point");
        require(b.result && !isfinite(ttc_result_value(b.result)));
        assert_int_equal(ttc_result_best_count(b.result), 0);
        box_free(&b);
    }
}

TEST(budgets_are_never_exceeded)
{
    const uint64_t budgets[] = {1, 2, 6, 7, 48, 49, 333};
    for (size_t i = 0; i < 2 * COUNT(budgets); i++) {
        box b = box_of(8, NULL, 7, random_table, method);
        b.batched = i % 2;
        assert_ok(ttc_options_set_max_evaluations(b.options, budgets[i / 2]));
        assert_ok(box_run(&b, ttc_maximize));
        assert_int_equal(b.calls, budgets[i / 2]);
        assert_int_equal(ttc_result_stop(b.result), TTC_STOP_BUDGET);
        box_free(&b);
    }
}

TEST(a_full_cache_still_gives_the_answer)
{
    box b = bits(9, random_table);
    assert_ok(ttc_options_set_cache_limit(b.options, 1000));
    assert_ok(ttc_options_set_best_count(b.options, 2));
    assert_ok(box_run(&b, ttc_maximize));
    require(b.repeats > 0);
    assert_near(ttc_result_value(b.result), box_maximum(&b), 0);
    require(ttc_result_best_value(b.result, 1) < ttc_result_value(b.result));
    box_free(&b);
}

static int stop_at(const ttc_result *so_far, void *user)
{
    return ttc_result_evaluations(so_far) >= *(uint64_t *)user;
}

TEST(nothing_is_called_after_a_stop_or_a_failure)
{
    for (uint64_t at = 1; at <= 5; at += 4) {
        box b = bits(30, neighbour_terms);
        b.batched = true;
        b.fail_at = at;
        assert_error(box_run(&b, ttc_maximize), TTC_ERROR_CALLBACK, "code 7");
        assert_int_equal(b.batches, at);
        assert_near(ttc_result_value(b.result), b.f(&b, ttc_result_index(b.result)), 0);
        b.batched = false;
        assert_ok(ttc_options_set_progress(b.options, stop_at, &at));
        assert_ok(box_run(&b, ttc_maximize));
        assert_int_equal(b.calls, at);
        assert_int_equal(ttc_result_stop(b.result), TTC_STOP_REQUEST);
        box_free(&b);
    }
}

TEST(time_ends_a_run_after_its_first_point)
{
    box b = bits(30, neighbour_terms);
    assert_ok(ttc_options_set_max_seconds(b.options, 1e-12));
    assert_ok(box_run(&b, ttc_maximize));
    assert_int_equal(ttc_result_stop(b.result), TTC_STOP_TIME);
    assert_int_equal(b.calls, 1);
    box_free(&b);
}

TEST(a_cross_stops_on_rank_sweeps_and_error)
{
    const ttc_stop reasons[] = {TTC_STOP_RANK, TTC_STOP_SWEEPS, TTC_STOP_TOLERANCE};
    for (size_t i = 0; i < COUNT(reasons); i++) {
        box b = box_of(8, NULL, 3, i < 2 ? random_table : neighbour_terms, method);
        assert_ok(i == 0   ? ttc_options_set_max_rank(b.options, 2)
                  : i == 1 ? ttc_options_set_max_sweeps(b.options, 2)
                           : ttc_options_set_tolerance(b.options, 1e-9));
        assert_ok(box_run(&b, ttc_maximize));
        assert_int_equal(ttc_result_stop(b.result), reasons[i]);
        require(b.calls < 2000);
        box_free(&b);
    }
}

static int careless(const int32_t *indices, size_t count, size_t dims, double *values, void *user)
{
    (void)user;
    for (size_t i = 0; i < count; i++)
        if (indices[i * dims] != 2)
            values[i] = -1.0 - indices[i * dims] - indices[i * dims + 1];
    return 0;
}

TEST(an_unwritten_value_is_a_failed_point)
{
    box b = box_of(2, NULL, 4, constant, method);
    ttc_problem *p;
    assert_ok(ttc_problem_create_batch(2, b.sizes, careless, NULL, &p));
    assert_ok(ttc_maximize(p, b.options, &b.result));
    assert_near(ttc_result_value(b.result), -1, 0);
    assert_int_equal(ttc_result_failures(b.result), 4);
    ttc_problem_destroy(p);
    box_free(&b);
}

static void *trace_of_a_run(void *out)
{
    box b = box_of(10, NULL, 3, neighbour_terms, method);
    ttc_options_set_max_evaluations(b.options, 300);
    *(uint64_t *)out = box_run(&b, ttc_maximize) ? 0 : b.trace;
    box_free(&b);
    return NULL;
}

static double runs_another(const box *b, const int32_t *index)
{
    uint64_t trace;
    trace_of_a_run(&trace);
    return trace == b->seed ? far_peak(b, index) : NAN;
}

TEST(runs_do_not_disturb_each_other)
{
    uint64_t alone, traces[2];
    pthread_t threads[2];
    trace_of_a_run(&alone);
    for (int i = 0; i < 2; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, trace_of_a_run, &traces[i]), 0);
    for (int i = 0; i < 2; i++) {
        pthread_join(threads[i], NULL);
        assert_int_equal(traces[i], alone);
    }
    box b = bits(5, far_peak);
    assert_ok(box_run(&b, ttc_maximize));
    uint64_t outer = b.trace;
    b.f = runs_another;
    b.seed = alone;
    assert_ok(box_run(&b, ttc_maximize));
    assert_int_equal(b.trace, outer);
    assert_int_equal(ttc_result_failures(b.result), 0);
    box_free(&b);
}

TEST(the_best_points_and_the_history_are_in_order)
{
    box b = bits(8, random_table);
    assert_ok(ttc_options_set_best_count(b.options, 10));
    assert_ok(box_run(&b, ttc_maximize));
    assert_int_equal(ttc_result_best_count(b.result), 10);
    for (size_t i = 0; i < 10; i++) {
        size_t better = 0;
        double value = ttc_result_best_value(b.result, i);
        assert_near(random_table(&b, ttc_result_best_index(b.result, i)), value, 0);
        for (size_t number = 0; number < box_space(&b); number++) {
            int32_t index[8];
            box_point(&b, number, index);
            better += random_table(&b, index) > value;
        }
        assert_int_equal(better, i);
    }
    size_t last = ttc_result_history_count(b.result) - 1;
    assert_int_equal(ttc_result_history_evaluations(b.result, 0), 1);
    assert_near(ttc_result_history_value(b.result, last), ttc_result_value(b.result), 0);
    for (size_t i = 0; i < last; i++)
        require(ttc_result_history_value(b.result, i) < ttc_result_history_value(b.result, i + 1));
    box_free(&b);
}

static double distance_from_a_point(const box *b, const int32_t *index)
{
    double sum = 0;
    for (size_t k = 0; k < b->dims; k++)
        sum -= fabs(index[k] - floor(noise(b->seed, k) * b->sizes[k]));
    return sum;
}

TEST(long_fibres_and_many_variables_are_usable)
{
    for (int wide = 0; wide < 2; wide++) {
        box b = box_of(wide ? 5000 : 4, NULL, wide ? 2 : 1 << 20, distance_from_a_point, method);
        assert_ok(ttc_options_set_max_evaluations(b.options, wide ? 5100 : 400));
        assert_ok(box_run(&b, ttc_maximize));
        assert_near(ttc_result_value(b.result), 0, 0);
        box_free(&b);
    }
}

/* Each block of four bits slopes away from its best. */
static double traps(const box *b, const int32_t *index)
{
    double sum = 1e6;
    for (size_t k = 0; k < b->dims; k += 4) {
        int right = 0;
        for (size_t j = k; j < k + 4; j++)
            right += index[j] == (noise(b->seed, j) < 0.5);
        sum += right == 4 ? 4 : 3 - right;
    }
    return sum;
}

TEST(deception_is_seen_through)
{
    box b = bits(40, traps);
    for (b.seed = 0; b.seed < 5; b.seed++) {
        assert_ok(box_run(&b, ttc_maximize));
        assert_near(ttc_result_value(b.result), 1e6 + 40, 0);
    }
    box_free(&b);
}

TEST(a_larger_budget_continues_a_smaller)
{
    box b = box_of(20, NULL, 12, neighbour_terms, method);
    uint64_t stop = 777;
    assert_ok(ttc_options_set_max_evaluations(b.options, stop));
    assert_ok(box_run(&b, ttc_maximize));
    uint64_t trace = b.trace;
    assert_ok(ttc_options_set_max_evaluations(b.options, 100000));
    assert_ok(ttc_options_set_progress(b.options, stop_at, &stop));
    assert_ok(box_run(&b, ttc_maximize));
    assert_int_equal(b.trace, trace);
    box_free(&b);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(degenerate_shapes_are_exhausted),
        cmocka_unit_test(random_shapes_match_brute_force_without_repeats),
        cmocka_unit_test(a_chain_is_solved_from_a_small_part_of_its_space),
        cmocka_unit_test(a_constant_ends_the_search_even_without_a_budget),
        cmocka_unit_test(the_far_peak_is_found),
        cmocka_unit_test(scale_and_layout_change_no_request),
        cmocka_unit_test(no_contrast_overflows),
        cmocka_unit_test(wide_keys_keep_points_apart),
        cmocka_unit_test(failed_and_infeasible_points_are_skipped),
        cmocka_unit_test(no_usable_point_is_an_error),
        cmocka_unit_test(budgets_are_never_exceeded),
        cmocka_unit_test(a_full_cache_still_gives_the_answer),
        cmocka_unit_test(nothing_is_called_after_a_stop_or_a_failure),
        cmocka_unit_test(time_ends_a_run_after_its_first_point),
        cmocka_unit_test(an_unwritten_value_is_a_failed_point),
        cmocka_unit_test(runs_do_not_disturb_each_other),
        cmocka_unit_test(the_best_points_and_the_history_are_in_order),
        cmocka_unit_test(a_larger_budget_continues_a_smaller),
    };
    const struct CMUnitTest default_tests[] = {
        cmocka_unit_test(long_fibres_and_many_variables_are_usable),
        cmocka_unit_test(deception_is_seen_through),
    };
    const struct CMUnitTest cross_tests[] = {
        cmocka_unit_test(a_cross_stops_on_rank_sweeps_and_error),
    };
    static const char *const names[] = {"auto", "greedy", "maxvol"};
    int failed = 0;
    for (method = TTC_METHOD_AUTO; method <= TTC_METHOD_MAXVOL; method++) {
        failed += cmocka_run_group_tests_name(names[method], tests, NULL, NULL);
        if (method == TTC_METHOD_AUTO)
            failed += cmocka_run_group_tests_name(names[method], default_tests, NULL, NULL);
        else
            failed += cmocka_run_group_tests_name(names[method], cross_tests, NULL, NULL);
    }
    return failed != 0;
}
