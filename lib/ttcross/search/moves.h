/* The moves of the default search. Each works about a point, for a slice of the budget; the
 * evaluator keeps whatever is best. A function that returns bool returns false when the run has
 * stopped. */
#ifndef TTCI_MOVES_H
#define TTCI_MOVES_H

#include "cross/cross.h"

/* What is remembered of one variable. It was measured at earlier points, so it is only a hint. */
typedef struct {
    double gain;         /* of its best change; +inf before the first */
    int32_t alternative; /* the value that gave that gain */
    int32_t step;        /* the spacing at which an ascent tries it next; 0 for a wide look */
    bool moved,
        hasten; /* in the ascent's last pass it moved; and did so by a step, which may now double */
    uint64_t frozen; /* the step of the walk until which it may not change */
} ttci_hint;

/* New values for one or two variables. */
typedef struct {
    size_t variables[2];
    int32_t values[2];
    double score;
} ttci_change;

/* A point that moves. */
typedef struct {
    int32_t *point;
    double score;
    ttci_hint *hints;
} ttci_position;

typedef struct {
    ttci_evaluator *ev;
    ttci_pool pool;
    size_t batch;         /* the points wanted at once */
    ttci_change *changes; /* scratch: [8 batch + TTCI_SHORT_FIBRE + dims] */
    size_t *order;        /* scratch: [dims] */
    int32_t *scratch;     /* [dims] */

    ttci_position top; /* follows the best point */

    ttci_position walker;
    uint64_t steps, improved_at; /* the walker's, and the one that gave its record */
    double record, followed;     /* its best since it was placed; the run's best that it knows of */

    size_t beam_width, beam_sweeps;
    ttci_cross *fit;
} ttci_search;

/* A variable with at most this many values has them all tried. */
enum { TTCI_SHORT_FIBRE = 8 };

/* Requests the point that a change leads to, into its score. */
void ttci_request_change(ttci_evaluator *ev, int32_t *point, ttci_change *change);

/* Takes note of an evaluated change, and makes one. */
void ttci_remember(ttci_position *p, const ttci_change *change);
void ttci_apply(ttci_position *p, const ttci_change *change);

void ttci_move_to_best(const ttci_evaluator *ev, ttci_position *p);

/* Coordinate ascent, the cross of rank 1, to a local maximum. */
bool ttci_ascend(ttci_search *s, ttci_position *p);

/* Tries changes of one variable, or of two, at the best point. */
bool ttci_try_singles(ttci_search *s);
bool ttci_try_pairs(ttci_search *s);

/* A tabu walk, which goes downhill when it must. */
bool ttci_walk(ttci_search *s);

/* A sweep of a cross whose one side is the best point, and the other a beam of good prefixes. */
bool ttci_beam(ttci_search *s);
double ttci_beam_cost(const ttci_search *s);

/* A sweep of the greedy cross on f itself; then the largest entries of its train are tried. */
bool ttci_fit(ttci_search *s);
double ttci_fit_cost(const ttci_search *s);

/* How the variables interact. */
typedef enum {
    TTCI_SEPARATE,  /* not at all */
    TTCI_CHAINED,   /* with their neighbours only */
    TTCI_ENTANGLED, /* widely */
    TTCI_PEAKED     /* widely, and as in a product: they matter less away from the best point */
} ttci_structure;

ttci_structure ttci_survey(ttci_search *s);

#endif
