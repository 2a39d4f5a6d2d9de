/* The default search solves increasing functions of sums along a chain in the given order. */
#include "ttcross/box.h"

enum { MAX_STATES = 16, SEEDS = 4 };

/* A term is a random table of one variable, and of a state that the variables before it set. */
static double term(const box *b, size_t k, size_t before, size_t value)
{
    return noise(b->seed, (k * MAX_STATES + before) * MAX_STATES + value);
}

/* Of bits, a term has four. Of other variables it has two. */
static size_t next_state(const box *b, size_t state, size_t value)
{
    return b->sizes[0] == 2 ? (2 * state + value) % (MAX_STATES / 2) : value;
}

static double root_of_chain(const box *b, const int32_t *index)
{
    double sum = 0;
    size_t state = 0;
    for (size_t k = 0; k < b->dims; k++) {
        sum += term(b, k, state, (size_t)index[k]);
        state = next_state(b, state, (size_t)index[k]);
    }
    return sqrt(sum);
}

/* The Viterbi algorithm, on the terms themselves. */
static double largest_root(const box *b)
{
    double best[MAX_STATES] = {0};
    for (size_t k = b->dims; k-- > 0;) {
        double earlier[MAX_STATES] = {0};
        for (size_t state = 0; state < MAX_STATES; state++)
            for (size_t value = 0; value < (size_t)b->sizes[k]; value++)
                earlier[state] = fmax(earlier[state],
                                      term(b, k, state, value) + best[next_state(b, state, value)]);
        memcpy(best, earlier, sizeof best);
    }
    return sqrt(best[0]);
}

/* Runs several instances, and frees the box. */
static void check_solved(box b, uint64_t budget)
{
    assert_ok(ttc_options_set_max_evaluations(b.options, budget));
    for (b.seed = 0; b.seed < SEEDS; b.seed++) {
        assert_ok(box_run(&b, ttc_maximize));
        assert_near(ttc_result_value(b.result) / b.scale, largest_root(&b), 1e-12);
    }
    box_free(&b);
}

static box chain(size_t dims, int32_t size)
{
    return box_of(dims, NULL, size, root_of_chain, TTC_METHOD_AUTO);
}

TEST(a_chain_of_bits_is_solved) { check_solved(chain(100, 2), 2500); }

TEST(a_chain_of_categories_is_solved) { check_solved(chain(30, 5), 2500); }

TEST(a_long_chain_is_solved) { check_solved(chain(200, 3), 8000); }

TEST(huge_scores_may_be_asked_for_in_batches)
{
    box b = chain(30, 5);
    b.scale = 1e307;
    assert_ok(ttc_options_set_batch_size(b.options, 8));
    check_solved(b, 2500);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_chain_of_bits_is_solved),
        cmocka_unit_test(a_chain_of_categories_is_solved),
        cmocka_unit_test(a_long_chain_is_solved),
        cmocka_unit_test(huge_scores_may_be_asked_for_in_batches),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
