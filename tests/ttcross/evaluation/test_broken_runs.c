/* Runs that are killed, or that fill the disk. These tests need POSIX. */
#include "scratch.h"
#include "ttcross/evaluation/wide_box.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>

/* Every call leaves a byte in this file, if it is open, and then takes a moment. */
static int call_log = -1;

static double objective(const int32_t *index, size_t dims, void *user)
{
    (void)user;
    if (call_log >= 0 && write(call_log, "", 1) == 1)
        nanosleep(&(struct timespec){0, 100000}, NULL);
    return neighbour_terms(&(box){.dims = dims}, index);
}

static off_t size_of(const char *path)
{
    struct stat about;
    require(stat(path, &about) == 0);
    return about.st_size;
}

static int wait_for(pid_t child)
{
    int status;
    require(waitpid(child, &status, 0) == child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

/* The child also shows that handles, and threads, work after a fork. */
TEST(a_run_killed_a_hundred_times_ends_as_an_unbroken_one)
{
    enum { KILLS = 100 };
    size_t threads = SANITIZED ? 1 : 3; /* ThreadSanitizer forbids threads after a fork */
    box b = wide_box(TTC_METHOD_AUTO, 8);
    assert_ok(ttc_options_set_max_evaluations(b.options, 6000));
    assert_ok(run_with(&b, ttc_maximize, objective, threads));
    uint64_t unbroken = fingerprint(b.result);
    assert_ok(ttc_options_set_journal(b.options, "killed", "test"));
    call_log = open("calls", O_WRONLY | O_CREAT | O_APPEND, 0600);
    for (uint64_t i = 0; i < KILLS; i++) {
        off_t moment = size_of("calls") + (off_t)(50 * noise(1, i));
        pid_t child = fork();
        if (child == 0)
            _exit(run_with(&b, ttc_maximize, objective, threads) != TTC_OK);
        do {
            nanosleep(&(struct timespec){0, (long)(2e5 * noise(2, i))}, NULL);
        } while (size_of("calls") < moment && moment < 6000);
        kill(child, SIGKILL);
        require(wait_for(child) <= 0);
    }
    assert_ok(run_with(&b, ttc_maximize, objective, threads));
    close(call_log);
    call_log = -1;
    assert_int_equal(fingerprint(b.result), unbroken);
    require(ttc_result_replayed(b.result) > 1000);
    require(size_of("calls") <= 6000 + KILLS * (off_t)threads);
    box_free(&b);
}

/* Each kill may lose the points in flight, and no others. */
TEST(a_killed_asynchronous_run_loses_no_value)
{
    enum { KILLS = 20, STEP = 50, MOST_NAPS = 100000 }; /* KILLS * STEP is within the budget */
    size_t threads = SANITIZED ? 1 : 3;
    box b = wide_box(TTC_METHOD_AUTO, 1);
    assert_ok(ttc_options_set_asynchronous(b.options, 1));
    assert_ok(ttc_options_set_journal(b.options, "asynchronous", "test"));
    call_log = open("asynchronous calls", O_WRONLY | O_CREAT | O_APPEND, 0600);
    for (off_t moment = STEP; moment <= KILLS * STEP; moment += STEP) {
        pid_t child = fork();
        if (child == 0)
            _exit(run_with(&b, ttc_maximize, objective, threads) != TTC_OK);
        for (int naps = 0; size_of("asynchronous calls") < moment && naps < MOST_NAPS; naps++)
            nanosleep(&(struct timespec){0, 100000}, NULL);
        kill(child, SIGKILL);
        require(wait_for(child) <= 0);
    }
    off_t begun = size_of("asynchronous calls");
    assert_ok(run_with(&b, ttc_maximize, objective, threads));
    close(call_log);
    call_log = -1;
    off_t replayed = (off_t)ttc_result_replayed(b.result);
    require(replayed <= begun && replayed >= begun - KILLS * (off_t)threads);
    assert_int_equal(size_of("asynchronous calls") - begun, BUDGET - replayed);
    assert_int_equal(ttc_result_evaluations(b.result), BUDGET);
    assert_near(ttc_result_value(b.result), neighbour_terms(&b, ttc_result_index(b.result)), 0);
    box_free(&b);
}

TEST(a_full_disk_ends_the_run_with_the_best_so_far)
{
    box b = wide_box(TTC_METHOD_AUTO, 1);
    struct rlimit usual;
    assert_ok(ttc_options_set_journal(b.options, "full", ""));
    require(getrlimit(RLIMIT_FSIZE, &usual) == 0);
    require(setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, usual.rlim_max}) == 0);
    ttc_status status = box_run(&b, ttc_maximize);
    setrlimit(RLIMIT_FSIZE, &usual);
    assert_error(status, TTC_ERROR_IO, "cannot write the journal");
    assert_near(ttc_result_value(b.result), neighbour_terms(&b, ttc_result_index(b.result)), 0);
    uint64_t paid = b.calls;
    assert_ok(box_run(&b, ttc_maximize));
    assert_int_equal(b.calls, BUDGET - (paid - 1));
    box_free(&b);
}

static int fail_where_first_is_zero(const int32_t *indices, size_t count, size_t dims,
                                    double *values, void *user)
{
    for (size_t i = 0; i < count; i++, indices += dims)
        values[i] = indices[0] ? objective(indices, dims, user) : ttc_abort_value();
    return 0;
}

/* Only a scalar objective ends a run with that value. From a batch it is a failed point. */
TEST(the_abort_value_of_a_batch_does_not_end_a_resumed_run)
{
    const int32_t sizes[] = {3, 4};
    ttc_problem *problems[2];
    ttc_options *o;
    assert_ok(ttc_problem_create_batch(2, sizes, fail_where_first_is_zero, NULL, &problems[0]));
    assert_ok(ttc_problem_create(2, sizes, objective, NULL, &problems[1]));
    assert_ok(ttc_options_create(&o));
    assert_ok(ttc_options_set_journal(o, "aborted", NULL));
    for (size_t i = 0; i < 2; i++) {
        ttc_result *result;
        assert_ok(ttc_maximize(problems[i], o, &result));
        assert_int_equal(ttc_result_failures(result), sizes[1]);
        ttc_result_destroy(result);
        ttc_problem_destroy(problems[i]);
    }
    ttc_options_destroy(o);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_run_killed_a_hundred_times_ends_as_an_unbroken_one),
        cmocka_unit_test(a_killed_asynchronous_run_loses_no_value),
        cmocka_unit_test(a_full_disk_ends_the_run_with_the_best_so_far),
        cmocka_unit_test(the_abort_value_of_a_batch_does_not_end_a_resumed_run),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
