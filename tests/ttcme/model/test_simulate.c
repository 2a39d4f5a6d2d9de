/* The simulator, against closed forms, the likelihood, and the output of release 1.0. */
#include "ttcme/epidemic.h"

enum { S = TTCME_SUSCEPTIBLE, E = TTCME_EXPOSED, I = TTCME_INFECTED, R = TTCME_RECOVERED };
enum { AWAY = TTCME_AWAY, NA = TTCME_MISSING, NEG = TTCME_NEGATIVE, POS = TTCME_POSITIVE };
enum { RUNS = SANITIZED ? 4000 : 20000 };

/* Rates by ttcme_rate: beta, gamma, epsilon, sigma and omega. */
static const double usual_rates[] = {0.9, 0.7, 0.3, 1.3, 0.6};

/* The model takes those of the rates that it has. */
static ttcme_model *model_of(ttcme_compartments compartments, const double *rates)
{
    ttcme_model *model;
    assert_ok(ttcme_model_create(compartments, &model));
    for (ttcme_rate rate = TTCME_RATE_BETA; rate <= TTCME_RATE_OMEGA; rate++)
        if (ttcme_model_has_rate(model, rate))
            assert_ok(ttcme_model_set_rate(model, rate, rates[rate]));
    return model;
}

/* One group, with one series at the times 0, 1, 2, ... */
static epidemic design_of(ttcme_model *model, size_t nodes, ttcme_shape shape, size_t snapshots,
                          const int8_t *cells)
{
    const double times[] = {0, 1, 2, 3};
    epidemic e = {.nodes = nodes, .model = model};
    assert_ok(ttcme_data_create(nodes, &e.data));
    assert_ok(ttcme_data_add_series(e.data, 0, snapshots, times, cells));
    assert_ok(ttcme_network_create_shape(e.data, shape, &e.network));
    return e;
}

enum { MAX_CELLS = 9 };

static ttc_status simulate(const epidemic *e, const int8_t *first, uint64_t seed, int8_t *observed)
{
    int8_t states[MAX_CELLS];
    return ttcme_simulate_series(e->data, 0, 0, e->model, e->network, first, seed, states,
                                 observed);
}

/* The share of runs in which a cell is seen as `value` must be within 4 errors of `chance`. */
static void assert_share(const epidemic *e, const int8_t *first, size_t cell, int8_t value,
                         double chance)
{
    double count = 0;
    for (uint64_t seed = 0; seed < RUNS; seed++) {
        int8_t observed[MAX_CELLS];
        assert_ok(simulate(e, first, seed, observed));
        count += observed[cell] == value;
    }
    assert_near(count / RUNS, chance, 4 * sqrt(chance * (1 - chance) / RUNS));
}

TEST(a_seed_gives_the_epidemic_of_the_first_release)
{
    enum { NODES = 20 };
    const char *const rows[] = {"11100011101010111000", "01101100011000000000",
                                "11001110000010100011", "00110000000100000010"};
    const double times[] = {0, 25, 50, 75, 100};
    const int8_t first[NODES] = {I};
    int8_t states[COUNT(times)][NODES];
    epidemic e = epidemic_of(NODES, TTCME_SHAPE_RING, 1, 0.9, 0.1);
    assert_ok(ttcme_simulate(e.model, e.network, first, COUNT(times), times, 7, states[0]));
    for (size_t i = 0; i < COUNT(rows); i++)
        for (size_t node = 0; node < NODES; node++)
            assert_int_equal(states[i + 1][node], rows[i][node] - '0');
    epidemic_free(&e);
}

TEST(a_latent_node_follows_the_closed_form)
{
    const double gamma = usual_rates[TTCME_RATE_GAMMA], sigma = usual_rates[TTCME_RATE_SIGMA];
    const double infectious = sigma / (sigma - gamma) * (exp(-gamma) - exp(-sigma));
    epidemic e = design_of(model_of(TTCME_SEIR, usual_rates), 1, TTCME_SHAPE_EMPTY, 3,
                           (int8_t[]){S, NEG, S});
    assert_share(&e, (int8_t[]){E}, 2, E, exp(-2 * sigma));
    assert_share(&e, (int8_t[]){E}, 1, POS, infectious);
    assert_ok(ttcme_model_set_test(e.model, 0.8, 0.9));
    assert_share(&e, (int8_t[]){E}, 1, POS, 0.8 * infectious + 0.1 * (1 - infectious));
    epidemic_free(&e);
}

/* Node 0 infects node 1 over a link of weight 0.5, but is away from time 1 to time 2. */
TEST(a_row_of_covariates_or_absences_holds_until_the_next)
{
    epidemic e = design_of(model_of(TTCME_SI, (double[]){0.4, 0, 0}), 2, TTCME_SHAPE_EMPTY, 4,
                           (int8_t[]){S, S, AWAY, S, NA, S, S, S});
    ttcme_network_destroy(e.network);
    assert_ok(
        ttcme_network_create_weighted(2, 1, (int32_t[]){0, 1}, (double[]){0.5}, 1, &e.network));
    assert_ok(
        ttcme_data_set_series_covariate(e.data, 0, 0, "z", (double[]){1, 9, 5, 9, 2, 9, 7, 9}));
    assert_ok(ttcme_model_add_covariate(e.model, TTCME_HAZARD_INFECTIVITY, "z"));
    assert_ok(ttcme_model_set_effect(e.model, "infectivity:z", log(2)));
    assert_share(&e, (int8_t[]){I, S}, 7, S, exp(-0.4 * 0.5 * (2 + 0 + 4)));
    assert_share(&e, (int8_t[]){S, I}, 6, S, 1);
    assert_share(&e, (int8_t[]){I, S}, 2, AWAY, 1);
    assert_share(&e, (int8_t[]){I, S}, 4, NA, 1);
    epidemic_free(&e);
}

/* Nodes 0 and 1 may infect node 2, which is hardly susceptible. Node 0 recovers at once, and takes
 * its huge pressure with it. That of node 1 must not be lost in the subtraction. */
TEST(a_light_link_outlasts_a_heavy_one)
{
    epidemic e = design_of(model_of(TTCME_SIR, (double[]){1, 1e-30, 0}), 3, TTCME_SHAPE_EMPTY, 2,
                           (int8_t[6]){S});
    ttcme_network_destroy(e.network);
    assert_ok(ttcme_network_create_weighted(3, 2, (int32_t[]){0, 2, 1, 2}, (double[]){1e20, 1}, 1,
                                            &e.network));
    assert_ok(ttcme_data_set_covariate(e.data, "z", (double[]){1, 0, 0}));
    assert_ok(ttcme_model_add_covariate(e.model, TTCME_HAZARD_RECOVERY, "z"));
    assert_ok(ttcme_model_set_effect(e.model, "recovery:z", log(1e60)));
    assert_share(&e, (int8_t[]){I, I, S}, 5, S, exp(-1));
    epidemic_free(&e);
}

TEST(first_states_are_drawn_as_the_model_says)
{
    epidemic e =
        design_of(model_of(TTCME_SEIRS, usual_rates), 1, TTCME_SHAPE_EMPTY, 1, (int8_t[]){S});
    assert_share(&e, NULL, 0, E, 0.25);
    assert_ok(ttcme_model_set_first(e.model, TTCME_FIRST_PREVALENCE, 0.1));
    assert_share(&e, NULL, 0, I, 0.1);
    assert_share(&e, NULL, 0, R, 0);
    assert_ok(ttcme_model_set_first(e.model, TTCME_FIRST_STATIONARY, 0));
    assert_share(&e, NULL, 0, R, (1 / 0.6) / (1 / 0.3 + 1 / 1.3 + 1 / 0.7 + 1 / 0.6));
    assert_ok(ttcme_model_set_rate(e.model, TTCME_RATE_OMEGA, 0));
    assert_share(&e, NULL, 0, R, 1);
    assert_ok(ttcme_model_set_rate(e.model, TTCME_RATE_EPSILON, 0));
    assert_share(&e, NULL, 0, S, 1);
    epidemic_free(&e);
}

/* The number infected in a linked pair is a chain of births and deaths, so it has detailed balance.
 */
TEST(a_linked_pair_starts_in_balance)
{
    const double one = 2 * 0.3 / 0.7, two = one * (0.3 + 0.9) / (2 * 0.7);
    epidemic e =
        design_of(model_of(TTCME_SIS, usual_rates), 2, TTCME_SHAPE_CHAIN, 1, (int8_t[]){S, S});
    assert_ok(ttcme_model_set_first(e.model, TTCME_FIRST_STATIONARY, 0));
    assert_share(&e, NULL, 1, I, (one / 2 + two) / (1 + one + two));
    epidemic_free(&e);
}

/* Frequencies against the likelihood */

enum { NODES = 3, SNAPSHOTS = 3 };

/* Tests and states, a node that is away for the second interval, and one never seen at first. */
static const int8_t planned[SNAPSHOTS * NODES] = {NEG, NA, NA, NA, AWAY, NEG, S, NEG, NA};

/* The cells that are observed. An outcome has a digit for each, and the first is the lowest. */
static const size_t seen[] = {0, 5, 6, 7};
enum { DIGITS = POS + 1, OUTCOMES = DIGITS * DIGITS * DIGITS * DIGITS };

static void set_covariates(ttcme_data *data)
{
    assert_ok(ttcme_data_set_covariate(data, "age", (double[]){-1, 0.5, 1}));
    assert_ok(ttcme_data_set_covariate(data, "sex:M", (double[]){1, 0, 1}));
    assert_ok(
        ttcme_data_set_series_covariate(data, 0, 0, "wet", (double[]){0, 0, 1, 1, 1, 0, 0, 1, 1}));
}

static void add_effect(ttcme_model *model, ttcme_hazard hazard, const char *covariate,
                       const char *name, double value)
{
    assert_ok(ttcme_model_add_covariate(model, hazard, covariate));
    assert_ok(ttcme_model_set_effect(model, name, value));
}

static epidemic full_design(ttcme_compartments compartments, ttcme_first first)
{
    epidemic e = design_of(model_of(compartments, usual_rates), NODES, TTCME_SHAPE_EMPTY, SNAPSHOTS,
                           planned);
    ttcme_network_destroy(e.network);
    assert_ok(ttcme_network_create_weighted(NODES, 4, (int32_t[]){0, 1, 1, 0, 1, 2, 2, 0},
                                            (double[]){2, 0.5, 1.5, 0.7}, 1, &e.network));
    set_covariates(e.data);
    add_effect(e.model, TTCME_HAZARD_SUSCEPTIBILITY, "age", "susceptibility:age", -0.4);
    add_effect(e.model, TTCME_HAZARD_INFECTIVITY, "sex", "infectivity:sex:M", 0.6);
    add_effect(e.model, TTCME_HAZARD_OUTSIDE, "wet", "outside:wet", -0.9);
    if (compartments != TTCME_SI)
        add_effect(e.model, TTCME_HAZARD_RECOVERY, "wet", "recovery:wet", 0.5);
    assert_ok(ttcme_model_set_test(e.model, 0.85, 0.95));
    assert_ok(ttcme_model_set_first(e.model, first, 0.3));
    return e;
}

static void count_outcomes(const epidemic *e, double *counts)
{
    for (uint64_t seed = 0; seed < RUNS; seed++) {
        int8_t observed[MAX_CELLS];
        assert_ok(simulate(e, NULL, seed, observed));
        size_t outcome = 0;
        for (size_t i = COUNT(seen); i-- > 0;)
            outcome = outcome * DIGITS + (size_t)observed[seen[i]];
        counts[outcome]++;
    }
}

/* The probability of an outcome's later cells, given its first. */
static double chance_of(const epidemic *e, size_t outcome)
{
    int8_t cells[SNAPSHOTS * NODES];
    memcpy(cells, planned, sizeof cells);
    for (size_t i = 0; i < COUNT(seen); i++, outcome /= DIGITS)
        cells[seen[i]] = (int8_t)(outcome % DIGITS);
    epidemic study = design_of(NULL, NODES, TTCME_SHAPE_EMPTY, SNAPSHOTS, cells);
    set_covariates(study.data);
    assert_ok(ttcme_loglik(study.data, e->model, e->network, NULL, &study.result));
    double chance = exp(ttcme_result_log_likelihood(study.result));
    epidemic_free(&study);
    return chance;
}

/* Pearson's statistic, as a normal deviate by Wilson and Hilferty's cube root. An outcome that
 * never came adds its expected count, which is what the others leave of the total. */
static double misfit(const epidemic *e, const double *counts)
{
    double by_first[DIGITS] = {0}, statistic = RUNS, freedom = -2; /* for the two first results */
    for (size_t outcome = 0; outcome < OUTCOMES; outcome++)
        by_first[outcome % DIGITS] += counts[outcome];
    for (size_t outcome = 0; outcome < OUTCOMES; outcome++) {
        if (counts[outcome] == 0)
            continue;
        double expected = by_first[outcome % DIGITS] * chance_of(e, outcome);
        require(expected > 0);
        statistic += pow(counts[outcome] - expected, 2) / expected - expected;
        freedom++;
    }
    double variance = 2 / (9 * freedom);
    return (cbrt(statistic / freedom) - 1 + variance) / sqrt(variance);
}

TEST(frequencies_match_the_likelihood_of_every_model)
{
    const struct {
        ttcme_compartments compartments;
        ttcme_first first;
    } cases[] = {
        {TTCME_SI, TTCME_FIRST_PREVALENCE},    {TTCME_SIS, TTCME_FIRST_STATIONARY},
        {TTCME_SIS, TTCME_FIRST_UNIFORM},      {TTCME_SIR, TTCME_FIRST_UNIFORM},
        {TTCME_SIRS, TTCME_FIRST_STATIONARY},  {TTCME_SEIR, TTCME_FIRST_PREVALENCE},
        {TTCME_SEIRS, TTCME_FIRST_STATIONARY},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        epidemic e = full_design(cases[i].compartments, cases[i].first);
        double counts[OUTCOMES] = {0};
        count_outcomes(&e, counts);
        assert_near(misfit(&e, counts), 0, 3.5);
        /* The same counts must tell a wrong model from the right one. */
        assert_ok(ttcme_model_set_rate(e.model, TTCME_RATE_BETA, 0.3));
        require(misfit(&e, counts) > 3.5);
        epidemic_free(&e);
    }
}

/* Groups, and errors */

TEST(a_group_runs_as_it_would_alone)
{
    const double times[] = {0, 1, 2};
    const int32_t pairs[] = {0, 1, 2, 3, 3, 2, 3, 4, 4, 2};
    int8_t alone[MAX_CELLS], together[MAX_CELLS], states[MAX_CELLS];
    epidemic e = full_design(TTCME_SEIRS, TTCME_FIRST_STATIONARY), study = {0};
    assert_ok(ttcme_data_create(2, &study.data));
    assert_ok(ttcme_data_add_group(study.data, NODES));
    assert_ok(ttcme_data_add_series(study.data, 1, SNAPSHOTS, times, planned));
    assert_ok(ttcme_data_set_covariate(study.data, "age", (double[]){7, 7, -1, 0.5, 1}));
    assert_ok(ttcme_data_set_covariate(study.data, "sex:M", (double[]){0, 1, 1, 0, 1}));
    assert_ok(ttcme_data_set_series_covariate(study.data, 1, 0, "wet",
                                              (double[]){0, 0, 1, 1, 1, 0, 0, 1, 1}));
    assert_ok(ttcme_network_create_weighted(5, 5, pairs, (double[]){3, 2, 0.5, 1.5, 0.7}, 1,
                                            &study.network));
    for (uint64_t seed = 0; seed < 50; seed++) {
        assert_ok(simulate(&e, NULL, seed, alone));
        assert_ok(ttcme_simulate_series(study.data, 1, 0, e.model, study.network, NULL, seed,
                                        states, together));
        assert_memory_equal(alone, together, sizeof alone);
    }
    ttcme_network_destroy(study.network);
    assert_ok(ttcme_network_create(5, 1, (int32_t[]){1, 2}, &study.network));
    assert_error(
        ttcme_simulate_series(study.data, 1, 0, e.model, study.network, NULL, 0, states, NULL),
        TTC_ERROR_ARGUMENT, "different groups");
    epidemic_free(&study);
    epidemic_free(&e);
}

TEST(what_cannot_be_simulated_is_refused)
{
    int8_t cells[MAX_CELLS] = {S, E, S};
    epidemic e = full_design(TTCME_SIRS, TTCME_FIRST_STATIONARY);
    assert_error(simulate(&e, cells, 0, NULL), TTC_ERROR_ARGUMENT, "first[1]");
    assert_error(ttcme_simulate_series(e.data, 0, 1, e.model, e.network, NULL, 0, cells, NULL),
                 TTC_ERROR_ARGUMENT, "series");
    assert_error(ttcme_simulate_series(e.data, 0, 0, e.model, NULL, NULL, 0, cells, NULL),
                 TTC_ERROR_ARGUMENT, "network");
    assert_error(ttcme_simulate(e.model, e.network, cells, 1, (double[]){0}, 0, cells),
                 TTC_ERROR_ARGUMENT, "a function that takes data");
    assert_ok(ttcme_model_set_effect(e.model, "recovery:wet", NAN));
    assert_error(simulate(&e, NULL, 0, NULL), TTC_ERROR_ARGUMENT, "effect recovery:wet is unknown");
    assert_ok(ttcme_model_set_effect(e.model, "recovery:wet", 1000));
    assert_error(simulate(&e, NULL, 0, NULL), TTC_ERROR_ARGUMENT, "too large");
    assert_ok(ttcme_model_set_effect(e.model, "recovery:wet", 0));
    assert_ok(ttcme_model_set_rate(e.model, TTCME_RATE_EPSILON, 1e-12));
    assert_error(simulate(&e, NULL, 0, NULL), TTC_ERROR_LIMIT, "stationary");
    for (ttcme_rate rate = TTCME_RATE_BETA; rate <= TTCME_RATE_OMEGA; rate++)
        if (ttcme_model_has_rate(e.model, rate))
            assert_ok(ttcme_model_set_rate(e.model, rate, 1e12));
    assert_error(simulate(&e, NULL, 0, NULL), TTC_ERROR_LIMIT, "shorten it");
    epidemic_free(&e);
}

/* Two groups of two linked nodes, with no series. */
static epidemic two_pairs(ttcme_compartments compartments, const double *rates)
{
    epidemic e = {.nodes = 4, .model = model_of(compartments, rates)};
    assert_ok(ttcme_data_create(2, &e.data));
    assert_ok(ttcme_data_add_group(e.data, 2));
    assert_ok(ttcme_network_create_shape(e.data, TTCME_SHAPE_CHAIN, &e.network));
    return e;
}

/* Under SI with no outside source, the second node escapes until t with the chance exp(-beta t). */
TEST(a_study_follows_the_closed_form)
{
    epidemic e = two_pairs(TTCME_SI, (const double[]){2, 0, 0, 0, 0});
    assert_ok(ttcme_simulate_study(e.data, e.model, e.network, 0.3, 0.1, RUNS, 0, 0, 1));
    for (size_t group = 0; group < 2; group++) {
        assert_int_equal(ttcme_data_series_count(e.data, group), RUNS);
        assert_int_equal(ttcme_data_series_length(e.data, group, RUNS - 1), 4);
        assert_near(ttcme_data_series_times(e.data, group, 0)[3], 0.3, 1e-15);
        double escaped = 0;
        for (size_t series = 0; series < RUNS; series++) {
            const int8_t *cells = ttcme_data_series_states(e.data, group, series);
            assert_true(cells[0] == I && cells[1] == S);
            escaped += cells[7] == S;
        }
        assert_near(escaped / RUNS, exp(-0.6), 2 / sqrt(RUNS));
    }
    epidemic_free(&e);
}

TEST(missed_swabs_change_no_other_cell)
{
    epidemic all = two_pairs(TTCME_SIRS, usual_rates), some = two_pairs(TTCME_SIRS, usual_rates);
    assert_ok(ttcme_simulate_study(all.data, all.model, all.network, RUNS, 1, 1, 1, 0, 5));
    assert_ok(ttcme_simulate_study(some.data, some.model, some.network, RUNS, 1, 1, 1, 0.25, 5));
    const int8_t *full = ttcme_data_series_states(all.data, 1, 0);
    const int8_t *thinned = ttcme_data_series_states(some.data, 1, 0);
    double missed = 0;
    for (size_t i = 0; i < RUNS; i++) {
        assert_true(full[i] == NEG || full[i] == POS);
        assert_true(thinned[i] == NA || thinned[i] == full[i]);
        missed += thinned[i] == NA;
    }
    assert_near(missed / RUNS, 0.25, 2 / sqrt(RUNS));
    epidemic_free(&all);
    epidemic_free(&some);
}

TEST(a_bad_study_is_refused)
{
    const struct {
        double duration, step;
        size_t repeats;
        double missed;
        ttc_status status;
        const char *words;
    } cases[] = {
        {NAN, 1, 1, 0, TTC_ERROR_ARGUMENT, "duration"},
        {1, 0, 1, 0, TTC_ERROR_ARGUMENT, "step"},
        {1, 2, 1, 0, TTC_ERROR_ARGUMENT, "longer"},
        {1, 1, 0, 0, TTC_ERROR_ARGUMENT, "repeats"},
        {1, 1, 1, 1, TTC_ERROR_ARGUMENT, "missed"},
        {1e300, 1e-300, 1, 0, TTC_ERROR_LIMIT, "too many"},
    };
    epidemic e = two_pairs(TTCME_SIS, usual_rates);
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_error(ttcme_simulate_study(e.data, e.model, e.network, cases[i].duration,
                                          cases[i].step, cases[i].repeats, 0, cases[i].missed, 0),
                     cases[i].status, cases[i].words);
    assert_error(ttcme_simulate_study(NULL, e.model, e.network, 1, 1, 1, 0, 0, 0),
                 TTC_ERROR_ARGUMENT, "data");
    assert_error(ttcme_simulate_study(e.data, NULL, e.network, 1, 1, 1, 0, 0, 0),
                 TTC_ERROR_ARGUMENT, "model");
    assert_error(ttcme_simulate_study(e.data, e.model, NULL, 1, 1, 1, 0, 0, 0), TTC_ERROR_ARGUMENT,
                 "network");
    assert_int_equal(ttcme_data_series_count(e.data, 0), 0);
    epidemic_free(&e);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_seed_gives_the_epidemic_of_the_first_release),
        cmocka_unit_test(a_latent_node_follows_the_closed_form),
        cmocka_unit_test(a_row_of_covariates_or_absences_holds_until_the_next),
        cmocka_unit_test(a_light_link_outlasts_a_heavy_one),
        cmocka_unit_test(first_states_are_drawn_as_the_model_says),
        cmocka_unit_test(a_linked_pair_starts_in_balance),
        cmocka_unit_test(frequencies_match_the_likelihood_of_every_model),
        cmocka_unit_test(a_group_runs_as_it_would_alone),
        cmocka_unit_test(what_cannot_be_simulated_is_refused),
        cmocka_unit_test(a_study_follows_the_closed_form),
        cmocka_unit_test(missed_swabs_change_no_other_cell),
        cmocka_unit_test(a_bad_study_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
