/* A search outlives its process by way of its journal. Only the file passes from one search to the
 * next here, as it would between processes. */
#include "recorded.h"
#include "scratch.h"

static record *journaled(const char *path, size_t dims, uint64_t budget, bool noisy)
{
    record *r = record_new(dims, 5, budget);
    r->deviation = noisy;
    assert_ok(ttc_options_set_noisy(r->options, noisy));
    assert_ok(ttc_options_set_journal(r->options, path, "bowl"));
    return r;
}

/* Spends the budget, with a new search after every `stint` points, and returns the best value. */
static double drive_in_stints(record *r, size_t stint)
{
    for (;;) {
        ttc_search *search = search_of(r, TTC_MAXIMIZE);
        const ttc_result *result = ttc_search_result(search);
        assert_int_equal(ttc_result_evaluations(result), r->count);
        assert_int_equal(ttc_result_replayed(result), r->count);
        size_t done = drive(r, search, stint);
        double best = ttc_result_value(result);
        ttc_stop stop = ttc_result_stop(result);
        ttc_search_destroy(search);
        if (done == 0) {
            assert_int_equal(stop, TTC_STOP_BUDGET);
            return best;
        }
    }
}

TEST(a_new_search_for_every_point_asks_as_an_unbroken_one_does)
{
    enum { BUDGET = 60 };
    const size_t stints[] = {1, 17};
    for (int noisy = 0; noisy < 2; noisy++) {
        record *unbroken = journaled(NULL, 6, BUDGET, noisy);
        ttc_result *result;
        assert_ok(ttc_maximize(unbroken->problem, unbroken->options, &result));
        for (size_t i = 0; i < COUNT(stints); i++) {
            record *broken = journaled("stints", 6, BUDGET, noisy);
            assert_near(drive_in_stints(broken, stints[i]), ttc_result_value(result), 0);
            assert_same_points(broken, unbroken);
            record_free(broken);
            require(remove("stints") == 0);
        }
        ttc_result_destroy(result);
        record_free(unbroken);
    }
}

TEST(values_told_out_of_order_or_to_a_later_search_are_all_kept)
{
    enum { DIMS = 6, BUDGET = 400, WIDTH = 8 };
    record *r = journaled("shuffled", DIMS, BUDGET, false);
    int32_t out[WIDTH][DIMS];
    for (int round = 0; round < 10; round++) {
        /* Of each round's points, two are lost, and one is told only to the next search. */
        ttc_search *search = search_of(r, TTC_MAXIMIZE);
        assert_int_equal(ttc_result_evaluations(ttc_search_result(search)), r->count);
        if (round > 0)
            evaluate_and_tell(r, search, out[0]);
        assert_int_equal(ask(search, WIDTH, out[0]), WIDTH);
        for (int i = WIDTH - 1; i > 2; i--)
            evaluate_and_tell(r, search, out[i]);
        ttc_search_destroy(search);
    }
    assert_near(drive_in_stints(r, SIZE_MAX), 0, 0);
    assert_int_equal(r->count, BUDGET);
    assert_no_repeats(r);
    record_free(r);
}

TEST(values_told_after_a_stop_are_kept_and_counted)
{
    record *r = journaled("late", 4, 100, false);
    assert_ok(ttc_options_set_target(r->options, 1));
    ttc_search *search = search_of(r, TTC_MAXIMIZE);
    int32_t out[4][4];
    assert_int_equal(ask(search, 4, out[0]), 4);
    for (int i = 0; i < 4; i++)
        assert_ok(ttc_search_tell(search, out[i], i));
    ttc_search_destroy(search);
    search = search_of(r, TTC_MAXIMIZE);
    const ttc_result *result = ttc_search_result(search);
    assert_int_equal(ttc_result_stop(result), TTC_STOP_TARGET);
    require(ttc_result_value(result) == 3 && ttc_result_evaluations(result) == 4);
    ttc_search_destroy(search);
    record_free(r);
}

TEST(a_start_that_was_never_told_is_still_given)
{
    const int32_t start[] = {4, 3, 2, 1};
    record *r = journaled("start", 4, 100, false);
    assert_ok(ttc_options_add_start(r->options, start, 4));
    ttc_search *search = search_of(r, TTC_MAXIMIZE);
    evaluate_and_tell(r, search, (int32_t[]){1, 1, 1, 1});
    ttc_search_destroy(search);
    search = search_of(r, TTC_MAXIMIZE);
    assert_int_equal(drive(r, search, 1), 1);
    assert_memory_equal(r->points[1], start, sizeof start);
    ttc_search_destroy(search);
    record_free(r);
}

/* A journal that opens with an unasked point cannot be retraced step by step. */
TEST(a_noisy_search_that_cannot_retrace_its_journal_still_moves_on_and_repeats)
{
    enum { DIMS = 6, BUDGET = 150 };
    record *r = journaled("unasked", DIMS, BUDGET, true);
    ttc_search *search = search_of(r, TTC_MAXIMIZE);
    evaluate_and_tell(r, search, (int32_t[DIMS]){4, 4, 4, 4, 4, 4});
    ttc_search_destroy(search);
    drive_in_stints(r, 1);
    search = search_of(r, TTC_MAXIMIZE);
    const int32_t *best = ttc_result_index(ttc_search_result(search));
    require(bowl(best, DIMS) >= -3 && times_evaluated(r, best) > 1);
    for (size_t i = 0; i < BUDGET; i++)
        require(times_evaluated(r, r->points[i]) < BUDGET / 4);
    ttc_search_destroy(search);
    record_free(r);
}

TEST(a_run_and_a_search_take_up_each_others_journals)
{
    record *r = journaled("shared", 8, 100, false);
    ttc_search *search = search_of(r, TTC_MAXIMIZE);
    assert_int_equal(drive(r, search, 40), 40);
    ttc_result *result;
    assert_int_equal(ttc_maximize(r->problem, r->options, &result), TTC_ERROR_IO);
    ttc_search_destroy(search);

    assert_ok(ttc_maximize(r->problem, r->options, &result));
    require(r->count == 100 && ttc_result_replayed(result) == 40);
    ttc_result_destroy(result);

    assert_ok(ttc_options_set_max_evaluations(r->options, 130));
    drive_in_stints(r, SIZE_MAX);
    assert_int_equal(r->count, 130);
    assert_no_repeats(r);

    assert_ok(ttc_options_set_journal(r->options, "shared", "another objective"));
    assert_error(ttc_search_create(r->problem, r->options, TTC_MAXIMIZE, &search), TTC_ERROR_FORMAT,
                 "label");
    record_free(r);
}

TEST(every_noisy_draw_is_kept)
{
    const int32_t x[] = {1, 2, 3};
    record *r = journaled("draws", 3, 50, true);
    for (int draw = 1; draw <= 4; draw++) {
        ttc_search *search = search_of(r, TTC_MINIMIZE);
        assert_ok(ttc_search_tell(search, x, draw));
        assert_int_equal(ttc_result_evaluations(ttc_search_result(search)), draw);
        assert_near(ttc_result_value(ttc_search_result(search)), (draw + 1) / 2.0, 1e-12);
        ttc_search_destroy(search);
    }
    record_free(r);
}

/* Release 1.0 wrote the fixture, in a run on the bowl that was ended after 60 of 200 evaluations.
 * It is never written again. */
enum { OLD_DIMS = 12, OLD_COUNT = 60, OLD_BUDGET = 200 };

/* Copies the fixture, and returns a record that holds its points. */
static record *unfinished_run(void)
{
    size_t size;
    char *bytes = read_bytes(FIXTURES "/version1-unfinished.journal", &size);
    record *r = journaled(write_bytes("old", bytes, size), OLD_DIMS, OLD_BUDGET, false);
    free(bytes);
    assert_ok(ttc_options_set_best_count(r->options, OLD_BUDGET));
    ttc_search *search = search_of(r, TTC_MAXIMIZE);
    const ttc_result *result = ttc_search_result(search);
    assert_int_equal(ttc_result_best_count(result), OLD_COUNT);
    for (size_t i = 0; i < OLD_COUNT; i++)
        assert_near(ttc_result_best_value(result, i),
                    recorded_bowl(ttc_result_best_index(result, i), OLD_DIMS, r), 0);
    ttc_search_destroy(search);
    return r;
}

TEST(an_unfinished_run_of_version_one_resumes)
{
    for (int by_asking = 0; by_asking < 2; by_asking++) {
        record *r = unfinished_run();
        if (by_asking)
            drive_in_stints(r, 50);
        ttc_result *result;
        assert_ok(ttc_maximize(r->problem, r->options, &result));
        assert_int_equal(r->count, OLD_BUDGET);
        assert_no_repeats(r);
        assert_int_equal(ttc_result_evaluations(result), OLD_BUDGET);
        assert_int_equal(ttc_result_replayed(result), by_asking ? OLD_BUDGET : OLD_COUNT);
        assert_near(ttc_result_value(result), 0, 0);
        ttc_result_destroy(result);
        record_free(r);
    }
}

/* The second run's first batch is a point of the journal, a new one, and another of the journal. */
TEST(a_batch_that_leaves_the_journal_keeps_and_counts_every_record)
{
    enum { BUDGET = 40 };
    record *r = journaled("widened", 6, BUDGET, false);
    ttc_result *first, *second;
    assert_ok(ttc_options_set_best_count(r->options, BUDGET));
    assert_ok(ttc_maximize(r->problem, r->options, &first));
    const int32_t unseen[6] = {1, 4, 3, 3, 2, 3};
    assert_int_equal(times_evaluated(r, unseen), 0);
    assert_ok(ttc_options_add_start(r->options, ttc_result_best_index(first, 1), 6));
    assert_ok(ttc_options_add_start(r->options, unseen, 6));
    assert_ok(ttc_options_add_start(r->options, ttc_result_best_index(first, 0), 6));
    assert_ok(ttc_options_set_batch_size(r->options, 3));
    assert_ok(ttc_maximize(r->problem, r->options, &second));
    assert_int_equal(r->count, BUDGET);
    assert_int_equal(ttc_result_replayed(second), BUDGET);
    assert_int_equal(ttc_result_best_count(second), BUDGET);
    for (size_t i = 0; i < BUDGET; i++)
        assert_near(ttc_result_best_value(second, i), ttc_result_best_value(first, i), 0);
    ttc_result_destroy(first);
    ttc_result_destroy(second);
    record_free(r);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_new_search_for_every_point_asks_as_an_unbroken_one_does),
        cmocka_unit_test(values_told_out_of_order_or_to_a_later_search_are_all_kept),
        cmocka_unit_test(values_told_after_a_stop_are_kept_and_counted),
        cmocka_unit_test(a_start_that_was_never_told_is_still_given),
        cmocka_unit_test(a_noisy_search_that_cannot_retrace_its_journal_still_moves_on_and_repeats),
        cmocka_unit_test(a_run_and_a_search_take_up_each_others_journals),
        cmocka_unit_test(a_batch_that_leaves_the_journal_keeps_and_counts_every_record),
        cmocka_unit_test(every_noisy_draw_is_kept),
        cmocka_unit_test(an_unfinished_run_of_version_one_resumes),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
