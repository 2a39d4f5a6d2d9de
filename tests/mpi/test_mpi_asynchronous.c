/* Asynchronous runs, constraints and journals under MPI. Every rank makes every check. */
#include "check.h"
#include "scratch.h"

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

static ttc_status search_with_journal(const ttc_problem *p, bool asynchronous, const char *journal,
                                      ttc_progress progress, ttc_result **result)
{
    ttc_options *o;
    assert_ok(ttc_options_create(&o));
    assert_ok(ttc_options_set_asynchronous(o, asynchronous));
    assert_ok(ttc_options_set_batch_size(o, asynchronous ? 1 : 8));
    assert_ok(ttc_options_set_max_evaluations(o, BUDGET));
    assert_ok(ttc_options_set_progress(o, progress, NULL));
    assert_ok(ttc_options_set_journal(o, journal, NULL));
    ttc_result_destroy(*result);
    ttc_status status = ttc_maximize(p, o, result);
    ttc_options_destroy(o);
    return status;
}

static ttc_status search(const ttc_problem *p, bool asynchronous, ttc_progress progress,
                         ttc_result **result)
{
    return search_with_journal(p, asynchronous, NULL, progress, result);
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

/* Bits 0 and 1 differ, bit 2 needs bit 3, four bits are set, and the ends are not both. */
static void describe_space(ttc_problem *p)
{
    const double ones[DIMS] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
    assert_ok(ttc_problem_add_permutation(p, 0, 2));
    assert_ok(ttc_problem_add_condition(p, 2, 3, 1));
    assert_ok(ttc_problem_add_linear(p, ones, 4, 4));
    assert_ok(ttc_problem_set_feasible(p, not_both_ends));
}

static bool is_in_space(unsigned bits)
{
    bool first = bits & 1, second = bits & 2, child = bits & 4, parent = bits & 8;
    bool last = bits >> (DIMS - 1);
    return first != second && (parent || !child) && __builtin_popcount(bits) == 4 &&
           !(first && last);
}

/* A failure on rank 1 breaks the first run. Only the point that failed is evaluated twice. */
static void break_and_resume(bool first_is_asynchronous, bool second_is_asynchronous)
{
    int count = 0;
    double best = 0;
    for (unsigned bits = 0; bits < POINTS; bits++) {
        count += is_in_space(bits);
        best = is_in_space(bits) ? fmax(best, noise(1, bits)) : best;
    }

    record own = {.fail_at = rank == 1};
    ttc_problem *local, *shared;
    ttc_result *result = NULL;
    assert_ok(ttc_problem_create(DIMS, sizes, objective, &own, &local));
    describe_space(local);
    ttc_status status = ttc_mpi_distribute(local, MPI_COMM_WORLD, &shared);
    if (shared)
        status = search_with_journal(shared, first_is_asynchronous, "journal", NULL, &result);
    assert_error(status, TTC_ERROR_CALLBACK, "the licence ran out");
    if (shared) {
        assert_ok(search_with_journal(shared, second_is_asynchronous, "journal", NULL, &result));
        assert_int_equal(ttc_result_stop(result), TTC_STOP_EXHAUSTED);
        assert_int_equal(ttc_result_evaluations(result), count);
        assert_near(ttc_result_value(result), best, 0);
        require(ttc_result_replayed(result) > 0 && remove("journal") == 0);
    }
    ttc_problem_destroy(shared);

    int visits[POINTS];
    MPI_Allreduce(own.visits, visits, POINTS, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
    for (unsigned bits = 0; bits < POINTS; bits++)
        assert_int_equal(visits[bits] > 0, is_in_space(bits));
    assert_int_equal(sum_over_ranks(own.calls), count + 1);
    ttc_result_destroy(result);
    ttc_problem_destroy(local);
}

TEST(a_constrained_run_resumes_from_its_journal_as_either_kind)
{
    break_and_resume(false, false);
    break_and_resume(false, true);
    break_and_resume(true, false);
    break_and_resume(true, true);
}

/* Rank 0 needs no objective while it only coordinates, but a run in batches gives it a share. A
 * value that was made up for that share would take the place of a call in the resumed run. */
TEST(a_rank_without_an_objective_puts_nothing_in_the_journal)
{
    record own = {0};
    ttc_problem *local, *shared;
    ttc_result *result = NULL;
    if (rank == 0)
        assert_ok(ttc_problem_create_space(DIMS, sizes, &own, &local));
    else
        assert_ok(ttc_problem_create(DIMS, sizes, objective, &own, &local));
    ttc_status status = ttc_mpi_distribute(local, MPI_COMM_WORLD, &shared);
    if (shared)
        status = search_with_journal(shared, false, "journal", NULL, &result);
    assert_error(status, rank == 0 ? TTC_ERROR_CALLBACK : TTC_ERROR_ARGUMENT, "has no objective");
    if (shared) {
        assert_ok(search_with_journal(shared, true, "journal", NULL, &result));
        require(remove("journal") == 0);
    }
    ttc_problem_destroy(shared);
    assert_int_equal(sum_over_ranks(own.calls), BUDGET);
    ttc_result_destroy(result);
    ttc_problem_destroy(local);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slow_rank_holds_up_no_other),
        cmocka_unit_test(one_rank_alone_evaluates_for_itself),
        cmocka_unit_test(runs_of_both_kinds_take_turns_and_keep_to_the_space),
        cmocka_unit_test(a_failure_reaches_every_rank_and_another_run_may_follow),
        cmocka_unit_test(a_constrained_run_resumes_from_its_journal_as_either_kind),
        cmocka_unit_test(a_rank_without_an_objective_puts_nothing_in_the_journal),
    };
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    int failed = cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
    MPI_Finalize();
    return failed;
}
