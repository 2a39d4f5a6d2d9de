/* Threads, wide batches and the journal. */
#include "scratch.h"
#include "ttcross/evaluation/wide_box.h"

static double objective(const int32_t *index, size_t dims, void *user)
{
    (void)user;
    return neighbour_terms(&(box){.dims = dims}, index);
}

TEST(batches_are_full_and_threads_change_nothing)
{
    for (int i = 0; i < 6; i++) {
        entry_point run = i < 3 ? ttc_maximize : ttc_interpolate;
        box b = wide_box((ttc_method)(i % 3), 32);
        b.batched = true;
        assert_ok(box_run(&b, run));
        require(b.repeats == 0 && (i >= 3 || b.batches <= BUDGET / 32 + 1));
        uint64_t expected = fingerprint(b.result);
        for (size_t threads = 1; threads <= 7; threads += 3) {
            assert_ok(run_with(&b, run, objective, threads));
            assert_int_equal(fingerprint(b.result), expected);
        }
        box_free(&b);
    }
}

TEST(bonds_advanced_together_still_interpolate)
{
    uint64_t rounds[2];
    for (size_t wide = 0; wide < 2; wide++) {
        box b = box_of(40, NULL, 3, neighbour_terms, TTC_METHOD_GREEDY);
        const int32_t index[40] = {2, 1, 0, 2, 2};
        b.batched = true;
        assert_ok(ttc_options_set_batch_size(b.options, wide ? 64 : 1));
        assert_ok(box_run(&b, ttc_interpolate));
        assert_near(ttc_tt_value(ttc_result_tt(b.result), index), neighbour_terms(&b, index), 1e-9);
        rounds[wide] = b.batches;
        box_free(&b);
    }
    require(3 * rounds[1] < rounds[0]);
}

TEST(a_larger_budget_or_another_seed_loses_nothing)
{
    for (int method = 0; method < 3; method++) {
        box b = wide_box((ttc_method)method, 1);
        b.batched = method == 1;
        unlink("grown");
        assert_ok(ttc_options_set_journal(b.options, "grown", NULL));
        assert_ok(box_run(&b, ttc_maximize));
        assert_ok(ttc_options_set_max_evaluations(b.options, BUDGET + 77));
        assert_ok(box_run(&b, ttc_maximize));
        require(b.calls == 77 && ttc_result_replayed(b.result) == BUDGET);
        double best = ttc_result_value(b.result);
        assert_ok(ttc_options_set_seed(b.options, 9));
        assert_ok(ttc_options_set_max_evaluations(b.options, 5));
        assert_ok(box_run(&b, ttc_maximize));
        assert_near(neighbour_terms(&b, ttc_result_index(b.result)), best, 0);
        box_free(&b);
    }
}

static double second_writer(const box *b, const int32_t *index)
{
    box other = *b;
    other.result = NULL;
    other.f = constant;
    assert_error(box_run(&other, ttc_maximize), TTC_ERROR_IO, "in use");
    return index[0];
}

TEST(a_torn_end_is_dropped_and_other_faults_leave_the_file_alone)
{
    enum { RECORD = 16 };
    box b = wide_box(TTC_METHOD_AUTO, 1);
    size_t size, after;
    assert_ok(ttc_options_set_max_evaluations(b.options, 20));
    assert_ok(ttc_options_set_journal(b.options, "j", "mine"));
    assert_ok(box_run(&b, ttc_maximize));
    char *bytes = read_bytes("j", &size);
    for (size_t i = 0; i < size; i++) {
        write_bytes("j", bytes, i);
        assert_ok(box_run(&b, ttc_maximize));
        assert_int_equal(b.calls, fmin(20, ceil((double)(size - i) / RECORD)));
        bytes[i] ^= 4;
        write_bytes("j", bytes, size);
        bool last = i >= size - RECORD;
        assert_int_equal(box_run(&b, ttc_maximize), last ? TTC_OK : TTC_ERROR_FORMAT);
        char *left = read_bytes("j", &after);
        require(after == size && b.calls == last && (memcmp(left, bytes, size) != 0) == last);
        bytes[i] ^= 4;
        free(left);
    }
    b.sizes[3] = 3;
    assert_error(box_run(&b, ttc_maximize), TTC_ERROR_FORMAT, "sizes differ");
    b.sizes[3] = 4;
    assert_ok(ttc_options_set_journal(b.options, "j", "yours"));
    assert_error(box_run(&b, ttc_maximize), TTC_ERROR_FORMAT, "label differs");
    assert_ok(ttc_options_set_journal(b.options, "busy", ""));
    b.f = second_writer;
    assert_ok(box_run(&b, ttc_maximize));
    free(bytes);
    box_free(&b);
}

/* The fixtures were written by release 1.0, and are never written again. */
TEST(files_of_version_one_still_open)
{
    size_t size;
    char *bytes = read_bytes(FIXTURES "/version1.journal", &size);
    box b = box_of(3, (int32_t[]){2, 5, 3}, 0, constant, TTC_METHOD_AUTO);
    assert_ok(
        ttc_options_set_journal(b.options, write_bytes("old", bytes, size), "x + 10 y + 100 z"));
    assert_ok(ttc_options_set_best_count(b.options, 30));
    assert_ok(box_run(&b, ttc_maximize));
    ttc_tt *tt;
    assert_ok(ttc_tt_load(FIXTURES "/version1.tt", &tt));
    require(b.calls == 0 && ttc_result_best_count(b.result) == 30);
    for (size_t i = 0; i < 30; i++) {
        const int32_t *at = ttc_result_best_index(b.result, i);
        assert_near(ttc_result_best_value(b.result, i), at[0] + 10 * at[1] + 100 * at[2], 0);
        assert_near(ttc_tt_value(tt, at), at[0] + 10 * at[1] + 100 * at[2], 1e-11);
    }
    ttc_tt_destroy(tt);
    free(bytes);
    box_free(&b);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(batches_are_full_and_threads_change_nothing),
        cmocka_unit_test(bonds_advanced_together_still_interpolate),
        cmocka_unit_test(a_larger_budget_or_another_seed_loses_nothing),
        cmocka_unit_test(a_torn_end_is_dropped_and_other_faults_leave_the_file_alone),
        cmocka_unit_test(files_of_version_one_still_open),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
