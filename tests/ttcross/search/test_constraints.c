/* Runs on large constrained spaces whose optimum has a closed form, and the runs that are refused.
 */
#include "recorded.h"

enum { BITS = 60, CHOSEN = 8, CITIES = 16, PLACES = 50 };

/* Maximises with a budget of 3,000, and destroys the problem. */
static double maximum_of(ttc_problem *p)
{
    ttc_options *o;
    ttc_result *result;
    assert_ok(ttc_options_create(&o));
    assert_ok(ttc_options_set_max_evaluations(o, 3000));
    assert_ok(ttc_maximize(p, o, &result));
    double value = ttc_result_value(result);
    ttc_result_destroy(result);
    ttc_options_destroy(o);
    ttc_problem_destroy(p);
    return value;
}

static ttc_problem *problem_of(size_t dims, int32_t size, ttc_objective f)
{
    int32_t sizes[BITS];
    for (size_t k = 0; k < BITS; k++)
        sizes[k] = size;
    ttc_problem *p;
    assert_ok(ttc_problem_create(dims, sizes, f, NULL, &p));
    return p;
}

static int has_eight(const int32_t *x, size_t dims, void *user)
{
    (void)user;
    int count = 0;
    for (size_t k = 0; k < dims; k++)
        count += x[k];
    return count == CHOSEN;
}

/* The bits are worth 0 to 59, in a scattered order. */
static double worth(const int32_t *x, size_t dims, void *user)
{
    require(has_eight(x, dims, user));
    double total = 0;
    for (int k = 0; k < BITS; k++)
        total += x[k] * (k * 37 % BITS);
    return total;
}

TEST(the_best_eight_of_sixty_are_found_by_a_sum_or_a_predicate)
{
    const double best = CHOSEN * (52 + 59) / 2.0;
    double ones[BITS];
    for (int k = 0; k < BITS; k++)
        ones[k] = 1;
    ttc_problem *p = problem_of(BITS, 2, worth);
    assert_ok(ttc_problem_add_linear(p, ones, CHOSEN, CHOSEN));
    assert_near(maximum_of(p), best, 0);
    p = problem_of(BITS, 2, worth);
    assert_ok(ttc_problem_set_feasible(p, has_eight));
    assert_near(maximum_of(p), best, 0);
}

/* Minus the sum of the squared lengths of the pieces into which the cuts divide -2 to 52. */
static double evenness(const int32_t *x, size_t dims, void *user)
{
    (void)user;
    double value = 0;
    for (size_t k = 0; k <= dims; k++) {
        int32_t length = (k < dims ? x[k] : PLACES + 2) - (k ? x[k - 1] : -2);
        require(length > 0);
        value -= length * length;
    }
    return value;
}

TEST(increasing_cuts_are_spread_evenly)
{
    ttc_problem *p = problem_of(CHOSEN, PLACES, evenness);
    for (int k = 1; k < CHOSEN; k++) {
        double difference[CHOSEN] = {0};
        difference[k] = 1;
        difference[k - 1] = -1;
        assert_ok(ttc_problem_add_linear(p, difference, 1, INFINITY));
    }
    assert_near(maximum_of(p), -9 * 6 * 6, 0);
}

#define HALF_TURN 3.14159265358979323846

/* Minus the length of a tour of the corners of a regular polygon, numbered in a scattered order. */
static double polygon_tour(const int32_t *x, size_t dims, void *user)
{
    (void)user;
    double length = 0;
    unsigned visited = 0;
    for (size_t k = 0; k < dims; k++) {
        length += 2 * fabs(sin(HALF_TURN * 5 * (x[k] - x[(k + 1) % dims]) / CITIES));
        visited |= 1U << x[k];
    }
    assert_int_equal(visited, (1U << CITIES) - 1);
    return -length;
}

TEST(the_shortest_tour_of_a_polygon_is_its_perimeter)
{
    ttc_problem *p = problem_of(CITIES, CITIES, polygon_tour);
    assert_ok(ttc_problem_add_permutation(p, 0, CITIES));
    assert_near(maximum_of(p), -2 * CITIES * sin(HALF_TURN / CITIES), 1e-12);
}

/* Variable 0 chooses among four models of four settings. A later model has a higher top, but is
 * worse at most settings. */
static double tuned_model(const int32_t *x, size_t dims, void *user)
{
    (void)user;
    for (size_t k = 1; k < dims; k++)
        require(x[k] == 0 || (k - 1) / 4 == (size_t)x[0]);
    return x[0] + (1 + 2 * x[0]) * bowl(x + 1 + 4 * x[0], 4);
}

TEST(the_model_that_is_best_once_tuned_is_found)
{
    int32_t sizes[17] = {4};
    for (size_t k = 1; k < COUNT(sizes); k++)
        sizes[k] = 10;
    ttc_problem *p;
    assert_ok(ttc_problem_create(COUNT(sizes), sizes, tuned_model, NULL, &p));
    assert_ok(ttc_problem_set_unordered(p, 0));
    for (size_t k = 1; k < COUNT(sizes); k++)
        assert_ok(ttc_problem_add_condition(p, k, 0, (int32_t)(k - 1) / 4));
    assert_near(maximum_of(p), 3, 0);
}

static int never(const int32_t *x, size_t dims, void *user)
{
    (void)x, (void)dims, (void)user;
    return 0;
}

/* A run and a search both fail before any evaluation. Frees the record. */
static void assert_no_start(record *r, ttc_status status, const char *words)
{
    ttc_result *result;
    ttc_search *search;
    assert_error(ttc_maximize(r->problem, r->options, &result), status, words);
    assert_error(ttc_search_create(r->problem, r->options, TTC_MAXIMIZE, &search), status, words);
    require(!result && !search && r->count == 0);
    record_free(r);
}

TEST(a_space_without_points_is_an_error)
{
    record *r = record_new(3, 4, 100);
    assert_ok(ttc_problem_add_linear(r->problem, (double[]){1, 1, 1}, 7, INFINITY));
    assert_ok(ttc_problem_add_linear(r->problem, (double[]){1, 1, 0}, -INFINITY, 2));
    assert_no_start(r, TTC_ERROR_ARGUMENT, "constraint");

    r = record_new(MAX_DIMS, 20, 100);
    assert_ok(ttc_problem_set_feasible(r->problem, never));
    assert_no_start(r, TTC_ERROR_NO_POINT, "feasib");
}

TEST(a_forbidden_start_is_an_error)
{
    record *r = record_new(3, 3, 100);
    assert_ok(ttc_problem_add_permutation(r->problem, 0, 3));
    assert_ok(ttc_options_add_start(r->options, (int32_t[]){0, 2, 2}, 3));
    assert_no_start(r, TTC_ERROR_ARGUMENT, "start");
}

TEST(the_crosses_refuse_every_description_that_forbids_a_point)
{
    enum { UNORDERED, PREDICATE, LINEAR, PERMUTATION, CONDITION, KINDS };
    for (int kind = 0; kind < KINDS; kind++) {
        record *r = record_new(3, 3, 100);
        assert_ok(ttc_problem_set_unordered(r->problem, 1));
        if (kind == PREDICATE)
            assert_ok(ttc_problem_set_feasible(r->problem, never));
        if (kind == LINEAR)
            assert_ok(ttc_problem_add_linear(r->problem, (double[]){1, 1, 1}, 0, 4));
        if (kind == PERMUTATION)
            assert_ok(ttc_problem_add_permutation(r->problem, 0, 3));
        if (kind == CONDITION)
            assert_ok(ttc_problem_add_condition(r->problem, 2, 0, 1));
        ttc_status expected = kind == UNORDERED ? TTC_OK : TTC_ERROR_UNSUPPORTED;
        /* A rank limit makes a cross of the default method too. */
        assert_ok(ttc_options_set_max_rank(r->options, 3));
        for (ttc_method m = TTC_METHOD_AUTO; m <= TTC_METHOD_MAXVOL; m++) {
            ttc_result *result;
            assert_ok(ttc_options_set_method(r->options, m));
            assert_int_equal(ttc_minimize(r->problem, r->options, &result), expected);
            ttc_result_destroy(result);
            assert_int_equal(ttc_interpolate(r->problem, r->options, &result), expected);
            ttc_result_destroy(result);
        }
        assert_int_equal(r->count > 0, kind == UNORDERED);
        record_free(r);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_best_eight_of_sixty_are_found_by_a_sum_or_a_predicate),
        cmocka_unit_test(increasing_cuts_are_spread_evenly),
        cmocka_unit_test(the_shortest_tour_of_a_polygon_is_its_perimeter),
        cmocka_unit_test(the_model_that_is_best_once_tuned_is_found),
        cmocka_unit_test(a_space_without_points_is_an_error),
        cmocka_unit_test(a_forbidden_start_is_an_error),
        cmocka_unit_test(the_crosses_refuse_every_description_that_forbids_a_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
