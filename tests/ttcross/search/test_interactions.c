/* The move that learns a function as a sparse polynomial: its model and maximiser against brute
 * force, and the default search on functions whose interacting variables are scattered. */
#include "check.h"

#include "base/platform/floating.h"
#include "search/interactions.h"
#include "search/polynomial_maximum.h"

#include <float.h>

enum { MAX_DIMS = 64 };

/* A function of variables that the search sees in a random order. */
typedef struct scattered {
    double (*value)(const struct scattered *, const int32_t *);
    size_t dims, width;
    int32_t levels;
    uint64_t seed;
    double scale;
    size_t order[MAX_DIMS];
} scattered;

static double objective(const int32_t *index, size_t dims, void *user)
{
    const scattered *f = user;
    int32_t gathered[MAX_DIMS] = {0};
    for (size_t k = 0; k < dims; k++)
        gathered[k] = index[f->order[k]];
    return f->scale * f->value(f, gathered);
}

static ttc_problem *make_problem(scattered *f)
{
    int32_t sizes[MAX_DIMS];
    for (size_t k = 0; k < MAX_DIMS; k++)
        sizes[k] = f->levels;
    ttci_random random = ttci_seeded(f->seed);
    ttci_permutation(&random, f->order, f->dims);
    ttc_problem *problem;
    assert_ok(ttc_problem_create(f->dims, sizes, objective, f, &problem));
    return problem;
}

/* The best value that the default search finds, with `batch` points out at once. */
static double search(scattered *f, uint64_t budget, size_t batch)
{
    ttc_problem *problem = make_problem(f);
    ttc_options *options;
    ttc_result *result;
    assert_ok(ttc_options_create(&options));
    assert_ok(ttc_options_set_seed(options, f->seed));
    assert_ok(ttc_options_set_max_evaluations(options, budget));
    assert_ok(ttc_options_set_batch_size(options, batch));
    assert_ok(ttc_maximize(problem, options, &result));
    double best = ttc_result_value(result);
    ttc_result_destroy(result);
    ttc_options_destroy(options);
    ttc_problem_destroy(problem);
    return best;
}

/* Blocks whose slope leads away from their optimum. The maximum is dims. */
static double traps(const scattered *f, const int32_t *x)
{
    size_t sum = 0;
    for (size_t block = 0; block < f->dims; block += f->width) {
        size_t right = 0;
        for (size_t k = block; k < block + f->width; k++)
            right += x[k] == (noise(f->seed, k) < 0.5);
        sum += right == f->width ? f->width : f->width - 1 - right;
    }
    return (double)sum;
}

static size_t window_states(const scattered *f)
{
    size_t states = 1;
    for (size_t i = 0; i < f->width; i++)
        states *= (size_t)f->levels;
    return states;
}

/* A random table for each window of neighbouring variables. */
static double chain(const scattered *f, const int32_t *x)
{
    size_t states = window_states(f), window = 0;
    double sum = 0;
    for (size_t k = 0; k < f->dims; k++) {
        window = (window * (size_t)f->levels + (size_t)x[k]) % states;
        if (k + 1 >= f->width)
            sum += noise(f->seed, k * states + window);
    }
    return sum;
}

/* By dynamic programming over the windows. */
static double chain_maximum(const scattered *f)
{
    enum { MAX_STATES = 64 };
    size_t states = window_states(f), levels = (size_t)f->levels;
    double best[MAX_STATES] = {0}, maximum = 0;
    for (size_t k = f->width - 1; k < f->dims; k++) {
        double next[MAX_STATES] = {0};
        for (size_t from = 0; from < states; from++)
            for (size_t value = 0; value < levels; value++) {
                size_t to = (from * levels + value) % states;
                next[to] = fmax(next[to], best[from] + noise(f->seed, k * states + to));
                maximum = fmax(maximum, next[to]);
            }
        memcpy(best, next, sizeof best);
    }
    return maximum;
}

/* A ring that rewards neighbours for agreeing, after a mask. Its terms are all of one size, so they
 * often cancel. The maximum is dims. */
static double ring(const scattered *f, const int32_t *x)
{
    double sum = 0;
    for (size_t k = 0; k < f->dims; k++) {
        size_t next = (k + 1) % f->dims;
        sum += (x[k] == (noise(f->seed, k) < 0.5)) == (x[next] == (noise(f->seed, next) < 0.5));
    }
    return sum;
}

static double curved_chain(const scattered *f, const int32_t *x) { return sqrt(chain(f, x)); }

TEST(solves_scattered_traps)
{
    for (size_t width = 4; width <= 6; width++)
        for (uint64_t seed = 1; seed <= 3; seed++) {
            scattered f = {traps, 60, width, 2, seed, 1, {0}};
            assert_near(search(&f, 1000, 1), 60, 0);
        }
}

TEST(solves_scattered_chains)
{
    for (uint64_t seed = 1; seed <= 3; seed++) {
        scattered bits = {chain, 64, 4, 2, seed, 1, {0}};
        assert_near(search(&bits, 3000, 1), chain_maximum(&bits), 1e-12);
        scattered categories = {chain, 24, 2, 5, seed, 1, {0}};
        assert_near(search(&categories, 3000, 1), chain_maximum(&categories), 1e-12);
    }
}

TEST(finds_terms_that_cancel)
{
    for (uint64_t seed = 1; seed <= 3; seed++) {
        scattered f = {ring, 64, 2, 2, seed, 1, {0}};
        assert_near(search(&f, 1500, 1), 64, 0);
    }
}

TEST(works_with_many_points_out)
{
    scattered f = {traps, 60, 5, 2, 1, 1, {0}};
    assert_near(search(&f, 4000, 24), 60, 0);
}

TEST(works_at_any_scale)
{
    const double scales[] = {DBL_MAX / 64, 0x1p-1070, 1e-9};
    for (size_t i = 0; i < COUNT(scales); i++) {
        scattered f = {traps, 60, 5, 2, 1, scales[i], {0}};
        assert_near(search(&f, 1000, 1), 60 * scales[i], 0);
    }
}

/* The proposals that the move makes on its own, from the point 0, before it wants no more. */
static size_t proposals_alone(scattered *f)
{
    ttc_problem *problem = make_problem(f);
    int32_t best[MAX_DIMS] = {0}, point[MAX_DIMS], base[MAX_DIMS];
    ttci_random random = ttci_seeded(f->seed);
    ttci_context context = {.dims = f->dims, .sizes = problem->sizes, .random = &random};
    context.best = best;
    context.best_score = objective(best, f->dims, f);
    context.told = 1000;
    assert_ok(ttci_space_create(problem, &context.space));
    const ttci_move *move = &ttci_interactions_move;
    void *learner = move->create(&context);
    require(learner);
    size_t proposals = 0;
    for (; proposals < 10000 && move->urgency(learner) > 0; proposals++) {
        ttci_trial trial = {.point = point, .base = base};
        require(move->propose(learner, &trial));
        move->learn(learner, &trial, objective(point, f->dims, f));
    }
    move->release(learner);
    ttci_pool_free(&context.pool);
    ttci_space_destroy(context.space);
    ttc_problem_destroy(problem);
    return proposals;
}

TEST(gives_up_soon_on_what_is_no_polynomial)
{
    TTCI_GUARD_FLOATING();
    scattered f = {curved_chain, 64, 4, 2, 1, 1, {0}};
    assert_in_range(proposals_alone(&f), 1, 30);
}

static double leading_ones(const scattered *f, const int32_t *x)
{
    size_t count = 0;
    while (count < f->dims && x[count])
        count++;
    return (double)count;
}

TEST(leaves_a_plateau_to_the_other_moves)
{
    TTCI_GUARD_FLOATING();
    scattered f = {leading_ones, 64, 4, 2, 1, 1, {0}};
    assert_in_range(proposals_alone(&f), 1, 42);
}

static double no_room(const scattered *f, const int32_t *x)
{
    for (size_t k = 0; k < f->dims; k++)
        if (x[k])
            return -INFINITY;
    return 1;
}

TEST(gives_up_at_an_infeasible_point)
{
    TTCI_GUARD_FLOATING();
    scattered f = {no_room, 64, 4, 2, 1, 1, {0}};
    assert_int_equal(proposals_alone(&f), 1);
}

enum { TABLE_DIMS = 5, TABLE_SIZE = 72 };
static const int32_t table_sizes[TABLE_DIMS] = {3, 2, 1, 4, 3};

static void table_point(size_t entry, int32_t *point)
{
    for (size_t k = 0; k < TABLE_DIMS; k++) {
        point[k] = (int32_t)(entry % (size_t)table_sizes[k]);
        entry /= (size_t)table_sizes[k];
    }
}

/* The terms come in random order, so many are fitted before those within them. */
static void fit_table(ttci_polynomial *model, const double *table, ttci_random *random)
{
    size_t order[TABLE_SIZE];
    ttci_permutation(random, order, TABLE_SIZE);
    for (int pass = 0; pass < 2; pass++)
        for (size_t i = 0; i < TABLE_SIZE; i++) {
            int32_t point[TABLE_DIMS];
            table_point(order[i], point);
            ttci_monomial monomial = ttci_polynomial_monomial(model, point);
            if (pass == 0 && monomial.order == 1)
                model->linear[monomial.literals[0]] = table[order[i]];
            if (pass == 1 && monomial.order > 1)
                require(ttci_polynomial_fit(model, &monomial, table[order[i]]));
        }
}

TEST(fits_and_maximises_a_whole_table)
{
    TTCI_GUARD_FLOATING();
    for (uint64_t seed = 0; seed < 10; seed++) {
        size_t anchor = 7 * seed, largest = 0;
        double table[TABLE_SIZE];
        for (size_t entry = 0; entry < TABLE_SIZE; entry++) {
            table[entry] = noise(seed, entry) - noise(seed, anchor);
            largest = table[entry] > table[largest] ? entry : largest;
        }
        ttci_pool pool = {0};
        ttci_random random = ttci_seeded(seed);
        ttci_polynomial model;
        ttci_polynomial_init(&model, TABLE_DIMS, table_sizes, &pool);
        require(!pool.failed);
        table_point(anchor, model.anchor);
        fit_table(&model, table, &random);

        int32_t point[TABLE_DIMS], wanted[TABLE_DIMS];
        for (size_t entry = 0; entry < TABLE_SIZE; entry++) {
            table_point(entry, point);
            assert_near(ttci_polynomial_residual(&model, point, 0), -table[entry], 1e-12);
        }
        uint64_t work = 1000000;
        model.rounding = 1e-14;
        require(ttci_polynomial_maximize(&model, &random, &work, point));
        table_point(largest, wanted);
        assert_memory_equal(point, wanted, sizeof point);
        ttci_polynomial_free(&model);
        ttci_pool_free(&pool);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(solves_scattered_traps),
        cmocka_unit_test(solves_scattered_chains),
        cmocka_unit_test(finds_terms_that_cancel),
        cmocka_unit_test(works_with_many_points_out),
        cmocka_unit_test(works_at_any_scale),
        cmocka_unit_test(gives_up_soon_on_what_is_no_polynomial),
        cmocka_unit_test(leaves_a_plateau_to_the_other_moves),
        cmocka_unit_test(gives_up_at_an_infeasible_point),
        cmocka_unit_test(fits_and_maximises_a_whole_table),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
