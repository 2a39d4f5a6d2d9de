/* A sparse polynomial on a box, expanded about one point, the anchor (a Moebius expansion).
 *
 * A *literal* says that a variable has a certain value. A *term* is a set of literals that are
 * false at the anchor, with a coefficient. The polynomial's value at a point is the sum of the
 * coefficients of the terms whose literals all hold there, so it is 0 at the anchor. A term's own
 * point is the anchor with just that term's literals made true.
 */
#ifndef TTCI_POLYNOMIAL_H
#define TTCI_POLYNOMIAL_H

#include "base/hash_table.h"
#include "base/memory.h"

enum { TTCI_MAX_ORDER = 10 };

/* Literals of different variables, in increasing order. */
typedef struct {
    uint32_t order;
    uint32_t literals[TTCI_MAX_ORDER];
} ttci_monomial;

typedef struct {
    double coefficient;
    double measured; /* the function's value at the term's own point */
    ttci_monomial monomial;
} ttci_polynomial_term;

typedef struct {
    uint32_t *terms;
    size_t count, capacity;
} ttci_term_list;

typedef struct {
    size_t dims, literal_count;
    const int32_t *sizes;
    int32_t *anchor;       /* [dims]: the owner sets it before the first term */
    uint32_t *first;       /* [dims]: variable k with value v is literal first[k] + v */
    uint32_t *variable;    /* [literal_count] */
    double *linear;        /* [literal_count]: the coefficients of the terms of order 1 */
    ttci_term_list *lists; /* [literal_count]: the terms of higher order that have the literal */
    ttci_polynomial_term *terms; /* [count]: those of order 2 or more, as they were found */
    size_t count, capacity;
    ttci_hash_table numbers; /* from a term's literals to its place in `terms` */
    uint8_t *truth;          /* [literal_count]: scratch */
    double rounding;         /* the error that one measured value may have; the owner sets it */
} ttci_polynomial;

/* Makes the zero polynomial. The caller tests `pool->failed`, and frees the model either way. */
void ttci_polynomial_init(ttci_polynomial *model, size_t dims, const int32_t *sizes,
                          ttci_pool *pool);
void ttci_polynomial_free(ttci_polynomial *model);

/* `measured` less the polynomial's value at the point, or 0 if rounding can explain that. */
double ttci_polynomial_residual(const ttci_polynomial *model, const int32_t *point,
                                double measured);

/* Makes the polynomial equal `measured` at the own point of a monomial of order 2 or more, and
 * keeps it exact at the own points of all other terms. False if memory ran out. */
bool ttci_polynomial_fit(ttci_polynomial *model, const ttci_monomial *monomial, double measured);

bool ttci_polynomial_has(const ttci_polynomial *model, const ttci_monomial *monomial);

/* Writes the anchor, with these literals made true. */
void ttci_polynomial_point(const ttci_polynomial *model, const uint32_t *literals, size_t count,
                           int32_t *point);

/* The monomial whose own point this is. It differs from the anchor in at most TTCI_MAX_ORDER
 * variables. */
ttci_monomial ttci_polynomial_monomial(const ttci_polynomial *model, const int32_t *point);

/* Adds a literal. False if the monomial is full, or already has a literal of that variable. */
bool ttci_monomial_insert(const ttci_polynomial *model, ttci_monomial *monomial, uint32_t literal);

/* The monomial without the literal at this place. */
ttci_monomial ttci_monomial_without(const ttci_monomial *monomial, size_t place);

static inline uint32_t ttci_literal(const ttci_polynomial *model, size_t variable, int32_t value)
{
    return model->first[variable] + (uint32_t)value;
}

static inline int32_t ttci_literal_value(const ttci_polynomial *model, uint32_t literal)
{
    return (int32_t)(literal - model->first[model->variable[literal]]);
}

/* A variable's literals that are false at the anchor, numbered from 0 to its size less 2. */
static inline uint32_t ttci_alternative(const ttci_polynomial *model, size_t variable,
                                        size_t number)
{
    int32_t value = (int32_t)number;
    return ttci_literal(model, variable, value + (value >= model->anchor[variable]));
}

static inline size_t ttci_alternative_count(const ttci_polynomial *model, size_t variable)
{
    return (size_t)model->sizes[variable] - 1;
}

#endif
