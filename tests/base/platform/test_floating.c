/* Both libraries in hosts that trap, round and flush as they like. A tour of the entry points must
 * give the same bits in each host as in the default one, and leave the environment as it was. The
 * tour does no arithmetic of its own, since one host traps even inexact results. */
#include "scratch.h"

#include <stdatomic.h>
#include <ttcross/ttcme.h>

enum { DIMS = 4, SIZE = 6, POINTS = SIZE * SIZE * SIZE * SIZE, NODES = 4, SNAPSHOTS = 60 };
enum { PROBLEMS = 2, BUDGET = 300, MAX_RECORDED = 1000 };

typedef struct {
    trap_set traps;
    int rounding;
    bool flushes;
    int flags; /* raised before the tour */
} host;

static const host default_host = {.rounding = FE_TONEAREST};
static const host other_hosts[] = {
    {.traps = USUAL_TRAPS, .rounding = FE_TONEAREST},
    {.traps = ALL_TRAPS, .rounding = FE_DOWNWARD, .flushes = true},
    {.rounding = FE_UPWARD, .flags = FE_OVERFLOW | FE_INEXACT},
    {.rounding = FE_TONEAREST, .flushes = true, .flags = FE_DIVBYZERO},
};

static const int32_t sizes[DIMS] = {SIZE, SIZE, SIZE, SIZE};
static double smooth[POINTS], rough[POINTS], times[SNAPSHOTS];

/* What the present tour has seen. */
static uint64_t host_modes;
static int host_flags;
static atomic_int callbacks, callbacks_in_other_modes;
static double recorded[MAX_RECORDED];
static size_t recorded_count;

static void become(const host *h)
{
    set_traps(h->traps);
    fesetround(h->rounding);
    set_flushing(h->flushes);
    feraiseexcept(h->flags);
    host_modes = floating_modes();
    host_flags = fetestexcept(FE_ALL_EXCEPT);
    callbacks = callbacks_in_other_modes = 0;
    recorded_count = 0;
}

static void check_unchanged(const char *call)
{
    if (floating_modes() == host_modes && fetestexcept(FE_ALL_EXCEPT) == host_flags)
        return;
    become(&default_host);
    fail_now("the environment changed in %s", call);
}

static void record(double value, const char *call)
{
    check_unchanged(call);
    require(recorded_count < MAX_RECORDED);
    recorded[recorded_count++] = value;
}

#define RECORD(call) record((call), #call)
#define SUCCEEDS(call) (assert_ok(call), check_unchanged(#call))
#define REFUSES(call) (assert_int_equal((call), TTC_ERROR_ARGUMENT), check_unchanged(#call))

static void note_callback(void)
{
    callbacks++;
    if (floating_modes() != host_modes || fetestexcept(FE_ALL_EXCEPT) != host_flags)
        callbacks_in_other_modes++;
}

static double look_up(const int32_t *index, size_t dims, void *table)
{
    note_callback();
    int32_t position = 0;
    for (size_t k = 0; k < dims; k++)
        position = position * SIZE + index[k];
    return ((const double *)table)[position];
}

static int look_up_batch(const int32_t *indices, size_t count, size_t dims, double *values,
                         void *table)
{
    for (size_t i = 0; i < count; i++)
        values[i] = look_up(indices + i * dims, dims, table);
    return 0;
}

static int watch_search(const ttc_result *so_far, void *user)
{
    (void)user;
    ttc_result_value(so_far); /* a call from within a callback has a guard of its own */
    note_callback();
    return 0;
}

static int watch_inference(const ttcme_result *so_far, void *user)
{
    (void)user;
    ttcme_result_log_likelihood(so_far);
    note_callback();
    return 0;
}

static void clean_up(void *user)
{
    (void)user;
    note_callback();
}

static void record_result(ttc_result *result)
{
    RECORD(ttc_result_value(result));
    RECORD(ttc_result_best_value(result, 0));
    RECORD(ttc_result_history_value(result, 0));
    RECORD(ttc_result_error(result));
    RECORD((double)ttc_result_requests(result));
    ttc_result_destroy(result);
}

static void tour_searches(void)
{
    ttc_problem *problems[PROBLEMS];
    ttc_options *options;
    ttc_result *result;
    SUCCEEDS(ttc_problem_create(DIMS, sizes, look_up, rough, &problems[0]));
    SUCCEEDS(ttc_problem_create_batch(DIMS, sizes, look_up_batch, rough, &problems[1]));
    SUCCEEDS(ttc_options_create(&options));
    SUCCEEDS(ttc_options_set_max_evaluations(options, BUDGET));
    SUCCEEDS(ttc_options_set_progress(options, watch_search, NULL));
    for (size_t i = 0; i < PROBLEMS; i++) {
        for (size_t threads = 1; threads <= 3; threads += 2) {
            SUCCEEDS(ttc_options_set_threads(options, threads));
            SUCCEEDS(ttc_options_set_batch_size(options, threads * threads));
            for (ttc_method method = TTC_METHOD_AUTO; method <= TTC_METHOD_MAXVOL; method++) {
                SUCCEEDS(ttc_options_set_method(options, method));
                SUCCEEDS(ttc_maximize(problems[i], options, &result));
                record_result(result);
            }
        }
        const int32_t origin[DIMS] = {0};
        double value;
        SUCCEEDS(ttc_problem_evaluate(problems[i], origin, 1, &value));
        SUCCEEDS(ttc_problem_set_cleanup(problems[i], clean_up));
        ttc_problem_destroy(problems[i]);
    }
    ttc_options_destroy(options);
    require(callbacks > BUDGET);
}

static void tour_trains(void)
{
    ttc_problem *problem;
    ttc_result *result;
    ttc_tt *sum, *rounded, *loaded;
    SUCCEEDS(ttc_problem_create(DIMS, sizes, look_up, smooth, &problem));
    SUCCEEDS(ttc_interpolate(problem, NULL, &result));
    const ttc_tt *tt = ttc_result_tt(result);
    SUCCEEDS(ttc_tt_add(tt, 0.3, tt, &sum));
    SUCCEEDS(ttc_tt_round(sum, 1e-4, 0, &rounded));
    SUCCEEDS(ttc_tt_save(rounded, "train"));
    SUCCEEDS(ttc_tt_load("train", &loaded));

    int32_t point[DIMS];
    double values[5], marginals[DIMS * SIZE], coefficients[SIZE * SIZE];
    size_t rows[SIZE], count;
    SUCCEEDS(ttc_tt_sample(loaded, 1, 1, point));
    RECORD(ttc_tt_value(loaded, point));
    SUCCEEDS(ttc_tt_values(loaded, point, 1, &values[0]));
    SUCCEEDS(ttc_tt_sum(loaded, NULL, NULL, &values[1]));
    SUCCEEDS(ttc_tt_dot(loaded, tt, &values[2], NULL));
    SUCCEEDS(ttc_tt_norm(loaded, &values[3], NULL));
    SUCCEEDS(ttc_tt_largest(loaded, 1, 0, point, &values[4]));
    for (size_t i = 0; i < COUNT(values); i++)
        RECORD(values[i]);
    SUCCEEDS(ttc_tt_marginals(loaded, NULL, marginals));
    RECORD(marginals[1]);
    SUCCEEDS(ttc_maxvol(smooth, SIZE, 2, 1.05, rows, coefficients));
    RECORD(coefficients[3]);
    SUCCEEDS(ttc_maxvol_rectangular(smooth, SIZE, 2, 1, SIZE, rows, &count, coefficients));
    RECORD(coefficients[3]);
    ttc_tt_destroy(loaded);
    ttc_tt_destroy(rounded);
    ttc_tt_destroy(sum);
    record_result(result);
    ttc_problem_destroy(problem);
}

static void record_estimates(ttcme_result *result)
{
    RECORD(ttcme_result_log_likelihood(result));
    RECORD(ttcme_result_rate(result, TTCME_RATE_BETA));
    RECORD(ttcme_result_standard_error(result, TTCME_RATE_BETA));
    RECORD(ttcme_result_link_probability(result, 0, 2));
    ttcme_result_destroy(result);
}

static void tour_inference(const ttcme_data *data, const ttcme_network *chain, ttcme_options *o)
{
    ttcme_model *model;
    ttcme_result *result;
    SUCCEEDS(ttcme_model_create_sis(NAN, 0.5, 0.1, &model));
    SUCCEEDS(ttcme_options_set_solver(o, TTCME_SOLVER_AUTO));
    SUCCEEDS(ttcme_options_set_progress(o, watch_inference, NULL));
    SUCCEEDS(ttcme_fit(data, model, chain, o, &result));
    record_estimates(result);
    SUCCEEDS(ttcme_options_set_chains(o, 2));
    SUCCEEDS(ttcme_options_set_effective_draws(o, 1));
    SUCCEEDS(ttcme_options_set_transmission_prior(o, 0.7));
    SUCCEEDS(ttcme_options_set_parameter_prior(o, "beta", 0.1, 10));
    SUCCEEDS(ttcme_sample(data, model, NULL, o, &result));
    RECORD(ttcme_result_transmission_probability(result));
    RECORD(ttcme_result_quantity(result, "beta", TTCME_STATISTIC_RHAT));
    record_estimates(result);
    SUCCEEDS(ttcme_options_set_method(o, TTC_METHOD_GREEDY)); /* to pass through libttcross */
    SUCCEEDS(ttcme_options_set_threads(o, 1));
    SUCCEEDS(ttcme_options_set_probabilities(o, 1));
    SUCCEEDS(ttcme_infer(data, model, o, &result));
    record_estimates(result);
    ttcme_model_destroy(model);
    require(callbacks > 0);
}

static void tour_epidemics(void)
{
    ttcme_model *model;
    ttcme_data *data;
    ttcme_network *chain;
    ttcme_options *options;
    ttcme_result *result;
    const int8_t first[NODES] = {1}, last[NODES] = {0, 1, 1};
    int8_t states[SNAPSHOTS * NODES];
    SUCCEEDS(ttcme_model_create_sis(1, 0.5, 0.1, &model));
    SUCCEEDS(ttcme_data_create(NODES, &data));
    SUCCEEDS(ttcme_network_create_shape(data, TTCME_SHAPE_CHAIN, &chain));
    SUCCEEDS(ttcme_simulate(model, chain, first, SNAPSHOTS, times, 1, states));
    SUCCEEDS(ttcme_data_add_series(data, 0, SNAPSHOTS, times, states));
    SUCCEEDS(ttcme_simulate_study(data, model, chain, 0.3, 0.1, 1, 0, 0, 1));
    SUCCEEDS(ttcme_options_create(&options));
    SUCCEEDS(ttcme_options_set_threads(options, 2));
    for (ttcme_solver solver = TTCME_SOLVER_EXACT; solver <= TTCME_SOLVER_APPROX; solver++) {
        double value;
        SUCCEEDS(ttcme_options_set_solver(options, solver));
        SUCCEEDS(ttcme_transition(model, chain, first, last, 0.3, options, &value));
        RECORD(value);
        SUCCEEDS(ttcme_loglik(data, model, chain, options, &result));
        record_estimates(result);
    }
    double infected[NODES];
    SUCCEEDS(ttcme_forecast(model, chain, first, 0.3, NULL, infected));
    RECORD(infected[2]);

    ttc_problem *problem;
    ttc_result *best;
    SUCCEEDS(ttcme_problem_create(data, model, NULL, &problem));
    SUCCEEDS(ttc_minimize(problem, NULL, &best));
    record_result(best);
    ttc_problem_destroy(problem);

    tour_inference(data, chain, options);
    ttcme_options_destroy(options);
    ttcme_network_destroy(chain);
    ttcme_data_destroy(data);
    ttcme_model_destroy(model);
}

static void tour_readers_for_a_model(void)
{
    ttcme_model *model;
    ttcme_format *format;
    ttcme_data *data;
    ttcme_network *network;
    SUCCEEDS(ttcme_model_create(TTCME_SIR, &model));
    SUCCEEDS(ttcme_model_add_covariate(model, TTCME_HAZARD_OUTSIDE, "wet"));
    SUCCEEDS(ttcme_model_add_covariate(model, TTCME_HAZARD_RECOVERY, "age"));
    SUCCEEDS(ttcme_format_create(&format));
    SUCCEEDS(ttcme_format_set_model(format, model));
    SUCCEEDS(ttcme_format_set_weights(format, "hours"));
    SUCCEEDS(ttcme_format_set_directed(format, 1));
    SUCCEEDS(ttcme_data_read(write_text("data.csv", "time,a,b,wet\n0,S,I,0.1\n1,I,R,0.3\n"), format,
                             &data));
    SUCCEEDS(ttcme_data_read_covariates(write_text("nodes.csv", "id,age\na,0.7\nb,1e-310\n"),
                                        format, data));
    SUCCEEDS(ttcme_network_read(write_text("links.csv", "from,to,hours\na,b,0.1\n"), format, data,
                                &network));
    RECORD(ttcme_network_weight(network, 0, 1));
    ttcme_network_destroy(network);
    ttcme_data_destroy(data);
    ttcme_format_destroy(format);
    ttcme_model_destroy(model);
}

static void tour_readers(void)
{
    ttcme_data *data;
    ttcme_options *options;
    SUCCEEDS(ttcme_data_read(write_text("data.csv", "time,a,b\n0.1,0,1\n0.3,1,1\n"), NULL, &data));
    RECORD(ttcme_data_series_times(data, 0, 0)[0]);
    RECORD(ttcme_data_series_times(data, 0, 0)[1]);
    SUCCEEDS(ttcme_options_create(&options));
    write_text("priors.csv", "from,to,probability\na,b,1e-310\n");
    SUCCEEDS(ttcme_options_read_priors(options, "priors.csv", NULL, data));
    ttcme_options_destroy(options);
    ttcme_data_destroy(data);
    write_text("huge.csv", "time,a,b\n0,0,1\n1e999,1,1\n");
    assert_int_equal(ttcme_data_read("huge.csv", NULL, &data), TTC_ERROR_FORMAT);
    check_unchanged("reading a time that overflows");
    tour_readers_for_a_model();
}

static void refuse_everywhere(double bad)
{
    ttc_options *search;
    ttcme_options *inference;
    ttcme_model *model;
    ttcme_data *data;
    ttc_tt *tt, *made;
    size_t rows[2], count;
    const size_t ranks[] = {1, 1};
    const double *cores[] = {smooth}, bad_times[] = {0, bad};
    const int8_t states[2] = {0};
    SUCCEEDS(ttc_options_create(&search));
    SUCCEEDS(ttcme_options_create(&inference));
    SUCCEEDS(ttcme_model_create_sis(1, 1, 1, &model));
    SUCCEEDS(ttcme_data_create(1, &data));
    SUCCEEDS(ttc_tt_create(1, sizes, ranks, cores, &tt));
    REFUSES(ttc_options_set_tolerance(search, bad));
    REFUSES(ttc_options_set_max_seconds(search, bad));
    REFUSES(ttc_options_set_temperature(search, bad));
    REFUSES(ttc_options_set_target(search, NAN));
    REFUSES(ttc_options_set_threads(search, SIZE_MAX)); /* its message rounds the count */
    REFUSES(ttc_tt_add(tt, NAN, tt, &made));
    REFUSES(ttc_tt_round(tt, bad, 0, &made));
    REFUSES(ttc_maxvol(smooth, 2, 1, bad, rows, NULL));
    REFUSES(ttc_maxvol_rectangular(smooth, 2, 1, bad, 2, rows, &count, NULL));
    REFUSES(ttcme_model_set_test(model, 1, bad));
    REFUSES(ttcme_data_add_series(data, 0, 2, bad_times, states));
    REFUSES(ttcme_options_set_tt_tolerance(inference, bad));
    REFUSES(ttcme_options_set_temperature(inference, bad));
    REFUSES(ttcme_options_set_prior(inference, bad));
    REFUSES(ttcme_options_set_pair_prior(inference, 0, 1, bad));
    ttc_tt_destroy(tt);
    ttcme_data_destroy(data);
    ttcme_model_destroy(model);
    ttcme_options_destroy(inference);
    ttc_options_destroy(search);
}

static void tour_bad_numbers(void)
{
    refuse_everywhere(NAN);
    refuse_everywhere(-0x1p-1060); /* a host that flushes would take this for 0 */
}

static void compare_hosts(void (*tour)(void))
{
    static double expected[MAX_RECORDED];
    fenv_t original;
    fegetenv(&original);
    become(&default_host);
    tour();
    assert_int_equal(callbacks_in_other_modes, 0);
    size_t count = recorded_count;
    memcpy(expected, recorded, sizeof expected);
    for (size_t i = 0; i < COUNT(other_hosts); i++) {
        become(&other_hosts[i]);
        tour();
        fesetenv(&original);
        assert_int_equal(callbacks_in_other_modes, 0);
        assert_int_equal(recorded_count, count);
        assert_memory_equal(recorded, expected, count * sizeof *expected);
    }
}

TEST(searches_suit_every_host) { compare_hosts(tour_searches); }
TEST(trains_suit_every_host) { compare_hosts(tour_trains); }
TEST(epidemics_suit_every_host) { compare_hosts(tour_epidemics); }
TEST(readers_suit_every_host) { compare_hosts(tour_readers); }
TEST(bad_numbers_are_refused_in_every_host) { compare_hosts(tour_bad_numbers); }

static double meddle(const int32_t *index, size_t dims, void *table)
{
    callbacks_in_other_modes += floating_modes() != host_modes;
    feraiseexcept(FE_DIVBYZERO);
    fesetround(FE_UPWARD);
    return ((const double *)table)[index[0] * SIZE + index[dims - 1]];
}

TEST(the_host_keeps_the_flags_of_a_callback_but_not_its_modes)
{
    ttc_problem *problem;
    ttc_result *result;
    fenv_t original;
    fegetenv(&original);
    become(&default_host);
    SUCCEEDS(ttc_problem_create(DIMS, sizes, meddle, rough, &problem));
    host_flags = FE_DIVBYZERO;
    SUCCEEDS(ttc_maximize(problem, NULL, &result));
    fesetenv(&original);
    assert_int_equal(callbacks_in_other_modes, 0);
    ttc_result_destroy(result);
    ttc_problem_destroy(problem);
}

/* The rough table has failed and infeasible points, and all its other values are subnormal. */
static void fill_tables(void)
{
    for (int i = 0; i < POINTS; i++) {
        int digit_sum = 0;
        for (int rest = i; rest > 0; rest /= SIZE)
            digit_sum += rest % SIZE;
        smooth[i] = 1.0 / (1 + digit_sum);
        rough[i] = noise(1, (uint64_t)i) * 0x1p-1030;
    }
    for (int i = 1; i + 1 < POINTS; i += 7) {
        rough[i] = NAN;
        rough[i + 1] = -INFINITY;
    }
    for (int i = 0; i < SNAPSHOTS; i++)
        times[i] = 0.25 * i;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(searches_suit_every_host),
        cmocka_unit_test(trains_suit_every_host),
        cmocka_unit_test(epidemics_suit_every_host),
        cmocka_unit_test(readers_suit_every_host),
        cmocka_unit_test(bad_numbers_are_refused_in_every_host),
        cmocka_unit_test(the_host_keeps_the_flags_of_a_callback_but_not_its_modes),
    };
    fill_tables();
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
