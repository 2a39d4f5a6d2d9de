/* The stages that take many nodes at once. */
#include "ttcme/epidemic.h"

#include "base/platform/floating.h"
#include "network/node_gains.h"
#include "network/relax.h"
#include "solvers/tt/tt.h"

enum { GAIN_NODES = 19, GAIN_PAIRS = GAIN_NODES * (GAIN_NODES - 1) / 2 };

/* A node's term and its half of the prior, from the definition. */
static double node_value(ttmi_posterior *posterior, size_t node)
{
    double sum = ttmi_posterior_node_term(posterior, node);
    for (size_t other = 0; other < posterior->nodes; other++)
        if (ttmi_is_linked(posterior, node, other))
            sum += posterior->log_odds[ttmi_pair_number(node, other)] / 2;
    return sum;
}

static void check_row(ttmi_posterior *posterior, size_t node, size_t dropped, const double *row)
{
    for (size_t other = 0; other < posterior->nodes; other++) {
        if (other == node || !ttmi_is_free(posterior->log_odds, ttmi_pair_number(node, other)) ||
            (dropped != node && ttmi_is_linked(posterior, node, other))) {
            assert_true(isnan(row[other]));
            continue;
        }
        size_t count = dropped == node ? 1 : 2;
        const size_t pairs[2] = {ttmi_pair_number(node, other),
                                 count == 2 ? ttmi_pair_number(node, dropped) : 0};
        double before = node_value(posterior, node);
        ttmi_posterior_flip_all(posterior, pairs, count);
        assert_near(row[other], node_value(posterior, node) - before, 1e-9);
        ttmi_posterior_flip_all(posterior, pairs, count);
    }
}

static void check_gains(ttmi_node_gains *gains)
{
    assert_ok(ttmi_node_gains_update(gains));
    const ttcme_network *network = gains->network;
    for (size_t node = 0; node < network->nodes; node++) {
        check_row(gains->posterior, node, node, ttmi_node_flips(gains, node));
        for (size_t entry = network->first[node]; entry < network->first[node + 1]; entry++)
            check_row(gains->posterior, node, (size_t)network->neighbours[entry],
                      ttmi_node_swaps(gains, node, entry));
    }
}

TEST(the_table_of_gains_matches_single_moves)
{
    TTCI_GUARD_FLOATING();
    for (uint64_t seed = 0; seed < 2; seed++) {
        epidemic e = epidemic_of(GAIN_NODES, TTCME_SHAPE_RING, 1, 0.5, 0.1);
        add_simulation(&e, 80, 0.2, 0.5 * (double)seed, seed);
        int32_t bits[GAIN_PAIRS];
        double log_odds[GAIN_PAIRS];
        for (size_t pair = 0; pair < GAIN_PAIRS; pair++) {
            bits[pair] = noise(seed, pair) < 0.15;
            log_odds[pair] = !bits[pair] && pair % 7 == 6 ? -INFINITY : noise(9, pair) - 0.7;
        }
        const ttmi_links links = {
            .pairs = GAIN_PAIRS, .bits = bits, .log_odds = log_odds, .has_prior = true};
        const ttmi_likelihood likelihood = {
            .data = e.data, .model = e.model->core, .settings = {.threads = 1}};
        ttmi_progress progress = {0};
        ttmi_posterior posterior;
        ttmi_node_gains gains;
        assert_ok(ttmi_posterior_open(&posterior, &likelihood, 0, &links, TTCME_SOLVER_APPROX,
                                      &progress));
        assert_ok(ttmi_node_gains_open(&gains, &posterior));
        check_gains(&gains);
        ttmi_posterior_flip(&posterior, ttmi_pair_number(0, 1));
        gains.current[0] = gains.current[1] = false;
        check_gains(&gains);
        ttmi_node_gains_close(&gains);
        ttmi_posterior_close(&posterior);
        epidemic_free(&e);
    }
}

/* There are enough nodes for the sweeps to use threads. */
TEST(the_relaxation_finds_a_ring_with_the_same_bits_on_any_threads)
{
    TTCI_GUARD_FLOATING();
    enum { NODES = 390, PAIRS = NODES * (NODES - 1) / 2, STRIDE = 97 };
    int32_t ring[NODES][2];
    for (int32_t i = 0; i < NODES; i++) {
        ring[i][0] = i;
        ring[i][1] = (i + STRIDE) % NODES;
    }
    epidemic e = epidemic_of(NODES, TTCME_SHAPE_EMPTY, 0.2, 0.25, 0.01);
    ttcme_network_destroy(e.network);
    assert_ok(ttcme_network_create(NODES, NODES, *ring, &e.network));
    add_simulation(&e, SANITIZED ? 150 : 1500, 1, 0, 1);
    static double log_odds[PAIRS], weights[2][PAIRS];
    for (size_t run = 0; run < 2; run++) {
        const ttmi_likelihood likelihood = {
            .data = e.data, .model = e.model->core, .settings = {.threads = 1 + 2 * run}};
        ttmi_progress progress = {0};
        assert_ok(ttmi_relax(&likelihood, 0, log_odds, true, &progress, weights[run]));
    }
    assert_memory_equal(weights[0], weights[1], sizeof *weights);
    for (size_t b = 1, pair = 0; b < NODES && !SANITIZED; b++)
        for (size_t a = 0; a < b; a++, pair++)
            assert_int_equal(weights[0][pair] > 0.4, ttcme_network_has_link(e.network, a, b));
    epidemic_free(&e);
}

/* There are enough steps for the approximate solver to cut them into runs. */
TEST(inference_has_the_same_bits_on_any_threads)
{
    epidemic e = epidemic_of(70, TTCME_SHAPE_RING, 0.2, 0.25, 0.02);
    add_simulation(&e, 4000, 1, 0, 2);
    assert_ok(ttcme_options_set_solver(e.options, TTCME_SOLVER_APPROX));
    double values[2];
    for (size_t run = 0; run < 2; run++) {
        assert_ok(ttcme_options_set_threads(e.options, 1 + 2 * run));
        assert_ok(infer(&e));
        assert_int_equal(wrong_links(&e), 0);
        values[run] = ttcme_result_log_likelihood(e.result);
    }
    assert_memory_equal(&values[0], &values[1], sizeof *values);

    /* A session takes all the steps together. */
    ttmi_session *session;
    const ttmi_system system = {.model = &e.model->core, .network = e.network};
    assert_ok(ttmi_approx_solver.open(&system, &e.data->groups->tally, &session));
    assert_near(ttmi_approx_solver.value(session), values[0], 1e-6);
    ttmi_approx_solver.close(session);
    epidemic_free(&e);
}

/* One gap lets the solver keep a table of the links' values, which a hub overflows. A second gap,
 * over which the value is known, turns that table off. */
TEST(a_hub_has_the_same_value_with_and_without_the_table_of_links)
{
    enum { NODES = 40 };
    int32_t star[NODES - 1][2];
    char healthy[NODES + 1] = {0};
    memset(healthy, '0', NODES);
    for (int32_t i = 1; i < NODES; i++) {
        star[i - 1][0] = i % 4 == 0 ? i - 1 : 0;
        star[i - 1][1] = i;
    }
    for (int high = 0; high < 2; high++) {
        epidemic e = epidemic_of(NODES, TTCME_SHAPE_EMPTY, high ? 2 : 0.03, 0.5, 0.03);
        ttcme_network_destroy(e.network);
        assert_ok(ttcme_network_create(NODES, NODES - 1, *star, &e.network));
        assert_ok(ttcme_options_set_solver(e.options, TTCME_SOLVER_APPROX));
        add_simulation(&e, 500, 0.5, 0, 1);
        double tabled = log_likelihood(&e);
        add_transition(&e, healthy, healthy, 1e-13);
        assert_near(log_likelihood(&e), tabled, 1e-8);
        epidemic_free(&e);
    }
}

TEST(the_least_time_of_the_tt_solver_is_below_its_estimate)
{
    TTCI_GUARD_FLOATING();
    size_t positive = 0;
    for (uint64_t seed = 0; seed < 40; seed++) {
        epidemic e = epidemic_of(12, TTCME_SHAPE_EMPTY, 0.1, 0.1, 0.1);
        link_at_random(&e, 0.17, seed);
        add_simulation(&e, 200, 0.3, 0, seed);
        const ttmi_system system = {.model = &e.model->core, .network = e.network};
        double seconds, least = ttmi_tt_least_seconds(&system, &e.data->groups->tally);
        assert_ok(ttmi_tt_solver.cost(&system, &e.data->groups->tally, &seconds));
        assert_true(least <= seconds);
        positive += least > 0;
        epidemic_free(&e);
    }
    assert_in_range(positive, 5, 35);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_table_of_gains_matches_single_moves),
        cmocka_unit_test(the_relaxation_finds_a_ring_with_the_same_bits_on_any_threads),
        cmocka_unit_test(inference_has_the_same_bits_on_any_threads),
        cmocka_unit_test(a_hub_has_the_same_value_with_and_without_the_table_of_links),
        cmocka_unit_test(the_least_time_of_the_tt_solver_is_below_its_estimate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
