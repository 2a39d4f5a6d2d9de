/* Fails each allocation in turn, in libttcross-mpi. One rank is enough, since test_mpi.c shows that
 * a rank which cannot set up fails the others too. */
#include "faults/harness.h"

#include <ttcross/mpi.h>

static double objective(const int32_t *index, size_t dims, void *user)
{
    (void)user;
    return index[0] - index[dims - 1];
}

static ttc_status run_distributed(int budget)
{
    const int32_t sizes[] = {3, 3, 3};
    ttc_problem *local = NULL, *shared = NULL;
    ttc_options *o = NULL;
    ttc_result *result = NULL;
    ttc_status status = ttc_problem_create(COUNT(sizes), sizes, objective, NULL, &local);
    TRY(ttc_problem_add_permutation(local, 0, COUNT(sizes)));
    TRY(ttc_mpi_distribute(local, MPI_COMM_SELF, &shared));
    TRY(ttc_options_create(&o));
    TRY(ttc_options_set_max_evaluations(o, (uint64_t)budget));
    TRY(ttc_maximize(shared, o, &result));
    ttc_result_destroy(result);
    ttc_options_destroy(o);
    ttc_problem_destroy(shared);
    ttc_problem_destroy(local);
    return status;
}

TEST(a_distributed_problem_survives_every_fault) { fail_in_turn(run_distributed, 2); }

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_distributed_problem_survives_every_fault),
    };
    MPI_Init(NULL, NULL);
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failed;
}
