/* The sparse polynomial: its values, and the fitting of one term at a time. */
#include "search/polynomial.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void ttci_polynomial_init(ttci_polynomial *model, size_t dims, const int32_t *sizes,
                          ttci_pool *pool)
{
    size_t count = 0;
    for (size_t k = 0; k < dims; k++)
        count += (size_t)sizes[k];
    *model = (ttci_polynomial){.dims = dims, .sizes = sizes};
    model->anchor = ttci_take(pool, dims, sizeof *model->anchor);
    model->first = ttci_take(pool, dims, sizeof *model->first);
    model->variable = ttci_take(pool, count, sizeof *model->variable);
    model->linear = ttci_take(pool, count, sizeof *model->linear);
    model->lists = ttci_take(pool, count, sizeof *model->lists);
    model->truth = ttci_take(pool, count, sizeof *model->truth);
    if (pool->failed)
        return;
    for (size_t k = 0; k < dims; k++) {
        model->first[k] = (uint32_t)model->literal_count;
        for (int32_t value = 0; value < sizes[k]; value++)
            model->variable[model->literal_count++] = (uint32_t)k;
    }
}

void ttci_polynomial_free(ttci_polynomial *model)
{
    for (size_t literal = 0; literal < model->literal_count; literal++)
        free(model->lists[literal].terms);
    free(model->terms);
    ttci_hash_table_free(&model->numbers);
}

void ttci_polynomial_point(const ttci_polynomial *model, const uint32_t *literals, size_t count,
                           int32_t *point)
{
    memcpy(point, model->anchor, model->dims * sizeof *point);
    for (size_t i = 0; i < count; i++)
        point[model->variable[literals[i]]] = ttci_literal_value(model, literals[i]);
}

/* The first variable from k on in which the point differs from the anchor, or dims. Most points
 * differ in few, so whole blocks are skipped. */
static size_t next_change(const ttci_polynomial *model, const int32_t *point, size_t k)
{
    enum { BLOCK = 64 };
    while (k < model->dims && point[k] == model->anchor[k]) {
        bool whole = k % BLOCK == 0 && k + BLOCK <= model->dims;
        bool same = whole && memcmp(point + k, model->anchor + k, BLOCK * sizeof *point) == 0;
        k += same ? BLOCK : 1;
    }
    return k;
}

ttci_monomial ttci_polynomial_monomial(const ttci_polynomial *model, const int32_t *point)
{
    ttci_monomial monomial = {0};
    for (size_t k = next_change(model, point, 0); k < model->dims;
         k = next_change(model, point, k + 1))
        ttci_monomial_insert(model, &monomial, ttci_literal(model, k, point[k]));
    return monomial;
}

bool ttci_monomial_insert(const ttci_polynomial *model, ttci_monomial *monomial, uint32_t literal)
{
    if (monomial->order == TTCI_MAX_ORDER)
        return false;
    for (size_t i = 0; i < monomial->order; i++)
        if (model->variable[monomial->literals[i]] == model->variable[literal])
            return false;
    size_t place = monomial->order++;
    for (; place > 0 && monomial->literals[place - 1] > literal; place--)
        monomial->literals[place] = monomial->literals[place - 1];
    monomial->literals[place] = literal;
    return true;
}

ttci_monomial ttci_monomial_without(const ttci_monomial *monomial, size_t place)
{
    ttci_monomial rest = *monomial;
    rest.order--;
    for (size_t i = place; i < rest.order; i++)
        rest.literals[i] = monomial->literals[i + 1];
    return rest;
}

static bool holds(const ttci_polynomial *model, const ttci_monomial *monomial, const int32_t *point)
{
    for (size_t i = monomial->order; i-- > 0;) {
        uint32_t literal = monomial->literals[i];
        if (point[model->variable[literal]] != ttci_literal_value(model, literal))
            return false;
    }
    return true;
}

/* The sum of the terms that hold at a point, and the number of those of order 2 or more. */
typedef struct {
    double value;
    size_t count;
} term_sum;

/* Visits only the terms of the literals that differ from the anchor. */
static term_sum sum_near_anchor(const ttci_polynomial *model, const int32_t *point)
{
    term_sum sum = {0};
    for (size_t k = next_change(model, point, 0); k < model->dims;
         k = next_change(model, point, k + 1)) {
        uint32_t literal = ttci_literal(model, k, point[k]);
        sum.value += model->linear[literal];
        const ttci_term_list *list = &model->lists[literal];
        for (size_t i = 0; i < list->count; i++) {
            const ttci_polynomial_term *term = &model->terms[list->terms[i]];
            /* A term is counted at its first literal only. */
            if (term->monomial.literals[0] == literal && holds(model, &term->monomial, point)) {
                sum.value += term->coefficient;
                sum.count++;
            }
        }
    }
    return sum;
}

/* Visits every term, in the order of memory and with no branch that depends on the point. */
static term_sum sum_all(const ttci_polynomial *model, const int32_t *point)
{
    term_sum sum = {0};
    uint8_t *truth = memset(model->truth, 0, model->literal_count);
    for (size_t k = 0; k < model->dims; k++) {
        uint32_t literal = ttci_literal(model, k, point[k]);
        truth[literal] = 1;
        sum.value += model->linear[literal];
    }
    for (size_t t = 0; t < model->count; t++) {
        const ttci_monomial *monomial = &model->terms[t].monomial;
        uint8_t all = truth[monomial->literals[0]] & truth[monomial->literals[1]];
        for (size_t i = 2; i < monomial->order; i++)
            all &= truth[monomial->literals[i]];
        sum.value += all * model->terms[t].coefficient;
        sum.count += all;
    }
    return sum;
}

double ttci_polynomial_residual(const ttci_polynomial *model, const int32_t *point, double measured)
{
    enum { NEAR_ONE_IN = 8 };
    uint32_t changes = 0;
    for (size_t k = 0; k < model->dims; k++)
        changes += point[k] != model->anchor[k];
    bool few = changes <= model->dims / NEAR_ONE_IN;
    term_sum sum = few ? sum_near_anchor(model, point) : sum_all(model, point);

    /* Each coefficient in the sum brings the rounding of a measured value. */
    double residual = measured - sum.value;
    return fabs(residual) > model->rounding * (double)(1 + changes + sum.count) ? residual : 0;
}

static size_t key_size(const ttci_monomial *monomial)
{
    return monomial->order * sizeof *monomial->literals;
}

bool ttci_polynomial_has(const ttci_polynomial *model, const ttci_monomial *monomial)
{
    return ttci_hash_table_find(&model->numbers, monomial->literals, key_size(monomial)) !=
           TTCI_NO_KEY;
}

static bool contains(const ttci_monomial *whole, const ttci_monomial *part)
{
    size_t matched = 0;
    for (size_t i = 0; i < whole->order && matched < part->order; i++)
        matched += whole->literals[i] == part->literals[matched];
    return matched == part->order;
}

/* A term's coefficient is its measured value less the coefficients of the terms within it. */
static void set_coefficient(ttci_polynomial *model, ttci_polynomial_term *term)
{
    double rest = term->measured;
    for (size_t i = 0; i < term->monomial.order; i++) {
        uint32_t literal = term->monomial.literals[i];
        rest -= model->linear[literal];
        const ttci_term_list *list = &model->lists[literal];
        for (size_t j = 0; j < list->count; j++) {
            const ttci_polynomial_term *part = &model->terms[list->terms[j]];
            if (part->monomial.literals[0] == literal &&
                part->monomial.order < term->monomial.order &&
                contains(&term->monomial, &part->monomial))
                rest -= part->coefficient;
        }
    }
    term->coefficient = rest;
}

/* The place of the monomial's term, which is added if it is new. TTCI_NO_KEY if memory ran out. */
static uint32_t find_or_add(ttci_polynomial *model, const ttci_monomial *monomial)
{
    if (!ttci_reserve(&model->terms, &model->capacity, model->count + 1, sizeof *model->terms))
        return TTCI_NO_KEY;
    for (size_t i = 0; i < monomial->order; i++) {
        ttci_term_list *list = &model->lists[monomial->literals[i]];
        if (!ttci_reserve(&list->terms, &list->capacity, list->count + 1, sizeof *list->terms))
            return TTCI_NO_KEY;
    }
    uint32_t number = ttci_hash_table_add(&model->numbers, monomial->literals, key_size(monomial));
    if (number != model->count)
        return number;
    model->terms[model->count++] = (ttci_polynomial_term){.monomial = *monomial};
    for (size_t i = 0; i < monomial->order; i++) {
        ttci_term_list *list = &model->lists[monomial->literals[i]];
        list->terms[list->count++] = number;
    }
    return number;
}

bool ttci_polynomial_fit(ttci_polynomial *model, const ttci_monomial *monomial, double measured)
{
    uint32_t number = find_or_add(model, monomial);
    if (number == TTCI_NO_KEY)
        return false;
    model->terms[number].measured = measured;

    /* The terms that contain this one were credited with its effect. Each depends on those within
     * it, so they are set again from the lowest order up. */
    const ttci_term_list *list = &model->lists[monomial->literals[0]];
    uint32_t highest = monomial->order;
    for (uint32_t order = monomial->order; order <= highest; order++)
        for (size_t i = 0; i < list->count; i++) {
            ttci_polynomial_term *term = &model->terms[list->terms[i]];
            if (term->monomial.order < order || !contains(&term->monomial, monomial))
                continue;
            if (term->monomial.order == order)
                set_coefficient(model, term);
            else if (term->monomial.order > highest)
                highest = term->monomial.order;
        }
    return true;
}
