/* Asynchronous runs and constraints under MPI. Every rank makes every check. */
#include "check.h"

#include <ttcross/mpi.h>

enum { DIMS = 10, POINTS = 1 << DIMS, BUDGET = 200, TAG_RELEASE = 1 };

static int rank, ranks;
static const int32_t sizes[DIMS] = {2, 2, 2, 2, 2, 2, 2, 2, 2, 2};

/* What one rank does and sees. */
typedef struct {
    int calls, checks, visits[POINTS];
    int fail_at;  /* the call that fails, or 0 */
    bool is_held; /* whether the first call lasts until rank 0 releases it */
} record;

static unsigned bits_of(const int32_t *index)
{
    unsigned bits = 0;
    for (unsigned k = 0; k < DIMS; k++)
        bits |= (unsigned)index[k] << k;
    return bits;
}

static double objective(const int32_t *index, size_t dims, void *user)
{
    (void)dims;
    record *own = user;
    own->visits[bits_of(index)]++;
    if (++own->calls == 1 && own->is_held)
        MPI_Recv(NULL, 0, MPI_INT, 0, TAG_RELEASE, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    if (own->calls == own->fail_at) {
        ttc_set_last_error("the licence ran out");
        return ttc_abort_value();
    }
    return noise(1, bits_of(index));
}

static int release_before_the_last(const ttc_result *so_far, void *user)
{
    (void)user;
    if (ttc_result_evaluations(so_far) == BUDGET - 1)
        MPI_Send(NULL, 0, MPI_INT, 1, TAG_RELEASE, MPI_COMM_WORLD);
    return 0;
}

static ttc_status search(const ttc_problem *p, bool asynchronous, ttc_progress progress,
                         ttc_result **result)
{
    ttc_options *o;
    assert_ok(ttc_options_create(&o));
    assert_ok(ttc_options_set_asynchronous(o, asynchronous));
    assert_ok(ttc_options_set_batch_size(o, asynchronous ? 1 : 8));
    assert_ok(ttc_options_set_max_evaluations(o, BUDGET));
    assert_ok(ttc_options_set_progress(o, progress, NULL));
    ttc_result_destroy(*result);
    ttc_status status = ttc_maximize(p, o, result);
    ttc_options_destroy(o);
    return status;
}

static int sum_over_ranks(int own)
{
    int total;
    MPI_Allreduce(&own, &total, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
    return total;
}

TEST(a_slow_rank_holds_up_no_other)
{
    record own = {.is_held = rank == 1};
    ttc_problem *local, *shared;
    ttc_result *result = NULL;
    assert_ok(ttc_problem_create(DIMS, sizes, objective, &own, &local));
    assert_ok(ttc_mpi_distribute(local, MPI_COMM_WORLD, &shared));
    if (shared) {
        assert_ok(search(shared, true, release_before_the_last, &result));
        assert_int_equal(ttc_result_evaluations(result), BUDGET);
        assert_near(ttc_result_value(result), noise(1, bits_of(ttc_result_index(result))), 0);
    }
    ttc_problem_destroy(shared);
    assert_int_equal(sum_over_ranks(own.calls), BUDGET);
    require(rank > 1 || own.calls == rank);
    ttc_result_destroy(result);
    ttc_problem_destroy(local);
}

TEST(one_rank_alone_evaluates_for_itself)
{
    record own = {0};
    ttc_problem *local, *shared;
    ttc_result *result = NULL;
    assert_ok(ttc_problem_create(DIMS, sizes, objective, &own, &local));
    assert_ok(ttc_mpi_distribute(local, MPI_COMM_SELF, &shared));
    assert_ok(search(shared, true, NULL, &result));
    assert_int_equal(own.calls, BUDGET);
    ttc_result_destroy(result);
    ttc_problem_destroy(shared);
    ttc_problem_destroy(local);
}

static int not_both_ends(const int32_t *index, size_t dims, void *user)
{
    record *own = user;
    own->checks++;
    return !(index[0] && index[dims - 1]);
}

/* The space is 3 of the 10 bits, but not both ends. Each run visits all of it. */
TEST(runs_of_both_kinds_take_turns_and_keep_to_the_space)
{
    const bool kinds[] = {true, false, true, true, false};
    const double ones[DIMS] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
    const unsigned ends = 1 | 1 << (DIMS - 1);
    bool allowed[POINTS];
    double best = 0;
    for (unsigned bits = 0; bits < POINTS; bits++) {
        allowed[bits] = __builtin_popcount(bits) == 3 && (bits & ends) != ends;
        best = allowed[bits] ? fmax(best, noise(1, bits)) : best;
    }

    record own = {0};
    ttc_problem *local, *shared;
    ttc_result *result = NULL;
    assert_ok(ttc_problem_create(DIMS, sizes, objective, &own, &local));
    assert_ok(ttc_problem_add_linear(local, ones, 3, 3));
    assert_ok(ttc_problem_set_feasible(local, not_both_ends));
    assert_ok(ttc_mpi_distribute(local, MPI_COMM_WORLD, &shared));
    for (size_t i = 0; shared && i < COUNT(kinds); i++) {
        assert_ok(search(shared, kinds[i], NULL, &result));
        assert_near(ttc_result_value(result), best, 0);
    }
    ttc_problem_destroy(shared);

    int visits[POINTS];
    MPI_Allreduce(own.visits, visits, POINTS, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
    for (unsigned bits = 0; bits < POINTS; bits++)
        assert_int_equal(visits[bits], allowed[bits] ? COUNT(kinds) : 0);
    assert_int_equal(own.checks > 0, rank == 0);
    ttc_result_destroy(result);
    ttc_problem_destroy(local);
}

TEST(a_failure_reaches_every_rank_and_another_run_may_follow)
{
    for (int failing = 1; failing < ranks; failing++) {
        record own = {.fail_at = rank == failing};
        char reason[100];
        snprintf(reason, sizeof reason,
                 "on rank %d: the objective's callback failed: the licence ran out", failing);
        ttc_problem *local, *shared;
        ttc_result *result = NULL;
        assert_ok(ttc_problem_create(DIMS, sizes, objective, &own, &local));
        ttc_status status = ttc_mpi_distribute(local, MPI_COMM_WORLD, &shared);
        if (shared)
            status = search(shared, true, NULL, &result);
        assert_error(status, TTC_ERROR_CALLBACK, reason);
        if (shared) {
            assert_ok(search(shared, true, NULL, &result));
            assert_int_equal(ttc_result_evaluations(result), BUDGET);
        }
        ttc_result_destroy(result);
        ttc_problem_destroy(shared);
        ttc_problem_destroy(local);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slow_rank_holds_up_no_other),
        cmocka_unit_test(one_rank_alone_evaluates_for_itself),
        cmocka_unit_test(runs_of_both_kinds_take_turns_and_keep_to_the_space),
        cmocka_unit_test(a_failure_reaches_every_rank_and_another_run_may_follow),
    };
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    int failed = cmocka_run_group_tests(tests, NULL, NULL);
    MPI_Finalize();
    return failed;
}
