/* Models, networks and data made from arrays. */
#include "ttcme/epidemic.h"

#define assert_refused(call, words) assert_error(call, TTC_ERROR_ARGUMENT, words)

TEST(links_are_ordered_and_counted_once)
{
    const int32_t given[] = {3, 1, 0, 2, 1, 3, 1, 0}, ordered[] = {0, 1, 0, 2, 1, 3};
    ttcme_network *network;
    assert_ok(ttcme_network_create(4, 4, given, &network));
    assert_int_equal(ttcme_network_link_count(network), 3);
    assert_memory_equal(ttcme_network_links(network), ordered, sizeof ordered);
    require(ttcme_network_has_link(network, 3, 1) && !ttcme_network_has_link(network, 3, 2));
    ttcme_network_destroy(network);
}

TEST(bad_arrays_are_refused_and_change_nothing)
{
    epidemic e = epidemic_of(2, TTCME_SHAPE_CHAIN, 1, 0.5, 0.1);
    add_transition(&e, "10", "11", 1);
    double before = log_likelihood(&e);
    const double times[] = {0, 1}, backwards[] = {1, 1}, unknown[] = {0, NAN};
    const int8_t states[] = {0, 1, 1, 9};
    const int32_t self[] = {1, 1}, outside[] = {0, 2};
    ttcme_model *model;
    ttcme_network *network;
    assert_refused(ttcme_data_add_series(e.data, 0, 2, times, states), "states[3]");
    assert_refused(ttcme_data_add_series(e.data, 0, 2, backwards, states), "times[1]");
    assert_refused(ttcme_data_add_series(e.data, 0, 2, unknown, states), "times[1]");
    assert_refused(ttcme_data_add_series(e.data, 1, 1, times, states), "group");
    assert_refused(ttcme_data_add_series(e.data, 0, 0, times, states), "snapshots");
    assert_refused(ttcme_data_add_group(e.data, 0), "nodes");
    assert_refused(ttcme_model_create_sis(1, -1, 0, &model), "gamma");
    assert_refused(ttcme_model_create_sis(INFINITY, 1, 0, &model), "beta");
    assert_refused(ttcme_network_create(2, 1, self, &network), "self-link");
    assert_refused(ttcme_network_create(2, 1, outside, &network), "0 to 1");
    assert_refused(ttcme_options_set_threads(e.options, 0), "threads");
    assert_near(log_likelihood(&e), before, 0);
    assert_ok(ttcme_data_add_group(e.data, 1));
    assert_refused(evaluate(&e), "the data have 3");
    epidemic_free(&e);
}

TEST(groups_are_summed_and_may_not_be_linked)
{
    epidemic e = epidemic_of(3, TTCME_SHAPE_RING, 1, 0.5, 0.1);
    add_simulation(&e, 20, 0.4, 0, 5);
    double one = dense_log_likelihood(&e);
    assert_ok(ttcme_data_add_group(e.data, 3));
    assert_ok(ttcme_data_add_series(e.data, 1, 20, ttcme_data_series_times(e.data, 0, 0),
                                    ttcme_data_series_states(e.data, 0, 0)));
    ttcme_network_destroy(e.network);
    assert_ok(ttcme_network_create_shape(e.data, TTCME_SHAPE_RING, &e.network));
    assert_near(log_likelihood(&e), 2 * one, 1e-7);
    assert_near(ttcme_result_group_log_likelihood(e.result, 1), one, 1e-7);
    const int32_t across[] = {2, 3};
    ttcme_network_destroy(e.network);
    assert_ok(ttcme_network_create(6, 1, across, &e.network));
    assert_refused(evaluate(&e), "different groups");
    epidemic_free(&e);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(links_are_ordered_and_counted_once),
        cmocka_unit_test(bad_arrays_are_refused_and_change_nothing),
        cmocka_unit_test(groups_are_summed_and_may_not_be_linked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
