/* The default search on small random spaces that mix every kind of constraint, by brute force. */
#include "check.h"

enum { DIMS = 7, MAX_SIZE = 4, BOX = 1 << 2 * DIMS, MAX_LINEAR = 2, NO_PARENT = -1 };

typedef struct {
    uint64_t seed, draws;
    int32_t sizes[DIMS];
    int first, permuted;
    int parent[DIMS];
    unsigned parent_values[DIMS]; /* a bit for each value under which the variable matters */
    int linear_count;
    double coefficients[MAX_LINEAR][DIMS], low[MAX_LINEAR], high[MAX_LINEAR];
    double rejected_share; /* by the predicate */
    int32_t witness[DIMS]; /* a point that the constraints are made to allow */
    bool seen[BOX];
    uint64_t calls;
} space;

static int below(space *s, int count) { return (int)(noise(s->seed, s->draws++) * count); }

static uint64_t number_of(const int32_t *x)
{
    uint64_t number = 0;
    for (int k = DIMS - 1; k >= 0; k--)
        number = number * MAX_SIZE + (uint64_t)x[k];
    return number;
}

static bool is_permuted(const space *s, int k)
{
    return k >= s->first && k < s->first + s->permuted;
}

static bool matters(const space *s, const int32_t *x, int k)
{
    for (; s->parent[k] != NO_PARENT; k = s->parent[k])
        if (!(s->parent_values[k] >> x[s->parent[k]] & 1))
            return false;
    return true;
}

static double linear_sum(const space *s, int row, const int32_t *x)
{
    double sum = 0;
    for (int k = 0; k < DIMS; k++)
        sum += s->coefficients[row][k] * x[k];
    return sum;
}

/* Whether x meets every constraint but the predicate. */
static bool meets_description(const space *s, const int32_t *x)
{
    for (int k = 0; k < DIMS; k++)
        if (x[k] < 0 || x[k] >= s->sizes[k])
            return false;
    unsigned taken = 0;
    for (int k = 0; k < DIMS; k++) {
        if (x[k] && !matters(s, x, k))
            return false;
        taken |= is_permuted(s, k) ? 1U << x[k] : 0;
    }
    for (int row = 0; row < s->linear_count; row++)
        if (linear_sum(s, row, x) < s->low[row] || linear_sum(s, row, x) > s->high[row])
            return false;
    return taken == (1U << s->permuted) - 1;
}

static int predicate(const int32_t *x, size_t dims, void *user)
{
    const space *s = user;
    require(dims == DIMS && meets_description(s, x));
    return number_of(x) == number_of(s->witness) ||
           noise(~s->seed, number_of(x)) >= s->rejected_share;
}

/* Odd seeds have a smooth objective, and even ones a table of random values. */
static double value_at(const space *s, const int32_t *x)
{
    double value = noise(s->seed + BOX, number_of(x));
    for (int k = 0; k < DIMS && s->seed % 2; k++)
        value += (k - 3) * x[k];
    return value;
}

static double objective(const int32_t *x, size_t dims, void *user)
{
    space *s = user;
    if (!meets_description(s, x) || !predicate(x, dims, s))
        fail_now("space %d: point %d is forbidden", (int)s->seed, (int)number_of(x));
    if (s->seen[number_of(x)])
        fail_now("space %d: point %d is repeated", (int)s->seed, (int)number_of(x));
    s->seen[number_of(x)] = true;
    s->calls++;
    return value_at(s, x);
}

static void draw_variables(space *s)
{
    s->permuted = below(s, 2) ? 2 + below(s, MAX_SIZE - 1) : 0;
    s->first = below(s, DIMS - s->permuted + 1);
    for (int k = 0; k < DIMS; k++) {
        s->sizes[k] = is_permuted(s, k) ? s->permuted : 1 + below(s, MAX_SIZE);
        s->witness[k] = is_permuted(s, k) ? k - s->first : below(s, s->sizes[k]);
        s->parent[k] = NO_PARENT;
    }
}

/* Parents come first in a rotation of the variables, so they may have either index, but form no
 * circle. */
static void draw_conditions(space *s)
{
    int rotation = below(s, DIMS);
    for (int place = 1; place < DIMS; place++) {
        int k = (place + rotation) % DIMS;
        if (is_permuted(s, k) || below(s, 3))
            continue;
        s->parent[k] = (below(s, place) + rotation) % DIMS;
        s->parent_values[k] = 1 + (unsigned)below(s, (1 << s->sizes[s->parent[k]]) - 1);
        if (!matters(s, s->witness, k))
            s->witness[k] = 0;
    }
}

static void draw_linear_constraints(space *s)
{
    const double slacks[] = {0, 0, 1, 2.5, INFINITY};
    s->linear_count = below(s, MAX_LINEAR + 1);
    for (int row = 0; row < s->linear_count; row++) {
        for (int k = 0; k < DIMS; k++)
            s->coefficients[row][k] = below(s, 6) - 2;
        s->low[row] = linear_sum(s, row, s->witness) - slacks[below(s, COUNT(slacks))];
        s->high[row] = linear_sum(s, row, s->witness) + slacks[below(s, COUNT(slacks))];
    }
}

static ttc_problem *draw_problem(space *s)
{
    draw_variables(s);
    draw_conditions(s);
    draw_linear_constraints(s);
    s->rejected_share = 0.4 * below(s, 3);

    ttc_problem *p;
    assert_ok(ttc_problem_create(DIMS, s->sizes, objective, s, &p));
    if (s->permuted)
        assert_ok(ttc_problem_add_permutation(p, (size_t)s->first, (size_t)s->permuted));
    for (int k = 0; k < DIMS; k++) {
        for (int32_t value = 0; value < MAX_SIZE; value++)
            if (s->parent_values[k] >> value & 1)
                assert_ok(ttc_problem_add_condition(p, (size_t)k, (size_t)s->parent[k], value));
        if (below(s, 4) == 0)
            assert_ok(ttc_problem_set_unordered(p, (size_t)k));
    }
    for (int row = 0; row < s->linear_count; row++)
        assert_ok(ttc_problem_add_linear(p, s->coefficients[row], s->low[row], s->high[row]));
    if (s->rejected_share > 0)
        assert_ok(ttc_problem_set_feasible(p, predicate));
    return p;
}

/* Returns the number of feasible points, and gives their largest value. */
static uint64_t brute_force(space *s, double *best)
{
    uint64_t count = 0;
    *best = -INFINITY;
    for (int32_t number = 0; number < BOX; number++) {
        int32_t x[DIMS];
        for (int k = 0, rest = number; k < DIMS; k++, rest /= MAX_SIZE)
            x[k] = rest % MAX_SIZE;
        if (meets_description(s, x) && predicate(x, DIMS, s)) {
            count++;
            *best = fmax(*best, value_at(s, x));
        }
    }
    return count;
}

static void assert_exhausted(space *s, const ttc_result *result)
{
    double best;
    uint64_t count = brute_force(s, &best);
    if (s->calls != count || ttc_result_stop(result) != TTC_STOP_EXHAUSTED)
        fail_now("space %d: %d of %d points, and then %s", (int)s->seed, (int)s->calls, (int)count,
                 ttc_stop_name(ttc_result_stop(result)));
    assert_int_equal(ttc_result_evaluations(result), count);
    assert_near(ttc_result_value(result), best, 0);
    assert_near(value_at(s, ttc_result_index(result)), best, 0);
}

enum { SPACES = SANITIZED ? 8 : 32 };

TEST(a_run_evaluates_each_feasible_point_once_and_no_other)
{
    for (uint64_t seed = 0; seed < SPACES; seed++) {
        space s = {.seed = seed};
        ttc_problem *p = draw_problem(&s);
        ttc_options *o;
        assert_ok(ttc_options_create(&o));
        assert_ok(ttc_options_set_seed(o, seed));
        assert_ok(ttc_options_set_batch_size(o, seed % 3 ? 1 : 7));
        ttc_result *result;
        assert_ok(ttc_maximize(p, o, &result));
        assert_exhausted(&s, result);
        ttc_result_destroy(result);
        ttc_options_destroy(o);
        ttc_problem_destroy(p);
    }
}

TEST(so_does_a_search_that_is_told_its_values_late)
{
    enum { MOST_OUT = 12 };
    for (uint64_t seed = SPACES; seed < SPACES + SPACES / 2; seed++) {
        space s = {.seed = seed};
        ttc_problem *p = draw_problem(&s);
        ttc_search *search;
        assert_ok(ttc_search_create(p, NULL, TTC_MAXIMIZE, &search));
        int32_t out[MOST_OUT][DIMS];
        for (size_t out_count = 0, count;;) {
            assert_ok(ttc_search_ask(search, MOST_OUT - out_count, out[out_count], &count));
            out_count += count;
            if (out_count == 0)
                break;
            int32_t *x = out[below(&s, (int)out_count)];
            assert_ok(ttc_search_tell(search, x, objective(x, DIMS, &s)));
            memmove(x, out[--out_count], sizeof out[0]);
        }
        assert_exhausted(&s, ttc_search_result(search));
        ttc_search_destroy(search);
        ttc_problem_destroy(p);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_run_evaluates_each_feasible_point_once_and_no_other),
        cmocka_unit_test(so_does_a_search_that_is_told_its_values_late),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
