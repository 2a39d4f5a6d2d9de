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
        cmocka_unit_test(wrong_usage_exits_with_2),
        cmocka_unit_test(bad_input_exits_with_1),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
