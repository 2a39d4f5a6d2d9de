/* The Gaussian process against closed forms, and the search on small budgets. */
#include "check.h"

#include "base/platform/floating.h"
#include "search/gaussian_process.h"
#include "search/warp.h"

#include <float.h>

enum { POINTS = 40, DIMS = 8, LEVELS = 31, SEEDS = 5 };

static const bool both_ordered[] = {true, true};

static double mean_at(ttci_gp *gp, const double *place)
{
    double distances[POINTS];
    ttci_gp_distances(gp, place, distances);
    return ttci_gp_mean(gp, distances);
}

/* With one point of value 1, correlation c and a small noise, the prediction has the mean c. */
TEST(one_point_gives_the_closed_form)
{
    TTCI_GUARD_FLOATING();
    ttci_pool pool = {0};
    ttci_gp *gp = ttci_gp_create(&pool, 2, both_ordered, 2, false);
    require(gp);
    ttci_gp_append(gp, (const double[]){0, 0});
    ttci_gp_condition(gp, (const double[]){1});

    const double distances[] = {1, 0}, correlation = 0.25, root_two_pi = 2.5066282746310002;
    double mean = ttci_gp_mean(gp, distances);
    assert_near(mean, correlation, 1e-3);
    double deviation = sqrt(TTCI_VARIANCE_INFLATION * (1 - correlation * correlation));
    double improvement = ttci_gp_improvement(gp, distances, mean, 0);
    assert_near(improvement, deviation / root_two_pi, 1e-3);
    assert_near(ttci_gp_improvement(gp, distances, mean, 0.99 * improvement), improvement, 0);
    assert_near(ttci_gp_improvement(gp, distances, mean, 1.01 * improvement), 0, 0);

    ttci_gp_append(gp, (const double[]){1, 1});
    assert_near(ttci_gp_mean(gp, distances), mean, 0);
    ttci_pool_free(&pool);
}

TEST(a_fit_finds_the_variable_that_matters)
{
    TTCI_GUARD_FLOATING();
    ttci_pool pool = {0};
    ttci_gp *gp = ttci_gp_create(&pool, 2, both_ordered, POINTS, false);
    require(gp);
    double values[POINTS];
    for (size_t i = 0; i < POINTS; i++) {
        double place[] = {noise(1, i), noise(2, i)};
        ttci_gp_append(gp, place);
        values[i] = sin(9 * place[0]);
    }
    double before = ttci_gp_condition(gp, values);
    ttci_gp_fit(gp, values, 20);
    require(ttci_gp_condition(gp, values) > before + 20);
    for (int i = 1; i < 10; i++)
        assert_near(mean_at(gp, (const double[]){i / 10.0, 0.5}), sin(0.9 * i), 0.01);

    double shifted[POINTS], measured[POINTS];
    ttci_gp_distances(gp, (const double[]){0.2, 0.5}, shifted);
    ttci_gp_shift(gp, 0, 0.2, 0.7, shifted);
    ttci_gp_distances(gp, (const double[]){0.7, 0.5}, measured);
    for (size_t i = 0; i < POINTS; i++)
        assert_near(shifted[i], measured[i], 1e-12);
    ttci_pool_free(&pool);
}

TEST(warps_know_penalties_and_their_own_slopes)
{
    TTCI_GUARD_FLOATING();
    double scores[] = {-DBL_MAX, 3, -INFINITY, 1, 4, 2, -DBL_MAX};
    assert_near(ttci_lowest_success(scores, COUNT(scores)), 1, 0);
    double extremes[] = {DBL_MAX, 0, -DBL_MAX};
    ttci_shortfalls(extremes, COUNT(extremes));
    for (size_t i = 0; i < COUNT(extremes); i++)
        assert_near(extremes[i], (double)i / 2, 0);

    const double step = 1e-7, shortfalls[] = {0.3, 0.3 + step, 0, 1};
    for (size_t warp = 0; warp < TTCI_WARPS; warp++) {
        double values[COUNT(shortfalls)];
        double log_jacobian = ttci_warp(warp, shortfalls, 1, values);
        ttci_warp(warp, shortfalls, COUNT(shortfalls), values);
        assert_near(exp(log_jacobian), (values[0] - values[1]) / step, 1e-5);
        assert_near(values[2], 1, 1e-15);
        assert_near(values[3], 0, 1e-15);
    }
}

/* A tilted bowl whose top is 0. Past a wall close to the top, it may give another value. */
typedef struct {
    uint64_t seed;
    double past_wall; /* 0 for no wall */
} bowl;

static double bowl_value(const int32_t *index, size_t dims, void *user)
{
    const bowl *b = user;
    double offsets[DIMS] = {0}, sum = 0;
    for (size_t k = 0; k < dims; k++)
        offsets[k] = index[k] - floor(5 + 20 * noise(b->seed, k));
    if (b->past_wall != 0 && offsets[0] + offsets[1] > 3)
        return b->past_wall;
    for (size_t k = 0; k < dims; k++)
        sum -= pow(offsets[k] + offsets[(k + 1) % dims] / 2, 2);
    return sum;
}

/* The mean over seeds of the best value. A typical random point has about -1,100. */
static double mean_best(double past_wall, uint64_t known, uint64_t budget, size_t batch)
{
    int32_t sizes[DIMS], point[DIMS];
    for (size_t k = 0; k < DIMS; k++)
        sizes[k] = LEVELS;
    double sum = 0;
    for (bowl b = {.past_wall = past_wall}; b.seed < SEEDS; b.seed++) {
        ttc_problem *problem = NULL;
        ttc_options *options = NULL;
        ttc_result *result = NULL;
        assert_ok(ttc_problem_create(DIMS, sizes, bowl_value, &b, &problem));
        assert_ok(ttc_options_create(&options));
        assert_ok(ttc_options_set_seed(options, b.seed));
        assert_ok(ttc_options_set_max_evaluations(options, budget));
        assert_ok(ttc_options_set_batch_size(options, batch));
        for (uint64_t i = 0; i < known; i++) {
            for (size_t k = 0; k < DIMS; k++)
                point[k] = (int32_t)(LEVELS * noise(SEEDS + i, k));
            assert_ok(ttc_options_add_result(options, point, DIMS, bowl_value(point, DIMS, &b)));
        }
        assert_ok(ttc_maximize(problem, options, &result));
        sum += ttc_result_value(result);
        ttc_result_destroy(result);
        ttc_options_destroy(options);
        ttc_problem_destroy(problem);
    }
    return sum / SEEDS;
}

TEST(fifty_evaluations_come_close_to_the_top) { require(mean_best(0, 0, 50, 1) > -15); }

TEST(the_points_of_a_batch_are_spread) { require(mean_best(0, 0, 64, 8) > -20); }

TEST(failures_and_penalties_do_not_spoil_the_model)
{
    require(mean_best(-INFINITY, 0, 80, 1) > -10);
    require(mean_best(-DBL_MAX, 0, 80, 1) > -10);
}

TEST(more_known_results_than_the_model_holds_are_used) { require(mean_best(0, 400, 10, 1) > -10); }

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_point_gives_the_closed_form),
        cmocka_unit_test(a_fit_finds_the_variable_that_matters),
        cmocka_unit_test(warps_know_penalties_and_their_own_slopes),
        cmocka_unit_test(fifty_evaluations_come_close_to_the_top),
        cmocka_unit_test(the_points_of_a_batch_are_spread),
        cmocka_unit_test(failures_and_penalties_do_not_spoil_the_model),
        cmocka_unit_test(more_known_results_than_the_model_holds_are_used),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
