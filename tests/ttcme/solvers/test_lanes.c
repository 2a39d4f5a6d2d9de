/* Small parts in vector lanes: values against the dense reference, and derivatives against its
 * central differences, at every level of processor. */
#include "ttcme/general.h"

#include "base/platform/floating.h"
#include "model/scales.h"
#include "solvers/exact/dispatch.h"
#include "solvers/lanes/lanes.h"

#define VALUE_ERROR 1e-9
#define DERIVATIVE_ERROR 2e-6
#define STEP 1e-5

enum { MOST_PARTS = GENERAL_MAX_GROUPS, MOST_LINKS = GENERAL_MAX_NODES * GENERAL_MAX_NODES };

/* An epidemic with each group as one part, and the results of the lanes for them. */
typedef struct {
    epidemic e;
    ttmi_study study;
    ttmi_parts parts;
    double values[MOST_PARTS], by_parameter[MOST_PARTS * TTMI_MAX_PARAMETERS];
    double by_weight[MOST_LINKS];
} problem;

static problem *open_problem(epidemic e)
{
    problem *p = calloc(1, sizeof *p);
    assert_non_null(p);
    p->e = e;
    TTCI_GUARD_FLOATING();
    assert_ok(ttmi_study_open(&p->study, e.data, e.model));
    for (size_t g = 0; g < p->study.data->group_count; g++) {
        const ttmi_group *group = &p->study.data->groups[g];
        const ttcme_network *network;
        assert_ok(ttmi_keep_group_network(&p->parts, group, e.network, &network));
        assert_ok(ttmi_add_whole_group(&p->parts, g, group, network));
        p->parts.list[g].solver = &ttmi_exact_solver;
    }
    return p;
}

static void close_problem(problem *p)
{
    ttmi_parts_free(&p->parts);
    ttmi_study_close(&p->study);
    epidemic_free(&p->e);
    free(p);
}

static ttmi_lane_job job_for(problem *p, bool derivatives)
{
    return (ttmi_lane_job){.model = &p->study.model,
                           .parts = p->parts.list,
                           .count = p->parts.count,
                           .threads = 1,
                           .level = TTMI_BEST_LEVEL,
                           .takes_all = true,
                           .values = p->values,
                           .by_parameter = derivatives ? p->by_parameter : NULL};
}

/* The sum of the values. */
static double solve(ttmi_lane_job job)
{
    TTCI_GUARD_FLOATING();
    assert_ok(ttmi_solve_in_lanes(&job));
    double sum = 0;
    for (size_t i = 0; i < job.count; i++)
        sum += job.values[i];
    return sum;
}

static double derivative(const problem *p, size_t parameter)
{
    double sum = 0;
    for (size_t i = 0; i < p->parts.count; i++)
        sum += p->by_parameter[i * ttmi_parameter_count(&p->study.model) + parameter];
    return sum;
}

static void compare(uint64_t seed, const char *what, double got, double wanted, double tolerance)
{
    if (isnan(got) || fabs(got - wanted) > tolerance * (1 + fabs(wanted)))
        fail_now("seed %llu, %s: %.12g, not %.12g", (unsigned long long)seed, what, got, wanted);
}

/* Where the reference keeps one of the library's parameters. */
static double *place_of(general_study *study, const problem *p, size_t parameter)
{
    if (ttmi_is_rate(parameter))
        return &study->rates[parameter];
    if (!ttmi_is_effect(parameter))
        return parameter == TTMI_SENSITIVITY ? &study->sensitivity : &study->specificity;
    size_t effect = parameter - TTMI_FIRST_EFFECT;
    const char *name = p->study.effect_names[effect];
    return &study->effects[p->study.model.hazards[effect]][name[strlen(name) - 1] == 'y'];
}

static double central_difference(general_study *study, double *place, size_t parameter)
{
    double kept = *place;
    if (!ttmi_is_effect(parameter) && (kept == 0 || (kept == 1 && !ttmi_is_rate(parameter))))
        return 0;
    *place = ttmi_from_scale(parameter, ttmi_to_scale(parameter, kept) + STEP);
    double above = general_log_likelihood(study);
    *place = ttmi_from_scale(parameter, ttmi_to_scale(parameter, kept) - STEP);
    double below = general_log_likelihood(study);
    *place = kept;
    return (above - below) / (2 * STEP);
}

TEST(values_match_the_reference_and_impossible_data_are_declined)
{
    size_t impossible = 0;
    for (uint64_t seed = 0; seed < (SANITIZED ? 60 : 240); seed++) {
        general_plan plan = general_draw_plan(seed, 81);
        plan.longest_gap = fmin(plan.longest_gap, 2);
        general_study *study = general_draw(&plan, seed);
        if (seed % 3 == 0)
            general_spoil(study, seed);
        double wanted = general_log_likelihood(study);
        impossible += wanted == -INFINITY;
        problem *p = open_problem(general_epidemic(study));
        ttmi_lane_job job = job_for(p, false);
        for (job.level = 0; ttmi_kernel_at(job.level); job.level++) {
            if (wanted == -INFINITY)
                assert_true(isnan(solve(job)));
            else
                compare(seed, "value", solve(job), wanted, VALUE_ERROR);
        }
        close_problem(p);
        free(study);
    }
    assert_true(impossible > 0);
}

TEST(derivatives_by_the_parameters_match_central_differences)
{
    for (uint64_t seed = 0; seed < (SANITIZED ? 30 : 90); seed++) {
        general_plan plan = general_draw_plan(seed, seed % 15 ? 27 : 32);
        plan.longest_gap = fmin(plan.longest_gap, 2);
        general_study *study = general_draw(&plan, seed);
        problem *p = open_problem(general_epidemic(study));
        size_t parameters = ttmi_parameter_count(&p->study.model);
        double wanted[TTMI_MAX_PARAMETERS], value = general_log_likelihood(study);
        for (size_t i = 0; i < parameters; i++)
            wanted[i] = central_difference(study, place_of(study, p, i), i);
        ttmi_lane_job job = job_for(p, true);
        for (job.level = 0; ttmi_kernel_at(job.level); job.level++) {
            compare(seed, "value", solve(job), value, VALUE_ERROR);
            for (size_t i = 0; i < parameters; i++)
                compare(seed, ttmi_parameter_name(&p->study, i), derivative(p, i), wanted[i],
                        DERIVATIVE_ERROR);
        }
        close_problem(p);
        free(study);
    }
}

TEST(rough_results_are_near_the_accurate_ones)
{
    size_t different = 0;
    for (uint64_t seed = 0; seed < (SANITIZED ? 10 : 60); seed++) {
        general_plan plan = general_draw_plan(seed, 81);
        plan.longest_gap = fmin(plan.longest_gap, 2);
        general_study *study = general_draw(&plan, seed);
        problem *p = open_problem(general_epidemic(study));
        size_t parameters = ttmi_parameter_count(&p->study.model);
        ttmi_lane_job job = job_for(p, true);
        double wanted[TTMI_MAX_PARAMETERS], value = solve(job);
        for (size_t i = 0; i < parameters; i++)
            wanted[i] = derivative(p, i);
        job.rough = true;
        double rough = solve(job);
        different += rough != value;
        compare(seed, "value", rough, value, 0.02);
        for (size_t i = 0; i < parameters; i++)
            compare(seed, ttmi_parameter_name(&p->study, i), derivative(p, i), wanted[i], 0.2);
        close_problem(p);
        free(study);
    }
    assert_true(different > 0);
}

/* A weight cannot be negative, so this difference is one-sided, and of the second order. */
static double forward_difference(general_study *study, double *weight)
{
    const double step = STEP / 10;
    double kept = *weight, values[3];
    for (int i = 0; i < 3; i++) {
        *weight = kept + i * step;
        values[i] = general_log_likelihood(study);
    }
    *weight = kept;
    return (4 * values[1] - 3 * values[0] - values[2]) / (2 * step);
}

TEST(derivatives_by_every_possible_link_match_differences)
{
    for (uint64_t seed = 0; seed < (SANITIZED ? 10 : 30); seed++) {
        general_plan plan = general_draw_plan(seed, seed % 5 ? 27 : 32);
        plan.longest_gap = fmin(plan.longest_gap, 2);
        plan.groups = 1;
        plan.least_nodes = plan.most_nodes;
        general_study *study = general_draw(&plan, seed);
        problem *p = open_problem(general_epidemic(study));
        ttmi_lane_job job = job_for(p, true);
        job.by_weight = p->by_weight;
        solve(job);
        general_group *group = &study->groups[0];
        for (size_t source = 0; source < group->nodes; source++)
            for (size_t target = 0; target < group->nodes; target++)
                if (source != target)
                    compare(seed, "link", p->by_weight[source * group->nodes + target],
                            forward_difference(study, &group->weights[source][target]),
                            10 * DERIVATIVE_ERROR);
        close_problem(p);
        free(study);
    }
}

TEST(a_value_does_not_depend_on_the_other_lanes)
{
    for (uint64_t seed = 0; seed < 40; seed++) {
        general_plan plan = general_draw_plan(seed, 81);
        plan.longest_gap = fmin(plan.longest_gap, 2);
        plan.groups = GENERAL_MAX_GROUPS;
        general_study *study = general_draw(&plan, seed);
        problem *p = open_problem(general_epidemic(study));
        ttmi_lane_job job = job_for(p, false);
        solve(job);
        for (size_t i = 0; i < p->parts.count; i++) {
            double alone;
            job.parts = &p->parts.list[i];
            job.count = 1;
            job.values = &alone;
            assert_true(solve(job) == p->values[i]);
        }
        close_problem(p);
        free(study);
    }
}

TEST(hard_transitions_are_right_or_declined)
{
    size_t solved = 0, count = sizeof hard_transitions / sizeof *hard_transitions;
    for (size_t i = 0; i < count; i++) {
        problem *p = open_problem(epidemic_of_transition(&hard_transitions[i]));
        double value = solve(job_for(p, false));
        if (!isnan(value)) {
            compare(i, hard_transitions[i].name, value, hard_transitions[i].log_probability, 1e-7);
            solved++;
        }
        close_problem(p);
    }
    assert_in_range(solved, 1, count - 1);
}

/* Its longest series are longer than the tape, and all of them fill more than one bundle. */
static problem *long_hidden_series(void)
{
    epidemic e = epidemic_of(8, TTCME_SHAPE_CHAIN, 0.7, 0.5, 0.1);
    for (uint64_t seed = 0; seed < 9; seed++)
        add_simulation(&e, 300 - 35 * seed, 0.2, 0.5, seed);
    problem *p = open_problem(e);
    p->study.model.parameters[TTMI_SENSITIVITY] = 0.8;
    p->study.model.parameters[TTMI_SPECIFICITY] = 0.95;
    p->study.model.first = TTCME_FIRST_STATIONARY;
    return p;
}

TEST(checkpoints_give_the_derivatives_of_the_value)
{
    problem *p = long_hidden_series();
    double value = solve(job_for(p, true));
    assert_true(value == solve(job_for(p, false)));
    const size_t varied[] = {TTCME_RATE_BETA, TTCME_RATE_EPSILON, TTMI_SENSITIVITY};
    for (size_t i = 0; i < sizeof varied / sizeof *varied; i++) {
        double *place = &p->study.model.parameters[varied[i]];
        double kept = *place, scaled = ttmi_to_scale(varied[i], kept);
        *place = ttmi_from_scale(varied[i], scaled + STEP);
        double above = solve(job_for(p, false));
        *place = ttmi_from_scale(varied[i], scaled - STEP);
        double below = solve(job_for(p, false));
        *place = kept;
        compare(i, "derivative", derivative(p, varied[i]), (above - below) / (2 * STEP),
                DERIVATIVE_ERROR);
    }
    close_problem(p);
}

TEST(threads_give_the_same_bits)
{
    problem *p = long_hidden_series();
    ttmi_lane_job job = job_for(p, true);
    double value = solve(job), kept[TTMI_FIRST_EFFECT];
    memcpy(kept, p->by_parameter, sizeof kept);
    job.threads = 3;
    assert_true(solve(job) == value);
    assert_memory_equal(kept, p->by_parameter, sizeof kept);
    close_problem(p);
}

static bool refuse(void *calls, double seconds)
{
    assert_true(seconds > 0);
    ++*(int *)calls;
    return false;
}

TEST(abandoned_parts_have_no_results)
{
    epidemic e = epidemic_of(8, TTCME_SHAPE_CHAIN, 0.7, 0.5, 0.1);
    add_simulation(&e, 9000, 1, 0.5, 1); /* its gaps all differ, and are more than a batch */
    problem *p = open_problem(e);
    int calls = 0;
    ttmi_lane_job job = job_for(p, true);
    job.continues = refuse;
    job.user = &calls;
    assert_true(isnan(solve(job)));
    assert_int_equal(calls, 1);
    assert_true(derivative(p, TTCME_RATE_BETA) == 0);
    close_problem(p);
}

/* Without links a node is a chain of two states, whose transitions have a closed form. */
TEST(the_largest_parts_match_a_closed_form)
{
    const double gamma = 0.5, epsilon = 0.1, gap = 3;
    epidemic e = epidemic_of(10, TTCME_SHAPE_EMPTY, 1, gamma, epsilon);
    add_transition(&e, "0000000000", "1111111111", gap);
    problem *p = open_problem(e);
    double total = gamma + epsilon, unsettled = exp(-total * gap);
    double by_total = gap * unsettled / (1 - unsettled) - 1 / total;
    ttmi_lane_job job = job_for(p, true);
    for (job.level = 0; ttmi_kernel_at(job.level); job.level++) {
        compare(job.level, "value", solve(job), 10 * log(epsilon / total * (1 - unsettled)),
                VALUE_ERROR);
        compare(job.level, "gamma", derivative(p, TTCME_RATE_GAMMA), 10 * gamma * by_total,
                DERIVATIVE_ERROR);
        compare(job.level, "epsilon", derivative(p, TTCME_RATE_EPSILON),
                10 * (1 + epsilon * by_total), DERIVATIVE_ERROR);
    }
    close_problem(p);
}

/* The log-probability that of two unlinked nodes in S, this many are I after a gap, and the others
 * are S. */
static double free_pair(double gamma, double epsilon, double gap, int infected)
{
    double chance = epsilon / (gamma + epsilon) * -expm1(-(gamma + epsilon) * gap);
    return infected * log(chance) + (2 - infected) * log1p(-chance);
}

/* All states are left at nearly one rate, so every other term of the series is nearly 0. */
TEST(terms_that_add_little_to_the_value_still_count_in_the_derivatives)
{
    const double gamma = 1.001, gap = 1e-3;
    for (int infected = 0; infected <= 1; infected++) {
        epidemic e = epidemic_of(2, TTCME_SHAPE_EMPTY, 1, gamma, 1);
        add_transition(&e, "00", infected ? "10" : "00", gap);
        problem *p = open_problem(e);
        solve(job_for(p, true));
        double rise = free_pair(gamma, exp(STEP), gap, infected) -
                      free_pair(gamma, exp(-STEP), gap, infected);
        assert_near(derivative(p, TTCME_RATE_EPSILON), rise / (2 * STEP), 1e-5);
        close_problem(p);
    }
}

/* An epidemic hardly ever starts or ends, so the chain mixes very slowly. */
TEST(derivatives_of_a_stationary_start_are_right_or_declined)
{
    size_t solved = 0, cases = 16;
    for (size_t i = 0; i < cases; i++) {
        double gamma = pow(10, -(double)i);
        epidemic e = epidemic_of(3, TTCME_SHAPE_CHAIN, 1, gamma, 1e-10 * gamma);
        add_transition(&e, "100", "110", 1);
        problem *p = open_problem(e);
        ttmi_model *model = &p->study.model;
        model->parameters[TTMI_SENSITIVITY] = 1 - 1e-12;
        model->first = TTCME_FIRST_STATIONARY;
        if (!isnan(solve(job_for(p, true)))) {
            model->parameters[TTCME_RATE_BETA] = exp(STEP);
            double above = solve(job_for(p, false));
            model->parameters[TTCME_RATE_BETA] = exp(-STEP);
            double below = solve(job_for(p, false));
            compare(i, "beta", derivative(p, TTCME_RATE_BETA), (above - below) / (2 * STEP),
                    DERIVATIVE_ERROR);
            solved++;
        }
        close_problem(p);
    }
    assert_in_range(solved, 1, cases - 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_match_the_reference_and_impossible_data_are_declined),
        cmocka_unit_test(derivatives_by_the_parameters_match_central_differences),
        cmocka_unit_test(rough_results_are_near_the_accurate_ones),
        cmocka_unit_test(derivatives_by_every_possible_link_match_differences),
        cmocka_unit_test(a_value_does_not_depend_on_the_other_lanes),
        cmocka_unit_test(hard_transitions_are_right_or_declined),
        cmocka_unit_test(checkpoints_give_the_derivatives_of_the_value),
        cmocka_unit_test(threads_give_the_same_bits),
        cmocka_unit_test(abandoned_parts_have_no_results),
        cmocka_unit_test(the_largest_parts_match_a_closed_form),
        cmocka_unit_test(terms_that_add_little_to_the_value_still_count_in_the_derivatives),
        cmocka_unit_test(derivatives_of_a_stationary_start_are_right_or_declined),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
