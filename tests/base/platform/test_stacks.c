/* The stacks of worker threads, under each kind of limit. The C library reads the limit when a
 * program starts, so each case runs this program anew. */
#include "check.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MEGABYTE = 1 << 20, PAGE = 4096 };

static const char *program;
static pthread_t main_thread;
static atomic_bool worker_returned;

/* Touches every page on the way down, so that it cannot step over the stack's guard. */
/* NOLINTNEXTLINE(misc-no-recursion) */
__attribute__((noinline)) static int use_stack(int megabytes)
{
    volatile char local[MEGABYTE];
    for (int i = MEGABYTE - 1; i >= 0; i -= PAGE)
        local[i] = 1;
    int below = megabytes > 1 ? use_stack(megabytes - 1) : 0;
    return below + local[MEGABYTE - 1];
}

/* The main thread waits in its first call of a wide batch, so that the worker must take a point. */
static double objective(const int32_t *index, size_t dims, void *megabytes)
{
    (void)index;
    (void)dims;
    if (!pthread_equal(pthread_self(), main_thread)) {
        int used = use_stack(*(int *)megabytes);
        worker_returned = true;
        return used;
    }
    while (!worker_returned)
        sched_yield();
    return 0;
}

static int search_with_deep_objective(int megabytes)
{
    const int32_t sizes[] = {10, 10, 10};
    ttc_problem *problem;
    ttc_options *options;
    ttc_result *result;
    main_thread = pthread_self();
    assert_ok(ttc_problem_create(COUNT(sizes), sizes, objective, &megabytes, &problem));
    assert_ok(ttc_options_create(&options));
    assert_ok(ttc_options_set_threads(options, 2));
    assert_ok(ttc_options_set_batch_size(options, 4));
    assert_ok(ttc_options_set_max_evaluations(options, 4));
    assert_ok(ttc_maximize(problem, options, &result));
    bool reached = ttc_result_value(result) == megabytes;
    ttc_result_destroy(result);
    ttc_options_destroy(options);
    ttc_problem_destroy(problem);
    return reached ? EXIT_SUCCESS : EXIT_FAILURE;
}

static void check_worker_stack(rlim_t soft_limit, const char *megabytes)
{
    struct rlimit limit;
    require(getrlimit(RLIMIT_STACK, &limit) == 0);
    if (soft_limit > limit.rlim_max)
        skip();
    limit.rlim_cur = soft_limit;
    pid_t child = fork();
    require(child >= 0);
    if (child == 0) {
        if (setrlimit(RLIMIT_STACK, &limit) == 0)
            execl(program, program, megabytes, (char *)NULL);
        _exit(EXIT_FAILURE);
    }
    int status;
    require(waitpid(child, &status, 0) == child);
    assert_int_equal(status, 0);
}

TEST(a_low_limit_gives_8_megabytes) { check_worker_stack(MEGABYTE, "7"); }
TEST(a_high_limit_gives_as_much) { check_worker_stack(40 * MEGABYTE + 1024, "39"); }
TEST(no_limit_gives_64_megabytes) { check_worker_stack(RLIM_INFINITY, "63"); }

int main(int count, char **arguments)
{
    if (count == 2)
        return search_with_deep_objective((int)strtol(arguments[1], NULL, 10));
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_low_limit_gives_8_megabytes),
        cmocka_unit_test(a_high_limit_gives_as_much),
        cmocka_unit_test(no_limit_gives_64_megabytes),
    };
    program = arguments[0];
    return cmocka_run_group_tests(tests, NULL, NULL);
}
