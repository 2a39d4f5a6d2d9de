/* The solvers on random studies of the general model, against the dense reference.
 *
 * TTCROSS_TEST_SCALE=N in the environment runs N times as many studies.
 */
#include "ttcme/general.h"

#include "base/platform/floating.h"
#include "solvers/choice.h"
#include "solvers/exact/box_steps.h"
#include "solvers/exact/dispatch.h"
#include "solvers/exact/steps.h"

#include <float.h>

/* The relative error that each solver promises for one probability. */
#define EXACT_ERROR 1e-7
#define TRAIN_ERROR 1e-3

enum { S = TTCME_SUSCEPTIBLE, I = TTCME_INFECTED, R = TTCME_RECOVERED, MOST_STATES = 81 };

static uint64_t cases(uint64_t usual)
{
    const char *scale = getenv("TTCROSS_TEST_SCALE");
    return (SANITIZED ? usual / 4 : usual) * (scale ? strtoull(scale, NULL, 10) : 1);
}

static void compare(uint64_t seed, const char *what, ttc_status status, double got, double wanted,
                    double tolerance)
{
    if (status)
        fail_now("seed %llu, %s: %s", (unsigned long long)seed, what, ttc_last_error());
    if (got != wanted && !(fabs(got - wanted) <= tolerance))
        fail_now("seed %llu, %s: %.12g, not %.12g", (unsigned long long)seed, what, got, wanted);
}

static double compare_likelihood(uint64_t seed, epidemic *e, ttcme_solver solver, double wanted,
                                 double tolerance)
{
    assert_ok(ttcme_options_set_solver(e->options, solver));
    ttc_status status = evaluate(e);
    double got = ttcme_result_log_likelihood(e->result);
    compare(seed, ttcme_solver_name(solver), status, got, wanted, tolerance);
    if (wanted == -INFINITY)
        assert_contains(ttcme_result_note(e->result, 0), "The data are impossible");
    return got;
}

static size_t interval_count(const general_study *study)
{
    size_t count = 0;
    for (size_t g = 0; g < study->group_count; g++)
        for (size_t s = 0; s < study->groups[g].series_count; s++)
            count += study->groups[g].series[s].length - 1;
    return count;
}

/* Only the short gaps of plain SIS come near the promise, so the rest is held to less. */
static double allowed_error(const general_study *study)
{
    return study->compartments == TTCME_SIS ? EXACT_ERROR * (double)interval_count(study)
                                            : EXACT_ERROR / 10;
}

TEST(likelihoods_match_the_reference)
{
    size_t impossible = 0;
    for (uint64_t seed = 0; seed < cases(360); seed++) {
        general_plan plan = general_draw_plan(seed, MOST_STATES);
        general_study *study = general_draw(&plan, seed);
        bool spoiled = noise(seed, UINT64_MAX) < 0.5;
        if (spoiled)
            general_spoil(study, seed);
        double wanted = general_log_likelihood(study);
        require(spoiled || isfinite(wanted));
        impossible += wanted == -INFINITY;
        epidemic e = general_epidemic(study);
        compare_likelihood(seed, &e, TTCME_SOLVER_EXACT, wanted, allowed_error(study));
        compare_likelihood(seed, &e, TTCME_SOLVER_AUTO, wanted, allowed_error(study));
        epidemic_free(&e);
        free(study);
    }
    require(impossible >= cases(360) / 20);
}

/* The data are drawn before the rates are changed, so they are often very unlikely. */
TEST(stiff_rates_and_unlikely_data_keep_their_digits)
{
    for (uint64_t seed = 0; seed < cases(120); seed++) {
        general_plan plan = general_draw_plan(seed, 32);
        general_study *study = general_draw(&plan, seed);
        for (size_t rate = 0; rate < GENERAL_RATES; rate++)
            study->rates[rate] *= pow(10, 9 * noise(seed, UINT64_MAX - rate) - 6);
        /* The reference works in doubles, so it loses what underflows there. */
        double wanted = general_log_likelihood(study);
        epidemic e = general_epidemic(study);
        if (wanted > log(DBL_MIN))
            compare_likelihood(seed, &e, TTCME_SOLVER_EXACT, wanted,
                               EXACT_ERROR * (double)interval_count(study));
        epidemic_free(&e);
        free(study);
    }
}

TEST(the_tensor_train_solver_takes_gaps_that_differ_by_rounding)
{
    epidemic e = epidemic_of(3, TTCME_SHAPE_CHAIN, 1, 0.5, 0.1);
    add_transition(&e, "100", "100", 0.3);
    add_transition(&e, "100", "100", nextafter(0.3, 1));
    add_transition(&e, "100", "100", 0.5);
    compare_likelihood(0, &e, TTCME_SOLVER_TT, dense_log_likelihood(&e), TRAIN_ERROR);
    epidemic_free(&e);
}

TEST(the_tensor_train_solver_keeps_its_promise)
{
    for (uint64_t seed = 0; seed < cases(24); seed++) {
        general_plan plan = general_draw_plan(seed, MOST_STATES);
        plan.detail = GENERAL_COMPLETE;
        plan.longest_gap = fmin(plan.longest_gap, 3);
        general_study *study = general_draw(&plan, seed);
        if (noise(seed, UINT64_MAX) < 0.3)
            general_spoil(study, seed);
        epidemic e = general_epidemic(study);
        compare_likelihood(seed, &e, TTCME_SOLVER_TT, general_log_likelihood(study),
                           TRAIN_ERROR * (double)interval_count(study));
        epidemic_free(&e);
        free(study);
    }
}

static void compare_forecasts(uint64_t seed, const general_study *study, const epidemic *e,
                              const int8_t *from, double gap, double tolerance)
{
    double wanted[GENERAL_STATES][GENERAL_MAX_NODES], got[GENERAL_MAX_NODES];
    general_forecast(study, 0, from, gap, wanted);
    size_t accepted = 0;
    for (ttcme_state state = 0; state <= TTCME_RECOVERED; state++) {
        ttc_status status =
            ttcme_forecast_state(e->data, e->model, e->network, from, gap, state, e->options, got);
        if (status == TTC_ERROR_ARGUMENT)
            continue;
        accepted++;
        for (size_t node = 0; node < e->nodes; node++)
            compare(seed, "forecast", status, got[node], wanted[state][node], tolerance);
    }
    assert_int_equal(accepted, general_state_count(study->compartments));
}

/* The two states come from different series if there are several, so that some pairs are unlikely
 * or impossible. */
static void compare_interval(uint64_t seed, ttcme_solver solver, double longest_gap,
                             double tolerance)
{
    general_plan plan = general_draw_plan(seed, MOST_STATES);
    plan.detail = GENERAL_COMPLETE;
    plan.groups = 1;
    general_study *study = general_draw(&plan, seed);
    const general_group *group = &study->groups[0];
    const general_series *last = &group->series[group->series_count - 1];
    const int8_t *from = group->series[0].cells[0], *to = last->cells[last->length - 1];
    double gap = fmin(plan.longest_gap, longest_gap), got = NAN;
    epidemic e = general_epidemic(study);
    assert_ok(ttcme_options_set_solver(e.options, solver));
    ttc_status status = ttcme_transition_with_covariates(e.data, e.model, e.network, from, to, gap,
                                                         e.options, &got);
    compare(seed, "transition", status, got, general_transition(study, 0, from, to, gap),
            tolerance);
    compare_forecasts(seed, study, &e, from, gap, tolerance);
    epidemic_free(&e);
    free(study);
}

TEST(transitions_and_forecasts_match_the_reference)
{
    for (uint64_t seed = 0; seed < cases(180); seed++)
        compare_interval(seed, TTCME_SOLVER_EXACT, INFINITY, EXACT_ERROR);
    for (uint64_t seed = 0; seed < cases(24); seed++)
        compare_interval(seed, TTCME_SOLVER_TT, 3, TRAIN_ERROR);
}

/* Parts without links between them, as one group, have the sum of their likelihoods. */
static void compare_merged(uint64_t seed, general_plan plan)
{
    plan.least_nodes = plan.most_nodes;
    plan.same_times = true;
    general_study *study = general_draw(&plan, seed);
    epidemic e = general_merged_epidemic(study);
    double alone = compare_likelihood(seed, &e, TTCME_SOLVER_EXACT, general_log_likelihood(study),
                                      allowed_error(study));
    assert_ok(ttcme_options_set_threads(e.options, 3));
    compare_likelihood(seed, &e, TTCME_SOLVER_EXACT, alone, 0);
    epidemic_free(&e);
    free(study);
}

/* These have 4,096 to 6,561 states, and so many tiles, and a stationary state that is found by
 * running the chain. */
TEST(a_larger_group_is_the_sum_of_its_parts_on_any_threads)
{
    const size_t part_nodes[] = {[2] = 6, [3] = 4, [4] = 3};
    for (uint64_t seed = 0; seed < cases(36); seed++) {
        general_plan plan = general_draw_plan(seed, MOST_STATES);
        plan.groups = 2;
        plan.most_nodes = part_nodes[general_state_count(plan.compartments)];
        plan.longest_gap = fmin(plan.longest_gap, 2);
        compare_merged(seed, plan);
    }
}

/* All the states of each group would be past the limit. A node that is not seen widens the box, so
 * groups with gaps are only just past it. */
TEST(nodes_that_only_move_forward_need_few_states)
{
    const general_plan plans[] = {
        {.compartments = TTCME_SI, .groups = 12, .longest_gap = 0.2},
        {.compartments = TTCME_SIR, .groups = 10, .longest_gap = 0.2},
        {.compartments = TTCME_SEIR, .groups = 10, .longest_gap = 0.2},
        {.compartments = TTCME_SI, .groups = 9, .longest_gap = 0.1, .detail = GENERAL_GAPS},
        {.compartments = TTCME_SIR, .groups = 6, .longest_gap = 0.1, .detail = GENERAL_GAPS},
        {.compartments = TTCME_SEIR, .groups = 5, .longest_gap = 0.1, .detail = GENERAL_GAPS}};
    for (uint64_t seed = 0; seed < cases(36); seed++) {
        general_plan plan = plans[seed % COUNT(plans)];
        plan.most_nodes = 3;
        plan.zero_rates = seed % 5 == 0;
        compare_merged(seed, plan);
    }
}

/* A chain of nodes that all go from S to `last` in one gap. */
static ttc_status solve_chain(ttcme_compartments compartments, size_t nodes, int8_t last)
{
    int8_t cells[2 * 32] = {S};
    memset(cells + nodes, last, nodes);
    epidemic e = epidemic_of(nodes, TTCME_SHAPE_CHAIN, 1, 1, 1);
    ttcme_model_destroy(e.model);
    assert_ok(ttcme_model_create(compartments, &e.model));
    for (ttcme_rate rate = 0; rate <= TTCME_RATE_OMEGA; rate++)
        if (ttcme_model_has_rate(e.model, rate))
            assert_ok(ttcme_model_set_rate(e.model, rate, 1));
    assert_ok(ttcme_data_add_series(e.data, 0, 2, (double[]){0, 1}, cells));
    assert_ok(ttcme_options_set_solver(e.options, TTCME_SOLVER_EXACT));
    ttc_status status = evaluate(&e);
    epidemic_free(&e);
    return status;
}

TEST(a_refusal_names_the_limit)
{
    const struct {
        ttcme_compartments compartments;
        int8_t last;
        size_t nodes;
        const char *words;
    } groups[] = {{TTCME_SIS, I, 25, "at most 24 nodes under sis"},
                  {TTCME_SIRS, I, 16, "at most 15 nodes under sirs"},
                  {TTCME_SEIRS, I, 13, "at most 12 nodes under seirs"},
                  {TTCME_SI, I, 25, "2^24 states, as when 24 nodes"},
                  {TTCME_SIR, R, 16, "2^24 states, as when 15 nodes"},
                  {TTCME_SEIR, R, 13, "2^24 states, as when 12 nodes"}};
    for (size_t i = 0; i < COUNT(groups); i++) {
        assert_error(solve_chain(groups[i].compartments, groups[i].nodes, groups[i].last),
                     TTC_ERROR_LIMIT, groups[i].words);
        assert_contains(ttc_last_error(), "try the tt");
        assert_error(solve_chain(groups[i].compartments, groups[i].nodes, TTCME_MISSING),
                     TTC_ERROR_LIMIT, groups[i].words);
        assert_contains(ttc_last_error(), "split the data");
    }
}

/* The library would choose the best kernel, so this calls the solver's parts. */
static void compare_kernels(uint64_t seed, const epidemic *e, double wanted, double tolerance)
{
    TTCI_GUARD_FLOATING();
    ttmi_study study;
    ttmi_system system = {
        .model = &study.model, .network = e->network, .settings = &(ttmi_settings){.threads = 1}};
    assert_ok(ttmi_study_open(&study, e->data, e->model));
    assert_ok(ttmi_constant_covariates(&study, e->data, &system.covariates));
    const ttmi_tally *tally = &study.data->groups[0].tally;
    double portable[GENERAL_MAX_SERIES * GENERAL_MAX_SNAPSHOTS] = {0}, logs[COUNT(portable)];
    for (size_t level = 0; ttmi_kernel_at(level); level++) {
        const ttmi_kernel *kernel = ttmi_kernel_at(level);
        double work, sum = 0;
        if (ttmi_table_of(study.model.compartments)->cyclic)
            assert_ok(ttmi_exact_steps(&system, kernel, tally, logs, &work));
        else
            assert_ok(ttmi_box_steps(&system, kernel, tally, logs));
        for (size_t i = 0; i < tally->step_count; i++) {
            if (level == 0)
                portable[i] = logs[i];
            compare(seed, kernel->name, TTC_OK, logs[i], portable[i], 1e-11);
            sum += (double)tally->steps[i].count * logs[i];
        }
        compare(seed, kernel->name, TTC_OK, sum, wanted, tolerance);
    }
    ttmi_study_close(&study);
}

TEST(every_kernel_matches_the_reference)
{
    for (uint64_t seed = 0; seed < cases(24); seed++) {
        general_plan plan = general_draw_plan(seed, 27);
        plan.detail = GENERAL_COMPLETE;
        plan.groups = 2 + seed / GENERAL_MODELS % 2;
        plan.least_nodes = plan.most_nodes;
        plan.longest_gap = 2;
        plan.same_times = true;
        general_study *study = general_draw(&plan, seed);
        epidemic e = general_merged_epidemic(study);
        if (interval_count(study) > 0)
            compare_kernels(seed, &e, general_log_likelihood(study), allowed_error(study));
        epidemic_free(&e);
        free(study);
    }
}

/* The automatic choice under sirs on a dense network, for `steps` transitions. */
static ttc_status choose_for_dense(size_t nodes, double density, size_t steps, ttcme_solver *chosen)
{
    TTCI_GUARD_FLOATING();
    epidemic e = epidemic_of(nodes, TTCME_SHAPE_EMPTY, 0.1, 0.4, 0.05);
    link_at_random(&e, density, 1);
    add_simulation(&e, steps + 1, 1, 0, 1);
    ttmi_model model = {.compartments = TTCME_SIRS, .parameters = {0.1, 0.4, 0.05, 0, 0.3, 1, 1}};
    ttmi_system system = {
        .model = &model, .network = e.network, .settings = &(ttmi_settings){.threads = 1}};
    const ttmi_solver *solver;
    double seconds;
    ttc_status status = ttmi_choose_for_group(&system, &e.data->groups[0], &solver, &seconds);
    *chosen = solver->id;
    epidemic_free(&e);
    return status;
}

TEST(dense_networks_are_kept_from_the_train_solver)
{
    ttcme_solver chosen;
    assert_ok(choose_for_dense(13, 0.7, 4, &chosen));
    assert_int_equal(chosen, TTCME_SOLVER_EXACT);
    assert_error(choose_for_dense(16, 0.7, 4, &chosen), TTC_ERROR_LIMIT, "too tangled");
    assert_error(choose_for_dense(16, 0.35, 2000, &chosen), TTC_ERROR_LIMIT, "hours");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(likelihoods_match_the_reference),
        cmocka_unit_test(stiff_rates_and_unlikely_data_keep_their_digits),
        cmocka_unit_test(the_tensor_train_solver_takes_gaps_that_differ_by_rounding),
        cmocka_unit_test(the_tensor_train_solver_keeps_its_promise),
        cmocka_unit_test(transitions_and_forecasts_match_the_reference),
        cmocka_unit_test(a_larger_group_is_the_sum_of_its_parts_on_any_threads),
        cmocka_unit_test(nodes_that_only_move_forward_need_few_states),
        cmocka_unit_test(dense_networks_are_kept_from_the_train_solver),
        cmocka_unit_test(a_refusal_names_the_limit),
        cmocka_unit_test(every_kernel_matches_the_reference),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
