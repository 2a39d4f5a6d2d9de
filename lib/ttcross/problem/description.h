/* What the user has said of a problem's space, kept as it was given. */
#ifndef TTCI_DESCRIPTION_H
#define TTCI_DESCRIPTION_H

#include <stdbool.h>
#include <ttcross/ttcross.h>

/* Variables first .. first + count - 1. */
typedef struct {
    size_t first, count;
} ttci_range;

typedef struct {
    size_t variable;
    double coefficient;
} ttci_term;

/* low <= the sum of the terms first .. first + count - 1 <= high. */
typedef struct {
    size_t first, count;
    double low, high;
} ttci_linear;

typedef struct {
    size_t variable, parent;
    int32_t value;
} ttci_condition;

/* The bits of a variable's role. */
enum { TTCI_UNORDERED = 1, TTCI_PERMUTED = 2, TTCI_CONDITIONAL = 4, TTCI_PARENT = 8 };

/* A box is described by {0}. */
typedef struct {
    ttc_predicate feasible;
    void *feasible_user;
    uint8_t *roles;   /* [dims], or NULL while no variable has one */
    ttci_term *terms; /* only those that can be other than 0 */
    ttci_linear *linears;
    ttci_range *permutations;
    ttci_condition *conditions;
    size_t term_count, linear_count, permutation_count, condition_count;
    size_t term_capacity, linear_capacity, permutation_capacity, condition_capacity;
} ttci_description;

static inline bool ttci_has_role(const ttci_description *d, size_t variable, unsigned roles)
{
    return d->roles && (d->roles[variable] & roles);
}

/* Each of these checks its arguments against the sizes, and changes nothing if it fails. */
ttc_status ttci_describe_linear(ttci_description *d, size_t dims, const int32_t *sizes,
                                const double *coefficients, double low, double high);
ttc_status ttci_describe_permutation(ttci_description *d, size_t dims, const int32_t *sizes,
                                     ttci_range range);
ttc_status ttci_describe_condition(ttci_description *d, size_t dims, const int32_t *sizes,
                                   ttci_condition condition);
ttc_status ttci_describe_unordered(ttci_description *d, size_t dims, size_t variable);

/* Replaces `d` by a copy of `source`, which may be `d` itself. */
ttc_status ttci_description_copy(ttci_description *d, const ttci_description *source, size_t dims);
void ttci_description_free(ttci_description *d);

#endif
