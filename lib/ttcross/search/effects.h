/* A running model of what a change of a point would gain, which picks among random candidates.
 *
 * It takes the gain as a sum of effects, each with a mean and a variance, and updates them as a
 * Kalman filter that ignores their correlations. There are several views of what has an effect, and
 * where more than one applies, the one that has lately predicted best is used. As the point moves,
 * what was measured before grows less certain. */
#ifndef TTCI_EFFECTS_H
#define TTCI_EFFECTS_H

#include "search/past_gains.h"

typedef enum {
    TTCI_BY_VALUE,      /* a variable's value, in place of the point's own */
    TTCI_BY_MEMBER,     /* a value in any variable, as in a sorted list of cut points */
    TTCI_BY_NEIGHBOURS, /* two items side by side, as in a tour */
    TTCI_BY_SUCCESSOR,  /* one item just before another */
    TTCI_BY_PRECEDENCE, /* one item anywhere before another, as in a schedule */
    TTCI_VIEWS
} ttci_view_of_change;

typedef struct {
    double mean;
    float variance; /* in units of the scale squared */
    uint32_t moves; /* the model's `moves` when it was measured, plus 1; 0 if it never was */
} ttci_effect;

typedef struct {
    ttci_effect *effect;
    double sign;
} ttci_effect_term;

typedef struct {
    ttci_context *context;
    ttci_effect **rows[TTCI_VIEWS]; /* [dims][size], by variable or by item; a row may be NULL */
    double errors[TTCI_VIEWS];      /* running means, in units of the scale */
    ttci_view_of_change best_view;

    uint32_t moves;      /* the changes of single variables that the point has made */
    double scale;        /* the typical modulus of a gain */
    double prior;        /* the typical effect of a value that has not been tried */
    double ageing;       /* the variance that an effect gains with each move */
    double observations; /* the gains other than 0 that have been learnt */

    ttci_past_gains past;
    double spread; /* for changes of several variables: the errors seen, over those forecast */

    ttci_effect_term *terms;     /* scratch, for one change */
    size_t term_count, unlisted; /* unlisted: its variables that have no row */
    int32_t *items, *places;     /* scratch: a changed permutation, and its inverse */
} ttci_effects;

typedef struct {
    double mean, deviation;
} ttci_forecast;

/* The arrays are from the context's pool, which may fail. */
void ttci_effects_init(ttci_effects *effects, ttci_context *context);

ttci_forecast ttci_effects_predict(ttci_effects *effects, const int32_t *point,
                                   const ttci_change *change);

/* Learns what a change of a point gained, which must be finite. */
void ttci_effects_learn(ttci_effects *effects, const int32_t *point, const ttci_change *change,
                        double gain);

/* To be called before the change is made to the point. */
void ttci_effects_move(ttci_effects *effects, const int32_t *point, const ttci_change *change);

#endif
