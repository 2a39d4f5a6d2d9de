/* Fits whose answers have closed forms. Each series has two snapshots, a unit of time apart, and
 * one node that may change, so the likelihood is a product of binomials. */
#include "fitting.h"

enum { S = TTCME_SUSCEPTIBLE, I = TTCME_INFECTED, R = TTCME_RECOVERED };

#define Z_95 1.959963984540054

/* A likelihood-ratio interval ends where the log-likelihood has fallen by this much. */
#define FALL_95 (Z_95 * Z_95 / 2)

/* How near an estimate, its error and its interval must be, in standard errors. */
#define TOLERANCE 0.005

/* Of so many nodes, so many changed. */
typedef struct {
    int nodes, events;
} trial;

static const trial slow = {120, 30}, fast = {80, 44};

static double chance_of(trial t) { return (double)t.events / t.nodes; }

static double rate_of(trial t) { return -log1p(-chance_of(t)); }

/* By the delta method. */
static double log_rate_error(trial t)
{
    return sqrt(chance_of(t) / (1 - chance_of(t)) / t.nodes) / rate_of(t);
}

static double binomial(trial t, double chance)
{
    return t.events * log(chance) + (t.nodes - t.events) * log1p(-chance);
}

static double best_binomial(trial t) { return binomial(t, chance_of(t)); }

static trial pooled(trial a, trial b) { return (trial){a.nodes + b.nodes, a.events + b.events}; }

/* Adds series of the one node of group 0, with this value of the covariate "z". */
static void add_trial(study *s, trial t, int8_t from, int8_t changed, int8_t unchanged, double z)
{
    for (int i = 0; i < t.nodes; i++) {
        size_t series = ttcme_data_series_count(s->data, 0);
        const int8_t cells[] = {from, i < t.events ? changed : unchanged};
        assert_ok(ttcme_data_add_series(s->data, 0, 2, (double[]){0, 1}, cells));
        assert_ok(ttcme_data_set_series_covariate(s->data, 0, series, "z", (double[]){z, z}));
    }
}

/* Recoveries under SIR, at two values of a covariate that acts on them. */
static study recoveries(trial first, double first_z, trial second, double second_z)
{
    study s = study_of(TTCME_SIR, 1);
    assert_ok(ttcme_model_set_rate(s.model, TTCME_RATE_BETA, 0));
    assert_ok(ttcme_model_set_rate(s.model, TTCME_RATE_EPSILON, 0));
    assert_ok(ttcme_model_add_covariate(s.model, TTCME_HAZARD_RECOVERY, "z"));
    add_trial(&s, first, I, R, I, first_z);
    add_trial(&s, second, I, R, I, second_z);
    return s;
}

static void assert_effect(const study *s, const char *name, double effect, double error)
{
    assert_near(value_of(s, name), effect, TOLERANCE * error);
    assert_near(error_of(s, name), error, TOLERANCE * error);
    assert_near(low_of(s, name), effect - Z_95 * error, TOLERANCE * error);
    assert_near(high_of(s, name), effect + Z_95 * error, TOLERANCE * error);
}

/* For a quantity whose interval is symmetric in its logarithm. */
static void assert_positive(const study *s, const char *name, double value, double log_error)
{
    double tolerance = TOLERANCE * log_error;
    assert_near(log(value_of(s, name)), log(value), tolerance);
    assert_near(error_of(s, name) / value_of(s, name), log_error, tolerance);
    assert_near(log(low_of(s, name)), log(value) - Z_95 * log_error, tolerance);
    assert_near(log(high_of(s, name)), log(value) + Z_95 * log_error, tolerance);
}

static double log_hazard_ratio(void) { return log(rate_of(fast) / rate_of(slow)); }

static double log_hazard_ratio_error(void)
{
    return hypot(log_rate_error(slow), log_rate_error(fast));
}

TEST(a_rate_its_hazard_ratio_and_the_duration_match_the_closed_form)
{
    study s = recoveries(slow, 0, fast, 1);
    fit(&s);
    assert_positive(&s, "gamma", rate_of(slow), log_rate_error(slow));
    assert_positive(&s, "duration", 1 / rate_of(slow), log_rate_error(slow));
    assert_effect(&s, "recovery:z", log_hazard_ratio(), log_hazard_ratio_error());
    double best = best_binomial(slow) + best_binomial(fast);
    assert_near(ttcme_result_log_likelihood(s.result), best, 1e-6);
    assert_near(ttcme_result_aic(s.result), 2 * 2 - 2 * best, 1e-5);
    assert_true(isnan(ttcme_result_transmission_p_value(s.result)));
    assert_int_equal(ttcme_result_note_count(s.result), 0);
    study_free(&s);
}

TEST(a_given_effect_has_no_error_and_does_not_count_in_the_aic)
{
    study s = recoveries(slow, 0, fast, 1);
    assert_ok(ttcme_model_set_effect(s.model, "recovery:z", log_hazard_ratio()));
    fit(&s);
    double log_error = 1 / hypot(1 / log_rate_error(slow), 1 / log_rate_error(fast));
    assert_positive(&s, "gamma", rate_of(slow), log_error);
    assert_near(value_of(&s, "recovery:z"), log_hazard_ratio(), 0);
    assert_true(isnan(error_of(&s, "recovery:z")));
    assert_near(ttcme_result_aic(s.result), 2 - 2 * (best_binomial(slow) + best_binomial(fast)),
                1e-5);
    study_free(&s);
}

TEST(the_scale_of_a_covariate_does_not_matter)
{
    /* Ages in days, calendar years, seconds since 1970, and concentrations. */
    const double values[][2] = {{1500, 14000}, {2010, 2020}, {1.6e9, 1.7e9}, {2e-9, -1e-9}};
    for (size_t i = 0; i < COUNT(values); i++) {
        double first = values[i][0], second = values[i][1], span = second - first;
        study s = recoveries(slow, first, fast, second);
        fit(&s);
        assert_effect(&s, "recovery:z", log_hazard_ratio() / span,
                      log_hazard_ratio_error() / fabs(span));

        /* The logarithm of gamma is extrapolated along a line to a covariate of 0. */
        assert_positive(&s, "gamma", rate_of(slow) * exp(-first * log_hazard_ratio() / span),
                        hypot(second * log_rate_error(slow), first * log_rate_error(fast)) /
                            fabs(span));
        assert_near(ttcme_result_log_likelihood(s.result),
                    best_binomial(slow) + best_binomial(fast), 1e-6);
        study_free(&s);
    }
}

TEST(an_effect_stands_when_the_rate_at_year_zero_cannot_be_written)
{
    for (int step = -1; step <= 1; step += 2) {
        study s = recoveries(slow, 2020, fast, 2020 + step);
        fit(&s);
        assert_effect(&s, "recovery:z", step * log_hazard_ratio(), log_hazard_ratio_error());
        assert_near(ttcme_result_log_likelihood(s.result),
                    best_binomial(slow) + best_binomial(fast), 1e-6);
        assert_contains(note_with(&s, "Subtract a typical value"), "gamma");
        study_free(&s);
    }
}

TEST(a_category_with_no_events_is_named_and_spoils_nothing_else)
{
    const trial none = {40, 0};
    study s = recoveries(slow, 0, none, 1);
    fit(&s);
    assert_positive(&s, "gamma", rate_of(slow), log_rate_error(slow));
    assert_near(ttcme_result_log_likelihood(s.result), best_binomial(slow), 0.01);
    assert_contains(note_with(&s, "too few events"), "recovery:z");

    /* The interval holds the likelihood-ratio one. */
    assert_true(high_of(&s, "recovery:z") > log(FALL_95 / none.nodes / rate_of(slow)));
    assert_true(low_of(&s, "recovery:z") < -20);
    study_free(&s);
}

TEST(a_reference_category_with_no_events_is_named)
{
    study s = recoveries((trial){40, 0}, 0, slow, 1);
    fit(&s);
    assert_near(value_of(&s, "gamma") * exp(value_of(&s, "recovery:z")), rate_of(slow), 1e-3);
    assert_contains(note_with(&s, "too few events"), "recovery:z");
    assert_true(low_of(&s, "gamma") < 1e-9);
    assert_true(high_of(&s, "gamma") > 0.9 * FALL_95 / 40);
    study_free(&s);
}

/* Infections under SI of nodes without links. */
static study infections(void)
{
    study s = study_of(TTCME_SI, 1);
    add_trial(&s, slow, S, I, S, 0);
    add_trial(&s, fast, S, I, S, 1);
    return s;
}

TEST(what_the_data_cannot_touch_is_left_out)
{
    study s = infections();
    assert_ok(ttcme_model_add_covariate(s.model, TTCME_HAZARD_INFECTIVITY, "z"));
    assert_ok(ttcme_model_set_test_unknown(s.model, 1, 0));
    fit(&s);
    const char *const untouched[] = {"beta", "infectivity:z", "sensitivity"};
    for (size_t i = 0; i < COUNT(untouched); i++) {
        assert_true(isnan(value_of(&s, untouched[i])));
        assert_contains(note_with(&s, untouched[i]), "leaves it out");
    }
    trial all = pooled(slow, fast);
    assert_positive(&s, "epsilon", rate_of(all), log_rate_error(all));
    assert_near(ttcme_result_aic(s.result), 2 - 2 * best_binomial(all), 1e-5);
    assert_true(isnan(ttcme_result_transmission_p_value(s.result)));
    assert_true(isnan(value_of(&s, "duration")));
    study_free(&s);
}

TEST(two_effects_on_one_hazard_cannot_be_told_apart)
{
    study s = infections();
    assert_ok(ttcme_model_add_covariate(s.model, TTCME_HAZARD_SUSCEPTIBILITY, "z"));
    assert_ok(ttcme_model_add_covariate(s.model, TTCME_HAZARD_OUTSIDE, "z"));
    fit(&s);
    assert_contains(note_with(&s, "cannot be told apart"), "susceptibility:z, outside:z.");
    assert_true(isinf(error_of(&s, "susceptibility:z")) && isinf(error_of(&s, "outside:z")));
    assert_near(value_of(&s, "susceptibility:z") + value_of(&s, "outside:z"), log_hazard_ratio(),
                1e-3);
    assert_positive(&s, "epsilon", rate_of(slow), log_rate_error(slow));
    assert_near(ttcme_result_aic(s.result), 2 * 2 - 2 * (best_binomial(slow) + best_binomial(fast)),
                1e-5);
    study_free(&s);
}

TEST(a_constant_covariate_cannot_be_told_from_its_rate)
{
    study s = recoveries(slow, 3, fast, 3);
    fit(&s);
    assert_contains(note_with(&s, "cannot be told apart"), "gamma, recovery:z.");
    assert_true(isinf(error_of(&s, "gamma")) && isinf(error_of(&s, "recovery:z")));
    assert_near(ttcme_result_log_likelihood(s.result), best_binomial(pooled(slow, fast)), 1e-6);
    study_free(&s);
}

/* Under SI, some nodes live alone, and others with one who is infected. */
static study exposures(trial alone, trial exposed)
{
    study s = study_of(TTCME_SI, 1);
    add_trial(&s, alone, S, I, S, 0);
    assert_ok(ttcme_data_add_group(s.data, 2));
    for (int i = 0; i < exposed.nodes; i++)
        assert_ok(ttcme_data_add_series(s.data, 1, 2, (double[]){0, 1},
                                        (int8_t[]){I, S, I, i < exposed.events ? I : S}));
    return s;
}

TEST(the_test_of_transmission_compares_two_binomials)
{
    const trial exposed = {80, 33};
    study s = exposures(slow, exposed);
    fit(&s);
    double beta = rate_of(exposed) - rate_of(slow);
    double error =
        hypot(rate_of(exposed) * log_rate_error(exposed), rate_of(slow) * log_rate_error(slow));
    assert_near(value_of(&s, "beta"), beta, TOLERANCE * error);
    assert_near(error_of(&s, "beta"), error, TOLERANCE * error);

    /* The test is one-sided, since beta cannot be negative. */
    double null = best_binomial(pooled(slow, exposed));
    double gain = best_binomial(slow) + best_binomial(exposed) - null;
    assert_near(ttcme_result_null_log_likelihood(s.result), null, 1e-4);
    assert_near(ttcme_result_transmission_p_value(s.result), erfc(sqrt(gain)) / 2, 1e-5);
    study_free(&s);
}

TEST(without_an_excess_of_infections_beta_is_at_its_boundary)
{
    const trial exposed = {80, 16};
    study s = exposures(slow, exposed);
    fit(&s);
    double null = best_binomial(pooled(slow, exposed));
    assert_near(value_of(&s, "beta"), 0, 1e-3);
    assert_near(ttcme_result_log_likelihood(s.result), null, 0.01);
    assert_near(ttcme_result_transmission_p_value(s.result), 1, 0);
    assert_near(low_of(&s, "beta"), 0, 0);

    /* The profile likelihood at the interval's upper end, over a grid of epsilon. */
    double profile = -INFINITY;
    for (int i = 1; i < 1000; i++)
        profile = fmax(profile, binomial(slow, -expm1(-i / 1000.0)) +
                                    binomial(exposed, -expm1(-i / 1000.0 - high_of(&s, "beta"))));
    assert_near(null - profile, FALL_95, 0.1);
    study_free(&s);
}

/* Tests of nodes whose states are known and do not change. An event is a right result. */
static study validation(trial infected, trial healthy)
{
    study s = study_of(TTCME_SI, 1);
    assert_ok(ttcme_model_set_rate(s.model, TTCME_RATE_BETA, 0));
    assert_ok(ttcme_model_set_rate(s.model, TTCME_RATE_EPSILON, 0));
    assert_ok(ttcme_model_set_test_unknown(s.model, 1, 1));
    add_trial(&s, infected, I, TTCME_POSITIVE, TTCME_NEGATIVE, 0);
    add_trial(&s, healthy, S, TTCME_NEGATIVE, TTCME_POSITIVE, 0);
    return s;
}

/* The interval is symmetric in the logit. */
static void assert_accuracy(const study *s, const char *name, trial t)
{
    double p = chance_of(t), error = sqrt(p * (1 - p) / t.nodes);
    double odds_ratio = exp(Z_95 * error / (p * (1 - p)));
    assert_near(value_of(s, name), p, TOLERANCE * error);
    assert_near(error_of(s, name), error, TOLERANCE * error);
    assert_near(low_of(s, name), p / (p + (1 - p) * odds_ratio), TOLERANCE * error);
    assert_near(high_of(s, name), p / (p + (1 - p) / odds_ratio), TOLERANCE * error);
}

TEST(sensitivity_and_specificity_are_binomial_shares)
{
    const trial infected = {100, 70}, healthy = {150, 141};
    study s = validation(infected, healthy);
    fit(&s);
    assert_accuracy(&s, "sensitivity", infected);
    assert_accuracy(&s, "specificity", healthy);
    assert_int_equal(ttcme_result_note_count(s.result), 0);
    study_free(&s);
}

TEST(a_test_that_never_errs_has_an_interval_up_to_one)
{
    const char *const names[] = {"sensitivity", "specificity"};
    const trial perfect = {100, 100}, imperfect = {150, 135};
    for (size_t i = 0; i < 2; i++) {
        study s = i == 0 ? validation(perfect, imperfect) : validation(imperfect, perfect);
        fit(&s);
        assert_near(value_of(&s, names[i]), 1, 1e-4);
        assert_near(high_of(&s, names[i]), 1, 0);
        assert_near(low_of(&s, names[i]), exp(-FALL_95 / perfect.nodes), 1e-3);
        assert_contains(note_with(&s, names[i]), "from 1");
        assert_accuracy(&s, names[1 - i], imperfect);
        study_free(&s);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_rate_its_hazard_ratio_and_the_duration_match_the_closed_form),
        cmocka_unit_test(a_given_effect_has_no_error_and_does_not_count_in_the_aic),
        cmocka_unit_test(the_scale_of_a_covariate_does_not_matter),
        cmocka_unit_test(an_effect_stands_when_the_rate_at_year_zero_cannot_be_written),
        cmocka_unit_test(a_category_with_no_events_is_named_and_spoils_nothing_else),
        cmocka_unit_test(a_reference_category_with_no_events_is_named),
        cmocka_unit_test(what_the_data_cannot_touch_is_left_out),
        cmocka_unit_test(two_effects_on_one_hazard_cannot_be_told_apart),
        cmocka_unit_test(a_constant_covariate_cannot_be_told_from_its_rate),
        cmocka_unit_test(the_test_of_transmission_compares_two_binomials),
        cmocka_unit_test(without_an_excess_of_infections_beta_is_at_its_boundary),
        cmocka_unit_test(sensitivity_and_specificity_are_binomial_shares),
        cmocka_unit_test(a_test_that_never_errs_has_an_interval_up_to_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
