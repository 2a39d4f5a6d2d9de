/* The tensor-train solver keeps its promise: a transition is within a relative error, or refused.
 */
#include "ttcme/epidemic.h"

#include "../benchmarks/random_transitions.h"
#include "handles/options.h"
#include "solvers/tt/tt.h"

#define PROMISED_ERROR 1e-3

/* How many of the tally's steps the propagators answer. */
static size_t count_read(const ttmi_system *system, const ttmi_tally *tally)
{
    ttmi_layout layout;
    double *logs = calloc(tally->step_count, sizeof *logs);
    require(logs);
    assert_ok(ttmi_layout_init(&layout, system));
    assert_ok(ttmi_read_propagators(&layout, system->settings, tally, logs));
    size_t count = 0;
    for (size_t i = 0; i < tally->step_count; i++)
        if (!isnan(logs[i]))
            count++;
    ttmi_layout_free(&layout);
    free(logs);
    return count;
}

/* The main paths of this transition are lost to truncation in the propagator. */
TEST(three_rare_infections_on_a_chain_are_right)
{
    epidemic e = epidemic_of(7, TTCME_SHAPE_CHAIN, 0.029, 1.7, 0.00022);
    for (int series = 0; series < 2; series++)
        add_transition(&e, "1000000", "1011001", 0.34);
    assert_ok(ttcme_options_set_solver(e.options, TTCME_SOLVER_TT));
    assert_near(log_likelihood(&e), dense_log_likelihood(&e), 2 * PROMISED_ERROR);
    epidemic_free(&e);
}

/* The links are too weak to survive truncation, but change the odds that both ends are infected by
 * beta / epsilon. The ends of these two links are not neighbours along the train. */
TEST(a_weak_link_between_distant_cores_is_right_or_refused)
{
    const char *const linked_pairs[] = {"0110", "1001"};
    for (size_t i = 0; i < COUNT(linked_pairs); i++) {
        epidemic e = epidemic_of(4, TTCME_SHAPE_RING, 1.46e-4, 51, 0.1);
        add_transition(&e, "0000", linked_pairs[i], 367);
        assert_ok(ttcme_options_set_solver(e.options, TTCME_SOLVER_TT));
        if (evaluate(&e) == TTC_OK)
            assert_near(ttcme_result_log_likelihood(e.result), dense_log_likelihood(&e),
                        PROMISED_ERROR);
        else
            assert_contains(ttc_last_error(), "try the exact");
        epidemic_free(&e);
    }
}

/* Some of the benchmark's epidemics. In that of seed 2, the propagator loses main paths. */
TEST(random_transitions_match_the_exact_solver)
{
    for (uint64_t seed = 2; seed < 5; seed++) {
        random_epidemic e;
        assert_ok(random_epidemic_create(PLAIN_SIS, seed, &e));
        const ttmi_tally *tally = &e.tally;
        ttmi_system system = random_epidemic_system(&e, &ttmi_options(NULL)->settings);
        double exact[TRANSITIONS_PER_EPIDEMIC], logs[TRANSITIONS_PER_EPIDEMIC];
        assert_ok(ttmi_exact_solver.steps(&system, tally, exact));
        assert_ok(ttmi_tt_solver.steps(&system, tally, logs));
        for (size_t i = 0; i < TRANSITIONS_PER_EPIDEMIC; i++)
            assert_near(logs[i], exact[i], PROMISED_ERROR);
        require(count_read(&system, tally) > TRANSITIONS_PER_EPIDEMIC / 2);
        random_epidemic_free(&e);
    }
}

/* The norm of the propagator grows exponentially with the nodes, but an entry's error does not. */
TEST(simulated_transitions_on_a_long_chain_stay_with_the_propagator)
{
    epidemic e = epidemic_of(24, TTCME_SHAPE_CHAIN, 1, 0.5, 0.01);
    add_simulation(&e, 300, 0.1, 0, 1);
    const ttmi_tally *tally = &e.data->groups[0].tally;
    require(tally->step_count > 100);
    ttmi_system system = {
        .model = &e.model->core, .network = e.network, .settings = &ttmi_options(NULL)->settings};
    assert_int_equal(count_read(&system, tally), tally->step_count);
    epidemic_free(&e);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(three_rare_infections_on_a_chain_are_right),
        cmocka_unit_test(a_weak_link_between_distant_cores_is_right_or_refused),
        cmocka_unit_test(random_transitions_match_the_exact_solver),
        cmocka_unit_test(simulated_transitions_on_a_long_chain_stay_with_the_propagator),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
