/* How ttcme_sample() runs its chains: threads, stopping, and what the result holds. */
#include "ttcme/epidemic.h"

#include "sampler/trace.h"
#include "sampler/twins.h"

enum { NODES = 4, SNAPSHOTS = 40, CELLS = NODES * SNAPSHOTS };

/* A chain of nodes whose rates are all unknown. */
static epidemic small_study(void)
{
    epidemic e = epidemic_of(NODES, TTCME_SHAPE_CHAIN, 1, 0.8, 0.2);
    add_simulation(&e, SNAPSHOTS, 0.3, 0, 2);
    for (ttcme_rate rate = 0; rate <= TTCME_RATE_EPSILON; rate++)
        assert_ok(ttcme_model_set_rate(e.model, rate, NAN));
    return e;
}

static ttc_status run(epidemic *e, const ttcme_network *network)
{
    ttcme_result_destroy(e->result);
    return ttcme_sample(e->data, e->model, network, e->options, &e->result);
}

static bool has_note(const ttcme_result *r, const char *words)
{
    for (size_t i = 0; i < ttcme_result_note_count(r); i++)
        if (strstr(ttcme_result_note(r, i), words))
            return true;
    return false;
}

static int stop_after(const ttcme_result *so_far, void *sweeps)
{
    return ttcme_result_evaluations(so_far) >= *(uint64_t *)sweeps;
}

TEST(any_count_of_threads_gives_the_same_bits)
{
    epidemic e = small_study();
    assert_ok(ttcme_options_set_effective_draws(e.options, 10));
    assert_ok(run(&e, NULL));
    ttcme_result *alone = e.result;
    e.result = NULL;
    size_t draws = ttcme_result_chain_count(alone) * ttcme_result_draw_count(alone);
    uint64_t never = UINT64_MAX;
    assert_ok(ttcme_options_set_progress(e.options, stop_after, &never));
    for (size_t threads = 2; threads <= 3; threads++) {
        assert_ok(ttcme_options_set_threads(e.options, threads));
        assert_ok(run(&e, NULL));
        assert_int_equal(ttcme_result_evaluations(e.result), ttcme_result_evaluations(alone));
        assert_memory_equal(ttcme_result_draws(e.result, "gamma"),
                            ttcme_result_draws(alone, "gamma"), draws * sizeof(double));
        assert_memory_equal(ttcme_result_infected_chances(e.result, 0, 0),
                            ttcme_result_infected_chances(alone, 0, 0), CELLS * sizeof(float));
        for (size_t node = 1; node < NODES; node++)
            assert_near(ttcme_result_link_probability(e.result, 0, node),
                        ttcme_result_link_probability(alone, 0, node), 0);
    }
    assert_ok(ttcme_options_set_seed(e.options, 1));
    assert_ok(run(&e, NULL));
    assert_true(*ttcme_result_draws(e.result, "gamma") != *ttcme_result_draws(alone, "gamma"));
    ttcme_result_destroy(alone);
    epidemic_free(&e);
}

TEST(a_complete_run_meets_its_goal)
{
    epidemic e = small_study();
    assert_ok(run(&e, e.network));
    assert_int_equal(ttcme_result_stop(e.result), TTC_STOP_COMPLETE);
    assert_false(has_note(e.result, "Warning"));
    size_t sampled = 0;
    for (size_t i = 0; i < ttcme_result_quantity_count(e.result); i++) {
        const char *name = ttcme_result_quantity_name(e.result, i);
        if (!ttcme_result_draws(e.result, name))
            continue;
        sampled++;
        assert_true(ttcme_result_quantity(e.result, name, TTCME_STATISTIC_RHAT) < 1.01);
        assert_true(ttcme_result_quantity(e.result, name, TTCME_STATISTIC_EFFECTIVE_DRAWS) >= 400);
    }
    assert_int_equal(sampled, 6); /* the rates, duration, transmitted and first_infected */
    assert_true(isnan(ttcme_result_log_likelihood(e.result)));
    assert_true(isnan(ttcme_result_link_probability(e.result, 0, 1)));

    /* The test is perfect, and no cell is missing. */
    for (size_t i = 0; i < CELLS; i++)
        assert_near(ttcme_result_infected_chances(e.result, 0, 0)[i],
                    ttcme_data_series_states(e.data, 0, 0)[i], 0);
    assert_null(ttcme_result_infected_chances(e.result, 0, 1));
    assert_null(ttcme_result_infected_chances(e.result, 1, 0));
    epidemic_free(&e);
}

TEST(thinning_keeps_the_draws_evenly_spaced)
{
    double values[6] = {1, 2, 3, 4, 5, 6};
    ttmi_trace trace = {.values = {values}, .count = 6, .capacity = 6, .stride = 1};
    ttmi_thin_trace(&trace);
    assert_int_equal(trace.count, 3);
    for (size_t i = 0; i < trace.count; i++)
        assert_near(values[i], (double)((i + 1) * trace.stride), 0);
}

static void assert_has_summary(const ttcme_result *r)
{
    assert_true(ttcme_result_rate(r, TTCME_RATE_GAMMA) > 0);
    assert_non_null(ttcme_result_network(r));
    assert_near(ttcme_result_link_probability(r, 0, 1), 0.5, 0.5);
    assert_near(ttcme_result_infected_chances(r, 0, 0)[0], 1, 0);
}

TEST(the_limit_of_sweeps_is_kept_exactly)
{
    epidemic e = small_study();
    for (size_t limit = 1; limit < 60; limit += 1 + limit / 4) {
        size_t chains = 1 + limit % 3;
        assert_ok(ttcme_options_set_chains(e.options, chains));
        assert_ok(ttcme_options_set_max_sweeps(e.options, limit));
        assert_ok(run(&e, NULL));
        assert_int_equal(ttcme_result_stop(e.result), TTC_STOP_SWEEPS);
        assert_int_equal(ttcme_result_evaluations(e.result), chains * limit);
        assert_int_equal(ttcme_result_chain_count(e.result), chains);
        assert_in_range(ttcme_result_draw_count(e.result), (limit + 1) / 2, limit);
        assert_contains(ttcme_result_note(e.result, 0), "Warning: the chains");
        assert_has_summary(e.result);
    }
    epidemic_free(&e);
}

TEST(a_stop_gives_the_summary_so_far)
{
    epidemic e = small_study();
    assert_ok(ttcme_options_set_effective_draws(e.options, 10000));
    const uint64_t stops[] = {1, 50, 20000};
    for (size_t i = 0; i < COUNT(stops); i++) {
        uint64_t sweeps = stops[i];
        assert_ok(ttcme_options_set_progress(e.options, stop_after, &sweeps));
        assert_ok(run(&e, NULL));
        assert_int_equal(ttcme_result_stop(e.result), TTC_STOP_REQUEST);
        assert_in_range(ttcme_result_evaluations(e.result), sweeps, 2 * sweeps + 2);
        assert_contains(ttcme_result_note(e.result, 0), i < 2 ? "warm-up" : "not converged");
        assert_has_summary(e.result);
    }
    epidemic_free(&e);
}

TEST(without_links_beta_is_left_out)
{
    epidemic e = small_study();
    ttcme_network *empty;
    assert_ok(ttcme_network_create_shape(e.data, TTCME_SHAPE_EMPTY, &empty));
    assert_ok(ttcme_options_set_effective_draws(e.options, 50));
    assert_ok(ttcme_options_set_parameter_prior(e.options, "gamma", 0.79, 0.81));
    assert_ok(run(&e, empty));
    assert_true(isnan(ttcme_result_rate(e.result, TTCME_RATE_BETA)));
    assert_null(ttcme_result_draws(e.result, "beta"));
    assert_near(ttcme_result_quantity(e.result, "transmitted", TTCME_STATISTIC_HIGH), 0, 0);
    assert_true(has_note(e.result, "no two nodes are linked"));
    assert_true(has_note(e.result, "little about gamma"));
    assert_false(has_note(e.result, "little about epsilon"));
    ttcme_network_destroy(empty);
    epidemic_free(&e);
}

TEST(bad_options_and_sizes_are_refused)
{
    epidemic e = small_study();
    ttcme_options *o = e.options;
    assert_int_equal(ttcme_options_set_chains(o, 0), TTC_ERROR_ARGUMENT);
    assert_int_equal(ttcme_options_set_effective_draws(o, 0), TTC_ERROR_ARGUMENT);
    assert_int_equal(ttcme_options_set_transmission_prior(o, 0), TTC_ERROR_ARGUMENT);
    assert_int_equal(ttcme_options_set_parameter_prior(o, "beta", 0, 1), TTC_ERROR_ARGUMENT);
    assert_int_equal(ttcme_options_set_parameter_prior(o, "beta", NAN, 1), TTC_ERROR_ARGUMENT);
    assert_int_equal(ttcme_options_set_parameter_prior(o, "sensitivity", 0.5, 1),
                     TTC_ERROR_ARGUMENT);
    assert_ok(ttcme_options_set_parameter_prior(o, "sigma", 1, 2));
    assert_int_equal(run(&e, NULL), TTC_ERROR_ARGUMENT);
    assert_contains(ttc_last_error(), "no such parameter");
    assert_null(e.result);

    static const int8_t cells[2][10000];
    assert_ok(ttcme_data_add_group(e.data, COUNT(*cells)));
    assert_ok(ttcme_data_add_group(e.data, COUNT(*cells)));
    assert_ok(ttcme_data_add_series(e.data, 1, 2, (double[]){0, 1}, *cells));
    assert_int_equal(run(&e, NULL), TTC_ERROR_LIMIT);
    assert_contains(ttc_last_error(), "give the network");
    epidemic_free(&e);
}

/* Nodes 0, 2 and 4 have the same cells, and so have 1 and 3, but those differ in a prior. */
TEST(only_twins_share_their_probabilities)
{
    epidemic e = epidemic_of(6, TTCME_SHAPE_EMPTY, 1, 1, 1);
    add_transition(&e, "010100", "111110", 1);
    double log_odds[15] = {0}, values[15];
    log_odds[ttmi_pair_number(3, 5)] = 1;
    for (size_t pair = 0; pair < COUNT(values); pair++)
        values[pair] = (double)pair / 100;
    ttmi_study study;
    assert_ok(ttmi_study_open(&study, e.data, e.model));
    ttmi_sampling sampling = {.data = study.data, .model = study.model, .log_odds = log_odds};
    assert_ok(ttmi_sampling_open(&sampling));
    ttmi_twins twins[6] = {0};
    ttmi_find_twins(&sampling, twins);
    ttmi_average_over_twins(study.data, twins, values);
    const double sums[15] = {0 + 2 + 7, 1 + 6 + 8,    9,      3 + 5 + 9, 3 * 4,  17, 15, 9, 15,
                             17,        10 + 12 + 14, 3 * 11, 36,        3 * 13, 36};
    for (size_t pair = 0; pair < COUNT(values); pair++)
        assert_near(values[pair], sums[pair] / 300, 1e-15);
    ttmi_sampling_close(&sampling);
    ttmi_study_close(&study);
    epidemic_free(&e);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_count_of_threads_gives_the_same_bits),
        cmocka_unit_test(a_complete_run_meets_its_goal),
        cmocka_unit_test(thinning_keeps_the_draws_evenly_spaced),
        cmocka_unit_test(the_limit_of_sweeps_is_kept_exactly),
        cmocka_unit_test(a_stop_gives_the_summary_so_far),
        cmocka_unit_test(without_links_beta_is_left_out),
        cmocka_unit_test(bad_options_and_sizes_are_refused),
        cmocka_unit_test(only_twins_share_their_probabilities),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
