/* The posterior probabilities of links. */
#include "ttcme/epidemic.h"

#include "model/network.h"

TEST(probabilities_match_the_listing_under_any_prior)
{
    const double priors[6] = {1, 0.3, 0.9, 0.3, 0, 0.3};
    for (int coarse = 0; coarse < 2; coarse++) {
        epidemic e = epidemic_of(4, TTCME_SHAPE_CHAIN, 1, 0.8, 0.1);
        add_simulation(&e, coarse ? 10 : 40, coarse ? 1 : 0.1, 0, 4);
        assert_ok(ttcme_options_set_prior(e.options, 0.3));
        for (size_t k = 0, ends[2]; k < 6; k += 2) {
            ttmi_pair_ends(k, ends);
            assert_ok(ttcme_options_set_pair_prior(e.options, ends[1], ends[0], priors[k]));
        }
        double sums[6] = {0}, total = 0;
        for (int32_t number = 0; number < 64; number++) {
            int32_t bits[6];
            double weight = 1;
            for (int k = 0; k < 6; k++)
                weight *= (bits[k] = number >> k & 1) ? priors[k] : 1 - priors[k];
            ttcme_network_destroy(e.network);
            assert_ok(ttcme_network_create_from_index(e.data, bits, 6, &e.network));
            total += weight *= exp(dense_log_likelihood(&e));
            for (int k = 0; k < 6; k++)
                sums[k] += bits[k] * weight;
        }
        assert_ok(ttcme_options_set_probabilities(e.options, 1));
        assert_ok(infer(&e));
        for (size_t k = 0, ends[2]; k < 6; k++) {
            ttmi_pair_ends(k, ends);
            assert_near(ttcme_result_link_probability(e.result, ends[0], ends[1]), sums[k] / total,
                        0.01);
        }
        assert_contains(ttcme_result_note(e.result, 0), "do not settle");
        epidemic_free(&e);
    }
}

TEST(plenty_of_data_leave_no_doubt_at_any_spacing)
{
    for (int coarse = 0; coarse < 2; coarse++) {
        epidemic e = epidemic_of(5, TTCME_SHAPE_CHAIN, 1, 0.7, 0.05);
        add_simulation(&e, 3000, coarse ? 0.5 : 0.1, 0, 1);
        assert_ok(ttcme_options_set_probabilities(e.options, 1));
        assert_ok(infer(&e));
        for (size_t k = 0, ends[2]; k < 10; k++) {
            ttmi_pair_ends(k, ends);
            assert_near(ttcme_result_link_probability(e.result, ends[0], ends[1]),
                        ends[1] == ends[0] + 1, 1e-3);
        }
        assert_int_equal(ttcme_result_note_count(e.result), 0);
        epidemic_free(&e);
    }
}

TEST(the_budget_of_the_search_does_not_hide_doubt)
{
    epidemic e = epidemic_of(6, TTCME_SHAPE_RING, 1, 0.5, 0.1);
    add_simulation(&e, 100, 0.1, 0, 1);
    assert_ok(ttcme_options_set_probabilities(e.options, 1));
    assert_ok(infer(&e));
    ttcme_result *full = e.result;
    e.result = NULL;
    assert_ok(ttcme_options_set_max_evaluations(e.options, 1));
    assert_ok(infer(&e));
    for (size_t k = 0, ends[2]; k < 15; k++) {
        ttmi_pair_ends(k, ends);
        assert_near(ttcme_result_link_probability(e.result, ends[0], ends[1]),
                    ttcme_result_link_probability(full, ends[0], ends[1]), 0.03);
    }
    assert_contains(ttcme_result_note(e.result, 0), "do not settle");
    assert_contains(ttcme_result_note(e.result, 1), "spent its evaluations");
    ttcme_result_destroy(full);
    epidemic_free(&e);
}

/* Nodes 2 and 3 copy nodes 0 and 1, so two pairings are equally likely. Every network between them
 * has a wrong degree, and is hundreds of log units lower. */
TEST(probabilities_cross_between_networks_of_equal_degrees)
{
    enum { SNAPSHOTS = 20000 };
    static int8_t copied[SNAPSHOTS][4];
    epidemic pair = epidemic_of(2, TTCME_SHAPE_CHAIN, 1, 0.8, 0.3);
    add_simulation(&pair, SNAPSHOTS, 0.1, 0, 1);
    for (size_t i = 0; i < SNAPSHOTS; i++)
        for (size_t n = 0; n < 4; n++)
            copied[i][n] = ttcme_data_series_states(pair.data, 0, 0)[2 * i + n % 2];
    epidemic e = epidemic_of(4, TTCME_SHAPE_EMPTY, 1, 0.8, 0.3);
    assert_ok(ttcme_data_add_series(e.data, 0, SNAPSHOTS, ttcme_data_series_times(pair.data, 0, 0),
                                    *copied));
    assert_ok(ttcme_options_set_pair_prior(e.options, 0, 2, 0));
    assert_ok(ttcme_options_set_pair_prior(e.options, 1, 3, 0));
    assert_ok(ttcme_options_set_probabilities(e.options, 1));
    assert_ok(infer(&e));
    assert_int_equal(ttcme_network_link_count(ttcme_result_network(e.result)), 2);
    for (size_t n = 0; n < 4; n++)
        assert_near(ttcme_result_link_probability(e.result, n, (n + 1) % 4), 0.5, 0.02);
    epidemic_free(&pair);
    epidemic_free(&e);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(probabilities_match_the_listing_under_any_prior),
        cmocka_unit_test(plenty_of_data_leave_no_doubt_at_any_spacing),
        cmocka_unit_test(the_budget_of_the_search_does_not_hide_doubt),
        cmocka_unit_test(probabilities_cross_between_networks_of_equal_degrees),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
