/* Tensor trains, against their entries listed in full. */
#include "scratch.h"

enum { DIMS = 5, ENTRIES = 3 * 4 * 1 * 5 * 2, LONG = 2100 };

static const int32_t sizes[DIMS] = {3, 4, 1, 5, 2};

/* A train, with all its points and their entries. */
typedef struct {
    ttc_tt *tt;
    int32_t indices[ENTRIES][DIMS];
    double entries[ENTRIES];
} listed_train;

/* Cores with entries from `low` to 1, multiplied out here. */
static listed_train random_train(uint64_t seed, double low)
{
    const size_t ranks[DIMS + 1] = {1, 3, 6, 5, 2, 1};
    double cores[DIMS][128];
    const double *pointers[DIMS];
    listed_train train;
    for (size_t k = 0; k < DIMS; k++) {
        pointers[k] = cores[k];
        for (size_t i = 0; i < 128; i++)
            cores[k][i] = low + (1 - low) * noise(seed, 128 * k + i);
    }
    assert_ok(ttc_tt_create(DIMS, sizes, ranks, pointers, &train.tt));
    for (size_t e = 0; e < ENTRIES; e++) {
        double row[8] = {1};
        for (size_t k = 0, rest = e; k < DIMS; rest /= (size_t)sizes[k++]) {
            size_t i = rest % (size_t)sizes[k];
            double next[8] = {0};
            train.indices[e][k] = (int32_t)i;
            for (size_t a = 0; a < ranks[k]; a++)
                for (size_t b = 0; b < ranks[k + 1]; b++)
                    next[b] += row[a] * cores[k][(a * (size_t)sizes[k] + i) * ranks[k + 1] + b];
            memcpy(row, next, sizeof row);
        }
        train.entries[e] = row[0];
    }
    return train;
}

/* `dims` bits, whose first `high` cores hold `value` and the others its reciprocal. */
static ttc_tt *flat_train(size_t dims, size_t high, double value)
{
    static int32_t twos[LONG];
    static size_t ranks[LONG + 1];
    static const double *cores[LONG];
    const double entries[] = {value, value, 1 / value, 1 / value};
    ttc_tt *tt;
    for (size_t k = 0; k < dims; k++) {
        twos[k] = 2;
        ranks[k] = ranks[k + 1] = 1;
        cores[k] = entries + (k < high ? 0 : 2);
    }
    assert_ok(ttc_tt_create(dims, twos, ranks, cores, &tt));
    return tt;
}

TEST(values_sums_and_products_match_the_listing)
{
    for (uint64_t seed = 0; seed < 10; seed++) {
        listed_train a = random_train(seed, -1), b = random_train(seed + 50, -1);
        const double rule[] = {0.5, -2, 3, 0, 1}, *weights[DIMS] = {rule, NULL, rule, rule, rule};
        double values[ENTRIES], marginals[3 + 4 + 1 + 5 + 2], got, logged;
        double sum = 0, slice = 0, dot = 0, squares = 0;
        assert_ok(ttc_tt_values(a.tt, a.indices[0], ENTRIES, values));
        for (size_t e = 0; e < ENTRIES; e++) {
            const int32_t *i = a.indices[e];
            double term = a.entries[e] * rule[i[0]] * rule[i[2]] * rule[i[3]] * rule[i[4]];
            assert_near(values[e], a.entries[e], 1e-13);
            assert_near(ttc_tt_value(a.tt, i), a.entries[e], 1e-13);
            sum += term;
            slice += i[3] == 2 ? term : 0;
            dot += a.entries[e] * b.entries[e];
            squares += a.entries[e] * a.entries[e];
        }
        assert_ok(ttc_tt_sum(a.tt, weights, &got, &logged));
        assert_near(got, sum, 1e-11);
        assert_near(logged, log(fabs(sum)), 1e-10);
        assert_ok(ttc_tt_marginals(a.tt, weights, marginals));
        assert_near(marginals[3 + 4 + 1 + 2], slice / sum, 1e-9);
        assert_ok(ttc_tt_dot(a.tt, b.tt, &got, NULL));
        assert_near(got, dot, 1e-11);
        assert_ok(ttc_tt_norm(a.tt, &got, NULL));
        assert_near(got, sqrt(squares), 1e-11);
        ttc_tt_destroy(a.tt);
        ttc_tt_destroy(b.tt);
    }
}

TEST(rounding_keeps_its_promise)
{
    for (uint64_t seed = 0; seed < 12; seed++) {
        listed_train a = random_train(seed, -0.3), b = random_train(seed + 50, -1);
        double tolerance = pow(0.3, (double)seed), error = 0, squares = 0;
        ttc_tt *sum, *rounded;
        assert_ok(ttc_tt_add(a.tt, -1e-3, b.tt, &sum));
        assert_ok(ttc_tt_round(sum, tolerance, 0, &rounded));
        for (size_t e = 0; e < ENTRIES; e++) {
            double entry = a.entries[e] - 1e-3 * b.entries[e];
            error += pow(ttc_tt_value(rounded, a.indices[e]) - entry, 2);
            squares += entry * entry;
        }
        require(sqrt(error / squares) <= tolerance);
        require(ttc_tt_ranks(rounded)[2] <= (tolerance > 0.01 ? 5 : 10));
        ttc_tt_destroy(rounded);
        assert_ok(ttc_tt_round(sum, 0, 2, &rounded));
        assert_int_equal(ttc_tt_ranks(rounded)[2], 2);
        ttc_tt_destroy(rounded);
        ttc_tt_destroy(sum);
        ttc_tt_destroy(a.tt);
        ttc_tt_destroy(b.tt);
    }
}

TEST(parts_of_a_sum_may_be_scaled_differently)
{
    ttc_tt *rising = flat_train(20, 10, 1e100), *falling = flat_train(20, 10, 1e-100), *sum,
           *rounded;
    double value;
    assert_ok(ttc_tt_add(rising, 2, falling, &sum));
    assert_ok(ttc_tt_sum(sum, NULL, &value, NULL));
    assert_near(value, 3 << 20, 1e-6);
    assert_ok(ttc_tt_norm(sum, &value, NULL));
    assert_near(value, 3 << 10, 1e-9);
    assert_ok(ttc_tt_dot(sum, falling, &value, NULL));
    assert_near(value, 3 << 20, 1e-6);
    assert_ok(ttc_tt_round(sum, 1e-10, 0, &rounded));
    assert_near(ttc_tt_value(rounded, (int32_t[20]){0}), 3, 1e-12);
    ttc_tt_destroy(rising);
    ttc_tt_destroy(falling);
    ttc_tt_destroy(sum);
    ttc_tt_destroy(rounded);
}

TEST(long_trains_stay_in_range)
{
    static int32_t indices[8][LONG];
    static double marginals[2 * LONG];
    for (int steep = 0; steep < 3; steep++) {
        ttc_tt *ones = flat_train(LONG, LONG / 2, pow(1e100, steep - 1)), *twos, *rounded;
        double value, logged, values[8];
        assert_ok(ttc_tt_add(ones, 1, ones, &twos));
        assert_ok(ttc_tt_round(twos, 1e-10, 0, &rounded));
        assert_int_equal(ttc_tt_ranks(rounded)[LONG / 2], 1);
        assert_ok(ttc_tt_sum(rounded, NULL, &value, &logged));
        assert_near(value, INFINITY, 0);
        assert_near(logged, (LONG + 1) * log(2), 1e-9);
        assert_ok(ttc_tt_norm(twos, NULL, &logged));
        assert_near(logged, (0.5 * LONG + 1) * log(2), 1e-9);
        assert_ok(ttc_tt_dot(ones, rounded, NULL, &logged));
        assert_near(logged, (LONG + 1) * log(2), 1e-9);
        assert_ok(ttc_tt_marginals(twos, NULL, marginals));
        assert_near(marginals[LONG], 0.5, 1e-12);
        assert_ok(ttc_tt_sample(twos, 8, 0, indices[0]));
        assert_ok(ttc_tt_values(twos, indices[0], 8, values));
        assert_near(values[7], 2, 1e-10);
        assert_ok(ttc_tt_largest(twos, 2, 4, indices[0], values));
        assert_near(values[1], 2, 1e-10);
        ttc_tt_destroy(ones);
        ttc_tt_destroy(twos);
        ttc_tt_destroy(rounded);
    }
}

TEST(samples_follow_the_entries)
{
    enum { DRAWS = 30000 };
    static int32_t drawn[DRAWS][DIMS], again[DIMS];
    listed_train a = random_train(1, 0), mixed = random_train(1, -1);
    double total = 0, chi_squared = 0;
    assert_ok(ttc_tt_sample(a.tt, DRAWS, 7, drawn[0]));
    assert_ok(ttc_tt_sample(a.tt, 1, 7, again));
    assert_memory_equal(again, drawn[0], sizeof again);
    for (size_t e = 0; e < ENTRIES; e++)
        total += a.entries[e];
    for (size_t e = 0; e < ENTRIES; e++) {
        double count = 0, expected = DRAWS * a.entries[e] / total;
        for (size_t i = 0; i < DRAWS; i++)
            count += memcmp(drawn[i], a.indices[e], sizeof drawn[i]) == 0;
        chi_squared += pow(count - expected, 2) / expected;
    }
    require(chi_squared < 172.4); /* the 99.9% point for 119 degrees of freedom */
    assert_error(ttc_tt_sample(mixed.tt, 100, 0, drawn[0]), TTC_ERROR_NUMERIC, "non-negative");
    ttc_tt_destroy(a.tt);
    ttc_tt_destroy(mixed.tt);
}

TEST(the_largest_entries_are_signed_and_in_order)
{
    for (uint64_t seed = 0; seed < 10; seed++) {
        listed_train a = random_train(seed, -1);
        int32_t indices[ENTRIES][DIMS];
        double values[ENTRIES];
        size_t count = seed ? 4 : ENTRIES;
        assert_ok(ttc_tt_largest(a.tt, count, 10, indices[0], values));
        for (size_t j = 0; j < count; j++) {
            size_t larger = 0;
            for (size_t e = 0; e < ENTRIES; e++)
                larger += a.entries[e] > values[j] + 1e-12;
            assert_int_equal(larger, j);
            assert_near(ttc_tt_value(a.tt, indices[j]), values[j], 0);
        }
        assert_error(ttc_tt_largest(a.tt, ENTRIES + 1, 0, indices[0], values), TTC_ERROR_ARGUMENT,
                     "count");
        ttc_tt_destroy(a.tt);
    }
}

TEST(bad_trains_are_refused)
{
    const double entries[] = {1, 2, NAN}, *cores[] = {entries};
    const int32_t outside[DIMS] = {3};
    listed_train a = random_train(0, 0);
    ttc_tt *tt, *other = flat_train(DIMS, 0, 1);
    assert_error(ttc_tt_create(1, sizes, (size_t[]){1, 1}, cores, &tt), TTC_ERROR_NUMERIC,
                 "entry 2");
    assert_error(ttc_tt_create(1, sizes, (size_t[]){1, 2}, cores, &tt), TTC_ERROR_ARGUMENT,
                 "ranks");
    assert_error(ttc_tt_add(a.tt, 1, other, &tt), TTC_ERROR_ARGUMENT, "different sizes");
    assert_error(ttc_tt_round(a.tt, NAN, 0, &tt), TTC_ERROR_ARGUMENT, "tolerance");
    require(isnan(ttc_tt_value(a.tt, outside)) && isnan(ttc_tt_value(NULL, outside)));
    ttc_tt_destroy(other);
    ttc_tt_destroy(a.tt);
}

TEST(a_file_comes_back_whole_or_not_at_all)
{
    listed_train a = random_train(3, -1);
    ttc_tt *loaded;
    size_t size;
    assert_ok(ttc_tt_save(a.tt, write_text("train", "an older file")));
    assert_ok(ttc_tt_load("train", &loaded));
    for (size_t e = 0; e < ENTRIES; e++)
        assert_near(ttc_tt_value(loaded, a.indices[e]), ttc_tt_value(a.tt, a.indices[e]), 0);
    ttc_tt_destroy(loaded);
    char *bytes = read_bytes("train", &size);
    for (size_t i = 0; i < size; i += 3) {
        assert_error(ttc_tt_load(write_bytes("cut", bytes, i), &loaded), TTC_ERROR_FORMAT, "cut");
        bytes[i] ^= 0x10;
        assert_error(ttc_tt_load(write_bytes("bad", bytes, size), &loaded), TTC_ERROR_FORMAT,
                     "bad");
        bytes[i] ^= 0x10;
    }
    bytes[128 + 8] = 2; /* the format version, after the header and the magic number */
    assert_error(ttc_tt_load(write_bytes("new", bytes, size), &loaded), TTC_ERROR_FORMAT, "newer");
    assert_error(ttc_tt_load("absent", &loaded), TTC_ERROR_IO, "No such file");
    assert_error(ttc_tt_save(a.tt, "absent/train"), TTC_ERROR_IO, "absent/train");
    assert_null(loaded);
    free(bytes);
    ttc_tt_destroy(a.tt);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_sums_and_products_match_the_listing),
        cmocka_unit_test(rounding_keeps_its_promise),
        cmocka_unit_test(parts_of_a_sum_may_be_scaled_differently),
        cmocka_unit_test(long_trains_stay_in_range),
        cmocka_unit_test(samples_follow_the_entries),
        cmocka_unit_test(the_largest_entries_are_signed_and_in_order),
        cmocka_unit_test(bad_trains_are_refused),
        cmocka_unit_test(a_file_comes_back_whole_or_not_at_all),
    };
    return cmocka_run_group_tests(tests, enter_scratch, leave_scratch);
}
