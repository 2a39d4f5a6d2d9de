/* Drawing points evenly, or in patterns. */
#include "problem/draw.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum {
    EVEN,
    SPARSE,     /* a given number of values are above 0 */
    SMALL,      /* no value is above a given one */
    TOTAL,      /* the values have a given sum */
    ONE_HOT,    /* each block of a given length has one 1 */
    SORTED,     /* no value is below the one before */
    INCREASING, /* each value is above the one before */
    SPACED,     /* each is above the one before, and away from the ends, by a given gap */
    DISTINCT,
    BALANCED, /* each value is as frequent as any other */
    PATTERN_COUNT
} pattern;

enum {
    PORTIONS = 4,       /* for each variable, the most portions in which TOTAL hands out its sum */
    EXCHANGES = 4,      /* for each variable, the most that leave a permutation nearly sorted */
    MIRRORED_ONE_IN = 3 /* how seldom a pattern counts down from the greatest value */
};

static int compare_values(const void *a, const void *b)
{
    int32_t x = *(const int32_t *)a, y = *(const int32_t *)b;
    return (x > y) - (x < y);
}

static void shuffle(int32_t *values, size_t count, ttci_random *random)
{
    for (size_t i = 1; i < count; i++) {
        size_t j = ttci_below(random, i + 1);
        int32_t value = values[i];
        values[i] = values[j];
        values[j] = value;
    }
}

static void fill_evenly(int32_t *values, size_t count, size_t size, ttci_random *random)
{
    for (size_t i = 0; i < count; i++)
        values[i] = (int32_t)ttci_below(random, size);
}

static void fill_balanced(int32_t *values, size_t count, size_t size, ttci_random *random)
{
    for (size_t i = 0; i < count; i++)
        values[i] = (int32_t)(i % size);
    shuffle(values, count, random);
}

/* Sorted values, each at least `gap` above the one before if there is room for that. */
static void fill_sorted(int32_t *values, size_t count, size_t size, size_t gap, ttci_random *random)
{
    if (ttci_product(count - 1, gap) >= size)
        gap = 0;
    /* Polya's urn makes every sorted sequence equally likely, which independent draws do not. */
    size_t range = size - (count - 1) * gap;
    for (size_t i = 0; i < count; i++) {
        size_t ball = ttci_below(random, range + i);
        values[i] = ball < range ? (int32_t)ball : values[ball - range];
    }
    qsort(values, count, sizeof *values, compare_values);
    for (size_t i = 0; i < count; i++)
        values[i] += (int32_t)(i * gap);
}

static void fill_spaced(int32_t *values, size_t count, size_t size, ttci_random *choices,
                        ttci_random *random)
{
    size_t margins = ttci_below(choices, 2); /* whether the ends have gaps too */
    size_t gap = ttci_below(choices, 1 + (size - 1) / ttci_max(1, count - 1 + 2 * margins));
    fill_sorted(values, count, size - 2 * margins * gap, gap, random);
    for (size_t i = 0; i < count; i++)
        values[i] += (int32_t)(margins * gap);
}

static void fill_total(int32_t *values, size_t count, size_t size, size_t total,
                       ttci_random *random)
{
    for (size_t left = PORTIONS * count; left > 0 && total > 0; left--) {
        size_t i = ttci_below(random, count);
        size_t portion = 1 + ttci_below(random, 2 * total / ttci_min(left, count) + 1);
        portion = ttci_min(ttci_min(portion, total), size - 1 - (size_t)values[i]);
        values[i] += (int32_t)portion;
        total -= portion;
    }
}

static void mirror(int32_t *values, size_t count, size_t size)
{
    for (size_t i = 0; i < count; i++)
        values[i] = (int32_t)size - 1 - values[i];
}

/* A whole number from 0 to `most`, each order of magnitude being as likely as another. */
static size_t any_scale(double most, ttci_random *choices)
{
    return (size_t)fmin(most, pow(most + 2, ttci_uniform(choices)) - 1);
}

/* `choices` decides the pattern's parameter, and `random` the values. */
static void fill_pattern(int32_t *values, size_t count, size_t size, pattern kind,
                         ttci_random *choices, ttci_random *random)
{
    memset(values, 0, count * sizeof *values);
    if (size == 1)
        return;
    if (kind == SPARSE || (size == 2 && (kind == SMALL || kind == TOTAL))) {
        size_t filled = any_scale((double)count, choices);
        for (size_t i = 0; i < filled; i++)
            values[i] = 1 + (int32_t)ttci_below(random, size - 1);
        shuffle(values, count, random);
    } else if (kind == SMALL) {
        fill_evenly(values, count, 1 + any_scale((double)size - 1, choices), random);
    } else if (kind == TOTAL) {
        double most = fmin((double)count * (double)(size - 1), INT32_MAX);
        fill_total(values, count, size, any_scale(most, choices), random);
    } else if (kind == ONE_HOT) {
        size_t block = 1 + any_scale((double)count - 1, choices);
        for (size_t first = 0; first + block <= count; first += block)
            values[first + ttci_below(random, block)] = 1;
    } else if (kind == SORTED || kind == INCREASING || kind == DISTINCT) {
        fill_sorted(values, count, size, kind != SORTED, random);
        if (kind == DISTINCT)
            shuffle(values, count, random);
    } else if (kind == SPACED) {
        fill_spaced(values, count, size, choices, random);
    } else if (kind == BALANCED) {
        fill_balanced(values, count, size, random);
    } else {
        fill_evenly(values, count, size, random);
    }
    if (ttci_below(choices, MIRRORED_ONE_IN) == 0)
        mirror(values, count, size);
}

/* A permutation that a few exchanges of neighbours have taken from the order of the values, or from
 * its reverse, since users often number their items in an order that is feasible. */
static void fill_nearly_sorted(int32_t *values, size_t count, ttci_random *choices,
                               ttci_random *random)
{
    for (size_t i = 0; i < count; i++)
        values[i] = (int32_t)i;
    size_t exchanges = any_scale((double)(EXCHANGES * (count - 1)), choices);
    for (size_t i = 0; i < exchanges; i++)
        shuffle(values + ttci_below(random, count - 1), 2, random);
    if (ttci_below(choices, MIRRORED_ONE_IN) == 0)
        mirror(values, count, count);
}

void ttci_draw_patterned(const ttci_constraints *c, uint64_t recipe, ttci_random *random,
                         int32_t *point)
{
    ttci_random choices = {recipe};
    bool alike = ttci_below(&choices, 2); /* whether all runs take one pattern */
    pattern kind = (pattern)ttci_below(&choices, PATTERN_COUNT);
    for (size_t first = 0, end = 0; first < c->dims; first = end) {
        while (end < c->dims && c->sizes[end] == c->sizes[first])
            end++;
        if (!alike)
            kind = (pattern)ttci_below(&choices, PATTERN_COUNT);
        fill_pattern(point + first, end - first, (size_t)c->sizes[first], kind, &choices, random);
    }
    for (size_t i = 0; i < c->given->permutation_count; i++) {
        ttci_range range = c->given->permutations[i];
        if (ttci_below(&choices, 2))
            fill_nearly_sorted(point + range.first, range.count, &choices, random);
        else
            fill_balanced(point + range.first, range.count, range.count, random);
    }
    ttci_canonicalise(c, point);
}

/* What a linear constraint on variables k and k + 1 alone says of their order: 1 if the second is
 * at least the first and 2 if it is above it, -1 and -2 for the reverse, and otherwise 0. */
static int chain_link(const ttci_constraints *c, size_t k)
{
    ttci_column column = c->matrix.columns[k];
    for (size_t i = 0; i < column.count; i++) {
        const ttci_row *row = &c->matrix.rows[column.entries[i].row];
        if (row->count != 2 || row->terms[1].variable != k + 1 || c->sizes[k] != c->sizes[k + 1] ||
            row->terms[0].coefficient != -row->terms[1].coefficient)
            continue;
        double slope = row->terms[1].coefficient;
        bool rise_is_barred = slope > 0 ? row->high < slope : row->low > slope;
        bool fall_is_barred = slope > 0 ? row->low > -slope : row->high < -slope;
        int strength = ttci_excess(row, 0) != 0 ? 2 : 1;
        if (rise_is_barred != fall_is_barred)
            return fall_is_barred ? strength : -strength;
    }
    return 0;
}

void ttci_draw_evenly(const ttci_constraints *c, bool keep_parents, ttci_random *random,
                      int32_t *point)
{
    for (size_t first = 0, count; first < c->dims; first += count) {
        size_t size = (size_t)c->sizes[first];
        int link = chain_link(c, first);
        count = 1;
        while (link != 0 && chain_link(c, first + count - 1) == link)
            count++;
        if (count > 1)
            fill_sorted(point + first, count, size, abs(link) == 2, random);
        else if (!keep_parents || !ttci_is_parent(c, first))
            point[first] = (int32_t)ttci_below(random, size);
        if (link < 0)
            mirror(point + first, count, size);
    }
    for (size_t i = 0; i < c->given->permutation_count; i++) {
        ttci_range range = c->given->permutations[i];
        fill_balanced(point + range.first, range.count, range.count, random);
    }
    ttci_canonicalise(c, point);
}
