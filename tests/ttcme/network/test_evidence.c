/* An inference with probabilities, on households with and without transmission. */
#include "check.h"

#include <ttcross/ttcme.h>

static bool has_note(const ttcme_result *result, const char *words)
{
    for (size_t i = 0; i < ttcme_result_note_count(result); i++)
        if (strstr(ttcme_result_note(result, i), words))
            return true;
    return false;
}

static ttcme_result *infer(const ttcme_data *data, const ttcme_model *model, bool probabilities)
{
    ttcme_options *options;
    assert_ok(ttcme_options_create(&options));
    assert_ok(ttcme_options_set_probabilities(options, probabilities));
    assert_ok(ttcme_options_set_effective_draws(options, 50));
    ttcme_result *result;
    assert_ok(ttcme_infer(data, model, options, &result));
    ttcme_options_destroy(options);
    return result;
}

static double rate(const ttcme_result *result, const char *name)
{
    return ttcme_result_quantity(result, name, TTCME_STATISTIC_VALUE);
}

/* The file was simulated with beta 0. The other rates must be those of a fit without links. */
TEST(links_that_are_found_in_noise_are_left_out)
{
    ttcme_format *format;
    ttcme_data *data;
    ttcme_model *model;
    assert_ok(ttcme_format_create(&format));
    assert_ok(ttcme_format_set_column(format, TTCME_COLUMN_GROUP, "house"));
    assert_ok(ttcme_data_read(FIXTURES "/no-transmission.csv", format, &data));
    assert_ok(ttcme_model_create(TTCME_SIS, &model));
    ttcme_result *result = infer(data, model, true);

    require(has_note(result, "no evidence of transmission"));
    assert_int_equal(ttcme_network_link_count(ttcme_result_network(result)), 0);
    require(ttcme_result_transmission_probability(result) < 0.5);
    require(rate(result, "beta") == 0);
    require(ttcme_result_quantity(result, "beta", TTCME_STATISTIC_HIGH) > 0);
    for (size_t node = 0; node < 100; node += 4)
        require(ttcme_result_link_probability(result, node, node + 1) < 0.3);

    ttcme_network *empty;
    ttcme_result *unlinked;
    assert_ok(ttcme_network_create_shape(data, TTCME_SHAPE_EMPTY, &empty));
    assert_ok(ttcme_fit(data, model, empty, NULL, &unlinked));
    assert_near(rate(result, "gamma"), rate(unlinked, "gamma"), 1e-5);
    assert_near(rate(result, "epsilon"), rate(unlinked, "epsilon"), 1e-5);
    ttcme_result_destroy(unlinked);
    ttcme_network_destroy(empty);

    ttcme_result_destroy(result);
    ttcme_model_destroy(model);
    ttcme_data_destroy(data);
    ttcme_format_destroy(format);
}

enum { MEMBERS = 4, VISITS = 8 };

static ttcme_data *simulate_households(size_t count)
{
    ttcme_data *data;
    ttcme_model *model;
    ttcme_network *network;
    assert_ok(ttcme_model_create_sis(0.8, 0.6, 0.05, &model));
    assert_ok(ttcme_network_create(MEMBERS, 3, (int32_t[]){0, 1, 1, 2, 2, 3}, &network));
    assert_ok(ttcme_data_create(MEMBERS, &data));
    const double times[VISITS] = {0, 0.5, 1, 1.5, 2, 2.5, 3, 3.5};
    for (size_t g = 0; g < count; g++) {
        int8_t states[VISITS * MEMBERS];
        assert_ok(ttcme_simulate(model, network, (int8_t[]){0, 1, 0, 0}, VISITS, times, g, states));
        if (g > 0)
            assert_ok(ttcme_data_add_group(data, MEMBERS));
        assert_ok(ttcme_data_add_series(data, g, VISITS, times, states));
    }
    ttcme_network_destroy(network);
    ttcme_model_destroy(model);
    return data;
}

/* No household's own links are clear, so the sampler has to decide. */
TEST(transmission_that_is_spread_over_many_households_is_kept)
{
    ttcme_data *data = simulate_households(16);
    ttcme_model *model;
    assert_ok(ttcme_model_create(TTCME_SIS, &model));
    ttcme_result *plain = infer(data, model, false), *weighed = infer(data, model, true);
    require(!has_note(weighed, "no evidence of transmission"));
    require(ttcme_result_transmission_probability(weighed) > 0.95);
    require(rate(plain, "beta") > 0.4);
    require(rate(weighed, "beta") == rate(plain, "beta"));
    require(ttcme_result_log_likelihood(weighed) == ttcme_result_log_likelihood(plain));
    ttcme_result_destroy(plain);
    ttcme_result_destroy(weighed);
    ttcme_model_destroy(model);
    ttcme_data_destroy(data);
}

/* Three of the nodes always fall ill between the same two snapshots, so the higher beta is, the
 * better it fits. The probabilities must then be those of ttcme_sample(). */
TEST(probabilities_do_not_rest_on_a_beta_with_no_upper_limit)
{
    enum { OUTBREAKS = 3, SNAPSHOTS = 3 };
    const double times[SNAPSHOTS] = {0, 1, 2};
    const int8_t states[SNAPSHOTS * MEMBERS] = {0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 0};
    ttcme_data *data;
    ttcme_model *model;
    assert_ok(ttcme_data_create(MEMBERS, &data));
    for (int i = 0; i < OUTBREAKS; i++)
        assert_ok(ttcme_data_add_series(data, 0, SNAPSHOTS, times, states));
    assert_ok(ttcme_model_create(TTCME_SI, &model));
    ttcme_result *inferred = infer(data, model, true), *sampled;
    require(ttcme_result_quantity(inferred, "beta", TTCME_STATISTIC_HIGH) == INFINITY);
    require(has_note(inferred, "no upper limit on beta"));
    require(!has_note(inferred, "take them as known"));

    assert_ok(ttcme_sample(data, model, NULL, NULL, &sampled));
    for (size_t a = 0; a < MEMBERS; a++)
        for (size_t b = 0; b < a; b++)
            assert_near(ttcme_result_link_probability(inferred, a, b),
                        ttcme_result_link_probability(sampled, a, b), 0.05);
    ttcme_result_destroy(sampled);
    ttcme_result_destroy(inferred);
    ttcme_model_destroy(model);
    ttcme_data_destroy(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(links_that_are_found_in_noise_are_left_out),
        cmocka_unit_test(transmission_that_is_spread_over_many_households_is_kept),
        cmocka_unit_test(probabilities_do_not_rest_on_a_beta_with_no_upper_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
