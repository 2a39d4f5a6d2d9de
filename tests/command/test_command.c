/* The command, from the outside. */
#include "shell.h"

TEST(a_simulated_network_is_inferred)
{
    write_text("links.csv", "source,target\nann,bo\nbo,\"c, d\"\nbo,eve\n");
    assert_int_equal(run("ttcme simulate --network links.csv" RATES
                         "--duration 400 --step 0.1 --seed 2 >s.csv; head -2 s.csv; tail -1 s.csv"),
                     0);
    assert_contains(out, "time,ann,bo,\"c, d\",eve\n0,1,0,0,0\n400,");
    double truth = number_in(run_json("ttcme loglik - --network links.csv --json" RATES "<s.csv"),
                             "log_likelihood");
    json_t *found = run_json("ttcme infer s.csv --truth links.csv --json" RATES);
    assert_near(number_in(found, "log_likelihood"), truth, 1e-9);
    assert_near(number_in(found, "wrong_links"), 0, 0);
    assert_near(number_in(json_object_get(found, "rates"), "gamma"), 0.5, 0);
    require(number_in(found, "evaluations") > 0 && number_in(found, "seconds") > 0);
    assert_contains(out, "[[\"ann\", \"bo\"], [\"bo\", \"c, d\"], [\"bo\", \"eve\"]]");
    assert_int_equal(run("ttcme infer s.csv --truth=chain" RATES), 0);
    assert_contains(out, "false links     1\n  bo -- eve\n");
}

TEST(one_node_matches_its_closed_form)
{
    write_text("one.csv", "time,a\n0,0\n1,1\n");
    json_t *root = run_json("ttcme loglik one.csv --network empty --json" RATES);
    assert_near(number_in(root, "log_likelihood"), log(-expm1(-0.51) / 51), 1e-8);
    assert_string_equal(json_string_value(json_object_get(root, "solver")), "exact");
    root = run_json("ttcme loglik one.csv --network empty --json" RATES "--epsilon 0");
    require(json_is_null(json_object_get(root, "log_likelihood")));
    assert_contains(err, "between times 0 and 1, node a is infected");
}

TEST(a_year_can_come_first)
{
    write_text("y.csv", "date,a\n24-01-31,0\n24-02-01,1\n");
    json_t *root = run_json("ttcme loglik y.csv --network empty --date-order ymd --json" RATES);
    assert_near(number_in(root, "log_likelihood"), log(-expm1(-0.51) / 51), 1e-8);
}

TEST(an_underflow_is_not_called_impossible)
{
    write_text("u.csv", "time,a,b\n0,1,1\n4000,1,NA\n");
    assert_fails("ttcme loglik u.csv --network empty" RATES "--epsilon 0", 1, "out of range");
}

TEST(one_long_gap_hardly_moves_the_fitted_rates)
{
    assert_int_equal(
        run("ttcme simulate --network ring:4" RATES "--duration 100 --step 0.1 >s.csv"), 0);
    double before = number_in(
        json_object_get(run_json("ttcme fit s.csv --network ring --epsilon 0.1 --json"), "rates"),
        "beta");
    json_t *root =
        run_json("(cat s.csv; echo 1e7,1,1,0,1) | ttcme fit - --network ring --epsilon 0.1 --json");
    assert_near(number_in(json_object_get(root, "rates"), "beta"), before, 0.1);
}

TEST(names_stay_text_in_every_output)
{
    write_text("l.csv", "source,target\n=1+1,<b>&\n<b>&,\"q\"\"\\\"\n");
    assert_int_equal(
        run("ttcme simulate --network l.csv" RATES "--duration 300 --step 0.1 >s.csv;"
            "for to in o.csv o.graphml o.dot; do ttcme infer s.csv --output $to --report r.html"
            " --probabilities >/dev/null; done; cat o.* r.html"),
        0);
    assert_contains(out, "source,target,probability\n<b>&,'=1+1,1.0");
    assert_contains(out,
                    "<node id=\"_x003C_b_x003E__x0026_\"><data key=\"name\">&#60;b&#62;&#38;<");
    assert_contains(out, "\"<b>&\" -- <q\"\\>");
    assert_null(strstr(strstr(out, "<html"), "<b>"));
    assert_near(number_in(run_json("ttcme infer s.csv --truth o.csv --json" RATES), "wrong_links"),
                0, 0);
    assert_fails("ttcme infer s.csv --output s.csv", 1, "overwrite");
    assert_fails("ttcme infer s.csv --journal ./new.csv --output new.csv", 1, "overwrite");
    assert_fails("ttcme infer s.csv --output o.txt", 2, ".graphml");
    assert_fails("ttcme infer s.csv --report absent/r.html", 1, "cannot write");
}

TEST(ids_are_valid_and_keep_their_backslashes)
{
    write_text("g.csv", "pen,time,a\\b,a b,a_x0020_b,\xc3\xa9\nx,0,1,0,0,0\nx,1,1,1,0,0\n"
                        "y,0,1,0,0,0\ny,1,1,1,0,0\n");
    assert_int_equal(run("for to in g.graphml g.dot; do ttcme infer g.csv --group pen" RATES
                         "--output $to >/dev/null; cat $to; done"),
                     0);
    assert_contains(out, "<node id=\"2:a_x005C_b\">");
    assert_contains(out, "<node id=\"2:a_x0020_b\">");
    assert_contains(out, "<node id=\"2:a_x005F_x0020_b\">");
    assert_contains(out, "<node id=\"2:\xc3\xa9\">");
    assert_contains(out, "\"2/a\\b\" [label=\"a\\\\b\"]");
}

/* Wherever the name is cut, the note is valid UTF-8, and still says what is wrong. */
TEST(a_long_name_in_a_note_leaves_the_json_valid)
{
    enum { EUROS = 400 };
    for (int padding = 0; padding < 3; padding++) {
        char text[3 * EUROS + 64];
        int used = snprintf(text, sizeof text, "time,%.*s", padding, "aa");
        for (int i = 0; i < EUROS; i++)
            used += snprintf(text + used, sizeof text - (size_t)used, "\xe2\x82\xac");
        snprintf(text + used, sizeof text - (size_t)used, "\n0,0\n1,1\n");
        write_text("n.csv", text);
        json_t *root =
            run_json("ttcme loglik n.csv --network empty --beta 1 --gamma 1 --epsilon 0 --json");
        assert_contains(json_string_value(json_array_get(json_object_get(root, "notes"), 0)),
                        "epsilon is 0");
    }
}

TEST(times_with_and_without_a_zone_get_a_note)
{
    const char *line = "ttcme loglik z.csv --network empty --json" RATES;
    write_text("z.csv", "time,a\n2024-01-31T12:00+02:00,0\n2024-02-01T12:00Z,1\n");
    assert_int_equal(json_array_size(json_object_get(run_json(line), "notes")), 0);
    write_text("z.csv", "time,a\n2024-01-31T12:00+02:00,0\n2024-02-01T12:00,1\n");
    assert_int_equal(json_array_size(json_object_get(run_json(line), "notes")), 1);
    assert_contains(out, "has none");
}

/* No code page of Windows holds both the Greek and the Japanese. */
TEST(arguments_and_paths_may_be_in_any_script)
{
    write_text("ημέρες.csv", "time,a\n0,0\n1,陽性\n");
    json_t *root = run_json("ttcme loglik ημέρες.csv --infected 陽性 --network empty --json" RATES);
    assert_near(number_in(root, "log_likelihood"), log(-expm1(-0.51) / 51), 1e-8);
    assert_fails("ttcme infer 無.csv" RATES, 1, "無.csv: No such file");
}

TEST(groups_and_priors_are_shown_by_name)
{
    write_text("g.csv",
               "pen,day,id,state\nx,0,a,1\nx,0,b,0\nx,1,a,1\nx,1,b,1\ny,0,a,0\ny,0,b,0\ny,1,b,0\n");
    write_text("p.csv", "pen,source,target,probability\ny,a,b,1\n");
    json_t *groups = json_object_get(run_json("ttcme infer g.csv --group pen --priors p.csv --json "
                                              "--probabilities" RATES),
                                     "groups");
    assert_int_equal(json_array_size(json_object_get(json_object_get(groups, "x"), "links")), 1);
    json_t *list = json_object_get(json_object_get(groups, "y"), "link_probabilities");
    assert_near(number_in(json_array_get(list, 0), "probability"), 1, 0);
    assert_fails("ttcme infer g.csv" RATES, 1, "--group");
    assert_fails("ttcme infer g.csv --group pen --present chain --absent ring", 1, "both");
}

TEST(likely_slips_are_noted_and_unclear_tests_can_be_missing)
{
    write_text("slips.csv",
               "pen,day,id,state\nN,1,bo,1\nN,2,bo,?\nN,3,Bo,0\nN,4,bo,0\nN,500,bo,NA\nS,1,cy,0\n");
    write_text("across.csv", "source,target\nbo,cy\n");
    assert_fails("ttcme infer slips.csv --group pen" RATES, 1, "--missing");
    assert_fails("ttcme infer slips.csv --missing x --infected X" RATES, 1, "two states");
    assert_fails("ttcme fit slips.csv --group pen --missing '?' --network across.csv", 1,
                 "different groups");
    assert_int_equal(run("ttcme infer slips.csv --group pen --missing '?' --sensitivity .5 "
                         "--specificity .4" RATES),
                     0);
    assert_contains(out, "nodes: 3, groups: 2, snapshots: 6, missing cells: 7");
    assert_contains(err, "\"Bo\" and \"bo\" are read as two nodes");
    assert_contains(err, "Node Bo of group N is seen in only one of 5");
    assert_contains(err, "from time 4 to 500");
    assert_contains(err, "no better than chance");
}

TEST(an_interrupt_prints_the_best_so_far)
{
    json_t *root =
        run_json("ttcme simulate --network ring:12" RATES "--duration 100 --step 1 >s.csv;"
                 "timeout --preserve-status -s INT --foreground 2 \"$TTCME\" infer s.csv --json "
                 "--method greedy --max-evaluations 100000000" RATES);
    assert_string_equal(json_string_value(json_object_get(root, "stop")), "request");
    require(json_array_size(json_object_get(root, "links")) > 0);
    assert_contains(err, "interrupted");
}

/* The snapshots come late, so these runs are long on any machine. */
#define SLOW_FIT "(sleep 2.5; cat s.csv) | ttcme fit - --network ring "

TEST(a_long_run_shows_progress_unless_that_would_spoil_its_output)
{
    assert_int_equal(run("ttcme simulate --network ring:3" RATES "--duration 20 --step 1 >s.csv"),
                     0);
    assert_int_equal(run(SLOW_FIT "2>shown >/dev/null & " SLOW_FIT "--quiet >quiet 2>&1 & " SLOW_FIT
                                  "--json >merged 2>&1 & wait; cat shown; cat quiet merged >&2"),
                     0);
    assert_contains(out, "ttcme: progress: ");
    assert_contains(err, "log-likelihood");
    assert_contains(err, "\"log_likelihood\"");
    assert_null(strstr(err, "progress"));
}

TEST(a_journal_resumes_only_its_own_inference)
{
    assert_int_equal(run("ttcme simulate --network ring:5" RATES "--duration 20 --step 1 >s.csv"),
                     0);
    double unbroken = number_in(run_json("ttcme infer s.csv --json"), "log_likelihood");
    run_json("ttcme infer s.csv --json --journal j --max-evaluations 20");
    assert_near(number_in(run_json("ttcme infer s.csv --json --journal j"), "log_likelihood"),
                unbroken, 0);
    assert_int_equal(run("cp j before; ttcme infer s.csv --journal j && cmp j before"), 0);
    assert_fails("ttcme infer s.csv --journal j --beta 1", 1, "label differs");
    assert_fails("head -9 s.csv | ttcme infer - --journal j", 1, "label differs");
}

/* The network has two linked parts and a lone node. */
TEST(a_fit_takes_its_parts_and_their_derivatives_from_its_journal)
{
    assert_int_equal(run("ttcme simulate --network ring:5" RATES "--duration 40 --step 1 "
                         "--missed 0.1 >s.csv && printf 'from,to\\n1,2\\n3,4\\n' >parts.csv"),
                     0);
#define FIT "ttcme fit s.csv --network parts.csv --json "
    double unbroken = number_in(run_json(FIT "--journal whole"), "log_likelihood");
    assert_int_equal(run("head -c $(($(wc -c <whole) / 2)) whole >half"), 0);
    assert_near(number_in(run_json(FIT "--journal half"), "log_likelihood"), unbroken, 1e-9);
    assert_int_equal(run("cp whole before; " FIT "--journal whole && cmp whole before"), 0);
#undef FIT
}

TEST(wrong_usage_exits_with_2)
{
    assert_fails("ttcme", 2, "Usage");
    assert_fails("ttcme guess", 2, "no command 'guess'");
    assert_fails("ttcme infer", 2, "SNAPSHOTS");
    assert_fails("ttcme loglik s.csv" RATES, 2, "--network");
    assert_fails("ttcme infer s.csv --sweeps -1" RATES, 2, "--sweeps");
    assert_fails("ttcme infer s.csv --beta 1x", 2, "--beta");
    assert_fails("ttcme infer s.csv --method best", 2, "auto|greedy|maxvol");
    assert_fails("ttcme infer s.csv --step 1", 2, "no flag --step");
    assert_fails("ttcme infer s.csv --seed", 2, "needs a value");
    assert_fails("ttcme simulate --network ring --duration 1 --step 1" RATES, 2, "chain:9");
    assert_int_equal(run("ttcme infer --help"), 0);
    assert_contains(out, "Example:");
}

TEST(bad_input_exits_with_1)
{
    write_text("bad.csv", "time,a,b\n0,0,1\n1,0,7\n");
    assert_fails("ttcme infer absent.csv" RATES, 1, "absent.csv: No such file");
    assert_fails("ttcme infer bad.csv" RATES, 1, "bad.csv, line 3");
    assert_fails("ttcme simulate --network ring:5 --duration 1e12 --step 1" RATES, 1, "too many");
    assert_fails("ttcme simulate --network ring:5 --duration 9 --step 1" RATES ">/dev/full", 1,
                 "cannot write");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_simulated_network_is_inferred),
        cmocka_unit_test(one_node_matches_its_closed_form),
        cmocka_unit_test(a_year_can_come_first),
        cmocka_unit_test(an_underflow_is_not_called_impossible),
        cmocka_unit_test(one_long_gap_hardly_moves_the_fitted_rates),
        cmocka_unit_test(names_stay_text_in_every_output),
        cmocka_unit_test(ids_are_valid_and_keep_their_backslashes),
        cmocka_unit_test(a_long_name_in_a_note_leaves_the_json_valid),
        cmocka_unit_test(times_with_and_without_a_zone_get_a_note),
        cmocka_unit_test(arguments_and_paths_may_be_in_any_script),
        cmocka_unit_test(groups_and_priors_are_shown_by_name),
        cmocka_unit_test(likely_slips_are_noted_and_unclear_tests_can_be_missing),
        cmocka_unit_test(an_interrupt_prints_the_best_so_far),
        cmocka_unit_test(a_long_run_shows_progress_unless_that_would_spoil_its_output),
        cmocka_unit_test(a_journal_resumes_only_its_own_inference),
        cmocka_unit_test(a_fit_takes_its_parts_and_their_derivatives_from_its_journal),
        cmocka_unit_test(wrong_usage_exits_with_2),
        cmocka_unit_test(bad_input_exits_with_1),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
