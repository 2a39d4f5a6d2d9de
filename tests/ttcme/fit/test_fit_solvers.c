/* Which solvers a fit chooses, where the accurate ones would be slow or the data are large. */
#include "ttcme/epidemic.h"

#include "base/platform/floating.h"
#include "estimation.h"

static void forget_rates(const epidemic *e)
{
    assert_ok(ttcme_model_set_rate(e->model, TTCME_RATE_BETA, NAN));
    assert_ok(ttcme_model_set_rate(e->model, TTCME_RATE_GAMMA, NAN));
}

static bool has_note(const ttcme_result *result, const char *words)
{
    for (size_t i = 0; i < ttcme_result_note_count(result); i++)
        if (strstr(ttcme_result_note(result, i), words))
            return true;
    return false;
}

static void assert_covers(const ttcme_result *result, ttcme_rate rate, double truth)
{
    assert_near(ttcme_result_rate(result, rate), truth,
                3 * ttcme_result_standard_error(result, rate));
}

/* One likelihood by the tensor-train solver is priced at a minute or two. */
TEST(a_fit_that_would_take_hours_is_approximated_and_says_so)
{
    epidemic e = epidemic_of(50, TTCME_SHAPE_RING, 1, 0.5, 0.05);
    add_simulation(&e, 150, 0.1, 0, 1);
    forget_rates(&e);
    assert_ok(ttcme_fit(e.data, e.model, e.network, e.options, &e.result));
    assert_int_equal(ttcme_result_solver(e.result), TTCME_SOLVER_APPROX);
    require(has_note(e.result, "a fit without it would take"));
    assert_covers(e.result, TTCME_RATE_BETA, 1);
    assert_covers(e.result, TTCME_RATE_GAMMA, 0.5);
    epidemic_free(&e);
}

/* Climbs from rates at which any snapshots seem close, with no time to spare. Returns the solver
 * that it ends with, and puts the fitted rates in the epidemic. */
static ttcme_solver hurried_climb(epidemic *e, double *maximum)
{
    TTCI_GUARD_FLOATING();
    forget_rates(e);
    ttmi_estimation estimation;
    assert_ok(ttmi_estimation_open(&estimation, e->data, e->model, e->network, e->options));
    double *rates = estimation.likelihood.model.parameters;
    rates[TTCME_RATE_BETA] = rates[TTCME_RATE_GAMMA] = 0.05;
    estimation.fit.time.affordable_seconds = 0;
    assert_ok(ttmi_fit_climb(&estimation.fit, e->network, NULL, TTMI_FINE_FIT));

    ttcme_solver solver = estimation.fit.parts.list[0].solver->id;
    assert_int_equal(estimation.fit.time.spared_seconds > 0, solver == TTCME_SOLVER_APPROX);
    e->beta = rates[TTCME_RATE_BETA];
    e->gamma = rates[TTCME_RATE_GAMMA];
    *maximum = estimation.fit.ascent.best.value;
    assert_ok(ttmi_estimation_close(&estimation, TTC_OK, &e->result));
    return solver;
}

static void assert_stays_exact(epidemic *e)
{
    double maximum;
    assert_int_equal(hurried_climb(e, &maximum), TTCME_SOLVER_EXACT);
    assert_near(maximum, dense_log_likelihood(e), 1e-4);
    epidemic_free(e);
}

static epidemic short_chain(double epsilon, double gap)
{
    epidemic e = epidemic_of(4, TTCME_SHAPE_CHAIN, 1, 0.5, epsilon);
    add_simulation(&e, 300, gap, 0, 1);
    return e;
}

TEST(close_snapshots_are_approximated_unless_a_solver_is_named)
{
    epidemic e = short_chain(0.1, 0.1);
    double maximum;
    assert_int_equal(hurried_climb(&e, &maximum), TTCME_SOLVER_APPROX);
    assert_near(maximum, dense_log_likelihood(&e), 0.1);
    epidemic_free(&e);

    e = short_chain(0.1, 0.1);
    assert_ok(ttcme_options_set_solver(e.options, TTCME_SOLVER_EXACT));
    assert_stays_exact(&e);
}

TEST(snapshots_that_prove_far_apart_get_the_accurate_solver_back)
{
    epidemic e = short_chain(0.1, 1);
    assert_stays_exact(&e);
}

TEST(an_infection_with_an_unseen_source_keeps_the_accurate_solver)
{
    epidemic e = short_chain(0, 0.1);
    add_transition(&e, "1000", "1010", 0.1);
    assert_stays_exact(&e);
}

/* Without links, and with one gap, the best fit matches the share of moves from each state. */
TEST(transmission_is_tested_in_a_group_too_large_for_the_approximate_solver)
{
    enum { NODES = 8002 };
    epidemic e = epidemic_of(NODES, TTCME_SHAPE_EMPTY, 1, 0.5, 0.2);
    int32_t *ends = calloc(NODES, sizeof *ends);
    require(ends);
    for (int32_t node = 0; node < NODES; node++)
        ends[node] = node;
    ttcme_network_destroy(e.network);
    assert_ok(ttcme_network_create(NODES, NODES / 2, ends, &e.network));
    free(ends);
    add_simulation(&e, 3, 1, 0, 1);
    forget_rates(&e);
    assert_ok(ttcme_model_set_rate(e.model, TTCME_RATE_EPSILON, NAN));
    assert_ok(ttcme_fit(e.data, e.model, e.network, e.options, &e.result));

    double moves[2][2] = {{0}}, null = 0;
    const int8_t *states = e.data->groups[0].series[0].states;
    for (size_t cell = 0; cell < (size_t)2 * NODES; cell++)
        moves[states[cell]][states[cell + NODES]]++;
    for (int from = 0; from < 2; from++)
        for (int to = 0; to < 2; to++)
            null += moves[from][to] * log(moves[from][to] / (moves[from][0] + moves[from][1]));
    assert_near(ttcme_result_null_log_likelihood(e.result), null, 1e-3);
    epidemic_free(&e);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fit_that_would_take_hours_is_approximated_and_says_so),
        cmocka_unit_test(close_snapshots_are_approximated_unless_a_solver_is_named),
        cmocka_unit_test(snapshots_that_prove_far_apart_get_the_accurate_solver_back),
        cmocka_unit_test(an_infection_with_an_unseen_source_keeps_the_accurate_solver),
        cmocka_unit_test(transmission_is_tested_in_a_group_too_large_for_the_approximate_solver),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
