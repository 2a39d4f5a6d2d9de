/* What the report and the text say, against the numbers that the JSON gives. */
#include "shell.h"

#include <math.h>

#define HOUSES "--network complete --nodes people.csv --group house --first stationary "
#define PAIR "0,0,0\n1,1,0\n2,1,1\n3,0,1\n4,0,0\n5,0,1\n6,0,0\n"

static char *page; /* of the last report() */

/* Runs the command with these arguments, reads its report, and returns its JSON. */
static json_t *report(const char *arguments)
{
    char line[512];
    snprintf(line, sizeof line, "ttcme %s --report page.html --json", arguments);
    json_t *root = run_json(line);
    free(page);
    page = read_bytes("page.html", NULL);
    assert_contains(page, "</html>");
    assert_null(strstr(page, "nan"));
    assert_null(strstr(page, "inf%"));
    assert_null(strstr(page, "<script"));
    assert_null(strstr(page, "http"));
    return root;
}

static const char *after(const char *text, const char *words)
{
    assert_contains(text, words);
    return strstr(text, words) + strlen(words);
}

static double number_after(const char *text, const char *words)
{
    return strtod(after(text, words), NULL);
}

static double end_of_interval(const json_t *root, const char *name, size_t end)
{
    const json_t *interval = json_object_get(json_object_get(root, "intervals"), name);
    require(json_is_number(json_array_get(interval, end)));
    return json_number_value(json_array_get(interval, end));
}

/* Two significant digits are within 5%. */
static void assert_row(const char *label, double value, double low, double high)
{
    const char *row = after(page, label);
    assert_near(number_after(row, "</th><td>"), value, 0.05 * value);
    assert_near(number_after(row, "</td><td>"), low, 0.05 * low);
    assert_near(number_after(after(row, "</td><td>"), " to "), high, 0.05 * high);
}

static void simulate_houses(const char *arguments)
{
    char line[512];
    snprintf(
        line, sizeof line,
        "awk 'BEGIN { print \"house,person,child,side\"; for (h = 1; h <= 150; h++) "
        "for (p = 1; p <= 3; p++) print h \",\" p \",\" (p > 1) \",\" (h %% 2 ? \"a\" : \"b\") }'"
        " >people.csv; ttcme simulate " HOUSES "--gamma 0.1 --epsilon 0.01 --duration 100 "
        "--step 5 %s | sed 1s/time/day/ >houses.csv",
        arguments);
    assert_int_equal(run(line), 0);
}

TEST(a_fit_shows_the_numbers_of_the_json)
{
    simulate_houses("--beta 0.05 --recovery child --effect recovery:child=-0.7");
    json_t *root = report("fit houses.csv " HOUSES "--recovery child --outside side");
    assert_contains(page, "<h1>Strong evidence of transmission");
    assert_contains(page, "450 individuals in 150 groups for up to 100 days. Of 9,450 obs");
    assert_contains(page, "Rates per day");
    assert_row("Transmission (beta)", number_in(json_object_get(root, "rates"), "beta"),
               end_of_interval(root, "beta", 0), end_of_interval(root, "beta", 1));
    assert_row("Infectious period<", number_in(root, "duration"),
               end_of_interval(root, "duration", 0), end_of_interval(root, "duration", 1));
    assert_near(number_after(page, "infectious period lasts about "), number_in(root, "duration"),
                0.1);

    double ratio = number_in(json_object_get(root, "hazard_ratios"), "recovery:child");
    double low = exp(end_of_interval(root, "recovery:child", 0));
    double high = exp(end_of_interval(root, "recovery:child", 1));
    assert_row("child, on recovery", ratio, low, high);
    assert_near(number_after(page, "goes with slower recovery (hazard ratio "), ratio, 0.01);
    assert_contains(page, "no clear effect of &#34;side:b&#34; on infection from outside.");
    assert_contains(page, "Against the reference category, a. ");

    /* On a log scale, distances from the line at 1 are in the ratio of the logs. */
    const char *plot = after(after(page, "child, on recovery"), "<svg");
    const char *one = strstr(plot, "stroke=\"#1c2733\"");
    require(one);
    while (*one != '<')
        one--;
    double origin = number_after(one, "x1=\""), dot = number_after(plot, "cx=\"");
    double left = number_after(after(one, "/>"), "x1=\"");
    assert_true(dot < origin);
    assert_near((left - origin) / (dot - origin), log(low) / log(ratio), 0.02);
}

TEST(the_text_leads_with_the_rates_and_stays_short)
{
    simulate_houses("--beta 0.05");
    assert_int_equal(run("ttcme fit houses.csv " HOUSES), 0);
    assert_memory_equal(out, "beta ", 5);
    assert_contains(out, "There is strong evidence of transmission");
    assert_contains(out, "\nlog-likelihood  -");
    assert_contains(out, "the sum over 150 groups");
    assert_contains(out, "time: day");
    assert_true(strlen(out) < 1500);

    assert_int_equal(run("ttcme infer houses.csv --group house --present complete" RATES), 0);
    assert_contains(out, "links           450\n");
    assert_contains(out, "  and 250 more, which --json lists\n");
}

TEST(without_transmission_it_claims_none)
{
    simulate_houses("--beta 0");
    json_t *root = report("fit houses.csv " HOUSES);
    require(number_in(json_object_get(root, "no_transmission"), "p_value") > 0.05);
    assert_contains(page, "<h1>No clear evidence of transmission");
    double high = end_of_interval(root, "beta", 1);
    assert_near(number_after(page, "A rate of up to "), high, 0.05 * high);

    report("fit houses.csv " HOUSES "--beta 0.01 --gamma 0.125");
    assert_contains(page, "Transmission was assumed and not tested");
    assert_contains(page, "was assumed to last 8 days");
    assert_null(strstr(page, "evidence"));
    assert_null(strstr(page, "comes with a warning"));
    report("fit houses.csv --group house --network complete --sensitivity 0.7");
    assert_contains(page, "comes with a warning");
    assert_contains(page, "<p class=\"warning\">Warning: the first state");
    report("fit houses.csv --group house --network empty");
    assert_contains(page, "says nothing of transmission");
    assert_contains(page, "left out");
}

TEST(an_open_interval_gets_an_arrow_and_no_estimate)
{
    write_text("never.csv", "time,a,b\n0,0,1\n1,0,1\n2,1,1\n3,1,1\n");
    report("fit never.csv --network empty");
    assert_null(strstr(page, "lasts about"));
    assert_memory_equal(after(after(page, "Infectious period<"), "</th>"), "<td>unknown", 11);

    write_text("apart.csv", "time,a,b\n0,0,0\n1,1,0\n2,1,0\n3,1,0\n4,0,0\n5,0,1\n6,0,1\n7,0,0\n");
    report("fit apart.csv --network chain --gamma 0.4 --epsilon 0.2");
    assert_contains(page, "<td>near 0</td><td>0 to ");
    assert_contains(page, "class=\"arrow\"");
}

TEST(impossible_data_and_stopped_chains_give_no_estimates)
{
    write_text("pair.csv", "time,a,b\n" PAIR);
    report("fit pair.csv --network chain --epsilon 0");
    assert_contains(page, "<h1>The data are impossible");
    assert_null(strstr(page, "<h2>Estimates"));

    report("sample pair.csv --sweeps 2");
    assert_contains(page, "<h1>No result");
    /* verdict.c knows by these words of the library that chains were interrupted too early. */
    assert_contains(page, "Warning: the chains were stopped before they had left their warm-up");
    assert_null(strstr(page, "<h2>Estimates"));
    assert_true(after(page, "class=\"warning\"") < after(page, "<details"));

    report("sample pair.csv --sweeps 100");
    assert_contains(page, "<h1>A provisional result");
    assert_contains(page, "<h2>Estimates");
}

TEST(each_model_has_its_own_durations)
{
    static const char *const models[] = {"si", "sis", "sir", "sirs", "seir", "seirs"};
    for (size_t i = 0; i < sizeof models / sizeof *models; i++) {
        bool latent = strchr(models[i], 'e'), recovers = i > 0, wanes = strstr(models[i], "rs");
        char line[256];
        snprintf(
            line, sizeof line,
            "ttcme simulate --model %s --network complete:2 --groups 60 --first 0.3 --beta 0.5 "
            "--epsilon 0.1 %s %s %s --duration 10 --step 1 >model.csv",
            models[i], recovers ? "--gamma 0.4" : "", latent ? "--sigma 0.7" : "",
            wanes ? "--omega 0.2" : "");
        assert_int_equal(run(line), 0);
        snprintf(line, sizeof line, "fit model.csv --model %s --network complete --group group",
                 models[i]);
        json_t *root = report(line);
        const json_t *rates = json_object_get(root, "rates");
        assert_int_equal(strstr(page, "The infectious period lasts") != NULL, recovers);
        assert_int_equal(strstr(page, "The latent period lasts") != NULL, latent);
        assert_int_equal(strstr(page, "Immunity lasts") != NULL, wanes);
        if (latent)
            assert_row("Latent period<", 1 / number_in(rates, "sigma"),
                       1 / end_of_interval(root, "sigma", 1),
                       1 / end_of_interval(root, "sigma", 0));
        if (wanes)
            assert_row("Immunity<", 1 / number_in(rates, "omega"),
                       1 / end_of_interval(root, "omega", 1),
                       1 / end_of_interval(root, "omega", 0));
    }
}

TEST(links_are_counted_by_their_probability)
{
    assert_int_equal(
        run("ttcme simulate --network chain:6 --beta 1 --gamma 0.5 --epsilon 0.1 --duration 60 "
            "--step 0.5 >chain.csv"),
        0);
    const json_t *pairs =
        json_object_get(report("sample chain.csv --effective-draws 100"), "link_probabilities");
    size_t sure = 0, likely = 0, doubtful = 0;
    for (size_t i = 0; i < json_array_size(pairs); i++) {
        double probability = number_in(json_array_get(pairs, i), "probability");
        sure += probability > 0.95;
        likely += probability > 0.75 && probability <= 0.95;
        doubtful += probability > 0.25 && probability <= 0.75;
    }
    require(sure > 0 && doubtful > 0);
    assert_int_equal(number_after(page, "Of 15 possible links, "), sure);
    assert_int_equal(number_after(page, "over 0.95), "), likely);
    assert_int_equal(number_after(page, "(0.75 to 0.95), and "), doubtful);
    assert_contains(after(page, "R-hat below"), "<polyline");

    size_t links = json_array_size(json_object_get(report("infer chain.csv"), "links"));
    assert_int_equal(number_after(page, "The likeliest network found has "), links);
    assert_contains(page, "How sure each is was not computed");
    assert_null(strstr(page, "almost sure"));
}

TEST(the_unit_of_time_comes_from_the_file)
{
    static const char *const cases[][2] = {
        {"Week", "week"},
        {"StudyDay", "day"},
        {"time (hours)", "hour"},
        {"dpi", "day"},
        {"time", "time unit"},
        {"birthday", "time unit"},
        {"day_of_week", "time unit"},
    };
    char text[128];
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        snprintf(text, sizeof text, "%s,a,b\n" PAIR, cases[i][0]);
        write_text("unit.csv", text);
        snprintf(text, sizeof text, "fit unit.csv --network chain --time '%s'", cases[i][0]);
        report(text);
        snprintf(text, sizeof text, "Rates per %s<", cases[i][1]);
        assert_contains(page, text);
    }
    write_text("unit.csv", "week,a,b\n2024-01-01,0,1\n2024-01-08,1,1\n2024-01-15,1,0\n");
    report("fit unit.csv --network chain");
    assert_contains(page, "for up to 14 days");
}

TEST(the_settings_are_the_whole_command)
{
    write_text("pair.csv", "time,a,b\n" PAIR);
    write_text("it's <b>.csv", "source,target,probability\na,b,0.3\n");
    report("infer pair.csv --max-evaluations 77 --priors \"it's <b>.csv\"");
    assert_contains(page, "<pre>ttcme infer pair.csv \\\n    --max-evaluations 77 \\\n"
                          "    --priors 'it'\\''s &#60;b&#62;.csv' \\\n");
}

TEST(a_large_study_makes_a_small_page)
{
    assert_int_equal(run("ttcme simulate --network complete:2 --groups 3000 --beta 0.3 --gamma 0.5 "
                         "--epsilon 0.2 --duration 3 --step 1 >many.csv"),
                     0);
    report("fit many.csv --group group --network complete");
    assert_contains(page, "the first 4 of 3,000 series");
    assert_true(strlen(page) < 60000);

    assert_int_equal(run("ttcme simulate --network empty:1000 --beta 0 --gamma 0.5 --epsilon 0.2 "
                         "--duration 100 --step 1 >large.csv"),
                     0);
    report("fit large.csv --network empty");
    assert_contains(page, "the first 40 of 1,000 individuals");
    assert_true(strlen(page) < 60000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fit_shows_the_numbers_of_the_json),
        cmocka_unit_test(the_text_leads_with_the_rates_and_stays_short),
        cmocka_unit_test(without_transmission_it_claims_none),
        cmocka_unit_test(an_open_interval_gets_an_arrow_and_no_estimate),
        cmocka_unit_test(impossible_data_and_stopped_chains_give_no_estimates),
        cmocka_unit_test(each_model_has_its_own_durations),
        cmocka_unit_test(links_are_counted_by_their_probability),
        cmocka_unit_test(the_unit_of_time_comes_from_the_file),
        cmocka_unit_test(the_settings_are_the_whole_command),
        cmocka_unit_test(a_large_study_makes_a_small_page),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
