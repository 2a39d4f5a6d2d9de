/* The greedy core converges on steps and ramps, and on tempered scores of any size. */
#include "ttcross/box.h"

enum { MAX_DIMS = 20, PROBES = 1000 };

/* The sum of the indices, less its mean. */
static double excess(const box *b, const int32_t *index)
{
    double sum = 0;
    for (size_t k = 0; k < b->dims; k++)
        sum += index[k] - (b->sizes[k] - 1) / 2.0;
    return sum;
}

static double step(const box *b, const int32_t *index) { return excess(b, index) > 0; }

static double ramp(const box *b, const int32_t *index) { return fmax(excess(b, index), 0); }

static double slanted_step(const box *b, const int32_t *index)
{
    double sum = 0;
    for (size_t k = 0; k < b->dims; k++)
        sum += (double)(1 + k % 3) * (index[k] - (b->sizes[k] - 1) / 2.0);
    return sum > 0;
}

/* How many of PROBES random points the result's train gets wrong. */
static size_t count_wrong(const box *b)
{
    size_t wrong = 0;
    for (size_t probe = 0; probe < PROBES; probe++) {
        int32_t index[MAX_DIMS];
        for (size_t k = 0; k < b->dims; k++)
            index[k] = (int32_t)(noise(probe, k) * b->sizes[k]);
        double fitted = ttc_tt_value(ttc_result_tt(b->result), index);
        wrong += !(fabs(fitted - b->f(b, index)) <= 1e-6);
    }
    return wrong;
}

TEST(steps_and_ramps_converge)
{
    const struct {
        box_function f;
        size_t dims;
        int32_t size;
    } cases[] = {{step, 10, 5}, {ramp, 20, 2}, {slanted_step, 6, 6}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        box b = box_of(cases[i].dims, NULL, cases[i].size, cases[i].f, TTC_METHOD_GREEDY);
        for (uint64_t seed = 0; seed < (SANITIZED ? 2 : 10); seed++) {
            assert_ok(ttc_options_set_seed(b.options, seed));
            assert_ok(box_run(&b, ttc_interpolate));
            assert_int_equal(ttc_result_stop(b.result), TTC_STOP_TOLERANCE);

            /* A step's error is 0 at most points, so random tests bound only the share of the
             * others. One in a hundred would escape 1,024 tests with a chance of 3e-5. */
            require(count_wrong(&b) < PROBES / 100);
        }
        box_free(&b);
    }
}

/* The weights of a linear score are a product of geometric sequences, which gives their sum. */
TEST(huge_tempered_scores_converge)
{
    enum { DIMS = 6, SIZE = 6 };
    const struct {
        double scale, tau;
    } cases[] = {{1e299, 1e299}, {1e300, 1e300}, {5e306, 1e307}, {1e300, 1}, {1.1e20, 1}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        box b = box_of(DIMS, NULL, SIZE, excess, TTC_METHOD_GREEDY);
        b.scale = cases[i].scale;
        assert_ok(ttc_options_set_temperature(b.options, cases[i].tau));
        double ratio = exp(-cases[i].scale / cases[i].tau);
        double sum_from_top = pow((1 - pow(ratio, SIZE)) / (1 - ratio), DIMS);
        for (uint64_t seed = 0; seed < 12; seed++) {
            assert_ok(ttc_options_set_seed(b.options, seed));
            assert_ok(box_run(&b, ttc_interpolate));
            assert_int_equal(ttc_result_stop(b.result), TTC_STOP_TOLERANCE);

            /* The train's weights are relative to the best score seen. */
            double top = cases[i].scale * (DIMS * (SIZE - 1) / 2.0);
            double expected = sum_from_top * exp((top - ttc_result_value(b.result)) / cases[i].tau);
            double sum;
            assert_ok(ttc_tt_sum(ttc_result_tt(b.result), NULL, &sum, NULL));
            assert_near(sum / expected, 1, 1e-9);
        }
        box_free(&b);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(steps_and_ramps_converge),
        cmocka_unit_test(huge_tempered_scores_converge),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
