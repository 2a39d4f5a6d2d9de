/* The default search finds the largest entry of a tensor train, whatever the variables' order. */
#include "ttcross/box.h"

enum { MAX_DIMS = 24, RANK = 3, SEEDS = 4, BUDGET = 10000 };

/* The slices of this train are random orthogonal matrices, times weights. One planted value of each
 * variable has the weight 1, and the others have less. The last vector is what the planted point
 * makes of the first, so by the Cauchy-Schwarz inequality the largest entry is 1, and is there. */
typedef struct {
    box box;
    size_t order[MAX_DIMS];    /* the variable of each core */
    int32_t planted[MAX_DIMS]; /* by variable */
    double last[RANK];
} train;

static void reflect(uint64_t seed, uint64_t key, double *row)
{
    double normal[RANK], along = 0, square = 0;
    for (size_t a = 0; a < RANK; a++) {
        normal[a] = noise(seed, key * RANK + a) - 0.5;
        along += normal[a] * row[a];
        square += normal[a] * normal[a];
    }
    for (size_t a = 0; a < RANK; a++)
        row[a] -= 2 * along / square * normal[a];
}

static void multiply_slices(const train *t, const int32_t *index, double *row)
{
    for (size_t a = 0; a < RANK; a++)
        row[a] = a == 0;
    for (size_t place = 0; place < t->box.dims; place++) {
        size_t k = t->order[place];
        if (t->box.sizes[k] == 1)
            continue;
        uint64_t key = (uint64_t)index[k] * MAX_DIMS + k;
        reflect(t->box.seed, 2 * key, row);
        reflect(t->box.seed, 2 * key + 1, row);
        double weight = index[k] == t->planted[k] ? 1 : 0.4 + 0.55 * noise(~t->box.seed, key);
        for (size_t a = 0; a < RANK; a++)
            row[a] *= weight;
    }
}

static double entry(const box *b, const int32_t *index)
{
    const train *t = (const train *)b;
    double row[RANK], product = 0;
    multiply_slices(t, index, row);
    for (size_t a = 0; a < RANK; a++)
        product += row[a] * t->last[a];
    return product;
}

static void plant(train *t, uint64_t seed, bool shuffled)
{
    t->box.seed = seed;
    for (size_t k = 0; k < t->box.dims; k++) {
        size_t other = shuffled ? (size_t)(noise(seed + SEEDS, k) * (double)(k + 1)) : k;
        t->order[k] = t->order[other];
        t->order[other] = k;
        t->planted[k] = (int32_t)(noise(seed + SEEDS, MAX_DIMS + k) * t->box.sizes[k]);
    }
    multiply_slices(t, t->planted, t->last);
}

/* Runs several instances, in order and shuffled, and frees the box. */
static void check_solved(box b)
{
    train t = {.box = b};
    assert_ok(ttc_options_set_max_evaluations(b.options, BUDGET));
    assert_ok(ttc_options_set_target(b.options, (1 - 1e-12) * b.scale));
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        plant(&t, seed, seed > 0);
        assert_ok(box_run(&t.box, ttc_maximize));
        assert_memory_equal(ttc_result_index(t.box.result), t.planted, b.dims * sizeof(int32_t));
        assert_near(ttc_result_value(t.box.result) / b.scale, 1, 1e-12);
    }
    box_free(&t.box);
}

TEST(a_train_of_many_values_is_solved)
{
    check_solved(box_of(16, NULL, 8, entry, TTC_METHOD_AUTO));
}

TEST(a_train_of_bits_is_solved) { check_solved(box_of(MAX_DIMS, NULL, 2, entry, TTC_METHOD_AUTO)); }

TEST(variables_may_differ_in_size_or_be_fixed)
{
    static const int32_t sizes[] = {1, 5, 2, 12, 1, 7, 3, 9, 4, 6, 8, 5, 10, 4, 1};
    check_solved(box_of(COUNT(sizes), sizes, 0, entry, TTC_METHOD_AUTO));
}

TEST(scores_may_be_huge_or_tiny)
{
    const double scales[] = {1e308, 1e-290};
    for (size_t i = 0; i < COUNT(scales); i++) {
        box b = box_of(12, NULL, 6, entry, TTC_METHOD_AUTO);
        b.scale = scales[i];
        check_solved(b);
    }
}

TEST(points_may_be_asked_for_in_batches)
{
    box b = box_of(12, NULL, 6, entry, TTC_METHOD_AUTO);
    assert_ok(ttc_options_set_batch_size(b.options, 8));
    check_solved(b);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_train_of_many_values_is_solved),
        cmocka_unit_test(a_train_of_bits_is_solved),
        cmocka_unit_test(variables_may_differ_in_size_or_be_fixed),
        cmocka_unit_test(scores_may_be_huge_or_tiny),
        cmocka_unit_test(points_may_be_asked_for_in_batches),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
