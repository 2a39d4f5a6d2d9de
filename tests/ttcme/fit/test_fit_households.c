/* Fits of simulated households of two, with covariates and an imperfect test, beside a likelihood
 * that shares nothing with the library's: dense matrices, and the forward algorithm. */
#include "fitting.h"

enum { S = TTCME_SUSCEPTIBLE, I = TTCME_INFECTED, E = TTCME_EXPOSED, R = TTCME_RECOVERED };
enum { MEMBERS = 2, SWABS = 8, STATES = 4, PAIRS = STATES * STATES, TAYLOR_TERMS = 30 };

/* The reference takes the logarithms of rates, and the logit of the sensitivity. */
enum { SENSITIVITY = TTCME_RATE_OMEGA + 1, INFECTIVITY, RECOVERY, PARAMETERS };
static const char *const names[PARAMETERS] = {
    "beta", "gamma", "epsilon", "sigma", "omega", "sensitivity", "infectivity:z", "recovery:z"};
static const double truth[PARAMETERS] = {0.4, 0.3, 0.1, 0.6, 0.3, 0.85, 0.4, -0.3};
static const double covariate[MEMBERS] = {0, 1};
#define SPECIFICITY 0.97
#define PREVALENCE 0.3

/* The state that follows each; one that is never left follows itself. */
static const int next_state[][STATES] = {
    [TTCME_SI] = {[S] = I, [E] = E, [I] = I, [R] = R},
    [TTCME_SIS] = {[S] = I, [E] = E, [I] = S, [R] = R},
    [TTCME_SIR] = {[S] = I, [E] = E, [I] = R, [R] = R},
    [TTCME_SIRS] = {[S] = I, [E] = E, [I] = R, [R] = S},
    [TTCME_SEIR] = {[S] = E, [E] = I, [I] = R, [R] = R},
    [TTCME_SEIRS] = {[S] = E, [E] = I, [I] = R, [R] = S},
};

typedef struct {
    double at[PAIRS][PAIRS];
} matrix;

static int state_of(int pair, int member) { return member ? pair / STATES : pair % STATES; }

static double rate_of_leaving(const double *x, int pair, int member)
{
    int other = 1 - member;
    double from_other = exp(x[TTCME_RATE_BETA] + x[INFECTIVITY] * covariate[other]);
    const double rates[STATES] = {
        [S] = exp(x[TTCME_RATE_EPSILON]) + (state_of(pair, other) == I ? from_other : 0),
        [E] = exp(x[TTCME_RATE_SIGMA]),
        [I] = exp(x[TTCME_RATE_GAMMA] + x[RECOVERY] * covariate[member]),
        [R] = exp(x[TTCME_RATE_OMEGA]),
    };
    return rates[state_of(pair, member)];
}

/* Over a unit of time, by Taylor's series. */
static matrix propagator(ttcme_compartments compartments, const double *x)
{
    matrix term = {0};
    for (int pair = 0; pair < PAIRS; pair++)
        term.at[pair][pair] = 1;
    matrix sum = term;
    for (int power = 1; power <= TAYLOR_TERMS; power++) {
        matrix next = {0};
        for (int pair = 0; pair < PAIRS; pair++) {
            for (int member = 0; member < MEMBERS; member++) {
                int own = state_of(pair, member);
                int to = pair + (next_state[compartments][own] - own) * (member ? STATES : 1);
                double rate = rate_of_leaving(x, pair, member) / power;
                for (int start = 0; start < PAIRS; start++) {
                    next.at[start][to] += term.at[start][pair] * rate;
                    next.at[start][pair] -= term.at[start][pair] * rate;
                }
            }
        }
        term = next;
        for (int start = 0; start < PAIRS; start++)
            for (int end = 0; end < PAIRS; end++)
                sum.at[start][end] += term.at[start][end];
    }
    return sum;
}

/* Weighs the chances of the pairs of states by a snapshot, and returns their sum. */
static double observe(double *chances, const int8_t *cells, double sensitivity)
{
    double sum = 0;
    for (int pair = 0; pair < PAIRS; pair++) {
        for (int member = 0; member < MEMBERS; member++) {
            double positive = state_of(pair, member) == I ? sensitivity : 1 - SPECIFICITY;
            bool is_positive = cells[member] == TTCME_POSITIVE || cells[member] == I;
            chances[pair] *= is_positive ? positive : 1 - positive;
        }
        sum += chances[pair];
    }
    return sum;
}

static double dense_likelihood(const study *s, ttcme_compartments compartments, const double *x)
{
    const matrix step = propagator(compartments, x);
    const double first[STATES] = {[S] = 1 - PREVALENCE, [I] = PREVALENCE};
    double sensitivity = 1 / (1 + exp(-x[SENSITIVITY])), total = 0;
    for (size_t series = 0; series < ttcme_data_series_count(s->data, 0); series++) {
        const int8_t *cells = ttcme_data_series_states(s->data, 0, series);
        double chances[PAIRS];
        for (int pair = 0; pair < PAIRS; pair++)
            chances[pair] = first[state_of(pair, 0)] * first[state_of(pair, 1)];
        double of_first = observe(chances, cells, sensitivity), of_all = of_first;
        for (size_t swab = 1; swab < SWABS; swab++) {
            double later[PAIRS] = {0};
            for (int start = 0; start < PAIRS; start++)
                for (int end = 0; end < PAIRS; end++)
                    later[end] += chances[start] * step.at[start][end];
            memcpy(chances, later, sizeof chances);
            of_all = observe(chances, cells + swab * MEMBERS, sensitivity);
        }
        total += log(of_all / of_first);
    }
    return total;
}

/* A model with the true test, and with the true rates if they are wanted. */
static study pair_under(ttcme_compartments compartments, bool with_rates)
{
    study s = study_of(compartments, MEMBERS);
    assert_ok(ttcme_data_set_covariate(s.data, "z", covariate));
    assert_ok(ttcme_model_set_test(s.model, truth[SENSITIVITY], SPECIFICITY));
    for (ttcme_rate rate = 0; with_rates && rate <= TTCME_RATE_OMEGA; rate++)
        if (ttcme_model_has_rate(s.model, rate))
            assert_ok(ttcme_model_set_rate(s.model, rate, truth[rate]));
    return s;
}

static void add_households(study *s, study *source, size_t households, uint64_t seed)
{
    const double times[SWABS] = {0, 1, 2, 3, 4, 5, 6, 7};
    int8_t cells[SWABS * MEMBERS], states[SWABS * MEMBERS];
    memset(cells, TTCME_NEGATIVE, sizeof cells);
    assert_ok(ttcme_data_add_series(source->data, 0, SWABS, times, cells));
    ttcme_network *network;
    assert_ok(ttcme_network_create_shape(source->data, TTCME_SHAPE_COMPLETE, &network));
    for (size_t house = 0; house < households; house++) {
        assert_ok(ttcme_simulate_series(source->data, 0, 0, source->model, network, NULL,
                                        seed * households + house, states, cells));
        assert_ok(ttcme_data_add_series(s->data, 0, SWABS, times, cells));
    }
    ttcme_network_destroy(network);
}

static void add_effects(const study *s, bool known)
{
    assert_ok(ttcme_model_set_first(s->model, TTCME_FIRST_PREVALENCE, PREVALENCE));
    assert_ok(ttcme_model_add_covariate(s->model, TTCME_HAZARD_INFECTIVITY, "z"));
    assert_ok(ttcme_model_set_effect(s->model, "infectivity:z", known ? truth[INFECTIVITY] : NAN));
    if (!ttcme_model_has_rate(s->model, TTCME_RATE_GAMMA))
        return;
    assert_ok(ttcme_model_add_covariate(s->model, TTCME_HAZARD_RECOVERY, "z"));
    assert_ok(ttcme_model_set_effect(s->model, "recovery:z", known ? truth[RECOVERY] : NAN));
}

/* The fit on the reference's scales. A parameter that the model lacks has 0 for both. */
static void read_fit(const study *s, double *x, double *errors)
{
    for (int i = 0; i < PARAMETERS; i++) {
        double value = value_of(s, names[i]), error = error_of(s, names[i]);
        if (isnan(value)) {
            x[i] = errors[i] = 0;
        } else if (i > SENSITIVITY) {
            x[i] = value;
            errors[i] = error;
        } else {
            double complement = i == SENSITIVITY ? 1 - value : 1;
            x[i] = log(value / complement);
            errors[i] = error / (value * complement);
        }
    }
}

/* Central differences of the dense likelihood. An absent parameter gets a curvature of 1. */
static void differentiate(const study *s, ttcme_compartments compartments, const double *x,
                          const double *errors, double *gradient, matrix *curvature)
{
    const double step = 1e-3;
    for (int i = 0; i < PARAMETERS; i++) {
        for (int j = 0; j <= i; j++) {
            double corners[4];
            for (int corner = 0; corner < 4; corner++) {
                double moved[PARAMETERS];
                memcpy(moved, x, sizeof moved);
                moved[i] += corner & 1 ? step : -step;
                moved[j] += corner & 2 ? step : -step;
                corners[corner] = dense_likelihood(s, compartments, moved);
            }
            curvature->at[i][j] = curvature->at[j][i] =
                (corners[1] + corners[2] - corners[0] - corners[3]) / (4 * step * step);
            if (j == i)
                gradient[i] = (corners[3] - corners[0]) / (4 * step);
        }
        if (errors[i] == 0)
            curvature->at[i][i] = 1;
    }
}

/* In place, by Gauss and Jordan's method, for a matrix that is positive definite. */
static void invert(matrix *m)
{
    for (int k = 0; k < PARAMETERS; k++) {
        double pivot = m->at[k][k];
        require(pivot > 0);
        m->at[k][k] = 1;
        for (int j = 0; j < PARAMETERS; j++)
            m->at[k][j] /= pivot;
        for (int i = 0; i < PARAMETERS; i++) {
            if (i == k)
                continue;
            double factor = m->at[i][k];
            m->at[i][k] = 0;
            for (int j = 0; j < PARAMETERS; j++)
                m->at[i][j] -= factor * m->at[k][j];
        }
    }
}

static void assert_dense_maximum(const study *s, ttcme_compartments compartments)
{
    double x[PARAMETERS], errors[PARAMETERS], gradient[PARAMETERS];
    read_fit(s, x, errors);
    double best = dense_likelihood(s, compartments, x), dimension = 0;
    assert_near(ttcme_result_log_likelihood(s->result), best, 1e-6);
    matrix covariance = {0};
    differentiate(s, compartments, x, errors, gradient, &covariance);
    invert(&covariance);
    for (int i = 0; i < PARAMETERS; i++) {
        if (errors[i] == 0)
            continue;
        double newton_step = 0, error = sqrt(covariance.at[i][i]);
        for (int j = 0; j < PARAMETERS; j++)
            newton_step += covariance.at[i][j] * gradient[j];
        assert_near(newton_step / error, 0, 0.01);
        assert_near(errors[i] / error, 1, 0.02);
        dimension++;
    }
    assert_near(ttcme_result_aic(s->result), 2 * (dimension - best), 1e-5);
}

TEST(every_model_is_fitted_to_the_maximum_and_curvature_of_the_dense_likelihood)
{
    for (size_t i = SANITIZED ? TTCME_SEIRS : 0; i < COUNT(next_state); i++) {
        ttcme_compartments compartments = (ttcme_compartments)i;
        study source = pair_under(compartments, true), s = pair_under(compartments, false);
        add_effects(&source, true);
        add_effects(&s, false);
        assert_ok(ttcme_model_set_test_unknown(s.model, 1, 0));
        add_households(&s, &source, 500, i);
        fit(&s);
        assert_dense_maximum(&s, compartments);

        /* The null is the fit with beta given as 0. The effect on infectivity goes with beta, so
         * the test has two degrees of freedom, and their tail is an exponential. */
        double best = ttcme_result_log_likelihood(s.result);
        double null = ttcme_result_null_log_likelihood(s.result);
        assert_near(log(ttcme_result_transmission_p_value(s.result)), null - best, 1e-5);
        assert_ok(ttcme_model_set_rate(s.model, TTCME_RATE_BETA, 0));
        fit(&s);
        assert_near(null, ttcme_result_log_likelihood(s.result), 0.01);
        study_free(&s);
        study_free(&source);
    }
}

/* In this small study, the climb from the first guess ends at a local maximum. */
TEST(a_fit_is_no_worse_than_the_one_without_transmission)
{
    study source = pair_under(TTCME_SEIR, true), s = pair_under(TTCME_SEIR, false);
    add_effects(&source, true);
    assert_ok(ttcme_model_set_first(s.model, TTCME_FIRST_PREVALENCE, PREVALENCE));
    assert_ok(ttcme_model_set_test_unknown(s.model, 1, 0));
    add_households(&s, &source, 15, 8);
    fit(&s);
    double best = ttcme_result_log_likelihood(s.result);
    assert_ok(ttcme_model_set_rate(s.model, TTCME_RATE_BETA, 0));
    fit(&s);
    assert_true(best > ttcme_result_log_likelihood(s.result) - 0.01);
    study_free(&s);
    study_free(&source);
}

/* Refits from the stationary state, and returns the largest move of a rate in standard errors. */
static double shift_by_stationary_start(study *s)
{
    double before[PARAMETERS], errors[PARAMETERS], after[PARAMETERS], later_errors[PARAMETERS];
    read_fit(s, before, errors);
    assert_ok(ttcme_model_set_first(s->model, TTCME_FIRST_STATIONARY, 0));
    fit(s);
    read_fit(s, after, later_errors);
    double largest = 0;
    for (int rate = 0; rate <= TTCME_RATE_EPSILON; rate++)
        largest = fmax(largest, fabs(expm1(after[rate] - before[rate])) / errors[rate]);
    return largest;
}

TEST(the_note_names_first_when_that_moves_an_estimate_by_half_its_error)
{
    size_t noted = 0, silent = 0;
    for (uint64_t seed = 0; seed < 30; seed++) {
        study source = pair_under(TTCME_SIS, true), s = pair_under(TTCME_SIS, false);
        assert_ok(ttcme_model_set_first(source.model, TTCME_FIRST_STATIONARY, 0));
        assert_ok(
            ttcme_model_set_rate(source.model, TTCME_RATE_EPSILON, 0.03 + 0.005 * (double)seed));
        add_households(&s, &source, 100, seed);
        fit(&s);
        bool has_note = *note_with(&s, "--first stationary");
        double shift = shift_by_stationary_start(&s);
        assert_string_equal(note_with(&s, "--first"), "");

        /* The note goes by a rougher refit, so it may fall either way near the threshold. */
        if (fabs(shift - 0.5) > 0.03 && has_note != (shift > 0.5))
            fail_now("seed %d: the shift is %g, and the note %d", (int)seed, shift, has_note);
        noted += has_note;
        silent += !has_note;
        study_free(&s);
        study_free(&source);
    }
    assert_true(noted >= 5 && silent >= 5);
}

TEST(the_note_is_only_for_a_first_state_that_is_in_doubt_and_was_not_chosen)
{
    const ttcme_compartments models[] = {TTCME_SIS, TTCME_SIR};
    const char *const advice[] = {"--first stationary", "--first at the prevalence"};
    for (size_t i = 0; i < COUNT(models); i++) {
        study source = pair_under(models[i], true), s = pair_under(models[i], false);
        assert_ok(ttcme_model_set_first(source.model, TTCME_FIRST_PREVALENCE, 0.05));
        assert_ok(ttcme_model_set_rate(source.model, TTCME_RATE_EPSILON, 0.02));
        add_households(&s, &source, 200, 1);
        fit(&s);
        assert_contains(note_with(&s, "--first"), advice[i]);
        if (models[i] == TTCME_SIS) {
            assert_ok(ttcme_model_set_test(s.model, 1, 1));
        } else {
            assert_ok(ttcme_model_set_first(s.model, TTCME_FIRST_UNIFORM, 0));
        }
        fit(&s);
        assert_string_equal(note_with(&s, "--first"), "");
        study_free(&s);
        study_free(&source);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fit_is_no_worse_than_the_one_without_transmission),
        cmocka_unit_test(
            every_model_is_fitted_to_the_maximum_and_curvature_of_the_dense_likelihood),
        cmocka_unit_test(the_note_names_first_when_that_moves_an_estimate_by_half_its_error),
        cmocka_unit_test(the_note_is_only_for_a_first_state_that_is_in_doubt_and_was_not_chosen),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
