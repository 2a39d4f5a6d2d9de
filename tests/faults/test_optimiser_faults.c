/* Fails each allocation, and each thread, in turn, in libttcross. */
#include "harness.h"
#include "run.h"

static double objective(const int32_t *x, size_t dims, void *user)
{
    (void)user;
    return noise(1, (uint64_t)x[0] * 8 + (uint64_t)x[dims - 1]) + x[1] * x[2] / (1.0 + x[3]);
}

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
    TRY(variant == 1 ? ttc_options_add_result(o, (const int32_t[9]){2}, dims, 0) : TTC_OK);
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

enum { SPIKE_DIMS = 12 };

/* 1 where the variables are all equal, and 0 elsewhere. */
static double spikes(const int32_t *x, size_t dims, void *user)
{
    (void)user;
    for (size_t k = 1; k < dims; k++)
        if (x[k] != x[0])
            return 0;
    return 1;
}

/* Only the known results show the spikes. A small budget ends before the cross has a train. */
static ttc_status interpolate_spikes(int budget)
{
    int32_t sizes[SPIKE_DIMS], known[2][SPIKE_DIMS];
    for (size_t k = 0; k < SPIKE_DIMS; k++) {
        sizes[k] = 3;
        known[0][k] = 0;
        known[1][k] = 2;
    }
    ttc_problem *p = NULL;
    ttc_options *o = NULL;
    ttc_result *r = NULL;
    ttc_status status = ttc_problem_create(SPIKE_DIMS, sizes, spikes, NULL, &p);
    TRY(ttc_options_create(&o));
    TRY(ttc_options_set_max_evaluations(o, (uint64_t)budget));
    TRY(ttc_options_add_result(o, known[0], SPIKE_DIMS, 1));
    TRY(ttc_options_add_result(o, known[1], SPIKE_DIMS, 1));
    TRY(ttc_interpolate(p, o, &r));
    ttc_result_destroy(r);
    ttc_options_destroy(o);
    ttc_problem_destroy(p);
    return status;
}

TEST(an_interpolation_from_known_results_survives_every_fault)
{
    fail_in_turn(interpolate_spikes, 10);
    fail_in_turn(interpolate_spikes, 3000);
}

static double step_of_bits(const int32_t *x, size_t dims, void *user)
{
    (void)user;
    size_t sum = 0;
    for (size_t k = 0; k < dims; k++)
        sum += (k + 1) * (size_t)x[k];
    return sum > 27;
}

/* A step makes rounds without progress, after which the greedy cross samples more widely. */
static ttc_status interpolate_step(int seed)
{
    const int32_t sizes[] = {2, 2, 2, 2, 2, 2, 2, 2, 2, 2};
    ttc_problem *p = NULL;
    ttc_options *o = NULL;
    ttc_result *r = NULL;
    ttc_status status = ttc_problem_create(COUNT(sizes), sizes, step_of_bits, NULL, &p);
    TRY(ttc_options_create(&o));
    TRY(ttc_options_set_max_evaluations(o, 1200));
    TRY(ttc_options_set_seed(o, (uint64_t)seed));
    TRY(ttc_interpolate(p, o, &r));
    ttc_result_destroy(r);
    ttc_options_destroy(o);
    ttc_problem_destroy(p);
    return status;
}

TEST(an_interpolation_that_sticks_survives_every_fault) { fail_in_turn(interpolate_step, 0); }

static ttc_status create_train(int size)
{
    const double entries[] = {1, 2, 3, 4}, *cores[] = {entries, entries};
    ttc_tt *tt = NULL, *copy = NULL;
    ttc_status status = ttc_tt_create(2, (int32_t[]){size, size}, (size_t[]){1, 2, 1}, cores, &tt);
    TRY(ttc_tt_copy(tt, &copy));
    TRY(ttc_tt_sum(copy, NULL, NULL, NULL));
    ttc_tt_destroy(copy);
    ttc_tt_destroy(tt);
    return status;
}

TEST(a_train_made_from_cores_survives_every_fault) { fail_in_turn(create_train, 2); }

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_asynchronous_run_survives_every_fault),
        cmocka_unit_test(libttcross_survives_every_fault),
        cmocka_unit_test(spaces_survive_every_fault),
        cmocka_unit_test(constrained_noisy_and_asked_searches_survive_every_fault),
        cmocka_unit_test(a_search_that_fits_a_train_survives_every_fault),
        cmocka_unit_test(an_interpolation_from_known_results_survives_every_fault),
        cmocka_unit_test(an_interpolation_that_sticks_survives_every_fault),
        cmocka_unit_test(a_train_made_from_cores_survives_every_fault),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
