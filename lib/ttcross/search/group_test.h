/* Finds the missing terms of a polynomial by adaptive group testing, one evaluation at a time.
 *
 * A sweep puts one literal of each variable in a random order, and makes ever longer prefixes of
 * that list true, until the residual is not zero. The shortest such prefix, found by bisection,
 * ends in a literal of a missing term. That literal moves to the front, and bisection finds the
 * next, until those at the front leave a residual alone. The sweep then goes on from the same
 * prefix, so a term of order k costs about (k - 1) log2(dims) evaluations.
 */
#ifndef TTCI_GROUP_TEST_H
#define TTCI_GROUP_TEST_H

#include "base/random.h"
#include "search/polynomial.h"

typedef enum {
    TTCI_GROUP_OPEN,    /* it needs the value for the first `length` literals */
    TTCI_GROUP_FOUND,   /* the first `found` literals are a term, whose value is `measured` */
    TTCI_GROUP_ENDED,   /* the sweep has reached the end of its list */
    TTCI_GROUP_TOO_HIGH /* the term has more than TTCI_MAX_ORDER literals */
} ttci_group_outcome;

/* The owner gives each array room for dims literals, and zeroes the rest. */
typedef struct {
    uint32_t *sweep;    /* [count]: the list, in its first order */
    uint32_t *literals; /* [count]: the list, with what is known of the term at its front */
    size_t count;
    size_t reach;      /* the prefix of the sweep that held the last term; 0 before the first */
    size_t stride;     /* by how much the prefix grows next */
    size_t last_order; /* of the last term */

    size_t found;    /* this many at the front are known to be in the term */
    size_t length;   /* of the prefix to evaluate next */
    size_t low;      /* a prefix that leaves a residual is at least this long */
    size_t high;     /* a prefix this long leaves one; 0 until one is known */
    double measured; /* the function's value for that prefix */
} ttci_group_test;

/* Picks the first prefix of a search for one term: in the same sweep, if that has not ended. */
void ttci_group_test_start(ttci_group_test *test, const ttci_polynomial *model,
                           ttci_random *random);

/* Starts a sweep over the literals of a point that is known to leave a residual. */
ttci_group_outcome ttci_group_test_start_at(ttci_group_test *test, const ttci_polynomial *model,
                                            const int32_t *point, double measured,
                                            ttci_random *random);

/* Takes the outcome for the prefix of `length` literals. */
ttci_group_outcome ttci_group_test_learn(ttci_group_test *test, bool has_residual, double measured);

#endif
