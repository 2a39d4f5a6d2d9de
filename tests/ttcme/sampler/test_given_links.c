/* The whole sampler on a given network: all the features of a model at once, and absences. */
#include "ttcme/general.h"

#include "base/platform/floating.h"
#include "sampler/priors.h"

static double statistic(const epidemic *e, const char *name, ttcme_statistic which)
{
    return ttcme_result_quantity(e->result, name, which);
}

static double error_of_mean(const epidemic *e, const char *name)
{
    return statistic(e, name, TTCME_STATISTIC_ERROR) /
           sqrt(statistic(e, name, TTCME_STATISTIC_EFFECTIVE_DRAWS));
}

static void sample(epidemic *e, size_t effective_draws)
{
    assert_ok(ttcme_options_set_effective_draws(e->options, effective_draws));
    ttcme_result_destroy(e->result);
    assert_ok(ttcme_sample(e->data, e->model, e->network, e->options, &e->result));
}

/* All the features at once */

enum { BETA, INFECTIVITY, SENSITIVITY, UNKNOWNS };

static const char *const names[UNKNOWNS] = {"beta", "infectivity:y", "sensitivity"};

/* Each unknown's value where its prior, which is normal on its scale, has this standard score. */
static double value_at(size_t unknown, double score)
{
    if (unknown == INFECTIVITY)
        return 1 + 0.7 * score;
    if (unknown == SENSITIVITY)
        return 1 / (1 + exp(-1.5 - 0.5 * score));
    return 0.6 * exp(0.4 * score);
}

static void set_unknowns(epidemic *e, const double values[UNKNOWNS], double specificity)
{
    assert_ok(ttcme_model_set_rate(e->model, TTCME_RATE_BETA, values[BETA]));
    assert_ok(ttcme_model_set_effect(e->model, names[INFECTIVITY], values[INFECTIVITY]));
    if (isnan(values[SENSITIVITY]))
        assert_ok(ttcme_model_set_test_unknown(e->model, 1, 0));
    else
        assert_ok(ttcme_model_set_test(e->model, values[SENSITIVITY], specificity));
}

/* The posterior means, from the exact likelihood on a grid of the priors' standard scores. */
static void integrate(epidemic *e, double specificity, double means[UNKNOWNS])
{
    enum { SIDE = 6, POINTS = SIDE * SIDE * SIDE };
    const double step = 1.25;
    double mass = 0, sums[UNKNOWNS] = {0};
    assert_ok(ttcme_options_set_solver(e->options, TTCME_SOLVER_EXACT));
    for (int point = 0; point < POINTS; point++) {
        double values[UNKNOWNS], log_prior = 0;
        int digits = point;
        for (size_t i = 0; i < UNKNOWNS; i++, digits /= SIDE) {
            double score = step * (digits % SIDE - (SIDE - 1) / 2.0);
            values[i] = value_at(i, score);
            log_prior -= score * score / 2;
        }
        set_unknowns(e, values, specificity);
        double weight = exp(log_prior + log_likelihood(e));
        mass += weight;
        for (size_t i = 0; i < UNKNOWNS; i++)
            sums[i] += weight * values[i];
    }
    for (size_t i = 0; i < UNKNOWNS; i++)
        means[i] = sums[i] / mass;
}

static bool has_cell(const general_study *study, int8_t cell)
{
    for (const general_group *g = study->groups; g < study->groups + study->group_count; g++)
        for (const general_series *s = g->series; s < g->series + g->series_count; s++)
            for (size_t i = 0; i < s->length; i++)
                if (memchr(s->cells[i], cell, g->nodes))
                    return true;
    return false;
}

/* A random study under seir, whose seed is one that gives it every feature. */
static general_study *study_with_everything(void)
{
    const general_plan plan = {.compartments = TTCME_SEIR,
                               .detail = GENERAL_TESTS,
                               .groups = GENERAL_MAX_GROUPS,
                               .least_nodes = 2,
                               .most_nodes = 3,
                               .longest_gap = 1.5};
    const uint64_t seed = 218;
    general_study *study = general_draw(&plan, seed);
    double weight = study->groups[0].weights[0][1];
    require(study->directed && weight != 0 && weight != 1);
    require(study->changes[1] && study->specificity < 1);
    require(has_cell(study, TTCME_AWAY) && has_cell(study, TTCME_MISSING));
    require(has_cell(study, TTCME_POSITIVE) && has_cell(study, TTCME_EXPOSED));
    return study;
}

TEST(seir_with_every_feature_matches_quadrature)
{
    const double normal_quantile = 1.959964;
    general_study *study = study_with_everything();
    for (size_t hazard = 0; hazard < GENERAL_HAZARDS; hazard++)
        study->acts[hazard][0] = study->acts[hazard][1] = true;
    epidemic e = general_epidemic(study);
    double means[UNKNOWNS];
    integrate(&e, study->specificity, means);

    set_unknowns(&e, (double[]){NAN, NAN, NAN}, study->specificity);
    for (size_t i = 0; i < UNKNOWNS; i++)
        assert_ok(ttcme_options_set_parameter_prior(
            e.options, names[i], value_at(i, -normal_quantile), value_at(i, normal_quantile)));
    assert_ok(ttcme_options_set_transmission_prior(e.options, 1));
    sample(&e, 2000);
    for (size_t i = 0; i < UNKNOWNS; i++)
        assert_near(statistic(&e, names[i], TTCME_STATISTIC_VALUE), means[i],
                    4 * error_of_mean(&e, names[i]));
    epidemic_free(&e);
    free(study);
}

/* Absences */

enum { S = TTCME_SUSCEPTIBLE, I = TTCME_INFECTED, AWAY = TTCME_AWAY };

/* Under si, node 0 is infectious, node 1 is infected beside it, and node 2 leaves at once. */
static epidemic ward_with_one_discharge(double beta, double epsilon)
{
    const int8_t cells[3][3] = {{I, S, S}, {I, I, AWAY}, {I, I, AWAY}};
    epidemic e = {.nodes = 3};
    assert_ok(ttcme_model_create(TTCME_SI, &e.model));
    assert_ok(ttcme_model_set_rate(e.model, TTCME_RATE_BETA, beta));
    assert_ok(ttcme_model_set_rate(e.model, TTCME_RATE_EPSILON, epsilon));
    assert_ok(ttcme_data_create(e.nodes, &e.data));
    assert_ok(ttcme_data_add_series(e.data, 0, 3, (double[]){0, 1e-4, 10}, *cells));
    assert_ok(ttcme_network_create(e.nodes, 1, (int32_t[]){0, 1}, &e.network));
    assert_ok(ttcme_options_create(&e.options));
    return e;
}

/* The model infects node 2 from outside after it has left, which is no infection of the study. */
TEST(infections_while_away_are_not_in_the_share_transmitted)
{
    const double beta = 3, epsilon = 1;
    epidemic e = ward_with_one_discharge(beta, epsilon);
    sample(&e, 2000);
    assert_near(statistic(&e, "transmitted", TTCME_STATISTIC_VALUE), beta / (beta + epsilon),
                4 * error_of_mean(&e, "transmitted"));
    epidemic_free(&e);
}

/* Two nodes are followed for 10, and one for 1e-4. Four cells are observed after the first. */
TEST(time_away_does_not_stretch_the_typical_gap)
{
    TTCI_GUARD_FLOATING();
    epidemic e = ward_with_one_discharge(NAN, NAN);
    ttmi_priors priors;
    ttmi_set_priors(&priors, e.data, &(ttmi_model){.compartments = TTCME_SI}, e.network, NULL);
    assert_near(priors.typical_gap, (2 * 10 + 1e-4) / 4, 1e-12);
    epidemic_free(&e);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(seir_with_every_feature_matches_quadrature),
        cmocka_unit_test(infections_while_away_are_not_in_the_share_transmitted),
        cmocka_unit_test(time_away_does_not_stretch_the_typical_gap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
