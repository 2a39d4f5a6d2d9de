/* Fails each allocation, and each thread, in turn, in both libraries. The linker sends their calls
 * to the wrappers here. */
#include "run.h"
#include "scratch.h"
#if WITH_GRAPHML
#include "graphml/graphml_tables.h"
#endif

#include "base/platform/floating.h"
#include "solvers/solver.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <ttcross/ttcme.h>

/* Of a scenario with more than this many, only the first are all tried, and then ever fewer. */
enum { ALL_TRIED = SANITIZED ? 300 : 2500 };

static atomic_long countdown, live;

static bool fails(void) { return atomic_fetch_sub(&countdown, 1) == 1; }

static void *counted(void *block)
{
    live += block != NULL;
    return block;
}

void *__real_malloc(size_t size), *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size), __real_free(void *block);
int __real_pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
void *__wrap_malloc(size_t size), *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size), __wrap_free(void *block);
int __wrap_pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);

void *__wrap_malloc(size_t size) { return fails() ? NULL : counted(__real_malloc(size)); }
void *__wrap_calloc(size_t count, size_t size)
{
    return fails() ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *block, size_t size)
{
    return !block ? __wrap_malloc(size) : fails() ? NULL : __real_realloc(block, size);
}

void __wrap_free(void *block)
{
    live -= block != NULL;
    __real_free(block);
}

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*start)(void *), void *argument)
{
    return fails() ? EAGAIN : __real_pthread_create(thread, attributes, start, argument);
}

static void fail_in_turn(ttc_status (*scenario)(int), int variant)
{
    for (long n = 1;; n += n < ALL_TRIED ? 1 : 1 + n / 50) {
        long before = live;
        countdown = n;
        ttc_status status = scenario(variant);
        bool failed = atomic_exchange(&countdown, 0) <= 0;
        if (live != before ||
            (failed ? status != TTC_ERROR_MEMORY && status != TTC_ERROR_SYSTEM : status != TTC_OK))
            fail_now("variant %d, fault %ld: status %d, %ld blocks left; %s", variant, n, status,
                     live - before, ttc_last_error());
        if (!failed)
            return;
    }
}

static double objective(const int32_t *x, size_t dims, void *user)
{
    (void)user;
    return noise(1, (uint64_t)x[0] * 8 + (uint64_t)x[dims - 1]) + x[1] * x[2] / (1.0 + x[3]);
}

#define TRY(call) (status = status ? status : (call))

static ttc_status use_train(const ttc_tt *tt)
{
    ttc_tt *sum = NULL, *rounded = NULL, *loaded = NULL;
    int32_t indices[6][5];
    double values[16];
    ttc_status status = ttc_tt_add(tt, 1, tt, &sum);
    TRY(ttc_tt_round(sum, 1e-9, 0, &rounded));
    TRY(ttc_tt_save(rounded, "train"));
    TRY(ttc_tt_load("train", &loaded));
    TRY(ttc_tt_dot(loaded, tt, values, NULL));
    TRY(ttc_tt_norm(tt, values, NULL));
    TRY(ttc_tt_marginals(tt, NULL, values));
    TRY(ttc_tt_sample(tt, 6, 0, indices[0]));
    TRY(ttc_tt_largest(tt, 6, 0, indices[0], values));
    TRY(ttc_tt_values(tt, indices[0], 6, values));
    TRY(ttc_maxvol_rectangular((double[]){1, 2, 3}, 3, 1, 0, 2, (size_t[2]){0}, &(size_t){0},
                               NULL));
    ttc_tt_destroy(sum);
    ttc_tt_destroy(rounded);
    ttc_tt_destroy(loaded);
    return status;
}

static ttc_status run_method(int variant)
{
    const int32_t sizes[] = {3, 3, 3, 3, 3, 3, 3, 3, 3}, start[9] = {1};
    size_t dims = variant < 3 ? 9 : 5;
    ttc_problem *p = NULL;
    ttc_options *o = NULL, *copy = NULL;
    ttc_result *r = NULL;
    ttc_status status = ttc_problem_create(dims, sizes, objective, NULL, &p);
    TRY(ttc_options_create(&o));
    TRY(ttc_options_set_method(o, (ttc_method)(variant % 3)));
    TRY(ttc_options_set_max_evaluations(o, variant == 0 ? 1500 : variant < 3 ? 150 : 2000));
    TRY(ttc_options_set_best_count(o, 20));
    TRY(ttc_options_add_start(o, start, dims));
    TRY(ttc_options_set_temperature(o, variant == 4));
    TRY(ttc_options_set_threads(o, variant == 1 ? 3 : 1));
    TRY(ttc_options_set_batch_size(o, variant == 1 ? 16 : 1));
    TRY(ttc_options_set_journal(o, variant == 2 ? "journal" : NULL, "label"));
    TRY(ttc_options_copy(o, &copy));
    TRY((variant < 3 ? ttc_maximize : ttc_interpolate)(p, copy, &r));
    TRY(variant == 3 ? use_train(ttc_result_tt(r)) : TTC_OK);
    ttc_result_destroy(r);
    ttc_options_destroy(copy);
    ttc_options_destroy(o);
    ttc_problem_destroy(p);
    return status;
}

static ttc_status run_asynchronously(int threads)
{
    const int32_t sizes[] = {3, 3, 3, 3, 3};
    ttc_problem *p = NULL;
    ttc_options *o = NULL;
    ttc_result *r = NULL;
    ttc_status status = ttc_problem_create(COUNT(sizes), sizes, objective, NULL, &p);
    TRY(ttc_options_create(&o));
    TRY(ttc_options_set_max_evaluations(o, 12));
    TRY(ttc_options_set_threads(o, (size_t)threads));
    TRY(ttc_options_set_asynchronous(o, 1));
    TRY(ttc_maximize(p, o, &r));
    ttc_result_destroy(r);
    ttc_options_destroy(o);
    ttc_problem_destroy(p);
    return status;
}

TEST(an_asynchronous_run_survives_every_fault)
{
    fail_in_turn(run_asynchronously, 1);
    fail_in_turn(run_asynchronously, 3);
}

TEST(libttcross_survives_every_fault)
{
    for (int variant = 0; variant < 6; variant++)
        fail_in_turn(run_method, variant);
}

/* Variant 1 has constraints at odds, and the proof of that takes memory too. */
static ttc_status run_space(int variant)
{
    enum { DIMS = 40 };
    int32_t sizes[DIMS];
    double ones[DIMS];
    for (size_t k = 0; k < DIMS; k++) {
        sizes[k] = 3;
        ones[k] = 1;
    }
    ttc_problem *source = NULL, *p = NULL;
    ttc_options *o = NULL;
    ttc_result *r = NULL;
    ttc_status status = ttc_problem_create_space(DIMS, sizes, NULL, &source);
    TRY(ttc_problem_set_unordered(source, 3));
    TRY(ttc_problem_add_permutation(source, 0, 3));
    TRY(ttc_problem_add_condition(source, 4, 3, 1));
    TRY(ttc_problem_add_linear(source, ones, 0, 30));
    TRY(ttc_problem_add_linear(source, ones, variant ? 40 : 20, INFINITY));
    TRY(ttc_problem_create(DIMS, sizes, objective, NULL, &p));
    TRY(ttc_problem_copy_space(p, source));
    TRY(ttc_options_create(&o));
    TRY(ttc_options_set_max_evaluations(o, 5));
    TRY(ttc_maximize(p, o, &r));
    ttc_result_destroy(r);
    ttc_options_destroy(o);
    ttc_problem_destroy(p);
    ttc_problem_destroy(source);
    bool refuted = status == TTC_ERROR_ARGUMENT && strstr(ttc_last_error(), "at odds");
    return variant && refuted ? TTC_OK : status;
}

TEST(spaces_survive_every_fault)
{
    fail_in_turn(run_space, 0);
    fail_in_turn(run_space, 1);
}

static int avoids_a_corner(const int32_t *x, size_t dims, void *user)
{
    (void)user;
    return x[0] + x[dims - 1] > 0;
}

enum { SEARCH_DIMS = 8 };

static ttc_status describe_space(ttc_problem *p)
{
    ttc_status status = ttc_problem_add_permutation(p, 0, 4);
    TRY(ttc_problem_add_linear(p, (double[SEARCH_DIMS]){1, 0, 0, 0, 1, 1}, 2, 6));
    TRY(ttc_problem_add_condition(p, 7, 6, 1));
    TRY(ttc_problem_set_unordered(p, 6));
    TRY(ttc_problem_set_feasible(p, avoids_a_corner));
    return status;
}

/* Asks for three points at a time, and tells two of them, the later first. */
static ttc_status ask_and_tell(const ttc_problem *p, const ttc_options *o, int rounds)
{
    ttc_search *search = NULL;
    ttc_status status = ttc_search_create(p, o, TTC_MINIMIZE, &search);
    for (int round = 0; round < rounds && !status; round++) {
        int32_t out[3][SEARCH_DIMS];
        size_t count = 0;
        status = ttc_search_ask(search, 3, out[0], &count);
        for (; count > 1 && !status; count--)
            status = ttc_search_tell(search, out[count - 1],
                                     objective(out[count - 1], SEARCH_DIMS, NULL));
    }
    ttc_search_destroy(search);
    return status;
}

enum { CONSTRAINED = 1, NOISY = 2, ASKED = 4 };

/* The variant is a sum of those flags. An asked search is left, and resumed from its journal. */
static ttc_status run_search(int variant)
{
    const int32_t sizes[] = {4, 4, 4, 4, 4, 4, 3, 4}, known[SEARCH_DIMS] = {3, 1, 0, 2};
    ttc_problem *space = NULL, *p = NULL;
    ttc_options *o = NULL, *copy = NULL;
    ttc_result *r = NULL;
    remove("told");
    ttc_status status = ttc_problem_create_space(SEARCH_DIMS, sizes, NULL, &space);
    TRY(variant & CONSTRAINED ? describe_space(space) : TTC_OK);
    TRY(ttc_problem_create(SEARCH_DIMS, sizes, objective, NULL, &p));
    TRY(ttc_problem_copy_space(p, space));
    TRY(ttc_options_create(&o));
    TRY(ttc_options_set_max_evaluations(o, 120));
    TRY(ttc_options_set_best_count(o, 5));
    TRY(ttc_options_set_noisy(o, variant & NOISY));
    TRY(ttc_options_add_result(o, known, SEARCH_DIMS, 1));
    TRY(ttc_options_set_journal(o, variant & ASKED ? "told" : NULL, NULL));
    TRY(ttc_options_copy(o, &copy));
    if (variant & ASKED) {
        TRY(ask_and_tell(space, copy, 6));
        TRY(ask_and_tell(space, copy, 6));
    } else {
        TRY(ttc_maximize(p, copy, &r));
    }
    ttc_result_destroy(r);
    ttc_options_destroy(copy);
    ttc_options_destroy(o);
    ttc_problem_destroy(p);
    ttc_problem_destroy(space);
    return status;
}

TEST(constrained_noisy_and_asked_searches_survive_every_fault)
{
    const int variants[] = {CONSTRAINED, NOISY, ASKED, CONSTRAINED | NOISY | ASKED};
    for (size_t i = 0; i < COUNT(variants); i++)
        fail_in_turn(run_search, variants[i]);
}

/* A train of rank 2, in which the variables come in the order 0, 5, 2, 7, 4, 1, 6, 3. */
static double shuffled_train(const int32_t *x, size_t dims, void *user)
{
    (void)user;
    double row[2] = {1, 0};
    for (size_t k = 0; k < dims; k++) {
        uint64_t key = 4 * (dims * (uint64_t)x[5 * k % dims] + k);
        double first = row[0] * (noise(2, key) - 0.5) + row[1] * (noise(2, key + 1) - 0.5);
        row[1] = row[0] * (noise(2, key + 2) - 0.5) + row[1] * (noise(2, key + 3) - 0.5);
        row[0] = first;
    }
    return row[0];
}

/* The cross move starts late, so the moves that would be slow to repeat are left out. */
static ttc_status run_train(int budget)
{
    const int32_t sizes[] = {4, 4, 4, 4, 4, 4, 4, 4};
    ttc_problem *p = NULL;
    ttc_options *o = NULL;
    ttc_result *r = NULL;
    ttc_status status = ttc_problem_create(COUNT(sizes), sizes, shuffled_train, NULL, &p);
    TRY(ttc_options_create(&o));
    TRY(ttc_options_set_max_evaluations(o, (uint64_t)budget));
    TRY(ttci_maximize_without(p, o, "surrogate,interactions,drift,walk,population", &r));
    ttc_result_destroy(r);
    ttc_options_destroy(o);
    ttc_problem_destroy(p);
    return status;
}

TEST(a_search_that_fits_a_train_survives_every_fault) { fail_in_turn(run_train, 1500); }

static ttc_status read_study(int directed)
{
    ttcme_model *model = NULL;
    ttcme_format *format = NULL;
    ttcme_data *data = NULL;
    ttcme_network *network = NULL;
    ttc_status status = ttcme_model_create(TTCME_SIR, &model);
    TRY(ttcme_model_add_covariate(model, TTCME_HAZARD_OUTSIDE, "season"));
    TRY(ttcme_model_add_covariate(model, TTCME_HAZARD_RECOVERY, "age"));
    TRY(ttcme_model_add_covariate(model, TTCME_HAZARD_RECOVERY, "sex"));
    TRY(ttcme_format_create(&format));
    TRY(ttcme_format_set_model(format, model));
    TRY(ttcme_format_set_codes(format, TTCME_AWAY, "left"));
    TRY(ttcme_format_set_weights(format, "hours"));
    TRY(ttcme_format_set_directed(format, directed));
    TRY(ttcme_data_read("study.csv", format, &data));
    TRY(ttcme_data_read_covariates("nodes.csv", format, data));
    TRY(ttcme_network_read("hours.csv", format, data, &network));
    ttcme_network_destroy(network);
    ttcme_data_destroy(data);
    ttcme_format_destroy(format);
    ttcme_model_destroy(model);
    return status;
}

TEST(reading_for_a_model_survives_every_fault)
{
    write_text("study.csv",
               "day,id,state,season,age\n0,a,S,dry,1\n0,b,1,dry,2\n1,a,R,wet,1\n1,b,left,,\n");
    write_text("nodes.csv", "id,sex\na,F\nb,M\n");
    write_text("hours.csv", "source,target,hours\na,b,2\nb,a,2\n");
    fail_in_turn(read_study, 0);
    fail_in_turn(read_study, 1);
}

/* The first two are read with notes, and the others are refused. */
static const char *const doubtful_files[] = {
    "day,ann,bo,sex,notes\n0,1,0,1,x\n1,0,0,1,\n",
    "t,on,id,lab_id,result,pcr,run,notes\n1,2024-01-01,a,1,0,1,1,\n2,2024-01-05,a,2,1,0,1,\n",
    "day,lab_id,pid,result,notes\n0,1,a,0,\n1,2,a,1,\n",
    "day,pid,pcr,notes\n0,a,0,\n0,b,1,\n",
    "taken,id,result,notes\n2024-01-01,a,0,\n2024-01-02,a,1,\n",
};

static ttc_status read_doubtful(int variant)
{
    ttcme_format *format = NULL;
    ttcme_data *data = NULL;
    ttc_status status = ttcme_format_create(&format);
    TRY(ttcme_format_set_ignored(format, "notes"));
    TRY(ttcme_data_read("doubtful.csv", format, &data));
    ttcme_data_destroy(data);
    ttcme_format_destroy(format);
    return variant >= 2 && status == TTC_ERROR_FORMAT ? TTC_OK : status;
}

TEST(checking_columns_survives_every_fault)
{
    for (size_t i = 0; i < COUNT(doubtful_files); i++) {
        write_text("doubtful.csv", doubtful_files[i]);
        fail_in_turn(read_doubtful, (int)i);
    }
}

static ttc_status read_layout(int layout)
{
    ttcme_format *format = NULL;
    ttcme_data *data = NULL;
    ttc_status status = ttcme_format_create(&format);
    TRY(ttcme_format_set_layout(format, (ttcme_layout)layout));
    TRY(ttcme_data_read("layout.csv", format, &data));
    ttcme_data_destroy(data);
    ttcme_format_destroy(format);
    return status;
}

TEST(reading_individuals_and_changes_survives_every_fault)
{
    write_text("layout.csv", "calf,baseline,day 1,day 3\na,0,1,0\nb,1,,\n");
    fail_in_turn(read_layout, TTCME_LAYOUT_AUTO);
    write_text("layout.csv", "node,time,state\na,0,I\nb,1,I\na,2,S\n");
    fail_in_turn(read_layout, TTCME_LAYOUT_AUTO);
    fail_in_turn(read_layout, TTCME_LAYOUT_CHANGES);
}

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

static const char *const link_texts[] = {
    "0 1 {'weight': 2.0}\n1 2 {'weight': 1.0}\n",
    "20\ta\tb\n40\ta\tz\n60\tb\tc\n",
    "from,to,hours,type\na,b,0,Directed\n",
};

/* Each of these networks has notes, which its result takes. */
static ttc_status read_links_from_memory(int variant)
{
    static const char snapshots[] = "time,a,b,c\n0,1,0,0\n1,1,1,0\n";
    ttcme_format *format = NULL;
    ttcme_data *data = NULL, *nodes = NULL;
    ttcme_network *network = NULL;
    ttcme_model *model = NULL;
    ttcme_result *r = NULL;
    ttc_status status = ttcme_format_create(&format);
    TRY(ttcme_format_add_text(format, "snapshots", snapshots, strlen(snapshots)));
    TRY(ttcme_format_add_text(format, "links", "", 0));
    TRY(ttcme_format_add_text(format, "links", link_texts[variant], strlen(link_texts[variant])));
    TRY(ttcme_format_set_weights(format, variant == 1 ? "count" : NULL));
    TRY(ttcme_data_read("snapshots", format, &data));
    TRY(ttcme_data_read_network_nodes("links", format, &nodes));
    TRY(ttcme_network_read("links", format, data, &network));
    TRY(ttcme_model_create_sis(1, 0.5, 0.1, &model));
    TRY(ttcme_loglik(data, model, network, NULL, &r));
    ttcme_result_destroy(r);
    ttcme_model_destroy(model);
    ttcme_network_destroy(network);
    ttcme_data_destroy(nodes);
    ttcme_data_destroy(data);
    ttcme_format_destroy(format);
    return status;
}

#if WITH_GRAPHML
static ttc_status read_graphml(int variant)
{
    static const char text[] =
        "<graphml><key id='name'><default>x</default></key><graph edgedefault='directed'>"
        "<node id='a'><data key='name'>A</data></node><node id='b'/>"
        "<edge source='a' target='b'/></graph></graphml>";
    graphml graph = {.file_name = "graph"};
    ttcme_format *format = NULL;
    ttcme_data *data = NULL;
    ttc_status status = parse_graphml(text, strlen(text), &graph);
    TRY(ttcme_format_create(&format));
    TRY(read_graph_nodes(&graph, &data));
    TRY(add_graph_links(&graph, data, variant, "graph", format));
    ttcme_data_destroy(data);
    ttcme_format_destroy(format);
    free_graphml(&graph);
    return status;
}
#endif

TEST(reading_links_survives_every_fault)
{
    for (int variant = 0; variant < (int)COUNT(link_texts); variant++)
        fail_in_turn(read_links_from_memory, variant);
#if WITH_GRAPHML
    fail_in_turn(read_graphml, 0);
#endif
}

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

/* The exact solver on a weighted pair with a covariate. The variant is a sum of those flags. */
static ttc_status differentiate_exactly(const ttcme_data *data, const ttcme_model *model,
                                        const ttcme_network *network)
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
        double value, by_weight[4] = {0};
        status = ttmi_exact_solver.differentiate(&system, group, &value,
                                                 &(ttmi_derivatives){.by_weight = by_weight});
    }
    ttmi_study_close(&study);
    return status;
}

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
        TRY(differentiate_exactly(data, model, network));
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
    fail_in_turn(solve_pen, HIDDEN);
    fail_in_turn(solve_pen, HIDDEN | BLOCKED);
}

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
    TRY(ttcme_model_estimate_test(model, 1, 0));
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
        cmocka_unit_test(an_asynchronous_run_survives_every_fault),
        cmocka_unit_test(libttcross_survives_every_fault),
        cmocka_unit_test(spaces_survive_every_fault),
        cmocka_unit_test(constrained_noisy_and_asked_searches_survive_every_fault),
        cmocka_unit_test(a_search_that_fits_a_train_survives_every_fault),
        cmocka_unit_test(reading_for_a_model_survives_every_fault),
        cmocka_unit_test(checking_columns_survives_every_fault),
        cmocka_unit_test(reading_individuals_and_changes_survives_every_fault),
        cmocka_unit_test(a_fit_of_a_general_model_survives_every_fault),
        cmocka_unit_test(a_search_of_coarse_data_survives_every_fault),
        cmocka_unit_test(splitting_and_merging_parts_survive_every_fault),
        cmocka_unit_test(libttcme_survives_every_fault),
        cmocka_unit_test(reading_links_survives_every_fault),
        cmocka_unit_test(the_general_exact_solver_survives_every_fault),
        cmocka_unit_test(counting_survives_every_fault),
        cmocka_unit_test(sampling_survives_every_fault),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
