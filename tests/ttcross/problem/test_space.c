/* The space of a problem: its errors, and finding, repairing, sampling and listing its points.
 * Each test keeps its own plain record of the constraints, and judges points by that. */
#include "check.h"

#include "base/platform/floating.h"
#include "problem/space.h"

enum { MAX_DIMS = 5000, MAX_ROWS = 64, MAX_CONDITIONS = 32 };

static struct {
    size_t dims, row_count, condition_count;
    int32_t sizes[MAX_DIMS];
    double rows[MAX_ROWS][MAX_DIMS], low[MAX_ROWS], high[MAX_ROWS];
    ttci_condition conditions[MAX_CONDITIONS];
    ttci_range permutation;
    ttc_predicate predicate;
} record;

static ttc_problem *problem;
static ttci_space *space;
static ttci_random stream;
static int32_t x[MAX_DIMS], y[MAX_DIMS];

static int release(void **state)
{
    (void)state;
    ttci_space_destroy(space);
    ttc_problem_destroy(problem);
    space = NULL;
    problem = NULL;
    return 0;
}

static size_t below(size_t count) { return ttci_below(&stream, count); }

static void begin(size_t dims, int32_t size)
{
    release(NULL);
    record.dims = dims;
    record.row_count = record.condition_count = record.permutation.count = 0;
    record.predicate = NULL;
    for (size_t k = 0; k < dims; k++)
        record.sizes[k] = size;
}

/* Adds a row of zeros, for the caller to fill. */
static double *add_row(double low, double high)
{
    record.low[record.row_count] = low;
    record.high[record.row_count] = high;
    return memset(record.rows[record.row_count++], 0, record.dims * sizeof(double));
}

static void add_sum(size_t first, size_t count, size_t stride, double weight, double low,
                    double high)
{
    double *row = add_row(low, high);
    for (size_t i = 0; i < count; i++)
        row[first + i * stride] = weight;
}

static void add_increasing(void)
{
    for (size_t k = 1; k < record.dims; k++) {
        double *row = add_row(1, INFINITY);
        row[k - 1] = -1;
        row[k] = 1;
    }
}

static void add_assignment(size_t n)
{
    for (size_t i = 0; i < n; i++) {
        add_sum(i * n, n, 1, 1, 1, 1);
        add_sum(i, n, n, 1, 1, 1);
    }
}

/* A row of random whole weights, which a hidden point meets exactly or with room to spare. */
static void add_weights(size_t heaviest, const int32_t *hidden, bool equality)
{
    double *row = add_row(-INFINITY, 0), *sum = &record.high[record.row_count - 1];
    for (size_t k = 0; k < record.dims; k++) {
        row[k] = (double)(1 + below(heaviest));
        *sum += row[k] * hidden[k];
    }
    if (equality)
        record.low[record.row_count - 1] = *sum;
}

static void add_condition(size_t variable, size_t parent, int32_t value)
{
    record.conditions[record.condition_count++] = (ttci_condition){variable, parent, value};
}

/* Makes the recorded space, by way of a copy that outlives its source. */
static ttc_status create(void)
{
    ttc_problem *source;
    release(NULL);
    assert_ok(ttc_problem_create_space(record.dims, record.sizes, &record, &source));
    assert_ok(ttc_problem_set_feasible(source, record.predicate));
    for (size_t r = 0; r < record.row_count; r++)
        assert_ok(ttc_problem_add_linear(source, record.rows[r], record.low[r], record.high[r]));
    for (size_t i = 0; i < record.condition_count; i++) {
        ttci_condition c = record.conditions[i];
        assert_ok(ttc_problem_add_condition(source, c.variable, c.parent, c.value));
    }
    if (record.permutation.count)
        assert_ok(ttc_problem_add_permutation(source, record.permutation.first,
                                              record.permutation.count));
    assert_ok(ttc_problem_create_space(record.dims, record.sizes, NULL, &problem));
    assert_ok(ttc_problem_copy_space(problem, source));
    ttc_problem_destroy(source);
    return ttci_space_create(problem, &space);
}

static ttc_status find(void)
{
    ttc_status status = create();
    if (status)
        return status;
    return ttci_space_find(space, &stream, x);
}

/* The tests' chains of conditions are at most a few long. */
static bool matters(const int32_t *point, size_t k) // NOLINT(misc-no-recursion)
{
    bool conditional = false;
    for (size_t i = 0; i < record.condition_count; i++) {
        ttci_condition c = record.conditions[i];
        conditional |= c.variable == k;
        if (c.variable == k && point[c.parent] == c.value && matters(point, c.parent))
            return true;
    }
    return !conditional;
}

static int all_different(const int32_t *point, size_t dims, void *user)
{
    (void)user;
    for (size_t i = 0; i < dims; i++)
        for (size_t j = 0; j < i; j++)
            if (point[i] == point[j])
                return 0;
    return 1;
}

static bool meets_description(const int32_t *point)
{
    for (size_t k = 0; k < record.dims; k++)
        if (point[k] < 0 || point[k] >= record.sizes[k] || (point[k] && !matters(point, k)))
            return false;
    for (size_t r = 0; r < record.row_count; r++) {
        double sum = 0;
        for (size_t k = 0; k < record.dims; k++)
            sum += record.rows[r][k] * point[k];
        if (sum < record.low[r] - 1e-9 || sum > record.high[r] + 1e-9)
            return false;
    }
    return all_different(point + record.permutation.first, record.permutation.count, NULL);
}

static bool allowed(const int32_t *point)
{
    return meets_description(point) &&
           (!record.predicate || record.predicate(point, record.dims, &record));
}

static int eight_ones(const int32_t *point, size_t dims, void *user)
{
    (void)user;
    int32_t sum = 0;
    for (size_t k = 0; k < dims; k++)
        sum += point[k];
    return sum == 8;
}

static int increasing(const int32_t *point, size_t dims, void *user)
{
    (void)user;
    for (size_t k = 1; k < dims; k++)
        if (point[k] <= point[k - 1])
            return 0;
    return 1;
}

static int never(const int32_t *point, size_t dims, void *user)
{
    (void)point, (void)dims, (void)user;
    return 0;
}

/* Refuses a third of the points, and checks what a predicate is promised. */
static int capricious(const int32_t *point, size_t dims, void *user)
{
    require(user == &record && meets_description(point));
    uint64_t key = 0;
    for (size_t k = 0; k < dims; k++)
        key = key * 7 + (uint64_t)point[k];
    return noise(3, key) > 1.0 / 3;
}

static size_t distance(const int32_t *a, const int32_t *b)
{
    size_t count = 0;
    for (size_t k = 0; k < record.dims; k++)
        count += a[k] != b[k];
    return count;
}

static bool repair(size_t k, int32_t value)
{
    memcpy(y, x, record.dims * sizeof *x);
    y[k] = value;
    bool repaired = ttci_space_repair(space, x, y, &stream);
    require(!repaired || (allowed(y) && (y[k] == value || !matters(y, k))));
    return repaired;
}

static size_t list_all(void)
{
    size_t count = 0;
    for (ttci_listing got; (got = ttci_space_list_next(space, y)) != TTCI_LIST_ENDED;)
        count += got == TTCI_LISTED;
    return count;
}

/* A point is found, and most samples are other points. */
static void assert_found(void)
{
    assert_ok(find());
    require(allowed(x));
    int moved = 0;
    for (int i = 0; i < 5; i++) {
        ttci_space_sample(space, x, &stream, y);
        require(allowed(y));
        moved += distance(x, y) > 0;
    }
    assert_in_range(moved, 3, 5);
}

TEST(bad_statements_are_refused)
{
    const ttc_status bad = TTC_ERROR_ARGUMENT;
    const double ones[] = {1, 1, 1, 1, 1};
    ttc_problem *p, *other;
    assert_ok(ttc_problem_create_space(5, (int32_t[]){2, 2, 2, 3, 2}, NULL, &p));
    assert_error(ttc_problem_evaluate(p, x, 1, &(double){0}), bad, "no objective");
    assert_error(ttc_problem_add_linear(NULL, ones, 0, 1), bad, "'problem' is NULL");
    assert_error(ttc_problem_add_linear(p, NULL, 0, 1), bad, "'coefficients' is NULL");
    assert_error(ttc_problem_add_linear(p, ones, 0, NAN), bad, "NaN");
    assert_error(ttc_problem_add_linear(p, ones, 2, 1), bad, "above 'high'");
    assert_error(ttc_problem_add_linear(p, ones, INFINITY, INFINITY), bad, "cannot be met");
    assert_error(ttc_problem_add_linear(p, (double[5]){1, NAN}, 0, 1), bad, "coefficients[1]");
    assert_error(ttc_problem_add_permutation(p, 2, 2), bad, "variable 3 has size 3");
    assert_error(ttc_problem_add_permutation(p, 4, SIZE_MAX), bad, "'count'");
    assert_error(ttc_problem_add_condition(p, 2, 2, 0), bad, "circle");
    assert_error(ttc_problem_add_condition(p, 2, 5, 0), bad, "'parent' is 5");
    assert_error(ttc_problem_add_condition(p, 2, 3, 3), bad, "'value' is 3");
    assert_error(ttc_problem_set_unordered(p, 5), bad, "'variable' is 5");
    assert_ok(ttc_problem_set_unordered(p, 3));
    assert_true(ttci_problem_is_box(p));
    assert_ok(ttc_problem_add_condition(p, 2, 3, 0));
    assert_false(ttci_problem_is_box(p));
    assert_error(ttc_problem_add_permutation(p, 1, 2), bad, "has a condition");
    assert_ok(ttc_problem_add_permutation(p, 0, 2));
    assert_error(ttc_problem_add_permutation(p, 1, 2), bad, "overlap");
    assert_error(ttc_problem_add_condition(p, 0, 3, 0), bad, "in a permutation");
    assert_ok(ttc_problem_create_space(5, (int32_t[]){2, 2, 2, 2, 2}, NULL, &other));
    assert_error(ttc_problem_copy_space(other, p), bad, "variable 3 has size 3");
    ttc_problem_destroy(other);
    ttc_problem_destroy(p);
}

TEST(impossible_spaces_name_the_cause)
{
    TTCI_GUARD_FLOATING();
    const ttc_status bad = TTC_ERROR_ARGUMENT;
    begin(4, 2);
    for (size_t k = 0; k < 3; k++)
        add_condition(k, (k + 1) % 3, 1);
    assert_error(find(), bad, "circle");
    begin(60, 2);
    add_sum(0, 60, 1, 1, 61, INFINITY);
    assert_error(find(), bad, "out of reach");
    begin(60, 5);
    add_sum(0, 60, 1, 2, 3, 3);
    assert_error(find(), bad, "multiple of 2");
    begin(60, 2);
    add_sum(0, 60, 1, 1, -INFINITY, 8);
    add_sum(0, 5, 1, 1, 0, 5);
    add_sum(0, 30, 2, 3, 27, INFINITY);
    assert_error(find(), bad, "constraints 0, 2 are at odds");
    begin(12, 11);
    add_increasing();
    assert_error(find(), bad, "cannot be met");
    begin(4, 4);
    record.permutation = (ttci_range){0, 4};
    add_sum(0, 3, 1, 1, 0, 2);
    assert_error(find(), bad, "no feasible point");
    begin(6, 2);
    record.predicate = never;
    assert_error(find(), bad, "predicate");
    begin(60, 2);
    record.predicate = never;
    assert_error(find(), TTC_ERROR_NO_POINT, "predicate");
}

TEST(points_are_found_under_linear_constraints)
{
    TTCI_GUARD_FLOATING();
    begin(5000, 2);
    add_sum(0, 5000, 1, 1, 8, 8);
    assert_found();
    begin(40, 50);
    add_increasing();
    assert_found();
    begin(5000, 2);
    for (size_t group = 0; group < 50; group++)
        add_sum(group * 100, 100, 1, 1, 1, 1);
    assert_found();
    begin(900, 2);
    add_assignment(30);
    assert_found();
    begin(6, 1 << 20);
    add_sum(0, 6, 1, 0.1, 0.7, 0.7);
    assert_found();
    begin(30, 20);
    record.permutation = (ttci_range){0, 20};
    add_sum(0, 6, 1, 1, 20, 20);
    add_sum(20, 10, 1, 1, 150, 150);
    for (size_t k = 21; k < 30; k++)
        add_condition(k, 20, 3);
    assert_found();
}

TEST(points_are_found_under_weighted_constraints)
{
    TTCI_GUARD_FLOATING();
    const struct {
        size_t dims, size, rows, heaviest;
        bool equality;
    } cases[] = {{40, 2, 1, 1000, true}, {40, 2, 1, 100000, true}, {40, 2, 2, 100, true},
                 {30, 5, 3, 20, true},   {8, 1000, 1, 1000, true}, {5000, 2, 10, 1000, false}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        begin(cases[i].dims, (int32_t)cases[i].size);
        for (size_t k = 0; k < record.dims; k++)
            y[k] = (int32_t)(below(2) * below(cases[i].size));
        for (size_t r = 0; r < cases[i].rows; r++)
            add_weights(cases[i].heaviest, y, cases[i].equality);
        assert_ok(find());
        require(allowed(x));
    }
}

TEST(points_are_found_under_a_predicate_alone)
{
    TTCI_GUARD_FLOATING();
    const struct {
        size_t dims;
        int32_t size;
        ttc_predicate predicate;
    } cases[] = {{60, 2, eight_ones}, {5000, 2, eight_ones},   {20, 9, eight_ones},
                 {8, 50, increasing}, {30, 30, all_different}, {40, 50, increasing}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        begin(cases[i].dims, cases[i].size);
        record.predicate = cases[i].predicate;
        assert_found();
    }
}

TEST(a_flipped_bit_is_repaired_by_any_opposite_bit)
{
    TTCI_GUARD_FLOATING();
    for (int described = 0; described < 2; described++) {
        begin(60, 2);
        if (described)
            add_sum(0, 60, 1, 1, 8, 8);
        else
            record.predicate = eight_ones;
        assert_ok(create());
        int dropped[8] = {0};
        for (size_t k = 0; k < 60; k++)
            x[k] = k < 8;
        for (int i = 0; i < 800; i++) {
            require(repair(30, 1) && distance(x, y) == 2);
            for (size_t k = 0; k < 8; k++)
                dropped[k] += !y[k];
            require(repair(3, 0) && distance(x, y) == 2);
        }
        for (size_t k = 0; k < 8; k++)
            assert_in_range(dropped[k], 60, 140); /* 100, with a deviation of 9.4 */
    }
}

TEST(a_cut_point_pushes_its_neighbours)
{
    TTCI_GUARD_FLOATING();
    for (int described = 0; described < 2; described++) {
        begin(5, 50);
        if (described)
            add_increasing();
        else
            record.predicate = increasing;
        assert_ok(create());
        memcpy(x, (int32_t[]){5, 10, 15, 20, 40}, 5 * sizeof *x);
        require(repair(1, 25) && distance(y, (int32_t[]){5, 25, 26, 27, 40}) == 0);
        require(repair(3, 4) && distance(y, (int32_t[]){1, 2, 3, 4, 40}) == 0);
        assert_false(repair(0, 47));
    }
}

TEST(repairs_change_no_more_than_they_must)
{
    TTCI_GUARD_FLOATING();
    begin(11, 2);
    add_sum(0, 10, 1, 2, -INFINITY, 20);
    record.rows[0][10] = 5;
    assert_ok(create());
    for (size_t k = 0; k < 11; k++)
        x[k] = k < 10;
    require(repair(10, 1) && distance(x, y) == 4);
    begin(100, 2);
    add_assignment(10);
    assert_ok(find());
    for (size_t k = 0; k < 100; k++)
        require(repair(k, 1 - x[k]) && distance(x, y) == 4);
    begin(9, 9);
    record.permutation = (ttci_range){0, 9};
    assert_ok(find());
    require(repair(2, x[7]) && distance(x, y) == 2);
}

TEST(samples_are_spread)
{
    TTCI_GUARD_FLOATING();
    enum { SAMPLES = 2000 };
    for (int described = 0; described < 2; described++) {
        begin(8, 50);
        if (described)
            add_increasing();
        else
            record.predicate = increasing;
        assert_ok(find());
        double means[8] = {0};
        for (int i = 0; i < SAMPLES; i++) {
            ttci_space_sample(space, x, &stream, y);
            for (size_t k = 0; k < 8; k++)
                means[k] += (double)y[k] / SAMPLES;
        }
        /* The order statistics of 8 different values from 0 to 49. */
        for (size_t k = 0; k < 8; k++)
            assert_near(means[k], (double)(k + 1) * 51 / 9 - 1, 0.6);
    }
    /* Branch b has b + 1 settings, which share a budget that few even draws of many meet. */
    begin(11, 4);
    for (int32_t branch = 0, k = 1; branch < 4; branch++)
        for (int32_t i = 0; i <= branch; i++)
            add_condition((size_t)k++, 0, branch);
    add_sum(1, 10, 1, 1, 0, 2);
    assert_ok(find());
    int counts[4] = {0};
    for (int i = 0; i < SAMPLES; i++) {
        ttci_space_sample(space, x, &stream, y);
        counts[y[0]]++;
    }
    for (size_t branch = 0; branch < 4; branch++)
        assert_in_range(counts[branch], 420, 580); /* 500, with a deviation of 19 */
}

TEST(listing_prunes)
{
    TTCI_GUARD_FLOATING();
    begin(60, 2);
    add_sum(0, 60, 1, 1, 3, 3);
    assert_ok(create());
    assert_int_equal(list_all(), 60 * 59 * 58 / 6);
    begin(36, 2);
    add_assignment(6);
    assert_ok(create());
    assert_int_equal(list_all(), 720);
    begin(48, 50);
    add_increasing();
    assert_ok(create());
    assert_int_equal(list_all(), 50 * 49 / 2);
}

TEST(coefficients_may_have_any_scale)
{
    TTCI_GUARD_FLOATING();
    const double scales[] = {0.1, 1e-320, 1e-30, 1e15, 1e307};
    for (size_t i = 0; i < COUNT(scales); i++) {
        begin(10, 2);
        add_sum(0, 10, 1, scales[i], 3 * scales[i], 3 * scales[i]);
        assert_ok(find());
        assert_int_equal(list_all(), 120);
    }
    begin(3, 4);
    add_sum(0, 2, 1, 1, -INFINITY, 1);
    record.rows[0][2] = 1e300;
    assert_ok(find());
    assert_int_equal(list_all(), 3);
}

static void record_a_random_space(void)
{
    size_t dims = 3 + below(4);
    begin(dims, 1);
    size_t count = below(4);
    record.permutation = (ttci_range){below(dims - count + 1), count};
    size_t rank[6]; /* a parent has a lower rank than its child, so there is no circle */
    ttci_permutation(&stream, rank, dims);
    for (size_t k = 0; k < dims; k++)
        record.sizes[k] = (int32_t)(k - record.permutation.first < count ? count : 1 + below(4));
    for (size_t i = below(10); i > 0; i--) {
        size_t k = below(dims), parent = below(dims);
        if (rank[parent] < rank[k] && k - record.permutation.first >= count)
            add_condition(k, parent, (int32_t)below((size_t)record.sizes[parent]));
    }
    for (size_t r = below(4); r > 0; r--) {
        double unit = below(2) ? 1 : 0.1, low = unit * ((double)below(7) - 3);
        double high = below(4) ? low + unit * (double)below(4) : INFINITY;
        double *row = add_row(below(4) ? low : -INFINITY, high);
        for (size_t k = 0; k < dims; k++)
            row[k] = unit * ((double)below(7) - 3);
    }
    record.predicate = below(3) ? NULL : capricious;
}

/* Steps to the next point of the box. False after the last. */
static bool advance(int32_t *point)
{
    for (size_t k = 0; k < record.dims; k++) {
        if (++point[k] < record.sizes[k])
            return true;
        point[k] = 0;
    }
    return false;
}

/* Counts the allowed points by brute force, and compares the space's view of every point. */
static size_t survey_the_box(void)
{
    int32_t point[6] = {0}, canonical[6];
    size_t count = 0;
    do {
        count += allowed(point);
        if (!space)
            continue;
        memcpy(canonical, point, sizeof point);
        ttci_space_canonicalise(space, canonical);
        for (size_t k = 0; k < record.dims; k++) {
            require(ttci_space_matters(space, point, k) == matters(point, k));
            require(canonical[k] == (matters(point, k) ? point[k] : 0));
        }
        require(ttci_space_allows(space, canonical) == allowed(canonical));
        require(!ttci_space_check(space, canonical, "it") == allowed(canonical));
    } while (advance(point));
    return count;
}

TEST(random_spaces_agree_with_brute_force)
{
    TTCI_GUARD_FLOATING();
    for (uint64_t seed = 0; seed < 3000; seed++) {
        stream = ttci_seeded(seed);
        record_a_random_space();
        ttc_status status = find();
        size_t count = survey_the_box();
        assert_int_equal(status, count ? TTC_OK : TTC_ERROR_ARGUMENT);
        if (count == 0)
            continue;
        require(allowed(x) && ttci_space_size(space) >= (double)count);
        bool listed[1 << 12] = {false};
        for (size_t i = 0; i < count; i++) {
            assert_int_equal(ttci_space_list_next(space, y), TTCI_LISTED);
            size_t key = 0;
            for (size_t k = 0; k < record.dims; k++)
                key = 4 * key + (size_t)y[k];
            require(allowed(y) && !listed[key]);
            listed[key] = true;
        }
        assert_int_equal(ttci_space_list_next(space, y), TTCI_LIST_ENDED);
        for (size_t k = 0; k < record.dims; k++) {
            repair(k, (int32_t)below((size_t)record.sizes[k]));
            ttci_space_sample(space, x, &stream, x);
            require(allowed(x));
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_statements_are_refused),
        cmocka_unit_test(impossible_spaces_name_the_cause),
        cmocka_unit_test(points_are_found_under_linear_constraints),
        cmocka_unit_test(points_are_found_under_weighted_constraints),
        cmocka_unit_test(points_are_found_under_a_predicate_alone),
        cmocka_unit_test(a_flipped_bit_is_repaired_by_any_opposite_bit),
        cmocka_unit_test(a_cut_point_pushes_its_neighbours),
        cmocka_unit_test(repairs_change_no_more_than_they_must),
        cmocka_unit_test(samples_are_spread),
        cmocka_unit_test(listing_prunes),
        cmocka_unit_test(coefficients_may_have_any_scale),
        cmocka_unit_test(random_spaces_agree_with_brute_force),
    };
    return cmocka_run_group_tests(tests, NULL, release);
}
