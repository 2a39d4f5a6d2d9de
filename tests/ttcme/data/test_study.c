/* General models, weighted networks and covariates from arrays, and how they meet in a study. */
#include "scratch.h"
#include "ttcme/epidemic.h"

#define assert_refused(call, words) assert_error(call, TTC_ERROR_ARGUMENT, words)

enum { S = TTCME_SUSCEPTIBLE, E = TTCME_EXPOSED, I = TTCME_INFECTED, R = TTCME_RECOVERED };

TEST(each_model_has_its_own_rates)
{
    /* Beta, gamma, epsilon, sigma and omega. */
    const char *const has[] = {
        [TTCME_SIS] = "11100",  [TTCME_SI] = "10100",   [TTCME_SIR] = "11100",
        [TTCME_SIRS] = "11101", [TTCME_SEIR] = "11110", [TTCME_SEIRS] = "11111"};
    for (size_t kind = 0; kind < COUNT(has); kind++) {
        ttcme_model *model;
        assert_ok(ttcme_model_create((ttcme_compartments)kind, &model));
        for (ttcme_rate rate = TTCME_RATE_BETA; rate <= TTCME_RATE_OMEGA; rate++) {
            assert_int_equal(ttcme_model_has_rate(model, rate), has[kind][rate] == '1');
            assert_int_equal(ttcme_model_set_rate(model, rate, 1) == TTC_OK,
                             has[kind][rate] == '1');
        }
        ttcme_model_destroy(model);
    }
}

TEST(what_a_model_cannot_be_is_refused)
{
    ttcme_model *model;
    assert_refused(ttcme_model_create(TTCME_SEIRS + 1, &model), "compartments");
    assert_null(model);
    assert_ok(ttcme_model_create(TTCME_SI, &model));
    assert_refused(ttcme_model_set_rate(model, TTCME_RATE_GAMMA, 1), "si has no rate gamma");
    assert_refused(ttcme_model_set_rate(model, TTCME_RATE_OMEGA + 1, 1), "no ttcme_rate");
    assert_refused(ttcme_model_set_rate(model, TTCME_RATE_BETA, -1), "beta is -1");
    assert_refused(ttcme_model_add_covariate(model, TTCME_HAZARD_RECOVERY, "age"), "no recovery");
    assert_refused(ttcme_model_add_covariate(model, TTCME_HAZARD_OUTSIDE + 1, "age"), "hazard");
    assert_refused(ttcme_model_add_covariate(model, TTCME_HAZARD_OUTSIDE, NULL), "covariate");
    assert_refused(ttcme_model_set_effect(model, "outside:age", -INFINITY), "finite");
    assert_refused(ttcme_model_set_first(model, TTCME_FIRST_STATIONARY, 0), "model si");
    assert_refused(ttcme_model_set_first(model, TTCME_FIRST_PREVALENCE, 1.5), "from 0 to 1");
    assert_refused(ttcme_model_set_first(model, TTCME_FIRST_PREVALENCE, NAN), "from 0 to 1");
    assert_refused(ttcme_model_set_test_unknown(NULL, 1, 1), "model");
    for (int i = 0; i < 64; i++) {
        char name[16];
        snprintf(name, sizeof name, "z%d", i);
        assert_ok(ttcme_model_add_covariate(model, TTCME_HAZARD_OUTSIDE, name));
    }
    assert_ok(ttcme_model_add_covariate(model, TTCME_HAZARD_OUTSIDE, "z0"));
    assert_error(ttcme_model_add_covariate(model, TTCME_HAZARD_OUTSIDE, "more"), TTC_ERROR_LIMIT,
                 "64 effects");
    ttcme_model_destroy(model);
}

TEST(weights_are_kept_by_direction)
{
    const int32_t pairs[] = {2, 0, 0, 1, 1, 2, 2, 0};
    const double weights[] = {3, 0.5, 0, 3};
    for (int directed = 0; directed < 2; directed++) {
        ttcme_network *network;
        assert_ok(ttcme_network_create_weighted(3, 4, pairs, weights, directed, &network));
        assert_int_equal(ttcme_network_link_count(network), 2);
        assert_near(ttcme_network_weight(network, 2, 0), 3, 0);
        assert_near(ttcme_network_weight(network, 0, 2), directed ? 0 : 3, 0);
        assert_near(ttcme_network_weight(network, 1, 0), directed ? 0 : 0.5, 0);
        assert_near(ttcme_network_weight(network, 1, 2), 0, 0);
        assert_near(ttcme_network_weight(network, 0, 3), 0, 0);
        require(ttcme_network_has_link(network, 0, 2) && !ttcme_network_has_link(network, 1, 2));
        ttcme_network_destroy(network);
    }
}

TEST(bad_weights_are_refused)
{
    const int32_t both_ways[] = {0, 1, 1, 0};
    const double bad[] = {-1, NAN, INFINITY, 1e-200}, other[] = {2, 0};
    ttcme_network *network;
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_refused(ttcme_network_create_weighted(2, 1, both_ways, &bad[i], 0, &network),
                       "weights[0]");
    for (size_t i = 0; i < COUNT(other); i++) {
        const double weights[] = {1, other[i]};
        assert_refused(ttcme_network_create_weighted(2, 2, both_ways, weights, 0, &network),
                       "two weights");
        assert_null(network);
        assert_ok(ttcme_network_create_weighted(2, 2, both_ways, weights, 1, &network));
        assert_near(ttcme_network_weight(network, 1, 0), other[i], 0);
        ttcme_network_destroy(network);
    }
}

/* Two nodes stay susceptible from time 0 to 3, so the log-likelihood is minus the sum of their
 * hazards. Epsilon is 0.1, and `covariate` acts on it. */
static epidemic escapes(const char *covariate)
{
    epidemic e = epidemic_of(2, TTCME_SHAPE_CHAIN, 1, 0, 0.1);
    assert_ok(ttcme_data_add_series(e.data, 0, 3, (double[]){0, 1, 3}, (int8_t[6]){S}));
    assert_ok(ttcme_model_add_covariate(e.model, TTCME_HAZARD_OUTSIDE, covariate));
    return e;
}

TEST(the_last_covariate_set_holds_and_a_series_own_comes_first)
{
    epidemic e = escapes("z");
    assert_ok(ttcme_model_set_effect(e.model, "outside:z", log(2)));
    assert_ok(ttcme_data_set_covariate(e.data, "z", (double[]){5, 5}));
    assert_ok(ttcme_data_set_covariate(e.data, "z", (double[]){0, 1}));
    assert_near(log_likelihood(&e), -0.1 * 3 * (1 + 2), 1e-9);
    assert_ok(ttcme_data_set_series_covariate(e.data, 0, 0, "z", (double[6]){0}));
    assert_ok(ttcme_data_set_series_covariate(e.data, 0, 0, "z", (double[]){0, 1, 2, 0, 9, 9}));
    assert_ok(ttcme_data_set_covariate(e.data, "z", (double[]){3, 0}));
    double first = -0.1 * ((1 + 2) + 2 * (4 + 1));
    assert_near(log_likelihood(&e), first, 1e-9);
    add_transition(&e, "00", "00", 1);
    assert_near(log_likelihood(&e), first - 0.1 * (8 + 1), 1e-9);
    epidemic_free(&e);
}

TEST(a_category_has_an_effect_for_each_value)
{
    epidemic e = escapes("site");
    assert_ok(ttcme_data_set_covariate(e.data, "site:b", (double[]){1, 0}));
    assert_ok(ttcme_data_set_covariate(e.data, "sites", (double[]){1, 1}));
    assert_ok(ttcme_data_set_covariate(e.data, "site:c", (double[]){0, 1}));
    assert_ok(ttcme_model_set_effect(e.model, "outside:site:c", log(5)));
    assert_refused(evaluate(&e), "effect outside:site:b is unknown");
    assert_ok(ttcme_model_set_effect(e.model, "outside:site:b", log(2)));
    assert_near(log_likelihood(&e), -0.1 * 3 * (2 + 5), 1e-9);
    assert_ok(ttcme_model_set_effect(e.model, "outside:site", 1));
    assert_refused(evaluate(&e), "it has outside:site:b, outside:site:c");
    epidemic_free(&e);
}

TEST(covariates_that_are_bad_or_lacking_are_refused)
{
    epidemic e = escapes("z");
    assert_ok(ttcme_model_set_effect(e.model, "outside:z", 1));
    assert_refused(ttcme_data_set_covariate(e.data, "z", (double[]){0, NAN}), "value 1");
    assert_refused(ttcme_data_set_covariate(e.data, NULL, (double[]){0, 0}), "name");
    assert_refused(ttcme_data_set_series_covariate(e.data, 0, 1, "z", (double[6]){0}), "series");
    assert_refused(ttcme_data_set_series_covariate(e.data, 1, 0, "z", (double[6]){0}), "group");
    assert_refused(ttcme_data_set_series_covariate(NULL, 0, 0, "z", (double[6]){0}), "data");
    assert_refused(ttcme_data_set_series_covariate(e.data, 0, 0, "z", (double[6]){[5] = INFINITY}),
                   "value 5");
    assert_refused(evaluate(&e), "no covariate 'z'");
    assert_ok(ttcme_data_set_covariate(e.data, "z", (double[]){0, 1000}));
    assert_refused(evaluate(&e), "too large");
    assert_ok(ttcme_data_set_covariate(e.data, "z", (double[]){0, 1}));
    assert_ok(ttcme_data_add_group(e.data, 1));
    assert_ok(ttcme_data_add_series(e.data, 1, 1, (double[]){0}, (int8_t[]){S}));
    assert_refused(evaluate(&e), "group 2 has no values of the covariate 'z'");
    epidemic_free(&e);
}

TEST(a_state_that_the_model_lacks_is_named)
{
    epidemic e = epidemic_of(2, TTCME_SHAPE_CHAIN, 1, 1, 0.1);
    assert_ok(ttcme_data_add_series(e.data, 0, 2, (double[]){0, 4}, (int8_t[]){S, I, S, R}));
    assert_refused(evaluate(&e), "node 2 of group 1 is in state R at time 4");
    epidemic_free(&e);
}

TEST(under_sis_tests_and_states_are_the_same)
{
    const int8_t tests[] = {TTCME_POSITIVE, TTCME_NEGATIVE, S, TTCME_POSITIVE};
    epidemic by_state = epidemic_of(2, TTCME_SHAPE_CHAIN, 1, 0.5, 0.1);
    epidemic by_test = epidemic_of(2, TTCME_SHAPE_CHAIN, 1, 0.5, 0.1);
    add_transition(&by_state, "10", "01", 1);
    assert_ok(ttcme_data_add_series(by_test.data, 0, 2, (double[]){0, 1}, tests));
    assert_near(log_likelihood(&by_test), dense_log_likelihood(&by_state), 1e-9);
    assert_memory_equal(ttcme_data_series_states(by_test.data, 0, 0), tests, sizeof tests);
    epidemic_free(&by_state);
    epidemic_free(&by_test);
}

/* Transitions and forecasts */

/* Under SIR, node 0 may infect node 1 at the rate `passing`, and recovers at the rate `healing`.
 * Node 1 recovers at the rate 0.5. */
static const double passing = 0.4 * 3 * 2, healing = 0.5 * 4;

static epidemic one_way_pair(ttcme_solver solver)
{
    epidemic e = {.nodes = 2};
    assert_ok(ttcme_model_create(TTCME_SIR, &e.model));
    assert_ok(ttcme_model_set_rate(e.model, TTCME_RATE_BETA, 0.4));
    assert_ok(ttcme_model_set_rate(e.model, TTCME_RATE_GAMMA, 0.5));
    assert_ok(ttcme_model_set_rate(e.model, TTCME_RATE_EPSILON, 0));
    assert_ok(ttcme_model_add_covariate(e.model, TTCME_HAZARD_INFECTIVITY, "z"));
    assert_ok(ttcme_model_add_covariate(e.model, TTCME_HAZARD_RECOVERY, "z"));
    assert_ok(ttcme_model_set_effect(e.model, "infectivity:z", log(2)));
    assert_ok(ttcme_model_set_effect(e.model, "recovery:z", log(4)));
    assert_ok(ttcme_data_create(2, &e.data));
    assert_ok(ttcme_data_set_covariate(e.data, "z", (double[]){1, 0}));
    assert_ok(ttcme_network_create_weighted(2, 1, (int32_t[]){0, 1}, (double[]){3}, 1, &e.network));
    assert_ok(ttcme_options_create(&e.options));
    assert_ok(ttcme_options_set_solver(e.options, solver));
    return e;
}

static ttc_status transition(const epidemic *e, const int8_t *from, const int8_t *to, double *value)
{
    return ttcme_transition_with_covariates(e->data, e->model, e->network, from, to, 1, e->options,
                                            value);
}

static ttc_status forecast(const epidemic *e, ttcme_state state, double chances[2])
{
    return ttcme_forecast_state(e->data, e->model, e->network, (int8_t[]){I, S}, 1, state,
                                e->options, chances);
}

TEST(transitions_and_forecasts_follow_the_closed_form)
{
    const double either = passing + healing, spared = healing / either * (1 - exp(-either));
    for (ttcme_solver solver = TTCME_SOLVER_AUTO; solver <= TTCME_SOLVER_TT; solver++) {
        epidemic e = one_way_pair(solver);
        double value, chances[2];
        assert_ok(transition(&e, (int8_t[]){I, S}, (int8_t[]){R, S}, &value));
        assert_near(value, log(spared), 1e-5);
        assert_ok(transition(&e, (int8_t[]){S, I}, (int8_t[]){I, I}, &value));
        assert_near(value, -INFINITY, 0);
        assert_ok(forecast(&e, TTCME_SUSCEPTIBLE, chances));
        assert_near(chances[0], 0, 1e-5);
        assert_near(chances[1], spared + exp(-either), 1e-5);
        assert_ok(forecast(&e, TTCME_RECOVERED, chances));
        assert_near(chances[0], 1 - exp(-healing), 1e-5);
        assert_ok(forecast(&e, TTCME_INFECTED, chances));
        assert_near(chances[1], passing / (either - 0.5) * (exp(-0.5) - exp(-either)), 1e-5);
        epidemic_free(&e);
    }
}

TEST(bad_questions_about_an_interval_are_refused)
{
    const int8_t from[] = {I, S};
    double values[2];
    epidemic e = one_way_pair(TTCME_SOLVER_AUTO);
    assert_refused(forecast(&e, TTCME_EXPOSED, values), "no state of the model sir");
    assert_refused(forecast(&e, TTCME_POSITIVE, values), "no state of the model sir");
    assert_refused(transition(&e, from, (int8_t[]){I, E}, values), "to[1]");
    assert_refused(ttcme_transition(e.model, e.network, from, from, 1, NULL, values), "takes data");
    assert_ok(ttcme_model_set_effect(e.model, "recovery:z", 1000));
    assert_refused(transition(&e, from, from, values), "too large");
    assert_ok(ttcme_data_add_group(e.data, 1));
    assert_refused(transition(&e, from, from, values), "the data have 3");
    ttcme_network_destroy(e.network);
    assert_ok(ttcme_network_create(3, 0, NULL, &e.network));
    assert_refused(transition(&e, (int8_t[3]){S}, (int8_t[3]){S}, values), "for every node");
    epidemic_free(&e);
}

/* Journals */

/* Fits beta to a series of the pair, and gives the log-likelihood. */
static ttc_status fit_pair(epidemic *e, const char *journal, double *value)
{
    ttcme_result *result = NULL;
    assert_ok(ttcme_model_set_rate(e->model, TTCME_RATE_BETA, NAN));
    assert_ok(ttcme_options_set_journal(e->options, journal));
    ttc_status status = ttcme_fit(e->data, e->model, e->network, e->options, &result);
    *value = ttcme_result_log_likelihood(result);
    ttcme_result_destroy(result);
    return status;
}

static void replace_link(epidemic *e, const int32_t *pairs, double weight, int directed)
{
    ttcme_network_destroy(e->network);
    assert_ok(ttcme_network_create_weighted(2, 1, pairs, &weight, directed, &e->network));
}

TEST(a_journal_never_serves_the_value_of_another_study)
{
    const double times[] = {0, 0.2, 0.5};
    const int8_t series[][6] = {{I, S, I, I, R, I}, {I, S, I, S, R, S}, {S, I, S, I, S, R}};
    epidemic e = one_way_pair(TTCME_SOLVER_AUTO);
    for (size_t i = 0; i < COUNT(series); i++)
        assert_ok(ttcme_data_add_series(e.data, 0, 3, times, series[i]));

    /* Other networks share the journal, each with its own records. */
    const struct {
        double weight;
        int directed;
    } links[] = {{3, 1}, {3, 1}, {0.7, 1}, {3, 0}, {1, 0}};
    double recorded, fresh;
    for (size_t i = 0; i < COUNT(links); i++) {
        replace_link(&e, (int32_t[]){0, 1}, links[i].weight, links[i].directed);
        assert_ok(fit_pair(&e, "journal", &recorded));
        assert_ok(fit_pair(&e, NULL, &fresh));
        assert_near(recorded, fresh, 0);
    }

    /* Other effects or covariates are another study, and the journal says so. */
    assert_ok(ttcme_model_set_effect(e.model, "recovery:z", 1));
    assert_error(fit_pair(&e, "journal", &recorded), TTC_ERROR_FORMAT, "journal");
    assert_ok(ttcme_model_set_effect(e.model, "recovery:z", log(4)));
    assert_ok(ttcme_data_set_covariate(e.data, "z", (double[]){1, 0.5}));
    assert_error(fit_pair(&e, "journal", &recorded), TTC_ERROR_FORMAT, "journal");
    assert_ok(ttcme_data_set_covariate(e.data, "z", (double[]){1, 0}));
    assert_ok(fit_pair(&e, "journal", &recorded));
    assert_ok(ttcme_data_set_series_covariate(e.data, 0, 1, "z", (double[]){1, 0, 2, 0, 1, 0}));
    assert_error(fit_pair(&e, "journal", &recorded), TTC_ERROR_FORMAT, "journal");
    epidemic_free(&e);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_model_has_its_own_rates),
        cmocka_unit_test(what_a_model_cannot_be_is_refused),
        cmocka_unit_test(weights_are_kept_by_direction),
        cmocka_unit_test(bad_weights_are_refused),
        cmocka_unit_test(the_last_covariate_set_holds_and_a_series_own_comes_first),
        cmocka_unit_test(a_category_has_an_effect_for_each_value),
        cmocka_unit_test(covariates_that_are_bad_or_lacking_are_refused),
        cmocka_unit_test(a_state_that_the_model_lacks_is_named),
        cmocka_unit_test(under_sis_tests_and_states_are_the_same),
        cmocka_unit_test(transitions_and_forecasts_follow_the_closed_form),
        cmocka_unit_test(bad_questions_about_an_interval_are_refused),
        cmocka_unit_test(a_journal_never_serves_the_value_of_another_study),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
