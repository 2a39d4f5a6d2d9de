/* The general model through the command, against values from other programs.
 *
 * In fixtures/models, expected.tsv is from a dense matrix exponential. The values for cohort.csv
 * are from R's msm 1.7. */
#include "shell.h"

#define MODELS "'" FIXTURES "/models'"
#define COHORT                                                                                     \
    MODELS "/cohort.csv --group person --network empty --model sirs --susceptibility age "         \
           "--recovery age --outside wet "
#define HOUSEHOLDS MODELS "/households.csv --group house --network complete "
#define IMPERFECT_TEST "--sensitivity 0.8 --specificity 0.99 "

/* The 97.5th percentile of the normal distribution. */
#define Z_95 1.959964

static double number_under(const json_t *root, const char *key, const char *name)
{
    return number_in(json_object_get(root, key), name);
}

static double interval_end(const json_t *root, const char *name, size_t end)
{
    json_t *number = json_array_get(json_object_get(json_object_get(root, "intervals"), name), end);
    require(json_is_number(number));
    return json_number_value(number);
}

/* A row of expected.tsv. */
typedef struct {
    char name[32], flags[640];
    double log_likelihood;
} known_case;

enum { CASES = 8 };

static void read_cases(known_case cases[CASES])
{
    char *table = read_bytes(FIXTURES "/models/expected.tsv", NULL), *cursor = strchr(table, '\n');
    for (known_case *c = cases; c < cases + CASES; c++) {
        int length = (int)strcspn(++cursor, "\t");
        snprintf(c->name, sizeof c->name, "%.*s", length, cursor);
        c->log_likelihood = strtod(cursor + length, &cursor);
        length = (int)strcspn(cursor, "\r\n");
        snprintf(c->flags, sizeof c->flags, "%.*s", length, cursor);
        cursor = strchr(cursor, '\n');
        require(cursor && c->log_likelihood < 0);
    }
    assert_string_equal(cursor, "\n");
    free(table);
}

/* The line lives until the next call. */
static const char *line_for(const known_case *c, const char *solver)
{
    static char line[1800];
    snprintf(line, sizeof line,
             "cd " MODELS "/%.32s && ttcme loglik tests.csv --network links.csv --json "
             "--solver %s %.640s",
             c->name, solver, c->flags);
    return line;
}

TEST(every_known_case_is_reproduced)
{
    known_case cases[CASES];
    read_cases(cases);
    for (known_case *c = cases; c < cases + CASES; c++) {
        json_t *root = run_json(line_for(c, "auto"));
        assert_near(number_in(root, "log_likelihood"), c->log_likelihood, 1e-6);
    }
}

/* Only these cases see every true state. */
static bool is_fully_observed(const known_case *c)
{
    return strcmp(c->name, "sir") == 0 || strcmp(c->name, "sis-weighted") == 0;
}

TEST(the_tensor_train_solver_agrees_or_refuses)
{
    known_case cases[CASES];
    read_cases(cases);
    for (known_case *c = cases; c < cases + CASES; c++) {
        if (!is_fully_observed(c)) {
            assert_fails(line_for(c, "tt"), 1, "exact");
            continue;
        }
        /* The promise for one transition is asked here of their sum. */
        json_t *root = run_json(line_for(c, "tt"));
        assert_near(number_in(root, "log_likelihood"), c->log_likelihood, 1e-3);
        assert_string_equal(json_string_value(json_object_get(root, "solver")), "tt");
    }
}

TEST(the_approximate_solver_refuses_and_names_one_that_can)
{
    known_case cases[CASES];
    read_cases(cases);
    for (known_case *c = cases; c < cases + CASES; c++)
        assert_fails(line_for(c, "approx"), 1, "exact");
}

TEST(the_cohort_has_the_likelihood_of_msm)
{
    json_t *root = run_json("ttcme loglik " COHORT "--beta 0 --epsilon 0.1 --gamma 0.15 "
                            "--omega 0.08 --effect susceptibility:age=-0.5 "
                            "--effect recovery:age=0.4 --effect=outside:wet=0.9 --json");
    assert_near(number_in(root, "log_likelihood"), -1575.192276, 1e-6);
    assert_string_equal(json_string_value(json_object_get(root, "model")), "sirs");
    assert_near(number_under(root, "effects", "outside:wet"), 0.9, 0);
    assert_near(number_in(root, "duration"), 1 / 0.15, 1e-12);
    assert_null(json_object_get(json_object_get(root, "rates"), "sigma"));
    assert_int_equal(json_object_size(json_object_get(root, "standard_errors")), 0);
}

TEST(the_cohort_has_the_fit_of_msm)
{
    const struct {
        const char *name;
        double value, error;
    } effects[] = {{"susceptibility:age", -0.49701, 0.1021},
                   {"recovery:age", 0.42064, 0.1109},
                   {"outside:wet", 0.62203, 0.1150}};
    json_t *root = run_json("ttcme fit " COHORT "--json");
    assert_near(number_in(root, "log_likelihood"), -1570.787618, 1e-4);
    assert_near(number_under(root, "rates", "epsilon"), 0.119299, 1e-4);
    assert_near(number_under(root, "rates", "gamma"), 0.140421, 1e-4);
    assert_near(number_under(root, "rates", "omega"), 0.071324, 1e-4);
    for (size_t i = 0; i < COUNT(effects); i++) {
        const char *name = effects[i].name;
        double value = effects[i].value, error = effects[i].error;
        assert_near(number_under(root, "effects", name), value, 1e-3);
        assert_near(number_under(root, "standard_errors", name), error, 1e-3);
        assert_near(number_under(root, "hazard_ratios", name), exp(value), 2e-3);
        assert_near(interval_end(root, name, 0), value - Z_95 * error, 1e-2);
        assert_near(interval_end(root, name, 1), value + Z_95 * error, 1e-2);
    }
    assert_near(number_in(root, "duration"), 1 / 0.140421, 1e-2);
    assert_near(interval_end(root, "duration", 0), 1 / interval_end(root, "gamma", 1), 1e-9);

    /* Without links beta is left out, so six parameters count. */
    require(json_is_null(json_object_get(json_object_get(root, "rates"), "beta")));
    assert_near(number_in(root, "aic"), 2 * 1570.787618 + 2 * 6, 1e-3);
    assert_null(json_object_get(root, "no_transmission"));
    assert_null(json_object_get(json_object_get(root, "standard_errors"), "duration"));
}

TEST(the_text_tells_given_from_estimated)
{
    assert_int_equal(run("ttcme fit " COHORT "--omega 0.071324 --effect outside:wet=0.62203"), 0);
    assert_contains(out, "beta            left out\n");
    assert_contains(out, "model           sirs\n");
    assert_contains(out, "omega           0.071324 (given)\n");
    assert_contains(out, "recovery:age    0.42");
    assert_contains(out, "  hazard ratio  1.523 (95% interval 1.2");
    assert_contains(out, "outside:wet     0.62203 (given)\n  hazard ratio  1.863\n");
    assert_contains(out, "mean duration   7.12");
    assert_contains(out, "AIC             3149.58\n");
}

TEST(the_first_state_matters_for_the_households)
{
    json_t *root = run_json("ttcme fit " HOUSEHOLDS IMPERFECT_TEST "--json");
    assert_near(number_in(root, "log_likelihood"), -1163.4994, 1e-3);
    assert_near(number_under(root, "rates", "gamma"), 0.0728, 1e-4);
    assert_contains(err, "--first");

    root = run_json("ttcme fit " HOUSEHOLDS IMPERFECT_TEST "--first stationary --json");
    assert_near(number_in(root, "log_likelihood"), -1107.4678, 1e-3);
    assert_near(number_under(root, "rates", "beta"), 0.00951, 2e-5);
    assert_near(number_under(root, "rates", "gamma"), 0.04644, 5e-5);
    assert_near(number_under(root, "rates", "epsilon"), 0.00228, 1e-5);
    assert_null(strstr(err, "--first"));

    double without_links = number_under(root, "no_transmission", "log_likelihood");
    require(number_under(root, "no_transmission", "p_value") < 0.001);
    root = run_json("ttcme fit " HOUSEHOLDS IMPERFECT_TEST "--first stationary --beta 0 --json");
    assert_near(number_in(root, "log_likelihood"), without_links, 1e-3);
}

/* The households were simulated with a sensitivity of 0.8. */
TEST(the_accuracy_of_the_test_can_be_estimated)
{
    json_t *root = run_json("ttcme fit " HOUSEHOLDS "--sensitivity estimate --specificity 0.99 "
                            "--first stationary --beta 0.01 --epsilon 0.002 --json");
    require(interval_end(root, "sensitivity", 0) < 0.8 &&
            interval_end(root, "sensitivity", 0) > 0.6);
    require(interval_end(root, "sensitivity", 1) > 0.8 && interval_end(root, "sensitivity", 1) < 1);
    assert_near(number_in(root, "specificity"), 0.99, 0);
    assert_null(json_object_get(json_object_get(root, "standard_errors"), "specificity"));
}

TEST(the_test_of_transmission_is_put_in_words)
{
    assert_int_equal(run("ttcme simulate --network ring:3" RATES "--epsilon 0.1 --duration 200 "
                         "--step 0.5 | ttcme fit - --network ring"),
                     0);
    assert_contains(out, "The links fit better than no transmission at all (p < 1e-10).");

    /* Node b is infected only while a is not. */
    write_text("apart.csv", "time,a,b\n0,1,0\n1,1,0\n2,0,0\n3,0,1\n4,0,1\n5,0,0\n6,1,0\n7,1,0\n");
    assert_int_equal(run("ttcme fit apart.csv --network complete"), 0);
    assert_contains(out, "The links do not fit clearly better");
}

#define ONE_NODE "ttcme loglik one.csv --network empty --model si --beta 0 --epsilon 0.1 --json "
#define EFFECTS "--effect outside:age=0.5 --effect outside:sex:M=-0.3 "

/* Under si a lone node escapes infection for a time t with probability exp(-rate t). */
TEST(covariates_can_be_listed_repeated_or_in_a_file)
{
    double expected = -3 * 0.1 * (exp(0.5 * 2 - 0.3) + exp(0.5 * 1));
    write_text("one.csv", "time,id,state,age,sex\n0,a,S,2,M\n3,a,S,2,M\n0,b,S,1,F\n3,b,S,1,F\n");
    json_t *root = run_json(ONE_NODE EFFECTS "--outside 'age, sex'");
    assert_near(number_in(root, "log_likelihood"), expected, 1e-7);
    root = run_json(ONE_NODE EFFECTS "--outside age --outside sex");
    assert_near(number_in(root, "log_likelihood"), expected, 1e-7);

    write_text("one.csv", "time,a,b\n0,S,S\n3,S,S\n");
    write_text("nodes.csv", "node,age,sex\nb,1,F\na,2,M\n");
    root = run_json(ONE_NODE EFFECTS "--outside age,sex --nodes nodes.csv");
    assert_near(number_in(root, "log_likelihood"), expected, 1e-7);
    assert_fails(ONE_NODE "--outside age --nodes nodes.csv", 1, "effect outside:age is unknown");
    assert_fails(ONE_NODE EFFECTS "--outside age --nodes nodes.csv", 1, "it has outside:age");
    assert_fails("ttcme infer one.csv --outside age --nodes nodes.csv --output nodes.csv", 1,
                 "overwrite");
}

TEST(the_report_shows_effects_with_their_names_as_text)
{
    write_text("r.csv", "time,id,state,<b>\n0,a,I,2\n3,a,R,2\n0,b,S,1\n3,b,I,1\n");
    assert_int_equal(run("ttcme infer r.csv --model sir --recovery '<b>' --effect 'recovery:<b>=0'"
                         " --report r.html" RATES ">/dev/null && cat r.html"),
                     0);
    assert_contains(out, "<th>recovery:&#60;b&#62;</th><td>0 (given)");
    assert_contains(out, "<td>sir</td>");
    assert_null(strstr(out, "<b>"));
}

TEST(the_report_draws_a_positive_test_as_infected)
{
    write_text("r.csv", "time,a,b\n0,pos,neg\n1,pos,neg\n");
    assert_int_equal(
        run("ttcme infer r.csv --model sir --report r.html" RATES ">/dev/null && cat r.html"), 0);
    assert_contains(out, "<path class=\"shade4\" d=\"M");
}

/* The run fails with a message that has the place and the cause. */
static void assert_bad_file(const char *contents, const char *arguments, const char *place,
                            const char *cause)
{
    char line[256];
    write_text("bad.csv", contents);
    snprintf(line, sizeof line, "ttcme fit %s", arguments);
    assert_fails(line, 1, place);
    assert_contains(err, cause);
}

TEST(bad_files_are_named_with_line_and_cause)
{
    write_text("good.csv", "time,a,b\n0,1,0\n1,1,1\n");
    const char *with_age = "bad.csv --network complete --recovery age";
    assert_bad_file("time,id,state,age\n0,a,1,3\n0,b,0,\n1,a,1,3\n1,b,1,4\n", with_age,
                    "bad.csv, line 3", "age");
    assert_bad_file("time,id,state,age\n0,a,1,3\n0,b,0,4\n1,a,1,3\n1,b,1,4y\n", with_age,
                    "bad.csv, line 5", "4y");
    assert_bad_file("time,id,state\n0,a,1\n0,b,0\n1,a,1\n1,b,1\n", with_age, "no covariate", "age");
    assert_bad_file("node,age\na,3\nb,NA\n",
                    "good.csv --network complete --recovery age --nodes bad.csv", "bad.csv, line 3",
                    "age");
    assert_bad_file("source,target,hours\na,b,-2\n", "good.csv --network bad.csv --weights hours",
                    "bad.csv, line 2", "-2");
    assert_bad_file("time,a,b\n0,I,S\n1,I,E\n", "bad.csv --network complete --model sir",
                    "bad.csv, line 3", "sir");
    assert_bad_file("time,a,b\n0,I,S\n1,R,S\n2,I,S\n", "bad.csv --network complete --model sir",
                    "bad.csv, line 4", "sir");
}

TEST(flags_that_do_not_suit_the_model_are_wrong_usage)
{
    assert_fails("ttcme fit s.csv --network ring --model sir --sigma 1", 2,
                 "sir has no rate sigma");
    assert_fails("ttcme loglik s.csv --network ring --model si" RATES, 2, "leave out --gamma");
    assert_fails("ttcme loglik s.csv --network ring --model seirs --sigma 1" RATES, 2,
                 "needs --omega");
    assert_fails("ttcme loglik s.csv --network ring --beta 1 --epsilon 1", 2, "needs --gamma");
    assert_fails("ttcme loglik s.csv --network ring --sensitivity estimate" RATES, 2,
                 "for fit, infer and sample");
    assert_fails("ttcme infer s.csv --model si --recovery age", 2, "no recovery");
    assert_fails("ttcme infer s.csv --model sird", 2, "seirs");
    assert_fails("ttcme infer s.csv --first 1.5", 2, "uniform, stationary or a probability");
    assert_fails("ttcme infer s.csv --model sir --first stationary", 2, "cannot be stationary");
    assert_fails("ttcme infer s.csv --effect recovery:age", 2, "recovery:age=0.4");
    assert_fails("ttcme infer s.csv --effect recovery:age=", 2, "recovery:age=0.4");
    assert_fails("ttcme infer s.csv --recovery age,", 2, "empty name");
    assert_fails("ttcme infer s.csv $(yes -- --recovery=age | head -65)", 2, "64 times");
    assert_fails("ttcme infer s.csv --weights hours", 2, "to fit, loglik or sample");
    assert_fails("ttcme infer s.csv --directed", 2, "to fit, loglik or sample");
    assert_fails("ttcme fit s.csv --network ring --directed", 2, "a file");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_known_case_is_reproduced),
        cmocka_unit_test(the_tensor_train_solver_agrees_or_refuses),
        cmocka_unit_test(the_approximate_solver_refuses_and_names_one_that_can),
        cmocka_unit_test(the_cohort_has_the_likelihood_of_msm),
        cmocka_unit_test(the_cohort_has_the_fit_of_msm),
        cmocka_unit_test(the_text_tells_given_from_estimated),
        cmocka_unit_test(the_first_state_matters_for_the_households),
        cmocka_unit_test(the_accuracy_of_the_test_can_be_estimated),
        cmocka_unit_test(the_test_of_transmission_is_put_in_words),
        cmocka_unit_test(covariates_can_be_listed_repeated_or_in_a_file),
        cmocka_unit_test(the_report_shows_effects_with_their_names_as_text),
        cmocka_unit_test(the_report_draws_a_positive_test_as_infected),
        cmocka_unit_test(bad_files_are_named_with_line_and_cause),
        cmocka_unit_test(flags_that_do_not_suit_the_model_are_wrong_usage),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
