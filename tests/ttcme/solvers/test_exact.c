/* The exact solver, against closed forms, a dense reference and published values. */
#include "ttcme/epidemic.h"

#include "solvers/exact/dispatch.h"
#include "solvers/exact/steps.h"

/* Writes the state with this number as add_transition() reads it. */
static void write_state(size_t number, size_t nodes, char *text)
{
    for (size_t node = 0; node < nodes; node++)
        text[node] = number >> node & 1 ? '1' : '0';
}

TEST(hard_transitions_are_right)
{
    for (size_t i = 0; i < COUNT(hard_transitions); i++) {
        epidemic e = epidemic_of_transition(&hard_transitions[i]);
        assert_near(log_likelihood(&e), hard_transitions[i].log_probability, 1e-7);
        assert_int_equal(ttcme_result_note_count(e.result),
                         isinf(hard_transitions[i].log_probability) != 0);
        epidemic_free(&e);
    }
}

TEST(random_epidemics_match_the_dense_reference)
{
    for (uint64_t seed = 0; seed < (SANITIZED ? 13 : 28); seed++) {
        epidemic e = epidemic_of(1 + seed % 7, TTCME_SHAPE_EMPTY, 3 * noise(seed, 1),
                                 2 * noise(seed, 2), seed % 5 ? noise(seed, 3) / 5 : 0);
        link_at_random(&e, 0.5, seed);
        bool uneven = e.nodes < 6;
        add_simulation(&e, 25, pow(10, 3 * noise(seed, 4) - 2), uneven ? 0.9 : 0, seed);
        add_simulation(&e, 5, 0.3, 0, seed + 100);
        assert_near(log_likelihood(&e), dense_log_likelihood(&e), 1e-7);
        epidemic_free(&e);
    }
}

/* With a tiny epsilon, a far node is infected by a detour along the whole chain. */
TEST(every_transition_is_relatively_accurate_however_rare)
{
    enum { NODES = 8, STATES = 1 << NODES, START = 1 };
    const double epsilons[] = {0.01, 1e-30, 0}, gap = 0.01;
    for (size_t i = SANITIZED ? 2 : 0; i < COUNT(epsilons); i++) {
        epidemic e = epidemic_of(NODES, TTCME_SHAPE_CHAIN, 1, 0.5, epsilons[i]);
        long double *propagator = dense_propagator(&e, gap);
        for (size_t end = 0; end < STATES; end++) {
            char from[NODES], to[NODES];
            write_state(START, NODES, from);
            write_state(end, NODES, to);
            ttcme_data_destroy(e.data);
            assert_ok(ttcme_data_create(NODES, &e.data));
            add_transition(&e, from, to, gap);
            assert_near(log_likelihood(&e), (double)logl(propagator[START * STATES + end]), 3e-8);
        }
        free(propagator);
        epidemic_free(&e);
    }
}

/* The gaps run from short to medium, and each start has several. */
TEST(each_step_is_accurate_whatever_its_series)
{
    for (uint64_t seed = 0; seed < (SANITIZED ? 4 : 12); seed++) {
        enum { NODES = 7, STATES = 1 << NODES, GAPS = 3, ENDS = 40 };
        epidemic e = epidemic_of(NODES, TTCME_SHAPE_EMPTY, 2 * noise(seed, 1), noise(seed, 2),
                                 pow(10, -4 * noise(seed, 3)));
        link_at_random(&e, 0.4, seed);
        double expected[GAPS * ENDS], logs[GAPS * ENDS], work;
        for (size_t g = 0; g < GAPS; g++) {
            double gap = pow(10, (double)g - 1 - noise(seed, 4));
            long double *propagator = dense_propagator(&e, gap);
            for (size_t i = 0; i < ENDS; i++) {
                size_t start = (seed + 37 * (i % 8)) % STATES, end = (start + 11 * i) % STATES;
                char from[NODES], to[NODES];
                write_state(start, NODES, from);
                write_state(end, NODES, to);
                add_transition(&e, from, to, gap);
                expected[g * ENDS + i] = (double)logl(propagator[start * STATES + end]);
            }
            free(propagator);
        }
        const ttmi_tally *tally = &e.data->groups[0].tally;
        assert_int_equal(tally->step_count, COUNT(logs));
        ttmi_system system = {.model = &e.model->core,
                              .network = e.network,
                              .settings = &(ttmi_settings){.threads = 1}};
        for (size_t level = 0; ttmi_kernel_at(level); level++) {
            assert_ok(ttmi_exact_steps(&system, ttmi_kernel_at(level), tally, logs, &work));
            for (size_t i = 0; i < COUNT(logs); i++)
                assert_near(logs[i], expected[i], 3e-8);
        }
        epidemic_free(&e);
    }
}

/* Recovery is so rare that the first few terms fall fast, and infection is so quick that the later
 * ones do not. */
TEST(a_series_does_not_end_where_its_terms_only_pause)
{
    const int8_t from[] = {1, 0, 0}, ends[][3] = {{1, 0, 0}, {1, 1, 0}};
    for (uint64_t seed = 0; seed < 200; seed++) {
        double gap = 2 + 4 * noise(seed, 1), gamma = pow(10, -3 - 4 * noise(seed, 2));
        epidemic e = epidemic_of(3, TTCME_SHAPE_CHAIN, 1, gamma, 0);
        long double *propagator = dense_propagator(&e, gap);
        for (size_t i = 0; i < COUNT(ends); i++) {
            long double chance = propagator[state_number(from, 3) << 3 | state_number(ends[i], 3)];
            double got;
            assert_ok(ttcme_transition(e.model, e.network, from, ends[i], gap, NULL, &got));
            assert_near(got, (double)logl(chance), 3e-8);
        }
        free(propagator);
        epidemic_free(&e);
    }
}

TEST(long_and_stiff_gaps_match_the_dense_reference)
{
    const double gaps[] = {30, 3000, 1e6};
    epidemic e = epidemic_of(5, TTCME_SHAPE_RING, 200, 0.5, 1e-6);
    for (size_t i = 0; i < COUNT(gaps); i++)
        add_transition(&e, "00000", "11011", gaps[i]);
    assert_near(log_likelihood(&e), dense_log_likelihood(&e), 1e-7);
    epidemic_free(&e);
}

/* Without links each node is a two-state chain. */
static void check_free_nodes(size_t nodes, double gap, ttcme_solver solver)
{
    const char *from = "11111111110000000000", *to = "01111111010000010000";
    const double recovery = 0.5, infection = 0.3, rate = recovery + infection;
    epidemic e = epidemic_of(nodes, TTCME_SHAPE_EMPTY, 1, recovery, infection);
    add_transition(&e, from, to, gap);
    assert_ok(ttcme_options_set_solver(e.options, solver));
    double expected = 0;
    for (size_t n = 0; n < nodes; n++) {
        double flip = (from[n] == '1' ? recovery : infection) / rate * -expm1(-rate * gap);
        expected += log(from[n] == to[n] ? 1 - flip : flip);
    }
    assert_near(log_likelihood(&e), expected, 1e-8);
    epidemic_free(&e);
}

TEST(twenty_free_nodes_match_the_closed_form) { check_free_nodes(20, 0.05, TTCME_SOLVER_EXACT); }

/* Over so long a gap the tensor-train solver looks cheaper, and then gives up. */
TEST(the_exact_solver_takes_over_a_very_long_gap) { check_free_nodes(11, 1e9, TTCME_SOLVER_AUTO); }

TEST(what_is_out_of_reach_is_refused)
{
    epidemic e = epidemic_of(25, TTCME_SHAPE_CHAIN, 1, 0.5, 0.01);
    add_simulation(&e, 3, 0.1, 0, 0);
    assert_ok(ttcme_options_set_solver(e.options, TTCME_SOLVER_EXACT));
    assert_error(evaluate(&e), TTC_ERROR_LIMIT, "at most 24 nodes");
    assert_error(infer(&e), TTC_ERROR_LIMIT, "at most 24 nodes");
    epidemic_free(&e);
    e = epidemic_of(2, TTCME_SHAPE_EMPTY, 1, 1, 0);
    add_transition(&e, "10", "10", 5000);
    assert_error(evaluate(&e), TTC_ERROR_NUMERIC, "out of range");
    epidemic_free(&e);
}

TEST(kernels_agree_and_threads_change_no_bit)
{
    enum { FREQUENT = 100, SPARSE = 4, SNAPSHOTS = FREQUENT + SPARSE };
    epidemic e = epidemic_of(11, TTCME_SHAPE_EMPTY, 1, 0.5, 0.05);
    link_at_random(&e, 0.3, 4);
    add_simulation(&e, FREQUENT, 0.1, 0.5, 1);
    add_simulation(&e, SPARSE, 2, 0, 2);
    const ttmi_tally *tally = &e.data->groups[0].tally;
    double portable[SNAPSHOTS], logs[SNAPSHOTS], threaded[SNAPSHOTS], work;
    ttmi_system one = {
        .model = &e.model->core, .network = e.network, .settings = &(ttmi_settings){.threads = 1}};
    ttmi_system several = {
        .model = &e.model->core, .network = e.network, .settings = &(ttmi_settings){.threads = 3}};
    assert_ok(ttmi_exact_steps(&one, ttmi_kernel_at(0), tally, portable, &work));
    for (size_t level = 0; ttmi_kernel_at(level); level++) {
        print_message("kernel %s\n", ttmi_kernel_at(level)->name);
        assert_ok(ttmi_exact_steps(&one, ttmi_kernel_at(level), tally, logs, &work));
        assert_ok(ttmi_exact_steps(&several, ttmi_kernel_at(level), tally, threaded, &work));
        assert_memory_equal(logs, threaded, tally->step_count * sizeof *logs);
        /* The late terms are in single precision, where a fused multiply-add rounds differently. */
        for (size_t i = 0; i < tally->step_count; i++)
            assert_near(logs[i], portable[i], 3e-10);
    }
    epidemic_free(&e);
}

TEST(simulated_frequencies_match_the_solver)
{
    enum { NODES = 4, RUNS = 40000 };
    epidemic e = epidemic_of(NODES, TTCME_SHAPE_CHAIN, 1.5, 0.7, 0.2);
    const int8_t first[NODES] = {0, 1, 0, 0};
    const double times[] = {0, 0.3, 0.8};
    double counts[1 << NODES] = {0}, chi_squared = 0;
    for (uint64_t seed = 0; seed < RUNS; seed++) {
        int8_t states[3][NODES];
        assert_ok(ttcme_simulate(e.model, e.network, first, 3, times, seed, states[0]));
        counts[state_number(states[2], NODES)]++;
    }
    /* Each transition that is added changes the log-likelihood by its own log-probability. */
    double before = 0;
    for (size_t end = 0; end < COUNT(counts); end++) {
        char to[NODES];
        write_state(end, NODES, to);
        add_transition(&e, "0100", to, 0.8);
        double total = log_likelihood(&e), expected = RUNS * exp(total - before);
        chi_squared += pow(counts[end] - expected, 2) / expected;
        before = total;
    }
    require(chi_squared < 37.7); /* the 99.9% point for 15 degrees of freedom */
    epidemic_free(&e);
}

TEST(published_values_are_reproduced)
{
    char path[1024], line[256];
    FILE *file = fopen(reference_path(path, "published/expected.tsv"), "r");
    size_t checked = 0;
    require(file && fgets(line, sizeof line, file));
    while (fgets(line, sizeof line, file)) {
        /* A row starts with "SET/runNN", and has the log-likelihood in its third column. */
        double expected = strtod(strchr(strchr(line, '\t') + 1, '\t'), NULL);
        char *slash = strchr(line, '/');
        *slash = '\0';
        epidemic e = published(line, (int)strtol(slash + strlen("/run"), NULL, 10));
        if (e.nodes < 15 || !SANITIZED) {
            assert_near(log_likelihood(&e), expected, 1e-5);
            checked++;
        }
        epidemic_free(&e);
    }
    fclose(file);
    require(checked >= 63);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hard_transitions_are_right),
        cmocka_unit_test(random_epidemics_match_the_dense_reference),
        cmocka_unit_test(every_transition_is_relatively_accurate_however_rare),
        cmocka_unit_test(each_step_is_accurate_whatever_its_series),
        cmocka_unit_test(a_series_does_not_end_where_its_terms_only_pause),
        cmocka_unit_test(long_and_stiff_gaps_match_the_dense_reference),
        cmocka_unit_test(twenty_free_nodes_match_the_closed_form),
        cmocka_unit_test(the_exact_solver_takes_over_a_very_long_gap),
        cmocka_unit_test(what_is_out_of_reach_is_refused),
        cmocka_unit_test(kernels_agree_and_threads_change_no_bit),
        cmocka_unit_test(simulated_frequencies_match_the_solver),
        cmocka_unit_test(published_values_are_reproduced),
    };
    cmocka_set_test_filter(getenv("TESTS"));
    return cmocka_run_group_tests(tests, NULL, NULL);
}
