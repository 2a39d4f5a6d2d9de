/* One data set in many forms gives one result, and what is unclear gets a message. */
#include "scratch.h"
#include "ttcme/epidemic.h"

#include <locale.h>

/* Three nodes, at days 0, 1.5 and 13, with one cell missing. */
static const char plain[] = "time,a2,a10,\xc3\xa9\xe2\x82\xac\n0,1,0,0\n1.5,1,1,NA\n13,0,1,1\n";
#define THIRD "\xc3\xa9\xe2\x82\xac"

/* Flags are "time=day" and so on, separated by spaces. */
static ttc_status read_as(const char *path, const char *flags, ttcme_data **data)
{
    static const char *const names[] = {"time",   "node", "state", "group",
                                        "series", "no",   "yes",   "order"};
    char copy[256], *rest;
    ttcme_format *format;
    assert_ok(ttcme_format_create(&format));
    snprintf(copy, sizeof copy, "%s", flags);
    for (char *name = strtok_r(copy, "=", &rest); name; name = strtok_r(NULL, "=", &rest)) {
        const char *value = strtok_r(NULL, " ", &rest);
        int i = 0;
        while (i < 7 && strcmp(names[i], name) != 0)
            i++;
        assert_ok(i < 5   ? ttcme_format_set_column(format, (ttcme_column)i, value)
                  : i < 7 ? ttcme_format_set_codes(format, (ttcme_state)(i - 5), value)
                          : ttcme_format_set_date_order(format, *value == 'd' ? TTCME_DATE_DMY
                                                                              : TTCME_DATE_MDY));
    }
    ttc_status status = ttcme_data_read(path, format, data);
    ttcme_format_destroy(format);
    return status;
}

static void assert_is_plain(const char *path, const char *flags)
{
    const int8_t states[] = {1, 0, 0, 1, 1, -1, 0, 1, 1};
    ttcme_data *data;
    assert_ok(read_as(path, flags, &data));
    assert_int_equal(ttcme_data_node_count(data), 3);
    assert_string_equal(ttcme_data_node_name(data, 1), "a10");
    assert_string_equal(ttcme_data_node_name(data, 2), THIRD);
    assert_int_equal(ttcme_data_series_length(data, 0, 0), 3);
    assert_memory_equal(ttcme_data_series_states(data, 0, 0), states, sizeof states);
    const double *times = ttcme_data_series_times(data, 0, 0);
    assert_near(times[1] - times[0], 1.5, 1e-10);
    assert_near(times[2] - times[0], 13, 1e-10);
    ttcme_data_destroy(data);
}

static const char *const forms[][2] = {
    {plain, ""},
    {"\xef\xbb\xbfTime;a2;a10;" THIRD "\r\n0,0;I;S;s\r\n1,5;i;I;\r\n\r\n;;;\r\n13;S;I;I", ""},
    {"day\ta2\ta10\t\xe9\x80\r0\t+\t-\t-\r1,5\t+\t+\tNaN\r1.3e1\t-\t+\t+\r", ""},
    {"Sampling by day, spring\n\n \"t\" , a2 ,\"a10\"," THIRD
     "\n13, no,YES,yes\n0,True,false,NEG\n\"1,5\",pos,1.0,na\n",
     ""},
    {"\"\",\"time\",\"a2\",\"a10\"," THIRD "\n\"1\",0,1,0,0\n\"2\",1.5,1,1,NA\n\"3\",13,0,1,1\n",
     ""},
    {"time\ta2\ta10\t" THIRD "\n1\t0\t1\t0\t0\n2\t1.5\t1\t1\tNA\n3\t13\t0\t1\t1\n", ""},
    {"Title,,,,\nwhen,a2,a10," THIRD ",\n0,2,1,1,\n1.5,2,2,,\n13,1,2,2,\n",
     "time=when no=1 yes=2,3"},
    {",note,animal,day,status\n0,\"x\ny\"," THIRD
     ",13,1\n1,,a10,0,0\n2,,a2,0,1\n3,,a2,13,0\n4,," THIRD
     ",0,0\n5,,a2,1.5,1\n6,,a10,1.5,1\n7,,a10,13,1\n8,,a10,13,pos\n9,,a10,13,\n",
     ""},
    {"w,x,y\na2,0,1\na10,0,0\n" THIRD ",0,0\na2,1.5,1\na10,1.5,1\na2,13,0\na10,13,1\n" THIRD
     ",13,1\n",
     "node=w time=X state=3"},
};

static const char *const dates[][3] = {
    {"2024-02-28", "2024-02-29T12:00:00Z", "2024-03-12 01:00+01:00"},
    {"28/02/2024", "29/02/2024 12:00", "12/03/2024"},
    {"2/28/24", "2/29/24 12:00 PM", "3/12/24 12:00 AM"},
    {"28.02.2023", "01.03.2023 12:00:00.000", "13.03.2023"},
    {"28-Feb-24", "29 February 2024 12:00", "\"Tue, Mar 12th, 2024\""},
    {"20231231", "2024/01/01 12:00", "13JAN2024"},
};

TEST(every_form_gives_the_same_data)
{
    for (size_t i = 0; i < COUNT(forms); i++)
        assert_is_plain(write_text("form.csv", forms[i][0]), forms[i][1]);
    for (size_t i = 0; i < COUNT(dates); i++) {
        char text[256];
        snprintf(text, sizeof text, "Sample date,a2,a10," THIRD "\n%s,1,0,0\n%s,1,1,\n%s,0,1,1\n",
                 dates[i][0], dates[i][1], dates[i][2]);
        assert_is_plain(write_text("dates.csv", text), "");
    }
    write_text("order.csv", "date,a2,a10," THIRD
                            "\n02/27/2023,1,0,0\n02/28/2023 12:00,1,1,\n03/12/2023,0,1,1\n");
    assert_is_plain("order.csv", "order=mdy");
    for (size_t variant = 0; variant < 4; variant++) {
        const char *text =
            &"\xfftime,a2,a10,\xe9\x80\n0,1,0,0\n1.5,1,1,NA\n13,0,1,1\n"[variant / 2];
        uint8_t bytes[128];
        for (size_t i = 0; text[i]; i++) {
            unsigned unit = text[i] == '\xff'   ? 0xfeff
                            : text[i] == '\x80' ? 0x20ac
                                                : (uint8_t)text[i];
            bytes[2 * i + variant % 2] = (uint8_t)unit;
            bytes[2 * i + 1 - variant % 2] = (uint8_t)(unit >> 8);
        }
        assert_is_plain(write_bytes("wide.txt", bytes, 2 * strlen(text)), "");
    }
}

TEST(the_locale_changes_nothing)
{
    if (!setlocale(LC_ALL, "de_DE.UTF-8"))
        skip();
    for (size_t i = 0; i < COUNT(forms); i++)
        assert_is_plain(write_text("form.csv", forms[i][0]), forms[i][1]);
    assert_string_equal(localeconv()->decimal_point, ",");
    setlocale(LC_ALL, "C");
}

TEST(nothing_is_guessed)
{
    static const char *const cases[][3] = {
        {"time,a\n0,1\n1,2\n", "",
         "line 3: \"2\" in column \"a\" is not a known state; list the codes"},
        {"time,a\n0,1\n1,2\n", "yes=2", "line 2: \"1\""},
        {"date,a\n01/01/2024,1\n02/03/2024,0\n", "",
         "line 3: the date \"02/03/2024\" could be day-first"},
        {"date,a\n13/01/2024,1\n01/13/2024,0\n", "",
         "line 3: \"01/13/2024\" is not a time like those"},
        {"date,a\n2023-02-29,1\n", "", "line 2: \"2023-02-29\" is not a time"},
        {"date,a\n24-01-30,1\n24-01-31,0\n24-02-01,0\n", "", "could start or end with its year"},
        {"date,a\n20240130,1\n20240131,0\n20240230,0\n", "", "line 4: \"20240230\" is not a time"},
        {"month,a\n202312,1\n202401,0\n", "", "line 3: \"202401\" looks like a year"},
        {"time,a\n999,1\n\"1,000\",0\n", "", "decimals or thousands"},
        {"time,id,state\n0,a,1\n0,b,0\n\n0,a,0\n", "",
         "line 5: node \"a\" at time 0 disagrees with line 2"},
        {"time,a,a\n0,1,1\n", "", "column 3 repeats a name"},
        {"time,a,b\n0,1,1\n1,0", "", "line 3: the row has 2 cells"},
        {"time,a\n0,\"1\n1,0\n", "", "line 2: a quote is never closed"},
        {"when,a\n0,1\n", "", "--time"},
        {"day,date,a\n0,2024-01-01,1\n", "", "either \"day\" or \"date\""},
        {"time,a\n0,1\n", "group=pen", "no column \"pen\""},
        {"time,id,state\n0,,1\n", "", "is empty"},
        {"time,a\n", "", "no snapshots"},
        {"\n \n", "", "empty"},
        {"PK\3\4", "", "workbook"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ttcme_data *data;
        assert_error(read_as(write_text("bad.csv", cases[i][0]), cases[i][1], &data),
                     TTC_ERROR_FORMAT, cases[i][2]);
        assert_contains(ttc_last_error(), "bad.csv");
        assert_null(data);
    }
    ttcme_data *data;
    require(truncate("bad.csv", (off_t)1 << 30) == 0);
    assert_error(read_as("bad.csv", "", &data), TTC_ERROR_LIMIT, "512 MiB");
}

TEST(networks_are_lists_or_matrices)
{
    static const char *const good[] = {"source,target\n1,b\n'=c,b\nb,1\n",
                                       "Contacts\n1;b\nb;=c\n",
                                       ",to,from,weight\n0,1,b,1\n1,b,=c,1\n2,1,=c,0\n",
                                       ",1,b,=c\n=c,0,1,0\n1,0,1,0\nb,1,0,1\n",
                                       "1\tb\t=c\n1\t0\t1\t0\nb\t1\t0\t1\n=c\t0\t1\t0\n",
                                       "Title\n1,b,=c\n0,1,0\n1,0,1\n0,1,0\n",
                                       "0,1,0\n1,0,1\n0,1,0\n",
                                       ",1,b,=c\n0,0,1,0\n1,1,0,1\n2,0,1,0\n"};
    static const char *const bad[][2] = {
        {"source,target\n1,b\n1,z\n", "line 3: unknown node \"z\""},
        {"source,target\nb,b\n", "line 2: node \"b\" is linked to itself"},
        {"1,b,=c\n0,1,0\n0,0,1\n0,1,0\n", "line 3: the matrix is asymmetric"},
        {"1,b,=c\n1,1,0\n1,0,1\n0,1,0\n", "self-link"},
        {"1,b,=c\n0,2,0\n2,0,1\n0,1,0\n", "no weights"},
        {"0,1\n1,0\n", "the matrix has 2 nodes"}};
    const int32_t chain[] = {0, 1, 1, 2};
    ttcme_data *data;
    ttcme_network *network;
    assert_ok(read_as(write_text("s.csv", "time,1,b,=c\n0,1,0,0\n"), "", &data));
    for (size_t i = 0; i < COUNT(good); i++) {
        assert_ok(ttcme_network_read(write_text("n.csv", good[i]), NULL, data, &network));
        assert_int_equal(ttcme_network_link_count(network), 2);
        assert_memory_equal(ttcme_network_links(network), chain, sizeof chain);
        ttcme_network_destroy(network);
    }
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_error(ttcme_network_read(write_text("n.csv", bad[i][0]), NULL, data, &network),
                     TTC_ERROR_FORMAT, bad[i][1]);
    ttcme_data_destroy(data);
}

TEST(groups_and_series_are_kept_apart)
{
    ttcme_data *data;
    ttcme_network *network;
    write_text("s.csv",
               "pen,run,time,a,b,c\n10,1,0,1,0,\n10,2,0,0,0,\n9,1,0,1,0,NA\n9,1,1,1,1,NA\n");
    assert_ok(read_as("s.csv", "group=pen", &data));
    assert_string_equal(ttcme_data_group_name(data, 0), "9");
    require(ttcme_data_group_size(data, 0) == 3 && ttcme_data_group_size(data, 1) == 2);
    require(ttcme_data_series_count(data, 0) == 1 && ttcme_data_series_count(data, 1) == 2);
    assert_ok(ttcme_network_read(write_text("n.csv", "from,to\na,b\na,c\n"), NULL, data, &network));
    assert_int_equal(ttcme_network_link_count(network), 3);
    ttcme_network_destroy(network);
    assert_ok(
        ttcme_network_read(write_text("n.csv", "group,from,to\n10,a,b\n"), NULL, data, &network));
    require(ttcme_network_link_count(network) == 1 && ttcme_network_has_link(network, 3, 4));
    ttcme_network_destroy(network);
    ttcme_data_destroy(data);
}

/* The definition: a sum over every true course of three snapshots. */
TEST(incomplete_data_match_the_sum_over_true_states)
{
    for (uint64_t seed = 0; seed < 20; seed++) {
        epidemic e = epidemic_of(3, TTCME_SHAPE_CHAIN, 1.2, 0.6, 0.1);
        double sensitivity = seed % 2 ? 0.8 : 1, specificity = seed % 4 == 1 ? 0.9 : 1;
        int8_t seen[9];
        for (size_t i = 0; i < 9; i++)
            seen[i] = (int8_t)(noise(seed, i) < 0.2 ? -1 : noise(seed, i) < 0.6);
        assert_ok(ttcme_data_add_series(e.data, 0, 3, (double[]){0, 0.5, 1}, seen));
        assert_ok(ttcme_model_set_test(e.model, sensitivity, specificity));
        long double *p = dense_propagator(&e, 0.5), first = 0, all = 0;
        for (size_t course = 0; course < 512; course++) {
            long double weight =
                p[course % 8 * 8 + course / 8 % 8] * p[course / 8 % 8 * 8 + course / 64];
            for (size_t i = 0; i < 9; i++) {
                double positive = course >> i & 1 ? sensitivity : 1 - specificity;
                first += i == 3 ? weight : 0;
                weight *= seen[i] < 0 ? 1 : seen[i] ? positive : 1 - positive;
            }
            all += weight;
        }
        assert_near(log_likelihood(&e), (double)logl(all / first), 1e-7);
        assert_ok(ttcme_options_set_solver(e.options, TTCME_SOLVER_TT));
        if (seed % 2)
            assert_error(evaluate(&e), TTC_ERROR_UNSUPPORTED, "tt solver cannot");
        free(p);
        epidemic_free(&e);
    }
}

TEST(impossible_data_name_the_interval_and_the_node)
{
    epidemic e = epidemic_of(2, TTCME_SHAPE_EMPTY, 1, 1, 0);
    ttcme_data_destroy(e.data);
    assert_ok(
        read_as(write_text("s.csv", "date,x,y\n2024-01-30,1,0\n2024-01-31,1,\n2024-02-01,0,1\n"),
                "", &e.data));
    assert_near(log_likelihood(&e), -INFINITY, 0);
    assert_contains(ttcme_result_note(e.result, 0),
                    "2024-01-31 and 2024-02-01, node y is infected");
    epidemic_free(&e);
}

TEST(the_cattle_values_are_reproduced)
{
    for (int i = 0; i < 2; i++) {
        char path[1024];
        epidemic e = {0};
        assert_ok(read_as(reference_path(path, i ? "cattle/long.csv" : "cattle/wide.csv"),
                          "group=pen", &e.data));
        assert_ok(ttcme_model_create_sis(0.01, 0.1, 0.01, &e.model));
        assert_ok(ttcme_network_create_shape(e.data, TTCME_SHAPE_COMPLETE, &e.network));
        assert_near(log_likelihood(&e), -1140.149585, 1e-5);
        assert_near(ttcme_result_group_log_likelihood(e.result, 4), -67.836037, 1e-5);
        assert_ok(ttcme_model_set_test(e.model, 0.8, 0.99));
        assert_near(log_likelihood(&e), -1133.643603, 1e-5);
        epidemic_free(&e);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_gives_the_same_data),
        cmocka_unit_test(the_locale_changes_nothing),
        cmocka_unit_test(nothing_is_guessed),
        cmocka_unit_test(networks_are_lists_or_matrices),
        cmocka_unit_test(groups_and_series_are_kept_apart),
        cmocka_unit_test(incomplete_data_match_the_sum_over_true_states),
        cmocka_unit_test(impossible_data_name_the_interval_and_the_node),
        cmocka_unit_test(the_cattle_values_are_reproduced),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
