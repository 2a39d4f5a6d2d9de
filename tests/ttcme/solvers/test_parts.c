/* Groups that fall into parts, and parts that are identical, beside the dense reference. */
#include "handles/options.h"
#include "solvers/gradient.h"
#include "ttcme/general.h"

#include <stdlib.h>

/* The interleaved groups together have far more states than any solver could hold. */
static general_study *draw_households(uint64_t seed, general_detail detail)
{
    const general_plan plan = {.compartments = (ttcme_compartments)(seed % GENERAL_MODELS),
                               .detail = detail,
                               .groups = GENERAL_MAX_GROUPS,
                               .least_nodes = 3,
                               .most_nodes = 3,
                               .longest_gap = 1.5,
                               .same_times = true};
    return general_draw(&plan, seed);
}

TEST(a_group_of_many_components_has_the_sum_of_their_likelihoods)
{
    for (uint64_t seed = 0; seed < (SANITIZED ? 6 : 18); seed++) {
        general_study *study = draw_households(seed, (general_detail)(seed / 2 % 3));
        epidemic e = general_merged_epidemic(study);
        double value = log_likelihood(&e);
        assert_near(value, general_log_likelihood(study), 1e-5);
        assert_ok(ttcme_options_set_threads(e.options, 3));
        assert_true(log_likelihood(&e) == value);
        epidemic_free(&e);
        free(study);
    }
}

TEST(the_first_state_applies_to_a_part_that_is_all_seen_if_its_group_is_not)
{
    epidemic e = epidemic_of(2, TTCME_SHAPE_EMPTY, 1, 0.4, 0.1);
    assert_ok(ttcme_model_set_first(e.model, TTCME_FIRST_PREVALENCE, 0));
    assert_ok(ttcme_data_add_series(e.data, 0, 2, (const double[]){0, 1},
                                    (const int8_t[]){1, TTCME_MISSING, 1, 0}));
    assert_true(log_likelihood(&e) == -INFINITY);
    assert_contains(ttcme_result_note(e.result, 0), "first snapshot");
    epidemic_free(&e);
}

/* Households that are chains of three, each with a simulation of its own. */
static epidemic identical_households(size_t count, double epsilon, double *expected)
{
    epidemic all = epidemic_of(3, TTCME_SHAPE_CHAIN, 0.6, 0.4, epsilon);
    for (size_t g = 0; g < count; g++) {
        epidemic one = epidemic_of(3, TTCME_SHAPE_CHAIN, 0.6, 0.4, epsilon);
        add_simulation(&one, 6, 0.5, g % 4 == 0 ? 0.3 : 0, g);
        expected[g] = dense_log_likelihood(&one);
        if (g > 0)
            assert_ok(ttcme_data_add_group(all.data, 3));
        assert_ok(ttcme_data_add_series(all.data, g, 6, ttcme_data_series_times(one.data, 0, 0),
                                        ttcme_data_series_states(one.data, 0, 0)));
        epidemic_free(&one);
    }
    ttcme_network_destroy(all.network);
    assert_ok(ttcme_network_create_shape(all.data, TTCME_SHAPE_CHAIN, &all.network));
    return all;
}

enum { HOUSEHOLDS = 40 };

TEST(identical_households_are_one_part_and_keep_their_own_terms)
{
    double expected[HOUSEHOLDS];
    epidemic e = identical_households(HOUSEHOLDS, 0.1, expected);
    assert_ok(evaluate(&e));
    for (size_t g = 0; g < HOUSEHOLDS; g++)
        assert_near(ttcme_result_group_log_likelihood(e.result, g), expected[g], 1e-6);

    ttmi_study study;
    assert_ok(ttmi_study_open(&study, e.data, e.model));
    const ttmi_likelihood likelihood = ttmi_likelihood_of(&study, NULL);
    ttmi_parts parts = {0};
    assert_ok(ttmi_split_data(&likelihood, e.network, NULL, TTMI_USED_OFTEN, &parts));
    assert_int_equal(parts.count, 1);
    ttmi_estimate total;
    assert_ok(ttmi_sum_parts(&likelihood, &parts, &total, NULL));
    assert_near(total.value, ttcme_result_log_likelihood(e.result), 1e-6);
    ttmi_parts_free(&parts);
    ttmi_study_close(&study);
    epidemic_free(&e);
}

TEST(one_impossible_household_leaves_the_terms_of_its_twins)
{
    double expected[HOUSEHOLDS];
    epidemic e = identical_households(HOUSEHOLDS, 0, expected);
    const size_t culprit = 17;
    assert_ok(ttcme_data_add_series(e.data, culprit, 2, (const double[]){0, 1},
                                    (const int8_t[]){0, 0, 0, 0, 0, 1}));
    assert_ok(evaluate(&e));
    for (size_t g = 0; g < HOUSEHOLDS; g++)
        if (g != culprit)
            assert_near(ttcme_result_group_log_likelihood(e.result, g), expected[g], 1e-6);
    assert_true(ttcme_result_group_log_likelihood(e.result, culprit) == -INFINITY);
    assert_contains(ttcme_result_note(e.result, 0), "node 3 of group 18");
    epidemic_free(&e);
}

/* The chance that a lone node goes from one state to another. */
static double lone_chance(const epidemic *e, int from, int to, double gap)
{
    double rate = e->gamma + e->epsilon, steady = e->epsilon / rate;
    double infected = steady + (from - steady) * exp(-rate * gap);
    return to ? infected : 1 - infected;
}

/* Node i is seen S at time i, and I at time i + 1. */
static epidemic staggered_cohort(size_t nodes)
{
    enum { MOST = 30 };
    epidemic e = epidemic_of(nodes, TTCME_SHAPE_EMPTY, 1, 0.4, 0.1);
    double times[MOST + 1];
    int8_t cells[(MOST + 1) * MOST];
    memset(cells, TTCME_MISSING, sizeof cells);
    for (size_t i = 0; i <= nodes; i++)
        times[i] = (double)i;
    for (size_t i = 0; i < nodes; i++) {
        cells[i * nodes + i] = TTCME_SUSCEPTIBLE;
        cells[(i + 1) * nodes + i] = TTCME_INFECTED;
    }
    assert_ok(ttcme_data_add_series(e.data, 0, nodes + 1, times, cells));
    return e;
}

TEST(only_in_a_cohort_of_over_24_does_each_node_start_where_it_is_first_seen)
{
    epidemic e = staggered_cohort(25);
    double step = log(lone_chance(&e, 0, 1, 1));
    assert_near(log_likelihood(&e), 25 * step, 1e-6);
    assert_contains(ttcme_result_note(e.result, 0), "cohort");
    epidemic_free(&e);

    e = staggered_cohort(24);
    double expected = 24 * step;
    for (int i = 1; i < 24; i++)
        expected += log((lone_chance(&e, 0, 0, i) + lone_chance(&e, 1, 0, i)) / 2);
    assert_near(log_likelihood(&e), expected, 1e-6);
    epidemic_free(&e);
}

TEST(transitions_and_forecasts_go_by_part)
{
    enum { PAIRS = 600, NODES = 2 * PAIRS }; /* too many for the tensor-train solver too */
    epidemic pair = epidemic_of(2, TTCME_SHAPE_CHAIN, 0.6, 0.4, 0.1);
    long double *dense = dense_propagator(&pair, 0.7);
    int32_t links[NODES];
    int8_t from[NODES], to[NODES];
    double expected = 0, value, infected[NODES];
    for (size_t i = 0; i < PAIRS; i++) {
        size_t start = i % 4, end = i / 4 % 4;
        for (size_t member = 0; member < 2; member++) {
            links[2 * i + member] = (int32_t)(i + member * PAIRS);
            from[i + member * PAIRS] = (int8_t)(start >> member & 1);
            to[i + member * PAIRS] = (int8_t)(end >> member & 1);
        }
        expected += log((double)dense[4 * start + end]);
    }
    ttcme_network *network;
    assert_ok(ttcme_network_create(NODES, PAIRS, links, &network));
    assert_ok(ttcme_transition(pair.model, network, from, to, 0.7, NULL, &value));
    assert_near(value, expected, 1e-5);
    assert_ok(ttcme_forecast(pair.model, network, from, 0.7, NULL, infected));
    for (size_t i = 0; i < PAIRS; i++) {
        const long double *row = dense + 4 * (i % 4);
        assert_near(infected[i], (double)(row[1] + row[3]), 1e-7);
        assert_near(infected[i + PAIRS], (double)(row[2] + row[3]), 1e-7);
    }
    ttcme_network_destroy(network);
    free(dense);
    epidemic_free(&pair);
}

static bool always(void *user) { return user == NULL; }

/* Every other part is given to the tensor-train solver, which has no derivatives of its own. */
TEST(a_gradient_joins_the_solvers_derivatives_and_finite_differences)
{
    general_study *dense = draw_households(TTCME_SIS, GENERAL_COMPLETE);
    epidemic e = general_epidemic(dense);
    ttmi_study study;
    assert_ok(ttmi_study_open(&study, e.data, e.model));
    const ttmi_likelihood likelihood = ttmi_likelihood_of(&study, NULL);
    ttcme_solver solvers[GENERAL_MAX_GROUPS];
    for (size_t g = 0; g < GENERAL_MAX_GROUPS; g++)
        solvers[g] = g % 2 ? TTCME_SOLVER_TT : TTCME_SOLVER_EXACT;
    ttmi_parts parts = {0};
    assert_ok(ttmi_split_data(&likelihood, e.network, solvers, TTMI_USED_OFTEN, &parts));

    const bool wanted[TTMI_MAX_PARAMETERS] = {true, true, true};
    const double units[TTMI_MAX_PARAMETERS] = {1, 2, 0.5}, step = 1e-4;
    const ttmi_gradient_request request = {.parts = &parts,
                                           .wanted = wanted,
                                           .units = units,
                                           .threshold = -INFINITY,
                                           .continues = always};
    double derivatives[TTMI_MAX_PARAMETERS];
    ttmi_gradient_result result = {.derivatives = derivatives};
    assert_ok(ttmi_gradient(&likelihood, &request, &result));
    assert_near(result.value, general_log_likelihood(dense), 1e-3);
    for (size_t i = 0; wanted[i]; i++) {
        double rate = dense->rates[i];
        dense->rates[i] = rate * exp(step * units[i]);
        double above = general_log_likelihood(dense);
        dense->rates[i] = rate * exp(-step * units[i]);
        assert_near(derivatives[i], (above - general_log_likelihood(dense)) / (2 * step), 0.02);
        dense->rates[i] = rate;
    }
    ttmi_parts_free(&parts);
    ttmi_study_close(&study);
    epidemic_free(&e);
    free(dense);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_group_of_many_components_has_the_sum_of_their_likelihoods),
        cmocka_unit_test(the_first_state_applies_to_a_part_that_is_all_seen_if_its_group_is_not),
        cmocka_unit_test(identical_households_are_one_part_and_keep_their_own_terms),
        cmocka_unit_test(one_impossible_household_leaves_the_terms_of_its_twins),
        cmocka_unit_test(only_in_a_cohort_of_over_24_does_each_node_start_where_it_is_first_seen),
        cmocka_unit_test(transitions_and_forecasts_go_by_part),
        cmocka_unit_test(a_gradient_joins_the_solvers_derivatives_and_finite_differences),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
