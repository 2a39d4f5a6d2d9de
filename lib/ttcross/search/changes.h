/* Small random changes of a point, which keep to its space. */
#ifndef TTCI_CHANGES_H
#define TTCI_CHANGES_H

#include "search/move.h"

typedef enum {
    TTCI_SINGLE,   /* One variable takes another value. */
    TTCI_PAIR,     /* Two do. */
    TTCI_EXCHANGE, /* Two exchange their values, which keeps a count as it was. */
    TTCI_TANDEM,   /* Two ordered variables, or a stretch, move equally far, as along a valley. */
    TTCI_RELOCATE, /* One value of an increasing run is replaced by any other, in its order. */
    TTCI_SWAP,     /* In a permutation: two items exchange places, */
    TTCI_REVERSE,  /* a stretch is reversed, */
    TTCI_INSERT,   /* or a few items move to another place. */
    TTCI_CHANGE_KINDS
} ttci_change_kind;

/* New values for some variables, each of which is listed once and does change. */
typedef struct {
    size_t count;
    size_t *variables; /* [dims] */
    int32_t *values;   /* [dims] */
} ttci_change;

typedef struct {
    ttci_context *context;
    size_t *plain, plain_count;       /* the variables that can change alone, */
    size_t *permuted, permuted_count; /* and those in permutations */
    bool possible[TTCI_CHANGE_KINDS];
    int32_t *scratch; /* [dims] */
} ttci_changer;

/* Both take their arrays from the context's pool, which may fail. */
void ttci_changer_init(ttci_changer *changer, ttci_context *context);
void ttci_change_init(ttci_change *change, ttci_context *context);

/* Another value for a variable that has one: a near one, if its values are ordered. */
int32_t ttci_draw_value(ttci_context *context, size_t variable, int32_t own);

/* Draws a change of a possible kind that leads from an allowed point to another. False if this try
 * found none. */
bool ttci_draw_change(ttci_changer *changer, ttci_change_kind kind, const int32_t *point,
                      ttci_change *change);

/* Makes one such change of the simplest kind, if a few tries find one. `change` is scratch. */
void ttci_mutate(ttci_changer *changer, int32_t *point, ttci_change *change);

void ttci_apply_change(const ttci_change *change, int32_t *point);

/* The change that leads from one point to another. */
void ttci_find_change(size_t dims, const int32_t *from, const int32_t *to, ttci_change *change);

#endif
