/* Counting exchangeable nodes: small pens against the dense reference, and large ones against
 * closed forms. */
#include "ttcme/general.h"

#include "base/platform/floating.h"
#include "solvers/counts/classes.h"
#include "solvers/counts/counts.h"
#include "solvers/counts/series.h"
#include "solvers/exact/dispatch.h"

enum { S = TTCME_SUSCEPTIBLE, I = TTCME_INFECTED, R = TTCME_RECOVERED, MOST_STATES = 81 };
enum { PEN = 200, CASES = SANITIZED ? 36 : 144 };

#define EXACT_ERROR 1e-8

/* One group, as the solver sees it. It must not be moved once it is open. */
typedef struct {
    epidemic e;
    ttmi_study study;
    ttmi_settings settings;
    ttmi_system system;
    const ttmi_group *group;
} opened;

static void open_epidemic(opened *o, epidemic e)
{
    o->e = e;
    assert_ok(ttmi_study_open(&o->study, e.data, e.model));
    o->settings = (ttmi_settings){.threads = 1};
    o->group = &o->study.data->groups[0];
    o->system = (ttmi_system){.model = &o->study.model,
                              .network = e.network,
                              .settings = &o->settings,
                              .covariates = o->group->series[0].covariates};
}

static void close_epidemic(opened *o)
{
    ttmi_study_close(&o->study);
    epidemic_free(&o->e);
}

/* A study of one group, whose nodes fall at random into up to three classes. Every weight is
 * positive, so the data that were drawn stay possible. */
static general_study *draw_pens(uint64_t seed, bool hides)
{
    general_plan plan = general_draw_plan(seed, MOST_STATES);
    plan.detail = GENERAL_COMPLETE;
    plan.groups = 1;
    plan.least_nodes = plan.most_nodes;
    plan.longest_gap = 2;
    general_study *study = general_draw(&plan, seed);
    general_group *group = study->groups;
    size_t classes[GENERAL_MAX_NODES];
    for (size_t a = 0; a < group->nodes; a++)
        classes[a] = (size_t)(noise(seed, a) * (double)(1 + seed / GENERAL_MODELS % 3));
    const general_covariates drawn = group->constants;
    for (size_t a = 0; a < group->nodes; a++) {
        memcpy(group->constants.of_node[a], drawn.of_node[classes[a]], sizeof drawn.of_node[0]);
        for (size_t b = 0; b < group->nodes; b++) {
            size_t pair = classes[a] * classes[b] + classes[a] + classes[b];
            pair += study->directed ? 10 * classes[a] : 0;
            group->weights[a][b] = a == b ? 0 : 0.2 + noise(seed, 100 + pair);
        }
    }
    if (study->first == TTCME_FIRST_STATIONARY)
        study->first = TTCME_FIRST_UNIFORM;
    for (general_series *series = group->series; series < group->series + group->series_count;
         series++)
        for (size_t i = 0; i < series->length; i++) {
            series->covariates[i] = group->constants;
            for (size_t a = i == 0 && study->first != TTCME_FIRST_UNIFORM ? group->nodes : 0;
                 hides && a < group->nodes; a++)
                if (noise(seed, 200 + 10 * i + a) < 0.25)
                    series->cells[i][a] = TTCME_MISSING;
        }
    return study;
}

/* The steps must be possible. */
static double counted_likelihood(const opened *o)
{
    const ttmi_tally *tally = &o->group->tally;
    double logs[GENERAL_MAX_SERIES * GENERAL_MAX_SNAPSHOTS], sum;
    ttmi_obstacle obstacle;
    assert_ok(ttmi_counts_incomplete(&o->system, o->group, &sum, &obstacle));
    assert_ok(ttmi_counts_steps(&o->system, tally, logs));
    for (size_t i = 0; i < tally->step_count; i++)
        sum += tally->steps[i].count * logs[i];
    return sum;
}

TEST(likelihoods_match_the_reference)
{
    TTCI_GUARD_FLOATING();
    for (uint64_t seed = 0; seed < CASES; seed++) {
        general_study *study = draw_pens(seed, seed >= CASES / 2);
        /* Stiff rates make the data unlikely, and some gaps too long for one series. */
        for (size_t rate = 0; rate < GENERAL_RATES && seed % 5 < 2; rate++)
            study->rates[rate] *= pow(10, 8 * noise(seed, UINT64_MAX - rate) - 4);
        double wanted = general_log_likelihood(study);
        opened o;
        open_epidemic(&o, general_epidemic(study));
        if (wanted > -700)
            assert_near(counted_likelihood(&o), wanted, 10 * EXACT_ERROR);
        close_epidemic(&o);
        free(study);
    }
}

/* The central difference of the reference in a rate's logarithm, or in an effect. */
static double reference_slope(general_study *study, double *parameter, bool is_rate)
{
    const double step = 1e-4, old = *parameter;
    *parameter = is_rate ? old * exp(step) : old + step;
    double above = general_log_likelihood(study);
    *parameter = is_rate ? old * exp(-step) : old - step;
    double below = general_log_likelihood(study);
    *parameter = old;
    return (above - below) / (2 * step);
}

TEST(derivatives_match_differences_of_the_reference)
{
    TTCI_GUARD_FLOATING();
    for (uint64_t seed = 0; seed < CASES / 4; seed++) {
        general_study *study = draw_pens(seed, noise(seed, 999) < 0.5);
        opened o;
        open_epidemic(&o, general_epidemic(study));
        const ttmi_model *model = o.system.model;
        ttmi_derivatives got = {0};
        double value;
        assert_ok(ttmi_counts_differentiate(&o.system, o.group, &value, got.by_parameter));
        assert_near(value, general_log_likelihood(study), EXACT_ERROR);
        for (size_t rate = 0; rate < GENERAL_RATES; rate++)
            assert_near(got.by_parameter[rate], reference_slope(study, &study->rates[rate], true),
                        1e-5);
        for (size_t e = 0; e < model->effect_count; e++) {
            double *effect = &study->effects[model->hazards[e]][o.study.covariate_of[e]];
            assert_near(got.by_parameter[TTMI_FIRST_EFFECT + e],
                        reference_slope(study, effect, false), 1e-5);
        }
        close_epidemic(&o);
        free(study);
    }
}

TEST(forecasts_match_the_reference)
{
    TTCI_GUARD_FLOATING();
    for (uint64_t seed = 0; seed < CASES / 2; seed++) {
        general_study *study = draw_pens(seed, false);
        const int8_t *from = study->groups[0].series[0].cells[0];
        double wanted[GENERAL_STATES][GENERAL_MAX_NODES], got[GENERAL_MAX_NODES];
        general_forecast(study, 0, from, 0.7, wanted);
        opened o;
        open_epidemic(&o, general_epidemic(study));
        const ttmi_state_table *table = ttmi_table_of(study->compartments);
        for (const int8_t *each = table->states; each < table->states + table->count; each++) {
            bool done;
            assert_ok(ttmi_counts_forecast(&o.system, from, 0.7, *each, INFINITY, got, &done));
            require(done);
            for (size_t node = 0; node < o.group->nodes; node++)
                assert_near(got[node], wanted[*each][node], 1e-10);
        }
        close_epidemic(&o);
        free(study);
    }
}

static bool swap_changes_nothing(const general_group *group, size_t a, size_t b)
{
    const double(*weights)[GENERAL_MAX_NODES] = group->weights;
    for (size_t x = 0; x < group->nodes; x++)
        if (x != a && x != b && (weights[a][x] != weights[b][x] || weights[x][a] != weights[x][b]))
            return false;
    return weights[a][b] == weights[b][a];
}

TEST(classes_are_the_nodes_that_can_be_swapped)
{
    TTCI_GUARD_FLOATING();
    general_plan plan = {.groups = 1, .least_nodes = 4, .most_nodes = 5, .longest_gap = 1};
    size_t twins = 0;
    for (uint64_t seed = 0; seed < 300; seed++) {
        general_study *study = general_draw(&plan, seed);
        general_group *group = study->groups;
        memset(study->acts, 0, sizeof study->acts);
        for (size_t a = 0; a < group->nodes; a++)
            for (size_t b = 0; b < a; b++) {
                double weight = floor(noise(seed, 10 * a + b) * (seed % 2 ? 2 : 2.3));
                bool one_way = study->directed && noise(seed, 100 + 10 * a + b) < 0.2;
                group->weights[a][b] = weight;
                group->weights[b][a] = one_way ? 0 : weight;
            }
        opened o;
        open_epidemic(&o, general_epidemic(study));
        ttmi_classes classes;
        require(ttmi_find_classes(&classes, &o.system, &o.study.pool));
        for (size_t a = 0; a < group->nodes; a++)
            for (size_t b = 0; b < a; b++) {
                bool together = classes.of_node[a] == classes.of_node[b];
                require(together == swap_changes_nothing(group, a, b));
                twins += together;
            }
        close_epidemic(&o);
        free(study);
    }
    require(twins > 100);
}

/* A complete pen under the exact solver, in which every rate but beta and epsilon is gamma. */
static epidemic pen_of(size_t nodes, ttcme_compartments compartments, double beta, double gamma,
                       double epsilon)
{
    epidemic e = epidemic_of(nodes, TTCME_SHAPE_COMPLETE, beta, gamma, epsilon);
    ttcme_model_destroy(e.model);
    assert_ok(ttcme_model_create(compartments, &e.model));
    const double rates[GENERAL_RATES] = {beta, gamma, epsilon, gamma, gamma};
    for (ttcme_rate rate = 0; rate <= TTCME_RATE_OMEGA; rate++)
        if (ttcme_model_has_rate(e.model, rate))
            assert_ok(ttcme_model_set_rate(e.model, rate, rates[rate]));
    assert_ok(ttcme_options_set_solver(e.options, TTCME_SOLVER_EXACT));
    return e;
}

/* The nodes from `first` up to `end` are infected. */
static void infect(int8_t *cells, size_t nodes, size_t first, size_t end)
{
    for (size_t node = 0; node < nodes; node++)
        cells[node] = node >= first && node < end ? I : S;
}

static double transition(const epidemic *e, const int8_t *from, const int8_t *to, double gap)
{
    double value;
    assert_ok(ttcme_transition(e->model, e->network, from, to, gap, e->options, &value));
    return value;
}

TEST(a_large_pen_without_transmission_is_a_product)
{
    const double gamma = 0.3, epsilon = 0.1, gaps[] = {0.02, 1, 30};
    epidemic e = pen_of(PEN, TTCME_SIS, 1e-30, gamma, epsilon);
    int8_t from[PEN], to[PEN];
    infect(from, PEN, 0, 80);
    infect(to, PEN, 50, 150);
    for (size_t i = 0; i < COUNT(gaps); i++) {
        double moved = -expm1(-(gamma + epsilon) * gaps[i]) / (gamma + epsilon);
        double wanted = 50 * log(gamma * moved) + 30 * log1p(-gamma * moved) +
                        70 * log(epsilon * moved) + 50 * log1p(-epsilon * moved);
        assert_near(transition(&e, from, to, gaps[i]), wanted, EXACT_ERROR);
        double chances[PEN];
        assert_ok(ttcme_forecast(e.model, e.network, from, gaps[i], e.options, chances));
        assert_near(chances[0], 1 - gamma * moved, 1e-10);
        assert_near(chances[PEN - 1], epsilon * moved, 1e-10);
    }
    epidemic_free(&e);
}

/* By detailed balance, each further infected node multiplies a state's stationary probability by
 * (epsilon + beta * the infected so far) / gamma. */
TEST(a_very_long_gap_ends_in_the_stationary_distribution)
{
    enum { NODES = 60, INFECTED = 45 };
    const double beta = 0.01, gamma = 0.4, epsilon = 0.05;
    double weight = 1, ways = 1, total = 0, wanted = 0;
    for (int count = 0; count <= NODES; count++) {
        total += ways * weight;
        wanted = count == INFECTED ? weight : wanted;
        weight *= (epsilon + beta * count) / gamma;
        ways *= (double)(NODES - count) / (count + 1);
    }
    epidemic e = pen_of(NODES, TTCME_SIS, beta, gamma, epsilon);
    int8_t from[NODES], to[NODES];
    for (size_t sick = 3; sick <= 30; sick += 27) {
        infect(from, NODES, 0, sick);
        infect(to, NODES, 2, 2 + INFECTED);
        assert_near(transition(&e, from, to, 1e9), log(wanted / total), EXACT_ERROR);
    }
    epidemic_free(&e);
}

TEST(a_large_outbreak_needs_only_the_counts_between_its_ends)
{
    const double gamma = 0.3, epsilon = 0.1;
    epidemic e = pen_of(PEN, TTCME_SIR, 1e-30, gamma, epsilon);
    int8_t from[PEN], to[PEN];
    infect(from, PEN, 0, 80);
    infect(to, PEN, 30, 120);
    memset(to, R, 30);
    memset(to + 120, R, 10);
    double caught = epsilon * (exp(-epsilon) - exp(-gamma)) / (gamma - epsilon);
    double wanted = 30 * log(-expm1(-gamma)) - 50 * gamma + 40 * log(caught) +
                    10 * log(-expm1(-epsilon) - caught) - 70 * epsilon;
    assert_near(transition(&e, from, to, 1), wanted, EXACT_ERROR);
    epidemic_free(&e);
}

TEST(missing_cells_in_a_large_pen_are_summed_over_or_explained)
{
    enum { NODES = 40 };
    int8_t cells[3][NODES];
    for (size_t i = 0; i < 3; i++)
        infect(cells[i], NODES, 0, 5 + 10 * i);
    epidemic e = pen_of(NODES, TTCME_SIS, 0.02, 0.3, 0.1);
    double total = 0;
    for (int hidden = S; hidden <= I; hidden++) {
        cells[1][20] = (int8_t)hidden;
        total += exp(transition(&e, cells[0], cells[1], 1) + transition(&e, cells[1], cells[2], 2));
    }
    cells[1][20] = TTCME_MISSING;
    assert_ok(ttcme_data_add_series(e.data, 0, 3, (double[]){0, 1, 3}, *cells));
    assert_near(log_likelihood(&e), log(total), EXACT_ERROR);
    memset(cells[1], TTCME_MISSING, NODES / 2);
    assert_ok(ttcme_data_add_series(e.data, 0, 3, (double[]){0, 1, 3}, *cells));
    assert_error(evaluate(&e), TTC_ERROR_LIMIT, "few cells are missing");
    epidemic_free(&e);

    e = pen_of(NODES, TTCME_SIS, 0.02, 0, 0.1);
    infect(cells[1], NODES, 0, 15);
    cells[1][2] = TTCME_MISSING;
    cells[2][2] = S;
    assert_ok(ttcme_data_add_series(e.data, 0, 3, (double[]){0, 1, 3}, *cells));
    require(log_likelihood(&e) == -INFINITY);
    assert_contains(ttcme_result_note(e.result, 0), "between times 0 and 3, node 3 ");
    epidemic_free(&e);
}

TEST(threads_change_no_bit)
{
    TTCI_GUARD_FLOATING();
    epidemic e = pen_of(100, TTCME_SIS, 0.006, 0.2, 0.02);
    add_simulation(&e, 30, 1, 0.3, 1);
    opened o;
    open_epidemic(&o, e);
    ttmi_derivatives got[2] = {0};
    double values[2];
    for (size_t i = 0; i < 2; i++) {
        o.settings.threads = 1 + 2 * i;
        assert_ok(ttmi_counts_differentiate(&o.system, o.group, &values[i], got[i].by_parameter));
    }
    require(values[0] == values[1]);
    assert_memory_equal(got[0].by_parameter, got[1].by_parameter, sizeof got[0].by_parameter);
    close_epidemic(&o);
}

TEST(every_level_of_processor_agrees)
{
    TTCI_GUARD_FLOATING();
    ttmi_node_rates rates = {{0.1, 0.3, 0, 0.2}, .susceptibility = 0.02, .infectivity = 1};
    const ttmi_classes pen = {.count = 1, .rates = &rates, .weights = (double[]){1}};
    const ttmi_lump_state most[] = {{{35, 35, 35}}, {{3, 3, 3}}, {{1, 1, 1}}};
    const ttmi_lump_state end[] = {{{35, 9, 2}}, {{3, 1, 1}}, {{1}}};
    ttmi_count_chain chain;
    assert_ok(ttmi_count_chain_init(&chain, ttmi_table_of(TTCME_SIRS), &pen, most));
    ttmi_count_vectors store = {.entries = chain.entries};
    double portable_value = 0, portable_slope = 0;
    for (size_t level = 0; ttmi_kernel_at(level); level++) {
        chain.product = ttmi_count_product_for(ttmi_kernel_at(level));
        ttmi_count_target target = {
            .entry = ttmi_count_entry(&chain.space, end), .gap = 1, .weight = 1};
        ttmi_node_rates by_rates = {0};
        bool declined;
        assert_ok(
            ttmi_differentiate_count_series(&chain, &store, &target, 1, &by_rates, &declined));
        require(!declined && by_rates.susceptibility != 0);
        if (level == 0) {
            portable_value = target.log_probability;
            portable_slope = by_rates.susceptibility;
        }
        assert_near(target.log_probability, portable_value, 1e-11);
        assert_near(by_rates.susceptibility, portable_slope, 1e-9);
    }
    ttmi_count_vectors_free(&store);
    ttci_pool_free(&chain.pool);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(likelihoods_match_the_reference),
        cmocka_unit_test(derivatives_match_differences_of_the_reference),
        cmocka_unit_test(forecasts_match_the_reference),
        cmocka_unit_test(classes_are_the_nodes_that_can_be_swapped),
        cmocka_unit_test(a_large_pen_without_transmission_is_a_product),
        cmocka_unit_test(a_very_long_gap_ends_in_the_stationary_distribution),
        cmocka_unit_test(a_large_outbreak_needs_only_the_counts_between_its_ends),
        cmocka_unit_test(missing_cells_in_a_large_pen_are_summed_over_or_explained),
        cmocka_unit_test(threads_change_no_bit),
        cmocka_unit_test(every_level_of_processor_agrees),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
