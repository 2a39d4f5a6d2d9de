/* The journal's lock, when the objective forks a worker. */
#include "base/journaled.h"

#include <signal.h>
#include <sys/wait.h>

enum { FORK_AT = 6 }; /* the call of the objective that forks */

static int calls;

/* The worker lives until the test closes the writing end. */
static int lifeline[2];

static double fork_and_die(const box *b, const int32_t *index)
{
    if (++calls < FORK_AT)
        return neighbour_terms(b, index);
    int started[2];
    char byte;
    if (pipe(started) != 0)
        _exit(1);
    if (fork() == 0) {
        close(lifeline[1]);
        _exit(write(started[1], "", 1) != 1 || read(lifeline[0], &byte, 1) != 0);
    }
    close(started[1]);
    if (read(started[0], &byte, 1) == 1)
        raise(SIGKILL);
    _exit(1);
}

TEST(a_killed_run_resumes_while_its_worker_lives)
{
    box b = journaled_box("killed", fork_and_die);
    require(pipe(lifeline) == 0);
    pid_t run = fork();
    if (run == 0)
        _exit((int)box_run(&b, ttc_maximize));
    int ending;
    require(run > 0 && waitpid(run, &ending, 0) == run);
    require(WIFSIGNALED(ending) && WTERMSIG(ending) == SIGKILL);
    assert_int_equal(calls_to_finish("killed"), BUDGET - (FORK_AT - 1));
    close(lifeline[0]);
    close(lifeline[1]);
    box_free(&b);
}

static bool in_child;

/* The child returns into its copy of the run. Once it has ended, the parent tries a second run. */
static double fork_and_return(const box *b, const int32_t *index)
{
    if (++calls != FORK_AT)
        return neighbour_terms(b, index);
    pid_t child = fork();
    in_child = child == 0;
    if (!in_child) {
        int ending;
        require(child > 0 && waitpid(child, &ending, 0) == child);
        assert_int_equal(ending, 0);
        box second = journaled_box("shared", neighbour_terms);
        assert_error(box_run(&second, ttc_maximize), TTC_ERROR_IO, "in use");
        assert_int_equal(second.calls, 0);
        box_free(&second);
    }
    return neighbour_terms(b, index);
}

TEST(a_child_neither_writes_nor_unlocks_its_parents_journal)
{
    box b = journaled_box("shared", fork_and_return);
    ttc_status status = box_run(&b, ttc_maximize);
    if (in_child)
        _exit(status != TTC_ERROR_IO || !strstr(ttc_last_error(), "forked"));
    assert_ok(status);
    assert_int_equal(calls_to_finish("shared"), 0);
    box_free(&b);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_killed_run_resumes_while_its_worker_lives),
        cmocka_unit_test(a_child_neither_writes_nor_unlocks_its_parents_journal),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
