/* Bad arguments give an error that names them, and change nothing. */
#include "ttcross/box.h"

static double zero(const int32_t *index, size_t dims, void *user)
{
    (void)user;
    return 0.0 * index[dims - 1];
}

#define assert_refused(call, words) assert_error(call, TTC_ERROR_ARGUMENT, words)

TEST(problems_are_checked)
{
    const int32_t sizes[] = {2, 0}, outside[] = {2};
    ttc_problem *p;
    ttc_result *r;
    double value;
    assert_refused(ttc_problem_create(0, sizes, zero, NULL, &p), "dims");
    assert_refused(ttc_problem_create(2, sizes, zero, NULL, &p), "sizes[1]");
    assert_refused(ttc_problem_create(1, NULL, zero, NULL, &p), "sizes");
    assert_refused(ttc_problem_create_batch(1, sizes, NULL, NULL, &p), "objective");
    assert_refused(ttc_problem_create(1, sizes, zero, NULL, NULL), "out");
    assert_null(p);
    assert_refused(ttc_maximize(NULL, NULL, &r), "problem");
    assert_null(r);
    assert_ok(ttc_problem_create(1, sizes, zero, NULL, &p));
    assert_refused(ttc_minimize(p, NULL, NULL), "out");
    assert_refused(ttc_problem_evaluate(p, outside, 1, &value), "out of range");
    ttc_problem_destroy(p);
}

TEST(refused_options_leave_a_run_as_it_was)
{
    box b = box_of(10, NULL, 3, neighbour_terms, TTC_METHOD_GREEDY);
    ttc_options *o = b.options;
    const int32_t negative[10] = {0, -1};
    assert_ok(ttc_options_set_max_evaluations(o, 200));
    box_start_at(&b, 1);
    assert_ok(box_run(&b, ttc_maximize));
    uint64_t trace = b.trace;
    assert_refused(ttc_options_set_method(o, (ttc_method)3), "method");
    assert_refused(ttc_options_set_max_evaluations(o, 0), "max_evaluations");
    assert_refused(ttc_options_set_tolerance(o, NAN), "tolerance");
    assert_refused(ttc_options_set_tolerance(o, -1), "tolerance");
    assert_refused(ttc_options_set_temperature(o, -1), "temperature");
    assert_refused(ttc_options_set_max_rank(o, 0), "max_rank");
    assert_refused(ttc_options_set_max_sweeps(o, 0), "max_sweeps");
    assert_refused(ttc_options_set_max_seconds(o, NAN), "max_seconds");
    assert_refused(ttc_options_set_target(o, NAN), "target");
    assert_refused(ttc_options_set_best_count(o, 0), "best_count");
    assert_refused(ttc_options_set_seed(NULL, 1), "options");
    assert_refused(ttc_options_add_start(o, negative, 10), "index[1]");
    assert_refused(ttc_options_add_start(o, negative, 1), "dims");
    assert_ok(ttc_options_copy(o, &b.options));
    ttc_options_destroy(o);
    assert_ok(box_run(&b, ttc_maximize));
    assert_int_equal(b.trace, trace);
    box_free(&b);
}

TEST(starts_must_fit_the_problem)
{
    box b = box_of(4, NULL, 3, constant, TTC_METHOD_AUTO);
    box_start_at(&b, 3);
    assert_refused(box_run(&b, ttc_maximize), "start 0 is out of range");
    b.dims = 3;
    assert_refused(box_run(&b, ttc_maximize), "dims");
    assert_null(b.result);
    assert_int_equal(b.calls, 0);
    box_free(&b);
}

TEST(null_handles_are_harmless)
{
    ttc_problem_destroy(NULL);
    ttc_options_destroy(NULL);
    ttc_result_destroy(NULL);
    require(isnan(ttc_result_value(NULL)));
    assert_null(ttc_result_index(NULL));
    assert_null(ttc_result_best_index(NULL, 0));
    assert_null(ttc_stop_name((ttc_stop)12));
    assert_string_equal(ttc_stop_name(TTC_STOP_COMPLETE), "complete");
}

TEST(the_header_and_the_library_have_one_version)
{
    char text[32];
    snprintf(text, sizeof text, "%d.%d.%d", TTC_VERSION_MAJOR, TTC_VERSION_MINOR,
             TTC_VERSION_PATCH);
    assert_string_equal(ttc_version(), text);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(problems_are_checked),
        cmocka_unit_test(refused_options_leave_a_run_as_it_was),
        cmocka_unit_test(starts_must_fit_the_problem),
        cmocka_unit_test(null_handles_are_harmless),
        cmocka_unit_test(the_header_and_the_library_have_one_version),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
