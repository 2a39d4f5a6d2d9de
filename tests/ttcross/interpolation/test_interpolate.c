/* Interpolating: the same tests for both cores. */
#include "ttcross/box.h"

static ttc_method method;

static box bits(size_t dims, box_function f) { return box_of(dims, NULL, 2, f, method); }

/* Over all entries, relative to the largest. With a temperature, the entries are weights. */
static double true_error(const box *b, double tau)
{
    int32_t index[32];
    double error = 0, largest = 0;
    for (size_t i = 0; i < box_space(b); i++) {
        box_point(b, i, index);
        double value = b->scale * b->f(b, index);
        value = tau > 0 ? exp((value - ttc_result_value(b->result)) / tau) : value;
        double fitted = ttc_tt_value(ttc_result_tt(b->result), index);
        require(isfinite(fitted));
        error = fmax(error, fabs(value - fitted));
        largest = fmax(largest, fabs(value));
    }
    return largest > 0 ? error / largest : error;
}

static size_t largest_rank(const box *b)
{
    size_t rank = 0;
    for (size_t k = 0; k <= b->dims; k++) {
        size_t here = ttc_tt_ranks(ttc_result_tt(b->result))[k];
        rank = here > rank ? here : rank;
    }
    return rank;
}

static void assert_exact(box *b)
{
    assert_ok(box_run(b, ttc_interpolate));
    assert_near(true_error(b, 0), 0, 1e-12);
    assert_int_equal(ttc_result_stop(b->result), TTC_STOP_TOLERANCE);
    assert_int_equal(b->repeats, 0);
}

static void assert_random_table_is_exact(size_t dims, const int32_t *sizes, uint64_t seed)
{
    box b = box_of(dims, sizes, 0, random_table, method);
    b.seed = seed;
    assert_exact(&b);
    box_free(&b);
}

TEST(random_tables_of_any_shape_are_exact)
{
    static const int32_t shapes[][4] = {{5}, {1, 3, 1}, {1, 1, 1}, {2, 5, 3}, {4, 1, 1, 4}};
    static const size_t dims[] = {1, 3, 3, 3, 4};
    for (size_t i = 0; i < COUNT(shapes); i++)
        assert_random_table_is_exact(dims[i], shapes[i], i);
    for (size_t seed = COUNT(shapes); seed < 40; seed++) {
        int32_t sizes[5];
        for (size_t k = 0; k < COUNT(sizes); k++)
            sizes[k] = 1 + (int32_t)(4 * noise(seed, k));
        assert_random_table_is_exact(2 + seed % 4, sizes, seed);
    }
}

static double step_of_bits(const box *b, const int32_t *index)
{
    size_t sum = 0;
    for (size_t k = 0; k < b->dims; k++)
        sum += (k + 1) * (size_t)index[k];
    return sum > 27;
}

TEST(a_step_is_fitted_or_its_error_is_reported)
{
    int exact = 0;
    for (uint64_t seed = 0; seed < 12; seed++) {
        box b = bits(10, step_of_bits);
        assert_ok(ttc_options_set_seed(b.options, seed));
        assert_ok(box_run(&b, ttc_interpolate));
        double error = true_error(&b, 0);
        require(error < 1e-12 || ttc_result_error(b.result) > error / 2);
        exact += error < 1e-12;
        box_free(&b);
    }
    require(exact >= 11);
}

enum { SPIKES = 16, SPIKE_BITS = 14 };

static size_t spike_at(const box *b, size_t i)
{
    return (size_t)(noise(b->seed, i) * (1 << SPIKE_BITS));
}

static double spikes(const box *b, const int32_t *index)
{
    size_t number = 0;
    for (size_t k = b->dims; k-- > 0;)
        number = 2 * number + (size_t)index[k];
    for (size_t i = 0; i < SPIKES; i++)
        if (number == spike_at(b, i))
            return 2 + noise(b->seed, SPIKES + i);
    return 0;
}

static void assert_given_spikes_are_fitted(bool with_values)
{
    for (uint64_t seed = 0; seed < (SANITIZED ? 2 : 12); seed++) {
        box b = bits(SPIKE_BITS, spikes);
        b.seed = seed;
        for (size_t i = 0; i < SPIKES; i++) {
            int32_t index[SPIKE_BITS];
            box_point(&b, spike_at(&b, i), index);
            if (with_values)
                assert_ok(ttc_options_add_result(b.options, index, SPIKE_BITS, spikes(&b, index)));
            else
                assert_ok(ttc_options_add_start(b.options, index, SPIKE_BITS));
        }
        assert_exact(&b);
        box_free(&b);
    }
}

TEST(spikes_given_as_starts_give_no_false_spikes) { assert_given_spikes_are_fitted(false); }
TEST(spikes_given_as_known_results_are_fitted) { assert_given_spikes_are_fitted(true); }

/* 1 everywhere but at the point (7, 7, ...), where it is 0.5. */
static double dented_constant(const box *b, const int32_t *index)
{
    for (size_t k = 0; k < b->dims; k++)
        if (index[k] != 7)
            return 1;
    return 0.5;
}

TEST(no_known_result_is_passed_over_in_a_large_cache)
{
    const int32_t plain[] = {1, 2, 3, 4}, dent[] = {7, 7, 7, 7};
    box b = box_of(COUNT(dent), NULL, 1000, dented_constant, method);
    assert_ok(ttc_options_add_result(b.options, plain, b.dims, 1));
    assert_ok(ttc_options_add_result(b.options, dent, b.dims, 0.5));
    assert_ok(box_run(&b, ttc_interpolate));
    assert_near(ttc_tt_value(ttc_result_tt(b.result), dent), 0.5, 1e-9);
    box_free(&b);
}

TEST(a_space_of_known_zeros_has_a_train)
{
    box b = bits(1, constant);
    b.scale = 0;
    for (int32_t value = 0; value < 2; value++)
        assert_ok(ttc_options_add_result(b.options, &value, 1, 0));
    assert_exact(&b);
    assert_int_equal(b.calls, 0);
    box_free(&b);
}

static double both_first_bits(const box *b, const int32_t *index)
{
    (void)b;
    return index[0] * index[1];
}

TEST(a_few_zeros_do_not_pass_for_convergence)
{
    for (uint64_t budget = 1; budget < 20; budget++) {
        box b = bits(10, both_first_bits);
        assert_ok(ttc_options_set_max_evaluations(b.options, budget));
        assert_ok(box_run(&b, ttc_interpolate));
        require(ttc_result_stop(b.result) == TTC_STOP_BUDGET || true_error(&b, 0) < 1e-12);
        box_free(&b);
    }
}

static double sine_of_bits(const box *b, const int32_t *index)
{
    double k = 0;
    for (size_t i = 0; i < b->dims; i++)
        k = 2 * k + index[i];
    return sin(10 * k / 64);
}

TEST(a_zero_at_the_start_does_no_harm)
{
    box b = bits(6, sine_of_bits);
    box_start_at(&b, 0);
    assert_exact(&b);
    assert_int_equal(largest_rank(&b), 2);
    box_free(&b);
}

TEST(constants_have_rank_one_even_at_tolerance_zero)
{
    const double values[] = {0, 1, 1e-320, -1e308};
    for (size_t i = 0; i < COUNT(values); i++) {
        box b = box_of(40, NULL, 3, constant, method);
        const int32_t index[40] = {2, 0, 1};
        b.scale = values[i];
        assert_ok(ttc_options_set_tolerance(b.options, 0));
        assert_ok(box_run(&b, ttc_interpolate));
        assert_int_equal(largest_rank(&b), 1);
        assert_near(ttc_tt_value(ttc_result_tt(b.result), index), values[i],
                    1e-13 * fabs(values[i]));
        require(b.calls < 5000);
        box_free(&b);
    }
}

TEST(ranks_stop_at_what_a_bond_allows)
{
    const size_t ranks[] = {1, 2, 4, 8, 4, 2, 1};
    box b = bits(6, random_table);
    assert_ok(ttc_options_set_max_rank(b.options, 10));
    assert_exact(&b);
    assert_memory_equal(ttc_tt_ranks(ttc_result_tt(b.result)), ranks, sizeof ranks);
    assert_ok(ttc_options_set_max_rank(b.options, 3));
    assert_ok(box_run(&b, ttc_interpolate));
    assert_int_equal(largest_rank(&b), 3);
    assert_int_equal(ttc_result_stop(b.result), TTC_STOP_RANK);
    require(ttc_result_error(b.result) > true_error(&b, 0) / 3);
    box_free(&b);
}

static double index_sum(const box *b, const int32_t *index)
{
    double sum = 0;
    for (size_t k = 0; k < b->dims; k++)
        sum += index[k];
    return sum;
}

TEST(the_returned_cores_are_the_interpolant)
{
    box b = box_of(2, NULL, 4, index_sum, method);
    assert_exact(&b);
    const ttc_tt *tt = ttc_result_tt(b.result);
    const double *left = ttc_tt_core(tt, 0), *right = ttc_tt_core(tt, 1);
    assert_int_equal(ttc_tt_ranks(tt)[1], 2);
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 4; j++)
            assert_near(left[2 * i] * right[j] + left[2 * i + 1] * right[4 + j], i + j, 1e-13);
    box_free(&b);
}

static double five_peaks(const box *b, const int32_t *index)
{
    double sum = 0;
    for (uint64_t peak = 0; peak < 5; peak++) {
        double term = 1 + noise(b->seed, peak);
        for (size_t k = 0; k < b->dims; k++)
            term *= index[k] == (noise(b->seed + 99 * peak + 1, k) < 0.5) ? 1 : 0.02;
        sum += term;
    }
    return sum;
}

TEST(convergence_is_not_claimed_falsely)
{
    for (uint64_t seed = 0; seed < 10; seed++) {
        box b = bits(14, five_peaks);
        b.seed = seed;
        assert_ok(ttc_options_set_tolerance(b.options, seed % 2 ? 1e-3 : 1e-8));
        assert_ok(box_run(&b, ttc_interpolate));
        assert_near(true_error(&b, 0), 0, fmax(3 * ttc_result_error(b.result), 1e-12));
        assert_near(ttc_result_error(b.result), 0, seed % 2 ? 1e-3 : 1e-8);
        box_free(&b);
    }
}

static double distant_pair(const box *b, const int32_t *index)
{
    return noise(b->seed, (uint64_t)index[0] * 8 + (uint64_t)index[b->dims - 1]);
}

TEST(what_no_cross_sees_is_found_by_the_check)
{
    box b = bits(12, far_peak);
    box_start_at(&b, 0);
    assert_exact(&b);
    box_free(&b);
    b = box_of(6, NULL, 5, distant_pair, method);
    assert_exact(&b);
    assert_int_equal(largest_rank(&b), 5);
    box_free(&b);
}

static double two_needles(const box *b, const int32_t *index)
{
    double ones = index_sum(b, index);
    return (ones == 0) + 2.0 * (ones == (double)b->dims);
}

TEST(starts_are_pivots)
{
    box b = bits(40, two_needles);
    box_start_at(&b, 0);
    box_start_at(&b, 1);
    assert_ok(box_run(&b, ttc_interpolate));
    double sum;
    assert_ok(ttc_tt_sum(ttc_result_tt(b.result), NULL, &sum, NULL));
    assert_near(sum, 3, 1e-12);
    box_free(&b);
}

static double reciprocal(const box *b, const int32_t *index)
{
    return 1 / (1 + index_sum(b, index));
}

TEST(scale_and_layout_change_no_request)
{
    box b = box_of(6, NULL, 6, reciprocal, method);
    assert_ok(box_run(&b, ttc_interpolate));
    assert_near(true_error(&b, 0), 0, 3e-8);
    uint64_t trace = b.trace;
    for (int power = -300; power <= 300; power += 300) {
        b.scale = ldexp(1, power);
        b.batched = power == 0;
        assert_ok(box_run(&b, ttc_interpolate));
        assert_int_equal(b.trace, trace);
    }
    assert_ok(ttc_options_set_tolerance(b.options, 0));
    assert_ok(box_run(&b, ttc_interpolate));
    assert_near(true_error(&b, 0), 0, 1e-12);
    box_free(&b);
}

TEST(a_spent_budget_leaves_a_usable_train)
{
    const uint64_t budgets[] = {1, 2, 20, 100, 500, 1000, 2000};
    for (size_t i = 0; i < COUNT(budgets); i++) {
        box b = box_of(6, NULL, 6, reciprocal, method);
        assert_ok(ttc_options_set_max_evaluations(b.options, budgets[i]));
        assert_ok(ttc_options_set_tolerance(b.options, 1e-13));
        assert_ok(box_run(&b, ttc_interpolate));
        require(b.calls <= budgets[i]);
        assert_int_equal(ttc_result_stop(b.result), TTC_STOP_BUDGET);
        assert_near(true_error(&b, 0), 0, budgets[i] < 2000 ? 5 : 0.01);
        require(budgets[i] < 20 ? isnan(ttc_result_error(b.result))
                                : ttc_result_error(b.result) > 0);
        box_free(&b);
    }
}

TEST(large_modes_cost_linearly)
{
    box b = box_of(3, NULL, 10000, index_sum, method);
    const int32_t index[] = {9999, 17, 5000};
    assert_ok(box_run(&b, ttc_interpolate));
    require(b.calls < 20 * 10000);
    assert_near(ttc_tt_value(ttc_result_tt(b.result), index), 15016, 1e-7);
    box_free(&b);
}

static double last_bit(const box *b, const int32_t *index) { return 1 + index[b->dims - 1]; }

TEST(long_trains_are_fitted)
{
    box b = bits(2100, last_bit);
    double log_sum;
    assert_ok(box_run(&b, ttc_interpolate));
    assert_ok(ttc_tt_sum(ttc_result_tt(b.result), NULL, NULL, &log_sum));
    assert_near(log_sum, 2099 * log(2) + log(3), 1e-9);
    box_free(&b);
}

static double with_holes(const box *b, const int32_t *index)
{
    return index[1] == 2 && index[2] == 0 ? -INFINITY : neighbour_terms(b, index);
}

TEST(tempered_weights_are_fitted_at_any_contrast)
{
    const double temperatures[] = {10, 0.3, 1e-3};
    for (size_t i = 0; i < COUNT(temperatures); i++) {
        box b = box_of(7, NULL, 3, with_holes, method);
        b.scale = 0x1p200;
        assert_ok(ttc_options_set_temperature(b.options, b.scale * temperatures[i]));
        assert_ok(box_run(&b, ttc_interpolate));
        assert_near(true_error(&b, b.scale * temperatures[i]), 0, 1e-7);
        box_free(&b);
    }
}

TEST(values_that_are_not_finite_are_refused_by_index)
{
    box b = box_of(3, NULL, 3, with_holes, method);
    assert_error(box_run(&b, ttc_interpolate), TTC_ERROR_NUMERIC, ", 2, 0) is -inf");
    b.scale = NAN;
    assert_error(box_run(&b, ttc_interpolate), TTC_ERROR_NUMERIC, "is NaN");
    assert_int_equal(b.calls, 1);
    box_free(&b);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_tables_of_any_shape_are_exact),
        cmocka_unit_test(a_step_is_fitted_or_its_error_is_reported),
        cmocka_unit_test(spikes_given_as_starts_give_no_false_spikes),
        cmocka_unit_test(spikes_given_as_known_results_are_fitted),
        cmocka_unit_test(no_known_result_is_passed_over_in_a_large_cache),
        cmocka_unit_test(a_space_of_known_zeros_has_a_train),
        cmocka_unit_test(a_few_zeros_do_not_pass_for_convergence),
        cmocka_unit_test(a_zero_at_the_start_does_no_harm),
        cmocka_unit_test(constants_have_rank_one_even_at_tolerance_zero),
        cmocka_unit_test(ranks_stop_at_what_a_bond_allows),
        cmocka_unit_test(the_returned_cores_are_the_interpolant),
        cmocka_unit_test(convergence_is_not_claimed_falsely),
        cmocka_unit_test(what_no_cross_sees_is_found_by_the_check),
        cmocka_unit_test(starts_are_pivots),
        cmocka_unit_test(scale_and_layout_change_no_request),
        cmocka_unit_test(a_spent_budget_leaves_a_usable_train),
        cmocka_unit_test(large_modes_cost_linearly),
        cmocka_unit_test(long_trains_are_fitted),
        cmocka_unit_test(tempered_weights_are_fitted_at_any_contrast),
        cmocka_unit_test(values_that_are_not_finite_are_refused_by_index),
    };
    method = TTC_METHOD_GREEDY;
    int failed = cmocka_run_group_tests_name("greedy", tests, NULL, NULL);
    method = TTC_METHOD_MAXVOL;
    return failed + cmocka_run_group_tests_name("maxvol", tests, NULL, NULL);
}
