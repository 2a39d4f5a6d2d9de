/* The exact solver at the edge of its range, against closed forms: it is right down to
 * probabilities of 1e-440, and refuses only what lies past that. */
#include "ttcme/epidemic.h"

#define LOG_LIMIT (-440 * log(10))

enum { NODES = 8 };

static epidemic exact_epidemic(size_t nodes, ttcme_shape shape, double beta, double gamma,
                               double epsilon)
{
    epidemic e = epidemic_of(nodes, shape, beta, gamma, epsilon);
    assert_ok(ttcme_options_set_solver(e.options, TTCME_SOLVER_EXACT));
    return e;
}

/* Frees the epidemic, once it has given the expected value or a refusal that is true. */
static void check_value_or_limit(epidemic *e, double expected)
{
    if (expected > LOG_LIMIT)
        assert_near(log_likelihood(e), expected, 1e-7);
    else
        assert_error(evaluate(e), TTC_ERROR_NUMERIC, "below 1e-440");
    epidemic_free(e);
}

/* Nodes all recover. Their links carry nothing, but keep them from being solved apart. With
 * `hidden`, one more node is never seen. */
static void check_recoveries(size_t nodes, bool hidden, double gamma, double gap)
{
    size_t all = nodes + hidden;
    int8_t states[2 * (NODES + 1)] = {0};
    memset(states, TTCME_INFECTED, nodes);
    if (hidden)
        states[nodes] = states[all + nodes] = TTCME_MISSING;
    epidemic e = exact_epidemic(all, TTCME_SHAPE_CHAIN, 0, gamma, 0);
    assert_ok(ttcme_data_add_series(e.data, 0, 2, (double[]){0, gap}, states));
    check_value_or_limit(&e, (double)nodes * (log(gamma) + log(gap)));
}

TEST(tiny_gaps_and_rates_keep_their_digits)
{
    const double means[] = {1e-30, 1e-40, 2e-41, 1e-41, 1e-54, 1e-56};
    for (int hidden = 0; hidden < 2; hidden++) {
        for (size_t i = 0; i < COUNT(means); i++) {
            check_recoveries(NODES, hidden, 1, means[i]);
            check_recoveries(NODES, hidden, means[i], 1);
        }
        /* The rate times the gap is itself out of a double's range. */
        check_recoveries(1, hidden, 1e-100, 1e-222);
        check_recoveries(1, hidden, 1e-100, 1e-300);
    }
}

/* The infection passes along a chain by seven steps at rate 1, which has the chance gap^7 / 7!. */
TEST(a_chain_is_crossed_within_a_tiny_gap)
{
    const double gaps[] = {1e-45, 1e-60, 1e-70};
    for (size_t i = 0; i < COUNT(gaps); i++) {
        epidemic e = exact_epidemic(NODES, TTCME_SHAPE_CHAIN, 1, 1, 0);
        add_transition(&e, "10000000", "11111111", gaps[i]);
        check_value_or_limit(&e, 7 * log(gaps[i]) - log(5040));
    }
}

TEST(forecasts_keep_their_digits)
{
    const int8_t from[NODES] = {TTCME_INFECTED};
    const double gaps[] = {1e-20, 2e-41, 1e-43};
    epidemic e = exact_epidemic(NODES, TTCME_SHAPE_CHAIN, 1, 1, 0);
    for (size_t i = 0; i < COUNT(gaps); i++) {
        double infected[NODES], expected = 1;
        assert_ok(ttcme_forecast(e.model, e.network, from, gaps[i], e.options, infected));
        for (size_t node = 0; node < NODES; node++) {
            assert_near(infected[node], expected, 1e-7 * expected);
            expected *= gaps[i] / (double)(node + 1);
        }
    }
    epidemic_free(&e);
}

/* A node that never changes tests negative so many times, and then positive twice as often. By the
 * turn, the odds that it is infected have fallen to 9^-negatives. */
static epidemic epidemic_of_turning_tests(size_t negatives, double *expected)
{
    enum { MAX_SNAPSHOTS = 1800 };
    double times[MAX_SNAPSHOTS];
    int8_t states[MAX_SNAPSHOTS];
    require(3 * negatives <= MAX_SNAPSHOTS);
    for (size_t i = 0; i < 3 * negatives; i++) {
        times[i] = (double)i;
        states[i] = i < negatives ? TTCME_SUSCEPTIBLE : TTCME_INFECTED;
    }
    epidemic e = exact_epidemic(1, TTCME_SHAPE_EMPTY, 1, 0, 0);
    assert_ok(ttcme_model_set_test(e.model, 0.9, 0.9));
    assert_ok(ttcme_data_add_series(e.data, 0, 3 * negatives, times, states));
    *expected = (double)negatives * (log(0.1) + 2 * log(0.9));
    return e;
}

TEST(a_rare_hidden_state_is_kept_or_the_series_refused)
{
    double expected;
    epidemic e = epidemic_of_turning_tests(400, &expected); /* odds of 1e-382 */
    assert_near(log_likelihood(&e), expected, 1e-7);
    epidemic_free(&e);

    e = epidemic_of_turning_tests(600, &expected); /* odds of 1e-573 */
    assert_error(evaluate(&e), TTC_ERROR_NUMERIC, "hidden state with a probability below 1e-440");
    epidemic_free(&e);
}

TEST(a_hidden_state_that_stays_negligible_is_no_reason_to_refuse)
{
    enum { SNAPSHOTS = 1000 };
    double times[SNAPSHOTS];
    const int8_t negatives[SNAPSHOTS] = {0};
    for (size_t i = 0; i < SNAPSHOTS; i++)
        times[i] = (double)i;
    epidemic e = exact_epidemic(1, TTCME_SHAPE_EMPTY, 1, 0, 0);
    assert_ok(ttcme_model_set_test(e.model, 0.9, 0.9));
    assert_ok(ttcme_data_add_series(e.data, 0, SNAPSHOTS, times, negatives));
    assert_near(log_likelihood(&e), SNAPSHOTS * log(0.9), 1e-7);
    epidemic_free(&e);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tiny_gaps_and_rates_keep_their_digits),
        cmocka_unit_test(a_chain_is_crossed_within_a_tiny_gap),
        cmocka_unit_test(forecasts_keep_their_digits),
        cmocka_unit_test(a_rare_hidden_state_is_kept_or_the_series_refused),
        cmocka_unit_test(a_hidden_state_that_stays_negligible_is_no_reason_to_refuse),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
