/* Files with a row for each individual and a column for each time. */
#include "data/data.h"
#include "scratch.h"

typedef struct {
    const char *text, *node, *state, *group, *ignored, *covariate;
    ttcme_layout layout;
} input;

static ttc_status try_reading(input in, ttcme_data **data)
{
    ttcme_format *format;
    ttcme_model *model;
    assert_ok(ttcme_model_create(TTCME_SIS, &model));
    if (in.covariate)
        assert_ok(ttcme_model_add_covariate(model, TTCME_HAZARD_RECOVERY, in.covariate));
    assert_ok(ttcme_format_create(&format));
    assert_ok(ttcme_format_set_model(format, model));
    assert_ok(ttcme_format_set_layout(format, in.layout));
    assert_ok(ttcme_format_set_ignored(format, in.ignored));
    assert_ok(ttcme_format_set_column(format, TTCME_COLUMN_NODE, in.node));
    assert_ok(ttcme_format_set_column(format, TTCME_COLUMN_STATE, in.state));
    assert_ok(ttcme_format_set_column(format, TTCME_COLUMN_GROUP, in.group));
    ttc_status status = ttcme_data_read(write_text("tests.csv", in.text), format, data);
    ttcme_format_destroy(format);
    ttcme_model_destroy(model);
    return status;
}

static ttcme_data *read_input(input in)
{
    ttcme_data *data;
    if (try_reading(in, &data))
        fail_now("%s%s", in.text, ttc_last_error());
    return data;
}

static void assert_refused(input in, const char *message)
{
    ttcme_data *data;
    assert_error(try_reading(in, &data), TTC_ERROR_FORMAT, message);
}

/* Every such file has two nodes, with the states 1, 0, 1 and 0, 0, 1. */
static void assert_reads(input in, const double times[3])
{
    ttcme_data *data = read_input(in);
    const ttmi_series *series = data->groups[0].series;
    if (ttcme_data_layout(data) != TTCME_LAYOUT_INDIVIDUALS || data->nodes != 2 ||
        series->length != 3)
        fail_now("misread: %s", in.text);
    assert_memory_equal(series->states, ((int8_t[]){1, 0, 0, 0, 1, 1}), 6);
    for (size_t i = 0; i < 3; i++)
        if (series->times[i] != times[i])
            fail_now("time %zu is %g in %s", i, series->times[i], in.text);
    ttcme_data_destroy(data);
}

TEST(times_are_taken_from_the_headers)
{
    static const struct {
        const char *header;
        double times[3];
    } cases[] = {
        {"animal,0,3,7", {0, 3, 7}},
        {"calf,0,0.5,1", {0, 0.5, 1}},
        {",0,3,7", {0, 3, 7}},
        {"id,-1,0,1", {-1, 0, 1}},
        {"id,day 0,Day 3,day 10", {0, 3, 10}},
        {"Animal ID,day -2,day 0,day 2", {-2, 0, 2}},
        {"ferret,D-1,D0,D7", {-1, 0, 7}},
        {"ferret,D\xe2\x88\x92"
         "1,D0,D7",
         {-1, 0, 7}},
        {"id,day-1,day-2,day-3", {1, 2, 3}},
        {"id,day.1,day.2,day.3", {1, 2, 3}},
        {"person,week_1,week_2,week_4", {1, 2, 4}},
        {"pig,t0,t1,t2", {0, 1, 2}},
        {"pig,X.1,X0,X2.5", {-1, 0, 2.5}},
        {"pig,-1 dpi,3 dpi,5dpi", {-1, 3, 5}},
        {"id,H1N1 d1,H1N1 d2,H1N1 d4", {1, 2, 4}},
        {"id,swab1,swab2,swab3", {1, 2, 3}},
        {"cow,1970-01-02,1970-01-05,1970-02-01", {1, 4, 31}},
        {"cow,X1970.01.02,X1970.01.05,X1970.02.01", {1, 4, 31}},
        {"cow,pcr_02/01/1970,pcr_15/01/1970,pcr_01/02/1970", {1, 14, 31}},
        {"cow,2 Jan 1970,5 Jan 1970,1 Feb 1970", {1, 4, 31}},
        {"Shedding study,2023,2024\n\nanimal,d0,d1,d2", {0, 1, 2}},
        {"Date:,2024-01-01\nanimal,d0,d1,d2", {0, 1, 2}},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        char text[200];
        snprintf(text, sizeof text, "%s\nb,neg,0,+\na,1,0,1\n", cases[i].header);
        assert_reads((input){.text = text}, cases[i].times);
    }
}

TEST(other_columns_are_passed_over)
{
    const double times[] = {0, 3, 7};
    const char *texts[] = {
        "animal,birth_date,d0,d3,d7\na,2020-01-01,1,0,1\nb,2020-02-01,0,0,1\n",
        "animal,birth_date,status,d0,d3,d7\na,2020-01-01,1,1,0,1\nb,2020-02-01,0,0,0,1\n",
        "id,temp_d0,temp_d3,temp_d5,temp_d7,d7,d3,d0\na,38,39,38,38,1,0,1\nb,38,38,38,40,1,0,0\n",
        "animal,d0,d3,d7\n\"1\",a,1,0,1\n\"2\",b,0,0,1\n",
        "animal,outcome,day 0,day 3,day 7\na,died,1,0,1\nb,lived,0,0,1\n",
        "animal,day 0,day 3,day 7\n11,1,0,1\n12,0,0,1\n",
    };
    for (size_t i = 0; i < COUNT(texts); i++)
        assert_reads((input){.text = texts[i]}, times);

    const char *two =
        "id,pcr_day_0,pcr_day_3,pcr_day_7,elisa_day_0,elisa_day_7\na,1,0,1,0,0\nb,0,0,1,1,1\n";
    assert_refused((input){.text = two}, "\"pcr_day_0\" and \"elisa_day_0\" both hold states");
    assert_reads((input){.text = two, .state = "pcr"}, times);
    assert_reads((input){.text = two, .ignored = "elisa_day_0,elisa_day_7"}, times);
}

TEST(groups_have_their_own_times_and_the_columns_are_reported)
{
    ttcme_data *data = read_input((input){
        .text = "pen,pig,age,d0,d2,d4,remark\nA,x,3,,1,0,\nA,y,4,NA,NA,NA,lost\nB,x,5,0,1,,\n",
        .group = "pen",
        .covariate = "age"});
    const ttmi_series *a = data->groups[0].series, *b = data->groups[1].series;
    require(data->nodes == 3 && a->length == 2 && b->length == 2);
    require(a->times[0] == 2 && b->times[0] == 0);
    assert_memory_equal(a->states, ((int8_t[]){1, TTCME_MISSING, 0, TTCME_MISSING}), 4);
    assert_memory_equal(data->covariates[0].constant, ((double[]){3, 4, 5}), 3 * sizeof(double));
    const ttcme_role roles[] = {TTCME_ROLE_GROUP,       TTCME_ROLE_NODE,
                                TTCME_ROLE_COVARIATE,   TTCME_ROLE_TIME_STATES,
                                TTCME_ROLE_TIME_STATES, TTCME_ROLE_TIME_STATES,
                                TTCME_ROLE_IGNORED};
    assert_int_equal(ttcme_data_column_count(data), COUNT(roles));
    for (size_t i = 0; i < COUNT(roles); i++)
        assert_int_equal(ttcme_data_column_role(data, i), roles[i]);
    assert_string_equal(ttcme_data_column_name(data, 4), "d2");
    assert_contains(ttcme_data_note(data, 0), "\"pig\": confirm it with --node");
    ttcme_data_destroy(data);
}

TEST(wide_and_long_files_stay_so)
{
    static const struct {
        const char *text;
        ttcme_layout layout;
    } cases[] = {
        {"time,1,2,3\n0,1,0,1\n5,0,0,1\n", TTCME_LAYOUT_WIDE},
        {"day,m1,m2\n0,1,0\n5,0,0\n", TTCME_LAYOUT_WIDE},
        {"time (24h),d1,d2\n0,1,0\n5,0,0\n", TTCME_LAYOUT_WIDE},
        {"days since 1 Jan 2020,m1,m2\n0,1,0\n5,0,0\n", TTCME_LAYOUT_WIDE},
        {",h1,h2,day_0_based\n7,1,0,0\n8,0,0,5\n", TTCME_LAYOUT_WIDE},
        {"day,cow,t1,t2\n0,1,1,0\n5,0,0,0\n", TTCME_LAYOUT_WIDE},
        {"Study,2023,2024\ndate,d1,d2\n2024-01-01,1,0\n2024-01-05,0,0\n", TTCME_LAYOUT_WIDE},
        {"id,day,result,d1,d2\na,0,1,0,1\na,3,0,0,1\nb,0,1,1,1\nb,3,1,1,1\n", TTCME_LAYOUT_LONG},
        {"id,day_since_d0,result,d1,d2\na,0,1,0,1\na,1,0,0,1\nb,0,1,1,1\nb,1,1,1,1\n",
         TTCME_LAYOUT_LONG},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ttcme_data *data = read_input((input){.text = cases[i].text});
        assert_int_equal(ttcme_data_layout(data), cases[i].layout);
        ttcme_data_destroy(data);
    }

    /* The groups' header is like a node's, and the nodes' are like hours. */
    ttcme_data *data = read_input(
        (input){.text = "pen_id,day,h1,h2\nA,0,1,0\nA,5,0,0\nB,0,1,1\n", .group = "pen_id"});
    assert_int_equal(ttcme_data_layout(data), TTCME_LAYOUT_WIDE);
    ttcme_data_destroy(data);
    data = read_input((input){.text = "id,birth_date,h1,h2\nA,2020-01-01,1,0\nB,2021-01-01,1,1\n",
                              .group = "id"});
    assert_int_equal(ttcme_data_layout(data), TTCME_LAYOUT_INDIVIDUALS);
    ttcme_data_destroy(data);
}

TEST(what_would_need_a_guess_is_refused)
{
    const char *either = "tick,1,2,3\n10,1,0,1\n20,0,0,1\n";
    assert_refused((input){.text = either}, "could be nodes or times");
    assert_reads((input){.text = either, .layout = TTCME_LAYOUT_INDIVIDUALS}, (double[]){1, 2, 3});
    assert_refused((input){.text = "id,day 1,day 2,week 1\na,1,0,1\n"},
                   "do not name their times alike");
    assert_refused((input){.text = "id,d0,d3\na,1,0\nb,0,weak\n"},
                   "line 3: \"weak\" in column \"d3\"");
    assert_refused((input){.text = "horse,d0,d3,d7\na,1,lost,0\nb,0,1,1\n"},
                   "line 2: \"lost\" in column \"d3\"");
    assert_refused((input){.text = "horse,d0,d3,d7\na,sick,well,well\n"}, "line 2: \"sick\"");
    assert_refused((input){.text = "id,01/02/2024,03/02/2024\na,1,0\n"}, "--date-order");
    assert_refused((input){.text = "pen,tag,d0,d3\nA,x,1,0\nA,y,1,0\n"}, "\"pen\" repeat");
    assert_refused((input){.text = "id,a,b\nx,1,0\n", .layout = TTCME_LAYOUT_INDIVIDUALS},
                   "no header has two times");

    ttcme_data *data = read_input((input){.text = "id,baseline,d1,d2\na,1,0,1\n"});
    assert_contains(ttcme_data_note(data, 0), "\"baseline\" could hold states");
    ttcme_data_destroy(data);
    data = read_input((input){.text = "id,weight,d1,d2\na,3,0,1\nTotal,3,,\n"});
    assert_contains(ttcme_data_note(data, 0),
                    "\"Total\" on line 3 is read as a node that is never seen");
    ttcme_data_destroy(data);
}

TEST(the_likelihood_is_that_of_the_wide_file)
{
    ttcme_data *data;
    ttcme_model *model;
    ttcme_network *chain;
    ttcme_result *result;
    assert_ok(ttcme_data_read(FIXTURES "/row-per-animal.csv", NULL, &data));
    assert_ok(ttcme_model_create_sis(0.4, 0.3, 0.08, &model));
    assert_ok(ttcme_network_create_shape(data, TTCME_SHAPE_CHAIN, &chain));
    assert_ok(ttcme_loglik(data, model, chain, NULL, &result));
    assert_near(ttcme_result_log_likelihood(result), -20.327145, 1e-6);
    ttcme_result_destroy(result);
    ttcme_network_destroy(chain);
    ttcme_model_destroy(model);
    ttcme_data_destroy(data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(times_are_taken_from_the_headers),
        cmocka_unit_test(other_columns_are_passed_over),
        cmocka_unit_test(groups_have_their_own_times_and_the_columns_are_reported),
        cmocka_unit_test(wide_and_long_files_stay_so),
        cmocka_unit_test(what_would_need_a_guess_is_refused),
        cmocka_unit_test(the_likelihood_is_that_of_the_wide_file),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
