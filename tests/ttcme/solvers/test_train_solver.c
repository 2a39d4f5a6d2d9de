/* The tensor-train solver, against the dense reference and the exact solver. */
#include "ttcme/epidemic.h"

#include "model/handle.h"
#include "solvers/tt/generator.h"

static double by_solver(epidemic *e, ttcme_solver solver)
{
    assert_ok(ttcme_options_set_solver(e->options, solver));
    double value = log_likelihood(e);
    assert_int_equal(ttcme_result_solver(e->result), solver);
    return value;
}

/* A permutation of the nodes, provided that their number is not a multiple of 7. */
static size_t scrambled(size_t node, size_t nodes) { return node * 7 % nodes; }

/* Chains of `length` nodes side by side, or rings if `closed`, with the nodes' numbers scrambled.
 */
static void link_in_chains(epidemic *e, size_t length, bool closed)
{
    int32_t pairs[128][2];
    size_t links = 0;
    for (size_t i = 0; i < e->nodes; i++) {
        bool ends_chain = (i + 1) % length == 0;
        if (ends_chain && !closed)
            continue;
        size_t next = ends_chain ? i + 1 - length : i + 1;
        pairs[links][0] = (int32_t)scrambled(i, e->nodes);
        pairs[links][1] = (int32_t)scrambled(next, e->nodes);
        links++;
    }
    ttcme_network_destroy(e->network);
    assert_ok(ttcme_network_create(e->nodes, links, pairs[0], &e->network));
}

/* The reference is the difference quotient (exp(t A) - I) / t, over a very short time t. */
TEST(the_generator_is_exact)
{
    for (uint64_t seed = 0; seed < 12; seed++) {
        epidemic e = epidemic_of(1 + seed % 6, TTCME_SHAPE_EMPTY, 1.3, 0.7, 0.2);
        link_at_random(&e, 0.6, seed);
        ttmi_layout layout;
        assert_ok(ttmi_layout_init(&layout,
                                   &(ttmi_system){.model = &e.model->core, .network = e.network}));
        ttmi_mode modes[6];
        for (size_t k = 0; k < e.nodes; k++)
            modes[k] = ttmi_whole_mode(layout.table, TTCME_SUSCEPTIBLE);
        ttc_tt *generator = ttmi_generator(&layout, modes, 0);
        long double *p = dense_propagator(&e, 1e-9);
        for (size_t i = 0; i < (size_t)1 << 2 * e.nodes; i++) {
            size_t from = i >> e.nodes, to = i - (from << e.nodes);
            int32_t index[6];
            for (size_t k = 0; k < e.nodes; k++)
                index[k] = (int32_t)ttmi_stage_pair(2, from >> layout.node_at[k] & 1,
                                                    to >> layout.node_at[k] & 1);
            assert_near(ttc_tt_value(generator, index), (double)((p[i] - (from == to)) / 1e-9),
                        1e-5);
        }
        free(p);
        ttc_tt_destroy(generator);
        ttmi_layout_free(&layout);
        epidemic_free(&e);
    }
}

TEST(the_order_keeps_ranks_low)
{
    for (size_t closed = 0; closed < 2; closed++) {
        epidemic e = epidemic_of(60, TTCME_SHAPE_EMPTY, 1, 1, 1);
        link_in_chains(&e, 20, closed);
        ttmi_layout layout;
        assert_ok(ttmi_layout_init(&layout,
                                   &(ttmi_system){.model = &e.model->core, .network = e.network}));
        assert_int_equal(layout.width, 1 + closed);
        ttmi_layout_free(&layout);
        epidemic_free(&e);
    }
}

TEST(hard_transitions_are_right_or_refused)
{
    for (const hard_transition *h = hard_transitions;
         h < hard_transitions + COUNT(hard_transitions); h++) {
        epidemic e = epidemic_of_transition(h);
        assert_ok(ttcme_options_set_solver(e.options, TTCME_SOLVER_TT));
        if (evaluate(&e) == TTC_OK) {
            assert_near(ttcme_result_log_likelihood(e.result), h->log_probability, 1e-3);
        } else {
            print_message("%s: %s\n", h->name, ttc_last_error());
            assert_contains(ttc_last_error(), "try the exact");
            require(h->gap > 1);
        }
        epidemic_free(&e);
    }
}

TEST(random_epidemics_match_the_dense_reference)
{
    for (uint64_t seed = 0; seed < 10; seed++) {
        epidemic e =
            epidemic_of(1 + seed % 5, TTCME_SHAPE_EMPTY, 2 * noise(seed, 1), noise(seed, 2), 0.05);
        link_at_random(&e, 0.6, seed);
        add_simulation(&e, 20, 0.05 + noise(seed, 3), seed < 5 ? 0.5 : 0, seed);
        link_at_random(&e, 0.5, seed + 20);
        assert_ok(ttcme_options_set_threads(e.options, 1 + seed % 2));
        assert_near(by_solver(&e, TTCME_SOLVER_TT), dense_log_likelihood(&e), 1e-4);
        epidemic_free(&e);
    }
}

TEST(scrambled_chains_and_rings_match_the_exact_solver)
{
    for (int closed = 0; closed < 2; closed++) {
        epidemic e = epidemic_of(SANITIZED ? 12 : 18, TTCME_SHAPE_EMPTY, 1, 0.5, 0.1);
        link_in_chains(&e, e.nodes, closed);
        add_simulation(&e, closed ? 5 : 100, closed ? 0.3 : 0.1, 0, 1);
        assert_near(by_solver(&e, TTCME_SOLVER_TT), by_solver(&e, TTCME_SOLVER_EXACT), 1e-4);
        epidemic_free(&e);
    }
}

TEST(infections_that_need_a_detour_are_recomputed_or_reported)
{
    epidemic e = epidemic_of(7, TTCME_SHAPE_CHAIN, 1, 0.5, 1e-14);
    add_simulation(&e, 20, 0.1, 0, 1);
    add_transition(&e, "1000000", "1001000", 0.1);
    assert_near(by_solver(&e, TTCME_SOLVER_TT), dense_log_likelihood(&e), 1e-3);
    add_transition(&e, "0000000", "0110000", 0.1);
    assert_error(evaluate(&e), TTC_ERROR_NUMERIC, "too improbable");
    epidemic_free(&e);
}

TEST(survivors_of_a_dying_epidemic_are_right_or_refused)
{
    int answered = 0;
    for (int i = 0; i < 8; i++) {
        epidemic e = epidemic_of(4, TTCME_SHAPE_CHAIN, 0.1, 2, i % 2 ? 1e-6 : 0);
        add_transition(&e, "1111", "1100", 2 << i / 2);
        assert_ok(ttcme_options_set_solver(e.options, TTCME_SOLVER_TT));
        ttc_status status = evaluate(&e);
        require(status == TTC_OK || status == TTC_ERROR_NUMERIC);
        if (status == TTC_OK) {
            assert_near(ttcme_result_log_likelihood(e.result), dense_log_likelihood(&e), 1e-3);
            answered++;
        }
        epidemic_free(&e);
    }
    require(answered >= 4);
}

TEST(five_published_runs_side_by_side_give_their_sum)
{
    enum { SNAPSHOTS = 2001, NODES = 45 };
    static int8_t states[SNAPSHOTS][NODES];
    static double times[SNAPSHOTS];
    double sum = 0;
    for (size_t run = 0; run < 5; run++) {
        epidemic one = published("chain9", (int)run + 1);
        sum += by_solver(&one, TTCME_SOLVER_EXACT);
        memcpy(times, ttcme_data_series_times(one.data, 0, 0), sizeof times);
        for (size_t i = 0; i < (size_t)SNAPSHOTS * 9; i++)
            states[i / 9][scrambled(9 * run + i % 9, NODES)] =
                ttcme_data_series_states(one.data, 0, 0)[i];
        epidemic_free(&one);
    }
    epidemic e = epidemic_of(NODES, TTCME_SHAPE_EMPTY, 1, 0.5, 0.01);
    link_in_chains(&e, 9, false);
    assert_ok(ttcme_data_add_series(e.data, 0, SNAPSHOTS, times, states[0]));
    assert_near(log_likelihood(&e), sum, 1e-5); /* by the exact solver, one chain at a time */
    assert_near(by_solver(&e, TTCME_SOLVER_TT), sum, 0.005);
    epidemic_free(&e);
}

TEST(single_intervals_come_from_either_solver)
{
    epidemic e = epidemic_of(5, TTCME_SHAPE_RING, 1, 0.5, 0.1);
    const int8_t from[] = {1, 0, 0, 1, 0}, to[] = {0, 1, 0, 1, 1};
    long double *p = dense_propagator(&e, 1.5), *row = p + 32 * state_number(from, 5);
    for (ttcme_solver solver = TTCME_SOLVER_EXACT; solver <= TTCME_SOLVER_TT; solver++) {
        double value, infected[5];
        assert_ok(ttcme_options_set_solver(e.options, solver));
        assert_ok(ttcme_transition(e.model, e.network, from, to, 1.5, e.options, &value));
        assert_near(value, (double)logl(row[state_number(to, 5)]), 1e-5);
        assert_ok(ttcme_forecast(e.model, e.network, from, 1.5, e.options, infected));
        for (size_t n = 0; n < 5; n++) {
            for (size_t y = 0; y < 32; y++)
                infected[n] -= y >> n & 1 ? (double)row[y] : 0;
            assert_near(infected[n], 0, 1e-5);
        }
        assert_error(ttcme_forecast(e.model, e.network, from, -1, NULL, infected),
                     TTC_ERROR_ARGUMENT, "gap");
    }
    free(p);
    epidemic_free(&e);
}

TEST(a_train_that_was_chosen_and_gives_up_is_replaced)
{
    enum { NODES = 22 };
    if (SANITIZED)
        skip();
    epidemic e = epidemic_of(NODES, TTCME_SHAPE_CHAIN, 1, 0.5, 0.1);
    add_simulation(&e, 2, 0.25, 0, 1);
    const int8_t *from = ttcme_data_series_states(e.data, 0, 0);
    double values[2], infected[2][NODES];
    for (int rank_limited = 0; rank_limited < 2; rank_limited++) {
        assert_ok(ttcme_options_set_tt_max_rank(e.options, rank_limited ? 1 : 128));
        values[rank_limited] = log_likelihood(&e);
        assert_int_equal(ttcme_result_solver(e.result),
                         rank_limited ? TTCME_SOLVER_EXACT : TTCME_SOLVER_TT);
        assert_ok(
            ttcme_forecast(e.model, e.network, from, 0.25, e.options, infected[rank_limited]));
    }
    assert_near(values[0], values[1], 1e-4);
    for (size_t n = 0; n < NODES; n++)
        assert_near(infected[0][n], infected[1][n], 1e-5);
    epidemic_free(&e);
}

TEST(limits_give_advice)
{
    epidemic e = epidemic_of(60, TTCME_SHAPE_EMPTY, 1, 0.5, 0.1);
    link_at_random(&e, 0.1, 1);
    add_simulation(&e, 3, 1, 0, 1);
    assert_ok(ttcme_options_set_solver(e.options, TTCME_SOLVER_TT));
    assert_error(evaluate(&e), TTC_ERROR_LIMIT, "too tangled");
    link_in_chains(&e, 60, true);
    assert_ok(ttcme_options_set_tt_max_rank(e.options, 3));
    assert_error(evaluate(&e), TTC_ERROR_LIMIT, "rank above its limit of 3");
    epidemic_free(&e);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_generator_is_exact),
        cmocka_unit_test(the_order_keeps_ranks_low),
        cmocka_unit_test(hard_transitions_are_right_or_refused),
        cmocka_unit_test(random_epidemics_match_the_dense_reference),
        cmocka_unit_test(scrambled_chains_and_rings_match_the_exact_solver),
        cmocka_unit_test(infections_that_need_a_detour_are_recomputed_or_reported),
        cmocka_unit_test(survivors_of_a_dying_epidemic_are_right_or_refused),
        cmocka_unit_test(five_published_runs_side_by_side_give_their_sum),
        cmocka_unit_test(single_intervals_come_from_either_solver),
        cmocka_unit_test(a_train_that_was_chosen_and_gives_up_is_replaced),
        cmocka_unit_test(limits_give_advice),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
