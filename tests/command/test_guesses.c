/* The command on files whose columns invite a wrong guess. The expected values are those of
 * release 1.0, on plain files of the same data. */
#include "shell.h"

#define FILES "'" FIXTURES "/columns'/"
#define LOGLIK "ttcme loglik --network chain --beta .4 --gamma .3 --epsilon .08 --json " FILES
#define FIT "ttcme fit --network empty --json " FILES

static const double PLAIN_VALUE = -20.327145;

static void assert_is_plain(const char *line)
{
    assert_near(number_in(run_json(line), "log_likelihood"), PLAIN_VALUE, 1e-6);
    assert_string_equal(err, "");
}

/* The note must be in the result, and be printed once. */
static void assert_noted(const char *line, const char *words)
{
    json_t *notes = json_object_get(run_json(line), "notes");
    assert_int_equal(json_array_size(notes), 1);
    assert_contains(json_string_value(json_array_get(notes, 0)), words);
    const char *printed = strstr(err, words);
    require(printed && !strstr(printed + 1, words));
}

static void assert_columns(const char *line, const char *wanted_text)
{
    json_t *wanted = json_loads(wanted_text, 0, NULL);
    require(json_equal(json_object_get(run_json(line), "columns"), wanted));
    json_decref(wanted);
}

TEST(a_rival_is_named_and_can_be_chosen)
{
    assert_fails(LOGLIK "other-status.csv", 1, "\"hiv_status\"");
    assert_contains(err, "\"pcr\" could be the state");
    assert_is_plain(LOGLIK "other-status.csv --state pcr");
    assert_noted(LOGLIK "status-and-result.csv", "\"result\" could be the state");
    assert_is_plain(LOGLIK "status-and-result.csv --state result");
    assert_noted(LOGLIK "visit-and-date.csv", "\"collection_date\" could be the time");
    assert_is_plain(LOGLIK "visit-and-date.csv --time collection_date");
}

TEST(remarks_are_ignored_on_request)
{
    assert_fails(LOGLIK "remarks.csv", 1, "--ignore Remarks");
    assert_is_plain(LOGLIK "remarks.csv --ignore Remarks");
    assert_columns(LOGLIK "remarks.csv --ignore Remarks --ignore 3",
                   "{\"layout\": \"wide\", \"time\": \"day\", \"times\": [], \"node\": null,"
                   "\"state\": [], \"group\": null, \"series\": null, \"covariates\": [],"
                   "\"ignored\": [\"Boris\", \"Remarks\"], \"node_count\": 2,"
                   "\"nodes\": [\"Anna\", \"Clara\"]}");
}

TEST(the_result_lists_several_tests)
{
    assert_columns(LOGLIK "two-tests.csv --state pcr,culture --group pen --away left",
                   "{\"layout\": \"long\", \"time\": \"day\", \"times\": [], \"node\": \"animal\","
                   "\"state\": [\"pcr\", \"culture\"], \"group\": \"pen\", \"series\": null,"
                   "\"covariates\": [], \"ignored\": [\"notes\"], \"node_count\": 2,"
                   "\"nodes\": [\"a\", \"b\"]}");
}

TEST(the_text_says_how_the_file_was_read)
{
    assert_int_equal(run("ttcme loglik --network chain" RATES FILES
                         "two-tests.csv --state pcr,culture --group pen --away left"),
                     0);
    assert_contains(out, "long: a row for each node at each time\n");
    assert_contains(out, "time: day; node: animal; state: pcr or culture; group: pen\n");
    assert_contains(out, " notes\n");
    assert_contains(out, " group 1: a, b\n");
}

TEST(a_cohort_is_fitted_however_it_is_named)
{
    assert_fails(FIT "lab-id.csv --group pid", 1, "\"lab_id\"");
    assert_contains(err, "\"pid\" could be the node");
    assert_fails(FIT "lab-id.csv --node child", 1, "line 1: the header has no column \"child\"");
    const char *const lines[] = {FIT "cohort.csv", FIT "cohort.csv --node person --group person",
                                 FIT "lab-id.csv --node pid --group pid"};
    for (size_t i = 0; i < COUNT(lines); i++) {
        json_t *root = run_json(lines[i]), *rates = json_object_get(root, "rates");
        assert_near(number_in(root, "log_likelihood"), -50.298417, 1e-6);
        assert_near(number_in(rates, "gamma"), 0.0875768, 1e-5);
        assert_near(number_in(rates, "epsilon"), 0.0461688, 1e-5);
        require(json_is_null(json_object_get(rates, "beta")));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_rival_is_named_and_can_be_chosen),
        cmocka_unit_test(remarks_are_ignored_on_request),
        cmocka_unit_test(the_result_lists_several_tests),
        cmocka_unit_test(the_text_says_how_the_file_was_read),
        cmocka_unit_test(a_cohort_is_fitted_however_it_is_named),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
