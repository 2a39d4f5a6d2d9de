/* Coordinate ascent of a position, which is a cross of rank 1: passes over the variables, trying
 * the values of each, until a pass gains nothing. */
#ifndef TTCI_ASCENT_H
#define TTCI_ASCENT_H

#include "search/position.h"

/* What the ascent remembers of one variable. */
typedef struct {
    int32_t step;      /* the distance at which a long fibre is tried; 0 for a look at all of it */
    bool gained;       /* in this pass */
    bool gained_twice; /* in the pass before too, so that the step may double */
} ttci_fibre;

enum { TTCI_SHORT_FIBRE = 8 /* A variable with at most so many values has them all tried. */ };

typedef struct {
    ttci_position *position;
    ttci_fibre *fibres; /* [dims] */
    bool running;

    size_t next_place;                /* in the changer's list of plain variables */
    size_t variable;                  /* the one whose values are being proposed */
    int32_t values[TTCI_SHORT_FIBRE]; /* its values that are still to be proposed */
    size_t value_count;

    size_t out;    /* trials without a score yet */
    size_t scores; /* received in this pass */
    size_t ties;   /* those of them that equal the score of the point that was changed */
} ttci_ascent;

/* The array is from the context's pool, which may fail. */
void ttci_ascent_init(ttci_ascent *ascent, ttci_position *position);

void ttci_ascent_start(ttci_ascent *ascent);

/* False if it waits for the scores of a pass, or has ended. */
bool ttci_ascent_propose(ttci_ascent *ascent, ttci_trial *trial);

/* Takes note of a trial if it is the ascent's. The caller moves the position. */
void ttci_ascent_learn(ttci_ascent *ascent, const ttci_trial *trial, double score);

#endif
