/* Finding networks under models other than plain SIS. */
#include "ttcme/epidemic.h"

#include "base/platform/floating.h"
#include "network/relax.h"
#include "scratch.h"

enum { MOST_NODES = 16, MOST_SNAPSHOTS = 12, MOST_CELLS = MOST_NODES * MOST_SNAPSHOTS };

/* Beta, gamma, epsilon, sigma and omega. */
static const double usual_rates[] = {1, 0.6, 0.05, 1.5, 0.4};

/* A study to be simulated. Each series has an index case, and they take turns. */
typedef struct {
    size_t series, snapshots;
    double gap;
    bool tested;         /* the cells are tests, and not states */
    double missed, away; /* the shares of the later cells */
    bool seasonal;       /* the covariate "wet" changes between snapshots */
    uint64_t seed;
} design;

/* An epidemic on a random network, with the usual rates. */
static epidemic epidemic_under(ttcme_compartments compartments, size_t nodes, double density,
                               uint64_t seed)
{
    epidemic e = epidemic_of(nodes, TTCME_SHAPE_EMPTY, 1, 1, 1);
    link_at_random(&e, density, seed);
    ttcme_model_destroy(e.model);
    assert_ok(ttcme_model_create(compartments, &e.model));
    for (ttcme_rate rate = 0; rate < COUNT(usual_rates); rate++)
        if (ttcme_model_has_rate(e.model, rate))
            assert_ok(ttcme_model_set_rate(e.model, rate, usual_rates[rate]));
    return e;
}

/* Lets age act on every hazard but the outside one, and the season on that and on infectivity. */
static void add_effects(const epidemic *e)
{
    static const struct {
        ttcme_hazard hazard;
        const char *covariate, *name;
        double value;
    } effects[] = {{TTCME_HAZARD_SUSCEPTIBILITY, "age", "susceptibility:age", 0.8},
                   {TTCME_HAZARD_INFECTIVITY, "age", "infectivity:age", -0.9},
                   {TTCME_HAZARD_RECOVERY, "age", "recovery:age", 0.3},
                   {TTCME_HAZARD_INFECTIVITY, "wet", "infectivity:wet", 0.5},
                   {TTCME_HAZARD_OUTSIDE, "wet", "outside:wet", 0.7}};
    for (size_t i = 0; i < COUNT(effects); i++) {
        if (effects[i].hazard == TTCME_HAZARD_RECOVERY &&
            !ttcme_model_has_rate(e->model, TTCME_RATE_GAMMA))
            continue;
        assert_ok(ttcme_model_add_covariate(e->model, effects[i].hazard, effects[i].covariate));
        assert_ok(ttcme_model_set_effect(e->model, effects[i].name, effects[i].value));
    }
}

static void add_series(ttcme_data *data, const design *plan, const int8_t *cells)
{
    size_t nodes = ttcme_data_node_count(data);
    double times[MOST_SNAPSHOTS], ages[MOST_NODES], wet[MOST_CELLS];
    for (size_t i = 0; i < plan->snapshots * nodes; i++) {
        size_t snapshot = i / nodes;
        times[snapshot] = plan->gap * (double)snapshot;
        ages[i % nodes] = 2 * noise(plan->seed, i % nodes) - 1;
        wet[i] = plan->seasonal && snapshot % 4 < 2;
    }
    assert_ok(ttcme_data_add_series(data, 0, plan->snapshots, times, cells));
    assert_ok(ttcme_data_set_covariate(data, "age", ages));
    size_t series = ttcme_data_series_count(data, 0) - 1;
    assert_ok(ttcme_data_set_series_covariate(data, 0, series, "wet", wet));
}

static void simulate_study(const epidemic *e, design plan)
{
    require(e->nodes > 0);
    for (size_t s = 0; s < plan.series; s++) {
        uint64_t seed = 1000 * (plan.seed + 1) + s;
        int8_t cells[MOST_CELLS], states[MOST_CELLS], first[MOST_NODES] = {0};
        for (size_t i = 0; i < plan.snapshots * e->nodes; i++) {
            double draw = i < e->nodes ? 1 : noise(seed, i);
            cells[i] = plan.tested ? TTCME_NEGATIVE : TTCME_SUSCEPTIBLE;
            if (draw < plan.missed + plan.away)
                cells[i] = draw < plan.missed ? TTCME_MISSING : TTCME_AWAY;
        }
        first[s % e->nodes] = TTCME_INFECTED;
        ttcme_data *blank;
        assert_ok(ttcme_data_create(e->nodes, &blank));
        add_series(blank, &plan, cells);
        assert_ok(
            ttcme_simulate_series(blank, 0, 0, e->model, e->network, first, seed, states, cells));
        ttcme_data_destroy(blank);
        add_series(e->data, &plan, cells);
    }
}

/* The pairs whose weights, from the relaxation alone, round the wrong way. */
static size_t wrong_weights(const epidemic *e)
{
    TTCI_GUARD_FLOATING();
    ttmi_study study;
    ttmi_progress progress = {0};
    double log_odds[MOST_NODES * MOST_NODES] = {0}, weights[MOST_NODES * MOST_NODES] = {0};
    assert_ok(ttmi_study_open(&study, e->data, e->model));
    const ttmi_likelihood likelihood = {
        .data = study.data, .model = study.model, .settings = {.threads = 1}};
    assert_ok(ttmi_relax(&likelihood, 0, log_odds, true, &progress, weights));
    ttmi_study_close(&study);
    size_t wrong = 0;
    for (size_t b = 1, pair = 0; b < e->nodes; b++)
        for (size_t a = 0; a < b; a++, pair++)
            wrong += (weights[pair] > 0.5) != ttcme_network_has_link(e->network, a, b);
    return wrong;
}

TEST(the_relaxation_alone_finds_the_links_under_every_model)
{
    for (ttcme_compartments kind = TTCME_SIS; kind <= TTCME_SEIRS; kind++) {
        epidemic e = epidemic_under(kind, 6, 0.4, kind);
        add_effects(&e);
        simulate_study(&e, (design){.series = 400, .snapshots = 10, .gap = 0.3, .seasonal = true});
        assert_int_equal(wrong_weights(&e), 0);
        epidemic_free(&e);
    }
}

TEST(the_relaxation_learns_from_tests_with_cells_missing_and_nodes_away)
{
    epidemic e = epidemic_under(TTCME_SIRS, 6, 0.4, 3);
    assert_ok(ttcme_model_set_test(e.model, 0.9, 0.99));
    assert_ok(ttcme_model_set_first(e.model, TTCME_FIRST_PREVALENCE, 1.0 / 6));
    const design plan = {
        .series = 400, .snapshots = 12, .gap = 0.25, .tested = true, .missed = 0.15, .away = 0.1};
    simulate_study(&e, plan);
    assert_in_range(ttcme_network_link_count(e.network), 4, 11);
    assert_int_equal(wrong_weights(&e), 0);
    epidemic_free(&e);
}

TEST(outbreaks_of_sir_give_the_network_and_the_rates)
{
    for (uint64_t seed = 0; seed < (SANITIZED ? 1 : 2); seed++) {
        epidemic e = epidemic_under(TTCME_SIR, 7, 0.4, seed);
        assert_ok(ttcme_model_set_rate(e.model, TTCME_RATE_EPSILON, seed ? 0.05 : 0));
        simulate_study(&e, (design){.series = 200, .snapshots = 6, .gap = 1, .seed = seed});
        ttcme_model_destroy(e.model);
        assert_ok(ttcme_model_create(TTCME_SIR, &e.model));
        assert_ok(infer(&e));
        assert_int_equal(wrong_links(&e), 0);
        for (ttcme_rate rate = TTCME_RATE_BETA; rate <= TTCME_RATE_GAMMA; rate++)
            assert_near(ttcme_result_rate(e.result, rate), usual_rates[rate], 0.15);
        epidemic_free(&e);
    }
}

/* Lists the 64 networks of 4 nodes. The problem must agree with ttcme_loglik() on each, and
 * ttcme_infer() must find the best, and each link's share of the posterior. */
static void compare_with_every_network(epidemic *e)
{
    enum { PAIRS = 6 };
    ttc_problem *problem;
    assert_ok(ttcme_problem_create(e->data, e->model, NULL, &problem));
    double values[1 << PAIRS], best = -INFINITY;
    for (int32_t number = 0; number < 1 << PAIRS; number++) {
        int32_t bits[PAIRS];
        for (int k = 0; k < PAIRS; k++)
            bits[k] = number >> k & 1;
        ttcme_network_destroy(e->network);
        assert_ok(ttcme_network_create_from_index(e->data, bits, PAIRS, &e->network));
        assert_ok(ttc_problem_evaluate(problem, bits, 1, &values[number]));
        assert_near(values[number], log_likelihood(e), 1e-9);
        best = fmax(best, values[number]);
    }
    ttc_problem_destroy(problem);

    assert_ok(ttcme_options_set_probabilities(e->options, 1));
    assert_ok(ttcme_options_set_effective_draws(e->options, 100));
    assert_ok(infer(e));
    assert_near(ttcme_result_log_likelihood(e->result), best, 1e-9);
    for (size_t b = 1, pair = 0; b < e->nodes; b++) {
        for (size_t a = 0; a < b; a++, pair++) {
            double sums[2] = {0};
            for (size_t number = 0; number < COUNT(values); number++)
                sums[number >> pair & 1] += exp(values[number] - best);
            assert_near(ttcme_result_link_probability(e->result, a, b),
                        sums[1] / (sums[0] + sums[1]), 0.03);
        }
    }
}

TEST(seirs_with_covariates_matches_a_list_of_all_networks)
{
    for (uint64_t seed = 0; seed < 2; seed++) {
        epidemic e = epidemic_under(TTCME_SEIRS, 4, 0.5, seed);
        add_effects(&e);
        design plan = {.series = 4, .snapshots = 6, .gap = 0.7, .seed = seed};
        plan.seasonal = seed == 1;
        plan.away = plan.seasonal ? 0.1 : 0;
        simulate_study(&e, plan);
        compare_with_every_network(&e);
        epidemic_free(&e);
    }
}

TEST(a_test_with_missing_cells_matches_a_list_of_all_networks)
{
    for (uint64_t seed = 0; seed < 2; seed++) {
        epidemic e = epidemic_under(seed ? TTCME_SIR : TTCME_SIRS, 4, 0.5, seed);
        assert_ok(ttcme_model_set_rate(e.model, TTCME_RATE_EPSILON, seed ? 0 : 0.05));
        assert_ok(ttcme_model_set_test(e.model, 0.85, seed ? 1 : 0.97));
        const design plan = {
            .series = 6, .snapshots = 6, .gap = 0.7, .tested = true, .missed = 0.2, .seed = seed};
        simulate_study(&e, plan);
        compare_with_every_network(&e);
        epidemic_free(&e);
    }
}

/* The search must find the best of the 1,024 networks, with far fewer evaluations, and claim no
 * more unsettled pairs than there are. */
static void compare_search_with_every_network(epidemic *e)
{
    enum { PAIRS = 10, NETWORKS = 1 << PAIRS };
    ttc_problem *problem;
    assert_ok(ttcme_problem_create(e->data, e->model, NULL, &problem));
    double best_by_bit[PAIRS][2];
    for (int k = 0; k < PAIRS; k++)
        best_by_bit[k][0] = best_by_bit[k][1] = -INFINITY;
    for (int32_t number = 0; number < NETWORKS; number++) {
        int32_t bits[PAIRS];
        for (int k = 0; k < PAIRS; k++)
            bits[k] = number >> k & 1;
        double value;
        assert_ok(ttc_problem_evaluate(problem, bits, 1, &value));
        for (int k = 0; k < PAIRS; k++)
            best_by_bit[k][bits[k]] = fmax(best_by_bit[k][bits[k]], value);
    }
    ttc_problem_destroy(problem);
    size_t unsettled = 0, claimed = 0;
    for (int k = 0; k < PAIRS; k++)
        unsettled += fabs(best_by_bit[k][0] - best_by_bit[k][1]) < 3;

    assert_ok(infer(e));
    assert_near(ttcme_result_log_likelihood(e->result), fmax(best_by_bit[0][0], best_by_bit[0][1]),
                1e-6);
    assert_in_range(ttcme_result_evaluations(e->result), 2, NETWORKS / 4);
    for (size_t i = 0; i < ttcme_result_note_count(e->result); i++) {
        const char *claim = strstr(ttcme_result_note(e->result, i), "network: at least ");
        if (claim)
            claimed = strtoul(claim + strlen("network: at least "), NULL, 10);
    }
    assert_in_range(claimed, unsettled / 2, unsettled);
}

TEST(the_search_finds_the_best_network_of_five_nodes_from_coarse_data)
{
    const ttcme_compartments kinds[] = {TTCME_SIS, TTCME_SIR, TTCME_SIS, TTCME_SEIR};
    for (uint64_t seed = 0; seed < (SANITIZED ? 2 : 8); seed++) {
        epidemic e = epidemic_under(kinds[seed % COUNT(kinds)], 5, 0.5, seed);
        design plan = {.series = 10, .snapshots = 6, .gap = 1.5, .seed = seed};
        if (seed % COUNT(kinds) == 2) {
            assert_ok(ttcme_model_set_test(e.model, 0.85, 0.97));
            plan.tested = true;
            plan.missed = 0.15;
        }
        if (seed == 1)
            assert_ok(ttcme_model_set_rate(e.model, TTCME_RATE_EPSILON, 0));
        simulate_study(&e, plan);
        compare_search_with_every_network(&e);
        epidemic_free(&e);
    }
}

/* The true network, with its fitted rates, is one that the search could have ended at. */
TEST(coarse_data_with_unknown_rates_give_a_network_as_likely_as_the_true_one)
{
    for (uint64_t seed = 0; seed < (SANITIZED ? 1 : 10); seed++) {
        epidemic e = epidemic_of(6, TTCME_SHAPE_EMPTY, 1, 0.5, 0.02);
        link_at_random(&e, 0.5, seed);
        add_simulation(&e, 300, 2, 0, seed);
        ttcme_model_destroy(e.model);
        assert_ok(ttcme_model_create(TTCME_SIS, &e.model));
        ttcme_result *truth;
        assert_ok(ttcme_fit(e.data, e.model, e.network, NULL, &truth));
        assert_ok(infer(&e));
        require(ttcme_result_log_likelihood(e.result) > ttcme_result_log_likelihood(truth) - 1e-3);
        ttcme_result_destroy(truth);
        epidemic_free(&e);
    }
}

/* Groups of `nodes` each, with coarse snapshots of a ring. */
static epidemic rings(size_t groups, size_t nodes)
{
    enum { SNAPSHOTS = 40 };
    epidemic e = epidemic_of(nodes, TTCME_SHAPE_RING, 0.7, 0.5, 0.1);
    double times[SNAPSHOTS];
    for (size_t i = 0; i < SNAPSHOTS; i++)
        times[i] = 1.5 * (double)i;
    for (size_t g = 0; g < groups; g++) {
        int8_t states[SNAPSHOTS * MOST_NODES], first[MOST_NODES] = {TTCME_INFECTED};
        assert_ok(ttcme_simulate(e.model, e.network, first, SNAPSHOTS, times, g, states));
        if (g > 0)
            assert_ok(ttcme_data_add_group(e.data, nodes));
        assert_ok(ttcme_data_add_series(e.data, g, SNAPSHOTS, times, states));
    }
    return e;
}

/* Many groups share out the threads, and one group gives them to its candidates. */
TEST(threads_do_not_change_a_search)
{
    for (int many = 0; many < 2; many++) {
        epidemic e = many ? rings(6, 4) : rings(1, 8);
        assert_ok(ttcme_model_set_rate(e.model, TTCME_RATE_BETA, NAN));
        assert_ok(infer(&e));
        ttcme_result *alone = e.result;
        e.result = NULL;
        assert_ok(ttcme_options_set_threads(e.options, 3));
        assert_ok(infer(&e));
        assert_near(ttcme_result_log_likelihood(e.result), ttcme_result_log_likelihood(alone), 0);
        assert_int_equal(ttcme_result_evaluations(e.result), ttcme_result_evaluations(alone));
        ttcme_result_destroy(alone);
        epidemic_free(&e);
    }
}

static size_t size_of_file(const char *path)
{
    size_t size;
    free(read_bytes(path, &size));
    return size;
}

/* A record that a thread missed would be computed again, and make the journal longer. */
TEST(threads_resume_a_search_from_its_journal)
{
    epidemic e = rings(SANITIZED ? 6 : 16, 4);
    assert_ok(ttcme_options_set_journal(e.options, "journal"));
    assert_ok(infer(&e));
    double alone = ttcme_result_log_likelihood(e.result);
    size_t size = size_of_file("journal");
    assert_ok(ttcme_options_set_threads(e.options, 4));
    for (int run = 0; run < 3; run++) {
        assert_ok(infer(&e));
        assert_near(ttcme_result_log_likelihood(e.result), alone, 0);
        assert_int_equal(size_of_file("journal"), size);
    }
    epidemic_free(&e);
}

static int stop_once_searching(const ttcme_result *so_far, void *user)
{
    (void)user;
    return ttcme_result_evaluations(so_far) > 0;
}

TEST(a_search_of_many_groups_can_be_stopped_and_reports_its_budget)
{
    epidemic e = rings(6, 4);
    assert_ok(ttcme_options_set_threads(e.options, 2));
    for (uint64_t budget = 1; budget <= 12; budget++) {
        assert_ok(ttcme_options_set_max_evaluations(e.options, budget));
        assert_ok(infer(&e));
        assert_int_equal(ttcme_result_evaluations(e.result), budget);
        assert_int_equal(ttcme_result_stop(e.result), TTC_STOP_BUDGET);
    }
    assert_ok(ttcme_options_set_max_evaluations(e.options, UINT64_MAX - 1));
    assert_ok(infer(&e));
    assert_int_equal(ttcme_result_stop(e.result), TTC_STOP_COMPLETE);
    epidemic_free(&e);

    e = rings(100, 4);
    assert_ok(ttcme_options_set_threads(e.options, 2));
    assert_ok(ttcme_options_set_progress(e.options, stop_once_searching, NULL));
    assert_ok(infer(&e));
    assert_int_equal(ttcme_result_stop(e.result), TTC_STOP_REQUEST);
    require(isfinite(ttcme_result_log_likelihood(e.result)));
    epidemic_free(&e);
}

TEST(unknown_effects_and_sensitivity_are_estimated_with_the_network)
{
    epidemic e = epidemic_under(TTCME_SIS, 4, 0.5, 1);
    assert_ok(ttcme_model_add_covariate(e.model, TTCME_HAZARD_RECOVERY, "age"));
    assert_ok(ttcme_model_set_effect(e.model, "recovery:age", 1));
    assert_ok(ttcme_model_set_test(e.model, 0.85, 1));
    assert_ok(ttcme_model_set_first(e.model, TTCME_FIRST_PREVALENCE, 0.25));
    simulate_study(&e, (design){.series = 100, .snapshots = 12, .gap = 0.4, .tested = true});
    assert_ok(ttcme_model_set_effect(e.model, "recovery:age", NAN));
    assert_ok(ttcme_model_set_test_unknown(e.model, 1, 0));
    assert_ok(infer(&e));
    assert_int_equal(wrong_links(&e), 0);
    assert_near(ttcme_result_quantity(e.result, "recovery:age", TTCME_STATISTIC_VALUE), 1, 0.4);
    assert_near(ttcme_result_quantity(e.result, "sensitivity", TTCME_STATISTIC_VALUE), 0.85, 0.05);
    epidemic_free(&e);
}

/* With one evaluation, the result is the start. Most infections here have no source that a
 * snapshot shows as infectious. */
TEST(every_kind_of_start_is_feasible_without_outside_infection)
{
    for (int kind = 0; kind < 3; kind++) {
        epidemic e = epidemic_under(TTCME_SEIR, 5, 0.5, 2);
        assert_ok(ttcme_model_set_rate(e.model, TTCME_RATE_EPSILON, 0));
        simulate_study(&e, (design){.series = 10, .snapshots = 2, .gap = 8});
        ttcme_network *empty;
        assert_ok(ttcme_network_create(e.nodes, 0, NULL, &empty));
        assert_ok(ttcme_options_set_start_network(e.options, kind == 2 ? empty : NULL));
        assert_ok(ttcme_options_set_start(e.options, (ttcme_start)(kind % 2)));
        assert_ok(ttcme_options_set_method(e.options, TTC_METHOD_GREEDY));
        assert_ok(ttcme_options_set_max_evaluations(e.options, 1));
        assert_ok(infer(&e));
        require(isfinite(ttcme_result_log_likelihood(e.result)));
        ttcme_network_destroy(empty);
        epidemic_free(&e);
    }
}

TEST(impossible_data_get_a_note_and_no_probabilities)
{
    epidemic e = epidemic_of(3, TTCME_SHAPE_EMPTY, 1, 1, 0);
    add_transition(&e, "000", "100", 1);
    assert_ok(ttcme_options_set_probabilities(e.options, 1));
    assert_ok(infer(&e));
    require(ttcme_result_log_likelihood(e.result) == -INFINITY);
    assert_contains(ttcme_result_note(e.result, 0), "impossible");
    require(isnan(ttcme_result_link_probability(e.result, 0, 1)));
    epidemic_free(&e);
}

TEST(a_start_with_weights_and_directions_is_taken_for_its_links)
{
    epidemic e = epidemic_under(TTCME_SIR, 4, 0.5, 1);
    simulate_study(&e, (design){.series = 10, .snapshots = 4, .gap = 1});
    const int32_t pairs[] = {3, 0, 1, 2};
    const double weights[] = {0.01, 7};
    ttcme_network *start;
    assert_ok(ttcme_network_create_weighted(4, 2, pairs, weights, 1, &start));
    assert_ok(ttcme_options_set_start_network(e.options, start));
    assert_ok(ttcme_options_set_max_evaluations(e.options, 1));
    assert_ok(infer(&e));
    const ttcme_network *found = ttcme_result_network(e.result);
    assert_int_equal(ttcme_network_link_count(found), 2);
    assert_near(ttcme_network_weight(found, 0, 3), 1, 0);
    assert_near(ttcme_network_weight(found, 2, 1), 1, 0);
    ttcme_network_destroy(start);
    epidemic_free(&e);
}

TEST(a_group_that_no_solver_takes_is_named)
{
    enum { NODES = 40 };
    epidemic e = epidemic_under(TTCME_SIRS, 3, 0.5, 1);
    const int8_t cells[2 * NODES] = {TTCME_INFECTED, [NODES] = TTCME_RECOVERED};
    assert_ok(ttcme_data_add_group(e.data, NODES));
    assert_ok(ttcme_data_set_group_name(e.data, 1, "barn"));
    assert_ok(ttcme_data_add_series(e.data, 1, 2, (double[]){0, 1}, cells));
    ttc_problem *problem;
    assert_error(infer(&e), TTC_ERROR_LIMIT, "group barn: cannot search the networks of 40 nodes");
    assert_error(ttcme_problem_create(e.data, e.model, NULL, &problem), TTC_ERROR_LIMIT, "barn");
    assert_ok(ttcme_options_set_solver(e.options, TTCME_SOLVER_APPROX));
    assert_error(infer(&e), TTC_ERROR_UNSUPPORTED, "approx solver");
    epidemic_free(&e);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_relaxation_alone_finds_the_links_under_every_model),
        cmocka_unit_test(the_relaxation_learns_from_tests_with_cells_missing_and_nodes_away),
        cmocka_unit_test(outbreaks_of_sir_give_the_network_and_the_rates),
        cmocka_unit_test(seirs_with_covariates_matches_a_list_of_all_networks),
        cmocka_unit_test(a_test_with_missing_cells_matches_a_list_of_all_networks),
        cmocka_unit_test(the_search_finds_the_best_network_of_five_nodes_from_coarse_data),
        cmocka_unit_test(coarse_data_with_unknown_rates_give_a_network_as_likely_as_the_true_one),
        cmocka_unit_test(threads_do_not_change_a_search),
        cmocka_unit_test(threads_resume_a_search_from_its_journal),
        cmocka_unit_test(a_search_of_many_groups_can_be_stopped_and_reports_its_budget),
        cmocka_unit_test(unknown_effects_and_sensitivity_are_estimated_with_the_network),
        cmocka_unit_test(every_kind_of_start_is_feasible_without_outside_infection),
        cmocka_unit_test(impossible_data_get_a_note_and_no_probabilities),
        cmocka_unit_test(a_start_with_weights_and_directions_is_taken_for_its_links),
        cmocka_unit_test(a_group_that_no_solver_takes_is_named),
    };
    cmocka_set_test_filter(getenv("TESTS"));
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
