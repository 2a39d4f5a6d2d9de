/* The command ttcme sample: its flags, and what it prints and writes. */
#include "shell.h"

#define RING "ttcme sample ring.csv --effective-draws 100 "
#define BRIEF "ttcme sample ring.csv --sweeps 40 "

/* One node that leaves I at the rate 0.3, and S at 0.1. */
#define LONE_NODE "--network empty --gamma 0.3 --epsilon 0.1 --beta 0 --effective-draws 4000 "

static int set_up(void **state)
{
    if (enter_scratch(state) != 0)
        return -1;
    return run("ttcme simulate --network ring:6 --beta 0.4 --gamma 0.5 --epsilon 0.05 "
               "--duration 500 --step 0.5 --missed 0.05 >ring.csv");
}

static const json_t *under(const json_t *root, const char *key, const char *name)
{
    return json_object_get(json_object_get(root, key), name);
}

static double interval_end(const json_t *root, const char *name, size_t end)
{
    const json_t *number = json_array_get(under(root, "intervals", name), end);
    require(json_is_number(number));
    return json_number_value(number);
}

static bool interval_holds(const json_t *root, const char *name, double value)
{
    return interval_end(root, name, 0) < value && value < interval_end(root, name, 1);
}

static const char *stop_of(const json_t *root)
{
    require(json_is_string(json_object_get(root, "stop")));
    return json_string_value(json_object_get(root, "stop"));
}

static size_t count_lines(const char *text)
{
    size_t lines = 0;
    for (; *text; text++)
        lines += *text == '\n';
    return lines;
}

/* The number that follows `start` in the last run's output. */
static double number_after(const char *start)
{
    const char *found = strstr(out, start);
    if (!found)
        fail_now("no '%s' in: %s", start, out);
    return strtod(found + strlen(start), NULL);
}

TEST(the_ring_and_its_rates_are_found)
{
    json_t *root = run_json(RING "--truth ring --json");
    assert_string_equal(stop_of(root), "complete");
    assert_near(number_in(root, "wrong_links"), 0, 0);
    assert_int_equal(json_array_size(json_object_get(root, "links")), 6);
    assert_near(number_in(root, "expected_links"), 6, 1);
    assert_near(number_in(json_object_get(root, "rates"), "beta"), 0.4, 0.1);
    assert_near(number_in(json_object_get(root, "rates"), "gamma"), 0.5, 0.1);
    assert_near(number_in(root, "duration"), 2, 0.4);
    require(number_in(root, "transmission_probability") > 0.99);
    require(interval_holds(root, "transmitted", number_in(root, "transmitted")));
    require(!json_object_get(root, "log_likelihood"));

    const char *name;
    json_t *interval;
    json_object_foreach(json_object_get(root, "intervals"), name, interval)
    {
        require(number_in(json_object_get(root, "rhat"), name) < 1.1);
        require(number_in(json_object_get(root, "effective_draws"), name) > 50);
    }
}

TEST(only_pairs_that_may_be_linked_are_listed)
{
    write_text("absent.csv", "source,target\n1,2\n");
    write_text("present.csv", "source,target\n1,4\n");
    json_t *root = run_json(BRIEF "--beta 0.4 --absent absent.csv --present present.csv --json");
    const json_t *pairs = json_object_get(root, "link_probabilities");
    size_t probable = 0;
    double known = 0;
    for (size_t i = 0; i < json_array_size(pairs); i++) {
        const json_t *pair = json_array_get(pairs, i);
        const char *source = json_string_value(json_object_get(pair, "source"));
        const char *target = json_string_value(json_object_get(pair, "target"));
        double probability = number_in(pair, "probability");
        require(probability >= 0.001);
        require(strcmp(source, "1") != 0 || strcmp(target, "2") != 0);
        if (strcmp(source, "1") == 0 && strcmp(target, "4") == 0)
            known = probability;
        probable += probability > 0.5;
    }
    assert_near(known, 1, 1e-6);
    assert_int_equal(json_array_size(json_object_get(root, "links")), probable);
    require(!under(root, "intervals", "beta"));
}

/* Without infection from outside, a chain cannot easily drop a false link that it starts with. */
TEST(outbreaks_with_epsilon_0_leave_no_false_link)
{
    json_t *root = run_json("ttcme simulate --network ring:8 --model sir --beta 0.8 --gamma 0.3 "
                            "--epsilon 0 --repeats 40 --duration 12 --step 1 | "
                            "ttcme sample - --model sir --epsilon 0 --sweeps 100 --json");
    assert_near(number_in(root, "expected_links"), 8, 0.1);
    require(interval_holds(root, "beta", 0.8));
}

/* The estimates are from R's msm 1.7. */
TEST(a_given_network_gives_effects_and_no_links)
{
    json_t *root = run_json("ttcme sample '" FIXTURES "/models/cohort.csv' --group person --json "
                            "--network empty --model sirs --susceptibility age --recovery age "
                            "--outside wet --effective-draws 50");
    require(interval_holds(root, "omega", 0.071324));
    require(interval_holds(root, "recovery:age", 0.42064));
    double effect = number_in(json_object_get(root, "effects"), "outside:wet");
    assert_near(effect, 0.62203, 0.115);
    assert_near(number_in(json_object_get(root, "hazard_ratios"), "outside:wet"), exp(effect),
                1e-9);
    require(strstr(out, "link_probabilities") == NULL);
}

TEST(without_observations_the_priors_come_back)
{
    write_text("blank.csv", "time,a,b\n0,NA,NA\n1,NA,NA\n");
    json_t *root = run_json("ttcme sample blank.csv --network complete --json --first 0.5 "
                            "--parameter-prior gamma=0.1,0.4 --parameter-prior 'beta = 0.1, 0.2' "
                            "--epsilon 0.1 --transmission-prior 0.2 --effective-draws 4000");
    assert_near(interval_end(root, "gamma", 0), 0.1, 0.01);
    assert_near(interval_end(root, "gamma", 1), 0.4, 0.04);
    assert_near(number_in(root, "duration") * number_in(json_object_get(root, "rates"), "gamma"), 1,
                1e-9);
    assert_near(number_in(root, "transmission_probability"), 0.2, 0.03);
}

/* The node is always infected, so its tests are coin tosses: 60 of 100 are positive. */
TEST(the_sensitivity_is_sampled)
{
    json_t *root = run_json("(echo time,a; for t in $(seq 100); do echo $t,$((t % 5 < 3)); done) | "
                            "ttcme sample - --model si --network empty --beta 0 --epsilon 1 "
                            "--first 1 --sensitivity estimate --json");
    assert_near(number_in(root, "sensitivity"), 0.6, 0.025);
    assert_near(interval_end(root, "sensitivity", 1) - interval_end(root, "sensitivity", 0),
                2 * 1.96 * sqrt(0.6 * 0.4 / 100), 0.03);
}

TEST(the_draws_are_those_of_the_summary)
{
    json_t *root = run_json(RING "--chains 3 --beta 0.4 --draws draws.csv --json");
    double gamma = number_in(json_object_get(root, "rates"), "gamma");
    char *table = read_bytes("draws.csv", NULL);
    assert_contains(table, ".chain,.iteration,.draw,gamma,epsilon,");
    size_t rows = count_lines(table) - 1, length = rows / 3;
    require(length > 0 && rows == 3 * length);
    double sum = 0;
    char *cursor = table;
    for (size_t row = 0; row < rows; row++) {
        cursor = strchr(cursor, '\n');
        assert_int_equal(strtoul(cursor + 1, &cursor, 10), row / length + 1);
        assert_int_equal(strtoul(cursor + 1, &cursor, 10), row % length + 1);
        assert_int_equal(strtoul(cursor + 1, &cursor, 10), row + 1);
        sum += strtod(cursor + 1, &cursor);
    }
    assert_near(sum / (double)rows, gamma, 1e-8);
    free(table);
}

/* The chance that the lone node is in I, a time after it was. */
static double stays_infected(double time) { return 0.25 + 0.75 * exp(-0.4 * time); }

TEST(a_missing_cell_gets_its_chance_of_infection)
{
    write_text("dates.csv", "date,\"a,b\"\n2024-02-27,1\n2024-02-29,NA\n2024-03-03T12:00Z,1\n");
    assert_int_equal(
        run("ttcme sample dates.csv " LONE_NODE "--infected-chances i.csv >text && cat i.csv"), 0);
    assert_int_equal(count_lines(out), 4);
    assert_contains(out, "time,node,probability\n2024-02-27,\"a,b\",1\n");
    assert_contains(out, "2024-03-03T12:00:00Z,\"a,b\",1\n");
    assert_near(number_after("2024-02-29,\"a,b\","),
                stays_infected(2) * stays_infected(3.5) / stays_infected(5.5), 0.03);
}

TEST(groups_and_series_are_named)
{
    assert_int_equal(run("ttcme simulate --network chain:3 --groups 2 --repeats 2" RATES
                         "--first 0.5 --duration 5 --step 1 >groups.csv"),
                     0);
    json_t *root = run_json("ttcme sample groups.csv --group group --sweeps 40 --json "
                            "--infected-chances i.csv" RATES);
    require(!json_object_get(root, "links"));
    require(json_is_array(json_object_get(under(root, "groups", "2"), "links")));
    require(json_array_size(json_object_get(under(root, "groups", "2"), "link_probabilities")) > 0);
    assert_int_equal(run("cat i.csv"), 0);
    assert_contains(out, "group,series,time,node,probability\n1,1,0,1,");
    assert_contains(out, "\n2,2,5,3,");
    assert_int_equal(count_lines(out), 1 + 2 * 2 * 6 * 3);
}

TEST(the_seed_matters_and_the_threads_do_not)
{
    assert_int_equal(run(BRIEF "--threads 1 --draws one.csv && " BRIEF
                               "--threads 3 --draws three.csv && cmp one.csv three.csv"),
                     0);
    assert_int_equal(run(BRIEF "--seed 1 --draws other.csv && ! cmp one.csv other.csv"), 0);
}

TEST(a_stationary_start_of_many_series_gets_a_warning)
{
    assert_int_equal(run("ttcme simulate --network ring:3" RATES "--repeats 3 --first stationary "
                         "--missed 0.3 --duration 5 --step 1 >repeats.csv"),
                     0);
    assert_int_equal(run("ttcme sample repeats.csv --sweeps 20 --first stationary"), 0);
    assert_contains(err, "leaves out --first");
    assert_int_equal(run("ttcme sample repeats.csv --sweeps 20"), 0);
    assert_null(strstr(err, "leaves out --first"));
}

TEST(the_text_says_why_it_stopped)
{
    assert_int_equal(run(RING "--truth chain --report page.html --output links.csv"), 0);
    assert_contains(out, "sampling        converged");
    assert_contains(out, "0 missed, 1 false");
    assert_contains(out, "  1 -- 6  ");
    assert_int_equal(run("cat page.html links.csv"), 0);
    assert_contains(out, "95% interval");
    assert_contains(out, "The most probable links");
    assert_contains(out, "source,target,probability\n1,2,");
    require(strstr(out, "nan") == NULL);

    assert_int_equal(run(BRIEF "--chains 2"), 0);
    assert_contains(out, "NOT converged: met the limit after 40 sweeps of 2 chains");
    assert_string_equal(stop_of(run_json(BRIEF "--json")), "sweeps");
}

TEST(the_text_stays_short)
{
    assert_int_equal(run("ttcme simulate --network chain:3 --groups 300" RATES
                         "--duration 3 --step 1 | ttcme sample - --group group --sweeps 20 "
                         "--prior 0.5" RATES),
                     0);
    assert_contains(out, " more of 0.05 or over");
    require(count_lines(out) < 60);
}

TEST(an_interrupt_prints_the_summary_so_far)
{
    json_t *root = run_json("timeout --preserve-status -s INT --foreground 1.5 \"$TTCME\" sample "
                            "ring.csv --json --effective-draws 100000 --sweeps 100000000");
    assert_string_equal(stop_of(root), "request");
    assert_near(number_in(json_object_get(root, "rates"), "gamma"), 0.5, 0.2);
    assert_contains(err, "interrupted");
}

TEST(flags_that_cannot_apply_are_refused)
{
    assert_fails(BRIEF "--network ring --prior 0.1", 2, "--network fixes them");
    assert_fails(BRIEF "--network ring --output links.csv", 2, "--network fixes them");
    assert_fails(BRIEF "--directed", 2, "--directed needs --network");
    assert_fails(BRIEF "--solver exact", 2, "no flag --solver");
    assert_fails("ttcme infer ring.csv --chains 2", 2, "no flag --chains");
    assert_fails(BRIEF "--parameter-prior gamma", 2, "as in gamma=");
    assert_fails(BRIEF "--parameter-prior gamma=1", 2, "as in gamma=");
    assert_fails(BRIEF "--parameter-prior gamma=2,1", 2, "a larger one");
    assert_fails(BRIEF "--parameter-prior gamma=1,2,3", 2, "as in gamma=");
    assert_fails(BRIEF "--parameter-prior gamma=0,2", 1, "gamma");
    assert_fails(BRIEF "--parameter-prior gama=1,2", 1, "gama");
    assert_fails(BRIEF "--parameter-prior gamma=1,2 --gamma 1", 1, "gamma");
    assert_fails(BRIEF "--chains 65", 1, "64");
}

TEST(no_file_of_the_run_is_overwritten)
{
    assert_fails(BRIEF "--draws ./ring.csv", 1, "overwrite");
    assert_fails(BRIEF "--infected-chances ring.csv", 1, "overwrite");
    assert_fails(BRIEF "--draws same.csv --infected-chances same.csv", 1, "overwrite");
    assert_fails(BRIEF "--draws nowhere/draws.csv", 1, "cannot write");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_ring_and_its_rates_are_found),
        cmocka_unit_test(only_pairs_that_may_be_linked_are_listed),
        cmocka_unit_test(outbreaks_with_epsilon_0_leave_no_false_link),
        cmocka_unit_test(a_given_network_gives_effects_and_no_links),
        cmocka_unit_test(without_observations_the_priors_come_back),
        cmocka_unit_test(the_sensitivity_is_sampled),
        cmocka_unit_test(the_draws_are_those_of_the_summary),
        cmocka_unit_test(a_missing_cell_gets_its_chance_of_infection),
        cmocka_unit_test(groups_and_series_are_named),
        cmocka_unit_test(the_seed_matters_and_the_threads_do_not),
        cmocka_unit_test(a_stationary_start_of_many_series_gets_a_warning),
        cmocka_unit_test(the_text_says_why_it_stopped),
        cmocka_unit_test(the_text_stays_short),
        cmocka_unit_test(an_interrupt_prints_the_summary_so_far),
        cmocka_unit_test(flags_that_cannot_apply_are_refused),
        cmocka_unit_test(no_file_of_the_run_is_overwritten),
    };
    return cmocka_run_group_tests(tests, set_up, leave_scratch);
}
