/* Simulating studies with the command, and fitting them back. */
#include "shell.h"

#define BRIEFLY RATES "--duration 2 --step 1 "

static size_t count_of(const char *text, const char *part)
{
    size_t count = 0;
    for (const char *at = strstr(text, part); at; at = strstr(at + 1, part))
        count++;
    return count;
}

/* The estimate, under `kind` in the result, must be within 3.5 of its errors of the truth. */
static void assert_recovered(const json_t *result, const char *kind, const char *name, double truth)
{
    double error = number_in(json_object_get(result, "standard_errors"), name);
    require(error < fabs(truth) / 3);
    assert_near(number_in(json_object_get(result, kind), name), truth, 3.5 * error);
}

TEST(states_are_letters_and_tests_are_digits)
{
#define FROZEN                                                                                     \
    "ttcme simulate --network chain:2 --beta 0 --gamma 0 --epsilon 0 --duration 1 --step 1 "
    assert_int_equal(run(FROZEN), 0);
    assert_string_equal(out, "time,1,2\n0,1,0\n1,1,0\n");
    assert_int_equal(run(FROZEN "--model sir --repeats 2"), 0);
    assert_string_equal(out, "series,time,1,2\n1,0,I,S\n1,1,I,S\n2,0,I,S\n2,1,I,S\n");
    assert_int_equal(run(FROZEN "--model sir --sensitivity 1 --first 1 --groups 1"), 0);
    assert_string_equal(out, "group,time,node,state\n1,0,1,1\n1,0,2,1\n1,1,1,1\n1,1,2,1\n");
}

TEST(missed_swabs_leave_the_others_as_they_were)
{
#define STUDY "ttcme simulate --network ring:4 --groups 500 --sensitivity 0.8" BRIEFLY
    assert_int_equal(run(STUDY "> all.csv; " STUDY "--missed 0.2 | tee some.csv"), 0);
    assert_near((double)count_of(out, ",NA"), 0.2 * 6000, 4 * sqrt(0.2 * 0.8 * 6000));
    assert_int_equal(run("grep -v NA some.csv | grep -cvxFf all.csv"), 1);
    assert_string_equal(out, "0\n");
}

TEST(households_of_a_file_are_fitted_back)
{
    FILE *people = fopen("people.csv", "w");
    require(people);
    fputs("home,person,age,sex\n", people);
    for (unsigned home = 0; home < 150; home++)
        for (unsigned person = 2 + home % 2; person > 0; person--)
            fprintf(people, "h%u,p%u,%.2f,%c\n", home, person, 2 * noise(home, person) - 1,
                    "FM"[person % 2]);
    fclose(people);
#define MODEL                                                                                      \
    " --network chain --nodes people.csv --group home --recovery age --susceptibility sex "        \
    "--first stationary --sensitivity 0.9 "
    json_t *result = run_json(
        "ttcme simulate" MODEL "--beta 0.3 --gamma 0.3 --epsilon 0.1 --effect recovery:age=0.8 "
        "--effect susceptibility:sex:M=-1 --duration 12 --step 1 --missed 0.1 > study.csv && "
        "ttcme fit study.csv --json" MODEL);
    assert_int_equal(json_object_size(json_object_get(result, "groups")), 150);
    assert_recovered(result, "rates", "beta", 0.3);
    assert_recovered(result, "effects", "recovery:age", 0.8);
    assert_recovered(result, "effects", "susceptibility:sex:M", -1);
}

TEST(outbreaks_on_a_weighted_network_are_fitted_back)
{
    write_text("links.csv", "source,target,hours\na,b,2\nb,c,0.5\na,c,1\n");
    write_text("nodes.csv", "node,size\nc,0\nb,1\na,-1\n");
#define OUTBREAK                                                                                   \
    " --model seir --network links.csv --weights hours --directed --nodes nodes.csv --recovery "   \
    "size "
    json_t *result =
        run_json("ttcme simulate" OUTBREAK "--beta 0.5 --sigma 1 --gamma 0.4 --epsilon 0 "
                 "--effect recovery:size=0.5 --duration 6 --step 1 --repeats 2000 > runs.csv && "
                 "ttcme fit runs.csv --epsilon 0 --json" OUTBREAK);
    assert_recovered(result, "rates", "beta", 0.5);
    assert_recovered(result, "rates", "sigma", 1);
    assert_recovered(result, "effects", "recovery:size", 0.5);
}

TEST(a_study_that_cannot_be_simulated_is_refused)
{
#define SIMULATE "ttcme simulate --network complete" BRIEFLY
    write_text("homes.csv", "group,node,age\nx,a,1\nx,b,2\ny,a,3\n");
    write_text("twice.csv", "home,node\nx,a\ny,a\n");
    write_text("blank.csv", "group,node\nx,a\n,b\n");
    assert_fails(SIMULATE "--nodes homes.csv --recovery age", 1, "effect recovery:age is unknown");
    assert_fails(SIMULATE "--nodes homes.csv --recovery age --effect recovery:sex=1", 1,
                 "it has recovery:age");
    assert_fails(SIMULATE "--nodes homes.csv --model sir --first stationary", 2,
                 "cannot be stationary");
    assert_fails(SIMULATE "--nodes homes.csv --groups 3", 1, "has 2 groups");
    assert_fails(SIMULATE "--nodes homes.csv --missed 1", 2, "below 1");
    assert_fails(SIMULATE "--nodes twice.csv", 1, "already has a row, on line 2");
    assert_fails(SIMULATE "--nodes twice.csv --group house", 1, "no column \"house\"");
    assert_fails(SIMULATE "--nodes blank.csv", 1, "the group has no name");
    assert_fails("ttcme simulate --network ring:3 --recovery age" BRIEFLY, 2, "needs --nodes");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(states_are_letters_and_tests_are_digits),
        cmocka_unit_test(missed_swabs_leave_the_others_as_they_were),
        cmocka_unit_test(households_of_a_file_are_fitted_back),
        cmocka_unit_test(outbreaks_on_a_weighted_network_are_fitted_back),
        cmocka_unit_test(a_study_that_cannot_be_simulated_is_refused),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
