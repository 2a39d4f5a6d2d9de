/* The exact solver's derivatives, against differences of the dense reference. Where that would be
 * too slow, they are against differences of the solver's own likelihood. */
#include "ttcme/general.h"

#include "base/platform/floating.h"
#include "solvers/exact/dispatch.h"
#include "solvers/exact/general.h"
#include "solvers/exact/transpose.h"

#define STEP 1e-4
#define TOLERANCE 2e-5

typedef struct {
    double value;
    ttmi_derivatives derivatives;
    double by_weight[GENERAL_MAX_NODES * GENERAL_MAX_NODES];
    ttmi_model model;
    char effect_covariates[TTMI_MAX_EFFECTS];
} answer;

typedef double (*likelihood_function)(const general_study *study);

/* For data with one group. */
static void differentiate(const epidemic *e, size_t threads, double *by_weight, answer *out)
{
    TTCI_GUARD_FLOATING();
    ttmi_study study;
    assert_ok(ttmi_study_open(&study, e->data, e->model));
    const ttmi_group *group = &study.data->groups[0];
    ttmi_system system = {.model = &study.model,
                          .network = e->network,
                          .settings = &(ttmi_settings){.threads = threads},
                          .covariates = group->series[0].covariates};
    *out = (answer){.model = study.model};
    out->derivatives.by_weight = by_weight;
    for (size_t i = 0; i < study.model.effect_count; i++)
        out->effect_covariates[i] = study.effect_names[i][strlen(study.effect_names[i]) - 1];
    assert_ok(ttmi_exact_solver.differentiate(&system, group, &out->value, &out->derivatives));
    ttmi_study_close(&study);
}

static double own_likelihood(const general_study *study)
{
    epidemic e = general_epidemic(study);
    assert_ok(ttcme_options_set_solver(e.options, TTCME_SOLVER_EXACT));
    double value = log_likelihood(&e);
    epidemic_free(&e);
    return value;
}

static double *entry_of(general_study *study, const answer *got, size_t parameter)
{
    if (parameter < TTMI_RATES)
        return &study->rates[parameter];
    if (parameter < TTMI_FIRST_EFFECT)
        return parameter == TTMI_SENSITIVITY ? &study->sensitivity : &study->specificity;
    size_t effect = parameter - TTMI_FIRST_EFFECT;
    return &study->effects[got->model.hazards[effect]][got->effect_covariates[effect] - 'x'];
}

static double moved(size_t parameter, double value, double step)
{
    if (parameter >= TTMI_FIRST_EFFECT)
        return value + step;
    double scaled = value * exp(step);
    return parameter < TTMI_RATES ? scaled : scaled / (scaled + (1 - value));
}

static void compare(uint64_t seed, const char *what, size_t index, double got, double wanted)
{
    if (!(fabs(got - wanted) <= TOLERANCE * fmax(1, fabs(wanted))))
        fail_now("seed %llu, %s %zu: %.10g, not %.10g", (unsigned long long)seed, what, index, got,
                 wanted);
}

static void check_parameters(uint64_t seed, general_study *study, const answer *got,
                             likelihood_function likelihood)
{
    for (size_t i = 0; i < ttmi_parameter_count(&got->model); i++) {
        double *entry = entry_of(study, got, i), value = *entry;
        *entry = moved(i, value, STEP);
        double above = likelihood(study);
        *entry = moved(i, value, -STEP);
        double below = likelihood(study);
        *entry = value;
        compare(seed, "parameter", i, got->derivatives.by_parameter[i],
                (above - below) / (2 * STEP));
    }
}

/* A weight may be 0, so the differences are one-sided. A large derivative needs a short step. */
static void check_weights(uint64_t seed, general_study *study, const answer *got,
                          likelihood_function likelihood)
{
    size_t nodes = study->groups[0].nodes;
    double at_start = likelihood(study);
    study->directed = true;
    size_t stride = likelihood == own_likelihood ? 7 : 1; /* a sample will do for large boxes */
    for (size_t i = seed % stride; i < nodes * nodes; i += stride) {
        if (i / nodes == i % nodes)
            continue;
        double *entry = &study->groups[0].weights[i / nodes][i % nodes], value = *entry;
        double step = STEP / fmax(1, fabs(got->by_weight[i]));
        *entry = value + step;
        double near = likelihood(study);
        *entry = value + 2 * step;
        double far = likelihood(study);
        *entry = value;
        compare(seed, "weight", i, got->by_weight[i], (4 * near - far - 3 * at_start) / (2 * step));
    }
}

/* Frees the study. */
static void check_study(uint64_t seed, general_study *study, likelihood_function likelihood)
{
    epidemic e = general_epidemic(study);
    answer got;
    differentiate(&e, 1, got.by_weight, &got);
    compare(seed, "value", 0, got.value, likelihood(study));
    check_parameters(seed, study, &got, likelihood);
    check_weights(seed, study, &got, likelihood);
    epidemic_free(&e);
    free(study);
}

TEST(derivatives_match_the_reference)
{
    for (uint64_t seed = 0; seed < (SANITIZED ? 40 : 200); seed++) {
        general_plan plan = general_draw_plan(seed, 16);
        plan.groups = 1;
        plan.longest_gap = fmin(plan.longest_gap, 3);
        check_study(seed, general_draw(&plan, seed), general_log_likelihood);
    }
}

TEST(boxes_of_many_tiles)
{
    for (uint64_t seed = 0; seed < (SANITIZED ? 6 : 18); seed++) {
        general_plan plan = {.compartments = (ttcme_compartments)(seed % GENERAL_MODELS),
                             .detail = (general_detail)(GENERAL_TESTS - seed / GENERAL_MODELS),
                             .groups = 1,
                             .longest_gap = 1};
        static const size_t nodes_by_states[] = {[2] = 8, [3] = 5, [4] = 4};
        plan.least_nodes = plan.most_nodes =
            nodes_by_states[general_state_count(plan.compartments)];
        check_study(seed, general_draw(&plan, seed), own_likelihood);
    }
}

TEST(long_series_are_run_again_from_checkpoints)
{
    for (uint64_t seed = 0; seed < 12; seed++) {
        general_plan plan = {.compartments = seed % 2 ? TTCME_SIS : TTCME_SIRS,
                             .detail = (general_detail)(seed % 3),
                             .groups = 1,
                             .least_nodes = 2,
                             .most_nodes = 2,
                             .longest_gap = 1};
        general_study *study = general_draw(&plan, seed);
        study->rates[TTCME_RATE_GAMMA] = study->rates[TTCME_RATE_EPSILON] = 60;
        check_study(seed, study, general_log_likelihood);
    }
}

TEST(what_is_out_of_reach_is_declined)
{
    const double gaps[] = {1e6, 1}, epsilons[] = {0.1, 0}; /* too long, and impossible */
    for (size_t i = 0; i < COUNT(gaps); i++) {
        epidemic e = epidemic_of(3, TTCME_SHAPE_CHAIN, 1, 0.5, epsilons[i]);
        add_transition(&e, "100", "110", 1);
        add_transition(&e, "000", "010", gaps[i]);
        answer got;
        differentiate(&e, 1, got.by_weight, &got);
        assert_true(isnan(got.value));
        assert_true(got.derivatives.by_parameter[TTCME_RATE_BETA] == 0 && got.by_weight[1] == 0);
        epidemic_free(&e);
    }
}

TEST(threads_do_not_change_a_bit)
{
    enum { NODES = 10 };
    for (int tested = 0; tested < 2; tested++) {
        epidemic e = epidemic_of(NODES, TTCME_SHAPE_CHAIN, 1, 0.5, 0.1);
        for (uint64_t seed = 0; seed < 6; seed++)
            add_simulation(&e, 20, 0.5, 0.5, seed);
        if (tested)
            assert_ok(ttcme_model_set_test(e.model, 0.9, 0.95));
        double by_weight[2][NODES * NODES] = {{0}};
        answer one, three;
        differentiate(&e, 1, by_weight[0], &one);
        differentiate(&e, 3, by_weight[1], &three);
        assert_true(one.value == three.value);
        assert_memory_equal(one.derivatives.by_parameter, three.derivatives.by_parameter,
                            sizeof one.derivatives.by_parameter);
        assert_memory_equal(by_weight[0], by_weight[1], sizeof by_weight[0]);
        assert_ok(ttcme_options_set_threads(e.options, 3));
        compare(0, "value", 0, one.value, log_likelihood(&e));
        epidemic_free(&e);
    }
}

enum { PAIRS = TTMI_PAIRS };

/* The state that follows when an axis moves on, or SIZE_MAX if that leaves the box. */
static size_t next_state(const ttmi_box *box, const ttmi_axis *axis, size_t state)
{
    if (state / axis->stride % axis->radix + 1 < axis->radix)
        return state + axis->stride;
    return box->table->cyclic ? state - (axis->radix - 1) * axis->stride : SIZE_MAX;
}

static void check_correlation(const ttmi_loops *loops, const ttmi_transpose *matrix,
                              const ttmi_box *box, double *const *vectors, size_t pairs,
                              ttci_pool *pool)
{
    double *stays = ttmi_take_with_margins(pool, box->states), *moves[TTMI_MAX_AXES];
    for (size_t a = 0; a < box->axis_count; a++)
        moves[a] = ttmi_take_with_margins(pool, box->states);
    require(!pool->failed);
    loops->correlate(matrix, vectors, vectors + 1, pairs, stays, moves);
    for (size_t x = 0; x < box->states; x++) {
        for (size_t a = 0; a <= box->axis_count; a++) {
            size_t y = a < box->axis_count ? next_state(box, &box->axes[a], x) : x;
            double wanted = 0;
            for (size_t j = 0; j < pairs && y != SIZE_MAX; j++)
                wanted += vectors[j][x] * vectors[j + 1][y];
            assert_near(a < box->axis_count ? moves[a][x] : stays[x], wanted, 1e-12);
        }
    }
}

static void check_loops(const ttmi_loops *loops, ttcme_compartments compartments, size_t nodes)
{
    TTCI_GUARD_FLOATING();
    epidemic e = epidemic_of(nodes, TTCME_SHAPE_RING, 1, 1, 1);
    ttmi_model model = {.compartments = compartments, .parameters = {0.7, 0.5, 0.1, 0.9, 0.3}};
    ttmi_node_rates rates[TTMI_MAX_AXES];
    ttmi_rates_of_nodes(&model, nodes, NULL, NULL, rates);
    ttmi_box box;
    ttmi_whole_box(&box, ttmi_table_of(compartments), nodes);
    ttci_pool pool = {0};
    ttmi_chain chain;
    ttmi_transpose matrix;
    ttmi_general_chain_init(&chain, ttmi_kernel_at(0), box.states, &pool);
    ttmi_transpose_init(&matrix, box.states, &pool);
    double *vectors[PAIRS + 1], *product = ttmi_take_with_margins(&pool, chain.states);
    for (size_t j = 0; j <= PAIRS; j++)
        vectors[j] = ttmi_take_with_margins(&pool, chain.states);
    require(!pool.failed);
    assert_ok(ttmi_general_chain_fill(&chain, &box, e.network, rates));
    ttmi_transpose_fill(&matrix, loops, &chain, e.network, rates, vectors);
    for (size_t j = 0; j <= PAIRS; j++)
        for (size_t x = 0; x < box.states; x++)
            vectors[j][x] = sin((double)(x * x + j));

    /* b . P a = a . P' b */
    chain.kernel->multiply_general(&chain.general, vectors[0], product);
    double wanted = 0;
    for (size_t x = 0; x < box.states; x++)
        wanted += vectors[1][x] * product[x];
    loops->multiply(&matrix, vectors[1], product);
    assert_near(loops->dot(vectors[0], product, box.states), wanted, 1e-10);
    check_correlation(loops, &matrix, &box, vectors, PAIRS, &pool);
    check_correlation(loops, &matrix, &box, vectors, PAIRS - 1, &pool);
    ttci_pool_free(&pool);
    epidemic_free(&e);
}

TEST(the_loops_are_right_at_every_level)
{
    for (size_t level = 0; ttmi_loops_at(level); level++) {
        check_loops(ttmi_loops_at(level), TTCME_SIS, 5);
        check_loops(ttmi_loops_at(level), TTCME_SIS, 9);
        check_loops(ttmi_loops_at(level), TTCME_SIRS, 6);
        check_loops(ttmi_loops_at(level), TTCME_SEIRS, 5);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(derivatives_match_the_reference),
        cmocka_unit_test(boxes_of_many_tiles),
        cmocka_unit_test(long_series_are_run_again_from_checkpoints),
        cmocka_unit_test(what_is_out_of_reach_is_declined),
        cmocka_unit_test(the_loops_are_right_at_every_level),
        cmocka_unit_test(threads_do_not_change_a_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
