/* The description of a space, indexed by variable, and the tests of a point against it. */
#ifndef TTCI_CONSTRAINTS_H
#define TTCI_CONSTRAINTS_H

#include "problem/linear.h"

typedef struct {
    const ttci_description *given;
    size_t dims;
    const int32_t *sizes;
    ttci_sparse_matrix matrix;
    ttci_range *permutations;   /* [dims]: the one that each variable is in, or a count of 0 */
    ttci_condition *conditions; /* sorted by variable */
    size_t *condition_starts;   /* [dims + 1]: where each variable's conditions start */
    size_t *order;      /* [dims]: the variables without a condition, then each after its parents */
    size_t root_count;  /* of variables without a condition */
    bool *seen, *marks; /* [dims]: scratch */
} ttci_constraints;

/* Fails if the conditions form a circle, or a linear constraint cannot be met by itself. */
ttc_status ttci_constraints_init(ttci_constraints *c, const ttc_problem *problem, ttci_pool *pool);

/* The steps that it takes to test one point. Efforts are counted in such steps, not in time. */
size_t ttci_constraints_cost(const ttci_constraints *c);

static inline bool ttci_is_parent(const ttci_constraints *c, size_t variable)
{
    return ttci_has_role(c->given, variable, TTCI_PARENT);
}

/* Whether a variable matters, given `matters` for its parents. */
bool ttci_matters_given(const ttci_constraints *c, const int32_t *point, const bool *matters,
                        size_t variable);

/* Fills `matters`, of length dims. */
void ttci_mark_mattering(const ttci_constraints *c, const int32_t *point, bool *matters);

bool ttci_matters(const ttci_constraints *c, const int32_t *point, size_t variable);
void ttci_canonicalise(const ttci_constraints *c, int32_t *point);

/* Whether the predicate, if there is one, accepts a point that meets all else. */
bool ttci_predicate_accepts(const ttci_constraints *c, const int32_t *point);

/* For a canonical point: whether it meets every constraint. */
bool ttci_meets(const ttci_constraints *c, const int32_t *point);

/* Likewise, as an error that says what the point, called `name`, breaks. */
ttc_status ttci_check_meets(const ttci_constraints *c, const int32_t *point, const char *name);

#endif
