/* Adaptive group testing: the list of literals, and the choice of the next prefix. */
#include "search/group_test.h"

#include <string.h>

/* The terms of order 1 are all known, so a missing one has at least this order. */
enum { LEAST_ORDER = 2 };

/* A sweep's first stride is this fraction of its list. */
enum { FIRST_STRIDES = 8 };

/* Literals in more terms than this are not told apart. */
enum { MAX_DEGREE = 31 };

static void clear_sweep(ttci_group_test *test)
{
    test->count = test->reach = 0;
    test->last_order = ttci_max(test->last_order, LEAST_ORDER);
}

static void insert_at_random(ttci_group_test *test, uint32_t literal, ttci_random *random)
{
    size_t place = ttci_below(random, test->count + 1);
    test->sweep[test->count++] = test->sweep[place];
    test->sweep[place] = literal;
}

static void draw_sweep(ttci_group_test *test, const ttci_polynomial *model, ttci_random *random)
{
    clear_sweep(test);
    for (size_t k = 0; k < model->dims; k++) {
        size_t choices = ttci_alternative_count(model, k);
        if (choices)
            insert_at_random(test, ttci_alternative(model, k, ttci_below(random, choices)), random);
    }
    test->stride = ttci_max(test->stride, 1 + test->count / FIRST_STRIDES);
    /* With bits, the whole list is always the same point, where terms may cancel. */
    test->stride = ttci_min(test->stride, test->count / 2);
}

static size_t degree(const ttci_polynomial *model, uint32_t literal)
{
    return ttci_min(model->lists[literal].count, MAX_DEGREE);
}

/* Puts first the literals that are in the fewest terms, by a stable counting sort. They are the
 * likeliest to be in a missing term, and bisection is quicker for literals near the front. */
static void sort_by_degree(ttci_group_test *test, const ttci_polynomial *model, size_t count)
{
    size_t starts[MAX_DEGREE + 2] = {0};
    for (size_t i = 0; i < count; i++)
        starts[degree(model, test->sweep[i]) + 1]++;
    for (size_t d = 1; d <= MAX_DEGREE; d++)
        starts[d] += starts[d - 1];
    for (size_t i = 0; i < count; i++)
        test->literals[starts[degree(model, test->sweep[i])]++] = test->sweep[i];
}

static void begin_term(ttci_group_test *test)
{
    memcpy(test->literals, test->sweep, test->count * sizeof *test->literals);
    test->found = test->high = 0;
    test->low = ttci_max(test->reach, LEAST_ORDER);
}

void ttci_group_test_start(ttci_group_test *test, const ttci_polynomial *model, ttci_random *random)
{
    if (test->reach == 0)
        draw_sweep(test, model, random);
    begin_term(test);
    /* The prefix that held the last term may hold another, and its value is in the cache. While the
     * order stays the same, so are the values for the first steps of its bisection. */
    test->length = ttci_max(test->reach ? test->reach : test->stride, LEAST_ORDER);
    if (test->reach && test->last_order > LEAST_ORDER)
        sort_by_degree(test, model, test->reach - 1);
}

static ttci_group_outcome finish(ttci_group_test *test)
{
    test->last_order = test->found;
    return TTCI_GROUP_FOUND;
}

/* Terms whose coefficients cancel can make a literal seem needed when it is not. That is nearly
 * always the one found first, so the term is tried without it. */
static ttci_group_outcome check_oldest(ttci_group_test *test)
{
    if (test->found == LEAST_ORDER)
        return finish(test);
    uint32_t oldest = test->literals[0];
    test->length = test->found - 1;
    memmove(test->literals, test->literals + 1, test->length * sizeof *test->literals);
    test->literals[test->length] = oldest;
    return TTCI_GROUP_OPEN;
}

/* Moves to the front each literal that is known to be in the term, and picks the next prefix. */
static ttci_group_outcome bisect(ttci_group_test *test)
{
    while (test->low >= test->high) {
        if (test->found == 0 && test->high > test->reach) {
            /* The next term is expected about as far on as this one was. */
            test->stride = ttci_max((test->stride + test->high - test->reach) / 3, 1);
            test->reach = test->high;
        }
        if (test->found == test->high)
            return check_oldest(test);
        if (test->found == TTCI_MAX_ORDER) {
            test->reach = 0;
            return TTCI_GROUP_TOO_HIGH;
        }
        uint32_t *rest = test->literals + test->found;
        uint32_t needed = test->literals[test->high - 1];
        memmove(rest + 1, rest, (test->high - 1 - test->found) * sizeof *rest);
        *rest = needed;
        test->found++;
        test->low = ttci_max(test->found, LEAST_ORDER);
    }
    if (test->low == test->found && test->found >= test->last_order) {
        test->length = test->found;
        return TTCI_GROUP_OPEN;
    }
    /* The last of m literals at random places lies about m / (m + 1) of the way along. That matters
     * less as the interval narrows. */
    size_t width = test->high - test->low;
    size_t m = test->last_order > test->found ? test->last_order - test->found : 1;
    m = 1 + (m - 1) * width / (test->high - test->found);
    test->length = test->low + ttci_min(width * m / (m + 1), width - 1);
    return TTCI_GROUP_OPEN;
}

ttci_group_outcome ttci_group_test_start_at(ttci_group_test *test, const ttci_polynomial *model,
                                            const int32_t *point, double measured,
                                            ttci_random *random)
{
    clear_sweep(test);
    for (size_t k = 0; k < model->dims; k++)
        if (point[k] != model->anchor[k])
            insert_at_random(test, ttci_literal(model, k, point[k]), random);
    if (test->count < LEAST_ORDER)
        return TTCI_GROUP_ENDED;
    begin_term(test);
    test->high = test->count;
    test->measured = measured;
    return bisect(test);
}

ttci_group_outcome ttci_group_test_learn(ttci_group_test *test, bool has_residual, double measured)
{
    if (test->length < test->found) {
        /* This was the term without its oldest literal. */
        if (!has_residual)
            return finish(test);
        test->high = --test->found;
        test->measured = measured;
        return check_oldest(test);
    }
    if (has_residual) {
        test->high = test->length;
        test->measured = measured;
    } else {
        test->low = test->length + 1;
    }
    if (test->high)
        return bisect(test);
    if (test->length == test->count) {
        test->reach = 0;
        return TTCI_GROUP_ENDED;
    }
    if (test->length > test->reach + test->stride)
        test->stride += (test->stride + 1) / 2;
    test->length = ttci_min(test->length + test->stride, test->count);
    return TTCI_GROUP_OPEN;
}
