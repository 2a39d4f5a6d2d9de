/* CMocka, and assertions on statuses and numbers. */
#ifndef TESTS_CHECK_H
#define TESTS_CHECK_H

#include "environment.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>
#include <ttcross/ttcross.h>

#define TEST(name) static void name(void **state __attribute__((unused)))
#define COUNT(array) (sizeof(array) / sizeof *(array))

/* With TTCROSS_TRAPS set, each test program traps as one built with gfortran's
 * -ffpe-trap=invalid,zero,overflow does. A test then takes NaN and infinity from the constants, and
 * compares what may be NaN by ==, isnan() or isgreater(), never by < or >. A test that calls a
 * library's private functions opens with TTCI_GUARD_FLOATING(), as an entry point would. */
__attribute__((constructor)) static void trap_if_asked(void)
{
    const char *wanted = getenv("TTCROSS_TRAPS");
    if (wanted && *wanted)
        set_traps(USUAL_TRAPS);
}

/* A failure leaves by longjmp; the abort() only tells an analyser so. CMocka's print_error() would
 * not take %zu under MinGW. */
#define fail_now(...) (fprintf(stderr, __VA_ARGS__), fputc('\n', stderr), fail(), abort())

#define require(condition) ((condition) ? (void)0 : fail_now("not true: %s", #condition))

#define assert_ok(call) ((call) == TTC_OK ? (void)0 : fail_now("%s: %s", #call, ttc_last_error()))

/* The call fails with this status, and its message holds these words. */
#define assert_error(call, status, words)                                                          \
    (assert_int_equal((call), (status)), assert_contains(ttc_last_error(), (words)))

#define assert_contains(text, words)                                                               \
    (strstr((text), (words)) ? (void)0 : fail_now("\"%s\" lacks \"%s\"", (text), (words)))

#define assert_near(got, wanted, tolerance)                                                        \
    check_near((got), (wanted), (tolerance), #got, __FILE__, __LINE__)

static inline void check_near(double got, double wanted, double tolerance, const char *name,
                              const char *file, int line)
{
    if (got != wanted && !(fabs(got - wanted) <= tolerance))
        fail_now("%s:%d: %s is %.15g, not %.15g within %g", file, line, name, got, wanted,
                 tolerance);
}

/* A number in [0, 1) that depends on the two keys alone. */
static inline double noise(uint64_t seed, uint64_t key)
{
    uint64_t z = (seed + 1) * 0xd1342543de82ef95U + key * 0x9e3779b97f4a7c15U;
    for (int round = 0; round < 3; round++)
        z = (z ^ (z >> 29)) * 0xaf251af3b0f025b5U;
    return (double)(z >> 11) * 0x1p-53;
}

/* The path of a reference file. Skips the test if TTCROSS_REFERENCE_DATA is not set. */
static inline const char *reference_path(char path[1024], const char *name)
{
    const char *folder = getenv("TTCROSS_REFERENCE_DATA");
    if (!folder || !*folder)
        skip();
    snprintf(path, 1024, "%s/%s", folder, name);
    return path;
}

#endif
