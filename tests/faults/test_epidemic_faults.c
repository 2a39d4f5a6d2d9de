/* Fails each allocation, and each thread, in turn, in the computations of libttcme. */
#include "harness.h"

#include "base/platform/floating.h"
#include "solvers/solver.h"

#include <ttcross/ttcme.h>

/* The fit goes on to compare first states, and to test against no transmission. */
static ttc_status fit_study(int compartments)
{
    enum { NO = TTCME_NEGATIVE, YES = TTCME_POSITIVE };
    const int8_t cells[] = {YES, NO, YES, YES, NO, TTCME_MISSING, NO, NO};
    ttcme_model *model = NULL;
    ttcme_data *data = NULL;
    ttcme_network *network = NULL;
    ttcme_result *r = NULL;
    ttc_status status = ttcme_model_create((ttcme_compartments)compartments, &model);
    TRY(ttcme_model_set_rate(model, TTCME_RATE_GAMMA, 0.5));
    TRY(ttcme_model_set_rate(model, TTCME_RATE_EPSILON, 0.1));
    TRY(ttcme_model_set_test(model, 0.9, 0.95));
    TRY(ttcme_model_add_covariate(model, TTCME_HAZARD_RECOVERY, "age"));
    TRY(ttcme_data_create(2, &data));
    TRY(ttcme_data_add_series(data, 0, 4, (double[]){0, 1, 2, 3}, cells));
    TRY(ttcme_data_set_covariate(data, "age", (double[]){1, 2}));
    TRY(ttcme_network_create_shape(data, TTCME_SHAPE_COMPLETE, &network));
    TRY(ttcme_fit(data, model, network, NULL, &r));
    ttcme_result_destroy(r);
    ttcme_network_destroy(network);
    ttcme_data_destroy(data);
    ttcme_model_destroy(model);
    return status;
}

/* With the widest vectors, so long a series makes the adjoint of the lanes keep a checkpoint. */
enum { LONG_SERIES = 7000 };

static ttc_status fit_long_series(int snapshots)
{
    static double times[LONG_SERIES];
    static int8_t cells[LONG_SERIES];
    for (int i = 0; i < snapshots; i++) {
        times[i] = i;
        cells[i] = i % 20 < 10 ? TTCME_NEGATIVE : TTCME_POSITIVE;
    }
    ttcme_model *model = NULL;
    ttcme_data *data = NULL;
    ttcme_network *network = NULL;
    ttcme_result *r = NULL;
    ttc_status status = ttcme_model_create_sis(0, NAN, 0.1, &model);
    TRY(ttcme_model_set_test(model, 0.9, 0.95));
    TRY(ttcme_model_set_first(model, TTCME_FIRST_STATIONARY, 0));
    TRY(ttcme_data_create(1, &data));
    TRY(ttcme_data_add_series(data, 0, (size_t)snapshots, times, cells));
    TRY(ttcme_network_create_shape(data, TTCME_SHAPE_EMPTY, &network));
    TRY(ttcme_fit(data, model, network, NULL, &r));
    ttcme_result_destroy(r);
    ttcme_network_destroy(network);
    ttcme_data_destroy(data);
    ttcme_model_destroy(model);
    return status;
}

TEST(a_fit_of_a_general_model_survives_every_fault)
{
    fail_in_turn(fit_long_series, SANITIZED ? 100 : LONG_SERIES);
    fail_in_turn(fit_study, TTCME_SIS);
    fail_in_turn(fit_study, TTCME_SIR);
}

/* Enough groups to be searched side by side, with snapshots too far apart to screen. */
static ttc_status search_coarse_groups(int groups)
{
    const int8_t cells[] = {1, 0, 1, 1, 0, 0, 0, 0, 0, 1};
    ttcme_model *model = NULL;
    ttcme_data *data = NULL;
    ttcme_options *o = NULL;
    ttcme_result *r = NULL;
    ttc_status status = ttcme_model_create_sis(1, 0.5, groups == 1 ? NAN : 0.1, &model);
    TRY(ttcme_data_create(2, &data));
    for (int g = 1; g < groups; g++)
        TRY(ttcme_data_add_group(data, 2));
    for (int g = 0; g < groups; g++)
        TRY(ttcme_data_add_series(data, (size_t)g, 5, (double[]){0, 2, 4, 6, 8}, cells));
    TRY(ttcme_options_create(&o));
    TRY(ttcme_options_set_threads(o, 2));
    TRY(ttcme_infer(data, model, o, &r));
    ttcme_result_destroy(r);
    ttcme_options_destroy(o);
    ttcme_data_destroy(data);
    ttcme_model_destroy(model);
    return status;
}

TEST(a_search_of_coarse_data_survives_every_fault)
{
    fail_in_turn(search_coarse_groups, 1);
    fail_in_turn(search_coarse_groups, 4);
}

/* Only a link to node 2 can explain the infection of node 1. The paper's scores miss it, since node
 * 2 is not observed, and the prior keeps its weight at 0. */
static ttc_status search_without_outside_infection(int unused)
{
    (void)unused;
    enum { M = TTCME_MISSING };
    const int8_t cells[] = {0, 0, M, 0, 1, M};
    ttcme_model *model = NULL;
    ttcme_data *data = NULL;
    ttcme_options *o = NULL;
    ttcme_result *r = NULL;
    ttc_problem *problem = NULL;
    ttc_status status = ttcme_model_create(TTCME_SIR, &model);
    TRY(ttcme_model_set_rate(model, TTCME_RATE_BETA, 1));
    TRY(ttcme_model_set_rate(model, TTCME_RATE_GAMMA, 0.5));
    TRY(ttcme_model_set_rate(model, TTCME_RATE_EPSILON, 0));
    TRY(ttcme_data_create(3, &data));
    TRY(ttcme_data_add_series(data, 0, 2, (double[]){0, 1}, cells));
    TRY(ttcme_options_create(&o));
    TRY(ttcme_options_set_start(o, TTCME_START_SCORE));
    TRY(ttcme_options_set_prior(o, 1e-9));
    TRY(ttcme_infer(data, model, o, &r));
    TRY(ttcme_problem_create(data, model, o, &problem));
    ttc_problem_destroy(problem);
    ttcme_result_destroy(r);
    ttcme_options_destroy(o);
    ttcme_data_destroy(data);
    ttcme_model_destroy(model);
    return status;
}

/* A node that stays infected never infects the other, so transmission is ruled against. */
static ttc_status weigh_evidence(int threads)
{
    enum { SNAPSHOTS = 5 };
    double times[SNAPSHOTS];
    int8_t cells[SNAPSHOTS][2] = {{0}};
    for (int i = 0; i < SNAPSHOTS; i++) {
        times[i] = i;
        cells[i][0] = (int8_t)(i > 0);
    }
    ttcme_model *model = NULL;
    ttcme_data *data = NULL;
    ttcme_options *o = NULL;
    ttcme_result *r = NULL;
    ttc_status status = ttcme_model_create_sis(NAN, 0.1, NAN, &model);
    TRY(ttcme_data_create(2, &data));
    TRY(ttcme_data_add_series(data, 0, SNAPSHOTS, times, *cells));
    TRY(ttcme_options_create(&o));
    TRY(ttcme_options_set_solver(o, TTCME_SOLVER_APPROX));
    TRY(ttcme_options_set_threads(o, (size_t)threads));
    TRY(ttcme_options_set_chains(o, 2));
    TRY(ttcme_options_set_probabilities(o, 1));
    TRY(ttcme_options_set_effective_draws(o, 1));
    TRY(ttcme_infer(data, model, o, &r));
    require(status || ttcme_result_rate(r, TTCME_RATE_BETA) == 0);
    ttcme_result_destroy(r);
    ttcme_options_destroy(o);
    ttcme_data_destroy(data);
    ttcme_model_destroy(model);
    return status;
}

TEST(the_start_and_the_end_of_a_search_survive_every_fault)
{
    fail_in_turn(search_without_outside_infection, 0);
    fail_in_turn(weigh_evidence, 2);
}

/* Two linked pairs, which are identical parts, and a lone node. */
static ttc_status solve_parts(int unused)
{
    (void)unused;
    const int32_t links[] = {0, 2, 1, 3};
    const double times[] = {0, 1, 2};
    const int8_t cells[] = {1, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 1, 1, 0, 0};
    ttcme_data *data = NULL;
    ttcme_model *model = NULL;
    ttcme_network *network = NULL;
    ttcme_result *result = NULL;
    double infected[5];
    ttc_status status = ttcme_data_create(5, &data);
    if (!status)
        status = ttcme_data_add_series(data, 0, 3, times, cells);
    if (!status)
        status = ttcme_network_create(5, 2, links, &network);
    if (!status)
        status = ttcme_model_create(TTCME_SIS, &model);
    for (ttcme_rate rate = 0; rate <= TTCME_RATE_EPSILON && !status; rate++)
        status = ttcme_model_set_rate(model, rate, 0.5);
    if (!status)
        status = ttcme_loglik(data, model, network, NULL, &result);
    if (!status)
        status = ttcme_forecast(model, network, cells, 1, NULL, infected);
    ttcme_result_destroy(result);
    ttcme_network_destroy(network);
    ttcme_model_destroy(model);
    ttcme_data_destroy(data);
    return status;
}

TEST(splitting_and_merging_parts_survive_every_fault) { fail_in_turn(solve_parts, 0); }

static ttc_status run_epidemic(int variant)
{
    ttcme_format *format = NULL;
    ttcme_data *data = NULL, *nodes = NULL;
    ttcme_network *network = NULL;
    ttcme_model *model = NULL;
    ttcme_options *o = NULL;
    ttcme_result *r = NULL;
    ttc_problem *p = NULL;
    int8_t states[6] = {1, 0, 0};
    double values[3];
    ttc_status status = ttcme_format_create(&format);
    TRY(ttcme_format_set_column(format, TTCME_COLUMN_TIME, "time"));
    TRY(ttcme_data_read(variant % 4 == 0 ? "long.csv" : "wide.csv", format, &data));
    TRY(ttcme_data_read_nodes("matrix.csv", &nodes));
    TRY(ttcme_network_read("matrix.csv", format, data, &network));
    TRY(ttcme_model_create_sis(variant == 1 ? NAN : 1, 0.5, variant == 0 ? 0 : 0.1, &model));
    TRY(ttcme_options_create(&o));
    TRY(ttcme_options_set_solver(o, variant == 2 ? TTCME_SOLVER_TT : TTCME_SOLVER_AUTO));
    TRY(ttcme_options_set_threads(o, variant == 3 ? 2 : 1));
    TRY(ttcme_options_set_probabilities(o, 1));
    TRY(ttcme_options_set_effective_draws(o, 1));
    TRY(ttcme_options_read_priors(o, "priors.csv", NULL, data));
    TRY(ttcme_options_set_start_network(o, variant == 3 ? network : NULL));
    TRY(ttcme_options_set_journal(o, variant == 3 ? "likelihoods" : NULL));
    TRY(variant % 2 || variant == 4 ? ttcme_infer(data, model, o, &r)
                                    : ttcme_loglik(data, model, network, o, &r));
    if (variant == 0 || variant == 2) {
        TRY(ttcme_forecast(model, network, states, variant ? 0.1 : 1e6, o, values));
        TRY(ttcme_simulate(model, network, states, 2, (double[]){0, 1}, 0, states));
        TRY(ttcme_simulate_study(nodes, model, network, 2, 1, 2, 0, 0.1, 0));
        TRY(ttcme_problem_create(data, model, o, &p));
    }
    ttc_problem_destroy(p);
    ttcme_result_destroy(r);
    ttcme_options_destroy(o);
    ttcme_model_destroy(model);
    ttcme_network_destroy(network);
    ttcme_data_destroy(nodes);
    ttcme_data_destroy(data);
    ttcme_format_destroy(format);
    return status;
}

TEST(libttcme_survives_every_fault)
{
    write_text("wide.csv",
               "time,a,b,c\n0,1,0,0\n.1,1,1,0\n.2,1,1,0\n.3,0,1,1\n.4,0,1,0\n.5,1,1,0\n");
    write_text("long.csv", "time,id,state\n0,a,0\n0,b,0\n0,c,0\n1,a,1\n");
    write_text("matrix.csv", "a,b,c\n0,1,0\n1,0,1\n0,1,0\n");
    write_text("priors.csv", "source,target,probability\na,b,0.7\n");
    for (int variant = 0; variant < 5; variant++)
        fail_in_turn(run_epidemic, variant);
}

enum { WANING = 1, HIDDEN = 2, BLOCKED = 4, DERIVATIVES = 8 };

/* `by_weight` is as in ttmi_derivatives. */
static ttc_status differentiate_exactly(const ttcme_data *data, const ttcme_model *model,
                                        const ttcme_network *network, double *by_weight)
{
    TTCI_GUARD_FLOATING();
    ttmi_study study;
    ttc_status status = ttmi_study_open(&study, data, model);
    if (!status) {
        const ttmi_group *group = &study.data->groups[0];
        ttmi_system system = {.model = &study.model,
                              .network = network,
                              .settings = &(ttmi_settings){.threads = 2},
                              .covariates = group->series[0].covariates};
        double value;
        status = ttmi_exact_solver.differentiate(&system, group, &value,
                                                 &(ttmi_derivatives){.by_weight = by_weight});
    }
    ttmi_study_close(&study);
    return status;
}

/* The exact solver on a weighted pair with a covariate. The variant is a sum of the flags. */
static ttc_status solve_general(int variant)
{
    enum { S = TTCME_SUSCEPTIBLE, I = TTCME_INFECTED, R = TTCME_RECOVERED };
    int8_t cells[3][2] = {{I, S}, {I, I}, {R, I}};
    if (variant & HIDDEN) {
        cells[0][0] = TTCME_POSITIVE;
        cells[1][0] = TTCME_AWAY;
    }
    ttcme_model *model = NULL;
    ttcme_data *data = NULL;
    ttcme_network *network = NULL;
    ttcme_options *o = NULL;
    ttcme_result *r = NULL;
    double values[2];
    ttc_status status = ttcme_model_create(variant & WANING ? TTCME_SEIRS : TTCME_SEIR, &model);
    for (ttcme_rate rate = 0; rate <= TTCME_RATE_OMEGA && !status; rate++)
        if (ttcme_model_has_rate(model, rate))
            status = ttcme_model_set_rate(model, rate,
                                          variant & BLOCKED && rate == TTCME_RATE_GAMMA ? 0 : 1);
    TRY(ttcme_model_add_covariate(model, TTCME_HAZARD_OUTSIDE, "z"));
    TRY(ttcme_model_set_effect(model, "outside:z", 0.5));
    TRY(ttcme_model_set_first(model,
                              variant & WANING ? TTCME_FIRST_STATIONARY : TTCME_FIRST_UNIFORM, 0));
    TRY(ttcme_data_create(2, &data));
    double end = variant & DERIVATIVES ? 20 : variant & WANING ? 1e5 : 2;
    TRY(ttcme_data_add_series(data, 0, 3, (double[]){0, 1, end}, (int8_t *)cells));
    TRY(ttcme_data_set_covariate(data, "z", (double[]){0, 1}));
    if (variant & HIDDEN)
        TRY(ttcme_data_set_series_covariate(data, 0, 0, "z", (double[]){0, 1, 1, 0, 1, 1}));
    TRY(ttcme_network_create_weighted(2, 1, (int32_t[]){0, 1}, (double[]){2}, 1, &network));
    TRY(ttcme_options_create(&o));
    TRY(ttcme_options_set_solver(o, TTCME_SOLVER_EXACT));
    TRY(ttcme_options_set_threads(o, 2));
    if (variant & DERIVATIVES)
        TRY(differentiate_exactly(data, model, network, (double[4]){0}));
    TRY(ttcme_loglik(data, model, network, o, &r));
    const int8_t from[] = {I, S};
    TRY(ttcme_transition_with_covariates(data, model, network, from, cells[2], 1, o, values));
    TRY(ttcme_forecast_state(data, model, network, from, 1e5, TTCME_RECOVERED, o, values));
    ttcme_result_destroy(r);
    ttcme_options_destroy(o);
    ttcme_network_destroy(network);
    ttcme_data_destroy(data);
    ttcme_model_destroy(model);
    return status;
}

TEST(the_general_exact_solver_survives_every_fault)
{
    for (int variant = 0; variant <= (WANING | HIDDEN | BLOCKED); variant++)
        fail_in_turn(solve_general, variant);
    for (int variant = 0; variant <= (WANING | HIDDEN); variant++)
        fail_in_turn(solve_general, variant | DERIVATIVES);
}

/* A pen that only counting can take. The variant is a sum of the same flags. */
static ttc_status solve_pen(int variant)
{
    enum { NODES = 26 };
    int8_t cells[3][NODES] = {{TTCME_INFECTED}};
    memset(cells[1], TTCME_INFECTED, 2);
    memset(cells[2], TTCME_INFECTED, 3);
    if (variant & HIDDEN)
        cells[1][0] = TTCME_MISSING;
    if (variant & BLOCKED)
        cells[2][0] = TTCME_SUSCEPTIBLE;
    ttcme_model *model = NULL;
    ttcme_data *data = NULL;
    ttcme_network *network = NULL;
    ttcme_options *o = NULL;
    ttcme_result *r = NULL;
    ttc_status status = TTC_OK;
    double values[NODES];
    TRY(ttcme_model_create_sis(0.02, variant & BLOCKED ? 0 : 0.3, 0.1, &model));
    TRY(ttcme_data_create(NODES, &data));
    TRY(ttcme_data_add_series(data, 0, 3, (double[]){0, 1, 2}, *cells));
    TRY(ttcme_network_create_shape(data, TTCME_SHAPE_COMPLETE, &network));
    TRY(ttcme_options_create(&o));
    TRY(ttcme_options_set_solver(o, TTCME_SOLVER_EXACT));
    if (variant == 0) {
        TRY(ttcme_transition(model, network, cells[0], cells[2], 1e4, o, values));
        TRY(ttcme_forecast(model, network, cells[0], 1, o, values));
    }
    if (variant & DERIVATIVES)
        TRY(differentiate_exactly(data, model, network, NULL));
    TRY(ttcme_loglik(data, model, network, o, &r));
    ttcme_result_destroy(r);
    ttcme_options_destroy(o);
    ttcme_network_destroy(network);
    ttcme_data_destroy(data);
    ttcme_model_destroy(model);
    return status;
}

TEST(counting_survives_every_fault)
{
    fail_in_turn(solve_pen, 0);
    fail_in_turn(solve_pen, HIDDEN | DERIVATIVES);
    fail_in_turn(solve_pen, HIDDEN | BLOCKED);
}

/* Simulates a design with a covariate on a weighted network of two components, and evaluates it. */
static ttc_status simulate_weighted_parts(int variant)
{
    (void)variant;
    enum { S = TTCME_SUSCEPTIBLE, I = TTCME_INFECTED };
    const int8_t cells[2][4] = {{I, S, I, S}, {I, I, S, TTCME_AWAY}};
    int8_t states[sizeof cells], observed[sizeof cells];
    ttcme_model *model = NULL;
    ttcme_data *data = NULL;
    ttcme_network *network = NULL;
    ttcme_result *r = NULL;
    ttc_status status = ttcme_model_create_sis(1, 0.5, 0.1, &model);
    TRY(ttcme_model_add_covariate(model, TTCME_HAZARD_RECOVERY, "age"));
    TRY(ttcme_model_set_effect(model, "recovery:age", 0.3));
    TRY(ttcme_data_create(4, &data));
    TRY(ttcme_data_add_series(data, 0, 2, (double[]){0, 1}, *cells));
    TRY(ttcme_data_set_covariate(data, "age", (double[]){0, 1, 2, 3}));
    TRY(ttcme_network_create_weighted(4, 2, (int32_t[]){0, 1, 2, 3}, (double[]){2, 3}, 1,
                                      &network));
    TRY(ttcme_simulate_series(data, 0, 0, model, network, NULL, 0, states, observed));
    TRY(ttcme_loglik(data, model, network, NULL, &r));
    ttcme_result_destroy(r);
    ttcme_network_destroy(network);
    ttcme_data_destroy(data);
    ttcme_model_destroy(model);
    return status;
}

TEST(weighted_parts_survive_every_fault) { fail_in_turn(simulate_weighted_parts, 0); }

enum { GIVEN_LINKS = 1, THREADED = 2, NO_OUTSIDE = 4, FLIPS = 8 };

/* The variant is a sum of those flags. */
static ttc_status sample_posterior(int variant)
{
    enum { S = TTCME_SUSCEPTIBLE, I = TTCME_INFECTED, R = TTCME_RECOVERED };
    const int8_t after = variant & FLIPS ? S : R;
    const int8_t cells[4][3] = {
        {I, S, S}, {TTCME_POSITIVE, I, TTCME_MISSING}, {after, TTCME_AWAY, I}, {S, after, I}};
    ttcme_model *model = NULL;
    ttcme_data *data = NULL;
    ttcme_network *network = NULL;
    ttcme_options *o = NULL;
    ttcme_result *r = NULL;
    ttc_status status = ttcme_model_create(variant & FLIPS ? TTCME_SIS : TTCME_SIRS, &model);
    TRY(ttcme_model_add_covariate(model, TTCME_HAZARD_INFECTIVITY, "age"));
    TRY(ttcme_model_set_test_unknown(model, 1, 0));
    TRY(ttcme_model_set_rate(model, TTCME_RATE_EPSILON, variant & NO_OUTSIDE ? 0 : NAN));
    TRY(ttcme_data_create(3, &data));
    TRY(ttcme_data_add_series(data, 0, 4, (double[]){0, 1, 2, 4}, *cells));
    TRY(ttcme_data_set_covariate(data, "age", (double[]){0, 1, 2}));
    TRY(ttcme_network_create_shape(data, TTCME_SHAPE_CHAIN, &network));
    TRY(ttcme_options_create(&o));
    TRY(ttcme_options_set_threads(o, variant & THREADED ? 2 : 1));
    TRY(ttcme_options_set_chains(o, 2));
    TRY(ttcme_options_set_max_sweeps(o, variant & FLIPS ? 80 : 10));
    TRY(ttcme_options_set_parameter_prior(o, "gamma", 0.1, 2));
    TRY(ttcme_sample(data, model, variant & GIVEN_LINKS ? network : NULL, o, &r));
    ttcme_result_destroy(r);
    ttcme_options_destroy(o);
    ttcme_network_destroy(network);
    ttcme_data_destroy(data);
    ttcme_model_destroy(model);
    return status;
}

TEST(sampling_survives_every_fault)
{
    for (int variant = 0; variant <= THREADED; variant++)
        fail_in_turn(sample_posterior, variant);
    fail_in_turn(sample_posterior, FLIPS);
    fail_in_turn(sample_posterior, NO_OUTSIDE);
    fail_in_turn(sample_posterior, NO_OUTSIDE | GIVEN_LINKS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fit_of_a_general_model_survives_every_fault),
        cmocka_unit_test(a_search_of_coarse_data_survives_every_fault),
        cmocka_unit_test(the_start_and_the_end_of_a_search_survive_every_fault),
        cmocka_unit_test(splitting_and_merging_parts_survive_every_fault),
        cmocka_unit_test(libttcme_survives_every_fault),
        cmocka_unit_test(the_general_exact_solver_survives_every_fault),
        cmocka_unit_test(counting_survives_every_fault),
        cmocka_unit_test(weighted_parts_survive_every_fault),
        cmocka_unit_test(sampling_survives_every_fault),
    };
    cmocka_set_test_filter(getenv("TESTS"));
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
