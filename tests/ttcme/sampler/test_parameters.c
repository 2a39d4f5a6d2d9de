/* The step that redraws the parameters. Together with the paths' step, it must agree with
 * quadrature of the exact solver's likelihood times the documented priors. */
#include "base/platform/floating.h"
#include "model/scales.h"
#include "sampler/parameters.h"
#include "sampler/paths.h"
#include "sampler/regression.h"
#include "sampler/starting_model.h"
#include "ttcme/general.h"

enum {
    BETA = TTCME_RATE_BETA,
    GAMMA = TTCME_RATE_GAMMA,
    EPSILON = TTCME_RATE_EPSILON,
    SIGMA = TTCME_RATE_SIGMA,
    OMEGA = TTCME_RATE_OMEGA,

    /* The studies have an effect of x on each hazard. */
    SUSCEPTIBILITY = TTMI_FIRST_EFFECT,
    INFECTIVITY,
    RECOVERY,
    OUTSIDE,
    PARAMETERS,

    CELLS = 32,
    WARM_UP = 100,
    BATCHES = 20,
    SWEEPS = SANITIZED ? 200 : 700 /* in a batch */
};

/* A share of the draws may be off by so many standard errors, and by the quadrature's error. */
#define STANDARD_ERRORS 4.0
#define QUADRATURE_ERROR 0.005
#define MAX_STANDARD_ERROR (SANITIZED ? 0.07 : 0.04)

typedef struct {
    const general_study *general;
    epidemic epidemic;
    ttmi_study study;
    ttmi_prior_range ranges[TTMI_MAX_PARAMETERS];
    ttmi_sampling sampling;
    ttmi_draw draw;
    ttmi_path_step *paths;
    ttmi_parameter_step *step;
} fixture;

static general_study *study_of(ttcme_compartments compartments, size_t groups, bool effects,
                               uint64_t seed)
{
    general_plan plan = {.compartments = compartments,
                         .detail = GENERAL_TESTS,
                         .groups = groups,
                         .least_nodes = 2,
                         .most_nodes = general_state_count(compartments) > 2 ? 2 : 3,
                         .longest_gap = 0.6};
    for (;; seed += 1000) {
        general_study *study = general_draw(&plan, seed);
        for (size_t hazard = 0; hazard < GENERAL_HAZARDS; hazard++) {
            study->acts[hazard][0] = effects;
            study->acts[hazard][1] = false;
        }
        if (study->first != TTCME_FIRST_STATIONARY && study->sensitivity < 1 &&
            study->specificity < 1)
            return study;
        free(study);
    }
}

static void open_fixture(fixture *f, const general_study *study, const size_t *unknown,
                         size_t count)
{
    f->general = study;
    f->epidemic = general_epidemic(study);
    assert_ok(ttmi_study_open(&f->study, f->epidemic.data, f->epidemic.model));
    f->sampling = (ttmi_sampling){.data = f->study.data,
                                  .model = f->study.model,
                                  .network = f->epidemic.network,
                                  .transmission_prior = 0.7,
                                  .ranges = f->ranges};
    for (size_t i = 0; i < count; i++)
        f->sampling.model.parameters[unknown[i]] = NAN;
    assert_ok(ttmi_sampling_open(&f->sampling));
    ttmi_model start = ttmi_starting_model(&f->sampling, 1);
    assert_ok(ttmi_draw_open(&f->draw, &f->sampling, &start, 1));
    assert_ok(ttmi_path_step_open(&f->draw, &f->paths));
    assert_ok(ttmi_parameter_step_open(&f->draw, &f->step));
}

static void close_fixture(fixture *f)
{
    ttmi_parameter_step_close(f->step);
    ttmi_path_step_close(f->paths);
    ttmi_draw_close(&f->draw);
    ttmi_sampling_close(&f->sampling);
    ttmi_study_close(&f->study);
    epidemic_free(&f->epidemic);
}

static void sweep(fixture *f, bool warming_up)
{
    assert_ok(ttmi_redraw_paths(f->paths));
    assert_ok(ttmi_redraw_parameters(f->step, warming_up));
}

/* Quadrature. Each parameter has a place on its axis, from 0 to 1, in which the density is smooth.
 */

#define REACH 4.0 /* of an axis, in the standard normal variable that the prior is made from */

static bool has_range(const fixture *f, size_t i) { return f->ranges[i].low < f->ranges[i].high; }

/* The mean of exp(effect * x) over the nodes and the gaps, or over those that are not away. */
static double mean_ratio(const general_study *study, double effect, bool present)
{
    double sum = 0, count = 0;
    for (const general_group *g = study->groups; g < study->groups + study->group_count; g++)
        for (const general_series *s = g->series; s < g->series + g->series_count; s++)
            for (size_t i = 0; i < (s->length - 1) * g->nodes; i++) {
                size_t gap = i / g->nodes, node = i % g->nodes;
                if (present && s->cells[gap][node] == TTCME_AWAY)
                    continue;
                sum += exp(effect * s->covariates[gap].of_node[node][0]);
                count++;
            }
    return sum / count;
}

/* A rate's mean under its default prior, with the covariates at 0. */
static double default_mean(const fixture *f, const ttmi_model *model, size_t rate)
{
    const double *values = model->parameters;
    double mean = exp(f->sampling.priors.of[rate].location);
    if (model->effect_count == 0)
        return mean;
    if (rate == GAMMA)
        return mean / mean_ratio(f->general, values[RECOVERY], false);
    if (rate == EPSILON)
        return mean / mean_ratio(f->general, values[SUSCEPTIBILITY] + values[OUTSIDE], false);
    return mean / mean_ratio(f->general, values[SUSCEPTIBILITY], true) /
           mean_ratio(f->general, values[INFECTIVITY], true);
}

static double value_at(const fixture *f, const ttmi_model *model, size_t i, double place)
{
    double normal = REACH * (2 * place - 1);
    if (has_range(f, i)) {
        double low = ttmi_to_scale(i, f->ranges[i].low), high = ttmi_to_scale(i, f->ranges[i].high);
        return ttmi_from_scale(i, (low + high) / 2 + (high - low) / 2 * normal / 1.96);
    }
    if (ttmi_is_effect(i))
        return 2 * normal / f->sampling.priors.spreads[i - TTMI_FIRST_EFFECT];
    return ttmi_is_rate(i) ? pow(REACH * place, 2) * default_mean(f, model, i) : place;
}

static double prior_at(const fixture *f, size_t i, double place)
{
    if (has_range(f, i) || ttmi_is_effect(i))
        return exp(-pow(REACH * (2 * place - 1), 2) / 2);
    return ttmi_is_rate(i) ? exp(-pow(REACH * place, 2) / 2) : 1;
}

static double likelihood_of(fixture *f, const ttmi_model *model)
{
    const double *values = model->parameters;
    for (ttcme_rate rate = 0; rate <= TTCME_RATE_OMEGA; rate++)
        if (ttmi_has_rate(model, rate))
            assert_ok(ttcme_model_set_rate(f->epidemic.model, rate, values[rate]));
    for (size_t e = 0; e < model->effect_count; e++)
        assert_ok(ttcme_model_set_effect(f->epidemic.model, f->study.effect_names[e],
                                         values[TTMI_FIRST_EFFECT + e]));
    assert_ok(ttcme_model_set_test(f->epidemic.model, values[TTMI_SENSITIVITY],
                                   values[TTMI_SPECIFICITY]));
    return exp(log_likelihood(&f->epidemic));
}

/* The posterior's mass up to the end of each cell of the two axes, and then that of transmission.
 */
enum { TRANSMITS = 2 * CELLS, EVENTS };

typedef struct {
    double of[EVENTS], total;
} masses;

static void add_mass(masses *m, const size_t cells[2], bool transmits, double mass)
{
    for (size_t k = 0; k < 2; k++)
        for (size_t cell = cells[k]; cell < CELLS; cell++)
            m->of[k * CELLS + cell] += mass;
    m->of[TRANSMITS] += transmits ? mass : 0;
    m->total += mass;
}

/* An effect must come before a rate. Beta, if it is unknown, comes last. */
static masses by_quadrature(fixture *f, const size_t unknown[2])
{
    masses m = {0};
    double on = unknown[1] == BETA ? f->sampling.transmission_prior : 1, likelihood_off = 0;
    for (size_t point = 0; point < (size_t)CELLS * CELLS; point++) {
        const size_t cells[2] = {point / CELLS, point % CELLS};
        ttmi_model model = f->study.model;
        double prior = 1, *values = model.parameters;
        for (size_t k = 0; k < 2; k++) {
            double place = ((double)cells[k] + 0.5) / CELLS;
            values[unknown[k]] = value_at(f, &model, unknown[k], place);
            prior *= prior_at(f, unknown[k], place);
        }
        if (values[TTMI_SENSITIVITY] + values[TTMI_SPECIFICITY] < 1 + 1e-9)
            continue;
        add_mass(&m, cells, true, on * prior * likelihood_of(f, &model));
        values[BETA] = 0;
        if (on < 1 && cells[1] == 0)
            likelihood_off = likelihood_of(f, &model);
        add_mass(&m, cells, false, (1 - on) * prior * likelihood_off);
    }
    return m;
}

static masses by_sampling(fixture *f, const size_t unknown[2])
{
    masses m = {0};
    for (int i = 0; i < SWEEPS; i++) {
        sweep(f, false);
        ttmi_model model = ttmi_uncentred(&f->draw.model);
        size_t cells[2] = {0};
        for (size_t k = 0; k < 2; k++)
            while (cells[k] + 1 < CELLS &&
                   model.parameters[unknown[k]] >
                       value_at(f, &model, unknown[k], (double)(cells[k] + 1) / CELLS))
                cells[k]++;
        add_mass(&m, cells, f->draw.transmits, 1);
    }
    return m;
}

typedef struct {
    ttcme_compartments compartments;
    bool effects;
    size_t unknown[2];
    ttmi_prior_range ranges[2];
} problem;

/* Compares the whole distribution function of each unknown, and so its mean and its interval. */
static void check_problem(const problem *p, uint64_t seed)
{
    general_study *study = study_of(p->compartments, 3, p->effects, seed);
    fixture *f = calloc(1, sizeof *f);
    require(f);
    for (size_t k = 0; k < 2; k++)
        f->ranges[p->unknown[k]] = p->ranges[k];
    open_fixture(f, study, p->unknown, 2);
    for (int i = 0; i < WARM_UP; i++)
        sweep(f, true);
    masses exact = by_quadrature(f, p->unknown);
    double means[EVENTS] = {0}, squares[EVENTS] = {0};
    for (int batch = 0; batch < BATCHES; batch++) {
        masses drawn = by_sampling(f, p->unknown);
        for (size_t i = 0; i < EVENTS; i++) {
            means[i] += drawn.of[i] / drawn.total / BATCHES;
            squares[i] += pow(drawn.of[i] / drawn.total, 2) / BATCHES;
        }
    }
    for (size_t i = 0; i < EVENTS; i++) {
        double error = sqrt(fmax(squares[i] - means[i] * means[i], 0) / (BATCHES - 1));
        require(error < MAX_STANDARD_ERROR);
        assert_near(means[i], exact.of[i] / exact.total,
                    STANDARD_ERRORS * error + QUADRATURE_ERROR);
    }
    close_fixture(f);
    free(f);
    free(study);
}

static void check_problems(const problem *problems, size_t count)
{
    TTCI_GUARD_FLOATING();
    for (size_t i = 0; i < count; i += SANITIZED ? 2 : 1)
        check_problem(&problems[i], i);
}

TEST(rates_agree_with_quadrature)
{
    static const problem problems[] = {
        {.compartments = TTCME_SIS, .unknown = {EPSILON, BETA}},
        {.compartments = TTCME_SIS, .unknown = {GAMMA, BETA}},
        {.compartments = TTCME_SIR, .effects = true, .unknown = {EPSILON, BETA}},
        {.compartments = TTCME_SIS, .effects = true, .unknown = {GAMMA, EPSILON}},
        {.compartments = TTCME_SEIRS, .unknown = {SIGMA, OMEGA}},
        {.compartments = TTCME_SI, .unknown = {EPSILON, BETA}, .ranges = {{0.1, 1}, {0.2, 2}}}};
    check_problems(problems, COUNT(problems));
}

TEST(accuracies_agree_with_quadrature)
{
    static const problem problems[] = {
        {.compartments = TTCME_SIS, .unknown = {TTMI_SENSITIVITY, GAMMA}},
        {.compartments = TTCME_SIRS, .unknown = {TTMI_SPECIFICITY, EPSILON}},
        {.compartments = TTCME_SIS,
         .unknown = {TTMI_SENSITIVITY, TTMI_SPECIFICITY},
         .ranges = {{0.6, 0.95}, {0.8, 0.99}}}};
    check_problems(problems, COUNT(problems));
}

TEST(effects_agree_with_quadrature)
{
    static const problem problems[] = {
        {.compartments = TTCME_SIS, .effects = true, .unknown = {INFECTIVITY, BETA}},
        {.compartments = TTCME_SIS, .effects = true, .unknown = {SUSCEPTIBILITY, OUTSIDE}},
        {.compartments = TTCME_SIS, .effects = true, .unknown = {RECOVERY, GAMMA}},
        {.compartments = TTCME_SIRS,
         .effects = true,
         .unknown = {OUTSIDE, EPSILON},
         .ranges = {{-1, 2}, {0.1, 1}}}};
    check_problems(problems, COUNT(problems));
}

static const size_t rates_and_effects[] = {BETA,           GAMMA,       EPSILON,  SIGMA,  OMEGA,
                                           SUSCEPTIBILITY, INFECTIVITY, RECOVERY, OUTSIDE};

/* A wrong gradient leaves the draws right, and only makes them slow. */
TEST(the_gradient_agrees_with_differences)
{
    TTCI_GUARD_FLOATING();
    general_study *study = study_of(TTCME_SEIRS, GENERAL_MAX_GROUPS, true, 1);
    fixture *f = calloc(1, sizeof *f);
    require(f);
    f->ranges[EPSILON] = (ttmi_prior_range){0.1, 1};
    open_fixture(f, study, rates_and_effects, COUNT(rates_and_effects));
    ttci_pool pool = {0};
    ttmi_statistics statistics = {.by_source = true};
    ttmi_regression regression;
    ttmi_regression_open(&regression, &f->draw, &statistics, &pool);
    require(!pool.failed);
    for (int round = 0; round < 20; round++) {
        sweep(f, round < 10);
        require(ttmi_gather_statistics(&statistics, &f->draw));
        double point[PARAMETERS], gradient[PARAMETERS], unused[PARAMETERS], step = 1e-5;
        ttmi_regression_point(&regression, point);
        ttmi_regression_evaluate(&regression, point, gradient);
        for (size_t k = 0; k < COUNT(rates_and_effects); k++) {
            point[k] += step;
            double above = ttmi_regression_evaluate(&regression, point, unused);
            point[k] -= 2 * step;
            double below = ttmi_regression_evaluate(&regression, point, unused);
            point[k] += step;
            assert_near(gradient[k], (above - below) / (2 * step), 1e-5);
        }
    }
    ttmi_statistics_free(&statistics);
    ttci_pool_free(&pool);
    close_fixture(f);
    free(f);
    free(study);
}

/* Time is stretched, the weights shrink, and x is moved far from 0 on a tiny scale. */
#define STRETCH 1e6
#define WEIGHT_UNIT 1e-9
#define X_UNIT 1e-12
#define X_ORIGIN 3000.0

static void change_units_of(general_group *group)
{
    for (size_t node = 0; node < group->nodes; node++) {
        double *constant = &group->constants.of_node[node][0];
        *constant = X_UNIT * (*constant + X_ORIGIN);
        for (size_t other = 0; other < group->nodes; other++)
            group->weights[node][other] *= WEIGHT_UNIT;
    }
    for (general_series *s = group->series; s < group->series + group->series_count; s++)
        for (size_t i = 0; i < s->length; i++) {
            s->times[i] *= STRETCH;
            for (size_t node = 0; node < group->nodes; node++) {
                double *x = &s->covariates[i].of_node[node][0];
                *x = X_UNIT * (*x + X_ORIGIN);
            }
        }
}

/* The model after a few sweeps, with its rates at the mean of x. */
static ttmi_model model_after_sweeps(const general_study *study)
{
    fixture *f = calloc(1, sizeof *f);
    require(f);
    open_fixture(f, study, rates_and_effects, COUNT(rates_and_effects));
    for (int i = 0; i < 20; i++)
        sweep(f, i < 10);
    ttmi_model model = f->draw.model;
    close_fixture(f);
    free(f);
    return model;
}

TEST(no_draw_depends_on_a_unit_or_an_origin)
{
    TTCI_GUARD_FLOATING();
    general_study *study = study_of(TTCME_SEIRS, GENERAL_MAX_GROUPS, true, 2);
    ttmi_model plain = model_after_sweeps(study);
    for (size_t g = 0; g < study->group_count; g++)
        change_units_of(&study->groups[g]);
    ttmi_model scaled = model_after_sweeps(study);
    scaled.parameters[BETA] *= WEIGHT_UNIT;
    for (size_t rate = 0; rate < TTMI_RATES; rate++)
        assert_near(scaled.parameters[rate] * STRETCH / plain.parameters[rate], 1, 1e-3);
    for (size_t i = TTMI_FIRST_EFFECT; i < PARAMETERS; i++)
        assert_near(scaled.parameters[i] * X_UNIT, plain.parameters[i], 1e-3);
    free(study);
}

/* Whatever its effect does, the mean of gamma over the nodes is the square of a standard normal. */
TEST(the_prior_holds_the_rates_when_the_data_say_nothing)
{
    TTCI_GUARD_FLOATING();
    general_study *study = study_of(TTCME_SEIRS, 3, true, 3);
    study->sensitivity = study->specificity = 0.51;
    for (general_group *g = study->groups; g < study->groups + study->group_count; g++)
        for (general_series *s = g->series; s < g->series + g->series_count; s++)
            memset(s->cells, TTCME_NEGATIVE, sizeof s->cells);
    fixture *f = calloc(1, sizeof *f);
    require(f);
    open_fixture(f, study, rates_and_effects, COUNT(rates_and_effects));
    double mean = 0, gap = f->sampling.priors.typical_gap;
    for (int i = 0; i < WARM_UP + BATCHES * SWEEPS; i++) {
        sweep(f, i < WARM_UP);
        ttmi_model model = ttmi_uncentred(&f->draw.model);
        double recoveries =
            gap * model.parameters[GAMMA] * mean_ratio(study, model.parameters[RECOVERY], false);
        require(recoveries < 30);
        mean += recoveries / (WARM_UP + BATCHES * SWEEPS);
    }
    assert_near(mean, 1, 0.3);
    close_fixture(f);
    free(f);
    free(study);
}

TEST(the_first_chances_have_the_mean_of_a_dirichlet)
{
    TTCI_GUARD_FLOATING();
    general_study *study = study_of(TTCME_SIR, 2, false, 4);
    fixture *f = calloc(1, sizeof *f);
    require(f);
    open_fixture(f, study, NULL, 0);
    f->draw.model.first_chosen = false;
    double weights[TTMI_STATES] = {
        [TTCME_SUSCEPTIBLE] = 1, [TTCME_INFECTED] = 1, [TTCME_RECOVERED] = 0.1};
    double means[TTMI_STATES] = {0}, total = 2.1 + (double)f->sampling.track_count;
    for (size_t track = 0; track < f->sampling.track_count; track++)
        weights[f->draw.paths[track].spells[0].state]++;
    for (int i = 0; i < BATCHES * SWEEPS; i++) {
        assert_ok(ttmi_redraw_parameters(f->step, false));
        for (int place = 0; place < TTMI_STATES; place++)
            means[place] += f->draw.first_chances[place] / (BATCHES * SWEEPS);
    }
    for (int place = 0; place < TTMI_STATES; place++)
        assert_near(means[place], weights[place] / total, 0.01);
    close_fixture(f);
    free(f);
    free(study);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rates_agree_with_quadrature),
        cmocka_unit_test(accuracies_agree_with_quadrature),
        cmocka_unit_test(effects_agree_with_quadrature),
        cmocka_unit_test(the_gradient_agrees_with_differences),
        cmocka_unit_test(no_draw_depends_on_a_unit_or_an_origin),
        cmocka_unit_test(the_prior_holds_the_rates_when_the_data_say_nothing),
        cmocka_unit_test(the_first_chances_have_the_mean_of_a_dirichlet),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
