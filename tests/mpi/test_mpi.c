/* Tests of libttcross-mpi. They run on several ranks, each of which makes every check. */
#include "check.h"

#include <ttcross/mpi.h>

enum { DIMS = 12, BATCH_SIZE = 16, BUDGET = 601 };

static int rank, ranks;
static const int32_t sizes[DIMS] = {3, 4, 5, 3, 4, 5, 3, 4, 5, 3, 4, 5};

/* One rank's evaluations so far, and the one that is to fail, or 0 for none. */
typedef struct {
    int calls, fail_at;
} counter;

static int objective(const int32_t *indices, size_t count, size_t dims, double *values, void *user)
{
    counter *c = user;
    for (size_t i = 0; i < count; i++, indices += dims) {
        if (++c->calls == c->fail_at) {
            ttc_set_last_error("the licence ran out");
            return 1;
        }
        values[i] = 0;
        for (size_t k = 1; k < dims; k++)
            values[i] += noise(k, (uint64_t)indices[k - 1] * 8 + (uint64_t)indices[k]);
    }
    return 0;
}

static ttc_status search(const ttc_problem *p, ttc_method method, ttc_result **result)
{
    ttc_options *o;
    assert_ok(ttc_options_create(&o));
    assert_ok(ttc_options_set_method(o, method));
    assert_ok(ttc_options_set_batch_size(o, BATCH_SIZE));
    assert_ok(ttc_options_set_max_evaluations(o, BUDGET));
    ttc_status status = ttc_maximize(p, o, result);
    ttc_options_destroy(o);
    return status;
}

TEST(every_method_gives_what_it_gives_alone)
{
    for (ttc_method method = TTC_METHOD_AUTO; method <= TTC_METHOD_MAXVOL; method++) {
        counter c = {0};
        ttc_problem *local, *shared;
        ttc_result *alone, *together;
        assert_ok(ttc_problem_create_batch(DIMS, sizes, objective, &c, &local));
        assert_ok(search(local, method, &alone));
        c.calls = 0;
        assert_ok(ttc_mpi_distribute(local, MPI_COMM_WORLD, &shared));
        assert_int_equal(shared != NULL, rank == 0);
        if (shared) {
            assert_ok(search(shared, method, &together));
            assert_memory_equal(ttc_result_index(alone), ttc_result_index(together), sizeof sizes);
            assert_int_equal(ttc_result_requests(alone), ttc_result_requests(together));
            ttc_result_destroy(together);
        }
        ttc_problem_destroy(shared);
        int total;
        MPI_Allreduce(&c.calls, &total, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
        require(total == BUDGET && c.calls > 400 / ranks);
        ttc_result_destroy(alone);
        ttc_problem_destroy(local);
    }
}

TEST(a_failure_on_one_rank_ends_the_run_on_all)
{
    for (int failing = 0; failing < ranks; failing++) {
        counter c = {.fail_at = rank == failing ? 20 : 0};
        ttc_problem *local, *shared;
        ttc_result *result = NULL;
        assert_ok(ttc_problem_create_batch(DIMS, sizes, objective, &c, &local));
        ttc_status status = ttc_mpi_distribute(local, MPI_COMM_WORLD, &shared);
        if (shared)
            status = search(shared, TTC_METHOD_AUTO, &result);
        assert_error(status, TTC_ERROR_CALLBACK, "the licence ran out");
        require(rank != 0 || isfinite(ttc_result_value(result)));
        ttc_result_destroy(result);
        ttc_problem_destroy(shared);
        ttc_problem_destroy(local);
    }
}

TEST(bad_arguments_on_one_rank_are_refused_on_all)
{
    ttc_problem *local, *shared;
    assert_ok(ttc_problem_create_batch(DIMS - (rank == 1), sizes, objective, NULL, &local));
    assert_error(ttc_mpi_distribute(local, MPI_COMM_WORLD, &shared), TTC_ERROR_ARGUMENT,
                 "other sizes");
    assert_error(ttc_mpi_distribute(rank ? local : NULL, MPI_COMM_WORLD, &shared),
                 TTC_ERROR_ARGUMENT, "NULL");
    assert_null(shared);
    ttc_problem_destroy(local);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_gives_what_it_gives_alone),
        cmocka_unit_test(a_failure_on_one_rank_ends_the_run_on_all),
        cmocka_unit_test(bad_arguments_on_one_rank_are_refused_on_all),
    };
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failed;
}
