/* OpenBLAS's threads keep the traps of the thread that started them, which no guard can reach. So
 * the library must give them no work that overflows or is invalid, whatever it is given itself. */
#include "check.h"

#include <dlfcn.h>
#include <float.h>

/* These are large enough for OpenBLAS to share the work. */
enum { DIMS = 3, RANK = 96, ROWS = 400, ENTRIES = RANK * 2 * RANK + ROWS * RANK };

static const double scales[] = {DBL_MAX, 1e200, 1, 1e-200, 1e-310};
static double entries[ENTRIES];

static void start_trapping_threads(void)
{
    void *program = dlopen(NULL, RTLD_NOW);
    require(program);
    void *getter = dlsym(program, "openblas_get_num_threads");
    void *setter = dlsym(program, "openblas_set_num_threads");
    dlclose(program);
    if (!getter || !setter)
        skip();
    int (*get_threads)(void);
    void (*set_threads)(int);
    memcpy(&get_threads, &getter, sizeof getter);
    memcpy(&set_threads, &setter, sizeof setter);
    set_traps(USUAL_TRAPS);
    set_threads(get_threads() + 1);
}

static void fill_entries(double scale)
{
    for (size_t i = 0; i < ENTRIES; i++)
        entries[i] = (2 * noise(1, i) - 1) * scale;
}

/* Scaling each of the three cores adds three times its logarithm to that of the norm. */
TEST(trains_of_any_scale_raise_nothing_in_blas)
{
    start_trapping_threads();
    const int32_t sizes[DIMS] = {RANK, 2, RANK};
    const size_t ranks[DIMS + 1] = {1, RANK, RANK, 1};
    const double *cores[DIMS] = {entries, entries, entries};
    double unscaled[COUNT(scales)];
    for (size_t i = 0; i < COUNT(scales); i++) {
        ttc_tt *tt, *rounded;
        double log_norm, log_dot, values[ROWS];
        static int32_t points[ROWS * DIMS];
        fill_entries(scales[i]);
        assert_ok(ttc_tt_create(DIMS, sizes, ranks, cores, &tt));
        assert_ok(ttc_tt_values(tt, points, ROWS, values));
        assert_ok(ttc_tt_largest(tt, ROWS, 0, points, values));
        assert_ok(ttc_tt_norm(tt, NULL, &log_norm));
        assert_ok(ttc_tt_dot(tt, tt, NULL, &log_dot));
        assert_near(log_dot, 2 * log_norm, 1e-9);
        unscaled[i] = log_norm - DIMS * log(scales[i]);
        assert_near(unscaled[i], unscaled[0], 1e-9);
        /* The rounded cores of the largest train may be out of range. */
        ttc_status status = ttc_tt_round(tt, 1e-3, 0, &rounded);
        require(status == TTC_OK || (status == TTC_ERROR_NUMERIC && scales[i] == DBL_MAX));
        ttc_tt_destroy(rounded);
        ttc_tt_destroy(tt);
    }
}

TEST(matrices_of_any_scale_or_rank_raise_nothing_in_blas)
{
    start_trapping_threads();
    size_t chosen[RANK];
    for (size_t i = 0; i < COUNT(scales); i++) {
        fill_entries(scales[i]);
        assert_ok(ttc_maxvol(entries, ROWS, RANK, 1.05, chosen, NULL));
    }
    /* The first two columns differ by subnormal numbers, so the second pivot has no reciprocal. */
    fill_entries(1);
    for (size_t row = 0; row < ROWS; row++) {
        entries[row * RANK] = row == 0;
        entries[row * RANK + 1] = row == 0 ? 1 : 1e-310;
    }
    assert_error(ttc_maxvol(entries, ROWS, RANK, 1.05, chosen, NULL), TTC_ERROR_NUMERIC,
                 "singular");
    entries[ROWS] = INFINITY;
    assert_error(ttc_maxvol(entries, ROWS, RANK, 1.05, chosen, NULL), TTC_ERROR_NUMERIC, "finite");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(trains_of_any_scale_raise_nothing_in_blas),
        cmocka_unit_test(matrices_of_any_scale_or_rank_raise_nothing_in_blas),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
