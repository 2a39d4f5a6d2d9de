/* Fitting a tensor train of exactly low rank to f, and finding its largest entries. */
#ifndef TTCI_TRAIN_FIT_H
#define TTCI_TRAIN_FIT_H

#include "base/train.h"
#include "search/unfolding.h"

enum { TTCI_MAX_FITTED_RANK = TTCI_MAX_COLUMNS - 1 };

typedef struct {
    ttci_unfolding *unfolding;
    ttc_tt *train;     /* in the unfolding's order; the cores before `place` are fitted */
    size_t place;      /* of the core whose fibres are being sampled */
    size_t rank;       /* expected at the next bond */
    int32_t *left_set; /* [TTCI_MAX_FITTED_RANK][dims]: the prefixes picked at the bond before */
    int exponent;      /* a score is 2^exponent times the train's entry */
    double predicted;  /* the train's entry at the first point that is proposed */
} ttci_train_fit;

/* Takes arrays from the context's pool. */
void ttci_train_fit_init(ttci_train_fit *fit, ttci_unfolding *unfolding);
void ttci_train_fit_release(ttci_train_fit *fit);

/* About how many evaluations the cores from `place` on need, at a given rank. */
double ttci_train_fit_cost(const ttci_unfolding *u, size_t place, size_t rank);

/* Starts a fit in the unfolding's order. The rank is a first guess. */
ttci_step_outcome ttci_train_fit_begin(ttci_train_fit *fit, size_t rank);

/* Reads a complete sample. The last one holds the train's largest entries, and the fit has
 * succeeded if it predicted the score of the first. */
ttci_step_outcome ttci_train_fit_step(ttci_train_fit *fit);

#endif
