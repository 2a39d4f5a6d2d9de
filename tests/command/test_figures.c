/* The report's figures of the prevalence and of the links. */
#include "shell.h"

#define REPORT " --report r.html >/dev/null && cat r.html"
#define SLOW_RATES " --beta 0.2 --gamma 0.5 --epsilon 0.1 "

static size_t count_of(const char *text, const char *part)
{
    size_t count = 0;
    for (const char *at = strstr(text, part); at; at = strstr(at + 1, part))
        count++;
    return count;
}

/* Runs a line that ends with REPORT, which leaves the page in `out`. */
static void report(const char *line)
{
    if (run(line) != 0)
        fail_now("%s: %s", line, err);
    require(!strstr(out, "nan,") && !strstr(out, "nan ") && !strstr(out, "nan\""));
}

/* The whole number after the next `before` in the text, which moves past it. */
static double number_after(const char **text, const char *before)
{
    const char *at = strstr(*text, before);
    if (!at)
        fail_now("no more \"%s\"", before);
    at += strlen(before);
    *text = at + strspn(at, "0123456789");
    return strtod(at, NULL);
}

typedef struct {
    double median, low, high;
} band;

/* The band at the next point of the figure, from that point's tooltip. */
static band next_band(const char **text)
{
    band next;
    next.median = number_after(text, "; simulated ");
    next.low = number_after(text, "(");
    next.high = number_after(text, " to ");
    return next;
}

/* The share of the points that are outside their bands, which the caption must count too. */
static double share_outside(void)
{
    size_t points = count_of(out, "; simulated "), outside = 0;
    for (const char *text = strstr(out, "; simulated "); text;
         text = strstr(text, "; simulated ")) {
        while (*text != '>')
            text--;
        double observed = number_after(&text, ">");
        band next = next_band(&text);
        outside += observed < next.low || observed > next.high;
    }
    char caption[64];
    snprintf(caption, sizeof caption, "<strong>%zu of %zu points", outside, points);
    assert_contains(out, caption);
    return (double)outside / (double)points;
}

static double binomial_quantile(int trials, double chance, double level)
{
    double term = pow(1 - chance, trials), sum = term;
    int count = 0;
    for (; sum < level; count++) {
        term *= chance / (1 - chance) * (trials - count) / (count + 1);
        sum += term;
    }
    return count;
}

/* Each node starts negative, and is then seen at the times 1, 2 and 3. */
static void write_cohort(int nodes)
{
    FILE *file = fopen("cohort.csv", "w");
    require(file);
    fputs("time,node,state\n", file);
    for (int time = 0; time <= 3; time++)
        for (int node = 0; node < nodes; node++)
            fprintf(file, "%d,n%d,%d\n", time, node, time > 0 && node % 3 == 0);
    fclose(file);
}

/* With epsilon 0.3 and gamma 0.5, a node is infected at time t with the chance
 * 3/8 + (first - 3/8) exp(-0.8 t). A quantile of 999 replicates has an error of about 0.4 here. */
static void assert_binomial(double first, double sensitivity, double specificity)
{
    const char *text = out;
    for (int time = 1; time <= 3; time++) {
        double infected = 0.375 + (first - 0.375) * exp(-0.8 * time);
        double positive = infected * sensitivity + (1 - infected) * (1 - specificity);
        band next = next_band(&text);
        assert_near(next.low, binomial_quantile(100, positive, 0.025), 1.01);
        assert_near(next.median, binomial_quantile(100, positive, 0.5), 1.01);
        assert_near(next.high, binomial_quantile(100, positive, 0.975), 1.01);
    }
}

TEST(the_band_of_independent_nodes_is_binomial)
{
#define COHORT "ttcme fit cohort.csv --network empty --gamma 0.5 --epsilon 0.3"
    write_cohort(100);
    report(COHORT REPORT);
    assert_binomial(0, 1, 1);

    /* By Bayes' rule, from the chance of a negative test in each state. */
    report(COHORT " --sensitivity 0.6 --specificity 0.9" REPORT);
    assert_binomial(0.4 / (0.4 + 0.9), 0.6, 0.9);
    report(COHORT " --sensitivity 0.6 --specificity 0.9 --first 0.9" REPORT);
    assert_binomial(0.9 * 0.4 / (0.9 * 0.4 + 0.1 * 0.9), 0.6, 0.9);
}

/* One node is seen from time -30, and 99 more from time 0. Had those started with it, they would be
 * stationary by then. Its lone first cell joins the next bin. */
TEST(the_members_of_a_cohort_start_where_they_are_first_seen)
{
    write_cohort(100);
    report("echo -30,n0,0 >>cohort.csv && " COHORT " --report r.html >/dev/null && "
           "grep -v 'positive of 101' r.html");
    assert_binomial(0, 1, 1);
    assert_int_equal(run("cat r.html"), 0);
    assert_contains(out, "<title>0 positive of 101; simulated 0 (0 to 1)");
}

TEST(the_band_holds_the_true_model_and_not_a_wrong_one)
{
    enum { STUDIES = 8 };
    double outside = 0;
    for (int seed = 1; seed <= STUDIES; seed++) {
        char line[512];
        snprintf(line, sizeof line,
                 "ttcme simulate --network ring:4 --groups 30" SLOW_RATES
                 "--duration 295 --step 5 --missed 0.1 --seed %d >s.csv && "
                 "ttcme fit s.csv --group group --network ring" SLOW_RATES REPORT,
                 100 * seed);
        report(line);
        outside += share_outside() / STUDIES;
    }
    /* The 472 points are nearly independent, so the share has an error of 0.01. Ties lower it. */
    assert_near(outside, 0.04, 0.025);

    report("ttcme fit s.csv --group group --network ring --beta 0.05 --gamma 0.5 --epsilon "
           "0.1" REPORT);
    require(share_outside() > 0.4);
}

/* Ten events leave the rates in doubt, which widens the band beyond that of any fixed rates. */
TEST(the_band_of_a_posterior_has_the_doubt_of_the_rates)
{
    write_text("few.csv", "time,a,b,c,d,e,f,g,h,i,j,k,l,m,n,o,p,q,r,s,t\n"
                          "0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0\n"
                          "1,1,1,1,1,1,1,1,1,1,1,0,0,0,0,0,0,0,0,0,0\n");
    report("ttcme sample few.csv --network empty --model si --sweeps 1000" REPORT);
    const char *text = out;
    band next = next_band(&text);
    /* The binomial band is from 6 to 14, and the beta-binomial one from 4 to 16. */
    assert_near(next.low, 4, 1.01);
    assert_near(next.high, 16, 1.01);
}

TEST(series_that_start_apart_share_a_calendar)
{
    write_text("d.csv", "house,date,a,b\nx,2023-11-20,0,1\nx,2024-01-10,1,1\nx,2024-03-05,0,NA\n"
                        "y,2024-01-10,0,0\ny,2024-03-05,1,1\ny,2024-06-01,0,0\n");
    report("ttcme fit d.csv --group house --network complete" SLOW_RATES REPORT);
    assert_contains(out, ">Feb 2024<");
    assert_contains(out, "<title>1 positive of 2</title>");
    assert_contains(out, "<title>2 positive of 4; simulated");
    assert_contains(out, "<title>2 positive of 3; simulated");
    assert_contains(out, "within each group, every pair is linked");
}

TEST(many_snapshots_share_bins_and_none_is_lost)
{
    report("ttcme simulate --network chain:3" SLOW_RATES "--duration 2999 --step 1 | "
           "ttcme fit - --network chain" SLOW_RATES REPORT);
    size_t points = count_of(out, "; simulated ");
    require(points > 50 && points <= 60);
    double seen = 0;
    const char *text = strstr(out, "aria-label=\"Prevalence");
    for (size_t i = 0; i < points; i++)
        seen += number_after(&text, " positive of ");
    assert_near(seen, 3 * 3000, 0);
}

TEST(a_model_that_cannot_be_simulated_gets_a_sentence)
{
    write_text("i.csv", "time,a\n0,0\n1e9,1\n");
    report("ttcme fit i.csv --network empty --gamma 1 --epsilon 1" REPORT);
    assert_contains(out, "not drawn, because simulating");
    assert_contains(out, "<title>1 positive of 1</title>");
    require(!strstr(out, "; simulated "));
}

/* The attributes of the line whose tooltip begins so. */
static const char *line_of(const char *tooltip)
{
    static char line[512];
    const char *end = strstr(out, tooltip), *start = end;
    require(end);
    while (strncmp(start, "<path", 5) != 0)
        start--;
    snprintf(line, sizeof line, "%.*s", (int)(end - start), start);
    return line;
}

/* No one is ever infected, so each link keeps its prior probability. */
TEST(only_a_probable_link_is_solid)
{
    write_text("q.csv", "time,a,b,c,d\n0,0,0,0,0\n1,0,0,0,0\n");
    write_text("p.csv", "source,target,probability\na,b,0.97\nb,c,0.4\nc,d,0.6\n");
    write_text("t.csv", "source,target\na,b\na,d\n");
    report(
        "ttcme sample q.csv --prior 0.001 --priors p.csv --truth t.csv --sweeps 2000" RATES REPORT);
    assert_contains(line_of("<title>a &#8211; b: 0.9"), "dasharray=\"none\"");
    assert_contains(line_of("<title>b &#8211; c"), "dasharray=\"6 4\"");
    assert_contains(line_of("<title>c &#8211; d"), "dasharray=\"6 4\"");
    assert_contains(line_of("<title>c &#8211; d"), "#d55e00");
    assert_contains(line_of("<title>a &#8211; d"), "#009e73");
    require(!strstr(out, "<title>a &#8211; c"));
}

TEST(a_given_network_shows_weights_directions_and_names)
{
    write_text("q.csv", "time,a<b,b,participant-number-0042\n0,1,0,0\n1,0,1,0\n");
    write_text("w.csv", "source,target,hours\na<b,b,10\nparticipant-number-0042,b,2\n");
    report("ttcme fit q.csv --network w.csv --weights hours --directed" RATES REPORT);
    assert_contains(line_of("<title>a&#60;b &#8211; b: weight 10, and 0 back"), "width=\"5\"");
    assert_contains(line_of(": weight 0, and 2 back"), "width=\"1\"");
    assert_contains(out, ">partic&#8230;er-0042<");
    assert_int_equal(count_of(out, "M7 0-6 6V-6Z"), 2);
}

/* The odd nodes form one clique and the even ones another, so the rows have to be reordered. */
TEST(a_matrix_shows_clusters_as_blocks)
{
    enum { NODES = 20, HALF = NODES / 2 };
    FILE *file = fopen("cliques.csv", "w");
    require(file);
    fputs("source,target\n1,2\n", file);
    for (int a = 1; a <= NODES; a++)
        for (int b = a + 2; b <= NODES; b += 2)
            fprintf(file, "%d,%d\n", a, b);
    fclose(file);
    report("ttcme simulate --network chain:20" SLOW_RATES "--duration 0.1 --step 0.1 | "
           "ttcme fit - --network cliques.csv --solver approx" SLOW_RATES REPORT);
    const char *text = strstr(out, "<path stroke=\"#173a5c\" d=\"");
    require(text);
    int within = 0, between = 0;
    for (text = strchr(text, 'M'); *text == 'M';) {
        int first = (int)number_after(&text, "M"), row = (int)number_after(&text, " ");
        int end = first + (int)number_after(&text, "h");
        for (int column = first; column < end; column++) {
            within += row / HALF == column / HALF;
            between += row / HALF != column / HALF;
        }
    }
    assert_int_equal(within, NODES * (HALF - 1));
    assert_int_equal(between, 2);
}

TEST(many_groups_get_one_summary_and_few_a_drawing_each)
{
    report("ttcme simulate --network chain:3 --groups 200" SLOW_RATES "--duration 1 --step 1 | "
           "ttcme fit - --group group --network chain" SLOW_RATES REPORT);
    assert_contains(out, "<title>Groups: 200</title>");
    assert_contains(out, "400 in all, of 600 pairs");
    assert_int_equal(count_of(out, "font-weight=\"bold\">Group "), 4);

    report("ttcme simulate --network chain:13 --groups 2" SLOW_RATES "--duration 0.1 --step 0.1 | "
           "ttcme fit - --group group --network chain --solver approx" SLOW_RATES REPORT);
    assert_int_equal(count_of(out, "aria-label=\"The network\""), 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_band_of_independent_nodes_is_binomial),
        cmocka_unit_test(the_members_of_a_cohort_start_where_they_are_first_seen),
        cmocka_unit_test(the_band_holds_the_true_model_and_not_a_wrong_one),
        cmocka_unit_test(the_band_of_a_posterior_has_the_doubt_of_the_rates),
        cmocka_unit_test(series_that_start_apart_share_a_calendar),
        cmocka_unit_test(many_snapshots_share_bins_and_none_is_lost),
        cmocka_unit_test(a_model_that_cannot_be_simulated_gets_a_sentence),
        cmocka_unit_test(only_a_probable_link_is_solid),
        cmocka_unit_test(a_given_network_shows_weights_directions_and_names),
        cmocka_unit_test(a_matrix_shows_clusters_as_blocks),
        cmocka_unit_test(many_groups_get_one_summary_and_few_a_drawing_each),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
