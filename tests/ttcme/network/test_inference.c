/* Finding networks. */
#include "ttcme/epidemic.h"

#include "network/score_start.h"
#include "solvers/solver.h"

TEST(the_score_start_follows_its_definition)
{
    /* Pair (0,1) scores 1, (0,2) and (1,2) score 1/2, (2,3) scores 1/3; the mean is 1/2. */
    epidemic e = epidemic_of(4, TTCME_SHAPE_EMPTY, 1, 1, 1);
    add_transition(&e, "1000", "1100", 1);
    add_transition(&e, "1100", "1110", 1);
    add_transition(&e, "1110", "1111", 1);
    int32_t bits[6];
    const int32_t expected[6] = {1, 0, 0, 0, 0, 0};
    assert_ok(ttmi_score_start(&e.data->groups[0], bits));
    assert_memory_equal(bits, expected, sizeof bits);
    epidemic_free(&e);
}

TEST(the_problem_has_the_papers_bit_order)
{
    epidemic e = epidemic_of(4, TTCME_SHAPE_CHAIN, 1, 0.5, 0.1);
    add_simulation(&e, 100, 0.2, 0, 3);
    const int32_t chain[] = {1, 0, 1, 0, 0, 1}; /* g12 g13 g23 g14 g24 g34 */
    ttc_problem *p;
    double value;
    assert_ok(ttcme_problem_create(e.data, e.model, NULL, &p));
    assert_int_equal(ttc_problem_dims(p), 6);
    assert_ok(ttc_problem_evaluate(p, chain, 1, &value));
    assert_near(value, dense_log_likelihood(&e), 1e-7);
    ttc_problem_destroy(p);
    epidemic_free(&e);
}

TEST(every_method_finds_the_most_likely_small_network)
{
    for (uint64_t seed = 0; seed < 6; seed++) {
        epidemic e = epidemic_of(4, TTCME_SHAPE_EMPTY, 1, 0.8, 0.1);
        link_at_random(&e, 0.5, seed);
        add_simulation(&e, 30, 0.5, 0, seed);
        double best = -INFINITY;
        for (int32_t number = 0; number < 64; number++) {
            int32_t bits[6];
            for (int k = 0; k < 6; k++)
                bits[k] = number >> k & 1;
            ttcme_network_destroy(e.network);
            assert_ok(ttcme_network_create_from_index(e.data, bits, 6, &e.network));
            best = fmax(best, dense_log_likelihood(&e));
        }
        assert_ok(ttcme_options_set_method(e.options, (ttc_method)(seed % 3)));
        assert_ok(infer(&e));
        assert_near(ttcme_result_log_likelihood(e.result), best, 1e-7);
        epidemic_free(&e);
    }
}

TEST(the_papers_method_finds_a_chain_at_any_temperature)
{
    epidemic e = epidemic_of(6, TTCME_SHAPE_CHAIN, 1, 0.5, 0.01);
    add_simulation(&e, 4000, 0.1, 0, 1);
    assert_ok(ttcme_options_set_method(e.options, TTC_METHOD_GREEDY));
    assert_ok(ttcme_options_set_start(e.options, TTCME_START_SCORE));
    assert_ok(ttcme_options_set_max_sweeps(e.options, 4));
    for (int power = -3; power <= 0; power++) {
        assert_ok(ttcme_options_set_temperature(e.options, pow(10, power)));
        assert_ok(infer(&e));
        assert_int_equal(wrong_links(&e), 0);
        assert_int_equal(ttcme_result_stop(e.result), TTC_STOP_SWEEPS);
    }
    epidemic_free(&e);
}

/* Two nodes are their own joint chain, and without links nothing is approximated. */
TEST(the_approximation_is_exact_where_it_should_be_and_close_elsewhere)
{
    for (int i = 0; i < 3; i++) {
        epidemic e =
            epidemic_of(i ? 6 : 2, i == 1 ? TTCME_SHAPE_EMPTY : TTCME_SHAPE_RING, 1, 0.5, 0.1);
        add_simulation(&e, 300, i < 2 ? 2 : 0.1, 0, 1);
        assert_ok(ttcme_options_set_solver(e.options, TTCME_SOLVER_APPROX));
        assert_near(log_likelihood(&e), dense_log_likelihood(&e), i < 2 ? 1e-7 : 0.5);
        assert_contains(ttcme_result_note(e.result, 0), "approximate");
        assert_int_equal(ttcme_result_note_count(e.result), i < 2 ? 2 : 1);
        epidemic_free(&e);
    }
}

/* Node 0 is infected, though none of its six neighbours is seen to be; each could be, by node 1. */
TEST(unseen_sources_add_up_in_the_approximation)
{
    int32_t pairs[12][2];
    for (int32_t i = 0; i < 12; i++) {
        pairs[i][0] = i / 6;
        pairs[i][1] = 2 + i % 6;
    }
    epidemic e = epidemic_of(8, TTCME_SHAPE_EMPTY, 1, 0.5, 1e-12);
    ttcme_network_destroy(e.network);
    assert_ok(ttcme_network_create(8, 12, *pairs, &e.network));
    add_transition(&e, "01000000", "11000000", 0.1);
    double exact = log_likelihood(&e);
    assert_ok(ttcme_options_set_solver(e.options, TTCME_SOLVER_APPROX));
    assert_near(log_likelihood(&e), exact, 0.5);
    epidemic_free(&e);
}

TEST(a_session_follows_changes_of_links)
{
    epidemic e = epidemic_of(12, TTCME_SHAPE_EMPTY, 1, 0.5, 0.2);
    add_simulation(&e, 100, 0.2, 0.5, 1);
    assert_ok(ttcme_options_set_solver(e.options, TTCME_SOLVER_APPROX));
    ttmi_session *session;
    int32_t bits[66] = {0};
    assert_ok(ttmi_approx_solver.open(
        &(ttmi_system){.model = &e.model->core, .network = e.network, .settings = NULL},
        &e.data->groups->tally, &session));
    for (uint64_t i = 0; i < 120; i++) {
        size_t pair = (size_t)(66 * noise(1, i)), ends[2];
        ttmi_pair_ends(pair, ends);
        bits[pair] ^= 1;
        assert_ok(ttmi_approx_solver.toggle(session, ends[i % 2], ends[1 - i % 2]));
        ttcme_network_destroy(e.network);
        assert_ok(ttcme_network_create_from_index(e.data, bits, 66, &e.network));
        if (i % 3)
            assert_near(ttmi_approx_solver.value(session), log_likelihood(&e), 1e-8);
    }
    ttmi_approx_solver.close(session);
    epidemic_free(&e);
}

/* One node's estimates have a closed form in the counts of its moves. */
TEST(fitted_rates_match_the_closed_form)
{
    epidemic e = epidemic_of(1, TTCME_SHAPE_EMPTY, 1, 0.5, 0.2);
    add_simulation(&e, 3000, 0.5, 0, 2);
    const int8_t *states = ttcme_data_series_states(e.data, 0, 0);
    double counts[2][2] = {{0}};
    for (size_t i = 1; i < 3000; i++)
        counts[states[i - 1]][states[i]]++;
    double up = counts[0][1] / (counts[0][0] + counts[0][1]),
           down = counts[1][0] / (counts[1][0] + counts[1][1]);
    double gamma = -log(1 - up - down) / 0.5 * down / (up + down);
    ttcme_model_destroy(e.model);
    assert_ok(ttcme_model_create_sis(NAN, NAN, NAN, &e.model));
    assert_ok(ttcme_fit(e.data, e.model, e.network, NULL, &e.result));
    assert_near(ttcme_result_rate(e.result, TTCME_RATE_GAMMA), gamma, 1e-4);
    assert_near(ttcme_result_rate(e.result, TTCME_RATE_EPSILON), gamma * up / down, 1e-4);
    assert_near(ttcme_result_standard_error(e.result, TTCME_RATE_GAMMA) * sqrt(counts[1][0]) /
                    gamma,
                1, 0.1);
    assert_near(ttcme_result_standard_error(e.result, TTCME_RATE_BETA), INFINITY, 0);
    assert_contains(ttcme_result_note(e.result, 0), "little about beta");
    epidemic_free(&e);
}

static double likelihood_at_epsilon(epidemic *e, double epsilon)
{
    assert_ok(ttcme_model_set_rate(e->model, TTCME_RATE_EPSILON, epsilon));
    return log_likelihood(e);
}

/* Epsilon has little curvature here, so the solver's truncation errors could swamp it. Differences
 * this wide rise far above them. */
TEST(a_weak_rate_has_the_error_of_its_curvature)
{
    for (uint64_t seed = 0; seed < 4; seed++) {
        epidemic e = epidemic_of(9, TTCME_SHAPE_CHAIN, 1, 0.5, 0.01);
        add_simulation(&e, 2000, 0.1, 0, seed);
        assert_ok(ttcme_model_set_rate(e.model, TTCME_RATE_EPSILON, NAN));
        assert_ok(ttcme_fit(e.data, e.model, e.network, e.options, &e.result));
        double epsilon = ttcme_result_rate(e.result, TTCME_RATE_EPSILON), step = 0.03 * epsilon;
        double error = ttcme_result_standard_error(e.result, TTCME_RATE_EPSILON);
        double fall = 2 * likelihood_at_epsilon(&e, epsilon) -
                      likelihood_at_epsilon(&e, epsilon + step) -
                      likelihood_at_epsilon(&e, epsilon - step);
        assert_near(error, step / sqrt(fall), 0.005 * error);
        epidemic_free(&e);
    }
}

TEST(networks_and_rates_are_found_together)
{
    for (size_t nodes = 7; nodes <= 28; nodes *= 4) {
        epidemic e = epidemic_of(nodes, TTCME_SHAPE_RING, 40, 25, 1);
        add_simulation(&e, 4000, 0.0025, nodes < 10 ? 0 : 0.5, 3);
        ttcme_model_destroy(e.model);
        assert_ok(ttcme_model_create_sis(NAN, nodes < 10 ? NAN : 25, 1, &e.model));
        assert_ok(infer(&e));
        assert_int_equal(wrong_links(&e), 0);
        assert_near(ttcme_result_rate(e.result, TTCME_RATE_BETA), 40,
                    3 * ttcme_result_standard_error(e.result, TTCME_RATE_BETA));
        require(isnan(ttcme_result_standard_error(e.result, TTCME_RATE_EPSILON)));
        epidemic_free(&e);
    }
}

TEST(a_start_that_makes_the_data_impossible_is_mended)
{
    epidemic e = epidemic_of(8, TTCME_SHAPE_EMPTY, 3, 0.5, 0);
    assert_ok(ttcme_options_set_start_network(e.options, e.network));
    link_at_random(&e, 0.5, 2);
    add_simulation(&e, 200, 0.1, 0, 1);
    double truth = log_likelihood(&e);
    assert_ok(ttcme_options_set_max_evaluations(e.options, 1000));
    assert_ok(infer(&e));
    require(ttcme_result_log_likelihood(e.result) > truth - 1e-6);
    epidemic_free(&e);
}

/* Nodes 5 and 6 are never infected, so the data say nothing of their link. */
TEST(a_prior_on_a_pair_without_data_leaves_the_rest_alone)
{
    const int32_t ring[] = {0, 1, 1, 2, 2, 3, 3, 4, 4, 0, 5, 6};
    epidemic e = epidemic_of(7, TTCME_SHAPE_EMPTY, 1, 0.5, 1e-7);
    ttcme_network_destroy(e.network);
    assert_ok(ttcme_network_create(7, 6, ring, &e.network));
    for (uint64_t seed = 0; seed < 30; seed++)
        add_simulation(&e, 200, 0.1, 0, seed);
    ttcme_model_destroy(e.model);
    assert_ok(ttcme_model_create_sis(NAN, 0.5, 0.001, &e.model));
    assert_ok(ttcme_options_set_pair_prior(e.options, 5, 6, 0.8));
    assert_ok(infer(&e));
    assert_int_equal(wrong_links(&e), 0);
    assert_near(ttcme_result_rate(e.result, TTCME_RATE_BETA), 1, 0.15);
    epidemic_free(&e);
}

typedef struct {
    int calls_left;
    size_t links_shown;
} impatience;

static int stop_at_a_call(const ttcme_result *so_far, void *user)
{
    impatience *i = user;
    i->links_shown = ttcme_network_link_count(ttcme_result_network(so_far));
    return --i->calls_left == 0;
}

TEST(a_stop_at_any_stage_keeps_the_network_and_the_named_solver)
{
    epidemic e = epidemic_of(6, TTCME_SHAPE_RING, 1, 0.5, 0.1);
    add_simulation(&e, 2000, 0.1, 0, 1);
    ttcme_model_destroy(e.model);
    assert_ok(ttcme_model_create_sis(NAN, NAN, 0.1, &e.model));
    assert_ok(ttcme_options_set_solver(e.options, TTCME_SOLVER_EXACT));
    for (int calls = 1; calls < 60; calls += 4) {
        impatience i = {.calls_left = calls};
        assert_ok(ttcme_options_set_progress(e.options, stop_at_a_call, &i));
        assert_ok(infer(&e));
        assert_int_equal(ttcme_result_stop(e.result), TTC_STOP_REQUEST);
        assert_int_equal(ttcme_result_solver(e.result), TTCME_SOLVER_EXACT);
        require(i.links_shown == 0 || wrong_links(&e) <= 2);
    }
    epidemic_free(&e);
}

static int stop_soon(const ttcme_result *so_far, void *user)
{
    (void)user;
    return ttcme_result_evaluations(so_far) == 5;
}

TEST(a_search_keeps_its_budget_and_can_be_stopped)
{
    epidemic e = epidemic_of(6, TTCME_SHAPE_RING, 1, 0.5, 0.1);
    add_simulation(&e, 20, 2, 0, 1);
    assert_ok(ttcme_options_set_max_evaluations(e.options, 9));
    for (int stopping = 0; stopping < 2; stopping++) {
        assert_ok(ttcme_options_set_progress(e.options, stopping ? stop_soon : NULL, NULL));
        assert_ok(infer(&e));
        assert_int_equal(ttcme_result_evaluations(e.result), stopping ? 5 : 9);
        assert_int_equal(ttcme_result_stop(e.result),
                         stopping ? TTC_STOP_REQUEST : TTC_STOP_BUDGET);
        require(isfinite(ttcme_result_log_likelihood(e.result)));
    }
    epidemic_free(&e);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_score_start_follows_its_definition),
        cmocka_unit_test(the_problem_has_the_papers_bit_order),
        cmocka_unit_test(every_method_finds_the_most_likely_small_network),
        cmocka_unit_test(the_papers_method_finds_a_chain_at_any_temperature),
        cmocka_unit_test(the_approximation_is_exact_where_it_should_be_and_close_elsewhere),
        cmocka_unit_test(unseen_sources_add_up_in_the_approximation),
        cmocka_unit_test(a_session_follows_changes_of_links),
        cmocka_unit_test(fitted_rates_match_the_closed_form),
        cmocka_unit_test(a_weak_rate_has_the_error_of_its_curvature),
        cmocka_unit_test(networks_and_rates_are_found_together),
        cmocka_unit_test(a_start_that_makes_the_data_impossible_is_mended),
        cmocka_unit_test(a_prior_on_a_pair_without_data_leaves_the_rest_alone),
        cmocka_unit_test(a_stop_at_any_stage_keeps_the_network_and_the_named_solver),
        cmocka_unit_test(a_search_keeps_its_budget_and_can_be_stopped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
