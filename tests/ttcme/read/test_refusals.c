/* Files with a large group, or with tests that a model rules out, get a result or a refusal that
 * says where the cause is and what to do. */
#include "scratch.h"

#include <ttcross/ttcme.h>

static ttcme_data *read_rooms(void)
{
    ttcme_format *format;
    ttcme_data *data;
    assert_ok(ttcme_format_create(&format));
    assert_ok(ttcme_format_set_column(format, TTCME_COLUMN_GROUP, "room"));
    assert_ok(ttcme_format_set_column(format, TTCME_COLUMN_NODE, "child"));
    assert_ok(ttcme_data_read(FIXTURES "/one-big-group.csv", format, &data));
    ttcme_format_destroy(format);
    return data;
}

static ttcme_result *fit_complete(ttcme_data *data)
{
    ttcme_model *model;
    ttcme_network *network;
    ttcme_result *result;
    assert_ok(ttcme_model_create(TTCME_SIS, &model));
    assert_ok(ttcme_network_create_shape(data, TTCME_SHAPE_COMPLETE, &network));
    assert_ok(ttcme_fit(data, model, network, NULL, &result));
    ttcme_network_destroy(network);
    ttcme_model_destroy(model);
    ttcme_data_destroy(data);
    return result;
}

TEST(large_complete_groups_are_fitted)
{
    ttcme_result *result = fit_complete(read_rooms());
    require(isfinite(ttcme_result_log_likelihood(result)));
    ttcme_result_destroy(result);

    ttcme_data *pen;
    assert_ok(ttcme_data_read(FIXTURES "/pen20.csv", NULL, &pen));
    result = fit_complete(pen);
    assert_near(ttcme_result_log_likelihood(result), -107.382335, 1e-5);
    assert_near(ttcme_result_quantity(result, "beta", TTCME_STATISTIC_VALUE), 0.04716, 2e-5);
    assert_near(ttcme_result_quantity(result, "gamma", TTCME_STATISTIC_VALUE), 0.18975, 5e-5);
    assert_near(ttcme_result_quantity(result, "epsilon", TTCME_STATISTIC_VALUE), 0.01837, 5e-5);
    ttcme_result_destroy(result);
}

static void assert_names_blue(ttc_status status)
{
    assert_error(status, TTC_ERROR_LIMIT, "group blue: ");
    assert_null(strstr(ttc_last_error() + 1, "group blue"));
    assert_contains(ttc_last_error(), "'ttcme sample'");
}

TEST(a_group_past_the_solvers_is_named_once_with_what_to_run)
{
    ttcme_data *data = read_rooms();
    ttcme_model *known, *unknown;
    ttcme_network *chain;
    ttcme_result *result;
    assert_ok(ttcme_model_create_sis(0.1, 0.1, 0.1, &known));
    assert_ok(ttcme_model_create(TTCME_SIS, &unknown));
    assert_ok(ttcme_network_create_shape(data, TTCME_SHAPE_CHAIN, &chain));
    assert_names_blue(ttcme_loglik(data, known, chain, NULL, &result));
    assert_names_blue(ttcme_fit(data, unknown, chain, NULL, &result));
    assert_names_blue(ttcme_infer(data, unknown, NULL, &result));
    ttcme_network_destroy(chain);
    ttcme_model_destroy(known);
    ttcme_model_destroy(unknown);
    ttcme_data_destroy(data);
}

static ttc_status read_tests(const char *text, ttcme_compartments compartments, double sensitivity)
{
    ttcme_format *format;
    ttcme_model *model;
    ttcme_data *data;
    assert_ok(ttcme_model_create(compartments, &model));
    assert_ok(ttcme_model_set_test(model, sensitivity, 1));
    assert_ok(ttcme_format_create(&format));
    assert_ok(ttcme_format_set_model(format, model));
    ttc_status status = ttcme_data_read(write_text("tests.csv", text), format, &data);
    ttcme_data_destroy(data);
    ttcme_format_destroy(format);
    ttcme_model_destroy(model);
    return status;
}

TEST(a_perfect_test_that_goes_back_is_refused_with_its_line)
{
    const char *once = "time,a,b\n0,0,0\n1,0,1\n2,0,NA\n3,1,0\n";
    const char *twice = "time,a\n0,1\n1,0\n2,0\n3,1\n";
    assert_error(read_tests(once, TTCME_SI, 1), TTC_ERROR_FORMAT,
                 "tests.csv, line 5: node \"b\" tests negative after it is infected on line 3");
    assert_error(read_tests(twice, TTCME_SIR, 1), TTC_ERROR_FORMAT,
                 "line 5: node \"a\" tests positive after its recovery on line 3");
    assert_ok(read_tests(once, TTCME_SI, 0.9));
    assert_ok(read_tests(once, TTCME_SIR, 1));
    assert_ok(read_tests(twice, TTCME_SIRS, 1));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(large_complete_groups_are_fitted),
        cmocka_unit_test(a_group_past_the_solvers_is_named_once_with_what_to_run),
        cmocka_unit_test(a_perfect_test_that_goes_back_is_refused_with_its_line),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
