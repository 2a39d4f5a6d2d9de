/* One data set in many forms gives one result, and what is unclear gets a message. */
#include "scratch.h"
#include "ttcme/epidemic.h"

#include <locale.h>

/* The third node's name is an e with an acute accent and a euro sign, in UTF-8. */
#define THIRD "\xc3\xa9\xe2\x82\xac"

/* Three nodes, at days 0, 1.5 and 13, with one cell missing. */
static const char plain[] = "time,a2,a10," THIRD "\n0,1,0,0\n1.5,1,1,NA\n13,0,1,1\n";

/* A file's text, and what the user says about it. */
typedef struct {
    const char *text;
    const char *time, *node, *state, *group; /* columns */
    const char *susceptible, *infected;      /* codes */
    ttcme_date_order date_order;
} input;

/* Reads a file as the input's flags say. The input's text is not used. */
static ttc_status read_as(const char *path, input flags, ttcme_data **data)
{
    ttcme_format *format;
    assert_ok(ttcme_format_create(&format));
    assert_ok(ttcme_format_set_column(format, TTCME_COLUMN_TIME, flags.time));
    assert_ok(ttcme_format_set_column(format, TTCME_COLUMN_NODE, flags.node));
    assert_ok(ttcme_format_set_column(format, TTCME_COLUMN_STATE, flags.state));
    assert_ok(ttcme_format_set_column(format, TTCME_COLUMN_GROUP, flags.group));
    assert_ok(ttcme_format_set_codes(format, TTCME_SUSCEPTIBLE, flags.susceptible));
    assert_ok(ttcme_format_set_codes(format, TTCME_INFECTED, flags.infected));
    assert_ok(ttcme_format_set_date_order(format, flags.date_order));
    ttc_status status = ttcme_data_read(path, format, data);
    ttcme_format_destroy(format);
    return status;
}

static ttc_status read_input(input file, ttcme_data **data)
{
    return read_as(write_text("input.csv", file.text), file, data);
}

/* The file must give the same data as `plain`. */
static void assert_is_plain(const char *path, input flags)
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

static void assert_input_is_plain(input file)
{
    assert_is_plain(write_text("input.csv", file.text), file);
}

static const input forms[] = {
    {.text = plain},
    /* A byte order mark, semicolons, decimal commas, CR LF and blank rows. */
    {.text = "\xef\xbb\xbfTime;a2;a10;" THIRD "\r\n0,0;I;S;s\r\n1,5;i;I;\r\n\r\n;;;\r\n13;S;I;I"},
    /* Windows-1252, tabs and CR. */
    {.text = "day\ta2\ta10\t\xe9\x80\r0\t+\t-\t-\r1,5\t+\t+\tNaN\r1.3e1\t-\t+\t+\r"},
    /* A title, quotes, spaces, states in words, and rows out of order. */
    {.text = "Sampling by day, spring\n\n \"t\" , a2 ,\"a10\"," THIRD
             "\n13, no,YES,yes\n0,True,false,NEG\n\"1,5\",pos,1.0,na\n"},
    /* The names of rows, as R's write.csv() and write.table() give them. */
    {.text = "\"\",\"time\",\"a2\",\"a10\"," THIRD
             "\n\"1\",0,1,0,0\n\"2\",1.5,1,1,NA\n\"3\",13,0,1,1\n"},
    {.text = "time\ta2\ta10\t" THIRD "\n1\t0\t1\t0\t0\n2\t1.5\t1\t1\tNA\n3\t13\t0\t1\t1\n"},
    /* A spreadsheet's padding, with the user's own time column and codes. */
    {.text = "Title,,,,\nwhen,a2,a10," THIRD ",\n0,2,1,1,\n1.5,2,2,,\n13,1,2,2,\n",
     .time = "when",
     .susceptible = "1",
     .infected = "2,3"},
    /* A long file, with a line break in a cell, and duplicates that agree. */
    {.text = ",note,animal,day,status\n0,\"x\ny\"," THIRD
             ",13,1\n1,,a10,0,0\n2,,a2,0,1\n3,,a2,13,0\n4,," THIRD
             ",0,0\n5,,a2,1.5,1\n6,,a10,1.5,1\n7,,a10,13,1\n8,,a10,13,pos\n9,,a10,13,\n"},
    /* A long file whose columns are given by name, in another case, and by number. */
    {.text = "w,x,y\na2,0,1\na10,0,0\n" THIRD ",0,0\na2,1.5,1\na10,1.5,1\na2,13,0\na10,13,1\n" THIRD
             ",13,1\n",
     .node = "w",
     .time = "X",
     .state = "3"},
};

/* In each row, the second and third times are 1.5 and 13 days after the first. */
static const char *const dates[][3] = {
    {"2024-02-28", "2024-02-29T12:00:00Z", "2024-03-12 01:00+01:00"},
    {"28/02/2024", "29/02/2024 12:00", "12/03/2024"},
    {"2/28/24", "2/29/24 12:00 PM", "3/12/24 12:00 AM"},
    {"28.02.2023", "01.03.2023 12:00:00.000", "13.03.2023"},
    {"28-Feb-24", "29 February 2024 12:00", "\"Tue, Mar 12th, 2024\""},
    {"20231231", "2024/01/01 12:00", "13JAN2024"},
    {"20240131T120000Z", "20240201T240000Z", "20240213T1330+0130"},
};

TEST(every_form_gives_the_same_data)
{
    for (size_t i = 0; i < COUNT(forms); i++)
        assert_input_is_plain(forms[i]);
}

TEST(every_spelling_of_dates_gives_the_same_data)
{
    for (size_t i = 0; i < COUNT(dates); i++) {
        char text[256];
        snprintf(text, sizeof text, "Sample date,a2,a10," THIRD "\n%s,1,0,0\n%s,1,1,\n%s,0,1,1\n",
                 dates[i][0], dates[i][1], dates[i][2]);
        assert_input_is_plain((input){.text = text});
    }
    const char *month_first =
        "date,a2,a10," THIRD "\n02/27/2023,1,0,0\n02/28/2023 12:00,1,1,\n03/12/2023,0,1,1\n";
    assert_input_is_plain((input){.text = month_first, .date_order = TTCME_DATE_MDY});
}

static const char *write_utf16(const uint_least16_t *text, bool little_endian)
{
    uint8_t bytes[128];
    size_t size = 0;
    for (; *text; text++) {
        uint8_t low = (uint8_t)*text, high = (uint8_t)(*text >> 8);
        bytes[size++] = little_endian ? low : high;
        bytes[size++] = little_endian ? high : low;
    }
    return write_bytes("utf16.txt", bytes, size);
}

TEST(utf16_is_read_in_either_byte_order_with_or_without_a_mark)
{
    static const uint_least16_t marked[] =
        u"\ufefftime,a2,a10,\u00e9\u20ac\n0,1,0,0\n1.5,1,1,NA\n13,0,1,1\n";
    const uint_least16_t *unmarked = marked + 1;
    assert_is_plain(write_utf16(marked, true), (input){0});
    assert_is_plain(write_utf16(marked, false), (input){0});
    assert_is_plain(write_utf16(unmarked, true), (input){0});
    assert_is_plain(write_utf16(unmarked, false), (input){0});
}

TEST(the_locale_changes_nothing)
{
    if (!setlocale(LC_ALL, "de_DE.UTF-8"))
        skip();
    for (size_t i = 0; i < COUNT(forms); i++)
        assert_input_is_plain(forms[i]);
    assert_string_equal(localeconv()->decimal_point, ",");
    setlocale(LC_ALL, "C");
}

TEST(nothing_is_guessed)
{
    static const struct {
        input file;
        const char *message;
    } cases[] = {
        {{.text = "time,a\n0,1\n1,2\n"},
         "line 3: \"2\" in column \"a\" is not a known state; list the codes"},
        {{.text = "time,a\n0,1\n1,2\n", .infected = "2"}, "line 2: \"1\""},
        {{.text = "date,a\n01/01/2024,1\n02/03/2024,0\n"},
         "line 3: the date \"02/03/2024\" could be day-first"},
        {{.text = "date,a\n13/01/2024,1\n01/13/2024,0\n"},
         "line 3: \"01/13/2024\" is not a time like those"},
        {{.text = "date,a\n2024-01-31T24:59:60,1\n"}, "is not a time"},
        {{.text = "date,a\n2024-01-31T24:00:00.5,1\n"}, "is not a time"},
        {{.text = "date,a\n20240131T126000Z,1\n"}, "is not a time"},
        {{.text = "date,a\n2023-02-29,1\n"}, "line 2: \"2023-02-29\" is not a time"},
        {{.text = "date,a\n24-01-30,1\n24-01-31,0\n24-02-01,0\n"},
         "could start or end with its year"},
        {{.text = "date,a\n20240130,1\n20240131,0\n20240230,0\n"},
         "line 4: \"20240230\" is not a time"},
        {{.text = "month,a\n202312,1\n202401,0\n"}, "line 3: \"202401\" looks like a year"},
        {{.text = "time,a\n999,1\n\"1,000\",0\n"}, "decimals or thousands"},
        {{.text = "time,id,state\n0,a,1\n0,b,0\n\n0,a,0\n"},
         "line 5: node \"a\" at time 0 disagrees with line 2"},
        {{.text = "time,a,a\n0,1,1\n"}, "column 3 repeats a name"},
        {{.text = "time,a,b\n0,1,1\n1,0"}, "line 3: the row has 2 cells"},
        {{.text = "time,a\n0,\"1\n1,0\n"}, "line 2: a quote is never closed"},
        {{.text = "when,a\n0,1\n"}, "--time"},
        {{.text = "day,date,a\n0,2024-01-01,1\n"}, "either \"day\" or \"date\""},
        {{.text = "time,a\n0,1\n", .group = "pen"}, "no column \"pen\""},
        {{.text = "time,id,state\n0,,1\n"}, "is empty"},
        {{.text = "time,a\n"}, "no snapshots"},
        {{.text = "\n \n"}, "empty"},
        {{.text = "PK\3\4"}, "workbook"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ttcme_data *data;
        assert_error(read_input(cases[i].file, &data), TTC_ERROR_FORMAT, cases[i].message);
        assert_contains(ttc_last_error(), "input.csv");
        assert_null(data);
    }
    ttcme_data *data;
    require(truncate("input.csv", (off_t)1 << 30) == 0);
    assert_error(read_as("input.csv", (input){0}, &data), TTC_ERROR_LIMIT, "512 MiB");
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
    assert_ok(read_input((input){.text = "time,1,b,=c\n0,1,0,0\n"}, &data));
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
    assert_ok(read_as("s.csv", (input){.group = "pen"}, &data));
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

enum { NODES = 3, STATES = 1 << NODES, CELLS = 3 * NODES };

/* The likelihood of three snapshots by its definition: a sum over every path of true states, given
 * the first snapshot. Bit i of a path is the true state behind cell i of `seen`. */
static double sum_over_paths(const long double *propagator, const int8_t seen[CELLS],
                             double sensitivity, double specificity)
{
    long double first_snapshot = 0, all_snapshots = 0;
    for (size_t path = 0; path < (size_t)1 << CELLS; path++) {
        size_t first = path % STATES, second = path / STATES % STATES;
        size_t third = path / STATES / STATES;
        long double weight =
            propagator[first * STATES + second] * propagator[second * STATES + third];
        for (size_t i = 0; i < CELLS; i++) {
            if (i == NODES)
                first_snapshot += weight;
            double positive = (path >> i) & 1 ? sensitivity : 1 - specificity;
            if (seen[i] != TTCME_MISSING)
                weight *= seen[i] == TTCME_INFECTED ? positive : 1 - positive;
        }
        all_snapshots += weight;
    }
    return (double)logl(all_snapshots / first_snapshot);
}

TEST(incomplete_data_match_the_sum_over_true_states)
{
    for (uint64_t seed = 0; seed < 20; seed++) {
        epidemic e = epidemic_of(NODES, TTCME_SHAPE_CHAIN, 1.2, 0.6, 0.1);
        double sensitivity = seed % 2 ? 0.8 : 1, specificity = seed % 4 == 1 ? 0.9 : 1;
        int8_t seen[CELLS];
        for (size_t i = 0; i < CELLS; i++)
            seen[i] = (int8_t)(noise(seed, i) < 0.2 ? TTCME_MISSING : noise(seed, i) < 0.6);
        assert_ok(ttcme_data_add_series(e.data, 0, 3, (double[]){0, 0.5, 1}, seen));
        assert_ok(ttcme_model_set_test(e.model, sensitivity, specificity));
        long double *propagator = dense_propagator(&e, 0.5);
        double expected = sum_over_paths(propagator, seen, sensitivity, specificity);
        assert_near(log_likelihood(&e), expected, 1e-7);
        assert_ok(ttcme_options_set_solver(e.options, TTCME_SOLVER_TT));
        if (seed % 2)
            assert_error(evaluate(&e), TTC_ERROR_UNSUPPORTED, "tt solver cannot");
        free(propagator);
        epidemic_free(&e);
    }
}

TEST(impossible_data_name_the_interval_and_the_node)
{
    epidemic e = epidemic_of(2, TTCME_SHAPE_EMPTY, 1, 1, 0);
    ttcme_data_destroy(e.data);
    const char *text = "date,x,y\n2024-01-30,1,0\n2024-01-31,1,\n2024-02-01,0,1\n";
    assert_ok(read_input((input){.text = text}, &e.data));
    assert_near(log_likelihood(&e), -INFINITY, 0);
    /* The interval starts when the node was last seen, since it may have changed any time after. */
    assert_contains(ttcme_result_note(e.result, 0),
                    "2024-01-30 and 2024-02-01, node y is infected");
    epidemic_free(&e);
}

TEST(the_cattle_values_are_reproduced)
{
    static const char *const files[] = {"cattle/wide.csv", "cattle/long.csv"};
    for (size_t i = 0; i < COUNT(files); i++) {
        char path[1024];
        epidemic e = {0};
        assert_ok(read_as(reference_path(path, files[i]), (input){.group = "pen"}, &e.data));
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
        cmocka_unit_test(every_spelling_of_dates_gives_the_same_data),
        cmocka_unit_test(utf16_is_read_in_either_byte_order_with_or_without_a_mark),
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
