/* Finding networks. */
#include "epidemic.h"

#include "inference/score.h"

TEST(the_score_guess_follows_its_definition)
{
    /* Pair (0,1) scores 1, (0,2) and (1,2) score 1/2, (2,3) scores 1/3; the mean is 1/2. */
    epidemic e = epidemic_of(4, TTCME_SHAPE_EMPTY, 1, 1, 1);
    add_transition(&e, "1000", "1100", 1);
    add_transition(&e, "1100", "1110", 1);
    add_transition(&e, "1110", "1111", 1);
    int32_t bits[6];
    const int32_t expected[6] = {1, 0, 0, 0, 0, 0};
    assert_ok(ttmi_score_guess(&e.data->groups[0], bits));
    assert_memory_equal(bits, expected, sizeof bits);
    epidemic_free(&e);
}

TEST(the_problem_has_the_papers_bit_order)
{
    epidemic e = epidemic_of(4, TTCME_SHAPE_CHAIN, 1, 0.5, 0.1);
    add_simulation(&e, 100, 0.2, 0, 3);
    const int32_t chain[] = {1, 0, 1, 0, 0, 1}; /* g12 g13 g23 g14 g24 g34 */
    ttc_problem *p;
    double value;
    assert_ok(ttcme_problem_create(e.data, e.model, NULL, &p));
    assert_int_equal(ttc_problem_dims(p), 6);
    assert_ok(ttc_problem_evaluate(p, chain, 1, &value));
    assert_near(value, dense_log_likelihood(&e), 1e-7);
    ttc_problem_destroy(p);
    epidemic_free(&e);
}

TEST(every_method_finds_the_most_likely_small_network)
{
    for (uint64_t seed = 0; seed < 6; seed++) {
        epidemic e = epidemic_of(4, TTCME_SHAPE_EMPTY, 1, 0.8, 0.1);
        link_at_random(&e, 0.5, seed);
        add_simulation(&e, 30, 0.5, 0, seed);
        double best = -INFINITY;
        for (int32_t number = 0; number < 64; number++) {
            int32_t bits[6];
            for (int k = 0; k < 6; k++)
                bits[k] = number >> k & 1;
            ttcme_network_destroy(e.network);
            assert_ok(ttcme_network_create_from_index(e.data, bits, 6, &e.network));
            best = fmax(best, dense_log_likelihood(&e));
        }
        assert_ok(ttcme_options_set_method(e.options, (ttc_method)(seed % 3)));
        assert_ok(infer(&e));
        assert_near(ttcme_result_log_likelihood(e.result), best, 1e-7);
        epidemic_free(&e);
    }
}

TEST(the_papers_method_finds_a_chain_at_any_temperature)
{
    epidemic e = epidemic_of(6, TTCME_SHAPE_CHAIN, 1, 0.5, 0.01);
    add_simulation(&e, 4000, 0.1, 0, 1);
    assert_ok(ttcme_options_set_method(e.options, TTC_METHOD_GREEDY));
    assert_ok(ttcme_options_set_start(e.options, TTCME_START_SCORE));
    assert_ok(ttcme_options_set_max_sweeps(e.options, 4));
    for (int power = -3; power <= 0; power++) {
        assert_ok(ttcme_options_set_temperature(e.options, pow(10, power)));
        assert_ok(infer(&e));
        assert_int_equal(wrong_links(&e), 0);
        assert_int_equal(ttcme_result_stop(e.result), TTC_STOP_SWEEPS);
    }
    epidemic_free(&e);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_score_guess_follows_its_definition),
        cmocka_unit_test(the_problem_has_the_papers_bit_order),
        cmocka_unit_test(every_method_finds_the_most_likely_small_network),
        cmocka_unit_test(the_papers_method_finds_a_chain_at_any_temperature),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
