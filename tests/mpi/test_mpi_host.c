/* libttcross-mpi in hosts with unusual communicators and floating-point environments. */
#include "check.h"

#include <ttcross/mpi.h>

static int rank;
static const int32_t sizes[] = {5, 5, 5, 5};

typedef struct {
    uint64_t modes;
    int calls, calls_in_other_modes;
} observer;

static double objective(const int32_t *index, size_t dims, void *user)
{
    observer *seen = user;
    seen->calls++;
    seen->calls_in_other_modes += floating_modes() != seen->modes;
    return index[0] == 1 ? (double)NAN : index[0] + index[dims - 1];
}

TEST(an_intercommunicator_is_refused)
{
    MPI_Comm half, both;
    MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &half);
    MPI_Intercomm_create(half, 0, MPI_COMM_WORLD, 1 - rank % 2, 0, &both);
    ttc_problem *local, *shared;
    assert_ok(ttc_problem_create(COUNT(sizes), sizes, objective, NULL, &local));
    assert_error(ttc_mpi_distribute(local, both, &shared), TTC_ERROR_ARGUMENT, "intercommunicator");
    assert_null(shared);
    ttc_problem_destroy(local);
    MPI_Comm_free(&both);
    MPI_Comm_free(&half);
}

TEST(the_objective_runs_in_the_environment_of_its_own_rank)
{
    observer seen = {0};
    ttc_problem *local, *shared;
    ttc_options *options;
    ttc_result *result = NULL;
    assert_ok(ttc_problem_create(COUNT(sizes), sizes, objective, &seen, &local));
    assert_ok(ttc_options_create(&options));
    assert_ok(ttc_options_set_batch_size(options, 16));

    fenv_t original;
    fegetenv(&original);
    set_traps(ALL_TRAPS);
    fesetround(rank % 2 ? FE_UPWARD : FE_DOWNWARD);
    seen.modes = floating_modes();
    assert_ok(ttc_mpi_distribute(local, MPI_COMM_WORLD, &shared));
    if (shared)
        assert_ok(ttc_maximize(shared, options, &result));
    ttc_problem_destroy(shared);
    bool unchanged = floating_modes() == seen.modes && fetestexcept(FE_ALL_EXCEPT) == 0;
    fesetenv(&original);

    require(unchanged);
    require(seen.calls > 0 && seen.calls_in_other_modes == 0);
    require(rank != 0 || ttc_result_value(result) == 8);
    ttc_result_destroy(result);
    ttc_options_destroy(options);
    ttc_problem_destroy(local);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_intercommunicator_is_refused),
        cmocka_unit_test(the_objective_runs_in_the_environment_of_its_own_rank),
    };
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failed;
}
